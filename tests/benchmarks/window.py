"""Slider to repainted plot, launch to the start screen, and memory, in a 1366×768 window.

python -m tests.benchmarks.window
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from uhfplanner.views.launch import application

VIEWS = ("Distance", "Corner", "Frequency", "Modes", "Pillar")
_DRAGS = 5
BARE = """
import pyqtgraph as pg
app = pg.mkQApp()
window = pg.plot([1, 2, 3])
window.resize(1366, 768)
app.processEvents()
window.repaint()
"""
OURS = """
import sys, pathlib, uhfplanner.cli
from uhfplanner.views.launch import application
app = application()
from uhfplanner.views.shell.window import MainWindow
window = MainWindow(pathlib.Path(sys.argv[1]), "Start")
window.show()
app.processEvents()
window.repaint()
"""


class Paints(QObject):
    """Waits until widgets have really been painted."""

    def __init__(self, widgets):
        super().__init__()
        self._widgets, self._painted = set(widgets), set()
        for widget in widgets:
            widget.installEventFilter(self)

    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint:
            self._painted.add(widget)
        return False

    def wait(self):
        self._painted.clear()
        while self._painted != self._widgets:
            QApplication.processEvents()


def drag_ms(page, slider, moves=60):
    """The median time from a move of the slider until all that it changed has been painted."""
    paints = Paints([chart.viewport() for chart in page.charts])
    slider.setSliderDown(True)
    home, times = slider.value(), []
    for move in range(moves):
        started = time.perf_counter()
        slider.setValue(home - 4 * (move + 1))
        paints.wait()
        times.append(time.perf_counter() - started)
    slider.setValue(home)
    slider.setSliderDown(False)
    return 1000 * statistics.median(times)


def launch_seconds(script, home):
    started = time.perf_counter()
    command = [sys.executable, "-c", script + "import os; os._exit(0)", home]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def main(home):
    application()
    from tests.views.driving import row, settle, turn_to
    from uhfplanner.views.shell.window import MainWindow

    window, peak = MainWindow(Path(home)), 0
    window.resize(1366, 768)
    window.show()
    print("| View | 450 MHz, ms: best drag (worst) | 10 GHz |\n|---|---|---|")
    for title in VIEWS:
        times = []
        for frequency in (450e6, 10e9):
            window.session.set_values("tune", frequency=frequency)
            page = turn_to(window, title)
            slider = row(window, "width").slider
            page.panel.ensureWidgetVisible(slider)
            times.append([drag_ms(page, slider) for _ in range(_DRAGS)])
            settle(page)
            peak = max(peak, psutil.Process().memory_info().rss)
        print(f"| {title} | {' | '.join(f'{min(each):.1f} ({max(each):.1f})' for each in times)} |")
    window.document.close()
    by_turns = [(launch_seconds(BARE, home), launch_seconds(OURS, home)) for _ in range(9)]
    bare, ours = map(statistics.median, zip(*by_turns, strict=True))
    print(
        f"\nLaunch {ours:.2f} s, against {bare:.2f} s for a bare pyqtgraph window: {ours / bare:.2f} times."
    )
    print(f"Memory after every view: {peak / 1e6:.0f} MB.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
