"""The links that join each repeater to a base, and a way along the passages by which each can be drawn."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage.result import Coverage
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Point, Radio, Stopping

_WALL = 100.0  # m: a link is drawn this much farther round, sooner than through a wall
_STEP = 0.5  # m, between the points at which a straight line is looked at for rock


class Hop(NamedTuple):
    one: Radio
    other: Radio
    margin_db: float  # it holds if this is not negative
    points: Floats  # (n, 2), from one to the other
    through_rock: bool  # no passage joins the two

    @property
    def middle(self) -> Point:
        gone = np.r_[0, np.hypot(*np.diff(self.points, axis=0).T).cumsum()]
        east, north = (float(np.interp(gone[-1] / 2, gone, each)) for each in self.points.T)
        return east, north

    @property
    def words(self) -> str:
        return f"Link {self.margin_db:+.0f} dB".replace("-", "−") + ", through rock" * self.through_rock


def hops(coverage: Coverage) -> list[Hop]:
    """The strongest chain to each repeater, with a failing link to each that has none."""
    radios, links = coverage.radios, sorted(coverage.links, key=lambda link: -link.margin_db)
    joined, found = {index for index, radio in enumerate(radios) if radio.role != "repeater"}, []
    walls = _walls(coverage.layout, coverage.plan.active(Stopping)) if links else None
    while link := next((each for each in links if (each.one in joined) != (each.other in joined)), None):
        joined |= {link.one, link.other}
        one, other = radios[link.one], radios[link.other]
        found.append(Hop(one, other, link.margin_db, *_way(walls, one.at, other.at)))
    return found


class _Walls:
    """How long each passage counts as, for the walls in it. Cheap as a cache key."""

    def __init__(self, layout: Layout, walls: tuple[Stopping, ...]) -> None:
        passages = layout.locate_all(layout.spans(walls).mean(axis=1))[0]
        self.layout = layout
        self.weights = 1 + _WALL * np.bincount(passages, minlength=len(layout.length)) / layout.length


_walls = lru_cache(maxsize=2)(_Walls)


@lru_cache(maxsize=128)
def _way(walls: _Walls, start: Point, end: Point) -> tuple[Floats, bool]:
    layout, ends = walls.layout, np.array([start, end])
    if layout.inside(np.linspace(start, end, int(math.dist(start, end) / _STEP) + 2)).all():
        return ends, False
    try:
        return np.r_[ends[:1], layout.path(start, end, weights=walls.weights).points, ends[1:]], False
    except InputError:
        return ends, True
