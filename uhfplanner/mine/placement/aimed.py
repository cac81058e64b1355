"""Nodes with aimed antennas, at the radio or further on through coax.

Each is estimated from the signal of a plain antenna at its site, with its pattern's gain toward each spot.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import dijkstra

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.equipment.hanging import feeding, ways_from
from uhfplanner.mine.equipment.patterns import pattern_of
from uhfplanner.mine.equipment.wiring import SHORTEST_COAX, Coax
from uhfplanner.mine.placement.trials import Trials
from uhfplanner.mine.placement.tried_sites import TriedSites
from uhfplanner.mine.plan import Mounting, Radio
from uhfplanner.mine.plan.products import AntennaType

_MOST_AIMS = 4
_MOST_SITES = 90  # on and toward what is marked, beyond those that are known


class Choice(NamedTuple):
    """An antenna that might be hung."""

    site: int  # among the table's
    kind: AntennaType | None
    azimuth: float


class Antennas:
    """What each choice is expected to give, in dB over what is needed. Installed radios come first."""

    def __init__(self, trials: Trials, tried_sites: TriedSites) -> None:
        self.trials, task, self.installed = trials, trials.task, trials.sites.installed
        tried_sites.learn(tried_sites.on_the_way(_MOST_SITES))
        self._sites, known = tried_sites.sites, list(tried_sites.known.values())
        points = trials.sites.points[self._sites]
        self.choices = [Choice(site, None, 0.0) for site in range(len(points))]
        self.choices += [each for site in range(self.installed, len(points)) for each in self._aimed(site)]
        self.site = np.array([each.site for each in self.choices])
        self.price = np.array([each.kind.price if each.kind else 0.0 for each in self.choices])
        spots, rows, toward = task.layout.cell_centre[trials.needs.cell], [], []
        for each in self.choices:
            task.watch(0.0, "")
            near = np.flatnonzero(known[each.site].spare_db > -self._gain_db(each))
            spare = known[each.site].spare_db[near] + self._toward(each, spots[near] - points[each.site])
            rows.append(
                csr_array((spare[spare > 0], near[spare > 0], [0, (spare > 0).sum()]), (1, len(spots)))
            )
            toward.append(self._toward(each, points - points[each.site]))
        self.spare_db = csr_array(vstack(rows))  # (choices, spots)
        self._toward_db = np.array(toward)  # (choices, sites)
        links = np.array([each.link_db[self._sites] for each in known], dtype=float)
        links[self.installed :, : self.installed] = links[: self.installed, self.installed :].T
        self._link_db = np.minimum(links, links.T)
        self.stop = task.walks.of_cell[trials.sites.cell[self._sites]]  # (sites,)
        self.walk = dijkstra(task.walks.graph(), indices=self.stop)[:, self.stop]  # (sites, sites)

    def _aimed(self, site: int) -> Iterator[Choice]:
        """The strongest and the cheapest of the one-way types, and of the pairs."""
        task = self.trials.task
        ways = ways_from(task.layout, self.trials.sites.at(self._sites[site]))[:_MOST_AIMS]
        aimed = [each for each in task.plan.equipment.antennas if pattern_of(each).aimed]
        for pair, turn in ((False, 360), (True, 180)):
            if kinds := [each for each in aimed if (each.form == "pair") == pair]:
                best = (
                    max(kinds, key=lambda e: (e.gain, -e.price)),
                    min(kinds, key=lambda e: (e.price, -e.gain)),
                )
                aims = {round(math.degrees(way.azimuth)) % turn for way in ways}
                for kind in dict.fromkeys(best):
                    yield from (Choice(site, kind, math.radians(aim)) for aim in sorted(aims))

    def _gain_db(self, choice: Choice) -> float:
        return choice.kind.gain - self.trials.task.scenario.tx_gain if choice.kind else 0.0

    def _toward(self, choice: Choice, offsets: Floats) -> Floats:
        """Its gain over a plain antenna, along the straight line to each of some places."""
        if not choice.kind:
            return np.zeros(len(offsets), np.float32)
        loss = pattern_of(choice.kind).horizontal_db(np.arctan2(*offsets.T) - choice.azimuth)
        return (self._gain_db(choice) - loss).astype(np.float32)

    def link_db(self, some: Ints, others: Ints) -> Floats:
        """(some, others): the margin between two choices, with nothing lost in either's coax."""
        ours, theirs = self.site[some], self.site[others]
        patterns = self._toward_db[np.ix_(some, theirs)] + self._toward_db[np.ix_(others, ours)].T
        return self._link_db[np.ix_(ours, theirs)] + patterns

    def coax(self, length: Floats) -> tuple[Floats, Floats]:
        """The loss and the price of the first coax on the list, with the way up to each antenna."""
        task, kind = self.trials.task, self.trials.task.plan.equipment.coax("")
        length = np.minimum(length, 1e9) + max(task.layout.room_width, SHORTEST_COAX)
        none, metre = (Coax(kind, length, each).loss_db(task.scenario.frequency) for each in (0, 1))
        return none + (metre - none) * length, kind.price * length

    def radio(self, own: int, *fed: int) -> Radio:
        """With these choices: the first at the radio, and the rest on coax."""
        sites, (site, kind, azimuth) = self.trials.sites, self.choices[own]
        radio = sites.repeater(self._sites[site], "Repeater")
        radio = replace(radio, antenna=kind.name if kind else "", azimuth=azimuth)
        for site, kind, azimuth in (self.choices[each] for each in fed):
            mounting = Mounting(antenna=kind.name if kind else "", azimuth=azimuth, height=radio.height)
            radio = feeding(radio, sites.at(self._sites[site]), mounting)
        return radio
