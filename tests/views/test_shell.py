"""Files, export, settings, recovery, long work and unexpected errors."""

import csv
import logging
import os
import subprocess
import sys
import threading
import xml.etree.ElementTree as ET

import pytest
from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from tests.views.driving import click, enter, menu, plotted, row, settle, turn_to
from uhfplanner.errors import InputError
from uhfplanner.views import launch
from uhfplanner.views.runner import Runner
from uhfplanner.views.shell.manual import Manual
from uhfplanner.views.shell.mishaps import Mishaps
from uhfplanner.views.theme import DARK

Button = QMessageBox.StandardButton


def test_a_project_is_saved_and_opens_from_the_recent_files(window, user, tmp_path):
    enter(window, "width", "10 m")
    assert window.isWindowModified()
    user.path = tmp_path / "Côte & Nord"
    menu(window, "File", "Save")
    assert not window.isWindowModified()
    menu(window, "File", "New")
    assert row(window, "width").box.text() == "40 ft"
    menu(window, "File", "Open recent", str(tmp_path))
    assert window.session.scenario.width == 10
    assert window.windowTitle().startswith("Côte & Nord")
    assert user.told == []


def test_a_value_still_being_typed_is_saved(window, user, tmp_path):
    box = row(window, "width").box
    box.setFocus()
    box.selectAll()
    QTest.keyClicks(box, "11m")
    user.path = tmp_path / "a.uhfplan"
    menu(window, "File", "Save")
    assert '"width": 11.0' in user.path.read_text(encoding="utf-8")


@pytest.mark.parametrize("answer", [Button.Cancel, Button.Save])
def test_changes_are_not_lost_by_cancelling_either_question(window, user, answer):
    enter(window, "width", "10 m")
    user.answers = [answer, answer]
    menu(window, "File", "New")
    assert not window.close()
    assert window.session.scenario.width == 10


def test_a_damaged_file_and_a_failed_save_say_why_and_change_nothing(window, user, tmp_path):
    enter(window, "width", "10 m")
    user.path = tmp_path / "bad.uhfplan"
    user.path.write_text('{"format": "uhfplanner-project", "vers')
    menu(window, "File", "Open")
    user.path = tmp_path / "missing" / "a.uhfplan"
    menu(window, "File", "Save")
    assert ["damaged" in user.told[0], "folder does not exist" in user.told[1]] == [True, True]
    assert window.session.scenario.width == 10
    assert window.isWindowModified()


def test_a_plot_exports_as_png_svg_and_csv(window, user, tmp_path):
    chart = settle(window.workspace.page).charts[0]
    for name, entry in [("a.png", "Plot"), ("a.svg", "Plot"), ("a.csv", "Data")]:
        user.path = tmp_path / name
        menu(window, "File", "Export", entry)
    picture = QImage(str(tmp_path / "a.png"))
    assert picture.size() == chart.size() * 2
    assert "#0072b2" in {picture.pixelColor(picture.width() // 2, y).name() for y in range(picture.height())}
    drawing = ET.parse(tmp_path / "a.svg")
    assert "Distance (ft)" in "".join(drawing.getroot().itertext())
    assert not drawing.findall(".//{*}image")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        rows = [each for each in csv.DictReader(file) if each["Curve"] == "Free space"]
    assert [float(each["Signal (dBm)"]) for each in rows] == pytest.approx(plotted(chart)["Free space"][1])


def test_the_view_units_and_theme_are_remembered(start):
    window = start()
    turn_to(window, "Corner")
    click(window, "m")
    menu(window, "View", "Dark")
    assert settle(window.workspace.page).charts[0].grab().toImage().pixelColor(1, 1).name() == DARK.paper
    window.close()
    again = start()
    assert (again.workspace.title, again.session.system, again.session.theme) == ("Corner", "m", DARK)


KILLED = """
import os, sys, time
from pathlib import Path
from uhfplanner.views.launch import application
app = application()
from uhfplanner.views.shell.window import MainWindow
home = Path(sys.argv[1])
window = MainWindow(home)
window.session.set_values("widen", width=13.0)
while not list(home.glob("recovery/*.uhfplan")):
    app.processEvents()
    time.sleep(0.01)
os._exit(9)
"""


def test_unsaved_work_is_recovered_after_the_process_dies(start, user, tmp_path):
    died = subprocess.run([sys.executable, "-c", KILLED, tmp_path / "réglages et copies"], timeout=120)
    assert died.returncode == 9
    window = start()
    user.answers = [Button.Open]
    window.begin(None)
    assert window.session.scenario.width == 13
    assert window.isWindowModified()
    start().begin(None)  # a second window leaves the first one's copy alone
    assert len(user.told) == 1
    window.close()
    assert not list(tmp_path.glob("*/recovery/*.uhfplan"))


def test_an_unexpected_error_is_shown_and_logged_and_the_window_stays(
    window, user, qtbot, tmp_path, monkeypatch
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(logging.getLogger("uhfplanner"), "handlers", [])
    Mishaps(tmp_path / "errors.log").setParent(window)
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(lambda: bool(user.told))
    logging.getLogger("uhfplanner").handlers[0].close()
    assert "errors.log" in user.told[0]
    assert "ZeroDivisionError" in (tmp_path / "errors.log").read_text(encoding="utf-8")
    assert window.isVisible()


def test_a_stale_result_never_arrives(window, qtbot):
    runner, begun, go, results = Runner(window.session, window), threading.Event(), threading.Event(), []
    runner.start(lambda _: (begun.set(), go.wait(), "old")[-1], results.append)
    begun.wait()
    runner.start(lambda _: "new", results.append)
    go.set()
    qtbot.waitUntil(lambda: not runner.busy)
    assert results == ["new"]


def test_long_work_shows_progress_and_can_be_cancelled(window, qtbot):
    runner, results, ended = Runner(window.session, window), [], threading.Event()

    def endless(progress):
        try:
            while not ended.wait(0.01):
                progress(0.5, "Working")
        finally:
            ended.set()

    runner.start(endless, results.append)
    qtbot.waitUntil(window.statusBar().progress.cancel.isVisible)
    click(window, "Cancel")
    qtbot.waitUntil(ended.is_set)
    assert results == []
    assert not window.statusBar().progress.bar.isVisible()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux leaves Qt's libraries to the system")
def test_a_missing_library_is_named_by_its_package(monkeypatch):
    def load(name):
        if "icccm" in name:
            raise OSError(name)

    monkeypatch.setattr(launch.ctypes, "CDLL", load)
    monkeypatch.setattr(os, "environ", {"DISPLAY": ":0"})
    with pytest.raises(InputError, match="apt install libxcb-icccm4  "):
        launch.launch(None)


def test_the_manual_opens_and_follows_its_own_links(window):
    menu(window, "Help", "Manual")
    manual = window.findChild(Manual)
    assert manual.browser.toPlainText().startswith("A ten-minute walk-through")
    manual.browser.anchorClicked.emit(QUrl("model.md#limits"))
    assert "Errata in the report" in manual.browser.toPlainText()
