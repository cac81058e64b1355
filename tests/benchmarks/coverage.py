"""Times the coverage engine: `python -m tests.benchmarks.coverage`. Times are CPU time."""

import multiprocessing
import statistics
import threading
import time
from collections.abc import Callable
from dataclasses import replace

import psutil

from tests.mine import shapes
from uhfplanner.mine.coverage import aim, cover
from uhfplanner.mine.layout import layout_of
from uhfplanner.mine.plan import Plan, Point, Radio
from uhfplanner.mine.workings import Frame, Workings
from uhfplanner.model import presets
from uhfplanner.model.units import FOOT

PITCH = 75 * FOOT
MOVES = 9
CASES = [  # rows and columns of pillars, whether the ribs are ragged, and the rock's conductivity
    (20, 20, False, 0.01),
    (25, 40, False, 0.01),
    (100, 100, False, 0.01),
    (100, 100, True, 0.01),
    (100, 100, False, 0.001),
]


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def watch_memory() -> list[int]:
    """A list that fills with the size of this process."""
    sizes: list[int] = []

    def watch() -> None:
        process = psutil.Process()
        while True:
            sizes.append(process.memory_info().rss)
            time.sleep(0.05)

    threading.Thread(target=watch, daemon=True).start()
    return sizes


def measure(rows: int, columns: int, ragged: bool, conductivity: float) -> str:
    """One radio near the middle, which is the slowest place for it, and four reflectors in its entry."""
    sizes = watch_memory()
    scenario = presets.scenario().changed(conductivity=conductivity)
    openings = shapes.grid(entries=rows + 1, crosscuts=columns + 1)
    workings = Workings(shapes.ragged(openings) if ragged else openings, Frame())

    def at(east: float) -> tuple[Point]:
        return (((columns // 2 + east) * PITCH, rows // 2 * PITCH),)

    radio = Radio(name="Base", points=at(0))
    bare = plan = Plan(title="Synthetic grid", workings=workings, marks=(radio,))
    tracing = seconds(layout_of, workings)
    set_up = seconds(cover, scenario, plan)
    for east in (-9, -6, 6, 9):
        plan = plan.adding(aim(scenario, bare, at(east * columns // 20)[0]))
    radios = [plan.replacing(0, replace(radio, points=at(step / 2))) for step in range(1, MOVES + 1)]
    reflectors = [plan.replacing(1, aim(scenario, bare, at(-step)[0])) for step in range(1, MOVES + 1)]
    moves = [[seconds(cover, scenario, each) for each in plans] for plans in (radios, reflectors)]
    budget = seconds(cover, scenario.changed(rx_gain=scenario.rx_gain + 0.1), reflectors[-1])
    cells = [
        f"{rows * columns:,}" + " ragged" * ragged + f", {conductivity} S/m",
        f"{tracing:.2f} s",
        f"{set_up:.2f} s",
        *(f"{1e3 * statistics.median(each):.0f} ms ({1e3 * max(each):.0f})" for each in moves),
        f"{1e3 * budget:.1f} ms",
        f"{max(sizes) / 1e6:.0f} MB",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    print(
        "| Pillars | Tracing | Set-up | Move a radio (worst) | Move a reflector (worst) | Budget | Memory |"
    )
    print("|---|---|---|---|---|---|---|")
    for case in CASES:
        with multiprocessing.get_context("spawn").Pool(1) as pool:  # each case's memory is its own
            print(pool.apply(measure, case), flush=True)


if __name__ == "__main__":
    main()
