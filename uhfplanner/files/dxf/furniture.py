"""What a sheet has besides the mine: its coordinate grid, borders, boxes and ticks."""

from itertools import combinations

import numpy as np
import shapely

from uhfplanner.arrays import Bools
from uhfplanner.files.dxf.joining import line_ends
from uhfplanner.files.dxf.shapes import marked, sample
from uhfplanner.mine.geometry import Shapes
from uhfplanner.mine.vectors import cross, dot, norm, unit

_FINEST_GRID, _WIDEST_CENTRES = 50, 150  # drawing units, be they feet or metres
_MOST_FAMILIES = 40
SYMBOL = 3  # widths across
_TICK = 5  # widths
_OVERSHOT = 2  # a rib that is drawn too long crosses another at each end


def are_grid(lines: Shapes) -> Bools:
    """Two sets of equal straight lines, square to each other and at one spacing."""
    grid = np.zeros(len(lines), dtype=bool)
    if not len(lines):
        return grid
    ends, length = line_ends(lines), shapely.length(lines)
    along = ends[:, 1] - ends[:, 0]
    long = np.flatnonzero((norm(along) > 0.9999 * length) & (length > 2 * _FINEST_GRID))
    turn = np.round(np.degrees(np.arctan2(*along[long].T)) % 180, 1) % 180
    keys = np.column_stack((turn, np.round(100 * np.log(length[long]))))
    _, family, counts = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
    families = []
    for label in np.argsort(-np.bincount(family, length[long]))[:_MOST_FAMILIES]:
        members = long[family == label]
        heading, middle = unit(along[members[0]]), ends[members].mean(axis=1)
        gaps = np.diff(np.sort(cross(heading, middle - middle[0])))
        abreast = np.ptp(dot(heading, middle - middle[0])) < 0.01 * length[members[0]]
        if counts[label] > 1 and abreast and gaps.min() >= _FINEST_GRID and np.ptp(gaps) < 0.01 * gaps[0]:
            families.append((members, heading, gaps[0]))
    for (one, heading, gap), (other, across, other_gap) in combinations(families, 2):
        if abs(dot(heading, across)) < 0.01 and abs(gap / other_gap - 1) < 0.01:
            stopping = shapely.dwithin(
                shapely.points(ends[one]), shapely.multilinestrings(lines[other]), gap / 4
            )
            grid[np.r_[one, other]] |= gap > _WIDEST_CENTRES or not stopping.any()
    return grid


def is_ruled(lines: Shapes) -> bool:
    """Whether they are mostly straight and cross each other again and again, as in a table."""
    straight = lines[shapely.get_num_points(lines) == 2]
    if 2 * len(straight) <= len(lines):
        return False
    some = sample(straight)
    crossings = np.bincount(shapely.STRtree(straight).query(some, "crosses")[0], minlength=len(some))
    return bool((crossings > _OVERSHOT).mean() > 0.5)


def are_rectangles(lines: Shapes) -> Bools:
    boxed = shapely.oriented_envelope(lines)
    alike = np.abs(shapely.length(lines) - shapely.length(boxed)) < 0.002 * shapely.length(lines)
    full = shapely.area(shapely.convex_hull(lines)) > np.maximum(
        0.995 * shapely.area(boxed), shapely.length(lines) ** 2 / 400
    )
    return shapely.is_closed(lines) & alike & full


def are_symbols(lines: Shapes, width: float) -> Bools:
    """Small lines that are folded on themselves, unless they could be a small pillar."""
    size = norm(np.diff(shapely.bounds(lines).reshape(-1, 2, 2), axis=1)[:, 0])
    symbol = (size < SYMBOL * width) & (shapely.length(lines) > 1.5 * size)
    symbol[symbol] = shapely.area(shapely.convex_hull(lines[symbol])) < 0.6 * width**2
    return symbol


def are_furniture(lines: Shapes, openings: Shapes, width: float) -> Bools:
    """The grid and symbols; and, clear of the mine, straight rules, rings and ticks."""
    mine = shapely.multipolygons(openings).convex_hull
    clear = np.flatnonzero(~shapely.dwithin(mine, lines, width))
    length = shapely.length(lines[clear])
    straight = shapely.get_num_points(lines[clear]) == 2
    far = ~shapely.dwithin(mine, lines[clear], mine.length)
    plain = (
        are_rectangles(lines[clear])
        | (length < _TICK * width)
        | far
        | (straight & (length > mine.length / 8))
    )
    plain |= shapely.is_closed(lines[clear]) & shapely.intersects(shapely.convex_hull(lines[clear]), mine)
    return are_grid(lines) | are_symbols(lines, width) | marked(len(lines), clear[plain])
