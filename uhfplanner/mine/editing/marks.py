"""Moving, copying and laying many marks at once."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import count

import numpy as np

from uhfplanner.errors import InputError
from uhfplanner.mine.geometry import Fence
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Amplifier, AnyMark, Mark, Outage, Plan, Point, Radio, Reflector, Stopping
from uhfplanner.mine.plan.workings import point_tuple

_FARTHEST_SNAP = 4.0  # room widths: farther than this from a passage is not inside a pillar
_SHALLOWEST = math.sin(math.radians(30))  # a line that is nearer than this to a passage's own runs along it
_SAME_WALL = 1.2  # widths of its passage


def snapped(layout: Layout | None, kind: type[Mark], point: Point) -> Point:
    """Where a point of that kind of mark can stand."""
    if kind.form == "outline" or not layout:
        return point
    return layout.nearest_junction(point) if kind is Reflector else layout.snap_to_passage(point)


def shifted(layout: Layout, marks: Sequence[AnyMark], shift: Point) -> list[tuple[Point, ...]]:
    """The points of each, moved and then put in the nearest passage. It refuses to put any off the mine."""
    asked = np.array([at for mark in marks for at in mark.points]) + shift
    found = layout.position(*layout.locate_all(asked))
    off = (np.hypot(*(found - asked).T) > _FARTHEST_SNAP * layout.room_width) & ~layout.inside(asked)
    placed, first = [], 0
    for mark in marks:
        own, first = slice(first, first + len(mark.points)), first + len(mark.points)
        if mark.form != "outline" and off[own].any():
            raise InputError(f"{mark.name} would lie in solid rock. Choose a place nearer to the workings.")
        points = point_tuple((asked if mark.form == "outline" else found)[own])
        placed.append((layout.nearest_junction(points[0]),) if isinstance(mark, Reflector) else points)
    return placed


def moved(plan: Plan, layout: Layout, indices: Sequence[int], shift: Point) -> Plan:
    placed = shifted(layout, [plan.marks[each] for each in indices], shift)
    return plan.changing_each({index: {"points": each} for index, each in zip(indices, placed, strict=True)})


def copyable(marks: Sequence[AnyMark]) -> tuple[AnyMark, ...]:
    """A failure belongs to its device."""
    return tuple(mark for mark in marks if not isinstance(mark, Outage))


def pasted(plan: Plan, layout: Layout, marks: Sequence[AnyMark], shift: Point) -> Plan:
    """With copies added last. A copy of the base is a repeater, or it would serve with no link at all."""
    names, based = _Names(plan), any(radio.role == "base" for radio in plan.active(Radio))
    copies = [
        replace(mark, name=names.like(mark.name), points=points, drawn=False)
        for mark, points in zip(marks, shifted(layout, marks, shift), strict=True)
    ]
    renamed = {mark.name: copy.name for mark, copy in zip(marks, copies, strict=True)}
    for index, copy in enumerate(copies):
        if isinstance(copy, Radio) and copy.role == "base" and based:
            copies[index] = replace(copy, role="repeater", name=names.like(f"{Radio.title} 1"))
        elif isinstance(copy, Amplifier):
            copies[index] = replace(copy, feeder=renamed.get(copy.feeder, ""))
    return plan.adding(*copies)


def crossed(layout: Layout, walls: tuple[Stopping, ...], start: Point, end: Point) -> tuple[Point, ...]:
    """Where a line crosses passages that have no wall there yet, in order. Intersections do not count."""
    reach = np.subtract([end], start)
    if not (length := math.dist(start, end)):
        return ()
    _, passage, gone = _centrelines(layout).hits(np.array([start]), reach)
    passage, points = passage[gone.argsort()], start + np.sort(gone)[:, None] * reach
    across = np.abs((layout.heading[2 * passage] / complex(*reach[0])).imag) * length > _SHALLOWEST
    clear = across & (layout.cell_node[layout.nearest_cell(points)] < 0)
    standing, their_passages = _standing(layout, walls)
    found: list[Point] = []
    for each, at in zip(passage[clear], point_tuple(points[clear]), strict=True):
        same = _SAME_WALL * layout.network.width[each]
        walled = ((their_passages == each) | (np.hypot(*(standing - at).T) < same)).any()
        if not (walled or (found and math.dist(found[-1], at) < same)):
            found.append(at)
    return tuple(found)


def with_stoppings(plan: Plan, points: Sequence[Point]) -> Plan:
    names = _Names(plan)
    return plan.adding(*(Stopping(name=names.like(f"{Stopping.title} 1"), points=(at,)) for at in points))


@lru_cache(maxsize=1)
def _centrelines(layout: Layout) -> Fence:
    return Fence(layout.network.axes)


@lru_cache(maxsize=1)
def _standing(layout: Layout, walls: tuple[Stopping, ...]) -> tuple[np.ndarray, np.ndarray]:
    middles = layout.spans(walls).mean(axis=1)
    return middles, layout.locate_all(middles)[0]


class _Names:
    """Hands out names that nothing on a plan has."""

    def __init__(self, plan: Plan) -> None:
        self._taken = {mark.name for mark in plan.marks}
        self._numbers: dict[str, Iterator[int]] = {}

    def like(self, name: str) -> str:
        """The name itself if it is free; or else with the lowest number that is."""
        stem = re.sub(r"\s*\d+$", "", name)
        numbers = self._numbers.setdefault(stem, count(1 if stem != name else 2))
        while name in self._taken:
            name = f"{stem} {next(numbers)}".strip()
        self._taken.add(name)
        return name
