"""The layout search: `python -m tests.benchmarks.placement [best] [baselines] [speed] [comparison]`."""

import gc
import math
import multiprocessing
import sys
import time
from itertools import pairwise

import psutil

from tests.placement import mines, rivals
from uhfplanner.files import project as project_file
from uhfplanner.mine.coverage import cover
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
    return words.money(round(cost)) if cost < math.inf else "not met"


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
    heading("Mine", "Pillars", "Devices", "Time", "Target", "CPU time", "Slowest Cancel", "Memory")
    apart(suggested, TIMED)


def comparison() -> None:
    times = "Time", "Target", "CPU time", "Longest frame", "Slowest Cancel"
    heading("Mine", "Pillars", "Cheapest of each kind", *times, "Memory")
    apart(compared, [case for case in TIMED if case[-1].pillars == 400])


def apart(timing, cases) -> None:
    """Each case's memory is its own."""
    for case in cases:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            line(*pool.apply(timing, case))


def longest(times: list[float]) -> str:
    return f"{1e3 * max(after - before for before, after in pairwise(times)):.0f} ms"


def suggested(name, scenario, grid) -> tuple[object, ...]:
    """Repeaters and reflectors, as `place` gives them, once the map of the base alone is known."""
    cover(scenario, plan := mines.plan(grid))
    reports, cpu = [time.perf_counter()], time.process_time()  # it can be cancelled whenever it reports
    proposal = suggest(scenario, plan, lambda *_: reports.append(time.perf_counter()))
    assert proposal.target_met
    target = "10 s" if grid.pillars == 400 else "90 s"
    times = f"{reports[-1] - reports[0]:.1f} s", target, f"{time.process_time() - cpu:.1f} s"
    memory = f"{psutil.Process().memory_info().rss / 1e6:.0f} MB"
    return name, f"{grid.pillars:,}", len(proposal.steps), *times, longest(reports), memory


def compared(name, scenario, grid) -> tuple[object, ...]:
    """Every kind, in the real view, from the click on a mine whose map is already on show."""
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
    times = f"{ticks[-1] - ticks[0]:.1f} s", "30 s", f"{time.process_time() - cpu:.1f} s"
    offers = (each for each in page.suggester.comparison.offers if each.proposal)
    costs = "; ".join(f"{each.sort} {cost_of(each.proposal)}" for each in offers)
    return name, grid.pillars, costs, *times, longest(ticks), longest(reports), f"{memory / 1e6:.0f} MB"


if __name__ == "__main__":
    for part in (best, baselines, speed, comparison):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
