"""Takes the README's screenshots, from the example mine: `python packaging/make_screenshots.py`."""

import tempfile
import time
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from uhfplanner.views.launch import application
from uhfplanner.views.page import Page

FOLDER = Path(__file__).resolve().parent.parent / "docs/images"


def save(window: QWidget, page: Page, name: str) -> None:
    started = time.monotonic()
    while page.busy or time.monotonic() < started + 1:
        time.sleep(0.01)
        application().processEvents()
    window.grab().save(str(FOLDER / f"{name}.png"))


def main(home: Path) -> None:
    application()

    from uhfplanner.views.briefing.stage import Stage
    from uhfplanner.views.shell.window import MainWindow

    window = MainWindow(home)
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 740)
    window.show()
    window.open_example()
    for title in ("Mine", "Corner"):
        save(window, window.workspace.turn_to(title), title.lower())
    (stage := Stage(window, window.session, first=5)).showFullScreen()
    save(stage, stage.shown.page, "briefing")
    stage.close()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
