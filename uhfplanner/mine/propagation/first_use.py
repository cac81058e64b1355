"""Gets the compiled loops ready, which the first map after installing would otherwise wait for unseen."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache

import shapely

from uhfplanner.mine.plan import Frame, Plan, Workings
from uhfplanner.mine.propagation.antennas import Source
from uhfplanner.mine.propagation.compiled import FIRST_TIME, LOOPS
from uhfplanner.mine.propagation.rays import Detail
from uhfplanner.mine.propagation.signals import Levels, Propagation
from uhfplanner.model import presets
from uhfplanner.progress import Progress


def is_ready() -> bool:
    """Whether `get_ready` would return at once."""
    return LOOPS.ready == 1


def get_ready(progress: Progress) -> None:
    """Compiling cannot report on itself or be stopped, so it goes on in a thread of its own."""
    while not is_ready() and wait([_started()], timeout=0.05).not_done:
        progress(LOOPS.ready, FIRST_TIME if LOOPS.compiling else "Starting the map")


@cache
def _started() -> Future[Levels]:
    return ThreadPoolExecutor(1).submit(_smallest_map)


def _smallest_map() -> Levels:
    entry = Workings(shapely.MultiPolygon([shapely.box(0, 0, 40, 6)]), Frame())
    waves = Propagation(presets.scenario(), Plan(title="", workings=entry))
    return waves.signal(Source(((5, 3),), waves.fixed), Detail(-60, "draft")).on_map
