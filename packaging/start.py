"""Installs what is needed into .venv, once, and starts UHF Planner. It needs only Python.

python packaging/start.py [PROJECT | COMMAND ...]    the window, or a command
python packaging/start.py test [PYTEST FLAGS]        the tests
python packaging/start.py build                      a self-contained program, in dist/
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str = "") -> None:
    """Does nothing, and so needs no network, if this checkout's needs were installed before."""
    needs = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()[:16]
    done = HOME / f"installed-{needs}{extra}"
    if done.exists() and PYTHON.exists():
        return
    print("Installing into .venv. This needs the network, and takes a few minutes once.", file=sys.stderr)
    if not PYTHON.exists() or not any(HOME.glob("installed-*")):
        try:
            venv.create(HOME, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{HOME} could not be made: {error}\nOn Debian or Ubuntu: sudo apt install python3-venv")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The install failed. Check the network connection and run this again.")
    done.touch()
    (HOME / f"installed-{needs}").touch()


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an older Python would run
        sys.exit("UHF Planner needs Python 3.11 or newer: https://www.python.org/downloads/")
    if words[:1] == ["test"]:
        install("dev")
        on_every_core = ["--numprocesses=auto", "--maxprocesses=8", "--dist=loadfile"]
        return subprocess.call([str(PYTHON), "-m", "pytest", *on_every_core, *words[1:]], cwd=ROOT)
    if words == ["build"]:
        install("package")
        return subprocess.call(
            [str(PYTHON), "-m", "PyInstaller", "-y", "packaging/uhfplanner.spec"], cwd=ROOT
        )
    install()
    return subprocess.call([str(PYTHON), "-m", "uhfplanner", *words])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
