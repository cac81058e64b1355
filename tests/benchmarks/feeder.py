"""10 km of leaky feeder among 2,500 ragged pillars, in a 1366×768 window.

python -m tests.benchmarks.feeder
"""

import statistics
import tempfile
import time
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.mine import shapes
from tests.mine.mines import COAL_GRID, ROOMS, grid_of, pitches, plan_of
from tests.views.driving import LEFT, pixel, settle, turn_to
from uhfplanner.mine.feeder import with_amplifiers
from uhfplanner.mine.plan import Amplifier, Feeder
from uhfplanner.mine.whatif import failures
from uhfplanner.project import Project
from uhfplanner.views.launch import application
from uhfplanner.views.shell.window import MainWindow

MINES = {"Coal, 450 MHz": COAL_GRID.changed(frequency=450e6, polarization="v"), "Limestone, 466 MHz": ROOMS}
LENGTH = 10_000  # m


def winding(scenario):
    """To and fro along every fifth entry, as crosscuts and entries by number."""
    east, north = pitches(scenario)
    turns, left = [(0, 2)], LENGTH
    while left > east:
        (crosscut, entry), along = turns[-1], min(50, round(left / east))
        turns.append((crosscut + along * (-1 if crosscut else 1), entry))
        if (left := left - along * east - 5 * north) > east:
            turns.append((turns[-1][0], entry + 5))
    return turns


def timed(action, done):
    """By the clock, and in processor time."""
    started = time.perf_counter(), time.process_time()
    action()
    while not done():
        time.sleep(0.001)
        QApplication.processEvents()
    QApplication.processEvents()
    return time.perf_counter() - started[0], time.process_time() - started[1]


def move(page, start, stop):
    """From the mouse to the first picture; and from letting go to the final one."""
    QTest.mousePress(page.canvas, LEFT, pos=start)
    before = page.plan
    first = timed(lambda: QTest.mouseMove(page.canvas, stop), lambda: page.coverage.plan == page.plan)
    assert page.plan != before
    final = timed(lambda: QTest.mouseRelease(page.canvas, LEFT, pos=stop), lambda: not page.busy)
    assert not page.coverage.draft
    return first, final


def measure(name, scenario, home):
    east, north = pitches(scenario)
    points = tuple((east * crosscut, north * entry) for crosscut, entry in winding(scenario))
    plan = plan_of(shapes.ragged(grid_of(scenario, 51, 51)), Feeder(name="Feeder", points=points))
    plan = with_amplifiers(scenario, plan)
    window = MainWindow(Path(home))
    window.resize(1366, 768)
    window.show()
    window.session.open(Project(scenario=scenario, plan=plan))
    whole = timed(lambda: turn_to(window, "Feeder"), lambda: True)
    page, moves = window.workspace.page, []
    page.set_option("show", "map")
    settle(page)
    listed = timed(lambda: failures(page.coverage), lambda: True)
    for x, y in points[1:6]:
        page.select(0)
        moves.append(
            move(page, pixel(page, (x, y)), pixel(page, (x + 2 * east * (-1 if x else 1), y + north)))
        )
        window.session.history.undo()
        settle(page)
    length = page.coverage.circuit.cabling.cables[0].course.length
    window.document.close()
    cells = [f"{name}: {length / 1000:.1f} km, {len(plan.active(Amplifier))} amplifiers"]
    for times in (*zip(*moves, strict=True), [whole], [listed]):
        clock, processor = (statistics.median(each) for each in zip(*times, strict=True))
        cells.append(f"{clock:.2f} s ({processor:.2f})" + f", at most {max(times)[0]:.2f}" * (len(times) > 1))
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    application()
    print("Medians by the clock, with processor time in brackets.\n")
    print("| Mine | First picture | Final picture | Whole map, from nothing | Each single failure |")
    print("|---|---|---|---|---|")
    for name, scenario in MINES.items():
        with tempfile.TemporaryDirectory() as folder:
            print(measure(name, scenario, folder), flush=True)
