"""The search for the cheapest layout."""

import math
from collections.abc import Iterator
from itertools import chain, combinations, islice

import numpy as np

from uhfplanner.mine.placement.bench import Bench, Choice, Score, Trial
from uhfplanner.mine.placement.finishing import Finisher
from uhfplanner.mine.placement.picking import fewest
from uhfplanner.mine.placement.pool import Pool
from uhfplanner.mine.placement.skeletons import Skeletons

# The share of the effort by which each stage ends.
_POOL, _WITH_REFLECTORS, _REPEATERS_ONLY, _NEARBY, _FINISHING = 0.35, 0.5, 0.58, 0.62, 0.85
_MORE_SITES, _CHOOSING_AGAIN = 2400, 300  # units of effort beyond those, for any size of mine
_CLOSE = 0.8  # of the cost of repeaters alone
_MOST_FINISHED = 16
_MOST_UNBOUNDED = 3  # tries at a goal that has not been met, whatever they cost
_MOST_SWAPS = 24  # that may fail in a row


def cheapest(bench: Bench, pool: Pool) -> Trial:
    bench.effort.step = "Trying sites for repeaters"
    pool.fill(_POOL)
    bench.effort.step = "Choosing repeaters"
    skeletons, plain = _skeletons(bench, pool)
    bench.effort.step = "Hanging reflectors"
    best = _finished(bench, pool, skeletons)
    bench.effort.step = "Looking for savings"
    if (
        len(pool.members) < len(bench.sites)
        and not bench.goal.survive_one
        and best.score.cost > _CLOSE * plain.cost
    ):
        best = min(_pruned(bench, best), _repeaters_alone(bench, pool), key=lambda trial: trial.score)
    return _thinned(bench, pool, best)


def _repeaters_alone(bench: Bench, pool: Pool) -> Trial:
    """Where reflectors save little, the choice of sites decides the cost, so many more are tried."""
    pool.fill(bench.effort.after(_MORE_SITES), reflectors=False)
    plain = Skeletons(bench, pool, reflectors=False)
    plain.explore(bench.effort.after(_CHOOSING_AGAIN))
    return bench.trial(min(plain.found, key=plain.found.__getitem__))


def _skeletons(bench: Bench, pool: Pool) -> tuple[list[Choice], Score]:
    """The most promising first, and the score of repeaters alone.

    The best for each number of repeaters comes before any second best.
    """
    mixed, plain = Skeletons(bench, pool, reflectors=True), Skeletons(bench, pool, reflectors=False)
    mixed.explore(_WITH_REFLECTORS)
    plain.explore(_REPEATERS_ONLY)
    mixed.explore_nearby(_NEARBY)
    expected: dict[Choice, Score] = plain.found | mixed.found
    ranked = sorted(expected, key=expected.__getitem__)
    leaders = {len(each.sites): each for each in reversed(ranked)}.values()
    safest = min(plain.found, key=plain.found.__getitem__)  # it rests on no estimate
    first = ranked[0], safest, *sorted(leaders, key=expected.__getitem__), Choice()
    return list(dict.fromkeys((*first, *ranked))), plain.found[safest]


def _finished(bench: Bench, pool: Pool, skeletons: list[Choice]) -> Trial:
    best, tries = Finisher(bench, pool).finish(skeletons[0]), 0
    for place, skeleton in enumerate(skeletons[1:]):
        bound = best.score.cost if best.met or tries >= _MOST_UNBOUNDED else math.inf
        if place and (tries >= _MOST_FINISHED or not bench.effort.within(_FINISHING)):
            break
        if bench.cost(skeleton) < bound:
            tries += 1
            best = min(best, Finisher(bench, pool, bound).finish(skeleton), key=lambda trial: trial.score)
    return best


def _thinned(bench: Bench, pool: Pool, best: Trial) -> Trial:
    """Takes out what is not needed, and swaps devices for cheaper or fewer."""
    best = _pruned(bench, best)
    while better := next(_savings(bench, pool, best), None):
        best = _pruned(bench, better)
    return best


def _pruned(bench: Bench, best: Trial) -> Trial:
    for device in best.choice.singly():
        if bench.effort.within(1.0 if device.mounts else 1.2):
            tried = bench.trial(best.choice - device)
            if tried.score < best.score and not tried.idle.sites:
                best = tried
    return best


def _savings(bench: Bench, pool: Pool, best: Trial) -> Iterator[Trial]:
    for start, shunned in _fresh_starts(bench, pool, best.choice):
        if not bench.effort.within(1.0):
            return
        tried = Finisher(bench, pool, best.score.cost, shunned).finish(start)
        if tried.score < best.score:
            yield tried


def _fresh_starts(bench: Bench, pool: Pool, best: Choice) -> Iterator[tuple[Choice, Choice]]:
    """Layouts near the best to finish again, each with the devices that it may not take back."""
    bare = Choice(best.sites)
    if len(best.mounts) > 1 and bench.effort.within(1.0):
        yield bare + Choice(mounts=fewest(bench, bench.trial(bare), len(best.mounts) - 1)), Choice()
    singles = best.singly()
    pairs = (one + other for one, other in combinations(singles, 2))
    for removed in islice(chain(bare.singly(), pairs), _MOST_SWAPS):
        yield best - removed, removed
    for two in combinations(best.sites, 2):  # for which one repeater might do
        kept = bare - Choice(two)
        reach = np.any(
            [pool.members[site].in_reach for site in (*range(bench.sites.installed), *kept.sites)], axis=0
        )
        bench.effort.spend(0.03 * len(pool.members))
        for site in pool.sites[bench.free_sites(bare)[pool.sites]].tolist():
            if not bench.needs.shortfall(reach | pool.members[site].in_reach):
                yield kept + Choice((site,)), Choice()
        if not bench.effort.within(1.0):
            return
