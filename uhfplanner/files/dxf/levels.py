"""Where roadways at different elevations cross. Lengths are in any one unit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.geometry import Fence, Shapes, polygons_in, segments
from uhfplanner.mine.plan import Crossing, Frame
from uhfplanner.mine.plan.workings import point_tuple
from uhfplanner.mine.vectors import dot, left_of, norm, unit

APART = 0.7  # in widths: floors that differ by more have rock between them
_OVERSIZE = 0.08  # in widths: the corners of a crossing reach into the rock, so that nothing slips by
_INTO_ROCK, _FARTHEST_ROCK = 0.2, 6.0  # m
_PARALLEL = np.cos(np.radians(20))
_AGREEING = 0.7  # of the places where one line ends on another


def elevations_agree(raised: Shapes, width: float) -> bool:
    """Whether lines that end on each other do so at one elevation. Many drawings' elevations mean nothing."""
    lines = raised[~shapely.is_closed(raised)]
    ends = np.concatenate((shapely.get_point(lines, 0), shapely.get_point(lines, -1)))
    end, other = shapely.STRtree(raised).query(ends, "dwithin", width / 4)
    foreign = raised[other] != np.tile(lines, 2)[end]
    end, other = ends[end[foreign]], raised[other[foreign]]
    met = shapely.line_interpolate_point(other, shapely.line_locate_point(other, end))
    step = np.abs(shapely.get_z(met) - shapely.get_z(end))
    return not len(step) or bool(np.mean(step < APART * width) >= _AGREEING)


def overpasses(axes: Floats, strips: Shapes, width: float) -> list[Crossing]:
    """`axes` are straight pieces of roadway, as [piece, end, x y or z], and `strips` the ground of each."""
    floors = axes[:, :, 2]
    if not len(axes) or np.ptp(floors) < APART * width:
        return []
    tree = shapely.STRtree(strips)
    upper, lower = tree.query(strips)
    may = floors.max(axis=1)[upper] - floors.min(axis=1)[lower] > APART * width
    upper, lower = upper[may & (upper != lower)], lower[may & (upper != lower)]
    shared = shapely.intersection(strips[upper], strips[lower])
    upper, lower, shared = (each[shapely.area(shared) > 0] for each in (upper, lower, shared))
    middles = shapely.get_coordinates(shapely.centroid(shared))
    high, low = _floor(axes[upper], middles), _floor(axes[lower], middles)
    apart = high - low > APART * width
    between, places = ((high + low) / 2)[apart], shapely.STRtree(shared[apart])
    found = []
    for place in polygons_in(shapely.union_all(shapely.buffer(shared[apart], width / 100))):
        near = tree.query(place, "dwithin", width)
        above = _floor(axes[near], shapely.get_coordinates(place.centroid)) > np.median(
            between[places.query(place)]
        )
        over, under = (shapely.union_all(strips[near[each]]) for each in (above, ~above))
        found.append(_crossing(place, over, under, width))
    return found


def _floor(axes: Floats, points: Floats) -> Floats:
    along = axes[:, 1] - axes[:, 0]
    share = dot(points - axes[:, 0, :2], along) / np.maximum(dot(along, along), 1e-12)
    return axes[:, 0, 2] + np.clip(share, 0, 1) * along[:, 2]


def _crossing(
    shared: shapely.Polygon, upper: shapely.Geometry, lower: shapely.Geometry, width: float
) -> Crossing:
    slack = _OVERSIZE * width
    grown = shared.simplify(slack / 2).buffer(slack, join_style="mitre")
    corners = shapely.get_coordinates(shapely.orient_polygons(grown).exterior)
    outside = shapely.points(
        (corners[:-1] + corners[1:]) / 2 - slack * left_of(unit(np.diff(corners, axis=0)))
    )
    to_upper, to_lower = (
        np.nan_to_num(shapely.distance(each - grown, outside), nan=np.inf) for each in (upper, lower)
    )
    upper_ribs, lower_ribs = (
        tuple(np.flatnonzero(each).tolist()) for each in (to_lower <= to_upper, to_upper < to_lower)
    )
    return Crossing(point_tuple(corners[:-1]), upper_ribs, lower_ribs)


def four_sided(corners: Floats, *, joined: bool = False) -> Crossing:
    """From its corners in order, the first two of which lie along a rib of the lower roadway."""
    middle = corners.mean(axis=0)
    return Crossing(point_tuple(middle + (1 + 2 * _OVERSIZE) * (corners - middle)), (1, 3), (0, 2), joined)


def without_repeats(crossings: list[Crossing]) -> list[Crossing]:
    """Of those that show the same place, the first."""
    outlines = _outlines(crossings)
    earlier, later = shapely.STRtree(outlines).query(outlines, "intersects")
    shared = shapely.area(shapely.intersection(outlines[earlier], outlines[later]))
    repeats: Ints = later[(earlier < later) & (shared > 0.3 * shapely.area(outlines[earlier]))]
    return [each for index, each in enumerate(crossings) if index not in repeats]


def are_tangled(crossings: tuple[Crossing, ...]) -> Bools:
    """Those that overlap, or whose ribs do not run in pairs, as where a roadway passes under a junction."""
    outlines = _outlines(crossings)
    one, other = shapely.STRtree(outlines).query(outlines, "overlaps")
    ribs = [[each.ribs(upper=upper) for upper in (True, False)] for each in crossings]
    headings = [[unit(each[:, 1] - each[:, 0]) for each in both if len(each) == 2] for both in ribs]
    askew = np.array([any(dot(*each) > -_PARALLEL for each in both) for both in headings], dtype=bool)
    return askew | np.isin(np.arange(len(crossings)), one[one != other])


def _outlines(crossings: Sequence[Crossing]) -> Shapes:
    return np.array([shapely.make_valid(shapely.Polygon(each.outline)) for each in crossings], dtype=object)


def placed(crossings: list[Crossing], frame: Frame, openings: Shapes) -> tuple[Crossing, ...]:
    """In local metres, as `openings` are. A corner left in the open would leak, so it is moved."""
    if not crossings or not len(openings):
        return ()
    corners = frame.to_local([corner for each in crossings for corner in each.outline])
    whole = shapely.multipolygons(openings)
    shapely.prepare(whole)
    if (loose := np.flatnonzero(shapely.contains_xy(whole, corners))).size:
        middles = frame.to_local([each.at for each in crossings for _ in each.outline])
        corners[loose] = _into_rock(corners[loose], unit(corners - middles)[loose], openings)
    outlines = np.split(corners, np.cumsum([len(each.outline) for each in crossings])[:-1])
    return tuple(
        replace(each, outline=point_tuple(outline)) for each, outline in zip(crossings, outlines, strict=True)
    )


def _into_rock(corners: Floats, outward: Floats, openings: Shapes) -> Floats:
    """Outward along the wedge between the two roadways, or failing that to the nearest rib."""
    ribs, points = Fence(segments(shapely.get_rings(openings))), shapely.points(corners)
    nearest = segments(shapely.shortest_line(points, ribs.tree.geometries[ribs.tree.nearest(points)]))
    gone = ribs.first(corners, _FARTHEST_ROCK * outward)[1][:, None]
    step = np.where(gone < 1, np.minimum(gone, 1) * _FARTHEST_ROCK * outward, nearest[:, 1] - corners)
    return corners + (step + _INTO_ROCK * unit(step)) * (norm(step) < _FARTHEST_ROCK)[:, None]
