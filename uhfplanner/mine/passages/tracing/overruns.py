"""Carries on an entry that stops at open ground, as far as the next passage across it or the far rib."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.groups import bounds, least, spread
from uhfplanner.mine.passages.tracing.passages import Passages, cut_up
from uhfplanner.mine.passages.tracing.ribs import Ribs
from uhfplanner.mine.vectors import cross, left_of

# In widths.
_LEAST_VIEW = 1.5
_FARTHEST = 5.0
_BAND = 0.2  # what must be clear to each side
_SAME_NODE = 0.5

_CROSSING = math.sin(math.radians(30))
_SHORT_OF_FACE = 0.3  # m
_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class _Views:
    """Straight ahead from the ends of some ways."""

    way: Ints
    start: Floats
    heading: Floats
    width: Floats
    length: Floats

    def only(self, kept: Bools | Ints) -> "_Views":
        return _Views(*(each[kept] for each in vars(self).values()))

    def at(self, share: float) -> Floats:
        return self.start + self.heading * share * self.length[:, None]

    @property
    def axes(self) -> Floats:
        return np.stack([self.start, self.at(1)], axis=1)


def with_overruns(ribs: Ribs, laid: Passages) -> Passages:
    """With nothing to add, `laid` itself comes back."""
    for _ in range(_ROUNDS):
        views = _open_views(ribs, laid)
        if not len(views.way):
            break
        tree = shapely.STRtree(shapely.linestrings(laid.axes))
        met, along = _stop_at_passages(views, laid, tree)
        new = _over_new_ground(views, laid, tree)
        first = new[np.unique(met[new], return_index=True)[1]]  # a passage is cut only once a round
        new = np.union1d(first, new[met[new] < 0])
        if not len(new):
            break
        laid = _added(laid, views.only(new), met[new], along[new])
    return laid


def _open_views(ribs: Ribs, laid: Passages) -> _Views:
    way = np.flatnonzero(laid.straight < 0)
    heading, width = laid.heading[way // 2] * (1 - 2 * (way % 2))[:, None], laid.width[way // 2]
    views = _Views(way, laid.axes.reshape(-1, 2)[way ^ 1], heading, width, _FARTHEST * width)
    for side in (0, -_BAND, _BAND):
        start = views.start + side * views.width[:, None] * left_of(views.heading)
        views.length[:] = ribs.clear_ahead(start, views.heading, views.length) * ribs.surround(start)
        views = views.only(views.length > _LEAST_VIEW * views.width)
    views.length[:] -= _SHORT_OF_FACE
    return views


def _stop_at_passages(views: _Views, laid: Passages, tree: shapely.STRtree) -> tuple[Ints, Floats]:
    """Cuts each view short at the first passage across it. Gives that, or -1, and how far along it."""
    view, passage = tree.query(shapely.linestrings(views.axes), "intersects")
    sine = cross(views.heading[view], laid.heading[passage])
    across = np.abs(sine) > _CROSSING
    view, passage, sine = view[across], passage[across], sine[across]
    apart = laid.axes[passage, 0] - views.start[view]
    reach, along = cross(apart, laid.heading[passage]) / sine, cross(apart, views.heading[view]) / sine
    beyond = np.flatnonzero(reach > _SAME_NODE * views.width[view])
    first = beyond[least(view[beyond], reach[beyond])]
    met, where = np.full(len(views.way), -1), np.zeros(len(views.way))
    met[view[first]], where[view[first]], views.length[view[first]] = (
        passage[first],
        along[first],
        reach[first],
    )
    return met, where


def _over_new_ground(views: _Views, laid: Passages, tree: shapely.STRtree) -> Ints:
    """The views whose middles lie in no stope or passage that runs their way, and that touch no other."""
    middles, lines = shapely.points(views.at(0.5)), shapely.linestrings(views.axes)
    view, passage = tree.query(middles, "dwithin", laid.width.max() / 2)
    covered = shapely.distance(middles[view], tree.geometries[passage]) < laid.width[passage] / 2
    alongside = np.abs(cross(views.heading[view], laid.heading[passage])) < _CROSSING
    covered &= alongside | (laid.width[passage] > 2 * views.width[view])
    new = np.setdiff1d(np.arange(len(middles)), view[covered])
    one, other = shapely.STRtree(lines[new]).query(lines[new], "dwithin", _SAME_NODE * views.width[new])
    return np.delete(new, one[one > other])


def _added(laid: Passages, views: _Views, met: Ints, along: Floats) -> Passages:
    """Each view becomes a passage. It ends at a node of the one it met, a new node on that, or a dead end."""
    share = along / laid.length[met]
    cuts = (met >= 0) & (np.minimum(along, laid.length[met] - along) > _SAME_NODE * views.width)
    parent, place = spread(1 + np.bincount(met[cuts], minlength=len(laid.width)))
    marks = np.tile([0.0, 1.0, 1.0], (len(laid.width), 1))
    marks[met[cuts], 1] = share[cuts]
    cut = cut_up(laid, parent, np.stack([marks[parent, place], marks[parent, place + 1]], axis=1))
    pieces = bounds(parent)

    near, far = cut.ends[pieces[met, 0]].T
    stop = np.where(cuts | (share > 0.5), far, near)
    start = laid.ends.ravel()[views.way ^ 1]
    dead = (met < 0) | (stop == start)
    stop[dead] = len(cut.nodes) + np.arange(dead.sum())
    back = views.way % 2
    way, onward = 2 * pieces[views.way // 2, 1 - back] + back, len(cut.straight) + 2 * np.arange(len(met))
    straight = np.append(cut.straight, np.full(2 * len(met), -1))
    straight[way], straight[onward ^ 1] = onward, way ^ 1
    return Passages(
        np.concatenate([cut.nodes, views.at(1)[dead]]),
        np.concatenate([cut.ends, np.stack([start, stop], axis=1)]),
        np.concatenate([cut.axes, views.axes]),
        np.append(cut.width, views.width),
        straight,
    )
