"""Times the map and the layout search: `python -m tests.benchmarks.coverage [maps] [layouts] [CHECKOUT]`.

With the folder of another checkout, each case is run there too, and each time has its ratio to that.
"""

import inspect
import json
import os
import statistics
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil

from tests.mine import shapes
from tests.mine.mines import ROOMS, grid_of, pitches, plan_of, radio
from tests.placement import mines
from uhfplanner.mine.coverage import aim, cover
from uhfplanner.mine.placement import suggest

COAL = mines.scenario("coal-entry", "uhf-voice", polarization="v", ribs="crosscuts")
MAPS = {  # the scenario, pillars along a side, whether they are ragged, and the radios
    "400": (ROOMS, 20, False, 1),
    "400, ragged": (ROOMS, 20, True, 1),
    "400, ragged coal": (COAL, 20, True, 1),
    "10,000": (ROOMS, 100, False, 1),
    "10,000, ragged": (ROOMS, 100, True, 1),
    "10,000, five radios": (ROOMS, 100, False, 5),
    "10,000, 0.001 S/m": (ROOMS.changed(conductivity=0.001), 100, False, 1),
}
LAYOUTS = {
    "Limestone, 400": (mines.scenario(), mines.grid(21, 21)),
    "Coal, 400": (mines.scenario("coal-entry", "uhf-voice", polarization="v"), mines.grid(11, 41, 14, 60)),
    "Limestone, 2,500": (mines.scenario(), mines.grid(51, 51)),
    "Coal, 2,500": (mines.scenario("coal-entry", "uhf-voice", polarization="v"), mines.grid(26, 101, 14, 60)),
}
MOVES = 5
COARSE = {"draft": True} if "draft" in inspect.signature(cover).parameters else {}


def watch_memory():
    """A list that fills with the size of this process."""
    sizes = []

    def watch():
        process = psutil.Process()
        while True:
            sizes.append(process.memory_info().rss)
            time.sleep(0.05)

    threading.Thread(target=watch, daemon=True).start()
    return sizes


def timed(scenario, plans, work=cover, **options):
    """The median time by the clock, and of CPU. As a window does, it holds each result until the next."""
    times, shown = [], [None]
    for plan in plans:
        wall, cpu = time.perf_counter(), time.process_time()
        shown[0] = work(scenario, plan, **options)
        times.append((time.perf_counter() - wall, time.process_time() - cpu))
    return [statistics.median(each) for each in zip(*times, strict=True)]


def maps(name):
    """The radio that moves is near the middle, its slowest place, with four reflectors in its entry."""
    scenario, side, ragged, count = MAPS[name]
    openings, pitch = grid_of(scenario, side + 1, side + 1), pitches(scenario)

    def at(east, north=0):
        return (side // 2 + east) * pitch[0], (side // 2 + north) * pitch[1]

    others = [at(east, north) for east in (-25, 25) for north in (-25, 25)][: count - 1]
    radios = (radio(each, f"Radio at {each}") for each in (at(0), *others))
    bare = plan_of(shapes.ragged(openings, scenario.width / 40) if ragged else openings, *radios)
    first = timed(scenario, [bare])
    plan = bare.adding(*(aim(scenario, bare, at(east * side // 20)) for east in (-9, -6, 6, 9)))
    moved = [plan.replacing(0, radio(at(step / 4))) for step in range(1, 2 * MOVES + 1)]
    rehung = [plan.replacing(count, aim(scenario, bare, at(-step))) for step in range(1, MOVES + 1)]
    final = timed(scenario, moved[:MOVES])
    return [first, final, timed(scenario, moved[MOVES:], **COARSE), timed(scenario, rehung, **COARSE)]


def layouts(name):
    scenario, grid = LAYOUTS[name]
    cover(scenario, plan := mines.plan(grid))
    return [timed(scenario, [plan], suggest)]


def run(part, name, checkout):
    """In a process of its own, so that the memory is that case's."""
    words, paths = [sys.executable, __file__, "--one", part.__name__, name], {"PYTHONPATH": str(checkout)}
    return json.loads(subprocess.check_output(words, cwd=checkout, env=os.environ | paths))


def table(part, names, titles, other):
    print(f"\n| Pillars | {' | '.join(titles)} | Memory |\n" + "|---" * (len(titles) + 2) + "|")
    for name in names:
        times, memory = run(part, name, Path(__file__).parents[2])
        cells = [f"{wall:.3g} s ({cpu:.3g} CPU)" for wall, cpu in times]
        if other:
            ratios = (
                ours[0] / theirs[0] for ours, theirs in zip(times, run(part, name, other)[0], strict=True)
            )
            cells = [f"{cell}, ×{ratio:.2g}" for cell, ratio in zip(cells, ratios, strict=True)]
        print(f"| {name} | {' | '.join(cells)} | {memory / 1e6:.0f} MB |", flush=True)


if __name__ == "__main__" and sys.argv[1:2] == ["--one"]:
    sizes = watch_memory()
    cover(ROOMS, plan_of(grid_of(ROOMS, 2, 2), radio((0, 0))))  # loads the compiled loops
    print(json.dumps([globals()[sys.argv[2]](sys.argv[3]), max(sizes)]))
elif __name__ == "__main__":
    wanted = {"maps", "layouts"} & set(sys.argv) or {"maps", "layouts"}
    other = next((Path(each).resolve() for each in sys.argv[1:] if each not in wanted), None)
    if "maps" in wanted:
        table(maps, MAPS, ["Trace and first map", "Final map", "Drag a radio", "Drag a reflector"], other)
    if "layouts" in wanted:
        table(layouts, LAYOUTS, ["Suggest a layout"], other)
