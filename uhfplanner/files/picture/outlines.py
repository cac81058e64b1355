"""From pixels to polygons with straight ribs and sharp corners."""

from collections.abc import Mapping

import contourpy
import numpy as np
import shapely

from uhfplanner.arrays import Floats, Ints
from uhfplanner.files.picture.growing import Grown
from uhfplanner.files.picture.masks import Tile
from uhfplanner.mine.geometry import Shapes, polygons_in
from uhfplanner.mine.groups import sums
from uhfplanner.mine.vectors import dot, meeting_points, norm
from uhfplanner.progress import Progress

_PAD = 3  # pixels of rock round the picture, so that every contour closes
_BATCH = 500  # rings


def contours(size: tuple[int, int], parts: Mapping[Tile, Grown], progress: Progress) -> Shapes:
    """Closed lines between pixels, with the opening on the same side of each."""
    whole = np.zeros((size[1] + 2 * _PAD, size[0] + 2 * _PAD), np.uint8)
    for tile, part in parts.items():
        left, top, right, bottom = np.add(tile.own, _PAD)
        whole[top:bottom, left:right] = part.openness(tile)
    lines, side = [], 512
    for top in range(0, whole.shape[0] - 3, side):
        progress(top / whole.shape[0], "Drawing the ribs")
        for left in range(0, whole.shape[1] - 3, side):
            block = whole[top : top + side + 3, left : left + side + 3]
            if block.min() < block.max():
                block = block[:-2] + 2 * block[1:-1] + block[2:]  # a slight blur, which leaves 0 to 32
                block = block[:, :-2] + 2 * block[:, 1:-1] + block[:, 2:]
                tracer = contourpy.contour_generator(z=block, line_type="ChunkCombinedOffset")
                (points,), (starts,) = tracer.lines(16 + 2**-6)  # type: ignore[misc]
                if points is not None and starts is not None:
                    points = (np.asarray(points) + np.array([left, top]) + 1.5 - _PAD).round(6)
                    line = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
                    lines.append(shapely.linestrings(points, indices=line))
    if not lines:
        return np.empty(0, object)
    lines_found = np.concatenate(lines)
    closed = shapely.is_closed(lines_found)
    joined = shapely.line_merge(shapely.multilinestrings(lines_found[~closed]), directed=True)
    return np.concatenate((lines_found[closed], shapely.get_parts(joined)))


def straightened(rings: Shapes, tolerance: float, progress: Progress) -> Shapes:
    """Each as a ring of few corners, whose sides are the least-squares lines through its pixels."""
    done = [np.empty(0, object)]
    for first in range(0, len(rings), _BATCH):
        progress(first / len(rings), "Straightening the ribs")
        done.append(_straightened(rings[first : first + _BATCH], tolerance))
    return np.concatenate(done)


def _straightened(lines: Shapes, tolerance: float) -> Shapes:
    points, ring = shapely.get_coordinates(lines, return_index=True)
    numbered = shapely.linestrings(np.column_stack((points, np.arange(len(points)))), indices=ring)
    kept = shapely.get_coordinates(
        shapely.simplify(numbered, tolerance, preserve_topology=False), include_z=True
    )
    side = np.searchsorted(np.unique(kept[:, 2]), np.arange(len(points)), side="right") - 1
    starts = np.unique(kept[:, 2]).astype(int)
    count = np.bincount(side)
    # A side's ends are rounded by the corners, so its middle counts for more.
    along = np.arange(len(points)) - starts[side]
    weight = np.minimum(np.minimum(along, count[side] - along) / (4 * tolerance), 1) ** 2 + 1e-3
    middle = sums(side, points * weight[:, None], len(starts)) / np.bincount(side, weight)[:, None]
    offset = (points - middle[side]) @ [1, 1j]
    spread = np.bincount(side, weight * (offset**2).real) + 1j * np.bincount(side, weight * (offset**2).imag)
    heading = np.column_stack((np.cos(np.angle(spread) / 2), np.sin(np.angle(spread) / 2)))
    sides = np.flatnonzero(count > 1)  # less the point that closes each ring
    sides = sides[np.bincount(ring[starts[sides]], minlength=len(lines))[ring[starts[sides]]] >= 3]
    if not len(sides):
        return np.empty(0, object)
    # A short side between two long ones is a corner that the pixels rounded.
    long, before = count[sides] > 4 * tolerance + 1, _before(ring[starts[sides]])
    after = np.argsort(before)
    square = np.abs(dot(heading[sides[before]], heading[sides[after]])) < 0.7
    sides = sides[~(~long & long[before] & long[after] & square)]
    owner = ring[starts[sides]]
    earlier = sides[_before(owner)]
    near = (points[starts[sides]] + points[np.minimum(starts[earlier] + count[earlier], len(points) - 1)]) / 2
    both, corner = np.concatenate((sides, earlier)), np.tile(np.arange(len(sides)), 2)
    corners = meeting_points(near, corner, middle[both], heading[both], pull=0.05)
    corners = np.where((norm(corners - near) < 4 * tolerance)[:, None], corners, near)
    enough = np.bincount(owner)[owner] >= 3
    return shapely.linearrings(corners[enough], indices=np.unique(owner[enough], return_inverse=True)[1])


def _before(ring: Ints) -> Ints:
    """The place of the entry before each, going round its ring."""
    before = np.arange(len(ring)) - 1
    firsts = np.flatnonzero(np.diff(ring, prepend=-1))
    before[firsts] = np.append(firsts[1:], len(ring)) - 1
    return before


class Paths:
    """A PDF's own lines. The rendering says which of them are ribs; they say exactly where."""

    def __init__(self, pieces: Floats) -> None:
        self._pieces, self._tree = pieces, shapely.STRtree(shapely.linestrings(pieces))

    def snapped(self, rings: Shapes, reach: float) -> Shapes:
        """Each corner goes to the nearest line, and on to an end of it that is within reach."""
        corners, ring = shapely.get_coordinates(rings, return_index=True)
        corner, piece = self._tree.query_nearest(shapely.points(corners), reach, all_matches=False)
        start, along = self._pieces[piece, 0], self._pieces[piece, 1] - self._pieces[piece, 0]
        share = (dot(corners[corner] - start, along) / dot(along, along)).clip(0, 1)
        share = np.where(np.minimum(share, 1 - share) * norm(along) < reach, share.round(), share)
        corners[corner] = start + share[:, None] * along
        return shapely.simplify(shapely.linearrings(corners, indices=ring), reach / 100)


def assembled(shells: Shapes, pillars: Shapes) -> shapely.MultiPolygon:
    """Each pillar goes in the smallest perimeter that holds it."""
    areas = shapely.polygons(shells)
    pillar, shell = shapely.STRtree(shapely.get_point(pillars, 0)).query(areas, "contains")[::-1]
    order = np.argsort(-shapely.area(areas)[shell])
    holder = np.full(len(pillars), -1)
    holder[pillar[order]] = shell[order]
    whole = shapely.MultiPolygon(
        [shapely.Polygon(each, pillars[holder == index]) for index, each in enumerate(shells)]
    )
    if whole.is_valid:
        return whole
    return shapely.MultiPolygon(list(polygons_in(shapely.make_valid(whole, method="structure"))))
