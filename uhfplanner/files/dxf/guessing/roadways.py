"""Which layers hold ribs, wide lines or centrelines: as the whole mine, or beside what is already known."""

from dataclasses import replace

import numpy as np
import shapely

from uhfplanner.files.dxf import levels, names
from uhfplanner.files.dxf.centrelines import Network, network_among
from uhfplanner.files.dxf.checks import share_on_ribs
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer
from uhfplanner.files.dxf.ground import NARROWEST_BAND, Ground, dig, roadways_on, trust_in
from uhfplanner.files.dxf.joining import line_ends
from uhfplanner.files.dxf.roadways import gauge
from uhfplanner.files.dxf.roadways.gauge import Gauge
from uhfplanner.files.dxf.shapes import sample
from uhfplanner.files.dxf.units import CENTRES, ROADWAYS, UNITS, is_credible, weigh_units
from uhfplanner.mine.geometry import NOTHING, Shapes
from uhfplanner.progress import Progress

_FEET_OR_METRES, _INCHES_OR_CM, _MILLIMETRES = (1.8, 60.0), (70.0, 800.0), (1800.0, 20_000.0)  # roadways
_LARGEST_MINE = 1e5  # feet
_SURELY_RIBS, _PERHAPS_RIBS = 12, 24  # drawing units: lines any closer are no two centrelines
_SOME_PAIRED = 0.03  # of a layer
_MOSTLY_RIBS = 0.4  # of a layer
_SOME_RIBS = 0.03  # of all the ribs
_SHORTEST_MINE, _SHORTEST_DRIFT = 30, 6  # widths


def by_lines(drawing: Drawing, layers: tuple[str, ...], progress: Progress) -> Choices | None:
    axial = _by_axes(drawing, layers)
    ribbed = by_ribs(
        drawing, tuple(each for each in layers if not axial or each not in axial.ground_layers), progress
    )
    if axial and ribbed:
        ground = dig(drawing, ribbed, progress)
        length = shapely.area(ground.openings).sum() / ground.room / ground.frame.metres_per_unit
        ribbed = ribbed if length > 0.2 * shapely.length(drawing.lines(axial.ground_layers)).sum() else None
    choices = ribbed or axial
    return choices and extended(drawing, choices, layers, progress)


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
    width, shares = _gauge(drawing, layers)
    if not width or not is_credible(drawing.unit_code, width, ROADWAYS):
        return None
    paired = tuple(each.name for each, share in zip(layers, shares, strict=True) if share > _SOME_PAIRED)
    choices = Choices(rib_layers=paired).in_units(weigh_units(drawing.unit_code, width, ROADWAYS))
    ground = dig(drawing, choices, progress)
    if not len(ground.openings) or shapely.area(ground.openings).max() < _SHORTEST_MINE * ground.room**2:
        return None
    used = _drawing_ribs(drawing.named(paired), ground)
    return replace(choices, rib_layers=used) if used else None


def _drawing_ribs(layers: list[DrawnLayer], ground: Ground) -> tuple[str, ...]:
    """Those that are mostly ribs, or that hold a good part of all the ribs among other things."""
    share = np.array([share_on_ribs(ground, each.lines) for each in layers])
    length = share * [shapely.length(each.lines).sum() for each in layers] * trust_in(layers)
    used = (share > _MOSTLY_RIBS) | ((share * trust_in(layers) > 0.12) & (length > _SOME_RIBS * length.sum()))
    used |= (length == length.max()) & (length > 0)
    return tuple(each.name for each, is_used in zip(layers, used, strict=True) if is_used)


def _is_centreline(name: str) -> bool:
    return bool(names.CENTRELINES.search(name))


def _band_width(layers: list[DrawnLayer]) -> float:
    """The usual width of the wide lines, if they make up a good part of these layers."""
    widths = np.concatenate([each.widths for each in layers])
    length = np.concatenate([shapely.length(each.lines) for each in layers]) * np.where(widths, 4, 1)
    return float(np.quantile(widths, 0.5, weights=length, method="inverted_cdf"))


def _by_axes(drawing: Drawing, candidates: tuple[str, ...]) -> Choices | None:
    """Wide lines, else the layers that are named as centrelines, else lines that branch as roadways do."""
    layers, code = drawing.named(candidates), drawing.unit_code
    wide = [
        each
        for each in layers
        if (width := _band_width([each])) >= NARROWEST_BAND and is_credible(code, width, ROADWAYS)
    ]
    bands = [each.only(each.widths >= NARROWEST_BAND) for each in wide]
    if bands and (found := _network(bands, trusted=True))[1]:
        width, apart = _band_width(bands), _gauge(drawing, bands)
        if found[0].branches or not (
            0 < apart.width < 12 * width and apart.shares.max() > 0.85
        ):  # as bold ribs are
            return Choices(rib_layers=found[1]).in_units(weigh_units(code, width, ROADWAYS))
    named = [each for each in layers if _is_centreline(each.name)]
    for group in (named, layers, *([each] for each in sorted(layers, key=lambda each: -len(each.lines))[:8])):
        network, members = _network(group, trusted=group is named)
        if members and (group is named or _looks_like_centrelines(drawing, network, members)):
            return Choices(centreline_layers=members).in_units(weigh_units(code, network.centres, CENTRES))
    return None


