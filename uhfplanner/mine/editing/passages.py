"""Closing a passage, and opening a new one."""

import cmath
import math

import numpy as np
import shapely

from uhfplanner.arrays import Complexes, Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.editing.ground import filled, opened
from uhfplanner.mine.passages.layout import SHARPEST_BEND, Layout, as_points
from uhfplanner.mine.plan import Point
from uhfplanner.mine.plan.workings import Workings

_INTO_THE_RIBS = 1.8  # of the width, to fill ragged ribs too
_HAIR = 1e-4  # m
_NEARLY_SQUARE = math.radians(4)


def close_passage(workings: Workings, layout: Layout, passage: int) -> Workings:
    """Fills a passage with rock, up to the ribs of those that cross its ends."""
    ways, width = np.array([2 * passage, 2 * passage + 1]), layout.network.width
    owner, arms = layout.arms.of(layout.node[ways])
    crossing = arms[(arms != ways[owner]) & (np.abs(layout.turn(ways[owner], arms)) > SHARPEST_BEND)]
    reach = 2 * width.max() * layout.heading[crossing]
    spared = _strips(layout.origin[crossing] - reach, layout.origin[crossing] + reach, width[crossing // 2])
    start, end = layout.origin[ways] - _HAIR * layout.heading[ways]
    strip = _strips(np.array([start]), np.array([end]), width[[passage]] * _INTO_THE_RIBS)[0]
    pieces = shapely.get_parts(strip.difference(shapely.union_all(spared)).intersection(workings.openings))
    on_axis = pieces[shapely.intersects(pieces, shapely.LineString(layout.network.axes[passage]))]
    fill = shapely.union_all(on_axis).buffer(_HAIR, join_style="mitre")
    return filled(workings, fill, least_area=width[passage] ** 2 / 10)


def open_passage(workings: Workings, layout: Layout, start: Point, end: Point) -> Workings:
    """Drives a straight passage as wide as the one nearest its start.

    One that ends in rock, and is nearly in line or square with that passage, is made exactly so.
    """
    if not layout.inside(start)[0]:
        start, end = end, start
    passage, origin, drive = layout.locate(start).passage, complex(*start), complex(*end) - complex(*start)
    width = layout.network.width[[passage]]
    if abs(drive) < width[0] / 2:
        raise InputError("A new passage needs two different ends. Click one, and then the other.")
    skew = math.remainder(cmath.phase(drive / layout.heading[2 * passage]), math.pi / 2)
    if abs(skew) < _NEARLY_SQUARE and not layout.inside(end)[0]:
        drive *= cmath.rect(1, -skew)
    strip = _strips(np.array([origin]), np.array([origin + drive]), width)[0]
    return opened(workings, strip)


def _strips(starts: Complexes, ends: Complexes, widths: Floats) -> np.ndarray:
    axes = shapely.linestrings(np.stack([as_points(starts), as_points(ends)], axis=1))
    return shapely.buffer(axes, widths / 2, cap_style="flat")
