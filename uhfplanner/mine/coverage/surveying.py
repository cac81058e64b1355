"""Where a reading with a real radio would tell the most."""

import numpy as np
from scipy.spatial import KDTree

from uhfplanner.mine.coverage.result import Coverage
from uhfplanner.mine.plan import Point

_NEIGHBOURS = 24  # cells: a reading speaks for about so many
_APART = 0.2  # of the spread of the cells in doubt
_LEAST_WORTH = 0.15  # of the best spot's: one that tells less is not worth the walk


def where_to_survey(coverage: Coverage, most: int = 5) -> list[Point]:
    """Spots that are well apart, the most telling first.

    A spot tells much if the map is unsure there, a handheld should still get a reading, and the doubt
    could decide whether the crew can talk.
    """
    (gain, doubt, spare, _), layout = coverage.cells, coverage.layout
    cells = np.flatnonzero(gain > coverage.budget.talk_out_db)
    if not len(cells):
        return []
    centres = layout.cell_centre[cells]
    worth = (doubt / (1 + np.square(spare / doubt)) * layout.cell_length)[cells]
    near = KDTree(centres).query(centres, list(range(1, min(_NEIGHBOURS, len(cells)) + 1)))[1]
    worth = np.sqrt(worth * worth[near].sum(axis=1))
    worth[worth < _LEAST_WORTH * worth.max()] = 0
    apart = max(_APART * float(np.hypot(*np.ptp(centres, axis=0))), 3 * layout.room_width)
    spots: list[Point] = []
    while len(spots) < most and worth.any():
        east, north = centres[worth.argmax()].tolist()
        spots.append((east, north))
        worth[np.hypot(*(centres - spots[-1]).T) < apart] = 0
    return spots
