"""Tries layouts on the full coverage model."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakSet

import numpy as np
from scipy.sparse import csr_array

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.coverage.engine import Signal
from uhfplanner.mine.coverage.receivers import Receivers
from uhfplanner.mine.coverage.sites import sites_at
from uhfplanner.mine.placement.beams import Beams, Throws
from uhfplanner.mine.placement.candidates import Mounts, Sites
from uhfplanner.mine.placement.chains import repeaters_of
from uhfplanner.mine.placement.demands import Demand
from uhfplanner.mine.placement.effort import Effort
from uhfplanner.mine.placement.needs import Needs
from uhfplanner.mine.plan import Point
from uhfplanner.progress import Progress


@dataclass(frozen=True)
class Choice:
    """What is added to the plan: repeaters by their sites, and reflectors by their mounts."""

    sites: tuple[int, ...] = ()
    mounts: tuple[int, ...] = ()

    def __add__(self, other: "Choice") -> "Choice":
        return Choice(self.sites + other.sites, self.mounts + other.mounts)

    def __sub__(self, other: "Choice") -> "Choice":
        sites = tuple(each for each in self.sites if each not in other.sites)
        return Choice(sites, tuple(each for each in self.mounts if each not in other.mounts))

    def singly(self) -> list["Choice"]:
        return [
            *(Choice(sites=(each,)) for each in self.sites),
            *(Choice(mounts=(each,)) for each in self.mounts),
        ]


@dataclass(frozen=True, eq=False)
class Case:
    """A layout with every radio working, or with one repeater dead."""

    serving: Bools
    lit: Bools
    shortfall: float


class Score(NamedTuple):
    """Less is better, and each counts for more than all that follow it."""

    shortfall: float
    frailty: float  # what the failures that must be survived add to the shortfall
    cost: float


@dataclass(frozen=True, eq=False)
class Trial:
    choice: Choice
    coverage: Coverage
    cases: dict[int | None, Case]  # by the site of the dead repeater
    score: Score

    @property
    def met(self) -> bool:
        return not (self.score.shortfall or self.score.frailty)

    @property
    def idle(self) -> Choice:
        """The added repeaters that have no link."""
        serving = self.coverage.serving[len(self.coverage.radios) - len(self.choice.sites) :]
        return Choice(
            tuple(site for site, serves in zip(self.choice.sites, serving, strict=True) if not serves)
        )


class Bench:
    """The mine, the goal, the candidates, and what is known of each radio's signal."""

    def __init__(self, start: Coverage, demands: tuple[Demand, ...], progress: Progress) -> None:
        self.start, self.goal = start, start.plan.goal
        self.effort = Effort(len(start.layout.length), progress)
        cell_site = start.engine.cells[1]
        self.needs, self.sites = Needs(demands, cell_site), Sites(start, cell_site)
        self.effort.spend(0)
        self.mounts = Mounts(start)
        self.effort.spend(0)
        self.beams = Beams(start, self.mounts)
        self._antennas = Receivers(start.engine.medium, sites_at(start.layout, self.sites.points), fixed=True)
        self._heard = WeakKeyDictionary[Signal, Bools]()
        self._throws = WeakKeyDictionary[Signal, Throws]()
        self._seen = WeakSet[Signal]()
        self._paid: set[tuple[Point, int]] = set()

    def cost(self, choice: Choice) -> float:
        return len(choice.sites) * self.goal.repeater_cost + len(choice.mounts) * self.goal.reflector_cost

    def trial(self, choice: Choice) -> Trial:
        plan = self.start.plan.adding(
            *(self.sites.repeater(each, "Repeater") for each in choice.sites),
            *(self.mounts.reflector(each, "Reflector") for each in choice.mounts),
        )
        coverage = Coverage(self.start.scenario, plan, self.start.floor_db, self.effort.watch)
        self.effort.spend(1 + 0.6 * len(coverage.radios) + 0.4 * len(choice.mounts))
        self._pay_for(coverage.signals)
        return self.judged(choice, coverage)

    def judged(self, choice: Choice, coverage: Coverage) -> Trial:
        lit = np.array([self.lit(each) for each in coverage.signals])
        serving: dict[int | None, Bools] = {None: coverage.serving}
        if self.goal.survive_one:
            sites = (*range(self.sites.installed), *choice.sites)
            serving |= {sites[lost]: coverage.serving_without(lost) for lost in repeaters_of(coverage)}
        cases = {lost: self._case(each, np.logical_or.reduce(lit[each])) for lost, each in serving.items()}
        shortfall = cases[None].shortfall
        frailty = sum(case.shortfall - shortfall for case in cases.values())
        return Trial(
            choice, coverage, cases, Score(round(shortfall, 9), round(frailty, 9), self.cost(choice))
        )

    def _case(self, serving: Bools, lit: Bools) -> Case:
        return Case(serving, lit, self.needs.shortfall(lit))

    def signal_from(self, site: int) -> Signal:
        """A radio's signal among the reflectors that are installed."""
        start = self.start
        signal = start.engine.signal(start.fittings, self.sites.at(site), start.floor_db, self.effort.watch)
        self._pay_for([signal])
        return signal

    def _pay_for(self, signals: Iterable[Signal]) -> None:
        """Once for each different flood, whatever the engine happens to have kept of earlier work."""
        for signal in (each for each in signals if each not in self._seen):
            self._seen.add(signal)
            key = signal.point, hash(signal.fittings.met(signal.flood.reached))
            if key not in self._paid:
                self._paid.add(key)
                self.effort.spend(4 + 0.016 * signal.flood.reached.sum())

    def lit(self, signal: Signal) -> Bools:
        return signal.cell_gain_db[self.needs.cell] >= self.start.budget.needed_db

    def heard(self, signal: Signal) -> Bools:
        """(sites,): where a repeater would hear this radio well enough for a link."""
        if signal not in self._heard:
            gain, budget = self._antennas.gain_db(signal.flood, signal.fittings.doors), self.start.budget
            self._heard[signal] = gain >= budget.link_db
        return self._heard[signal]

    def throws(self, signals: Iterable[Signal]) -> Throws:
        """From whichever of these radios feeds each beam best."""
        found = []
        for signal in signals:
            if signal not in self._throws:
                self._throws[signal] = self.beams.throws(signal)
            found.append(self._throws[signal])
        return reduce(or_, found, self.beams.none)

    def lighting(self, throws: Throws, lit: Bools) -> csr_array:
        """(mounts, spots): what each reflector is expected to add to `lit`."""
        return self.beams.lighting(throws.talk, self.needs.spot_of_cell, ~lit)

    def linking(self, throw: Floats, wanted: Bools) -> csr_array:
        """(mounts, sites): where, of the `wanted` sites, each reflector is expected to carry a link."""
        return self.beams.lighting(throw, self.sites.site_of_cell, wanted)

    def taken_nodes(self, choice: Choice) -> Ints:
        """An intersection holds one device."""
        sites = [*range(self.sites.installed), *choice.sites]
        nodes = np.r_[self.sites.node[sites], self.mounts.node[list(choice.mounts)]]
        return nodes[nodes >= 0]

    def free_mounts(self, choice: Choice) -> Bools:
        return ~np.isin(self.mounts.node, self.taken_nodes(choice))

    def free_sites(self, choice: Choice) -> Bools:
        free = ~np.isin(self.sites.node, self.taken_nodes(choice))
        free[[*range(self.sites.installed), *choice.sites]] = False
        return free


def serving_signals(coverage: Coverage, serving: Bools) -> list[Signal]:
    return [coverage.signals[each] for each in np.flatnonzero(serving)]
