"""Which layers hold the paired ribs of roadways: as the whole mine, or beside what is already known."""

from dataclasses import replace

import numpy as np
import shapely

from uhfplanner.files.dxf import levels, names
from uhfplanner.files.dxf.checks import share_of_ribs_drawn, share_on_ribs
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer
from uhfplanner.files.dxf.furniture import are_rectangles
from uhfplanner.files.dxf.ground import Ground, dig, dug_without, roadways_on, trust_in
from uhfplanner.files.dxf.roadways import gauge
from uhfplanner.files.dxf.roadways.gauge import Gauge
from uhfplanner.files.dxf.shapes import points_along
from uhfplanner.files.dxf.units import ROADWAYS, UNITS, is_credible, weigh_units
from uhfplanner.mine.geometry import NOTHING
from uhfplanner.progress import Progress

_FEET_OR_METRES, _INCHES_OR_CM, _MILLIMETRES = (1.8, 60.0), (70.0, 800.0), (1800.0, 20_000.0)  # roadways
_LARGEST_MINE = 1e5  # feet
_SOME_PAIRED = 0.03  # of a layer
_WELL_PAIRED = 0.5  # against the best layer
_MOSTLY_RIBS = 0.4  # of a layer
_DRAWN = 0.6  # of the ribs; the rest were made up
_BY_CHANCE = 0.02  # of a layer that crosses the ribs
_SOME_RIBS = 0.03  # of all the ribs
_SHORTEST_MINE, _SHORTEST_DRIFT = 30, 6  # widths


def _gauge(drawing: Drawing, layers: list[DrawnLayer]) -> Gauge:
    lines = np.concatenate([NOTHING, *(each.lines for each in layers)])
    spans = [_FEET_OR_METRES] + [_INCHES_OR_CM] * (drawing.unit_code in (UNITS["in"].code, UNITS["cm"].code))
    if (
        len(lines)
        and np.ptp(np.quantile(shapely.bounds(lines)[:, :2], (0.1, 0.9), axis=0), axis=0).max()
        > _LARGEST_MINE
    ):
        spans.append(_MILLIMETRES)
    return gauge([each.lines for each in layers], trust_in(layers), spans)


def by_ribs(drawing: Drawing, candidates: tuple[str, ...], progress: Progress) -> Choices | None:
    layers = [each for each in drawing.named(candidates) if not _is_centreline(each.name)]
    width, shares, _ = _gauge(drawing, layers)
    if not width or not is_credible(drawing.unit_code, width, ROADWAYS):
        return None
    least = _WELL_PAIRED * shares.max()
    paired = tuple(each.name for each, share in zip(layers, shares, strict=True) if share > least)
    choices = Choices(rib_layers=paired).in_units(weigh_units(drawing.unit_code, width, ROADWAYS))
    ground = dig(drawing, choices, progress)
    if not len(ground.openings) or shapely.area(ground.openings).max() < _SHORTEST_MINE * ground.room**2:
        return None
    lines = drawing.lines(paired)
    boxes = (
        are_rectangles(lines).all() and share_on_ribs(ground, lines) < 0.9
    )  # in rows, with nothing round them
    if boxes or share_of_ribs_drawn(ground, lines) < _DRAWN:
        return None
    used = _drawing_ribs(drawing.named(paired), ground)
    if not used:
        return None
    idle = set(paired) - set(used)
    clean = all(share_on_ribs(ground, drawing.lines([name])) < _BY_CHANCE for name in idle)
    choices = dug_without(drawing, choices, idle) if clean else replace(choices, rib_layers=used)
    # A layer that is mostly something else may hold a few roadways too.
    others = tuple(
        each.name for each, share in zip(layers, shares, strict=True) if _SOME_PAIRED < share <= least
    )
    return with_more_ribs(drawing, choices, others, progress)


def _drawing_ribs(layers: list[DrawnLayer], ground: Ground) -> tuple[str, ...]:
    """Those that are mostly ribs, or that hold a good part of all the ribs among other things."""
    share = np.array([share_on_ribs(ground, each.lines) for each in layers])
    length = share * [shapely.length(each.lines).sum() for each in layers] * trust_in(layers)
    used = (share > _MOSTLY_RIBS) | ((share * trust_in(layers) > 0.12) & (length > _SOME_RIBS * length.sum()))
    used |= (length == length.max()) & (length > 0)
    return tuple(each.name for each, is_used in zip(layers, used, strict=True) if is_used)


def _is_centreline(name: str) -> bool:
    return bool(names.CENTRELINES.search(name))


def with_more_ribs(
    drawing: Drawing, choices: Choices, candidates: tuple[str, ...], progress: Progress
) -> Choices:
    """With the layers whose other lines are roadways that lead on from the known ground."""
    ground = dig(drawing, choices, progress)
    others = [name for name in candidates if name not in choices.rib_layers and not _is_centreline(name)]
    spare = [each.only(ground.leaves(each.lines)) for each in drawing.named(others)]
    more = _more_ribs([each for each in spare if len(each.lines)], ground, progress)
    return replace(choices, rib_layers=(*choices.rib_layers, *more))


def _more_ribs(layers: list[DrawnLayer], ground: Ground, progress: Progress) -> tuple[str, ...]:
    if not layers or not len(ground.openings):
        return ()
    roads = roadways_on(layers, ground.frame.metres_per_unit, ground.drawn, progress)
    added = replace(ground, openings=shapely.transform(roads.openings, ground.frame.to_local))
    if not len(added.openings) or not 0.25 < added.room / ground.room < 1.6:
        return ()
    if ground.cuts_pillars(points_along(shapely.get_rings(added.openings), 500)):
        return ()
    length = shapely.area(added.openings) / added.room**2
    joins = shapely.dwithin(ground.whole, added.openings, added.room / 2) & (length > _SHORTEST_DRIFT)
    branches = shapely.area(added.openings) < 0.3 * shapely.area(shapely.convex_hull(added.openings))
    return _drawing_ribs(layers, added) if (joins | (branches & (length > _SHORTEST_MINE))).any() else ()


def shows_levels(drawing: Drawing, choices: Choices) -> bool:
    """Whether outlines cross each other at different elevations, which only a reading by ribs keeps apart."""
    raised, ground = drawing.raised(choices.ground_layers), dig(drawing, choices)
    room = ground.room / ground.frame.metres_per_unit
    floor = shapely.get_z(shapely.get_point(raised, 0))
    if not room or np.ptp(floor) < levels.APART * room:
        return False
    rings = np.flatnonzero(shapely.length(raised) > 10 * room)
    one, other = rings[shapely.STRtree(raised[rings]).query(raised[rings])]
    apart = floor[one] - floor[other] > levels.APART * room
    shapely.prepare(raised[rings])
    return bool(
        (shapely.intersects(raised[one[apart]], raised[other[apart]])).any()
    ) and levels.elevations_agree(raised, room)
