"""How power that arrives by one way leaves by another."""

from typing import Literal

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage.passages import Passages
from uhfplanner.mine.coverage.tables import Table
from uhfplanner.mine.groups import Groups
from uhfplanner.physics.modes import turn

Means = Literal["straight on", "bare corner", "bend", "reflector", "pillar"]


class Couplings:
    """Pairs of arms that are coupled by one means.

    Coupling `i` arrives along arm `one[i]` and leaves by `other[i]`. Coupling `i + pairs` is its reverse,
    and its exact transpose, which is what makes the whole mine reciprocal.
    """

    def __init__(
        self,
        means: Means,
        passages: Passages,
        one: Ints,
        other: Ints,
        *,
        factor: Table | None = None,  # by pair; for a coupling that keeps the mode
        across: Table | None = None,  # by pair
        up: Table | None = None,  # by pair
        sides: Table | None = None,  # by arm: a factor on the way in, and another on the way out
    ) -> None:
        self.means, self.pairs = means, len(one)
        self.source, self.target = np.r_[one, other] ^ 1, np.r_[other, one]
        self._by_source = Groups(self.source, len(passages.layout.node))
        self._factor = factor and Table(factor.rows, np.tile(factor.index, 2))
        self._across, self._up = across and _both_ways(across), up and _both_ways(up)
        self._sides = sides
        self._loudest = self._loudest_outcome(passages)

    def _loudest_outcome(self, passages: Passages) -> Floats:
        """(couplings, bands across): the most that an antenna could pick up of each band, once coupled."""
        loudest = passages.loudest_across[passages.kind[self.target // 2]].astype(np.float32)
        if self._across is not None:
            example = np.zeros(len(self._across.rows), dtype=int)
            example[self._across.index] = np.arange(len(loudest))
            return (self._across.rows @ loudest[example, :, None])[self._across.index, :, 0]
        if self._factor is not None:
            loudest *= self._factor.rows.max(axis=(1, 3))[self._factor.index]
        return loudest

    def worth_taking(self, ways: Ints, strength: Floats, least: float) -> tuple[Ints, Ints]:
        """The couplings from `ways` that could deliver `least`, each with the place of its way in `ways`."""
        place, chosen = self._by_source.of(ways)
        if not len(chosen):
            return place, chosen
        worth = np.vecdot(self._loudest.take(chosen, axis=0), strength.take(place, axis=0)) > least
        return place[worth], chosen[worth]

    def apply(self, chosen: Ints, states: Floats) -> Floats:
        if self._factor is not None:
            states = states * self._factor[chosen]
        if self._sides is not None:
            states = states * self._sides[self.source[chosen] ^ 1]
        if self._across is not None:
            states = turn(states, self._across[chosen], None if self._up is None else self._up[chosen])
        if self._sides is not None:
            states *= self._sides[self.target[chosen]]
        return states


def _both_ways(matrices: Table) -> Table:
    rows = np.concatenate([matrices.rows, matrices.rows.swapaxes(-1, -2)])
    return Table(rows, np.r_[matrices.index, matrices.index + len(matrices.rows)])
