"""The searches for plain repeaters and reflectors. Each is made in draft, and then confirmed."""

import math
from collections.abc import Iterator
from itertools import chain, combinations, islice

import numpy as np

from uhfplanner.mine.placement.finishing import Finisher
from uhfplanner.mine.placement.picking import Picks, fewest
from uhfplanner.mine.placement.repeater_sets import RepeaterSets
from uhfplanner.mine.placement.trials import Additions, Score, Trial, Trials, serving_nodes
from uhfplanner.mine.placement.tried_sites import TriedSites

# The share of the effort by which each stage ends.
_TRYING_SITES, _WITH_REFLECTORS, _REPEATERS_ONLY, _NEARBY, _FINISHING = 0.35, 0.5, 0.58, 0.62, 0.85
_SITES_ALONE, _CHOOSING_ALONE, _THINNING_ALONE = 0.55, 0.65, 0.2  # with no reflectors
_SAVED_BY_CONFIRMING = 0.15  # of the cost of repeaters, at most; or one repeater
_NEAR = 0.1  # of what is short
_MOST_FINISHED = 16
_MOST_UNBOUNDED = 3  # tries at a goal that has not been met, whatever they cost
_MOST_SWAPS = 24  # that may fail in a row


def cheapest(trials: Trials, tried_sites: TriedSites) -> Trial:
    tried_sites.fill(_TRYING_SITES)
    best = _finished(trials, tried_sites, _repeater_sets(trials, tried_sites))
    return _thinned(trials, tried_sites, best)


def repeaters_alone(trials: Trials, tried_sites: TriedSites) -> Trial:
    tried_sites.fill(_SITES_ALONE)
    plain = RepeaterSets(trials, tried_sites, reflectors=False)
    plain.explore(max(_CHOOSING_ALONE, trials.effort.after(0) + _CHOOSING_ALONE - _SITES_ALONE))
    best = Finisher(trials, tried_sites).finish(min(plain.found, key=plain.found.__getitem__))
    trials.effort.leave(_THINNING_ALONE)
    return _thinned(trials, tried_sites, best)


def reflectors_alone(trials: Trials, tried_sites: TriedSites) -> Trial:
    best = _thinned(trials, tried_sites, Finisher(trials, tried_sites).finish(Additions()))
    return confirmed(trials, tried_sites, best)


def in_reach(trials: Trials) -> bool:
    """Whether reflectors that the installed radios feed are expected to come near to meeting the goal."""
    start = trials.judged(Additions(), trials.start)
    lit, reach = start.cases[None].lit, trials.reach(serving_nodes(trials.start, trials.start.serving))
    picks = Picks(trials, trials.lighting(reach, lit), lit, trials.free_mounts(Additions()))
    return picks.shortfalls[-1] <= _NEAR * picks.shortfalls[0]


def least_after_confirming(trials: Trials, best: Trial) -> float:
    cost = best.score.cost
    return cost - max(_SAVED_BY_CONFIRMING * cost, trials.goal.repeater_cost) if best.met else 0.0


def confirmed(trials: Trials, tried_sites: TriedSites, best: Trial, least: float = 0.0) -> Trial:
    """On the final map, with more where that falls short, and less, down to a cost, where it allows."""
    trials.draft = False
    finisher = Finisher(trials, tried_sites)
    found = finisher.finish(best.choice) if best.met else finisher.linked(best.choice)
    return _pruned(trials, found, least)


def _repeater_sets(trials: Trials, tried_sites: TriedSites) -> list[Additions]:
    """The most promising first.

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
    return list(dict.fromkeys((*first, *ranked)))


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


def _pruned(trials: Trials, best: Trial, least: float = 0.0) -> Trial:
    for device in best.choice.singly():
        if trials.effort.within(1.0 if device.mounts else 1.2) and trials.cost(best.choice - device) >= least:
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
