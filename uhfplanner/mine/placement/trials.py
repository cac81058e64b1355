"""Tries layouts on the coverage model: in draft while the search goes on, and in full to confirm one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.coverage import Coverage, Node, Server
from uhfplanner.mine.placement.candidates import Mounts, Sites
from uhfplanner.mine.placement.chains import repeaters_of
from uhfplanner.mine.placement.cores import followed
from uhfplanner.mine.placement.effort import Effort
from uhfplanner.mine.placement.needs import Needs
from uhfplanner.mine.placement.task import Task
from uhfplanner.mine.propagation import ReflectorPreviews, Signal
from uhfplanner.mine.whatif import feeder_faults
from uhfplanner.model.link import budget

TALK, LINK, HALF_LINK = range(3)
"""Rows of a `reach`. Two reflectors may carry a link between them that neither could alone."""


@dataclass(frozen=True)
class Additions:
    """What is added to the plan: repeaters by their sites, and reflectors by their mounts."""

    sites: tuple[int, ...] = ()
    mounts: tuple[int, ...] = ()

    def __add__(self, other: "Additions") -> "Additions":
        return Additions(self.sites + other.sites, self.mounts + other.mounts)

    def __sub__(self, other: "Additions") -> "Additions":
        sites = tuple(each for each in self.sites if each not in other.sites)
        return Additions(sites, tuple(each for each in self.mounts if each not in other.mounts))

    def singly(self) -> list["Additions"]:
        return [
            *(Additions(sites=(each,)) for each in self.sites),
            *(Additions(mounts=(each,)) for each in self.mounts),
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
    choice: Additions
    coverage: Coverage
    cases: dict[int | None, Case]  # by the site of the dead repeater; below zero, by the feeder's fault
    score: Score

    @property
    def met(self) -> bool:
        return not (self.score.shortfall or self.score.frailty)

    @property
    def idle(self) -> Additions:
        """The added repeaters that have no link."""
        serving = self.coverage.serving[len(self.coverage.radios) - len(self.choice.sites) :]
        return Additions(
            tuple(site for site, serves in zip(self.choice.sites, serving, strict=True) if not serves)
        )


class Trials:
    """The mine, the goal, the candidates, and what is known of each radio's signal."""

    def __init__(self, task: Task, *, repeaters: bool = True, reflectors: bool = True) -> None:
        self.task, self.effort, self.draft = task, Effort(len(task.layout.length), task), True
        self.start = start = Coverage(task.scenario, task.plan, self.effort.watch, draft=True)
        self.goal, waves = task.goal, start.propagation
        self.needs = Needs((*task.demands, *task.ends), waves.spot_of_cell)
        self.sites = Sites(start, allowed=repeaters)
        self.effort.spend(0)
        self.mounts = Mounts(start, allowed=reflectors)
        self.effort.spend(0)
        turned = budget(start.scenario, turned=1.0)
        needs = (
            (waves.handheld, turned.needed_db),
            (waves.fixed, turned.link_db),
            (waves.fixed, turned.link_db - 3),
        )
        self.previews = ReflectorPreviews(waves, self.mounts.sites, needs)
        hung = replace(waves.fixed, height=self.sites.height or waves.fixed.height)
        self._antennas = waves.receivers(self.sites.points, hung)
        self._heard = WeakKeyDictionary[Signal, dict[object, Floats]]()
        self._reach = WeakKeyDictionary[Signal, dict[float, Floats]]()
        self._paid: set[object] = set()

    def cost(self, choice: Additions) -> float:
        return len(choice.sites) * self.goal.repeater_cost + len(choice.mounts) * self.goal.reflector_cost

    def trial(self, choice: Additions) -> Trial:
        plan = self.start.plan.adding(
            *(self.sites.repeater(each, "Repeater") for each in choice.sites),
            *(self.mounts.reflector(each, "Reflector") for each in choice.mounts),
        )
        coverage = followed(Coverage(self.start.scenario, plan, self.effort.watch, draft=self.draft))
        self.effort.spend(3 + len(coverage.radios) * (2 + 0.1 * len(choice.mounts)))
        self.pay_for(coverage.signals)
        return self.judged(choice, coverage)

    def judged(self, choice: Additions, coverage: Coverage) -> Trial:
        lit = np.array([self.lit(each) for each in coverage.servers])
        serving: dict[int | None, Bools] = {None: coverage.serving}
        if self.goal.survive_one:
            sites = (*range(self.sites.installed), *choice.sites)
            serving |= {sites[lost]: coverage.serving_without(lost) for lost in repeaters_of(coverage)}
        cases = {
            lost: self._case(each, np.logical_or.reduce(lit[coverage.working(each)]))
            for lost, each in serving.items()
        }
        by_radios = np.logical_or.reduce(lit[: len(coverage.radios)][coverage.serving])
        faults = {fault: left for fault, left in self.feeder_lit.items() if fault is not None}
        cases |= {fault: self._case(coverage.serving, by_radios | left) for fault, left in faults.items()}
        shortfall = cases[None].shortfall
        frailty = sum(case.shortfall - shortfall for case in cases.values())
        return Trial(
            choice, coverage, cases, Score(round(shortfall, 9), round(frailty, 9), self.cost(choice))
        )

    @cached_property
    def feeder_lit(self) -> dict[int | None, Bools]:
        """What the installed feeder lights: whole, and after each fault that must be survived."""
        start = self.task.start
        assert start
        whole = np.logical_or.reduce(start.by_server.spare_db[len(start.radios) :] >= 0)
        faults = feeder_faults(start, self.effort.watch) if self.goal.survive_one else ()
        left = (each.by_feeder for each in faults if each.kind != "head end")
        cases: dict[int | None, Bools] = {None: whole, **{-1 - fault: e for fault, e in enumerate(left)}}
        return {fault: covered[self.needs.cell] for fault, covered in cases.items()}

    def _case(self, serving: Bools, lit: Bools) -> Case:
        return Case(serving, lit, self.needs.shortfall(lit))

    def node_at(self, site: int) -> Node:
        """A radio among the reflectors that are installed."""
        start = self.start
        if site < self.sites.installed:
            return start.nodes[site]
        return start.nodes_of(self.sites.repeater(site, "Repeater"))[0]

    def pay_for(self, signals: Iterable[Signal]) -> None:
        """Once for each different signal, whatever happens to have been kept of earlier work."""
        for signal in signals:
            if (key := (signal.asked, signal.rays.flights)) not in self._paid:
                self._paid.add(key)
                self.effort.spend(6 + 8e-4 * signal.rays.flights)

    def spare_db(self, server: Server) -> Floats:
        """(spots,)"""
        if isinstance(server, Node):
            return self.start.talk(server.on_spots, server.budget).spare_db[self.needs.on_map]
        return self.start.estimate(server).spare_db[self.needs.cell]

    def lit(self, server: Server) -> Bools:
        return self.spare_db(server) >= 0

    def link_db(self, node: Node) -> Floats:
        """(sites,): the margin of a link from this radio to a repeater at each."""
        first, *others = node.signals()
        known, key = self._heard.setdefault(first, {}), (node.budget, node.weights_db, *others)
        if key not in known:
            known[key] = self.start.link_margin_db(node, self._antennas).astype(np.float32)
        return known[key]

    def heard(self, node: Node) -> Bools:
        return self.link_db(node) >= 0

    def reach(self, nodes: Iterable[Node]) -> Floats:
        """How far each reflector's beams would carry, from whichever of these radios feeds them best."""
        found = []
        for node in nodes:
            for signal, weight in zip(node.signals(), node.weights_db, strict=True):
                known = self._reach.setdefault(signal, {})
                if (better := weight + self.start.budget.limit_db - node.budget.limit_db) not in known:
                    known[better] = self.previews.reach(signal, better)
                found.append(known[better])
        return reduce(np.maximum, found, self.previews.none)

    def lighting(self, reach: Floats, lit: Bools) -> csr_array:
        """(mounts, spots): what each reflector is expected to add to `lit`."""
        return self.previews.lighting(reach[TALK], self.needs.of_map_spot, ~lit)

    def linking(self, depths: Floats, wanted: Bools) -> csr_array:
        """(mounts, sites): where, of the `wanted` sites, each reflector is expected to carry a link."""
        return self.previews.lighting(depths, self.sites.of_map_spot, wanted)

    def taken_nodes(self, choice: Additions) -> Ints:
        """An intersection holds one device."""
        sites = [*range(self.sites.installed), *choice.sites]
        nodes = np.r_[self.sites.node[sites], self.mounts.node[list(choice.mounts)]]
        return nodes[nodes >= 0]

    def free_mounts(self, choice: Additions) -> Bools:
        return ~np.isin(self.mounts.node, self.taken_nodes(choice))

    def free_sites(self, choice: Additions) -> Bools:
        free = ~np.isin(self.sites.node, self.taken_nodes(choice))
        free[[*range(self.sites.installed), *choice.sites]] = False
        return free


def serving_nodes(coverage: Coverage, serving: Bools) -> list[Node]:
    return [coverage.nodes[each] for each in np.flatnonzero(serving)]
