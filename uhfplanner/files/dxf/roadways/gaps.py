"""What the free ends of ribs mean: a gap, a roadway that passes under another, or one that joins it."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.levels import four_sided
from uhfplanner.files.dxf.roadways.pieces import TOUCHING, Pieces
from uhfplanner.files.dxf.roadways.sides import NARROWEST, WIDEST
from uhfplanner.files.dxf.shapes import marked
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
    gaps: Floats
    blanks: Floats  # where neither rib was drawn
    abutments: Floats  # where a rib ends against another, and does not come out on the far side
    halves: Floats  # where only one rib of a roadway shows that it passes under another


def mend(ribs: Pieces, known: Shapes, width: float) -> Mended:
    """`known` is ground that a roadway may join or pass under."""
    outlines = segments(shapely.get_rings(shapely.orient_polygons(known)))
    walls = Fence(np.concatenate((ribs.fence.pieces, outlines))) if len(outlines) else ribs.fence
    piece, end = _free_ends(ribs, width)
    tips, outward = ribs.ends[piece, end], ribs.tangent[piece] * (2 * end - 1)[:, None]
    pairs = _in_line(tips[:, :2], outward, end, width)
    pairs = np.concatenate((pairs, _round_corners(tips[:, :2], end, pairs, ribs, width)))
    spans, middle = tips[pairs], tips[pairs, :2].mean(axis=1)
    along = (spans[:, 1] - spans[:, 0])[:, :2]
    under, hidden = _hidden_stretches(spans[:, :, :2], walls, width)
    blank = ~_are_faced(middle, along, ribs, width) & ~under
    taken = ~blank | (norm(along) < _LONGEST_BLANK * width)
    rest = np.setdiff1d(np.arange(len(tips)), pairs[taken])
    turns, cornered = _missing_corners(tips, outward, end, rest, ribs, width)
    rest = np.setdiff1d(rest, cornered)
    stubs, met = _stubs(tips[rest], outward[rest], end[rest], walls, width)
    overpasses, lone = _paired(hidden, ribs, walls, width)
    return Mended(
        Pieces.bridging(np.concatenate((spans[taken], turns, stubs)), width),
        overpasses,
        np.concatenate((middle[taken & ~under], turns[: len(cornered), 1, :2])),
        _once(middle[taken & blank & (norm(along) > _SLIGHT_BLANK * width)], width),
        _once(stubs[met < len(ribs), 0, :2], width, fewest=2),
        lone,
    )


def _free_ends(ribs: Pieces, width: float) -> tuple[Ints, Ints]:
    """The pieces at which a rib starts (0) or stops (1), with no other to carry it on."""
    keys = np.round((ribs.fence.pieces - ribs.middle[0]) / (1e-4 * width)) @ (1, 1j)
    piece, end = np.nonzero(np.column_stack([~np.isin(keys[:, each], keys[:, 1 - each]) for each in (0, 1)]))
    tips, outward = ribs.fence.pieces[piece, end], ribs.tangent[piece] * (2 * end - 1)[:, None]
    one, other = KDTree(tips).query_pairs(TOUCHING * width, output_type="ndarray").T
    meeting = end[one] != end[other]
    doubled = ~meeting & (dot(outward[one], outward[other]) > _IN_LINE)
    tip, beyond = ribs.fence.tree.query(
        shapely.points(tips + 2 * TOUCHING * width * outward), "dwithin", TOUCHING * width
    )
    overlapped = tip[dot(ribs.tangent[piece[tip]], ribs.tangent[beyond]) > _IN_LINE]
    free = ~marked(len(tips), np.r_[one[meeting], other[meeting | doubled], overlapped])
    return piece[free], end[free]


def _near(tips: Floats, stops: Ints, starts: Ints, width: float) -> Ints:
    if not (len(stops) and len(starts)):
        return np.empty((0, 2), dtype=int)
    gap, near = KDTree(tips[starts]).query(tips[stops], _RIVALS, distance_upper_bound=_LONGEST_GAP * width)
    return np.column_stack((stops[np.nonzero(np.isfinite(gap))[0]], starts[near[np.isfinite(gap)]]))


def _are_faced(points: Floats, along: Floats, ribs: Pieces, width: float) -> Bools:
    """Whether a drawn rib faces each point of a gap across a roadway."""
    faced, gone = ribs.fence.first(points, WIDEST * width * left_of(unit(along)))
    return (faced >= 0) & (dot(ribs.tangent[faced], unit(along)) < -_IN_LINE) & (gone * WIDEST > NARROWEST)


def _round_corners(tips: Floats, end: Ints, taken: Ints, ribs: Pieces, width: float) -> Ints:
    """Further pairs, not in line, whose gap runs opposite a drawn rib: a pillar's side may be missing."""
    stops, starts = (np.setdiff1d(np.flatnonzero(end == each), taken) for each in (1, 0))
    pairs = _near(tips, stops, starts, width)
    start, step = tips[pairs[:, 0]], tips[pairs[:, 1]] - tips[pairs[:, 0]]
    faced = sum(
        _are_faced(start + each * step, step, ribs, width).astype(int) for each in (0.2, 0.4, 0.6, 0.8)
    )
    fits = (faced >= 3) & (ribs.fence.first(start + 0.05 * step, 0.9 * step)[0] < 0)
    return pairs[fits][match(pairs[fits], norm(step)[fits], len(tips))]


