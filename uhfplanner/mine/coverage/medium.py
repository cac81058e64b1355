"""A mine as a radio wave finds it, before anything is hung or built in it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage.couplings import Couplings
from uhfplanner.mine.coverage.fittings import Fittings
from uhfplanner.mine.coverage.junctions import junction_couplings, pillar_couplings
from uhfplanner.mine.coverage.passages import Passages
from uhfplanner.mine.coverage.sites import Sites
from uhfplanner.progress import Progress

_HIDDEN_SHARE = np.float32(1e-4)  # assumed: about what a bare corner passes of a shallow ray


class Departures(NamedTuple):
    couplings: Couplings
    chosen: Ints
    states: Floats

    @property
    def ways(self) -> Ints:
        return self.couplings.target[self.chosen]


class Medium:
    def __init__(self, passages: Passages, progress: Progress) -> None:
        self.passages, self.layout = passages, passages.layout
        progress(0.1, "Working out the corners")
        self.straight_on, bends, corners, self._unturned = junction_couplings(passages)
        progress(0.2, "Working out the pillars")
        pillars = pillar_couplings(passages)
        self._steepest = passages.modes.across.angles[:, 1:]  # ray of each band, by kind
        self.turns = [each for each in (corners, bends, pillars) if each.pairs]
        # Every pillar of a row adds its little to the next entry, so weaker paths count where rock is clear.
        self.extra_depth_db = 10.0 if pillars.pairs else 0.0
        self.next_coupling = np.full(len(self.layout.node), -1)  # of `straight_on`, for each way
        self.next_coupling[self.straight_on.source] = np.arange(len(self.straight_on.source))

    def open_share(self, sites: Sites, ports: Ints) -> Floats:
        """The share of each band that passes between an antenna and the way of each port.

        From the middle of an intersection, half of the rays that its corners would turn leave by the
        other arms. Without this a steep ray would be launched into both runs, and heard from both.
        """
        within = (sites.node[sites.site[ports]] >= 0)[:, None, None, None]
        share = np.where(within, (1 + self._unturned[sites.way[ports]]) / 2, np.float32(1))
        return share * self.in_view(sites, ports)

    def in_view(self, sites: Sites, ports: Ints) -> Floats:
        """The share of each band that no rib hides from an antenna that stands out of line with an arm."""
        steepest = self._steepest[self.passages.kind[sites.way[ports] // 2]]
        return np.where(steepest < sites.hidden[ports, None], _HIDDEN_SHARE, np.float32(1))[:, None, :, None]

    def strength(self, states: Floats) -> Floats:
        """(n, bands across): states with the rest summed up, which is enough to tell what to drop."""
        summed = states @ self.passages.loudest_up  # as one big product it would wake BLAS's threads
        return summed[:, 0] if summed.shape[1] == 1 else summed[:, 0] + summed[:, 1]

    def departures(
        self, fittings: Fittings, ways: Ints, arrived: Floats, least: float, *, straight_on: bool = True
    ) -> Iterator[Departures]:
        """What becomes of states at the ends of `ways`, leaving out any that could not deliver `least`."""
        reflectors, strength = fittings.reflectors, self.strength(arrived)
        for couplings in [self.straight_on, *self.turns] if straight_on else self.turns:
            place, chosen = couplings.worth_taking(ways, strength, least)
            if len(chosen):
                states = couplings.apply(
                    chosen, reflectors.shade(ways[place] ^ 1, arrived.take(place, axis=0))
                )
                yield Departures(couplings, chosen, reflectors.shade(couplings.target[chosen], states))
        if reflectors.couplings:
            place, chosen = reflectors.couplings.worth_taking(ways, strength, least)
            if len(chosen):
                yield Departures(
                    reflectors.couplings, chosen, reflectors.couplings.apply(chosen, arrived[place])
                )
