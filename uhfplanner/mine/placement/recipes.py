"""Every way of meeting a goal that is tried, with the kinds of equipment that each needs.

What a recipe gives never depends on which kinds are allowed, but only on the task and on recipes that need
no more than it does. So to allow another kind only adds to the layouts that the cheapest is picked from.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from uhfplanner.mine.placement import search
from uhfplanner.mine.placement.aimed import Antennas
from uhfplanner.mine.placement.aimed_sets import cheapest_aimed
from uhfplanner.mine.placement.cable.search import FeederSearch
from uhfplanner.mine.placement.ordering import in_order
from uhfplanner.mine.placement.proposal import Proposal, Step, at_once, proposed, radio_by_radio
from uhfplanner.mine.placement.task import Task, Tried
from uhfplanner.mine.placement.trials import Trial, Trials
from uhfplanner.mine.placement.tried_sites import TriedSites
from uhfplanner.mine.placement.verdicts import covered_share
from uhfplanner.mine.plan.goal import Kind

_LEFT_BY_AIMING = 0.75  # of the cost of plain nodes; assumed
_NO_FIT = (
    "No reflector fits under the roof with this clearance, so none is used. Lower it, or use smaller panels."
)


class Searches:
    """The layouts for one task. Each is None where it would be no better than one of fewer kinds."""

    def __init__(self, task: Task) -> None:
        self.task, self.notes = task, list[str]()

    @property
    def has_base(self) -> bool:
        """Whether there is a working one for repeaters and reflectors."""
        return bool(self.task.start and any(each.role == "base" for each in self.task.start.radios))

    @cached_property
    def _nodes_in_draft(self) -> tuple[Trials, TriedSites, Trial]:
        trials = Trials(self.task, reflectors=False)
        tried_sites = TriedSites(trials)
        return trials, tried_sites, search.repeaters_alone(trials, tried_sites)

    @property
    def least_for_nodes(self) -> float:
        """What `nodes` costs at the least if it meets the goal, known before the final map is."""
        trials, _, draft = self._nodes_in_draft
        return search.least_after_confirming(trials, draft)

    @cached_property
    def nodes(self) -> Proposal:
        trials, tried_sites, draft = self._nodes_in_draft
        best = search.confirmed(trials, tried_sites, draft, self.least_for_nodes)
        radios = tuple(trials.sites.repeater(each, "Repeater") for each in best.choice.sites)
        steps = self._radio_by_radio(self.task.tried(self.task.named(radios), draft=False))
        return proposed(self.task, steps, (), tried_sites.unlinked(best))

    @cached_property
    def reflectors(self) -> Proposal | None:
        trials = Trials(self.task, repeaters=False)
        return self._hung(trials, tried := TriedSites(trials), search.reflectors_alone(trials, tried))

    @cached_property
    def reflectors_that_suffice(self) -> Proposal | None:
        """`reflectors`, unless they are not expected to meet the goal."""
        return self.reflectors if search.in_reach(Trials(self.task, repeaters=False)) else None

    @cached_property
    def nodes_with_reflectors(self) -> Proposal | None:
        trials = Trials(self.task)
        if not len(trials.mounts):
            self.notes += [_NO_FIT] * (not trials.mounts.any_fit)
            return None
        best = search.cheapest(trials, tried_sites := TriedSites(trials))
        if best.score >= self._nodes_in_draft[2].score:
            return None
        return self._hung(trials, tried_sites, search.confirmed(trials, tried_sites, best))

    @cached_property
    def aimed(self) -> Proposal | None:
        trials, tried_sites, _ = self._nodes_in_draft
        below = _price(self.nodes)
        tried = cheapest_aimed(Antennas(trials, tried_sites), below)
        return proposed(self.task, self._radio_by_radio(tried)) if tried else None

    @cached_property
    def aimed_with_reflectors(self) -> Proposal | None:
        """Reflectors in place of the last of the aimed nodes."""
        if not (aimed := self.aimed) or len(aimed.steps) < 2:
            return None
        below = min(aimed.cost, _price(self.nodes_with_reflectors))
        if aimed.steps[-2].cost + self.task.goal.reflector_cost >= below:
            return None
        return self._joined(aimed.steps[:-1], self._after(aimed.steps[:-1]).reflectors_that_suffice)

    @cached_property
    def _cable(self) -> FeederSearch:
        return FeederSearch(self.task)

    @cached_property
    def feeder(self) -> Proposal | None:
        laid = self._cable.cheapest
        return proposed(self.task, at_once(laid.tried)) if laid else None

    @cached_property
    def feeder_with_antennas(self) -> Proposal | None:
        tried = self._cable.with_antennas()
        return proposed(self.task, at_once(tried)) if tried else None

    @cached_property
    def _trunk(self) -> tuple[list[Step], "Searches"] | None:
        """A feeder's trunk, if nodes for the rest may cost less than all feeder or all nodes."""
        task = self.task
        if not (trunk := self._cable.trunk()):
            return None
        rest = self.nodes.cost * trunk.shortfall / max(task.shortfall(task.covered), 1e-9)
        if trunk.cost + max(rest, task.goal.repeater_cost) >= min(_price(self.feeder), _price(self.nodes)):
            return None
        after = self._after(at_once(trunk))
        assert after.task.start
        if trunk.cost + _LEFT_BY_AIMING * after.least_for_nodes >= _price(self.feeder):
            return None
        return [Step(trunk.devices, trunk.cost, covered_share(after.task.start))], after

    @cached_property
    def feeder_with_nodes(self) -> Proposal | None:
        return self._trunk and self._joined(self._trunk[0], self._trunk[1].nodes)

    @cached_property
    def feeder_with_aimed(self) -> Proposal | None:
        return self._trunk and self._joined(self._trunk[0], self._trunk[1].aimed)

    def _hung(self, trials: Trials, tried_sites: TriedSites, best: Trial) -> Proposal:
        self.notes += [_NO_FIT] * (not trials.mounts.any_fit)
        return proposed(self.task, in_order(trials, tried_sites, best), (), tried_sites.unlinked(best))

    def _radio_by_radio(self, tried: Tried) -> list[Step]:
        """Numbered in that order."""
        steps = list(radio_by_radio(self.task, tried))
        named = self.task.named(replace(step.devices[0], name="Repeater") for step in steps)
        return [replace(step, devices=(radio,)) for step, radio in zip(steps, named, strict=True)]

    def _after(self, steps: Iterable[Step]) -> "Searches":
        task, devices = self.task, (device for step in steps for device in step.devices)
        return Searches(Task(task.scenario, task.plan.adding(*devices), task.watch))

    def _joined(self, first: Iterable[Step], rest: Proposal | None) -> Proposal | None:
        if not (rest and rest.target_met):
            return None
        *first, last = first
        then = (replace(step, cost=round(last.cost + step.cost, 2)) for step in rest.steps)
        return proposed(self.task, (*first, last, *then))


