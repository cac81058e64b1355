"""How fast and how rightly drawings are read, in CPU time.

`python -m tests.benchmarks.drawings`, or with `accuracy FIRST_SEED`.
"""

import multiprocessing
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import numpy as np
import psutil

from tests.files import untidy
from tests.files.drawings import write_ragged_mine
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import build, guess, read_drawing
from uhfplanner.mine.passages.layout import layout_of

PILLARS = (1_000, 10_000)
PANELS = (1, 12, 120)
SEEDS = 8


def write_longwall(path, panels):
    """Ribs on six layers, with gaps and litter, and a survey point about every 5 m."""
    mine, pen = untidy.longwall(0, panels), untidy.Draughtsman(0)
    untidy.as_ribs(pen, mine, untidy.LAYERS, gaps=0.15, slips=0.08, step=5)
    pen.litter(mine, untidy.LAYERS)
    pen.sheet(mine)
    pen.document.saveas(path)
    return path


def measure(path):
    times = [time.process_time()]
    drawing = read_drawing(path)
    times.append(time.process_time())
    workings = build(drawing, guess(drawing)).workings
    times.append(time.process_time())
    length = layout_of(workings).length.sum()
    times.append(time.process_time())
    return [
        f"{length / 1000:.0f} km",
        f"{path.stat().st_size / 1e6:.1f} MB",
        *(f"{stop - start:.1f} s" for start, stop in (*pairwise(times), (times[0], times[-1]))),
    ]


def speed(path):
    print("| Drawing | Roadways | File | Read | Guess and build | Trace | In all | Memory |")
    cases = [(f"{each:,} pillars", write_ragged_mine, each) for each in PILLARS]
    for title, write, size in cases + [(f"{each} longwall panels", write_longwall, each) for each in PANELS]:
        with multiprocessing.get_context("spawn").Pool(1) as pool:  # each case's memory is its own
            result, most = pool.apply_async(measure, (write(path, size),)), 0
            while not result.ready():
                most = max(most, *(each.memory_info().rss for each in psutil.Process().children()))
                result.wait(0.05)
            print(f"| {title} | {' | '.join(result.get())} | {most / 1e6:.0f} MB |", flush=True)


def accuracy(path, first):
    print("| Drawn as | Right | Wrong, doubted | Wrong, undoubted | Refused | Least found | Most invented |")
    for style in untidy.STYLES:
        scores = []
        for seed in range(first, first + SEEDS):
            try:
                scores.append(untidy.score(*untidy.drawn_and_read(style, seed, path)))
            except InputError:
                continue
        right, doubted = (np.array([getattr(each, name) for each in scores]) for name in ("right", "doubted"))
        cells = right.sum(), (~right & doubted).sum(), (~right & ~doubted).sum(), SEEDS - len(scores)
        worst = min(each.found for each in scores), max(each.invented for each in scores)
        print(
            f"| {style} | {' | '.join([*map(str, cells), *(f'{each:.1%}' for each in worst)])} |", flush=True
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        if sys.argv[1:2] == ["accuracy"]:
            accuracy(Path(folder) / "mine.dxf", int(sys.argv[2]))
        else:
            speed(Path(folder) / "mine.dxf")
