"""The layout search's cost and speed: `python -m tests.benchmarks.placement [best] [baselines] [speed]`."""

import gc
import math
import multiprocessing
import sys
import time
from itertools import pairwise

import psutil

from tests.placement import mines, rivals
from uhfplanner.files import project as project_file
from uhfplanner.mine.placement import suggest, words
from uhfplanner.mine.plan import Area, Place, Route
from uhfplanner.project import EXAMPLE, Project
from uhfplanner.views.launch import application

LIMESTONE, COAL = mines.scenario(), mines.scenario("coal-entry", "uhf-voice")
GENERATED = {
    "Limestone, square, 1 W": (LIMESTONE, mines.grid(21, 21)),
    "Coal, 60° crosscuts, 5 W": (COAL, mines.grid(7, 30, 18, 60, angle_deg=60)),
    "Low roof, staggered, 5 W": (
        mines.scenario("limestone-haulageway", "uhf-voice"),
        mines.grid(10, 14, 20, 50, stagger_ft=35),
    ),
    "Limestone, square, Wi-Fi": (mines.scenario(radios="wifi"), mines.grid(9, 12)),
}
TIMED = [
    ("Limestone", LIMESTONE, mines.grid(21, 21)),
    ("Coal", COAL, mines.grid(11, 41, 14, 60)),
    ("Limestone", LIMESTONE, mines.grid(51, 51)),
    ("Coal", COAL, mines.grid(26, 101, 14, 60)),
]


def line(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def heading(*titles: str) -> None:
    print()
    line(*titles)
    print("|---" * len(titles) + "|")


def money(cost: float) -> str:
    return words.money(cost) if cost < math.inf else "not met"


def cost_of(proposal) -> str:
    return money(proposal.cost if proposal.target_met else math.inf)


def best() -> None:
    heading("Small mine", "Suggested", "Best")
    for name, (scenario, plan) in mines.SMALL.items():
        line(name.capitalize(), cost_of(suggest(scenario, plan)), money(rivals.exhaustive(scenario, plan)))


def baselines() -> None:
    example = project_file.load(EXAMPLE)
    cases = {"Example": (example.scenario, example.plan.switched_off(Route | Area | Place))}
    cases |= {name: (scenario, mines.plan(grid)) for name, (scenario, grid) in GENERATED.items()}
    heading("Mine", "Pillars", "Suggested", "Cost", "Greedy repeaters", "Even spacing")
    for name, (scenario, plan) in cases.items():
        proposal, repeaters = suggest(scenario, plan), rivals.Repeaters(scenario, plan)
        devices = words.devices(proposal, "ft")
        rest = cost_of(proposal), money(repeaters.greedy()), money(repeaters.even())
        line(name, plan.workings.pillars, devices, *rest)


def speed() -> None:
    heading("Mine", "Pillars", "Devices", "Time", "CPU time", "Longest frame", "Slowest Cancel", "Memory")
    for case in TIMED:
        with multiprocessing.get_context("spawn").Pool(1) as pool:  # each case's memory is its own
            line(*pool.apply(timed, case))


def timed(name, scenario, grid) -> tuple[object, ...]:
    """In the real view, from the click on a mine whose map is already on show."""
    app = application(offscreen=True)
    gc.disable()  # as the program does: a worker thread must not free Qt objects

    from tests.views.driving import click, settle
    from uhfplanner.views.placement.page import LayoutPage
    from uhfplanner.views.session import Session

    page = LayoutPage(Session(Project(scenario=scenario, plan=mines.plan(grid))))
    page.resize(1000, 640)
    page.show()
    settle(page)
    reports: list[float] = []  # a search can be cancelled whenever it reports
    page.session.working.connect(lambda *_: reports.append(time.perf_counter()))
    ticks, cpu, memory, process = [time.perf_counter()], time.process_time(), 0, psutil.Process()
    click(page, "Suggest a layout")
    while page.suggester.runner.busy:
        time.sleep(1 / 60)
        app.processEvents()
        ticks.append(time.perf_counter())
        memory = max(memory, process.memory_info().rss)
    assert page.suggester.proposal.target_met
    times = f"{ticks[-1] - ticks[0]:.1f} s", f"{time.process_time() - cpu:.1f} s"
    waits = (f"{1e3 * max(b - a for a, b in pairwise(each)):.0f} ms" for each in (ticks, reports))
    return name, f"{grid.pillars:,}", page.suggester.steps, *times, *waits, f"{memory / 1e6:.0f} MB"


if __name__ == "__main__":
    for part in (best, baselines, speed):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
