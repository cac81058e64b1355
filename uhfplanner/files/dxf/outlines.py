"""Closed outlines from linework as it is drawn: in pieces, doubled, left open or crossing itself.

Every tolerance is a share of the linework's own size, because the units are not known yet.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats
from uhfplanner.files.dxf.joining import GAP_IN_OUTLINE, join, line_ends, merge, split_closed, weld
from uhfplanner.files.dxf.nesting import FEW, holding
from uhfplanner.files.dxf.shapes import crossing_pieces, marked, places, touching_groups
from uhfplanner.mine.geometry import NOTHING, Shapes, polygons_in, segments

Findings = dict[str, Floats]
"""Where things were skipped or repaired, by a phrase that says what was done."""
ByLayers = list[tuple[tuple[str, ...], Findings]]
"""Findings, each with the layers that were worked on together."""

_SAME_POINT = 0.02  # of the usual segment
_SMALL_GAP = 0.1  # of the usual segment
_GAP_BETWEEN_LINES = 0.05  # of the shorter line
_GAP_AT_PORTAL = 0.5  # of the shorter line
_SAME_OUTLINE = 0.9  # the share of their area that doubled outlines have in common


@dataclass(frozen=True, eq=False)
class Outlines:
    polygons: Shapes  # valid, without holes; one may lie inside another
    findings: Findings


def find_outlines(lines: Shapes) -> Outlines:
    if not len(lines):
        return Outlines(NOTHING, {})
    step = float(np.median(np.linalg.norm(np.diff(segments(lines), axis=1), axis=2)))
    drawn, loose = split_closed(lines)
    is_hatching = _is_hatching(loose, drawn, _SAME_POINT * step)
    hatching, loose = loose[is_hatching], loose[~is_hatching]
    joined, loose, gaps = join(weld(loose, _SAME_POINT * step), _SMALL_GAP * step, _GAP_BETWEEN_LINES)
    whole, crossed = _fill(np.concatenate((drawn, joined)))
    alone = _nearly_closed(loose) & _have_free_ends(loose)
    whole, rest = np.concatenate((whole, _fill(loose[alone])[0])), loose[~alone]
    strays = _runs_through(rest, whole)
    faces, left = _enclosed(rest[~strays])
    unclosed = _nearly_closed(left)
    polygons = np.concatenate((whole, faces, _fill(left[unclosed])[0]))
    spanned, wide_gaps, unused = _span_portals(left[~unclosed], polygons)
    polygons = np.concatenate((polygons, spanned))
    sides = line_ends(np.concatenate((loose[alone], left[unclosed]))).mean(axis=1)
    doubled = _doubled(polygons)
    findings = {
        "Closed gaps in outlines": np.concatenate((gaps, sides, wide_gaps)),
        "Repaired outlines that cross themselves": crossed,
        "Skipped doubled outlines": places(polygons[doubled]),
        "Skipped lines that enclose nothing": places(np.concatenate((hatching, rest[strays], unused))),
    }
    return Outlines(polygons[~doubled], findings)


def _is_hatching(lines: Shapes, rings: Shapes, reach: float) -> Bools:
    """Straight lines from a closed outline to itself, as an exploded hatch leaves."""
    straight = np.flatnonzero(shapely.get_num_points(lines) == 2)
    start, stop = shapely.points(line_ends(lines[straight])).T
    line, ring = shapely.STRtree(rings).query(start, "dwithin", reach)
    return marked(len(lines), straight[line[shapely.dwithin(stop[line], rings[ring], reach)]])


def _fill(rings: Shapes) -> tuple[Shapes, Floats]:
    """The polygons that rings enclose, and the places of those that had to be repaired."""
    if not len(rings):
        return NOTHING, np.empty((0, 2))
    points, owner = shapely.get_coordinates(rings, return_index=True)
    polygons = shapely.polygons(shapely.linearrings(points, indices=owner))
    valid = shapely.is_valid(polygons)
    mended = shapely.make_valid(polygons[~valid], method="structure", keep_collapsed=False)
    lobes, owner = shapely.get_parts(mended, return_index=True)
    lobes = lobes[shapely.area(lobes) > 0.05 * shapely.area(mended)[owner]]  # not the twist at a corner
    return np.concatenate((polygons[valid], _without_holes(lobes))), places(mended)


def _without_holes(polygons: Shapes) -> Shapes:
    return shapely.polygons(shapely.get_exterior_ring(polygons)) if len(polygons) else NOTHING


def _runs_through(lines: Shapes, polygons: Shapes) -> Bools:
    """Lines that cross several outlines are grids or belts, and must not enclose anything."""
    line, _ = shapely.STRtree(shapely.get_exterior_ring(polygons)).query(lines, "intersects")
    return np.bincount(line, minlength=len(lines)) > 2


def _enclosed(lines: Shapes) -> tuple[Shapes, Shapes]:
    """What lines enclose by crossing or branching, and the lines that are left."""
    found, left = [NOTHING], [NOTHING]
    for group in touching_groups(lines):
        if len(group) == 1 and shapely.is_simple(group[0]):
            left.append(group)
            continue
        pieces = crossing_pieces(group)
        faces = polygons_in(shapely.union_all(shapely.get_parts(shapely.polygonize(pieces))))
        faces = faces[shapely.length(faces) > 0.1 * shapely.length(group).max()]  # not a twist
        if not len(faces):
            left.append(group)
            continue
        found.append(_without_holes(faces))
        used = marked(len(pieces), shapely.STRtree(pieces).query(faces, "covers")[1])
        left.append(merge(pieces[~used]))
    return np.concatenate(found), np.concatenate(left)


def _nearly_closed(lines: Shapes) -> Bools:
    gap = np.linalg.norm(np.diff(line_ends(lines), axis=1)[:, 0], axis=1)
    return (gap <= GAP_IN_OUTLINE * shapely.length(lines)) & (shapely.get_num_points(lines) > 3)


def _have_free_ends(lines: Shapes) -> Bools:
    end, line = shapely.STRtree(lines).query(shapely.points(line_ends(lines).reshape(-1, 2)), "intersects")
    return ~marked(len(lines), end[end // 2 != line] // 2)


def _span_portals(lines: Shapes, polygons: Shapes) -> tuple[Shapes, Floats, Shapes]:
    """Perimeters whose pieces stop at portals or at the sheet's edge, their gaps, and the lines left.

    Among pillars, only a ring round some of them counts: the two edges of a belt would close too.
    """
    rings, _, gaps = join(lines, 0.0, _GAP_AT_PORTAL)
    spanned, _ = _fill(rings)
    if len(polygons) >= FEW:
        spanned = spanned[np.bincount(holding(spanned, polygons)[0], minlength=len(spanned)) > 1]
    ribs = shapely.STRtree(shapely.boundary(spanned))
    reach = 1e-6 * shapely.length(spanned).max(initial=0.0)
    on_rib = ribs.query(shapely.points(gaps), "dwithin", reach)[0]
    used = ribs.query(shapely.point_on_surface(lines), "dwithin", reach)[0]
    return spanned, gaps[np.unique(on_rib)], np.delete(lines, used)


def _doubled(polygons: Shapes) -> Bools:
    """Outlines that repeat an earlier one, as a hatch repeats its boundary."""
    area = shapely.area(polygons)
    first, second = shapely.STRtree(shapely.centroid(polygons)).query(
        shapely.centroid(polygons), "dwithin", 0.05 * np.sqrt(area)
    )
    larger = np.maximum(area[first], area[second])
    alike = (first < second) & (np.minimum(area[first], area[second]) > _SAME_OUTLINE * larger)
    second, earliest = np.unique(second[alike], return_index=True)
    first, larger = first[alike][earliest], larger[alike][earliest]
    common = shapely.area(shapely.intersection(polygons[first], polygons[second]))
    # Large outlines can share most of their area and still be a room apart, so the ribs must agree too.
    apart = (larger - common) / shapely.length(polygons[first])
    same = (common > _SAME_OUTLINE * larger) & (apart < 0.03 * np.sqrt(np.median(area) if len(area) else 0))
    return marked(len(polygons), second[same])
