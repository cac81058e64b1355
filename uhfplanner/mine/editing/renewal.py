"""Next month's drawing: it replaces the ground and what was drawn, and keeps all that the user added."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.editing.crossings import run_of
from uhfplanner.mine.plan import AnyMark, Crossing, Note, Plan, Point, Stopping, Workings
from uhfplanner.model.parameters import declared

_SAME_SPOT = 4.0  # m: less than from any stopping to the next
_SAME_CORNER = 0.3  # m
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
        return float(np.mean(corners.query(each.moved(sample))[0] < _SAME_CORNER))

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


def renew(new: Plan, old: Plan, matched: Match) -> Plan:
    """`new` with the user's own marks, settings and crossings. Its notes tell of whatever was not kept."""
    was = [replace(mark, points=matched.moved(mark.points)) for mark in old.marks]
    own = [mark for mark in was if not mark.drawn]
    drawn, gone = _redrawn(new.marks, was)
    workings, lost = _with_crossings(new.workings, old.workings, matched)
    notes = []
    if matched.doubt and (own or lost or workings is not new.workings):
        notes.append(Note(matched.doubt, positions=tuple(mark.at for mark in own), doubt=True))
    if lost:
        text = f"Crossings that you set have no place on this drawing, and are left out: {len(lost)}."
        notes.append(Note(text, positions=tuple(each.at for each in lost), doubt=True))
    if old.mended:
        notes.append(Note("The last plan was mended by hand, and this one has none of that.", doubt=True))
    if gone:
        text = f"On the last drawing but not on this one, and so left out: {listed(gone)}."
        notes.append(Note(text, positions=tuple(mark.at for mark in gone)))
    ordered = sorted((*notes, *new.notes), key=lambda note: not note.doubt)
    underlay = new.underlay
    if underlay is None and old.underlay:  # it did not trace this plan
        spots = [(0.0, 0.0), (1.0, 0.0)]
        underlay = replace(
            old.underlay.matching(spots, matched.moved(old.underlay.to_local(spots))), tracing=None
        )
    new = replace(new, marks=(*own, *drawn), goal=old.goal, equipment=old.equipment)
    return replace(new, workings=workings, notes=tuple(ordered), underlay=underlay)


def _redrawn(new: Sequence[AnyMark], was: Sequence[AnyMark]) -> tuple[list[AnyMark], list[AnyMark]]:
    """The new drawing's marks with their old names and settings, and the old drawing's that have gone.

    A wall that the user had put in by hand stands for the drawing's, or its loss would count twice.
    """
    before = dict(_pairs(new, was))
    taken, marks = {mark.name for mark in was}, []
    spoken_for = taken | {mark.name for mark in new}
    numbers = count(1)
    for index, mark in enumerate(new):
        if index not in before:
            if mark.name in taken:
                stem = mark.name.rstrip("0123456789").rstrip()
                free = next(name for each in numbers if (name := f"{stem} {each}") not in spoken_for)
                mark = replace(mark, name=free)
            marks.append(mark)
        elif (old := was[before[index]]).drawn:
            kept = {name: getattr(old, name) for name in ("name", "on", *declared(old))}
            if kept.get("material") == "unknown":
                del kept["material"]
            marks.append(replace(mark, **kept))
    found = set(before.values())
    return marks, [mark for index, mark in enumerate(was) if mark.drawn and index not in found]


def _pairs(new: Sequence[AnyMark], was: Sequence[AnyMark]) -> Iterator[tuple[int, int]]:
    """The places in each list of the marks that are the same thing. The closest pair off first."""
    now, then = (np.array([_shape(mark) for mark in marks], dtype=object) for marks in (new, was))
    near = shapely.STRtree(then).query(now, "dwithin", _SAME_SPOT).T.tolist()
    gaps = sorted(
        (_gap(now[one], then[other]), one, other) for one, other in near if _alike(new[one], was[other])
    )
    ones, others = set[int](), set[int]()
    for gap, one, other in gaps:
        if gap <= _SAME_SPOT and one not in ones and other not in others:
            ones.add(one)
            others.add(other)
            yield one, other


def _alike(new: AnyMark, old: AnyMark) -> bool:
    if isinstance(new, Stopping) and isinstance(old, Stopping):
        return new.use == old.use or not old.drawn
    return new.kind == old.kind and old.drawn


def _shape(mark: AnyMark) -> shapely.Geometry:
    return shapely.Point(mark.at) if mark.form == "point" else shapely.LineString(mark.points)


def _gap(one: shapely.Geometry, other: shapely.Geometry) -> float:
    """A belt or an escapeway grows with the mine, so the shorter is measured against the longer."""
    shorter, longer = sorted((one, other), key=shapely.length)
    if shorter.length:
        shorter = shapely.line_interpolate_point(shorter, np.linspace(0, 1, 21), normalized=True)
    return float(np.median(shapely.distance(shorter, longer)))


def _with_crossings(new: Workings, old: Workings, matched: Match) -> tuple[Workings, list[Crossing]]:
    """With the crossings that the user set, and those of them whose ground has gone."""
    crossings, lost = list(new.crossings), []
    for each in (each for each in old.crossings if each.by_user):
        own = replace(each, outline=matched.moved(each.outline))
        outline = shapely.make_valid(shapely.Polygon(own.outline))
        there = [index for index, other in enumerate(crossings) if outline.contains(shapely.Point(other.at))]
        if there:
            drawn, run = crossings[there[0]], run_of(own, upper=True)
            upper, lower = (abs((run_of(drawn, upper=level) / run).real) for level in (True, False))
            if lower > upper:
                drawn = replace(drawn, upper_ribs=drawn.lower_ribs, lower_ribs=drawn.upper_ribs)
            crossings[there[0]] = replace(drawn, joined=own.joined, by_user=True)
        elif _has_corners_in_rock(new, own):
            crossings.append(own)
        else:
            lost.append(own)
    return (new if tuple(crossings) == new.crossings else replace(new, crossings=tuple(crossings))), lost


def _has_corners_in_rock(workings: Workings, crossing: Crossing) -> bool:
    """Whether an outline still closes off open ground: its middle is open, and its corners touch the ribs."""
    corners = shapely.points(crossing.outline)
    touching = shapely.dwithin(corners, workings.openings.boundary, _SAME_CORNER)
    in_rock = ~shapely.intersects(corners, workings.openings)
    return bool((touching | in_rock).all() and shapely.Point(crossing.at).intersects(workings.openings))
