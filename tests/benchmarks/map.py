"""The Mine view in a 1366×768 window, from the mouse to the repainted map, on ragged plans.

python -m tests.benchmarks.map
"""

import multiprocessing
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.benchmarks.coverage import watch_memory
from tests.mine import shapes
from tests.mine.mines import PITCH, ROOMS, grid_of, plan_of, radio
from tests.views.driving import LEFT, pixel, settle, turn_to
from uhfplanner.mine.coverage import aim
from uhfplanner.mine.plan import Label, Stopping
from uhfplanner.project import Project
from uhfplanner.views.launch import application
from uhfplanner.views.shell.window import MainWindow

SIZES = ((20, 20, False), (25, 40, False), (100, 100, False), (100, 100, True))


def drag_ms(page, places):
    """The median time from a move of the mouse until the map is up to date and painted."""
    times = []
    QTest.mousePress(page.canvas, LEFT, pos=places[0])
    for place in places[1:]:
        started = time.perf_counter()
        QTest.mouseMove(page.canvas, place)
        while page.coverage.plan != page.plan:
            time.sleep(0.001)
            QApplication.processEvents()
        QApplication.processEvents()
        times.append(time.perf_counter() - started)
    QTest.mouseRelease(page.canvas, LEFT, pos=places[-1])
    settle(page)
    return 1000 * statistics.median(times)


def furnished(plan, rows, columns):
    """With a line of stoppings and a row of crosscut numbers beside every fifth entry."""
    spots = [(column, row) for row in range(0, rows, 5) for column in range(columns)]
    labels = tuple(Label(f"XC {column}", (column * PITCH, row * PITCH)) for column, row in spots)
    walls = (
        Stopping(name=f"Stopping {number}", points=((column * PITCH, (row + 0.5) * PITCH),), drawn=True)
        for number, (column, row) in enumerate(spots)
    )
    return replace(plan, workings=replace(plan.workings, labels=labels)).adding(*walls)


def measure(rows, columns, home, walled):
    sizes = watch_memory()
    application()

    def at(east):
        return (columns // 2 + east) * PITCH, rows // 2 * PITCH

    plan = plan_of(shapes.ragged(grid_of(ROOMS, rows + 1, columns + 1)), radio(at(0)))
    plan = furnished(plan, rows, columns) if walled else plan
    window = MainWindow(Path(home))
    window.resize(1366, 768)
    window.show()
    window.session.open(Project(scenario=ROOMS, plan=plan.adding(aim(ROOMS, plan, at(-9)))))
    page = turn_to(window, "Mine")
    times = [drag_ms(page, [pixel(page, at(start + step)) for step in range(9)]) for start in (0, -9)]
    for zoom in (1, 3, 3):
        page.canvas.look(page.canvas.camera.zoomed(zoom, page.canvas.camera.area.center()))
        times.append(drag_ms(page, [QPoint(200 + 5 * step, 60 + 3 * step) for step in range(30)]))
    window.document.close()
    cells = [
        f"{rows * columns:,}" + f", with {len(plan.active(Stopping)):,} stoppings and labels" * walled,
        *(f"{each:.0f} ms" for each in times),
        f"{max(sizes) / 1e6:.0f} MB",
    ]
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    print("| Pillars | Move a radio | Move a reflector | Pan | Pan, zoomed ×3 | Pan, zoomed ×9 | Memory |")
    print("|---|---|---|---|---|---|---|")
    for rows, columns, walled in SIZES:
        with tempfile.TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(measure, (rows, columns, folder, walled)), flush=True)
