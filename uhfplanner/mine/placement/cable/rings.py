"""A second feed for every part of a tree of cable, so that no one cut or dead amplifier silences it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from uhfplanner.mine.placement.cable.tree import Run, Tree

_STARTS = 6  # tried for a stretch that no free end lies beyond


class _Feed(NamedTuple):
    """Cable from a stop of the tree to another, or to a second head end."""

    buy: float  # the length that it makes safe, for each metre that it costs
    run: Run
    saves: set[int]


def fed_twice(tree: Tree) -> list[Run]:
    """The tree's runs, each led on to other cable or to a head end, as far as that can be done."""
    runs, taken = tree.runs(), set(tree.before)
    frail = {stop for stop, before in tree.before.items() if before is not None}  # the step into each
    while frail:
        free = {run.stops[-1]: place for place, run in enumerate(runs) if run.far_end == "load"}
        ends = [each for each in free if frail.intersection(_upstream(tree, each))]
        feeds = [feed for end in ends for feed in _feeds(tree, end, frail, taken, free=True)]
        if not feeds and tree.ground.may_branch:
            feeds = [
                feed for at in _beyond(tree, frail) for feed in _feeds(tree, at, frail, taken, free=False)
            ]
        if not feeds:
            break
        best = max(feeds, key=lambda each: each.buy)
        if (start := best.run.stops[0]) in free:
            runs[free[start]] = Run(runs[free[start]].stops + best.run.stops[1:], best.run.far_end)
        else:
            runs.append(best.run)
        frail -= best.saves
        taken.update(best.run.stops)
    return runs


def _upstream(tree: Tree, stop: int) -> list[int]:
    """It, and each stop back to its head end."""
    stops = [stop]
    while (before := tree.before[stops[-1]]) is not None:
        stops.append(before)
    return stops


def _beyond(tree: Tree, frail: set[int]) -> list[int]:
    """Some of the stops that depend on the last frail step."""
    after, stops = tree.after, [next(each for each in reversed(tree.before) if each in frail)]
    for stop in stops:
        stops += after[stop]
    crossings = np.bincount(tree.ground.walks.tail)
    return [each for each in stops if crossings[each] > 2][:_STARTS]


def _feeds(tree: Tree, start: int, frail: set[int], taken: set[int], *, free: bool) -> Iterator[_Feed]:
    """The best join from a stop, and a head end there. Unless it is a `free` end, that needs a stub."""
    ground, walks, own = tree.ground, tree.ground.walks, set(_upstream(tree, start))
    ground.task.watch(0.0, "")
    exposed: dict[int, float] = {}  # the frail length from the head end to each stop
    shared: dict[int, float] = {}  # and how much of that is on the way to `start` too
    for stop, before in tree.before.items():
        exposed[stop] = shared[stop] = 0.0
        if before is not None:
            exposed[stop] = exposed[before] + (walks.distance([before, stop]) if stop in frail else 0)
            shared[stop] = exposed[stop] if stop in own else shared[before]
    cable = np.zeros(len(walks), bool)
    cable[list(taken)] = True
    weight = np.where(ground.closed & ~cable, np.inf, 1.0)
    beside = walks.head[walks.tail == start]
    weight[beside[cable[beside]]] = weight[start] = np.inf  # not back along the cable itself
    outward = walks.outward({start: ground.branch}, weight, cable)
    buys = {
        stop: (exposed[start] + exposed[stop] - 2 * shared[stop]) / outward.cost[stop] for stop in tree.before
    }
    if ground.may_branch and buys[met := max(buys, key=buys.__getitem__)] > 1e-9:
        yield _Feed(buys[met], Run(tuple(outward.to(met)), "joined"), own ^ set(_upstream(tree, met)))
    stub = () if free else tuple(beside[np.isfinite(weight[beside])][:1].tolist())
    if (free or stub) and exposed[start] and ground.powered[(start, *stub)[-1]]:
        yield _Feed(exposed[start] / (ground.head_end + ground.branch), Run((start, *stub), "head"), own)
