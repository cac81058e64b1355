"""Roadways that cross: the lower one's ribs stop at the upper one's, or all four are drawn through."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.levels import four_sided
from uhfplanner.files.dxf.roadways.ends import (
    IN_LINE,
    SHORT_OF_RIB,
    SLACK,
    are_faced,
    free_ends,
    nearby_groups,
)
from uhfplanner.files.dxf.roadways.pieces import Pieces
from uhfplanner.files.dxf.roadways.sides import NARROWEST, WIDEST
from uhfplanner.files.dxf.shapes import marked
from uhfplanner.mine.geometry import Fence
from uhfplanner.mine.groups import least, match
from uhfplanner.mine.plan import Crossing
from uhfplanner.mine.vectors import cross, dot, left_of, norm, unit

_STRAIGHT_ON = np.cos(np.radians(10))


def hidden_stretches(spans: Floats, walls: Fence, width: float) -> tuple[Bools, Floats]:
    """Which gaps run into another roadway and out again, and each stretch that they spend in one."""
    slack = SLACK * width * unit(spans[:, 1] - spans[:, 0])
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


def resumed_stretches(tips: Floats, outward: Floats, end: Ints, ribs: Pieces, width: float) -> Floats:
    """Stretches from a rib that stops against another to where it starts again, a roadway further on.

    The far rib of the upper roadway need not be there: it may have been trimmed for a label.
    """
    met = ribs.fence.first(tips - SLACK * width * outward, (SLACK + SHORT_OF_RIB) * width * outward)[0]
    against = np.flatnonzero((met >= 0) & (cross(ribs.tangent[met], outward) > 0.5))
    tip, piece = ribs.fence.tree.query(shapely.points(tips[against]), "dwithin", WIDEST * width)
    tip = against[tip]
    step = ribs.fence.pieces[piece, 1 - end[tip]] - tips[tip]
    ahead, heading = dot(step, outward[tip]), outward[tip] * (2 * end[tip] - 1)[:, None]
    fits = (ahead > NARROWEST * width) & (np.abs(cross(step, outward[tip])) < SLACK * width)
    fits &= dot(ribs.tangent[piece], heading) > _STRAIGHT_ON
    nearest = np.flatnonzero(fits)[least(tip[fits], ahead[fits])]
    tip, stretches = tip[nearest], np.stack((tips[tip], tips[tip] + step), axis=1)[nearest]
    return np.where(end[tip, None, None] == 1, stretches, stretches[:, ::-1])


def underpasses(
    seen: Floats, resumed: Floats, ribs: Pieces, walls: Fence, width: float
) -> tuple[list[Crossing], Floats]:
    """The crossings that two facing stretches make, and the places where one rib is all that shows one."""
    hidden = np.concatenate((seen, resumed))
    middle, heading = hidden.mean(axis=1), unit(hidden[:, 1] - hidden[:, 0])
    pairs = KDTree(middle).query_pairs(3 * WIDEST * width, output_type="ndarray")
    one, other = pairs.T
    across = cross(heading[one], middle[other] - middle[one]) / width
    facing = (dot(heading[one], heading[other]) < -IN_LINE) & (across > NARROWEST) & (across < WIDEST)
    pairs = pairs[facing][match(pairs[facing], norm(middle[other] - middle[one])[facing], len(hidden))]
    lone = np.delete(seen, pairs[pairs < len(seen)], axis=0)
    lone = lone[~are_faced(lone.mean(axis=1), lone[:, 1] - lone[:, 0], ribs, width)]  # else it is a side road
    along = unit(lone[:, 1] - lone[:, 0])
    gone = ribs.fence.first(lone[:, 0] - width / 2 * along, WIDEST * width * left_of(along))[1] * WIDEST
    across = (np.where(np.isfinite(gone) & (gone > NARROWEST), gone, 1) * width)[:, None] * left_of(along)
    opposite = lone[:, ::-1] + across[:, None] + width * along[:, None] * np.array([[1], [-1]])
    found = [hidden_stretches(each[None], walls, width)[1] for each in opposite]
    assumed = np.reshape(
        [(own, each[0]) for own, each in zip(lone, found, strict=True) if len(each) == 1], (-1, 2, 2, 2)
    )
    quads = np.concatenate((hidden[pairs], assumed)).reshape(-1, 4, 2)
    unsure = np.concatenate((lone.mean(axis=1), middle[pairs[(pairs >= len(seen)).any(axis=1)]].mean(axis=1)))
    return [four_sided(each) for each in quads], unsure


def crossed_ribs(ribs: Pieces, width: float) -> Floats:
    """The points where one rib is drawn through another."""
    steps = ribs.fence.pieces[:, 1] - ribs.fence.pieces[:, 0]
    one, other, gone = ribs.fence.hits(ribs.fence.pieces[:, 0], steps)
    through = other - one > 4
    through &= np.abs(cross(ribs.tangent[one], ribs.tangent[other])) > 0.2
    ending = marked(len(ribs), free_ends(ribs, width)[0])
    through &= ~ending[one] & ~ending[other]
    points = (ribs.fence.pieces[one, 0] + gone[:, None] * steps[one])[through]
    return points[np.unique(np.round(points / (0.01 * width)), axis=0, return_index=True)[1]]


def drawn_through(points: Floats, width: float) -> list[Crossing]:
    """Roadways whose ribs cross at four `points`, which may or may not mean that they join."""
    group, found = nearby_groups(points, width), []
    for label in np.flatnonzero(np.bincount(group) >= 4):
        hull = shapely.multipoints(points[group == label]).convex_hull.simplify(SLACK * width)
        if len(corners := shapely.get_coordinates(hull)[:-1]) == 4:
            found.append(four_sided(corners, joined=True))
    return found
