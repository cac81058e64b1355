"""Strings loose lines into chains and rings, across the gaps and overlaps that digitising leaves."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.shapes import marked
from uhfplanner.mine.geometry import Shapes, segments
from uhfplanner.mine.groups import components

GAP_IN_OUTLINE = 0.45  # of its length: one whole side of an oblong pillar may be missing
_ROUNDS = 6
_HABIT = 10  # gaps: enough to show how wide this drawing's gaps are


def split_closed(lines: Shapes) -> tuple[Shapes, Shapes]:
    closed = shapely.is_closed(lines)
    return lines[closed & (shapely.get_num_points(lines) > 3)], lines[~closed]


def line_ends(lines: Shapes) -> Floats:
    """As [line, end, x or y]."""
    points, counts = shapely.get_coordinates(lines), shapely.get_num_points(lines)
    last = np.cumsum(counts) - 1
    return np.stack((points[last - counts + 1], points[last]), axis=1)


def weld(lines: Shapes, tolerance: float) -> Shapes:
    """Separate segments, each drawn once, with points that all but coincide made one."""
    if not len(lines):
        return lines
    points, index = np.unique(segments(lines).reshape(-1, 2) @ (1, 1j), return_inverse=True)
    points = np.column_stack((points.real, points.imag))
    # A few neighbours each, not all pairs: a dense scribble must not cost its square.
    distance, neighbour = KDTree(points).query(points, k=4, distance_upper_bound=tolerance)
    near = np.isfinite(distance)
    labels = components(np.column_stack([np.nonzero(near)[0], neighbour[near]]), len(points))
    pairs = np.unique(np.sort(labels[index].reshape(-1, 2), axis=1), axis=0)
    welded = points[np.unique(labels, return_index=True)[1]]
    return shapely.linestrings(welded[pairs[pairs[:, 0] != pairs[:, 1]]])


def merge(lines: Shapes) -> Shapes:
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines))) if len(lines) else lines


def join(lines: Shapes, small_gap: float, share: float) -> tuple[Shapes, Shapes, Floats]:
    """Rings, the chains left over, and the gaps bridged. Longer chains may bridge more, hence the rounds."""
    rings, chains = split_closed(merge(lines))
    bridges, usual_gap = np.empty((0, 2, 2)), small_gap
    for _ in range(_ROUNDS):
        again = retraced(chains, small_gap)
        new = np.empty((0, 2, 2)) if again.any() else _bridges(chains, usual_gap, share, small_gap)
        if not len(new) and not again.any():
            break
        more, chains = split_closed(merge(np.concatenate((chains[~again], shapely.linestrings(new)))))
        rings, bridges = np.concatenate((rings, more)), np.concatenate((bridges, new))
        if small_gap and len(bridges) >= _HABIT:
            widths = np.linalg.norm(bridges[:, 1] - bridges[:, 0], axis=1)
            usual_gap = max(small_gap, 3 * float(np.median(widths)))
    return rings, chains, bridges.mean(axis=1)


def retraced(chains: Shapes, reach: float) -> Bools:
    """Chains that run along longer ones all the way, as the spur of an overlap does."""
    length, tree = shapely.length(chains), shapely.STRtree(chains)
    rank = np.argsort(np.argsort(length))
    suspects = np.arange(len(chains) if reach else 0)
    for share in (0.5, 0, 1, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875):
        points = shapely.line_interpolate_point(chains[suspects], share, normalized=True)
        suspect, other = tree.query(points, "dwithin", reach)
        suspects = np.unique(suspects[suspect][rank[other] > rank[suspects[suspect]]])
    return marked(len(chains), suspects)


def _bridges(chains: Shapes, usual_gap: float, share: float, reach: float) -> Floats:
    """Segments between free ends that are each other's nearest, and either close or overlapping."""
    ends = line_ends(chains).reshape(-1, 2)
    if not len(ends):
        return np.empty((0, 2, 2))
    own, length = np.arange(len(ends)), np.repeat(shapely.length(chains), 2)
    distance, nearest = KDTree(ends).query(ends, k=3)
    is_stub = (nearest[:, 1] == own ^ 1) & (distance[:, 1] > GAP_IN_OUTLINE * length)
    gap, other = distance[own, 1 + is_stub], nearest[own, 1 + is_stub]
    mutual = (np.append(other, -1)[other] == own) & (own < other) & (gap > 0)
    pairs, gap = np.stack((own, other), axis=1)[mutual], gap[mutual]
    close = gap <= np.maximum(usual_gap, share * length[pairs].min(axis=1))
    return ends[pairs[close | _overlap(chains, ends, pairs, reach)]]


def _overlap(chains: Shapes, ends: Floats, pairs: Ints, reach: float) -> Bools:
    """Whether each of two ends lies on the other's chain."""
    on_other = shapely.dwithin(shapely.points(ends[pairs]), chains[pairs[:, ::-1] // 2], reach)
    return on_other.all(axis=1) & (pairs[:, 0] // 2 != pairs[:, 1] // 2)
