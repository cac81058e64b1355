"""A trunk and its branches, laid on an estimate: cable serves whatever is within some walk of it."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.mine.feeder.datasheet import type_of
from uhfplanner.mine.passages.layout import in_outline
from uhfplanner.mine.placement.candidates import barred
from uhfplanner.mine.placement.needs import Needs
from uhfplanner.mine.placement.task import Task
from uhfplanner.mine.placement.walks import distances
from uhfplanner.mine.plan import Fall, Radio, Stopping

_TARGETS = 20  # tried for each branch
_ASIDE = 1.6  # what a metre counts for where there is nothing to serve
_BRANCH = 60.0  # m that a branch counts for beyond its length: its splitter, and the amplifier that may need
_LEAST_PRICE = 1e-3


@dataclass(frozen=True)
class Run:
    """One cable, by its stops."""

    stops: tuple[int, ...]
    far_end: Literal["load", "antenna", "head", "joined"] = "load"


class Ground:
    """Where cable may start and go, and what it must serve. Prices are in metres of cable."""

    def __init__(self, task: Task) -> None:
        self.task, self.walks, plan, layout = task, task.walks, task.plan, task.layout
        walks, walls = task.walks, plan.active(Stopping)
        self.needs = Needs((*task.demands, *task.ends), walks.of_cell)
        bases = [each.at for each in plan.active(Radio) if each.role == "base"]
        self.bases: list[int] = walks.of_cell[layout.nearest_cell(bases)].tolist() if bases else []
        spans = task.start.circuit.spans if task.start else ()
        passed = (each.piece.cable.course.passed(each.start, each.stop).cells for each in spans)
        self.installed = sorted({stop for cells in passed for stop in walks.of_cell[cells].tolist()})
        self.closed = barred(plan, walks.points, "all")
        for fall in plan.active(Fall):
            self.closed |= in_outline(fall.points, walks.points)
        self.closed[walks.head[walks.through(layout.spans([e for e in walls if e.use == "seal"]))]] = True
        self.powered = ~barred(plan, walks.points, "repeaters")
        self.by_air = walks.graph(walks.through(layout.spans(walls)))
        cable, head_end = (type_of(plan.equipment, shelf, "").price for shelf in ("feeders", "head_ends"))
        self.head_end, self.branch = head_end / max(cable, _LEAST_PRICE), _BRANCH
        self.may_branch = bool(plan.equipment.splitters)

    def near(self, stops: list[int], reach: float) -> Bools:
        """(spots of `needs`,)"""
        return np.isfinite(distances(self.by_air, stops, reach))[self.needs.on_map]

    def lit(self, covered: Bools) -> Bools:
        """(spots of `needs`,)"""
        return self.walks.wholly(covered)[self.needs.on_map]


class Tree:
    """`before` has the stop that feeds each, and None at a head end or on cable that is installed."""

    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.before: dict[int, int | None] = dict.fromkeys(ground.installed)

    def copy(self) -> "Tree":
        tree = Tree(self.ground)
        tree.before = dict(self.before)
        return tree

    @property
    def after(self) -> dict[int, list[int]]:
        after = defaultdict(list)
        for stop, before in self.before.items():
            if before is not None:
                after[before].append(stop)
        return after

    @property
    def ends(self) -> list[int]:
        feeding = set(self.before.values())
        return [stop for stop, before in self.before.items() if before is not None and stop not in feeding]

    def grow(self, lit: Bools, reach: float) -> bool:
        """Until the goal is expected to be met, with the rest `lit` by other means. Whether it grew."""
        ground, had, now = self.ground, set(self.before), lit.copy()
        while ground.needs.shortfall(now) and (way := self.best_branch(now, reach)):
            self.add(way)
            now |= ground.near(way, reach)
        self._trim(had, lit, reach)
        return len(self.before) > len(had)

    def add(self, way: list[int]) -> None:
        self.before.setdefault(way[0], None)
        for before, stop in pairwise(way):
            self.before.setdefault(stop, before)

    def best_branch(self, lit: Bools, reach: float) -> list[int]:
        """The one that serves most for its length, or nothing."""
        ground, walks, worth = self.ground, self.ground.walks, self.ground.needs.worth(lit)
        ground.task.watch(0.0, "")
        starts = dict.fromkeys(ground.bases, ground.head_end)
        starts |= dict.fromkeys(self.before, ground.branch if ground.may_branch else np.inf)
        starts |= dict.fromkeys(self.ends, 0.0)
        weight, dark = np.full(len(walks), _ASIDE), ground.needs.on_map[worth > 0]
        weight[dark] = 1
        weight[ground.closed] = weight[list(self.before)] = np.inf
        outward = walks.outward(starts, weight, np.zeros(len(walks), bool))
        if not len(targets := dark[np.isfinite(outward.cost[dark])]):  # it may be served from outside
            near = np.isfinite(distances(ground.by_air, dark.tolist(), reach) + outward.cost)
            targets = np.flatnonzero(near)
        targets = targets[np.argsort(-outward.cost[targets], kind="stable")]
        ways = [outward.to(each) for each in targets[:: len(targets) // _TARGETS + 1]]
        buys = [
            worth @ ground.near(way, reach) / (walks.distance(way) + starts[way[0]] + ground.branch)
            for way in ways
        ]
        return ways[int(np.argmax(buys))] if any(buys) else []

    def _trim(self, kept: set[int], lit: Bools, reach: float) -> None:
        """Takes off each new end as much as is not expected to be missed."""
        ground = self.ground

        def shortfall(without: list[int]) -> float:
            gone = kept.union(without)
            near = ground.near([stop for stop in self.before if stop not in gone], reach)
            return ground.needs.shortfall(lit | near)

        allowed, done = shortfall([]), set(kept)
        while ends := [each for each in self.ends if each not in done]:
            spur = [each for each in self.spur(ends[-1]) if each not in kept]
            low, high = 0, len(spur)
            while low < high:
                middle = (low + high + 1) // 2
                low, high = (middle, high) if shortfall(spur[:middle]) <= allowed else (low, middle - 1)
            for stop in spur[:low]:
                del self.before[stop]
            done.update(spur)

    def spur(self, end: int) -> list[int]:
        """The stops that serve only this end, from it back."""
        after, spur = self.after, [end]
        while (before := self.before[spur[-1]]) is not None and len(after[before]) == 1:
            if self.before[before] is None:
                break
            spur.append(before)
        return spur

    def runs(self) -> list[Run]:
        """The longest way is the trunk, and each branch comes after the cable that it leaves."""
        after, beyond = self.after, dict.fromkeys(self.before, 0)
        for stop, before in reversed(self.before.items()):
            if before is not None:
                beyond[before] = max(beyond[before], beyond[stop] + 1)
        for stops in after.values():
            stops.sort(key=lambda each: -beyond[each])
        roots = [stop for stop, before in self.before.items() if before is None]
        waiting, runs = [[root, first] for root in roots for first in after[root]], []
        while waiting:
            stops = waiting.pop(0)
            while onward := after[stops[-1]]:
                waiting += ([stops[-1], each] for each in onward[1:])
                stops.append(onward[0])
            runs.append(Run(tuple(stops)))
        return runs
