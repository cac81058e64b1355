"""A suggested layout. All that it says is read from the final map of the plan that it makes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import cast

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.demands import demanded_length
from uhfplanner.mine.placement.chains import is_met
from uhfplanner.mine.placement.reasons import Unmet, unmet_parts
from uhfplanner.mine.placement.task import Device, Task, Tried
from uhfplanner.mine.placement.verdicts import covered_share
from uhfplanner.mine.plan import Feeder, Plan, Radio

_BARE_END = "Talk is not reliable at an end of {}, and no device was found that mends it. Place one by hand."
_FAR_HEAD_END = (
    "A second head end needs power and its own line to the surface, such as a borehole. "
    "The power and the line are not priced."
)


@dataclass(frozen=True)
class Step:
    devices: tuple[Device, ...]  # one radio or reflector; or a whole feeder, with its amplifiers
    cost: float  # of these and all before them
    share: float  # `covered_share` with them; in a long list, an estimate for all but the last


@dataclass(frozen=True, eq=False)
class Proposal:
    """The first so many steps are a working layout by themselves."""

    start: Plan
    start_share: float
    steps: tuple[Step, ...]
    coverage: Coverage  # with every step
    target_met: bool  # and, if the goal asks, it stays met after any one failure
    shortfall: float  # the length that is still wanted, the ends of routes too
    unmet: tuple[Unmet, ...]
    cautions: tuple[str, ...]

    def devices(self, steps: int | None = None) -> list[Device]:
        """Of the first so many steps, or of all."""
        return [device for step in self.steps[:steps] for device in step.devices]

    def plan(self, steps: int | None = None) -> Plan:
        return self.start.adding(*self.devices(steps))

    @property
    def cost(self) -> float:
        return self.steps[-1].cost if self.steps else 0.0

    @property
    def share(self) -> float:
        return self.steps[-1].share if self.steps else self.start_share

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Less is better. Of those that meet the whole goal, that is the cheapest."""
        return not self.target_met, self.shortfall, self.cost


def proposed(
    task: Task, steps: Iterable[Step], cautions: Iterable[str] = (), unlinked: Bools | None = None
) -> Proposal:
    """`unlinked` has the cells that a repeater would light if it had a link."""
    steps = list(steps)
    devices = [device for step in steps for device in step.devices]
    coverage = cover(task.scenario, task.plan.adding(*devices), task.watch)
    met = is_met(coverage, task.watch)
    if steps:
        steps[-1] = Step(steps[-1].devices, task.cost(devices), covered_share(coverage))
    cautions = (
        *cautions,
        *[_FAR_HEAD_END] * any(isinstance(each, Feeder) and each.far_end == "head" for each in devices),
        *(_BARE_END.format(each.name) for each in task.ends if not each.met(coverage.covered)),
    )
    return Proposal(
        start=task.plan,
        start_share=covered_share(task.start) if task.start else 0.0,
        steps=tuple(steps),
        coverage=coverage,
        target_met=met,
        shortfall=task.shortfall(coverage.covered),
        unmet=() if met else unmet_parts(coverage, unlinked),
        cautions=tuple(dict.fromkeys(cautions)),
    )


def at_once(tried: Tried) -> list[Step]:
    """Part of a feeder is no working layout."""
    return [Step(tried.devices, tried.cost, covered_share(tried.coverage))]


def radio_by_radio(task: Task, tried: Tried) -> Iterator[Step]:
    """The best buy first, of those that have a link. A place counts for as much as a whole route or area."""
    coverage, radios = tried.coverage, cast("tuple[Radio, ...]", tried.devices)
    lit, length = coverage.by_server.spare_db >= 0, demanded_length(task.layout, task.demands)
    worth = np.zeros(len(length))
    for each in task.demands:
        np.add.at(worth, each.cells, each.lengths / each.lengths.sum())
    first, taken = len(coverage.radios) - len(radios), list[int]()
    prices = [task.cost([each]) for each in radios]

    def covered(chosen: list[int]) -> tuple[bool, Bools]:
        alive = np.arange(len(coverage.radios)) < first
        alive[[first + each for each in chosen]] = True
        serving = coverage.serving_among(alive)
        return bool(serving[first + chosen[-1]]), np.logical_or.reduce(lit[coverage.working(serving)])

    now = task.covered
    while left := [each for each in range(len(radios)) if each not in taken]:
        task.watch(0.0, "")
        then = {each: covered([*taken, each]) for each in left}
        buys = {each: (then[each][0], worth @ (then[each][1] & ~now) / prices[each]) for each in left}
        taken.append(best := max(left, key=buys.__getitem__))
        now, cost = then[best][1], round(sum(prices[each] for each in taken), 2)
        yield Step((radios[best],), cost, float(np.average(now, weights=length)))
