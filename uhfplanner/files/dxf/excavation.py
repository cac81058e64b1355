"""Open space from pillars and perimeters."""

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.nesting import are_borders, are_contours, holding, sort_outlines
from uhfplanner.files.dxf.outlines import ByLayers, Findings
from uhfplanner.files.dxf.shapes import marked, places, room_between, touching_groups
from uhfplanner.mine.geometry import NOTHING, Shapes, polygons_in
from uhfplanner.progress import Progress

_SMALLEST = 2.0  # m²: anything less is a symbol or a slip of the pen, unless it is a stump
_STUMP_ROUND, _STUMP_THICK = 6.5, 0.35  # m, at the least: too long for a symbol, and too stout for a wall
_HAIRLINE = 0.1  # m


def sorted_outlines(drawing: Drawing, choices: Choices) -> tuple[Shapes, Shapes, ByLayers]:
    """The pillars and the perimeters, in the drawing's coordinates, and what was found on the way."""
    inner_layers = choices.pillar_layers
    outer_layers = tuple(name for name in choices.perimeter_layers if name not in inner_layers)
    inner, outer = drawing.outlines(inner_layers), drawing.outlines(outer_layers)
    found = sort_outlines(inner.polygons, outer.polygons)
    is_mixed = len(outer_layers) < len(choices.perimeter_layers)
    # On a perimeter layer, only an outline round another can be a border, however much it looks like one.
    framing = marked(len(outer.polygons), holding(outer.polygons, outer.polygons)[0])
    if framing.any():
        framing &= are_borders(outer.polygons, found.pillars)
    mixed = found.perimeters if is_mixed else NOTHING
    contours = are_contours(mixed, found.pillars)
    perimeters = np.concatenate((outer.polygons[~framing], mixed[~contours]))
    # Otherwise an outline round pillars, such as that of the gob, is as solid as they are.
    spare = NOTHING if is_mixed else found.perimeters
    solid = marked(len(spare), holding(perimeters, spare)[1])
    pillars = np.concatenate((found.pillars, spare[solid]))
    unused = {
        "Skipped sheet borders": _corners(found.borders),
        "Skipped outlines that cut through pillars": _corners(mixed[contours]),
        "Skipped outlines round other pillars": _corners(spare[~solid]),
    }
    findings = [
        (inner_layers, inner.findings | unused),
        (outer_layers, outer.findings | {"Skipped sheet borders": _corners(outer.polygons[framing])}),
    ]
    return pillars, perimeters, findings


def _corners(outlines: Shapes) -> Floats:
    return places(shapely.get_exterior_ring(outlines))


def still_valid(polygons: Shapes) -> Shapes:
    """Rounding can push a point that all but touched an edge across it."""
    valid = shapely.is_valid(polygons)
    return np.concatenate((polygons[valid], polygons_in(shapely.make_valid(polygons[~valid]))))


def excavate(drawn: Shapes, perimeters: Shapes, progress: Progress) -> tuple[Shapes, Findings]:
    """From outlines in local metres: the polygons that are open, and what was skipped or assumed."""
    progress(0.3, "Joining perimeters")
    tiny = _are_tiny(drawn)
    pillars = drawn[~tiny]
    cuts, sections = _split_cuts(perimeters, pillars)
    sections = seamless(sections) if len(sections) > 1 else sections
    mined = polygons_in(shapely.union_all(np.concatenate((sections, cuts))))
    outside = ~marked(len(pillars), shapely.STRtree(pillars).query(mined, "intersects")[1])
    assumed = NOTHING
    if outside.sum() > len(pillars) / 2:
        progress(0.4, "Drawing an outer rib")
        assumed = _outer_ribs(pillars[outside])
        mined = polygons_in(shapely.union_all(np.concatenate((mined, assumed))))
        outside[shapely.STRtree(pillars).query(assumed, "intersects")[1]] = False
    progress(0.6, "Taking out the pillars")
    rock = _rock(pillars[~outside], cuts)
    openings = polygons_in(shapely.difference(shapely.multipolygons(mined), rock)) if len(mined) else NOTHING
    findings = {
        "Skipped outlines too small to be pillars": places(drawn[tiny]),
        "Skipped pillars outside the workings": places(pillars[outside]),
        "Took perimeters inside pillars as retreat cuts": places(cuts),
        "Assumed an outer rib one room beyond pillars that have no perimeter": places(
            shapely.boundary(assumed)
        ),
    }
    return without_slivers(openings), findings


def _split_cuts(perimeters: Shapes, pillars: Shapes) -> tuple[Shapes, Shapes]:
    """Retreat cuts, which lie largely in a pillar bigger than themselves, and the other perimeters."""
    outer, inner = shapely.STRtree(pillars).query(perimeters, "intersects")
    area = shapely.area(perimeters)
    smaller = area[outer] < shapely.area(pillars)[inner]
    outer, inner = outer[smaller], inner[smaller]
    in_rock = shapely.area(shapely.intersection(perimeters[outer], pillars[inner]))
    is_cut = marked(len(perimeters), outer[in_rock > 0.25 * area[outer]])
    return perimeters[is_cut], perimeters[~is_cut]


def seamless(sections: Shapes) -> Shapes:
    """Sections that were meant to meet may leave a hairline between them, which would wall them off."""
    swollen = shapely.union_all(shapely.buffer(sections, _HAIRLINE, join_style="mitre"))
    return polygons_in(shapely.buffer(swollen, -_HAIRLINE, join_style="mitre"))


def _outer_ribs(pillars: Shapes) -> Shapes:
    """The ground within a room of the pillars. Going out two rooms and back one fills the intersections."""
    room, _ = room_between(pillars)
    if not room:
        return NOTHING
    plain = shapely.simplify(pillars, room / 8)
    swollen = shapely.union_all(shapely.buffer(plain, 2 * room, join_style="mitre", mitre_limit=2))
    areas = polygons_in(shapely.buffer(swollen, -room, join_style="mitre", mitre_limit=2))
    return areas[np.bincount(holding(areas, pillars)[0], minlength=len(areas)) > 1]


def _rock(pillars: Shapes, cuts: Shapes) -> shapely.MultiPolygon:
    pillars, tree = pillars.copy(), shapely.STRtree(cuts)
    for index in np.unique(tree.query(pillars, "intersects")[0]):
        near = cuts[tree.query(pillars[index])]
        into = near[shapely.area(near) < shapely.area(pillars[index])]  # a stump inside a cut still stands
        pillars[index] = shapely.difference(pillars[index], shapely.union_all(into))
    touching = touching_groups(polygons_in(pillars))
    merged = [group[0] if len(group) == 1 else shapely.union_all(group) for group in touching]
    return shapely.MultiPolygon(list(polygons_in(np.array(merged, dtype=object))))


def without_slivers(openings: Shapes) -> Shapes:
    rings, owner = shapely.get_rings(openings[_is_substantial(openings)], return_index=True)
    if not len(rings):
        return NOTHING
    keep = _is_substantial(shapely.polygons(rings)) | (np.diff(owner, prepend=-1) > 0)
    return shapely.polygons(rings[keep], indices=owner[keep])


def _is_substantial(polygons: Shapes) -> Bools:
    return ~_are_tiny(polygons) & (shapely.area(polygons) > _HAIRLINE * shapely.length(polygons))


def _are_tiny(polygons: Shapes) -> Bools:
    area, around = shapely.area(polygons), shapely.length(polygons)
    return (area < _SMALLEST) & ((around < _STUMP_ROUND) | (2 * area < _STUMP_THICK * around))
