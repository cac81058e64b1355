"""Times the import of a ragged drawing: `python -m tests.benchmarks.drawings`. Times are CPU time."""

import multiprocessing
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from tests.benchmarks.coverage import watch_memory
from tests.files.drawings import write_ragged_mine
from uhfplanner.files.dxf import build, guess, read_drawing
from uhfplanner.mine.passages.layout import layout_of

PILLARS = (400, 1_000, 10_000)


def measure(path: Path) -> str:
    sizes, times = watch_memory(), [time.process_time()]
    drawing = read_drawing(path)
    times.append(time.process_time())
    workings = build(drawing, guess(drawing)).workings
    times.append(time.process_time())
    layout_of(workings)
    times.append(time.process_time())
    cells = [
        f"{workings.pillars:,}",
        f"{path.stat().st_size / 1e6:.1f} MB",
        *(f"{stop - start:.2f} s" for start, stop in (*pairwise(times), (times[0], times[-1]))),
        f"{max(sizes) / 1e6:.0f} MB",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    print("| Pillars | File | Read | Guess and build | Trace | In all | Memory |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for pillars in PILLARS:
            path = write_ragged_mine(Path(folder) / "mine.dxf", pillars)
            with multiprocessing.get_context("spawn").Pool(1) as pool:  # each case's memory is its own
                print(pool.apply(measure, (path,)), flush=True)


if __name__ == "__main__":
    main()
