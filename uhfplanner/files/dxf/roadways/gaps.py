"""What the free ends of ribs mean: a gap, a roadway that passes under another, or one that joins it."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.levels import four_sided
from uhfplanner.files.dxf.roadways.pieces import Pieces
from uhfplanner.files.dxf.roadways.sides import NARROWEST, WIDEST
from uhfplanner.mine.geometry import Fence, Shapes, segments
from uhfplanner.mine.groups import components, match
from uhfplanner.mine.plan import Crossing
from uhfplanner.mine.vectors import cross, dot, left_of, norm, unit

# In widths.
_LONGEST_GAP = 20  # in one rib, or under other roadways
_LONGEST_BLANK = 8  # in both ribs
_SLIGHT_BLANK = 1.5
_OUT_OF_LINE = 0.6
_SLACK = 0.2
_SHORT_OF_RIB = 0.4

_IN_LINE = np.cos(np.radians(30))
_RIVALS = 24  # ends that are tried for each


@dataclass(frozen=True, eq=False)
class Mended:
    pieces: Pieces  # the ribs that were not drawn
    overpasses: list[Crossing]
    corners: Floats  # where those meet the drawn ribs
    gaps: Floats
    blanks: Floats  # where neither rib was drawn
    abutments: Floats  # where a rib ends against another, and does not come out on the far side


def mend(ribs: Pieces, known: Shapes, width: float) -> Mended:
    """`known` is ground that a roadway may join or pass under."""
    outlines = segments(shapely.get_rings(shapely.orient_polygons(known)))
    walls = Fence(np.concatenate((ribs.fence.pieces, outlines))) if len(outlines) else ribs.fence
    piece, end = np.nonzero(ribs.free)
    tips, outward = ribs.ends[piece, end], ribs.tangent[piece] * (2 * end - 1)[:, None]
    pairs = _in_line(tips[:, :2], outward, end, width)
    spans, middle = tips[pairs], tips[pairs, :2].mean(axis=1)
    along = (spans[:, 1] - spans[:, 0])[:, :2]
    under, hidden = _hidden_stretches(spans[:, :, :2], walls, width)
    faced = ribs.fence.first(middle, WIDEST * width * left_of(unit(along)))[0]
    blank = ((faced < 0) | (dot(ribs.tangent[faced], unit(along)) > -_IN_LINE)) & ~under
    taken = ~blank | (norm(along) < _LONGEST_BLANK * width)
    rest = np.setdiff1d(np.arange(len(tips)), pairs[taken])
    stubs, met = _stubs(tips[rest], outward[rest], end[rest], walls, width)
    overpasses, lone = _paired(hidden, width)
    return Mended(
        Pieces.bridging(np.concatenate((spans[taken], stubs)), width),
        overpasses,
        hidden.reshape(-1, 2),
        middle[taken & ~under],
        _once(middle[taken & blank & (norm(along) > _SLIGHT_BLANK * width)], width),
        _once(np.concatenate((stubs[met < len(ribs), 0, :2], lone)), width, fewest=2),
    )


def _in_line(tips: Floats, outward: Floats, end: Ints, width: float) -> Ints:
    """Pairs of the end of one rib and the start of another that carries it on."""
    stops, starts = np.flatnonzero(end == 1), np.flatnonzero(end == 0)
    if not (len(stops) and len(starts)):
        return np.empty((0, 2), dtype=int)
    gap, near = KDTree(tips[starts]).query(tips[stops], _RIVALS, distance_upper_bound=_LONGEST_GAP * width)
    pairs = np.column_stack((stops[np.nonzero(np.isfinite(gap))[0]], starts[near[np.isfinite(gap)]]))
    one, other = outward[pairs[:, 0]], -outward[pairs[:, 1]]
    step = tips[pairs[:, 1]] - tips[pairs[:, 0]]
    # On a curve the gap lies midway between the two directions, and a ragged end may point anywhere near.
    aside = np.abs(cross(unit(one + other), step))
    fits = (dot(one, other) > _IN_LINE) & (dot(unit(step), unit(one + other)) > _IN_LINE)
    fits &= aside < _OUT_OF_LINE * width + 0.1 * norm(step)
    return pairs[fits][match(pairs[fits], (norm(step) + 3 * aside)[fits], len(tips))]


def _hidden_stretches(spans: Floats, walls: Fence, width: float) -> tuple[Bools, Floats]:
    """Which gaps run into another roadway and out again, and each stretch that they spend in one."""
    slack = _SLACK * width * unit(spans[:, 1] - spans[:, 0])
    start, reach = spans[:, 0] - slack, spans[:, 1] - spans[:, 0] + 2 * slack
    ray, piece, gone = walls.hits(start, reach)
    sine = cross(unit(walls.pieces[piece, 1] - walls.pieces[piece, 0]), unit(reach[ray]))
    order = np.lexsort((gone, ray))
    order = order[np.abs(sine[order]) > 0.2]
    ray, gone, sine = ray[order], gone[order], sine[order]
    entering = np.flatnonzero((ray[:-1] == ray[1:]) & (sine[:-1] > 0) & (sine[1:] < 0))
    points = start[ray] + gone[:, None] * reach[ray]
    return np.isin(np.arange(len(spans)), ray[entering]), np.stack(
        (points[entering], points[entering + 1]), axis=1
    )


def _paired(hidden: Floats, width: float) -> tuple[list[Crossing], Floats]:
    """The crossings that two facing stretches make, and the ends of any stretch that faces none."""
    middle, heading = hidden.mean(axis=1), unit(hidden[:, 1] - hidden[:, 0])
    pairs = KDTree(middle).query_pairs(3 * WIDEST * width, output_type="ndarray")
    one, other = pairs.T
    across = cross(heading[one], middle[other] - middle[one]) / width
    facing = (dot(heading[one], heading[other]) < -_IN_LINE) & (across > NARROWEST) & (across < WIDEST)
    pairs = pairs[facing][match(pairs[facing], norm(middle[other] - middle[one])[facing], len(hidden))]
    lone = np.delete(hidden, pairs.ravel(), axis=0).reshape(-1, 2)
    return [four_sided(each) for each in hidden[pairs].reshape(-1, 4, 2)], lone


def _stubs(tips: Floats, outward: Floats, end: Ints, walls: Fence, width: float) -> tuple[Floats, Ints]:
    """Ribs carried on into an opening that they all but reach, and the piece of wall that each crosses."""
    start, reach = tips[:, :2] - _SLACK * width * outward, (_SLACK + _SHORT_OF_RIB) * width * outward
    ray, piece, gone = walls.hits(start, reach)
    entering = cross(unit(walls.pieces[piece, 1] - walls.pieces[piece, 0]), outward[ray]) > 0.2
    ray, first = np.unique(ray[entering], return_index=True)
    stubs = np.stack((tips[ray], tips[ray]), axis=1)
    stubs[np.arange(len(ray)), end[ray], :2] = start[ray] + (gone[entering][first, None] + 0.6) * reach[ray]
    return stubs, piece[entering][first]


def _groups(points: Floats, width: float) -> Ints:
    return components(KDTree(points).query_pairs(WIDEST * width, output_type="ndarray"), len(points))


def _once(points: Floats, width: float, fewest: int = 1) -> Floats:
    """One point for both ribs of a roadway."""
    _, first, count = np.unique(_groups(points, width), return_index=True, return_counts=True)
    return points[first[count >= fewest]]


def crossed_ribs(ribs: Pieces, width: float) -> tuple[list[Crossing], Floats]:
    """Where two roadways are each drawn through the other, which may or may not mean that they join."""
    steps = ribs.fence.pieces[:, 1] - ribs.fence.pieces[:, 0]
    one, other, gone = ribs.fence.hits(ribs.fence.pieces[:, 0], steps)
    through = (ribs.chain[one] <= ribs.chain[other]) & (np.abs(one - other) > 8) & (one < other)
    through &= np.abs(cross(ribs.tangent[one], ribs.tangent[other])) > 0.2
    through &= ~(ribs.free[one] | ribs.free[other]).any(axis=1)
    points = (ribs.fence.pieces[one, 0] + gone[:, None] * steps[one])[through]
    points = points[np.unique(np.round(points / (0.01 * width)), axis=0, return_index=True)[1]]
    group, found = _groups(points, width), []
    for label in np.flatnonzero(np.bincount(group) >= 4):
        hull = shapely.multipoints(points[group == label]).convex_hull.simplify(_SLACK * width)
        if len(corners := shapely.get_coordinates(hull)[:-1]) == 4:
            found.append(four_sided(corners, joined=True))
    return found, points
