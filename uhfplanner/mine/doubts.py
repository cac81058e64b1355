"""Why a plan may be wrong. This is said before any answer that rests on the plan."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from threading import Lock

import numpy as np
import shapely

from uhfplanner.mine.plan import Mark, Note, Plan, Point, Workings
from uhfplanner.mine.plan.workings import RIB_SLACK

_PREPARED = Lock()  # GEOS builds a prepared geometry's index as it is used


def doubts(plan: Plan) -> tuple[Note, ...]:
    """Those that nobody has checked; then what lies in rock, which is a doubt until it is moved."""
    unchecked = tuple(note for note in plan.notes if note.doubt and not note.checked)
    if not (lost := in_rock(plan)):
        return unchecked
    text = f"{listed([mark for mark, _ in lost])} {'lies' if len(lost) == 1 else 'lie'} in rock or gob."
    return (*unchecked, Note(text, positions=tuple(at for _, at in lost), doubt=True))


def sentence(found: Sequence[Note]) -> str:
    """The first of some doubts, and how many more there are."""
    more = len(found) - 1
    return f"Check the plan: {found[0].text}" + f" ({more} more doubt{'s' * (more > 1)})" * bool(more)


def in_full(plan: Plan) -> list[str]:
    """A line for each doubt, for a file that will be read away from the plan."""
    return [sentence([each]) for each in doubts(plan)]


def checking(plan: Plan, doubt: Note, checked: bool = True) -> Plan:
    notes = (replace(note, checked=checked) if note == doubt else note for note in plan.notes)
    return replace(plan, notes=tuple(notes))


def in_rock(plan: Plan) -> list[tuple[Mark, Point]]:
    """The marks that are switched on and stand in no opening, each with a point of it that does not.

    An outline may lie anywhere, and a drawing's own belts and escapeways are often drawn beside their entry.
    """
    stands = [
        (mark, at)
        for mark in plan.marks
        if mark.on and (mark.form == "point" or (mark.form == "path" and not mark.drawn))
        for at in mark.points
    ]
    points, ground = np.reshape([at for _, at in stands], (-1, 2)), _ground(plan.workings)
    with _PREPARED:
        outside = np.flatnonzero(~shapely.intersects_xy(ground, *points.T))
        outside = outside[~shapely.dwithin(ground, shapely.points(points[outside]), RIB_SLACK)]
    return list({id(stands[each][0]): stands[each] for each in outside}.values())


def listed(marks: Sequence[Mark], most: int = 6) -> str:
    """Their names, as the subject of a sentence."""
    *first, last = [mark.name for mark in marks[:most]] + [f"{len(marks) - most:,} more"] * (
        len(marks) > most
    )
    return f"{', '.join(first)} and {last}" if first else last


@lru_cache(maxsize=4)
def _ground(workings: Workings) -> shapely.Geometry:
    """A copy, since other threads use the original."""
    ground = shapely.MultiPolygon(list(workings.openings.geoms))
    shapely.prepare(ground)
    return ground
