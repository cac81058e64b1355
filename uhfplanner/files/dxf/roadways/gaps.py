"""What the free ends of ribs mean: a gap, a roadway that passes under another, or one that joins it."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats, Ints
from uhfplanner.files.dxf.roadways.crossings import hidden_stretches, resumed_stretches, underpasses
from uhfplanner.files.dxf.roadways.ends import (
    IN_LINE,
    SHORT_OF_RIB,
    SLACK,
    are_faced,
    free_ends,
    one_each,
)
from uhfplanner.files.dxf.roadways.pieces import Pieces
from uhfplanner.mine.geometry import Fence, Shapes, segments
from uhfplanner.mine.groups import match
from uhfplanner.mine.plan import Crossing
from uhfplanner.mine.vectors import cross, dot, norm, unit

# In widths.
_LONGEST_GAP = 20  # in one rib, or under other roadways
_LONGEST_BLANK = 8  # in both ribs
_SLIGHT_BLANK = 1.5
_OUT_OF_LINE = 0.6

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
    piece, end = free_ends(ribs, width)
    tips, outward = ribs.ends[piece, end], ribs.tangent[piece] * (2 * end - 1)[:, None]
    pairs = _in_line(tips[:, :2], outward, end, width)
    pairs = np.concatenate((pairs, _round_corners(tips[:, :2], end, pairs, ribs, width)))
    spans, middle = tips[pairs], tips[pairs, :2].mean(axis=1)
    along = (spans[:, 1] - spans[:, 0])[:, :2]
    under, hidden = hidden_stretches(spans[:, :, :2], walls, width)
    blank = ~are_faced(middle, along, ribs, width) & ~under
    taken = ~blank | (norm(along) < _LONGEST_BLANK * width)
    rest = np.setdiff1d(np.arange(len(tips)), pairs[taken])
    turns, cornered = _missing_corners(tips, outward, end, rest, ribs, width)
    rest = np.setdiff1d(rest, cornered)
    stubs, met = _stubs(tips[rest], outward[rest], end[rest], walls, width)
    unseen = np.setdiff1d(np.arange(len(tips)), pairs[under])
    resumed = resumed_stretches(tips[unseen, :2], outward[unseen], end[unseen], ribs, width)
    overpasses, halves = underpasses(hidden, resumed, ribs, walls, width)
    return Mended(
        Pieces.bridging(np.concatenate((spans[taken], turns, stubs)), width),
        overpasses,
        np.concatenate((middle[taken & ~under], turns[: len(cornered), 1, :2])),
        one_each(middle[taken & blank & (norm(along) > _SLIGHT_BLANK * width)], width),
        one_each(stubs[met < len(ribs), 0, :2], width, fewest=2),
        halves,
    )


def _near(tips: Floats, stops: Ints, starts: Ints, width: float) -> Ints:
    if not (len(stops) and len(starts)):
        return np.empty((0, 2), dtype=int)
    gap, near = KDTree(tips[starts]).query(tips[stops], _RIVALS, distance_upper_bound=_LONGEST_GAP * width)
    return np.column_stack((stops[np.nonzero(np.isfinite(gap))[0]], starts[near[np.isfinite(gap)]]))


def _round_corners(tips: Floats, end: Ints, taken: Ints, ribs: Pieces, width: float) -> Ints:
    """Further pairs, not in line, whose gap runs opposite a drawn rib: a pillar's side may be missing."""
    stops, starts = (np.setdiff1d(np.flatnonzero(end == each), taken) for each in (1, 0))
    pairs = _near(tips, stops, starts, width)
    start, step = tips[pairs[:, 0]], tips[pairs[:, 1]] - tips[pairs[:, 0]]
    faced = sum(
        are_faced(start + each * step, step, ribs, width).astype(int) for each in (0.2, 0.4, 0.6, 0.8)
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
    fits = (dot(one, other) > IN_LINE) & (dot(unit(step), unit(one + other)) > IN_LINE)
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
    fits = (np.minimum(first, second) > -SLACK * width) & (first + second < _LONGEST_GAP * width)
    for point, along, length in ((stop, out, first), (start, -back, -second)):
        probes = (point + each * length[:, None] * along for each in (0.25, 0.5))
        fits &= (np.abs(length) < slight) | np.any(
            [are_faced(each, along, ribs, width) for each in probes], axis=0
        )
    taken = np.flatnonzero(fits)[match(pairs[fits], (first + second)[fits], len(tips))]
    stops, starts = tips[pairs[taken].T]
    corners = np.column_stack((corner[taken], stops[:, 2]))
    return np.concatenate((np.stack((stops, corners), axis=1), np.stack((corners, starts), axis=1))), pairs[
        taken
    ]


def _stubs(tips: Floats, outward: Floats, end: Ints, walls: Fence, width: float) -> tuple[Floats, Ints]:
    """Ribs carried on into an opening that they all but reach, and the piece of wall that each crosses."""
    start, reach = tips[:, :2] - SLACK * width * outward, (SLACK + SHORT_OF_RIB) * width * outward
    ray, piece, gone = walls.hits(start, reach)
    entering = cross(unit(walls.pieces[piece, 1] - walls.pieces[piece, 0]), outward[ray]) > 0.2
    ray, first = np.unique(ray[entering], return_index=True)
    stubs = np.stack((tips[ray], tips[ray]), axis=1)
    stubs[np.arange(len(ray)), end[ray], :2] = start[ray] + (gone[entering][first, None] + 0.6) * reach[ray]
    return stubs, piece[entering][first]
