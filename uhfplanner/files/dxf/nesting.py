"""Telling pillars, perimeters and sheet borders apart by what lies inside what."""

from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.shapes import marked, pillar_size, room_between
from uhfplanner.mine.geometry import NOTHING, Shapes

FEW = 6  # outlines: too few for a field of pillars
SKIRTING = 0.25  # the least `share_beside` of an outer rib
_STRAY = 0.12  # the most that a property line gets by chance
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


def sort_outlines(outlines: Shapes, known_perimeters: Shapes = NOTHING) -> Sorted:
    """Sort the outlines of layers that may hold anything."""
    count, area = len(outlines), shapely.area(outlines)
    if not count:
        return Sorted(NOTHING, NOTHING, NOTHING)
    holder, held = holding(outlines, outlines)
    usual = np.median(area[area > (pillar_size(outlines) / 8) ** 2])  # bolts and survey marks aside
    holds = np.bincount(holder[area[held] > usual / 64], minlength=count)
    filled = np.bincount(holder, area[held], count) / area
    surrounds = (holds >= FEW) & (area > 20 * usual)
    surrounds |= (holds >= 2) & (filled > 0.05) & (area > 3 * usual)
    border = np.zeros(count, dtype=bool)
    border[surrounds] = are_borders(outlines[surrounds], outlines[~surrounds])
    bounds = np.concatenate((outlines[surrounds & ~border], known_perimeters))
    barrier = np.zeros(count, dtype=bool)
    barrier[surrounds] = _are_barriers(outlines[surrounds], outlines[~surrounds], bounds)
    border &= ~barrier
    perimeter = surrounds & ~border & ~barrier
    if perimeter.any() or count < FEW:  # a drift on its own has no pillars to hold
        outermost = ~marked(count, held[~border[holder]])
        perimeter |= outermost & ~border & ((is_winding(outlines) & ~barrier) | ((holds > 0) & (count < FEW)))
    pillar = ~perimeter & ~border
    # What is drawn on a pillar, such as the ring round its number, is part of it.
    on_pillar = pillar[holder] & pillar[held] & ~barrier[holder]
    holder, held = holder[on_pillar], held[on_pillar]
    pillar[held[shapely.covers(outlines[holder], outlines[held])]] = False
    return Sorted(outlines[pillar], outlines[perimeter], outlines[border])


def _are_barriers(outlines: Shapes, pillars: Shapes, perimeters: Shapes) -> Bools:
    """Pillars with things drawn in them: they lie within a perimeter, and do not skirt what they hold."""
    barrier = marked(len(outlines), shapely.STRtree(outlines).query(perimeters, "contains_properly")[1])
    if barrier.any():
        room, _ = room_between(pillars)
        holder, held = holding(outlines, pillars)
        for index in np.flatnonzero(barrier):
            inside = pillars[held[holder == index]]
            barrier[index] = len(inside) and share_beside(outlines[[index]], inside, room)[0] < SKIRTING
    return barrier


def are_borders(outlines: Shapes, pillars: Shapes) -> Bools:
    """Sheet borders and property lines: plain outlines that stand too far from the pillars to be a rib."""
    rectangle = shapely.area(outlines) > 0.995 * shapely.area(shapely.oriented_envelope(outlines))
    holder, held = holding(outlines, pillars)
    border = marked(len(outlines), holder) & (rectangle | ~is_winding(outlines))
    room = room_between(pillars)[0] if border.any() else 0.0
    for index in np.flatnonzero(border):
        inside = held[holder == index]
        fenced = held[shapely.contains_properly(outlines[index], outlines)[holder]]  # by another outline
        if not rectangle[index]:
            border[index] = len(fenced) and share_beside(outlines[[index]], pillars[inside], room)[0] < _STRAY
        elif len(own := np.setdiff1d(inside, fenced)):
            border[index] = room > 0 and share_beside(outlines[[index]], pillars[own], room)[0] < SKIRTING
    return border


def are_contours(perimeters: Shapes, pillars: Shapes) -> Bools:
    """Outlines that cut through pillars which another outline, cutting through none, already holds."""
    ring, cut = shapely.STRtree(pillars).query(shapely.get_exterior_ring(perimeters), "intersects")
    cutting = np.bincount(ring, minlength=len(perimeters)) > 2
    fenced = marked(len(pillars), holding(perimeters[~cutting], pillars)[1])
    holder, held = holding(perimeters, pillars)
    needed = marked(len(perimeters), np.append(holder[~fenced[held]], ring[~fenced[cut]]))
    return cutting & ~needed


def share_beside(outlines: Shapes, pillars: Shapes, room: float) -> Floats:
    """How much of each outline runs about one room from a pillar, as an outer rib does."""
    tree, shares = shapely.STRtree(pillars), []
    for ring in shapely.get_exterior_ring(outlines):
        points = shapely.line_interpolate_point(ring, np.arange(50) / 50, normalized=True)
        _, distance = tree.query_nearest(points, return_distance=True, all_matches=False)
        shares.append(float(np.mean((distance > 0.3 * room) & (distance < 2 * room))))
    return np.array(shares)