def _price(proposal: Proposal | None) -> float:
    return proposal.cost if proposal and proposal.target_met and not proposal.shortfall else math.inf


class Recipe(NamedTuple):
    needs: set[Kind]
    step: str  # for the progress bar
    work: float  # against the others'
    make: Callable[[Searches], Proposal | None]


NODES = Recipe({"repeaters"}, "Choosing repeaters", 4, lambda each: each.nodes)
RECIPES = (
    NODES,
    Recipe({"repeaters", "reflectors"}, "Hanging reflectors", 6, lambda each: each.nodes_with_reflectors),
    Recipe({"reflectors"}, "Trying reflectors alone", 1, lambda each: each.reflectors_that_suffice),
    Recipe({"repeaters", "antennas"}, "Aiming antennas", 4, lambda each: each.aimed),
    Recipe({"feeder"}, "Laying leaky feeder", 4, lambda each: each.feeder),
    Recipe(
        {"feeder", "antennas"}, "Ending the feeder in antennas", 2, lambda each: each.feeder_with_antennas
    ),
    Recipe({"feeder", "repeaters"}, "Mixing feeder and nodes", 1, lambda each: each.feeder_with_nodes),
    Recipe({"feeder", "repeaters", "antennas"}, "Mixing feeder and nodes", 1, lambda e: e.feeder_with_aimed),
    Recipe(
        {"repeaters", "antennas", "reflectors"},
        "Mixing antennas and reflectors",
        1,
        lambda each: each.aimed_with_reflectors,
    ),
)
