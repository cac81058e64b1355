"""Next month's drawing: it replaces the ground and what was drawn, and keeps all that the user added."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.editing import ground
from uhfplanner.mine.editing.advance import following_the_face
from uhfplanner.mine.editing.crossings import run_of
from uhfplanner.mine.editing.matching import SAME_CORNER, Match
from uhfplanner.mine.geometry import polygons_in
from uhfplanner.mine.plan import AnyMark, Crossing, Note, Plan, Point, Stopping, Workings
from uhfplanner.model.parameters import declared
from uhfplanner.progress import Progress, unwatched

_SAME_SPOT = 4.0  # m: less than from any stopping to the next
_SLIVER = 1.0  # m², and
_NEXT_TO_NOTHING = 0.05  # of its area: a mend that would change less is on the drawing already
_MENDING: dict[str, Callable[[Workings, shapely.Geometry], Workings]] = {
    "open": ground.opened,
    "rock": ground.filled,
    "gob": ground.caved,
}
_MADE = "Ground that you mended by hand is mended again, though the mine may have changed there. Places: {}."
_NOT_MADE = "Ground that you mended by hand is as this drawing has it, and not as you did. Places: {}."
_DRAWN = "Ground that you mended by hand is drawn that way by now. Places: {}."


def renew(
    new: Plan, old: Plan, matched: Match, progress: Progress = unwatched, *, mends: bool = True
) -> Plan:
    """`new` with the user's own marks, layouts, settings and crossings, and with the `mends` made again.

    Its notes tell of whatever was changed or not kept.
    """

    def moved(mark: AnyMark) -> AnyMark:
        return replace(mark, points=matched.moved(mark.points))

    was = old.remade(moved)
    own = [mark for mark in was.marks if not mark.drawn]
    drawn, gone, dismissed = _redrawn(new.marks, was.marks, [*map(moved, old.dismissed)])
    mended, notes = _mended(new.workings, old.workings, matched, mends and not matched.doubt)
    workings, lost = _with_crossings(mended, old.workings, matched)
    if matched.doubt and (own or old.alternatives or lost or workings is not new.workings):
        notes.insert(0, Note(matched.doubt, positions=tuple(mark.at for mark in own), doubt=True))
    if lost:
        text = f"Crossings that you set have no place on this drawing, and are left out: {len(lost)}."
        notes.append(Note(text, positions=tuple(each.at for each in lost), doubt=True))
    if left_out := [
        mark
        for mark in dismissed
        if not any(_alike(mark, each) and math.dist(mark.at, each.at) <= _SAME_SPOT for each in own)
    ]:
        text = f"Still on the drawing, but left out because you deleted or moved them: {listed(left_out)}."
        notes.append(Note(text, positions=tuple(mark.at for mark in left_out)))
    if gone:
        text = f"On the last drawing but not on this one, and so left out: {listed(gone)}."
        notes.append(Note(text, positions=tuple(mark.at for mark in gone)))
    underlay = new.underlay
    if underlay is None and old.underlay:  # it did not trace this plan
        spots = [(0.0, 0.0), (1.0, 0.0)]
        underlay = replace(
            old.underlay.matching(spots, matched.moved(old.underlay.to_local(spots))), tracing=None
        )
    kept = replace(
        new,
        workings=workings,
        marks=(*own, *drawn),
        goal=old.goal,
        equipment=old.equipment,
        alternatives=was.alternatives,
        dismissed=tuple(dismissed),
        underlay=underlay,
    )
    if matched.same_mine:
        kept, of_routes = following_the_face(kept, old, matched, progress)
        notes += of_routes
    return replace(kept, notes=tuple(sorted((*notes, *new.notes), key=lambda note: not note.doubt)))


def _mended(new: Workings, old: Workings, matched: Match, again: bool) -> tuple[Workings, list[Note]]:
    """With the old plan's mends, but for those that the drawing has by now."""
    found: dict[str, list[Point]] = defaultdict(list)
    for mend in old.mends:
        parts = [
            shapely.Polygon(matched.moved(rings[0]), [*map(matched.moved, rings[1:])]) for rings in mend.areas
        ]
        area = shapely.union_all(polygons_in(shapely.make_valid(parts)))
        if area.is_empty:
            continue
        is_open, is_gob = (shapely.intersection(each, area).area for each in (new.openings, new.gob))
        changes = {"open": area.area - is_open, "rock": is_open + is_gob, "gob": area.area - is_gob}
        # A fill across a leak may change very little of its area, and matter all the same.
        least = _SLIVER if mend.becomes == "rock" else max(_SLIVER, _NEXT_TO_NOTHING * area.area)
        outcome = _DRAWN if changes[mend.becomes] < least else _MADE if again else _NOT_MADE
        if outcome == _MADE:
            try:
                new = _MENDING[mend.becomes](new, area)
            except InputError:
                outcome = _NOT_MADE
        found[outcome].append(area.representative_point().coords[0])
    return new, [
        Note(text.format(len(places)), positions=tuple(places), doubt=text != _DRAWN)
        for text, places in found.items()
    ]


def _redrawn(
    new: Sequence[AnyMark], was: Sequence[AnyMark], dismissed: Sequence[AnyMark]
) -> tuple[list[AnyMark], list[AnyMark], list[AnyMark]]:
    """The new drawing's marks with their old names and settings; the old drawing's that have gone; and the
    new drawing's that stay dismissed.

    A wall that the user had put in by hand stands for the drawing's, or its loss would count twice.
    """
    before = dict(_pairs(new, [*was, *dismissed]))
    unwanted = {index: dismissed[old - len(was)].name for index, old in before.items() if old >= len(was)}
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
        elif index not in unwanted and (old := was[before[index]]).drawn:
            kept = {name: getattr(old, name) for name in ("name", "on", *declared(old))}
            if kept.get("material") == "unknown":
                del kept["material"]
            marks.append(replace(mark, **kept))
    found = set(before.values())
    gone = [mark for index, mark in enumerate(was) if mark.drawn and index not in found]
    return marks, gone, [replace(new[index], name=name) for index, name in unwanted.items()]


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
    touching = shapely.dwithin(corners, workings.openings.boundary, SAME_CORNER)
    in_rock = ~shapely.intersects(corners, workings.openings)
    return bool((touching | in_rock).all() and shapely.Point(crossing.at).intersects(workings.openings))
