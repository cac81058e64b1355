"""Where an old plan lies on a new drawing of the same mine."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats
from uhfplanner.mine.plan import Plan, Point, Workings

SAME_CORNER = 0.3  # m
_SAMPLES = 2000
_MOST, _FEW = 0.7, 0.3  # of the old plan's corners


class Match(NamedTuple):
    """How an old plan's local metres become a new one's."""

    scale: float
    shift: Floats
    same_mine: bool
    doubt: str = ""

    def moved(self, points: ArrayLike) -> tuple[Point, ...]:
        return tuple(map(tuple, (np.reshape(points, (-1, 2)) * self.scale + self.shift).tolist()))


def match(new: Plan, old: Plan) -> Match:
    """By the drawings' coordinates, unless the ribs show that their units or their origin have changed."""
    was, now = old.workings.frame, new.workings.frame
    as_drawn = Match(now.metres_per_unit / was.metres_per_unit, now.to_local(was.origin), True)
    unmatched = Match(
        1.0,
        np.zeros(2),
        False,
        "This plan does not match the last one, so all that was kept from it may be in the wrong place.",
    )
    before, after = (shapely.get_coordinates(each.workings.openings) for each in (old, new))
    if not (len(before) and len(after)) or new.synthetic != old.synthetic:
        return unmatched
    corners, sample = KDTree(after), before[:: len(before) // _SAMPLES + 1]

    def fit(each: Match) -> float:
        return float(np.mean(corners.query(each.moved(sample))[0] < SAME_CORNER))

    origin = np.multiply(was.origin, was.metres_per_unit) - np.multiply(now.origin, now.metres_per_unit)
    in_other_units = Match(1.0, origin, True)
    for each in (as_drawn, in_other_units):
        if fit(each) >= _MOST:
            return each
    if fit(as_drawn) < _FEW:
        moved = "The drawing's origin has moved, so all that was kept is placed by matching {}."
        for shift in _label_shifts(new.workings, old.workings):
            if fit(each := Match(1.0, shift, True, moved.format("the labels"))) >= _MOST:
                return each
        by_ribs = moved.format("the ribs, and among like pillars may be some crosscuts out")
        shifts = np.subtract(_box(after), _box(before))  # a mine seldom grows on every side at once
        if fit(best := max((Match(1.0, each, True, by_ribs) for each in shifts), key=fit)) >= _MOST:
            return best
    # A mine that was surveyed again shares no corners with itself, but it lies on the same ground.
    for each in (as_drawn, in_other_units):
        if shapely.multipoints(each.moved(sample)).convex_hull.intersects(new.workings.openings):
            redrawn = "Few ribs are where they were, so all that was kept is placed by its coordinates alone."
            return each._replace(doubt=redrawn * (fit(each) < _FEW))
    return unmatched


def _label_shifts(new: Workings, old: Workings) -> Floats:
    """The commonest few steps from a label to one with the same words."""
    places = {each.text: each.at for each in new.labels}
    steps = [np.subtract(places[each.text], each.at) for each in old.labels if each.text in places]
    shifts, votes = np.unique(np.round(np.reshape(steps, (-1, 2)), 2), axis=0, return_counts=True)
    return shifts[np.argsort(-votes)[:3]]


def _box(points: Floats) -> list[Point]:
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    return [(west, south), (east, south), (east, north), (west, north)]
