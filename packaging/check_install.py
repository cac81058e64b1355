"""Installs UHF Planner in a new folder, away from the checkout, and opens its window with no display.

python packaging/check_install.py                 builds the wheel, and checks that
python packaging/check_install.py git+file://...  checks whatever pip makes of its argument
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def check(source: str | None) -> None:
    with tempfile.TemporaryDirectory(prefix="mine café ") as name:
        folder = Path(name)
        if source is None:
            subprocess.run(
                [sys.executable, "-m", "build", "--outdir", name, str(ROOT)],
                check=True,
                stdout=subprocess.DEVNULL,
            )
            source = str(next(folder.glob("*.whl")))
        venv.create(folder / "venv", with_pip=True)
        python = folder / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", source], check=True
        )
        subprocess.run([python, "-I", __file__, "--use"], check=True, cwd=folder, timeout=600)
    print(f"{Path(source).name} installs, and its window opens with its presets, examples and manual.")


def use() -> None:
    """Runs in the new installation."""
    import time

    from uhfplanner.cli import main
    from uhfplanner.project import COAL_EXAMPLE, EXAMPLE
    from uhfplanner.resource_files import resource
    from uhfplanner.views.launch import application

    app = application(offscreen=True)

    from uhfplanner.views.pages import PAGES, QUESTION_PAGES
    from uhfplanner.views.shell.manual import Manual
    from uhfplanner.views.shell.window import MainWindow

    assert EXAMPLE.resolve().is_relative_to(Path.cwd().resolve()), f"{EXAMPLE} is not the installed one"
    window = MainWindow(Path("settings"))
    window.show()
    window.begin(None)
    window.open_example()
    for title in (*PAGES, *QUESTION_PAGES, "Report and briefing"):
        page = window.workspace.turn_to(title)
        while page.busy:
            time.sleep(0.01)
            app.processEvents()
        assert page.headline.text(), f"the {title} view says nothing"
    assert "can talk in" in window.workspace.pages["Mine"].headline.text()
    assert window.workspace.preset.count() >= 3
    assert Manual(window).browser.toPlainText()
    assert resource("icon.svg").exists()
    assert COAL_EXAMPLE.with_suffix(".dxf").exists()
    assert main(["report", str(EXAMPLE), "-o", "report.pdf"]) == 0
    assert main(["calibrate", str(resource("surveys/synthetic-example.csv"))]) == 0
    window.close()


if __name__ == "__main__":
    use() if sys.argv[1:] == ["--use"] else check(*sys.argv[1:] or [None])
