"""Ground that has caved or been sealed off, which is no longer open."""

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.files.dxf.excavation import still_valid, without_slivers
from uhfplanner.files.dxf.ground import Ground
from uhfplanner.files.dxf.outlines import find_outlines
from uhfplanner.mine.geometry import NOTHING, Shapes, polygons_in
from uhfplanner.mine.vectors import unit

# In rooms.
_SMALLEST = 2.5  # on a side: less is a symbol
_BETWEEN_STROKES = 2
_SLIVER = 0.2
_SEAL = 0.03


def find_areas(lines: Shapes, room: float, *, hatched: bool) -> Shapes:
    """What these lines enclose; and if they may be `hatched`, what an exploded hatch fills."""
    areas = still_valid(find_outlines(lines).polygons) if len(lines) else NOTHING
    areas = areas[shapely.area(areas) > np.maximum((_SMALLEST * room) ** 2, room * shapely.length(areas) / 2)]
    loose = np.delete(lines, shapely.STRtree(lines).query(areas, "dwithin", room)[1])
    if hatched and len(loose):
        reach = _BETWEEN_STROKES * room
        filled = polygons_in(
            shapely.union_all(shapely.buffer(loose, reach, quad_segs=2)).buffer(-1.05 * reach)
        )
        areas = np.concatenate((areas, filled[shapely.area(filled) > (_SMALLEST * room) ** 2]))
    return polygons_in(shapely.union_all(areas))


def without_gob(ground: Ground, gob: Shapes) -> Shapes:
    """An outline that falls a little short of the rib leaves no passage behind it."""
    if not len(gob):
        return ground.openings
    caved, thin = shapely.multipolygons(gob), _SLIVER * ground.room
    rest = ground.whole - caved
    edge = rest & caved.buffer(6 * thin, join_style="mitre")
    slivers = polygons_in(
        edge - edge.buffer(-thin, join_style="mitre").buffer(1.01 * thin, join_style="mitre")
    )
    slivers = slivers[shapely.dwithin(caved, slivers, thin / 10)]
    return without_slivers(polygons_in(rest - shapely.union_all(shapely.buffer(slivers, thin / 100))))


def sealed_off(openings: Shapes, seals: Floats, in_use: Floats, room: float) -> tuple[Shapes, Shapes]:
    """What stays open, and what only seals join to it.

    Of the parts that seals divide, those with something `in_use` stay open; or else the largest.
    """
    if not len(seals) or not len(openings):
        return openings, NOTHING
    beyond = _SEAL * room * unit(seals[:, 1] - seals[:, 0])[:, None] * np.array([[-3], [3]])
    walls = shapely.union_all(
        shapely.buffer(shapely.linestrings(seals + beyond), _SEAL * room, cap_style="flat")
    )
    sealed = []
    for opening in openings:
        parts = polygons_in(opening - walls)
        count = np.bincount(
            shapely.STRtree(shapely.points(in_use)).query(parts, "intersects")[0], minlength=len(parts)
        )
        area = shapely.area(parts)
        live = count > 0 if count.any() else area == area.max(initial=0)
        sealed += list(parts[~live])
    if not sealed:
        return openings, NOTHING
    shut = shapely.multipolygons(sealed)
    return without_slivers(
        polygons_in(shapely.multipolygons(openings) - shut.buffer(_SEAL * room / 2, join_style="mitre"))
    ), polygons_in(shut)
