"""Opens the window, or says what this machine lacks for it."""

import ctypes
import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from uhfplanner.errors import InputError
from uhfplanner.resource_files import resource

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

# What Qt needs of Linux: the library, and its package on Debian or Ubuntu and on Fedora.
_ALWAYS = {
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_UNDER_X11 = {
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
}
_SMALLEST_TYPE = 10  # points
_MOST_LINES = 20  # of a message; the rest is behind its Details
_ROOMY = 1280  # pixels of screen width


def launch(path: Path | None) -> int:
    if sys.platform == "linux":
        _check_display()
    app = application()

    from pyqtgraph.util.garbage_collector import GarbageCollector
    from PySide6.QtCore import QStandardPaths, QTimer
    from PySide6.QtGui import QIcon

    from uhfplanner.views.shell.mishaps import Mishaps
    from uhfplanner.views.shell.window import MainWindow
    from uhfplanner.views.start.steps import START

    home = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))
    _fit_type(app)
    _collector = GarbageCollector()  # on this thread alone: a worker must never free a Qt object
    window = MainWindow(home, "" if path else START)
    app.setWindowIcon(QIcon(str(resource("icon.svg"))))
    Mishaps(home / "errors.log").setParent(window)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window.show()
    QTimer.singleShot(0, window, lambda: window.begin(path))
    return app.exec()


def show_output(text: str) -> None:
    """What would have been printed, in a program that has no console."""
    application()

    from PySide6.QtWidgets import QMessageBox

    from uhfplanner.views import dialogs

    lines = text.removeprefix("uhfplanner: ").strip().splitlines()
    whole = text if len(lines) > _MOST_LINES else ""
    dialogs.message(None, "\n".join(lines[:_MOST_LINES]), icon=QMessageBox.Icon.Information, details=whole)


def application(*, offscreen: bool = False) -> "QApplication":
    """The one Qt application, made if need be. `offscreen` needs no display."""
    if sys.platform == "linux":
        _check_libraries(_ALWAYS)
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"

    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication

    if not isinstance(app := QApplication.instance(), QApplication):
        app = QApplication(
            ["uhfplanner", *(["-platform", "offscreen"] * (offscreen and sys.platform == "linux"))]
        )
    app.setApplicationName("UHF Planner")
    app.setStyle("Fusion")
    app.setAttribute(Qt.ApplicationAttribute.AA_UseStyleSheetPropagationInWidgetStyles)  # so that type scales
    font = app.font()
    font.setPointSizeF(max(font.pointSizeF(), _SMALLEST_TYPE))
    app.setFont(font)
    return app


def _fit_type(app: "QApplication") -> None:
    """A screen that the system has magnified has little room, and its type is large already."""
    if (share := app.primaryScreen().size().width() / _ROOMY) < 1:
        font = app.font()
        font.setPointSizeF(max(share, 0.8) * _SMALLEST_TYPE)
        app.setFont(font)


def _check_display() -> None:
    platform = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    if platform == "xcb":
        if not os.environ.get("DISPLAY"):
            raise InputError(
                "There is no display for the window. `uhfplanner --help` lists commands that need none."
            )
        _check_libraries(_ALWAYS | _UNDER_X11)


def _check_libraries(libraries: dict[str, tuple[str, str]]) -> None:
    """Qt's own message, before it aborts, often blames the wrong one."""
    missing = []
    for library, packages in libraries.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(packages)
    if missing:
        debian, fedora = (" ".join(dict.fromkeys(each)) for each in zip(*missing, strict=True))
        raise InputError(
            "Qt needs system libraries that are missing. Install them with\n"
            f"  sudo apt install {debian}    (Debian, Ubuntu)\n  sudo dnf install {fedora}    (Fedora)"
        )
