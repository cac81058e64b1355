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

_SHORT_BY = 0.02  # of the usual line: a crosscut that stops so short of its entry still meets it
_SUBSTANTIAL = 0.15  # of the longest network
_SHARP = np.radians(50)
_MOST_MEETINGS = 500_000


@dataclass(frozen=True, eq=False)
class Network:
    """Lines that meet as the roadways of a mine do."""

    member: Bools  # of the lines that were searched
    junctions: int = 0
    corners: int = 0
    centres: float = 0.0  # how far apart neighbouring roadways usually are; 0 if they make no loop

    @property
    def branches(self) -> bool:
        """Centrelines mostly end on each other, where ribs mostly turn a corner."""
        return self.junctions >= max(2, self.corners / 2)


def network_among(lines: Shapes, *, trusted: bool) -> Network:
    """Leaves out the grid, border, legend and contours. Of `trusted` lines, a lone one is a roadway too."""
    able = ~are_grid(lines)
    if not able.any():
        return Network(able)
    longer = _overshot(lines)
    tree = shapely.STRtree(longer)
    if tree.query(sample(longer), "intersects").shape[1] * len(lines) > _MOST_MEETINGS * len(sample(longer)):
        return Network(able & trusted)  # as exploded cross-hatching does
    pairs = tree.query(longer, "intersects").T
    able &= ~_only_cross(lines, longer, pairs)
    group = components(pairs[able[pairs].all(axis=1)], len(lines))
    length = sums(group, shapely.length(lines) * able)
    hulls = shapely.convex_hull(
        shapely.multilinestrings(lines[order := np.argsort(group)], indices=group[order])
    )
    length[_are_frames(hulls, length)] = 0
    lone = np.bincount(group) == 1
    length[group[lone[group] & are_rectangles(lines)]] = 0
    if not length.any():
        return Network(np.zeros(len(lines), dtype=bool))
    main = int(np.argmax(length * np.where(lone, 0.1, 1)))
    away, size = shapely.distance(hulls[main], hulls), shapely.length(hulls)
    kept = ~lone & (length > _SUBSTANTIAL * length[main]) & (size > size[main] / 8)
    kept |= trusted & (length > 0) & ((away < size[main] / 20) | (~lone & (size > size[main] / 20)))
    kept &= away < 10 * size[main]
    kept[main] = True
    return Network(kept[group] & able, *_shape(lines[group == main], longer[group == main]))


def _overshot(lines: Shapes) -> Shapes:
    points, owner = shapely.get_coordinates(lines, return_index=True)
    first = np.flatnonzero(np.diff(owner, prepend=-1))
    last = np.append(first[1:], len(points)) - 1
    end, inner = np.append(first, last), np.append(first + 1, last - 1)
    outward = points[end] - points[inner]
    reach = _SHORT_BY * np.median(shapely.length(lines)) * np.tile(~shapely.is_closed(lines), 2)
    points[end] += outward * (reach / np.maximum(norm(outward), 1e-12))[:, None]
    return shapely.linestrings(points, indices=owner)


def _only_cross(lines: Shapes, longer: Shapes, pairs: Ints) -> Bools:
    """Winding lines that end on no other, and on which none ends: contours and property lines."""
    one, other = pairs[pairs[:, 0] != pairs[:, 1]].T
    reach = 2 * _SHORT_BY * np.median(shapely.length(lines))
    ends_on = shapely.dwithin(shapely.multipoints(line_ends(lines))[one], longer[other], reach)
    ends_on &= ~shapely.is_closed(lines)[one]
    winding = shapely.length(lines) > 1.002 * norm(np.diff(line_ends(lines), axis=1)[:, 0])
    return winding & marked(len(lines), one) & ~marked(len(lines), np.r_[one[ends_on], other[ends_on]])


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
    real = shapely.length(pieces) > 1.5 * _SHORT_BY * np.median(shapely.length(lines))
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
    centres = float(np.quantile(breadth, 0.25)) if len(breadth) else 0.0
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
    return ground, levels.overpasses(axes, strips, width)
