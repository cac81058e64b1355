"""What a newer drawing does to the routes that the user laid: they follow the face, or else say why not."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.editing.matching import Match
from uhfplanner.mine.passages.layout import Layout, Path, as_complex, layout_of
from uhfplanner.mine.plan import Note, Plan, Point, Route, Stopping
from uhfplanner.progress import Progress

_AT_THE_FACE = 45.0  # m: about one crosscut short of where its entry ends
_STRAIGHT_ON = math.radians(20)


def following_the_face(new: Plan, old: Plan, matched: Match, progress: Progress) -> tuple[Plan, list[Note]]:
    """`new` holds the user's own marks first, in the order that `old` has them."""
    own = (mark for mark in old.marks if not mark.drawn)
    routes = {index: mark for index, mark in enumerate(own) if isinstance(mark, Route) and mark.on}
    if not routes or not math.isclose(matched.scale, 1, rel_tol=1e-3):
        return new, []
    try:
        before, now = layout_of(old.workings, progress), layout_of(new.workings, progress)
    except InputError:  # there are no passages, and the map says so
        return new, []
    notes = []
    for index, laid in routes.items():
        if (was := _walked(before, laid, old)) is None:
            continue
        route, line = replace(laid, points=matched.moved(laid.points)), np.array(matched.moved(was.points))
        if (path := _walked(now, route, new)) is None:
            text = f"{route.name} has no way through on this drawing. Move it, or make a stopping a door."
            notes.append(Note(text, positions=route.points, doubt=True))
            continue
        aside = shapely.distance(shapely.points(path.points), shapely.LineString(line))
        if aside.max() > now.room_width:
            text = f"{route.name} takes another way on this drawing, which may not be your escapeway."
            notes.append(Note(text, positions=(tuple(path.points[aside.argmax()].tolist()),), doubt=True))
        for first in (True, False):
            end, inward = was.points[[0, 1] if first else [-1, -2]]
            heading, at = complex(*(end - inward)), route.points[0 if first else -1]
            if face := _advanced(before, now, tuple(end), matched, heading):
                longer = replace(route, points=(face, *route.points) if first else (*route.points, face))
                if _walked(now, longer, new):
                    route = longer
                    text = f"{route.name} ended at the face, and is extended along its entry to the new one."
                    notes.append(Note(text, positions=(at, face), doubt=True))
                    continue
            if _new_ground_beside(before, now, at, matched):
                text = f"The mine has grown near an end of {route.name}, which stays where it was."
                notes.append(Note(f"{text} Drag it if the face has moved.", positions=(at,), doubt=True))
        new = new.replacing(index, route)
    return new, notes


def _walked(layout: Layout, route: Route, plan: Plan) -> Path | None:
    try:
        path = layout.followed(route, plan.active(Stopping))
    except InputError:
        return None
    return path if len(path.points) > 1 else None


def _advanced(before: Layout, now: Layout, end: Point, matched: Match, heading: complex) -> Point | None:
    """Where a route's end belongs, if its entry stopped just ahead and now runs on."""
    *_, old_face = _straight_on(before, end, heading)
    if math.dist(old_face, end) > _AT_THE_FACE:
        return None
    at, was_face = matched.moved([end, old_face])
    *_, face = _straight_on(now, at, heading)
    return face if math.dist(face, at) > math.dist(was_face, at) + now.room_width else None


def _straight_on(layout: Layout, point: Point, heading: complex) -> Iterator[Point]:
    """The point, and each node ahead of it for as long as a passage carries on."""
    yield point
    passage = layout.locate(point).passage
    ends = layout.network.ends[passage]
    nearest = ends[np.abs(as_complex(layout.network.nodes[ends]) - complex(*point)).argmin()]
    # In an intersection, the point may be taken for one of the crosscut's.
    ways = np.r_[2 * passage, 2 * passage + 1, np.flatnonzero(layout.node == nearest)]
    seen: set[int] = set()
    while True:
        turns = np.abs(np.angle(layout.heading[ways] / heading))
        turns[:2] -= _STRAIGHT_ON / 2 * (not seen)  # its own passage comes first
        if turns.min() > _STRAIGHT_ON or (way := int(ways[turns.argmin()])) in seen:
            return
        seen.add(way)
        heading, far = layout.heading[way], layout.origin[way ^ 1]
        yield float(far.real), float(far.imag)
        ways = np.flatnonzero(layout.node == layout.node[way ^ 1])


def _new_ground_beside(before: Layout, now: Layout, point: Point, matched: Match) -> bool:
    near = now.cell_centre[np.hypot(*(now.cell_centre - point).T) < _AT_THE_FACE + now.room_width]
    return int((~before.inside((near - matched.shift) / matched.scale)).sum()) > 1
