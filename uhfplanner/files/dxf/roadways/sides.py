"""Which lines are ribs, and which side of each is open.

A cut across a line meets others that run beside it. They are paired off so as to make the most roadways of a
likely width, which tells a thin pillar from the roadways on both sides of it. Each chain then goes by the
votes of all its pieces.
"""

from typing import NamedTuple

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.furniture import SYMBOL, are_rectangles, are_symbols
from uhfplanner.files.dxf.levels import APART
from uhfplanner.files.dxf.roadways.pieces import STEP, Pieces
from uhfplanner.files.dxf.shapes import marked
from uhfplanner.mine.geometry import Fence
from uhfplanner.mine.groups import bounds, least, means
from uhfplanner.mine.vectors import cross, dot, left_of, norm
from uhfplanner.progress import Progress

NARROWEST, WIDEST = 0.4, 2.4  # roadways, in usual widths, as are the next four
_SAME_LINE = 0.12
_REACH = 4 * WIDEST
_STEADY_RUN = 20
_VOTING = 12
_PARALLEL = np.cos(np.radians(25))
_EACH_SIDE = 4  # lines in a cut
_MOST_SKIPPED = 2  # lines between two ribs, as of a belt
_SKIPPING, _OTHER_LEVEL, _ODD_WIDTH = 0.1, 0.3, 1.4  # what a pair loses of its worth, which is 1 at best
_EVEN = 1.4  # the widest gap over the narrowest
_CENTRED = 0.4  # what it gains by a line down its middle
_PAIRED, _PINCHED = 0.3, 0.08  # of a chain's length
_SMALLEST_SHEET = 100  # widths round
_CURVE, _CURVED = 15, np.radians(1)  # pieces, and the turn over so many
_LIKELY = 0.45  # the logarithm of a roadway's width over the usual, either way
_BATCH = 20_000


class Chords(NamedTuple):
    """From a rib, across the opening, to the rib that faces it."""

    piece: Ints
    facing: Ints
    reach: Floats  # [chord, x or y]
    typical: Bools  # about as wide as most others from the same chain


def cross_sections(
    fence: Fence, tangents: Floats, feet: Floats, heading: Floats, least: float, reach: float
) -> tuple[Floats, Ints]:
    """The lines that run beside each foot, from right to left: their offsets or NaN, and their pieces.

    The middle column is the foot's own.
    """
    left = reach * left_of(heading)
    ray, piece, gone = fence.hits(feet - left, 2 * left)
    aside = (2 * gone - 1) * reach
    beside = (np.abs(dot(tangents[piece], heading[ray])) > _PARALLEL) & (np.abs(aside) > least)
    ray, piece, aside = ray[beside], piece[beside], aside[beside]
    side = 2 * ray + (aside > 0)
    order = np.lexsort((np.abs(aside), side))
    new = (np.diff(side[order], prepend=-1) > 0) | (np.abs(np.diff(aside[order], prepend=np.inf)) > least)
    ray, piece, aside, side = (each[order[new]] for each in (ray, piece, aside, side))
    rank = np.arange(len(side)) - np.searchsorted(side, side) + 1
    near = rank <= _EACH_SIDE
    at = ray[near], _EACH_SIDE + np.where(aside > 0, rank, -rank)[near]
    offset = np.full((len(feet), 2 * _EACH_SIDE + 1), np.nan)
    met = np.zeros(offset.shape, dtype=int)
    offset[at], met[at] = aside[near], piece[near]
    return offset, met


def ribs_among(pieces: Pieces, width: float, progress: Progress) -> Pieces:
    """The pieces that are ribs, each turned so that the opening is on its left."""
    pieces = pieces[~_are_symbols(pieces, width)] if len(pieces) else pieces
    if not len(pieces):
        return pieces
    solid, cuts = _solid_side(pieces, width), []
    for start in range(0, len(pieces), _BATCH):
        progress(0.1 + 0.3 * start / len(pieces), "Pairing the ribs")
        some = slice(start, start + _BATCH)
        feet, heading = pieces.middle[some], pieces.tangent[some]
        offset, met = cross_sections(
            pieces.fence, pieces.tangent, feet, heading, _SAME_LINE * width, _REACH * width
        )
        offset[:, _EACH_SIDE], met[:, _EACH_SIDE] = 0, np.arange(start, start + len(feet))
        rock = solid[met] * np.sign(dot(pieces.tangent[met], heading[:, None]))
        cuts.append((*_pair_off(offset / width, pieces.floor[met] / width, rock), _are_ruled(offset / width)))
    vote, between, ruled = (np.concatenate(each) for each in zip(*cuts, strict=True))
    chain = np.unique(pieces.chain, return_inverse=True)[1]
    bending = np.diff(np.abs(dot(pieces.tangent, np.roll(pieces.tangent, 2, axis=0))) < 0.7, prepend=False)
    smooth = np.bincount(chain, bending) < 3 + np.bincount(chain, pieces.length) / (30 * width)
    unlike = (means(chain, between, pieces.length) > 0.5) | (
        smooth & (means(chain, ruled, pieces.length) > 0.5)
    )
    unlike |= _are_borders(pieces, width)
    side = _side(vote * pieces.length, chain, pieces.length, width)
    ribs = pieces.turned(side < 0)[~unlike[chain] & (side != 0)]
    if len(ribs):
        plain = smooth[np.searchsorted(np.unique(pieces.chain), ribs.chain)]
        ribs = ribs[~(plain & (_are_contours(ribs, plain, width) | _pinch_out(ribs, width)))]
    return ribs[_are_paired(ribs, width)] if len(ribs) else ribs


