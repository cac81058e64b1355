"""A suggested layout."""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.demands import demands_of, ends_of
from uhfplanner.mine.placement.chains import survives
from uhfplanner.mine.placement.ordering import Step, in_order
from uhfplanner.mine.placement.reasons import Unmet, unmet_parts
from uhfplanner.mine.placement.search import cheapest
from uhfplanner.mine.placement.trials import Trials
from uhfplanner.mine.placement.tried_sites import TriedSites
from uhfplanner.mine.placement.verdicts import covered_share, goal_met
from uhfplanner.mine.plan import Feeder, Plan, Radio
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress, stage, unwatched

_NO_BASE = "Repeaters and reflectors need a working base radio, at 200 MHz or more, so none is used."
_NO_FIT = (
    "No reflector fits under the roof with this clearance, so none is used. Lower it, or use smaller panels."
)
_BARE_END = "Talk is not reliable at an end of {}, and no device was found that mends it. Place one by hand."


@dataclass(frozen=True, eq=False)
class Proposal:
    """The first so many steps are a working layout by themselves."""

    start: Plan
    start_share: float
    steps: tuple[Step, ...]
    coverage: Coverage  # with every step
    target_met: bool  # and, if the goal asks, it stays met whichever repeater fails
    unmet: tuple[Unmet, ...]
    cautions: tuple[str, ...]

    def plan(self, steps: int | None = None) -> Plan:
        """The plan with the first so many steps, or with all."""
        return self.start.adding(*(step.device for step in self.steps[:steps]))

    @property
    def cost(self) -> float:
        return self.steps[-1].cost if self.steps else 0.0

    @property
    def share(self) -> float:
        return self.steps[-1].share if self.steps else self.start_share


def suggest(scenario: Scenario, plan: Plan, progress: Progress = unwatched) -> Proposal:
    """Keeps what is installed, and adds the cheapest devices that it can find to meet the plan's goal."""
    if not (plan.active(Feeder) or any(radio.role == "base" for radio in plan.active(Radio))):
        raise InputError("The plan has no base radio to start from. Place one, or switch it on.")
    start = cover(scenario, plan, stage(progress, 0.0, "Working out what is installed"))
    demands = demands_of(start.layout, plan)
    for demand in demands:
        if demand.fault:
            raise InputError(f"{demand.name} cannot be planned for. {demand.fault}")
    ends = ends_of(demands)
    if _is_met(start) and all(each.met(start.covered) for each in ends):
        return Proposal(plan, covered_share(start), (), start, True, (), ())
    if not any(radio.role == "base" for radio in start.radios):
        return Proposal(plan, covered_share(start), (), start, _is_met(start), (), (_NO_BASE,))
    trials = Trials(start, (*demands, *ends), progress)
    tried_sites = TriedSites(trials)
    best = cheapest(trials, tried_sites)
    steps = tuple(in_order(trials, tried_sites, best, progress))
    whole = plan.adding(*(step.device for step in steps))
    coverage = cover(scenario, whole, stage(progress, 1.0, "Confirming the layout"))
    met = _is_met(coverage)
    unmet = () if met else unmet_parts(coverage, _unlinked(trials, tried_sites, coverage))
    cautions = (
        *[_NO_FIT] * (not trials.mounts.any_fit),
        *(_BARE_END.format(each.name) for each in ends if not each.met(coverage.covered)),
    )
    return Proposal(plan, covered_share(start), steps, coverage, met, unmet, cautions)


def _is_met(coverage: Coverage) -> bool:
    return survives(coverage) if coverage.plan.goal.survive_one else goal_met(coverage)


def _unlinked(trials: Trials, tried_sites: TriedSites, coverage: Coverage) -> Bools:
    """(cells,): those that a repeater would light from a site that hears no serving radio."""
    heard = np.any([trials.heard(coverage.nodes[each]) for each in np.flatnonzero(coverage.serving)], axis=0)
    lit = np.zeros(len(trials.needs.cell) + 1, dtype=bool)  # the last is for cells that are no spot
    for site, tried in tried_sites.known.items():
        lit[:-1] |= tried.lit & ~heard[site]
    return lit[trials.needs.spot_of_cell]
