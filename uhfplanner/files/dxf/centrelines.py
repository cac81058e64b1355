"""Roadways drawn as one line each: centrelines, wide polylines and MLINEs."""

from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf import levels
from uhfplanner.files.dxf.furniture import are_grid, are_rectangles
from uhfplanner.files.dxf.joining import line_ends, merge
from uhfplanner.files.dxf.shapes import crossing_pieces, marked, sample
from uhfplanner.mine.geometry import Shapes, polygons_in, segments
from uhfplanner.mine.groups import components, sums
from uhfplanner.mine.plan import Crossing
from uhfplanner.mine.vectors import angle_between, norm

_SHORT_BY = 0.02  # of the usual line
_SUBSTANTIAL = 0.15
_SHARP = np.radians(50)
_WAVY = 15  # vertices that a curve needs
_MOST_BORDERS = 8
_MOST_MEETINGS = 500_000


@dataclass(frozen=True, eq=False)
class Network:
    """Lines that meet as the roadways of a mine do."""

    member: Bools  # of the lines that were searched
    extent: float = 0.0  # the way round the main part
    share: float = 0.0  # of the length of all the lines, furniture aside, that the main part has
    junctions: int = 0
    corners: int = 0
    centres: float = 0.0  # how far apart neighbouring roadways usually are; 0 if they make no loop

    @property
    def branches(self) -> bool:
        """Centrelines mostly end on each other, where ribs mostly turn a corner."""
        return self.share > _SUBSTANTIAL and self.junctions >= max(2, self.corners / 2)


def network_among(lines: Shapes, *, trusted: bool) -> Network:
    """Leaves out the grid, border, legend and contours. Of `trusted` lines, a lone one is a roadway too."""
    borders = _are_borders(lines)
    able = ~are_grid(lines) & ~borders & ~_leave_the_sheet(lines, borders)
    if not able.any():
        return Network(able)
    longer = _overshot(lines)
    tree = shapely.STRtree(longer)
    if tree.query(sample(longer), "intersects").shape[1] * len(lines) > _MOST_MEETINGS * len(sample(longer)):
        return Network(able & trusted)  # as exploded cross-hatching does
    pairs = tree.query(longer, "intersects").T
    able &= ~_only_cross(lines, pairs[able[pairs].all(axis=1)])
    group = components(pairs[able[pairs].all(axis=1)], len(lines))
    length = sums(group, shapely.length(lines) * able)
    hulls = shapely.convex_hull(
        shapely.multilinestrings(lines[order := np.argsort(group)], indices=group[order])
    )
    length[_are_frames(hulls, length)] = 0
    lone = np.bincount(group) == 1
    if not length.any():
        return Network(np.zeros(len(lines), dtype=bool))
    size = shapely.length(hulls)
    main = int(np.argmax(np.sqrt(length * size) * np.where(lone, 0.1, 1)))
    away = shapely.distance(hulls[main], hulls)
    kept = ~lone & (length > _SUBSTANTIAL * length[main]) & ((size > size[main] / 4) | (away == 0))
    winding = lone & marked(len(lone), group[_are_winding(lines)]) & ~lone[main]
    kept |= trusted & ~winding & (length > 0) & ((away < size[main] / 100) | (size > size[main] / 4))
    kept &= away < 10 * size[main]
    junctions, corners, centres = _shape(lines[group == main], longer[group == main])
    upright = shapely.area(hulls) > 0.99 * shapely.area(shapely.envelope(hulls))
    kept &= ~(upright & ~lone & (away > 0) & (2 * shapely.area(hulls) < 0.6 * centres * length))  # a table
    kept[main] = True
    share = float(length[main] / length.sum())
    return Network(kept[group] & able, float(size[main]), share, junctions, corners, centres)


def _slack(lines: Shapes) -> float:
    """A crosscut that stops so short of its entry still meets it."""
    length = shapely.length(lines)
    return min(_SHORT_BY * float(np.median(length)), _SHORT_BY / 10 * length.max())


def _overshot(lines: Shapes) -> Shapes:
    points, owner = shapely.get_coordinates(lines, return_index=True)
    first = np.flatnonzero(np.diff(owner, prepend=-1))
    last = np.append(first[1:], len(points)) - 1
    end, inner = np.append(first, last), np.append(first + 1, last - 1)
    outward = points[end] - points[inner]
    reach = _slack(lines) * np.tile(~shapely.is_closed(lines), 2)
    points[end] += outward * (reach / np.maximum(norm(outward), 1e-12))[:, None]
    return shapely.linestrings(points, indices=owner)


def _are_winding(lines: Shapes) -> Bools:
    return shapely.length(lines) > 1.002 * norm(np.diff(line_ends(lines), axis=1)[:, 0])


