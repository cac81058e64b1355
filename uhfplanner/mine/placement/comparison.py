"""The cheapest layout of the kinds that are allowed, and the cheapest of each sort side by side."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal, get_args

from uhfplanner.errors import InputError
from uhfplanner.mine.placement.chains import is_met, spare_db
from uhfplanner.mine.placement.proposal import Proposal, proposed
from uhfplanner.mine.placement.recipes import NODES, RECIPES, Searches
from uhfplanner.mine.placement.task import Task
from uhfplanner.mine.plan import Amplifier, Feeder, Plan, Radio, Reflector
from uhfplanner.mine.plan.goal import Kind
from uhfplanner.mine.whatif import Failure, worst_failure
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress, unwatched

Sort = Literal["nodes", "antennas", "reflectors", "feeder", "mixed"]
USUAL: tuple[Kind, ...] = ("repeaters", "reflectors")

_SEARCHING = 0.85  # of the progress bar
_NO_BASE = "Repeaters and reflectors need a working base radio, at 200 MHz or more, so none is used."
_NO_CARRIER = "Aimed antennas go on new repeaters or on the end of a feeder. Allow one of those too."
_ONLY_FEEDER = "Below 200 MHz only leaky feeder can be suggested. Allow it, or raise the frequency."
_NO_CABLE = "No leaky feeder can be laid from the base. Move the base out of the barred area."


@dataclass(frozen=True, eq=False)
class Offer:
    """The best layout of one sort. There is none if all that were found are no better than a simpler sort."""

    sort: Sort
    proposal: Proposal | None = None
    spare_db: float | None = None  # None if the target is not met
    worst: Failure | None = None


@dataclass(frozen=True, eq=False)
class Comparison:
    best: Proposal
    offers: tuple[Offer, ...]  # none if nothing need be added, or nothing helps


def suggest(
    scenario: Scenario, plan: Plan, progress: Progress = unwatched, kinds: Collection[Kind] = USUAL
) -> Proposal:
    """Keeps what is installed, and adds the cheapest devices of these kinds that meet the plan's goal."""
    best = _found(_task(scenario, plan, progress), kinds, progress, 1.0, every=False)[0]
    progress(1.0, "Confirming the layout")
    return best


def compare(
    scenario: Scenario, plan: Plan, progress: Progress = unwatched, kinds: Collection[Kind] | None = None
) -> Comparison:
    """Its best is what `suggest` gives. The kinds are the goal's own, unless they are given."""
    kinds = plan.goal.allowed if kinds is None else kinds
    found = _found(_task(scenario, plan, progress), kinds, progress, _SEARCHING, every=True)
    best = {sort_of(each): each for each in reversed(found) if each.steps}
    sorts = [each for each in get_args(Sort) if each in best or _possible(each, set(kinds), scenario)]
    offers = []
    for done, sort in enumerate(sorts if found[0].steps else ()):
        offers.append(Offer(sort))
        if proposal := best.get(sort):
            share = _SEARCHING + (1 - _SEARCHING) * done / len(sorts)
            worst = worst_failure(proposal.coverage, _Slice(progress, share, 0, "Trying each failure"))
            offers[-1] = Offer(sort, proposal, spare_db(proposal.coverage), worst)
    progress(1.0, "Trying each failure")
    return Comparison(found[0], tuple(offers))


def sort_of(proposal: Proposal) -> Sort:
    """By what it adds."""
    added = proposal.devices()
    radios = [each for each in added if isinstance(each, Radio)]
    aimed = any(each.antenna or each.fed for each in radios)
    reflectors = any(isinstance(each, Reflector) for each in added)
    if any(isinstance(each, Feeder | Amplifier) for each in added):
        return "mixed" if radios or any(isinstance(e, Feeder) and e.antenna for e in added) else "feeder"
    return (
        "mixed" if aimed and reflectors else "antennas" if aimed else "reflectors" if reflectors else "nodes"
    )


def _possible(sort: Sort, kinds: set[Kind], scenario: Scenario) -> bool:
    kinds = kinds if scenario.guided else kinds & {"feeder"}
    needs: dict[Sort, list[set[Kind]]] = {
        "nodes": [{"repeaters"}],
        "antennas": [{"repeaters", "antennas"}],
        "reflectors": [{"reflectors"}],
        "feeder": [{"feeder"}],
        "mixed": [{"feeder", "antennas"}, {"feeder", "repeaters"}, {"repeaters", "antennas", "reflectors"}],
    }
    return any(each <= kinds for each in needs[sort])


def _task(scenario: Scenario, plan: Plan, progress: Progress) -> Task:
    if not (plan.active(Feeder) or any(radio.role == "base" for radio in plan.active(Radio))):
        raise InputError("The plan has no base radio to start from. Place one, or switch it on.")
    return Task(scenario, plan, progress)


def _found(
    task: Task, kinds: Collection[Kind], progress: Progress, end: float, *, every: bool
) -> list[Proposal]:
    """The best first. Unless `every` one is wanted, one that cannot be the best may be left out."""
    if not kinds:
        raise InputError("No kind of equipment is allowed. Allow at least one.")
    if task.start and not task.shortfall(task.covered) and is_met(task.start, task.watch):
        return [proposed(task, ())]
    searches, allowed, notes = Searches(task), set(kinds), list[str]()
    if not searches.has_base:
        notes += [_NO_BASE] * (allowed != {"feeder"} and (task.scenario.guided or "feeder" not in allowed))
        allowed -= {"repeaters", "reflectors"}
    if not task.start and "feeder" not in allowed:
        raise InputError(_ONLY_FEEDER)
    notes += [_NO_CARRIER] * ("antennas" in kinds and not {"repeaters", "feeder"}.intersection(kinds))
    recipes = [each for each in RECIPES if each.needs <= allowed]
    recipes = recipes if every else sorted(recipes, key=lambda each: each is NODES)
    found, done, whole = list[Proposal](), 0.0, sum(each.work for each in recipes) / end
    for recipe in recipes:
        task.watch = _Slice(progress, done / whole, recipe.work / whole, recipe.step)
        task.watch(0.0, "")
        done += recipe.work
        cheapest = min((each.rank for each in found), default=(True,))
        if not every and recipe is NODES and cheapest < (False, 0, searches.least_for_nodes):
            continue
        found += filter(None, [recipe.make(searches)])
    if "reflectors" in allowed and "repeaters" not in allowed and not any(e.target_met for e in found):
        found += filter(None, [searches.reflectors])  # as far as they go
    if task.start and not any(each.target_met or not each.steps for each in found):
        found.append(proposed(task, ()))
    if not found:
        raise InputError(_NO_CABLE)
    notes += dict.fromkeys(searches.notes)
    found.sort(key=lambda each: (each.rank, get_args(Sort).index(sort_of(each))))
    return [replace(each, cautions=(*notes, *each.cautions)) for each in found]


class _Slice:
    """The `Progress` of one part of the work, which only rises. Only a share with no step is taken."""

    def __init__(self, progress: Progress, start: float, size: float, step: str) -> None:
        self._progress, self._start, self._size, self._step, self._done = progress, start, size, step, 0.0

    def __call__(self, share: float, step: str) -> None:
        self._done = self._done if step else max(self._done, 0.99 * min(share, 1))
        self._progress(self._start + self._size * self._done, self._step)
