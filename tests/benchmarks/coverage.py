"""Times the coverage engine: `python -m tests.benchmarks.coverage`. Times are CPU time."""

import multiprocessing
import statistics
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

import psutil

from tests.mine import shapes
from tests.mine.mines import PITCH, ROOMS, grid_of, plan_of, radio
from uhfplanner.mine.coverage import aim, cover
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Plan, Point

MOVES = 9


class Case(NamedTuple):
    name: str
    rows: int = 100  # of pillars
    columns: int = 100
    ragged: bool = False
    radios: int = 1
    values: tuple[tuple[str, float], ...] = ()  # that differ from the room-and-pillar preset


CASES = [
    Case("400", 20, 20),
    Case("400, ragged", 20, 20, ragged=True),
    Case("1,000", 25, 40),
    Case("1,000, ragged", 25, 40, ragged=True),
    Case("10,000"),
    Case("10,000, ragged", ragged=True),
    Case("10,000, 2.4 GHz", values=(("frequency", 2.4e9),)),
    Case("10,000, five radios", radios=5),
    Case("10,000, conversion", values=(("conversion", 0.004),)),
    Case("10,000, 0.001 S/m", values=(("conductivity", 0.001),)),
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


def measure(case: Case) -> str:
    """The radio that moves is near the middle, its slowest place, with four reflectors in its entry."""
    sizes = watch_memory()
    scenario = ROOMS.changed(**dict(case.values))
    openings = grid_of(scenario, case.rows + 1, case.columns + 1)

    def at(east: float, north: float = 0) -> Point:
        return (case.columns // 2 + east) * PITCH, (case.rows // 2 + north) * PITCH

    others = [at(east, north) for east in (-25, 25) for north in (-25, 25)][: case.radios - 1]
    radios = (radio(each, f"Radio at {each}") for each in (at(0), *others))
    bare = plan_of(shapes.ragged(openings) if case.ragged else openings, *radios)
    tracing, first = seconds(layout_of, bare.workings), seconds(cover, scenario, bare)
    plan = bare.adding(*(aim(scenario, bare, at(east * case.columns // 20)) for east in (-9, -6, 6, 9)))
    steps = range(1, MOVES + 1)
    moves = (
        [plan.replacing(0, radio(at(step / 2))) for step in steps],
        [plan.replacing(case.radios, aim(scenario, bare, at(-step))) for step in steps],
    )
    shown = [cover(scenario, plan)]

    def show(moved: Plan) -> None:
        shown[0] = cover(scenario, moved)  # as a window does, this holds the last map until the next is ready

    times = [[1e3 * seconds(show, each) for each in plans] for plans in moves]
    retuned = seconds(cover, scenario.changed(frequency=1.05 * scenario.frequency), plan)
    cells = [
        case.name,
        *(f"{each:.2f} s" for each in (tracing, first, retuned)),
        *(f"{statistics.median(each):.0f} ms ({max(each):.0f})" for each in times),
        f"{max(sizes) / 1e6:.0f} MB",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    print(
        "| Pillars | Tracing | First map | New frequency | Move a radio (worst) | Move a reflector | Memory |"
    )
    print("|---|---|---|---|---|---|---|")
    for case in CASES:
        with multiprocessing.get_context("spawn").Pool(1) as pool:  # each case's memory is its own
            print(pool.apply(measure, (case,)), flush=True)


if __name__ == "__main__":
    main()