def _leave_the_sheet(lines: Shapes, borders: Bools) -> Bools:
    """Winding lines that end on a large border, as contours do."""
    length = shapely.length(lines)
    if not (framing := borders & (length > length[~borders].max(initial=0))).any():
        return framing
    ends = shapely.points(line_ends(lines))
    on_border = shapely.dwithin(shapely.multilinestrings(lines[framing]), ends, length.max() / 1e4)
    return _are_winding(lines) & on_border.any(axis=1) & ~borders


def _only_cross(lines: Shapes, pairs: Ints) -> Bools:
    """Winding lines that cross others far more often than they meet them: contours and property lines."""
    one, other = pairs[pairs[:, 0] != pairs[:, 1]].T
    reach = 2 * _slack(lines)
    gap = shapely.distance(shapely.points(line_ends(lines))[one], lines[other, None])
    nearest = np.full((len(lines), 2), np.inf)
    np.minimum.at(nearest, one, gap)
    ends_on = (gap <= np.minimum(nearest[one] + reach / 100, reach)).any(axis=1) & ~shapely.is_closed(lines)[
        one
    ]
    crossings, meetings = (
        np.bincount(each, minlength=len(lines)) for each in (one, np.r_[one[ends_on], other[ends_on]])
    )
    straightened = shapely.get_num_points(shapely.simplify(lines, shapely.length(lines) / 2000))
    wavy = straightened > _WAVY
    return (_are_winding(lines) & (crossings > 3 * meetings)) | (wavy & (crossings > 1.5 * meetings))


def _are_borders(lines: Shapes) -> Bools:
    """Rectangles, unless they are the outer roadways of a grid of others that run right across."""
    border = are_rectangles(lines)
    tried = sample(lines)
    for index in np.flatnonzero(border)[np.argsort(-shapely.length(lines[border]))][:_MOST_BORDERS]:
        ending = shapely.dwithin(
            lines[index], shapely.points(line_ends(tried)), lines[index].length / 1e4
        ).all(axis=1)
        border[index] = ending.mean() < 0.5
    return border


def _are_frames(hulls: Shapes, length: Floats) -> Bools:
    """Groups of lines that lie mostly round their own edge, with a good part of the rest inside them."""
    holder, held = shapely.STRtree(hulls).query(hulls, "contains_properly")
    inside = np.bincount(holder, length[held] * (holder != held), len(hulls))
    return (
        (inside > 0.1 * length)
        & (length < 1.6 * shapely.length(hulls))
        & (length > 0.9 * shapely.length(hulls))
    )


def _shape(lines: Shapes, longer: Shapes) -> tuple[int, int, float]:
    pieces = crossing_pieces(longer)
    if not len(pieces):
        return 0, 0, 0.0
    loops = polygons_in(shapely.polygonize(pieces))
    real = shapely.length(pieces) > 1.5 * _slack(lines)
    arms = (
        np.unique(line_ends(pieces[real]).reshape(-1, 2), axis=0, return_counts=True)[1]
        if real.any()
        else real
    )
    steps = segments(merge(pieces[real]))
    turning = (steps[:-1, 1] == steps[1:, 0]).all(axis=1)
    turning &= angle_between(*(each[:, 1] - each[:, 0] for each in (steps[:-1], steps[1:]))) > _SHARP
    breadth = 4 * shapely.area(loops) / shapely.length(loops)
    breadth = breadth[breadth > breadth.max(initial=0) / 30]
    centres = float(np.median(breadth)) if len(breadth) else 0.0
    return int((arms > 2).sum()), int(turning.sum()), centres


def drive(raised: Shapes, widths: Floats) -> tuple[Shapes, list[Crossing]]:
    """The ground along each line, and where one passes over another."""
    if not len(raised):
        return raised, []
    ground = shapely.buffer(shapely.force_2d(raised), widths / 2, quad_segs=4)
    points, owner = shapely.get_coordinates(raised, include_z=True, return_index=True)
    width = float(np.median(widths))
    if np.ptp(points[:, 2]) < levels.APART * width or not levels.elevations_agree(raised, width):
        return ground, []
    within = owner[:-1] == owner[1:]
    axes = np.stack((points[:-1], points[1:]), axis=1)[within]
    strips = shapely.buffer(shapely.linestrings(axes[:, :, :2]), widths[owner[1:][within]] / 2, quad_segs=2)
    # A line that was snapped to end on another meets it, whatever their elevations.
    open_lines = raised[~shapely.is_closed(raised)]
    tips = shapely.points(line_ends(open_lines).reshape(-1, 2))
    tip, line = shapely.STRtree(raised).query(tips, "dwithin", width / 50)
    step = shapely.get_z(
        shapely.line_interpolate_point(raised[line], shapely.line_locate_point(raised[line], tips[tip]))
    )
    high, low = np.full(len(tips), -np.inf), np.full(len(tips), np.inf)
    np.maximum.at(high, tip, step)
    np.minimum.at(low, tip, step)
    stray = tips[high - low > levels.APART * width]
    found = levels.overpasses(axes, strips, width)
    return ground, [
        each for each in found if not shapely.intersects(shapely.Polygon(each.outline), stray).any()
    ]