def _are_symbols(pieces: Pieces, width: float) -> Bools:
    chain = np.unique(pieces.chain, return_inverse=True)[1]
    points = np.insert(
        pieces.ends[:, 0, :2], (last := bounds(chain)[:, 1]) + 1, pieces.ends[last, 1, :2], axis=0
    )
    return are_symbols(shapely.linestrings(points, indices=np.insert(chain, last + 1, chain[last])), width)[
        chain
    ]


def _solid_side(pieces: Pieces, width: float) -> Floats:
    """1 or -1 where a piece has a pillar on its left or right: a ring that is not the shape of a roadway."""
    first, last = bounds(pieces.chain).T
    ring = (norm(pieces.ends[first, 0] - pieces.ends[last, 1]) < 1e-6 * width) & (last - first > 1)
    owner = np.repeat(np.arange(len(first)), last - first + 1)
    start, stop = (pieces.ends[:, :, :2] - pieces.ends[first[owner], :1, :2]).transpose(1, 0, 2)
    area, around = np.bincount(owner, dot(left_of(start), stop)) / 2, np.bincount(owner, pieces.length)
    # The sides of a rectangle with that area and perimeter.
    spread = np.sqrt(np.maximum(around**2 / 16 - np.abs(area), 0))
    long, short = around / 4 + spread, around / 4 - spread
    roadway = ((long > 2.8 * short) & (np.abs(short / width - 1) < 0.25)) | (long > 12 * short)
    return (np.sign(area) * (ring & ~roadway & (short < WIDEST * width)))[owner]


def _are_borders(pieces: Pieces, width: float) -> Bools:
    """Chains that are the two rectangles of a sheet's double border."""
    runs = bounds(pieces.chain)
    large = np.flatnonzero(np.diff(runs)[:, 0] * STEP > _SMALLEST_SHEET)
    rings = np.array(
        [shapely.linearrings(pieces.ends[first : last + 1, 0, :2]) for first, last in runs[large]],
        dtype=object,
    )
    large, rings = large[are_rectangles(rings)], rings[are_rectangles(rings)]
    middles = shapely.centroid(rings)
    one, other = shapely.STRtree(middles).query(middles, "dwithin", 2 * WIDEST * width)
    return marked(len(runs), large[one[one != other]])


def _are_contours(ribs: Pieces, smooth: Bools, width: float) -> Bools:
    """Long lines that curve all the way and have no corner, in a pair of an unusual width."""
    chain = np.unique(ribs.chain, return_inverse=True)[1]
    curved = np.abs(cross(ribs.tangent, np.roll(ribs.tangent, _CURVE, axis=0))) > _CURVED
    whole, bent = (np.bincount(chain, ribs.length * each) for each in (1, curved))
    suspect = smooth & ((whole > _SMALLEST_SHEET * width) & (bent > 0.5 * whole))[chain]
    if suspect.any():
        across = chords(ribs, width)
        usual = ribs.length[across.piece] * (np.abs(np.log(norm(across.reach) / width)) < _LIKELY)
        suspect &= (np.bincount(chain[across.piece], usual, len(whole)) < 0.5 * whole)[chain]
    return suspect


def _pinch_out(ribs: Pieces, width: float) -> Bools:
    """Chains that close slowly on the one that they face, as a fault's two traces do and no roadway does."""
    faced = ribs.fence.first(
        ribs.middle + 0.02 * width * left_of(ribs.tangent), NARROWEST * width * left_of(ribs.tangent)
    )[0]
    pinched = (faced >= 0) & (dot(ribs.tangent, ribs.tangent[faced]) < -_PARALLEL)
    chain = np.unique(ribs.chain, return_inverse=True)[1]
    narrow, whole = (np.bincount(chain, ribs.length * each) for each in (pinched, 1))
    return (narrow > np.maximum(_PINCHED * whole, 2 * width))[chain]


