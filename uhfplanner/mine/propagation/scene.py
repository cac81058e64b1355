"""What stands in the rays' way on one plan, and what listens to them."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.mine.plan import Reflector
from uhfplanner.mine.propagation.records import MOST_RUNS, PANEL, REFLECTOR, Records
from uhfplanner.mine.propagation.reflectors import Hung
from uhfplanner.mine.propagation.walls import Outline, Walls, cut


class Scene:
    """The walls, and the reflectors' panels."""

    def __init__(self, walls: Walls, hung: Sequence[Hung]) -> None:
        self.walls, self._hung = walls, hung
        owner = np.repeat(np.arange(len(hung)), [len(each.lines) for each in hung])
        lines = np.concatenate([np.zeros((0, 2, 2)), *(each.lines for each in hung)])
        numbers = np.arange(len(lines), dtype=float)
        self.panels = Walls(walls.squares, cut(lines, walls.squares.size, PANEL, numbers))
        self.reflectors = np.concatenate([np.zeros(0, REFLECTOR), *(each.for_rays for each in hung)])
        runs = np.array([each.sights.table()[0] for each in hung], np.int32)
        self.panel_runs = runs.reshape(-1, MOST_RUNS)[owner]
        starts, pieces = self.panels.filed
        self._square = starts.searchsorted(np.arange(len(pieces)), side="right") - 1
        self._owner = owner[self.panels.records["value"].astype(int)[pieces]]

    def met(self, crossed: Bools) -> Counter[Reflector]:
        """The reflectors that stand in any of these squares."""
        return Counter(self._hung[each].unnamed for each in np.unique(self._owner[crossed[self._square]]))


class Discs:
    """Antennas that listen to the rays."""

    def __init__(self, outline: Outline, records: Records) -> None:
        centres, radii = np.column_stack([records["x"], records["y"]]), records["radius"][:, None]
        self.records, self.filed = records, outline.squares.file(centres - radii, centres + radii)
