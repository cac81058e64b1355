"""Runs the main commands and every view with each dependency at its lowest allowed version.

python packaging/check_lowest.py

Run it with the oldest Python that the project allows, since old versions have no wheels for a new one.
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIMESTONE = ROOT / "resources/examples/synthetic-limestone-mine"
COMMANDS = (
    ["rates"],
    ["distance"],
    ["corner"],
    ["sweep"],
    ["pillar"],
    ["coverage", f"{LIMESTONE}.dxf", "--radio", "41075,27150", "--export", "map.dxf", "-o", "a.uhfplan"],
    ["coverage", f"{LIMESTONE}.uhfplan", "--export", "map.csv"],
    ["place", f"{LIMESTONE}.uhfplan", "--list", "list.csv"],
    ["calibrate", str(ROOT / "resources/surveys/synthetic-example.csv")],
    ["report", f"{LIMESTONE}.uhfplan", "-o", "report.pdf"],
    ["report", f"{LIMESTONE}.uhfplan", "--notice", "-o", "notice.pdf"],
)


def lowest() -> list[str]:
    """Each dependency, pinned to its lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = []
    for requirement in project["dependencies"]:
        if not (found := re.match(r"([\w.-]+)\s*>=\s*([\w.]+)[^;]*(;.*)?", requirement)):
            sys.exit(f"{requirement} has no lower bound in pyproject.toml.")
        pins.append(f"{found[1]}=={found[2]}{found[3] or ''}")
    return pins


def check(folder: Path) -> list[str]:
    """Gives what failed."""
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    python = str(folder / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    if subprocess.call([*pip, "--only-binary", ":all:", *lowest(), str(ROOT)]):
        return ["installing " + " ".join(lowest())]
    trials = {" ".join(each): ["-m", "uhfplanner", *each] for each in COMMANDS}
    trials["the window"] = [str(ROOT / "packaging/check_install.py"), "--use"]
    failed = []
    for name, words in trials.items():
        ran = subprocess.run(
            [python, "-I", *words], cwd=folder, capture_output=True, text=True, errors="replace"
        )
        if bad := ran.returncode or "Traceback" in ran.stderr:  # Qt prints an error in a slot, and goes on
            failed.append(name)
            print(ran.stderr, file=sys.stderr)
        print("FAILED" if bad else "ok    ", name, flush=True)
    return failed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        if failures := check(Path(temporary)):
            sys.exit("These fail at the lowest versions:\n" + "\n".join(failures))
    print("All works with", ", ".join(lowest()))
