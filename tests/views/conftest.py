import gc
from dataclasses import dataclass, field

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.views.launch import application
from uhfplanner.views.shell.window import MainWindow

Button = QMessageBox.StandardButton


@dataclass
class User:
    """Stands in for the person who answers message boxes and file choosers."""

    told: list = field(default_factory=list)
    answers: list = field(default_factory=list)  # buttons, in turn; then OK or Discard
    path: object = ""

    def answer(self, box):
        self.told.append(box.text())
        if self.answers:
            return self.answers.pop(0)
        return Button.Discard if box.standardButtons() & Button.Discard else Button.Ok


@pytest.fixture
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(QMessageBox, "exec", lambda box: user.answer(box))
    for chooser in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, chooser, lambda *_: (str(user.path), ""))
    return user


_SUM_MODES, _FADING = DistanceStudy.coherent_db, {}


def _summed_once(study, distance, progress):
    """Each new window opens on the same fading curve, which takes a good part of a second."""
    if (key := (study.scenario, distance.tobytes())) not in _FADING:
        _FADING[key] = _SUM_MODES(study, distance, progress)
    return _FADING[key]


@pytest.fixture
def start(qtbot, user, tmp_path, monkeypatch):
    """Starts the program, as often as a test likes, with one folder of settings."""
    application()
    monkeypatch.setattr(DistanceStudy, "coherent_db", _summed_once)
    QLocale.setDefault(QLocale.c())  # so that it starts in feet wherever the tests are run
    gc.disable()  # as the program does: a worker thread must not free Qt objects
    windows = []

    def start():
        windows.append(MainWindow(tmp_path / "réglages et copies"))
        windows[-1].setWindowState(Qt.WindowState.WindowNoState)
        windows[-1].resize(1366, 705)
        with qtbot.waitActive(windows[-1]):
            windows[-1].show()
            windows[-1].activateWindow()
        return windows[-1]

    yield start
    user.answers.clear()
    for window in windows:
        window.close()
        window.deleteLater()
    qtbot.wait(1)
    gc.enable()


@pytest.fixture
def window(start):
    return start()
