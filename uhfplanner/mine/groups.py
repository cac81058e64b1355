"""Work on many lists at once, so that no Python loop runs over a mine's passages."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from uhfplanner.arrays import Bools, Floats, Ints


def sums(group: Ints, values: Floats, count: int = 0) -> Floats:
    """The sum of `values` in each group, along their first axis."""
    columns = values.reshape(len(group), int(np.prod(values.shape[1:]))).T
    totals: Floats = np.stack([np.bincount(group, column, count) for column in columns], axis=-1)
    return totals.reshape(-1, *values.shape[1:])


def means(group: Ints, values: Floats, weight: Floats) -> Floats:
    """The weighted mean of `values` in each group. No group may be empty."""
    weight = weight.reshape(-1, *[1] * (values.ndim - 1))
    return sums(group, values * weight) / sums(group, weight)


def least(group: Ints, values: Floats) -> Ints:
    """The index of the smallest value in each group that has any, in the order of the groups."""
    smallest = np.full(group.max(initial=0) + 1, np.inf)
    np.minimum.at(smallest, group, values)
    ties = np.flatnonzero(values == smallest[group])
    return ties[np.unique(group[ties], return_index=True)[1]]


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """For lists of these lengths laid end to end: each item's list, and its place in that list."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def bounds(group: Ints) -> Ints:
    """The first and last index of each stretch of equal values, shaped (stretches, 2)."""
    first = np.flatnonzero(np.diff(group, prepend=group[0] - 1))
    return np.stack([first, np.append(first[1:], len(group)) - 1], axis=1)


def pairs_within(group: Ints) -> Ints:
    """Every pair of indices that share a group, shaped (pairs, 2). Negative groups are left out."""
    order = np.flatnonzero(group >= 0)
    order = order[np.argsort(group[order], kind="stable")]
    later = np.searchsorted(group[order], group[order], side="right") - np.arange(len(order)) - 1
    first, gap = spread(later)
    return np.stack([order[first], order[first + gap + 1]], axis=1)


def match(pairs: Ints, cost: Floats, count: int) -> Ints:
    """Which pairs are taken when the cheapest go first and each of `count` items may be in only one."""
    waiting = np.argsort(cost, kind="stable")
    taken, used = [waiting[:0]], np.zeros(count, bool)
    while len(waiting):
        rank = np.arange(len(waiting))[:, None]
        best = np.full(count, len(waiting))
        np.minimum.at(best, pairs[waiting], rank)
        taken.append(waiting[(best[pairs[waiting]] == rank).all(axis=1)])
        used[pairs[taken[-1]]] = True
        waiting = waiting[~used[pairs[waiting]].any(axis=1)]
    return np.concatenate(taken)


def partners(pairs: Ints, count: int) -> Ints:
    """For each of `count` items, the other in its pair, or -1."""
    partner = np.full(count, -1)
    partner[pairs] = pairs[:, ::-1]
    return partner


def components(pairs: Ints, count: int) -> Ints:
    """A label for each of `count` items, shared by those that the pairs join."""
    graph = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def string_together(joints: Ints, weakness: Floats, count: int) -> tuple[Ints, Bools, Ints]:
    """Put `count` items in order along the paths that they form. A loop is opened at its weakest joint.

    Item `i` has ends `2i` and `2i + 1`, and a joint is a pair of ends. Returns the items in order, whether
    each lies backwards, and the path that each is on.
    """
    path = components(joints // 2, count)
    on_path = path[joints[:, 0] // 2]
    weakest = least(on_path, -weakness)
    closed = np.bincount(on_path, minlength=path.max() + 1) == np.bincount(path)
    partner = partners(np.delete(joints, weakest[closed[on_path[weakest]]], axis=0), 2 * count)

    # Pointer jumping: going out through each end, the free end that is reached and the steps to it.
    reached = np.where(partner < 0, np.arange(2 * count), partner ^ 1)
    steps = (partner >= 0).astype(int)
    while (further := steps[reached]).any():
        steps, reached = steps + further, reached[reached]
    backwards = reached[0::2] > reached[1::2]
    order = np.lexsort((np.where(backwards, steps[1::2], steps[0::2]), path))
    return order, backwards[order], path[order]


class Groups:
    """Finds the items that have a given key, for many keys at once."""

    def __init__(self, keys: Ints, size: int) -> None:
        self._order = np.argsort(keys, kind="stable")
        self.count = np.bincount(keys, minlength=size)
        self._end = np.cumsum(self.count)

    def of(self, keys: Ints) -> tuple[Ints, Ints]:
        """For each item found: the place of its key in `keys`, and the item."""
        counts = self.count[keys]
        owner = np.arange(len(keys)).repeat(counts)
        return owner, self._order[(self._end[keys] - counts.cumsum())[owner] + np.arange(len(owner))]


def joined(links: Bools, roots: Bools) -> Bools:
    """The `roots`, and all that a chain of `links` (items, items) joins to one."""
    reached = new = roots
    while new.any():
        new = links[new].any(axis=0) & ~reached
        reached = reached | new
    return reached


def classify(*keys: Floats | Ints) -> tuple[Ints, Ints]:
    """Sorts items into kinds that agree in every key: one item of each kind, and each item's kind."""
    order = np.lexsort(keys)
    new = np.ones(len(order), dtype=bool)
    new[1:] = np.any([np.diff(key[order]) != 0 for key in keys], axis=0)
    kind = np.empty_like(order)
    kind[order] = new.cumsum() - 1
    return order[new], kind
