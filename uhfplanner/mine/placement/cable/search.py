"""The cheapest leaky feeder: an estimate lays it, and the map says where it must go further."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from uhfplanner.mine.equipment.patterns import pattern_of
from uhfplanner.mine.feeder import Cabling, Circuit, with_amplifiers
from uhfplanner.mine.feeder.words import weakest
from uhfplanner.mine.placement.cable.rings import fed_twice
from uhfplanner.mine.placement.cable.tree import Ground, Run, Tree
from uhfplanner.mine.placement.task import Device, Task, Tried
from uhfplanner.mine.placement.walks import distances
from uhfplanner.mine.plan import Amplifier, Feeder

_SAGS_DB = (27.0, 20.0, 14.0, 9.0, 5.0)  # between amplifiers
_IN_HAND_DB = 3.0  # beside the weakest cable
_TRUSTED = (0.95, 0.7)  # shares of the probe's reach that a tree is laid for
_MENDING = (0.6, 0.3, 0.0, 0.0)  # and that each further round of branches is
_STRAIGHT = 0.3  # room widths: a cable that strays less needs no point there
_MOST_ANTENNAS = 4
_HALVINGS = 4  # in finding how much cable an antenna saves


class Laid(NamedTuple):
    tree: Tree
    runs: list[Run]
    sag_db: float
    tried: Tried

    @property
    def score(self) -> tuple[float, float]:
        return self.tried.shortfall, self.tried.cost


class FeederSearch:
    """It uses the first cable, amplifier and head end on the equipment list."""

    def __init__(self, task: Task) -> None:
        self._task, self._ground = task, Ground(task)
        self._lit = self._ground.lit(task.covered)

    @cached_property
    def cheapest(self) -> Laid | None:
        """On the final map; or None, if no cable can be laid that helps."""
        if not (drafts := [each for each in map(self._draft, _TRUSTED[: 1 + bool(self._reach)]) if each]):
            return None
        best = min(drafts, key=lambda each: each.score)
        best = self._mended(best.tree, best.sag_db, draft=False)
        if self._task.goal.survive_one and not best.tried.shortfall:
            best = self._sturdy(best)
        return best if best.tried.devices else None

    def trunk(self) -> Tried | None:
        """The first cable of `cheapest` alone, if that has more. It is for other devices to finish."""
        if not (laid := self.cheapest) or len(laid.tree.runs()) < 2:
            return None
        tree = Tree(self._ground)
        tree.add(list(laid.tree.runs()[0].stops))
        return self._laid(tree, laid.sag_db, draft=True).tried

    def with_antennas(self) -> Tried | None:
        """`cheapest`, with an aimed antenna in place of the last of each cable where that saves money."""
        laid, task = self.cheapest, self._task
        if not (laid and laid.tried.met and self._antenna and task.scenario.guided):
            return None
        runs, cuts = list(laid.runs), dict[int, int]()
        free = [place for place, run in enumerate(runs) if run.far_end == "load"]
        spare = {place: len(laid.tree.spur(runs[place].stops[-1])) - 1 for place in free}

        def tried(cuts: dict[int, int], *, draft: bool) -> Tried:
            shorter = [
                Run(run.stops[: -cuts[place]], "antenna") if cuts.get(place) else run
                for place, run in enumerate(runs)
            ]
            return task.tried(self._devices(shorter, laid.sag_db), draft=draft)

        best = tried({}, draft=True)
        for place in sorted(free, key=lambda each: -spare[each])[:_MOST_ANTENNAS]:
            low, high = 0, spare[place]
            for _ in range(_HALVINGS):
                if low < high:
                    found = tried(cuts | {place: (middle := (low + high + 1) // 2)}, draft=True)
                    holds = found.shortfall <= best.shortfall
                    low, high = (middle, high) if holds else (low, middle - 1)
                    if holds and found.cost < best.cost:
                        best, cuts[place] = found, middle
        for share in (1.0, 0.6) if cuts else ():
            found = tried({place: int(share * cut) for place, cut in cuts.items()}, draft=False)
            if found.cost < laid.tried.cost and found.met:
                return found
        return None

    @cached_property
    def _antenna(self) -> str:
        kinds = [e for e in self._task.plan.equipment.antennas if pattern_of(e).aimed and e.form != "pair"]
        return max(kinds, key=lambda each: (each.gain, -each.price)).name if kinds else ""

    @cached_property
    def _probe(self) -> Tree:
        """The best single cable."""
        tree = Tree(self._ground)
        if way := tree.best_branch(self._lit, 0.0):
            tree.add(way)
        return tree

    @cached_property
    def _sag_db(self) -> float:
        """The fewest amplifiers that leave talk beside all of the probe."""
        task = self._task
        for sag_db in _SAGS_DB:
            plan = task.plan.adding(*self._devices(self._probe.runs(), sag_db))
            circuit = Circuit(task.scenario, Cabling(task.layout, plan))
            fed = {span.head for span in circuit.spans}
            if all(weakest(circuit, head).spare_db >= _IN_HAND_DB for head in fed):
                return sag_db
        return _SAGS_DB[1]

    @cached_property
    def _reach(self) -> float:
        """The walk from the probe that takes in as many stops as it serves."""
        task, ground = self._task, self._ground
        if not (self._probe.before and task.scenario.guided):
            return 0.0
        coverage = task.tried(self._devices(self._probe.runs(), self._sag_db), draft=True).coverage
        served = np.logical_or.reduce(coverage.by_server.spare_db[len(coverage.nodes) :] >= 0)
        away = distances(ground.by_air, self._probe.before)
        count = np.count_nonzero(ground.walks.wholly(served) & np.isfinite(away))
        return float(np.sort(away)[count - 1]) if count else 0.0

    def _draft(self, trusted: float) -> Laid | None:
        tree = Tree(self._ground)
        tree.grow(self._lit, trusted * self._reach)
        return self._mended(tree, self._sag_db, draft=True) if tree.before else None

    def _mended(self, tree: Tree, sag_db: float, *, draft: bool) -> Laid:
        """With more cable wherever the map falls short; or more amplifiers, if that is beside the cable."""
        best = laid = self._laid(tree, sag_db, draft=draft)
        for trusted in _MENDING:
            if not laid.tried.shortfall:
                break
            tree = laid.tree.copy()
            if not tree.grow(self._ground.lit(laid.tried.coverage.covered), trusted * self._reach):
                if not (closer := [each for each in _SAGS_DB if each < sag_db]):
                    break
                sag_db = closer[0]
            laid = self._laid(tree, sag_db, draft=draft)
            if laid.score >= best.score and laid.sag_db < best.sag_db:
                break
            best = min(best, laid, key=lambda each: each.score)
        return best

    def _sturdy(self, laid: Laid) -> Laid:
        """Fed from its other end a cable is weak in other places, so it may need more amplifiers."""
        if laid.tried.met:
            return laid
        for sag_db in [each for each in _SAGS_DB if each < laid.sag_db][:2]:
            if (closer := self._laid(laid.tree, sag_db, draft=False)).tried.met:
                return closer
        return laid

    def _laid(self, tree: Tree, sag_db: float, *, draft: bool) -> Laid:
        runs = fed_twice(tree) if self._task.goal.survive_one else tree.runs()
        return Laid(tree, runs, sag_db, self._task.tried(self._devices(runs, sag_db), draft=draft))

    def _devices(self, runs: list[Run], sag_db: float) -> tuple[Device, ...]:
        """An amplifier that is installed stays where it is, even off the cable."""
        task = self._task
        feeders = task.named(map(self._feeder, runs))
        plan = task.plan.adding(*feeders)
        if not plan.active(Feeder):
            return ()
        plan = plan.without(*Cabling(task.layout, plan).strays)
        added = with_amplifiers(task.scenario, plan, task.watch, sag_db=sag_db).marks[len(plan.marks) :]
        amplifiers = (replace(each, name=Amplifier.title) for each in added if isinstance(each, Amplifier))
        return *feeders, *task.named(amplifiers)

    def _feeder(self, run: Run) -> Feeder:
        line = shapely.linestrings(self._ground.walks.points[list(run.stops)])
        corners = shapely.get_coordinates(shapely.simplify(line, _STRAIGHT * self._task.layout.room_width))
        points = tuple((x, y) for x, y in corners.tolist())
        antenna = self._antenna * (run.far_end == "antenna")
        return Feeder(name=Feeder.title, points=points, far_end=run.far_end, antenna=antenna)
