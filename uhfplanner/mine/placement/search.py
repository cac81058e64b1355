"""The search for the cheapest layout."""

import math
from collections.abc import Iterator
from itertools import chain, combinations, islice

import numpy as np

from uhfplanner.mine.placement.finishing import Finisher
from uhfplanner.mine.placement.picking import fewest
from uhfplanner.mine.placement.repeater_sets import RepeaterSets
from uhfplanner.mine.placement.trials import Additions, Score, Trial, Trials
from uhfplanner.mine.placement.tried_sites import TriedSites

# The share of the effort by which each stage ends.
_TRYING_SITES, _WITH_REFLECTORS, _REPEATERS_ONLY, _NEARBY, _FINISHING = 0.35, 0.5, 0.58, 0.62, 0.85
_MORE_SITES, _CHOOSING_AGAIN = 2400, 300  # units of effort beyond those, for any size of mine
_CLOSE = 0.8  # of the cost of repeaters alone
_MOST_FINISHED = 16
_MOST_UNBOUNDED = 3  # tries at a goal that has not been met, whatever they cost
_MOST_SWAPS = 24  # that may fail in a row


def cheapest(trials: Trials, tried_sites: TriedSites) -> Trial:
    trials.effort.step = "Trying sites for repeaters"
    tried_sites.fill(_TRYING_SITES)
    trials.effort.step = "Choosing repeaters"
    repeater_sets, plain = _repeater_sets(trials, tried_sites)
    trials.effort.step = "Hanging reflectors"
    best = _finished(trials, tried_sites, repeater_sets)
    trials.effort.step = "Looking for savings"
    if (
        len(tried_sites.known) < len(trials.sites)
        and not trials.goal.survive_one
        and best.score.cost > _CLOSE * plain.cost
    ):
        best = min(
            _pruned(trials, best), _repeaters_alone(trials, tried_sites), key=lambda trial: trial.score
        )
    return _confirmed(trials, tried_sites, _thinned(trials, tried_sites, best))


def _confirmed(trials: Trials, tried_sites: TriedSites, best: Trial) -> Trial:
    """On the final map. If that falls short where the draft did not, more is added."""
    trials.effort.step, trials.draft = "Confirming the layout", False
    finisher = Finisher(trials, tried_sites)
    confirmed = finisher.finish(best.choice) if best.met else finisher.linked(best.choice)
    return _pruned(trials, confirmed)


def _repeaters_alone(trials: Trials, tried_sites: TriedSites) -> Trial:
    """Where reflectors save little, the choice of sites decides the cost, so many more are tried."""
    tried_sites.fill(trials.effort.after(_MORE_SITES), reflectors=False)
    plain = RepeaterSets(trials, tried_sites, reflectors=False)
    plain.explore(trials.effort.after(_CHOOSING_AGAIN))
    return trials.trial(min(plain.found, key=plain.found.__getitem__))


def _repeater_sets(trials: Trials, tried_sites: TriedSites) -> tuple[list[Additions], Score]:
    """The most promising first, and the score of repeaters alone.

    The best for each number of repeaters comes before any second best.
    """
    mixed, plain = (
        RepeaterSets(trials, tried_sites, reflectors=True),
        RepeaterSets(trials, tried_sites, reflectors=False),
    )
    mixed.explore(_WITH_REFLECTORS)
    plain.explore(_REPEATERS_ONLY)
    mixed.explore_nearby(_NEARBY)
    expected: dict[Additions, Score] = plain.found | mixed.found
    ranked = sorted(expected, key=expected.__getitem__)
    leaders = {len(each.sites): each for each in reversed(ranked)}.values()
    safest = min(plain.found, key=plain.found.__getitem__)  # it rests on no estimate
    first = ranked[0], safest, *sorted(leaders, key=expected.__getitem__), Additions()
    return list(dict.fromkeys((*first, *ranked))), plain.found[safest]


def _finished(trials: Trials, tried_sites: TriedSites, repeater_sets: list[Additions]) -> Trial:
    best, tries = Finisher(trials, tried_sites).finish(repeater_sets[0]), 0
    for place, repeaters in enumerate(repeater_sets[1:]):
        bound = best.score.cost if best.met or tries >= _MOST_UNBOUNDED else math.inf
        if place and (tries >= _MOST_FINISHED or not trials.effort.within(_FINISHING)):
            break
        if trials.cost(repeaters) < bound:
            tries += 1
            best = min(
                best, Finisher(trials, tried_sites, bound).finish(repeaters), key=lambda trial: trial.score
            )
    return best


def _thinned(trials: Trials, tried_sites: TriedSites, best: Trial) -> Trial:
    """Takes out what is not needed, and swaps devices for cheaper or fewer."""
    best = _pruned(trials, best)
    while better := next(_savings(trials, tried_sites, best), None):
        best = _pruned(trials, better)
    return best


def _pruned(trials: Trials, best: Trial) -> Trial:
    for device in best.choice.singly():
        if trials.effort.within(1.0 if device.mounts else 1.2):
            tried = trials.trial(best.choice - device)
            if tried.score < best.score and not tried.idle.sites:
                best = tried
    return best


def _savings(trials: Trials, tried_sites: TriedSites, best: Trial) -> Iterator[Trial]:
    for start, shunned in _fresh_starts(trials, tried_sites, best.choice):
        if not trials.effort.within(1.0):
            return
        tried = Finisher(trials, tried_sites, best.score.cost, shunned).finish(start)
        if tried.score < best.score:
            yield tried


def _fresh_starts(
    trials: Trials, tried_sites: TriedSites, best: Additions
) -> Iterator[tuple[Additions, Additions]]:
    """Layouts near the best to finish again, each with the devices that it may not take back."""
    bare = Additions(best.sites)
    if len(best.mounts) > 1 and trials.effort.within(1.0):
        yield bare + Additions(mounts=fewest(trials, trials.trial(bare), len(best.mounts) - 1)), Additions()
    singles = best.singly()
    pairs = (one + other for one, other in combinations(singles, 2))
    for removed in islice(chain(bare.singly(), pairs), _MOST_SWAPS):
        yield best - removed, removed
    for two in combinations(best.sites, 2):  # for which one repeater might do
        kept = bare - Additions(two)
        reach = np.any(
            [tried_sites.known[site].in_reach for site in (*range(trials.sites.installed), *kept.sites)],
            axis=0,
        )
        trials.effort.spend(0.03 * len(tried_sites.known))
        for site in tried_sites.sites[trials.free_sites(bare)[tried_sites.sites]].tolist():
            if not trials.needs.shortfall(reach | tried_sites.known[site].in_reach):
                yield kept + Additions((site,)), Additions()
        if not trials.effort.within(1.0):
            return
