"""Telling pillars, perimeters and sheet borders apart by what lies inside what."""

from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.shapes import NOTHING, Shapes, marked, room_between

_FEW = 6  # outlines: too few for a field of pillars
_WINDING = 60  # length squared over area: 16 for a square, far more for a passage


@dataclass(frozen=True, eq=False)
class Sorted:
    pillars: Shapes
    perimeters: Shapes
    borders: Shapes


def holding(outer: Shapes, inner: Shapes) -> tuple[Ints, Ints]:
    """Pairs of an outline and a smaller one whose middle lies in it."""
    holder, held = shapely.STRtree(shapely.point_on_surface(inner)).query(outer, "contains")
    smaller = shapely.area(inner)[held] < shapely.area(outer)[holder]
    return holder[smaller], held[smaller]


def is_winding(outlines: Shapes) -> Bools:
    return shapely.length(outlines) ** 2 > _WINDING * shapely.area(outlines)


def sort_outlines(outlines: Shapes) -> Sorted:
    """Sort the outlines of layers that may hold anything."""
    count, area = len(outlines), shapely.area(outlines)
    if not count:
        return Sorted(NOTHING, NOTHING, NOTHING)
    holder, held = holding(outlines, outlines)
    holds, filled = np.bincount(holder, minlength=count), np.bincount(holder, area[held], count) / area
    surrounds = (holds >= _FEW) & (area > 20 * np.median(area))
    surrounds |= (holds >= 2) & (filled > 0.05) & (area > 3 * np.median(area))
    border = np.zeros(count, dtype=bool)
    border[surrounds] = are_borders(outlines[surrounds], outlines[~surrounds])
    perimeter = surrounds & ~border
    if perimeter.any() or count < _FEW:  # a drift on its own has no pillars to hold
        outermost = ~marked(count, held[~border[holder]])
        perimeter |= outermost & ~border & (is_winding(outlines) | ((holds > 0) & (count < _FEW)))
    pillar = ~perimeter & ~border
    # What is drawn on a pillar, such as the ring round its number, is part of it.
    on_pillar = pillar[holder] & pillar[held]
    holder, held = holder[on_pillar], held[on_pillar]
    pillar[held[shapely.covers(outlines[holder], outlines[held])]] = False
    return Sorted(outlines[pillar], outlines[perimeter], outlines[border])


def are_borders(outlines: Shapes, pillars: Shapes) -> Bools:
    """Rectangles that frame a perimeter, or that stand too far from the pillars to be a rib."""
    border = shapely.area(outlines) > 0.995 * shapely.area(shapely.oriented_envelope(outlines))
    if not border.any():
        return border
    holder, _ = holding(outlines, pillars)
    holds = np.bincount(holder, minlength=len(outlines))
    outer, inner = shapely.STRtree(outlines).query(outlines, "contains_properly")
    frames = marked(len(outlines), outer[holds[inner] > 0.8 * holds[outer]])
    room, _ = room_between(pillars)
    border &= holds > 0
    unsure = border & ~frames
    border[unsure] = (share_beside(outlines[unsure], pillars, room) < 0.25) & (room > 0)
    return border


def share_beside(outlines: Shapes, pillars: Shapes, room: float) -> Floats:
    """How much of each outline runs about one room from a pillar, as an outer rib does."""
    tree, shares = shapely.STRtree(pillars), []
    for ring in shapely.get_exterior_ring(outlines):
        points = shapely.line_interpolate_point(ring, np.arange(50) / 50, normalized=True)
        _, distance = tree.query_nearest(points, return_distance=True, all_matches=False)
        shares.append(float(np.mean((distance > 0.3 * room) & (distance < 2 * room))))
    return np.array(shares)
