"""The mine's straight runs, laid end to end on one scale."""

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.groups import Groups
from uhfplanner.physics.constants import DB_PER_NEPER

FARTHEST_DB = 96.0
"""No reflector throws further than this, and runs are set further apart."""


class Runs:
    """A *depth* is what the strongest mode has lost, in dB, to the rock and to stoppings.

    Each run is there twice, once each way, so that what a reflector lights is one interval of depths.
    """

    def __init__(self, coverage: Coverage) -> None:
        layout, passages, doors = coverage.layout, coverage.engine.passages, coverage.fittings.doors
        self.rate_db = DB_PER_NEPER * passages.modes.decay.min(axis=(1, 2, 3))  # (kinds,), per metre

        def depth(ways: Ints, along: Floats) -> Floats:
            lost = self.rate_db[passages.kind[ways // 2]] * along
            return np.minimum(lost + doors.loss_db(ways, np.zeros(len(ways)), along), 2 * FARTHEST_DB)

        ways, last = _in_order(layout.network.straight)
        whole = depth(ways, layout.length[ways // 2]) + 2 * FARTHEST_DB * last
        self.start = np.zeros(len(ways))  # (ways,)
        self.start[ways] = whole.cumsum() - whole

        place, cell = Groups(layout.cell_passage, len(layout.length)).of(ways // 2)
        way, node = ways[place], layout.cell_node[cell]
        length, station = layout.length[way // 2], layout.cell_station[cell]
        along = np.where(node >= 0, length, np.where(way % 2, length - station, station))
        ahead = node != layout.node[way]  # the intersection that a way leaves belongs to the way before it
        depths = (self.start[way] + depth(way, along))[ahead]
        order = depths.argsort(kind="stable")
        self.cell, self.depth = cell[ahead][order], depths[order]


def _in_order(straight: Ints) -> tuple[Ints, Floats]:
    """Every way, run by run, and 1 for each that ends a run."""
    following = straight.tolist()
    heads = np.setdiff1d(np.arange(len(following)), straight).tolist()
    placed: dict[int, float] = {}
    for head in (*heads, *range(len(following))):  # a run that closes on itself has no head
        way = head
        while way >= 0 and way not in placed:
            placed[way] = float(following[way] < 0 or following[way] in placed)
            way = following[way]
    return np.array(list(placed)), np.array(list(placed.values()))