def _network(layers: list[DrawnLayer], *, trusted: bool) -> tuple[Network, tuple[str, ...]]:
    """And the layers that are largely part of it."""
    lines = np.concatenate([NOTHING, *(each.lines for each in layers)])
    network = network_among(lines, trusted=trusted)
    owner, length = (
        np.repeat(np.arange(len(layers)), [len(each.lines) for each in layers]),
        shapely.length(lines),
    )
    inside, whole = (np.bincount(owner, length * each, len(layers)) for each in (network.member, 1))
    largely = (inside > 0.5 * whole) | ((inside > 0.5 * inside.sum()) & (inside > 0.1 * whole))
    return network, tuple(each.name for each, is_member in zip(layers, largely, strict=True) if is_member)


def _looks_like_centrelines(drawing: Drawing, network: Network, members: tuple[str, ...]) -> bool:
    if not network.branches or (
        network.centres and not is_credible(drawing.unit_code, network.centres, CENTRES)
    ):
        return False
    width, shares = _gauge(drawing, drawing.named(members))
    in_feet = width < _PERHAPS_RIBS and drawing.unit_code != UNITS["m"].code and shares.max() > 0.85
    return not (width and ((width < _SURELY_RIBS and shares.max() > 0.15) or in_feet))


def extended(drawing: Drawing, choices: Choices, candidates: tuple[str, ...], progress: Progress) -> Choices:
    """With the layers whose other lines are roadways that lead on from the known ground."""
    ground = dig(drawing, choices, progress)
    if not len(ground.openings):
        return choices
    taken = (*choices.rib_layers, *choices.centreline_layers)
    spare = [
        each.only(ground.leaves(each.lines)) for each in drawing.named(candidates) if each.name not in taken
    ]
    spare = [each for each in spare if len(each.lines)]
    metres = ground.frame.metres_per_unit
    wide = [
        each.name for each in spare if _leads_on(each.lines[each.widths * metres >= ground.room / 2], ground)
    ]
    thin = [each for each in spare if each.name not in wide and not _is_centreline(each.name)]
    choices = replace(choices, rib_layers=(*choices.rib_layers, *wide, *_more_ribs(thin, ground, progress)))
    axes = [
        each.name
        for each in spare
        if each.name not in choices.ground_layers
        and _leads_on(each.lines, ground)
        and (_is_centreline(each.name) or network_among(each.lines, trusted=False).branches)
    ]
    return replace(choices, centreline_layers=(*choices.centreline_layers, *axes))


def _more_ribs(layers: list[DrawnLayer], ground: Ground, progress: Progress) -> tuple[str, ...]:
    if not layers:
        return ()
    roads = roadways_on(layers, ground.frame.metres_per_unit, ground.drawn, progress)
    added = replace(ground, openings=shapely.transform(roads.openings, ground.frame.to_local))
    if not len(added.openings) or not 0.25 < added.room / ground.room < 2.5:
        return ()
    length = shapely.area(added.openings) / added.room**2
    joins = shapely.dwithin(ground.whole, added.openings, added.room / 2) & (length > _SHORTEST_DRIFT)
    branches = shapely.area(added.openings) < 0.3 * shapely.area(shapely.convex_hull(added.openings))
    return _drawing_ribs(layers, added) if (joins | (branches & (length > _SHORTEST_MINE))).any() else ()


def _leads_on(lines: Shapes, ground: Ground) -> bool:
    """Whether these lines start at the known ground and run on through rock, without cutting across it."""
    local = shapely.transform(lines[network_among(lines, trusted=True).member], ground.frame.to_local)
    if not len(local) or shapely.length(local).sum() < _SHORTEST_DRIFT * ground.room:
        return False
    starts = shapely.dwithin(ground.whole, shapely.points(line_ends(local)), ground.room / 2).any()
    tried = sample(local)
    probes = shapely.line_interpolate_point(tried[:, None], np.linspace(0.05, 0.95, 30), normalized=True)
    among = shapely.intersects(
        shapely.multipolygons(shapely.polygons(shapely.get_exterior_ring(ground.openings))), probes
    )
    return bool(starts and np.average(among.mean(axis=1), weights=shapely.length(tried)) < 0.25)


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