def _in_line(tips: Floats, outward: Floats, end: Ints, width: float) -> Ints:
    """Pairs of the end of one rib and the start of another that carries it on."""
    pairs = _near(tips, np.flatnonzero(end == 1), np.flatnonzero(end == 0), width)
    one, other = outward[pairs[:, 0]], -outward[pairs[:, 1]]
    step = tips[pairs[:, 1]] - tips[pairs[:, 0]]
    # On a curve the gap lies midway between the two directions, and a ragged end may point anywhere near.
    aside = np.abs(cross(unit(one + other), step))
    fits = (dot(one, other) > _IN_LINE) & (dot(unit(step), unit(one + other)) > _IN_LINE)
    fits &= aside < _OUT_OF_LINE * width + 0.1 * norm(step)
    return pairs[fits][match(pairs[fits], (norm(step) + 3 * aside)[fits], len(tips))]


def _missing_corners(
    tips: Floats, outward: Floats, end: Ints, rest: Ints, ribs: Pieces, width: float
) -> tuple[Floats, Ints]:
    """Pairs among the `rest` that point at one corner, and the two legs by which each goes round it."""
    pairs = _near(tips[:, :2], rest[end[rest] == 1], rest[end[rest] == 0], width)
    pairs = pairs[np.abs(cross(*outward[pairs.T])) > 0.4]
    (stop, start), (out, back) = tips[pairs.T, :2], outward[pairs.T]
    first, second = (cross(start - stop, each) / cross(out, back) for each in (back, out))
    corner, slight = stop + first[:, None] * out, _SLIGHT_BLANK * width
    fits = (np.minimum(first, second) > -_SLACK * width) & (first + second < _LONGEST_GAP * width)
    for point, along, length in ((stop, out, first), (start, -back, -second)):
        probes = (point + each * length[:, None] * along for each in (0.25, 0.5))
        fits &= (np.abs(length) < slight) | np.any(
            [_are_faced(each, along, ribs, width) for each in probes], axis=0
        )
    taken = np.flatnonzero(fits)[match(pairs[fits], (first + second)[fits], len(tips))]
    stops, starts = tips[pairs[taken].T]
    corners = np.column_stack((corner[taken], stops[:, 2]))
    return np.concatenate((np.stack((stops, corners), axis=1), np.stack((corners, starts), axis=1))), pairs[
        taken
    ]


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


def _paired(hidden: Floats, ribs: Pieces, walls: Fence, width: float) -> tuple[list[Crossing], Floats]:
    """The crossings that two facing stretches make, and the places of any that faces none."""
    middle, heading = hidden.mean(axis=1), unit(hidden[:, 1] - hidden[:, 0])
    pairs = KDTree(middle).query_pairs(3 * WIDEST * width, output_type="ndarray")
    one, other = pairs.T
    across = cross(heading[one], middle[other] - middle[one]) / width
    facing = (dot(heading[one], heading[other]) < -_IN_LINE) & (across > NARROWEST) & (across < WIDEST)
    pairs = pairs[facing][match(pairs[facing], norm(middle[other] - middle[one])[facing], len(hidden))]
    lone = np.delete(hidden, pairs.ravel(), axis=0)
    lone = lone[
        ~_are_faced(lone.mean(axis=1), lone[:, 1] - lone[:, 0], ribs, width)
    ]  # else it is a side road
    along = unit(lone[:, 1] - lone[:, 0])
    gone = ribs.fence.first(lone[:, 0] - width / 2 * along, WIDEST * width * left_of(along))[1] * WIDEST
    across = (np.where(np.isfinite(gone) & (gone > NARROWEST), gone, 1) * width)[:, None] * left_of(along)
    opposite = lone[:, ::-1] + across[:, None] + width * along[:, None] * np.array([[1], [-1]])
    found = [_hidden_stretches(each[None], walls, width)[1] for each in opposite]
    assumed = np.reshape(
        [(own, each[0]) for own, each in zip(lone, found, strict=True) if len(each) == 1], (-1, 2, 2, 2)
    )
    quads = np.concatenate((hidden[pairs], assumed)).reshape(-1, 4, 2)
    return [four_sided(each) for each in quads], lone.mean(axis=1)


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


def crossed_ribs(ribs: Pieces, width: float) -> Floats:
    """The points where one rib is drawn through another."""
    steps = ribs.fence.pieces[:, 1] - ribs.fence.pieces[:, 0]
    one, other, gone = ribs.fence.hits(ribs.fence.pieces[:, 0], steps)
    through = other - one > 4
    through &= np.abs(cross(ribs.tangent[one], ribs.tangent[other])) > 0.2
    ending = marked(len(ribs), _free_ends(ribs, width)[0])
    through &= ~ending[one] & ~ending[other]
    points = (ribs.fence.pieces[one, 0] + gone[:, None] * steps[one])[through]
    return points[np.unique(np.round(points / (0.01 * width)), axis=0, return_index=True)[1]]


def drawn_through(points: Floats, width: float) -> list[Crossing]:
    """Roadways whose ribs cross at four `points`, which may or may not mean that they join."""
    group, found = _groups(points, width), []
    for label in np.flatnonzero(np.bincount(group) >= 4):
        hull = shapely.multipoints(points[group == label]).convex_hull.simplify(_SLACK * width)
        if len(corners := shapely.get_coordinates(hull)[:-1]) == 4:
            found.append(four_sided(corners, joined=True))
    return found
