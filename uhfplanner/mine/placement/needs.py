"""The goal as the search sees it: lengths of passage at the spots that the map is worked out at."""

import numpy as np
from scipy.sparse import csr_array

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.demands import ROUNDING, Demand


class Needs:
    """A *spot* is a cell that must be covered, or all the cells of one intersection. `lit` is by spot."""

    def __init__(self, demands: tuple[Demand, ...], map_spot: Ints) -> None:
        cells = np.concatenate([each.cells for each in demands])
        owner = np.arange(len(demands)).repeat([len(each.cells) for each in demands])
        self.on_map, first, spot = np.unique(map_spot[cells], return_index=True, return_inverse=True)
        self.cell = cells[first]  # (spots,): one of each spot's cells
        self.of_map_spot = np.full(map_spot.max() + 1, -1)
        self.of_map_spot[self.on_map] = np.arange(len(first))
        self.spot_of_cell = self.of_map_spot[map_spot]  # or -1
        lengths = np.concatenate([each.lengths for each in demands])
        self.lengths = csr_array((lengths, (owner, spot)), (len(demands), len(first)))
        self._by_spot = self.lengths.T.tocsr()
        self.length = self.lengths.sum(axis=0)
        self._required = self.lengths.sum(axis=1) * [each.target - ROUNDING for each in demands]

    def short(self, lit: Bools) -> Floats:
        """(demands,): how much more of each must be covered."""
        return np.maximum(self._required - self.lengths @ lit, 0)

    def shortfall(self, lit: Bools) -> float:
        return float(self.short(lit).sum())

    def worth(self, lit: Bools) -> Floats:
        """(spots,): the length that lighting each would add to the demands which are not yet met."""
        return (self._by_spot @ (self.short(lit) > 0)) * ~lit

    def urgency(self, lit: Bools) -> Floats:
        """As `worth`, in shares of each demand: a refuge chamber counts for as much as a whole area."""
        return (self._by_spot @ ((self.short(lit) > 0) / self._required)) * ~lit