def _pair_off(offset: Floats, floor: Floats, rock: Floats) -> tuple[Floats, Bools]:
    """How much better each cut is with its own line open on the left, and whether it is inside a roadway."""
    count, own = offset.shape[1], _EACH_SIDE
    worth = {}
    for one in range(count):
        for other in range(one + 1, min(one + 2 + _MOST_SKIPPED, count)):
            gap = offset[:, other] - offset[:, one]
            fits = (gap > NARROWEST) & (gap < WIDEST) & (rock[:, one] <= 0) & (rock[:, other] >= 0)
            loss = _ODD_WIDTH * np.log(np.where(fits, gap, 1)) ** 2 + _SKIPPING * (other - one - 1)
            if other == one + 2:
                loss -= _CENTRED * (np.abs(2 * offset[:, one + 1] - offset[:, one] - offset[:, other]) < 0.1)
            loss += _OTHER_LEVEL * (np.abs(floor[:, other] - floor[:, one]) > APART)
            worth[one, other] = np.where(fits, np.maximum(1 - loss, 0.05), -np.inf)
    before, after = np.zeros(
        (2, count + 1, len(offset))
    )  # the best worth of the lines before each, and from it on
    for index in range(count):
        ending = [before[one] + each for (one, other), each in worth.items() if other == index]
        before[index + 1] = np.max([before[index], *ending], axis=0)
        back = count - 1 - index
        starting = [after[other + 1] + each for (one, other), each in worth.items() if one == back]
        after[back] = np.max([after[back + 1], *starting], axis=0)
    total = {pair: before[pair[0]] + each + after[pair[1] + 1] for pair, each in worth.items()}
    alone = before[own] + after[own + 1]
    left, right = (
        np.max([alone, *(v for pair, v in total.items() if pair[end] == own)], axis=0) for end in (0, 1)
    )
    return left - right, after[0] > np.maximum(left, right) + 1e-9


def _are_ruled(offset: Floats) -> Bools:
    """Whether each line is one of five or more evenly spaced: a table, hatching or contours."""
    gaps = np.lib.stride_tricks.sliding_window_view(np.diff(offset, axis=1), 4, axis=1)
    return (gaps.max(axis=2) < _EVEN * gaps.min(axis=2)).any(axis=1)


def _side(vote: Floats, chain: Ints, length: Floats, width: float) -> Floats:
    """The chain's own side, unless a long stretch of it is firmly for the other."""
    along, summed = np.cumsum(length), np.r_[0, np.cumsum(vote)]
    first, last = bounds(chain)[chain].T
    low = np.maximum(np.searchsorted(along, along - _VOTING * width), first)
    high = np.minimum(np.searchsorted(along, along + _VOTING * width), last)
    local = (summed[high + 1] - summed[low]) / (along[high] - along[low] + length[low])
    whole = np.bincount(chain, vote)[chain] / np.bincount(chain, length)[chain]
    return np.sign(np.round(local + 0.35 * np.sign(np.round(whole, 6)), 6))


def _are_paired(ribs: Pieces, width: float) -> Bools:
    """Whether each piece's chain faces another for much of its length, or steadily for a long way."""
    across, chain = chords(ribs, width), np.unique(ribs.chain, return_inverse=True)[1]
    length, count = ribs.length[across.piece], chain.max() + 1
    usual = across.typical & (np.abs(np.log(norm(across.reach) / width)) < 0.3)
    paired, steady = (np.bincount(chain[across.piece], length * each, count) for each in (1, usual))
    whole = np.bincount(chain, ribs.length)
    paired = np.where(whole < SYMBOL * width, steady, paired)  # a short stroke faces something by chance
    return ((paired > _PAIRED * whole) | (steady > np.maximum(_STEADY_RUN * width, _PAIRED / 2 * whole)))[
        chain
    ]


def chords(ribs: Pieces, width: float) -> Chords:
    left = WIDEST * width * left_of(ribs.tangent)
    ray, piece, gone = ribs.fence.hits(ribs.middle, left)
    cosine = dot(ribs.tangent[ray], ribs.tangent[piece])
    beside = np.flatnonzero((np.abs(cosine) > _PARALLEL) & (gone * WIDEST > _SAME_LINE))
    # A rib that has its back to this one ends the search, unless it belongs to another level.
    apart = np.abs(ribs.floor[ray] - ribs.floor[piece]) > APART * width
    first = beside[least(ray[beside], (gone + apart)[beside])]
    first = first[(cosine[first] < 0) & (gone[first] * WIDEST > NARROWEST)]
    ray, gone = ray[first], gone[first]
    order = np.lexsort((gone, ribs.chain[ray]))
    median = np.empty(len(ray))
    if len(ray):
        runs = bounds(ribs.chain[ray][order])
        median[order] = np.repeat(gone[order][runs.sum(axis=1) // 2], np.diff(runs)[:, 0] + 1)
    typical = (np.abs(gone / median - 1) < 0.3) | (np.abs(gone * WIDEST - 1) < 0.3)
    return Chords(ray, piece[first], gone[:, None] * left[ray], typical)
