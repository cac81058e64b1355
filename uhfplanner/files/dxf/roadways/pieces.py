"""Lines strung end to end into chains, and cut into short straight pieces."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf import limits
from uhfplanner.mine.geometry import Fence, Shapes
from uhfplanner.mine.groups import bounds, match, spread, string_together
from uhfplanner.mine.vectors import angle_between, norm, unit

STEP = 1.0  # in widths, as are the next three
TOUCHING = 0.15
_WOBBLE = 0.004
_LONGEST = 4000  # a straight line: any more runs to a stray point
_DOUBLING_BACK = np.radians(170)
_NEIGHBOURS = 6


@dataclass(frozen=True, eq=False)
class Pieces:
    """In order along each chain, until some are picked out."""

    ends: Floats  # [piece, end, x y or z]
    tangent: Floats  # of the chain thereabouts, however ragged it is
    chain: Ints  # -1 for a piece that closes a gap

    def __len__(self) -> int:
        return len(self.chain)

    def __getitem__(self, which: Bools | Ints) -> "Pieces":
        return Pieces(*(getattr(self, each.name)[which] for each in fields(self)))

    @staticmethod
    def joining(*some: "Pieces") -> "Pieces":
        return Pieces(
            *(np.concatenate([getattr(part, each.name) for part in some]) for each in fields(Pieces))
        )

    @staticmethod
    def bridging(spans: Floats, width: float) -> "Pieces":
        ends, _ = _cut(spans, STEP * width)
        along = unit((ends[:, 1] - ends[:, 0])[:, :2])
        return Pieces(ends, along, np.full(len(ends), -1))

    def turned(self, which: Bools) -> "Pieces":
        ends = np.where(which[:, None, None], self.ends[:, ::-1], self.ends)
        return Pieces(ends, np.where(which[:, None], -self.tangent, self.tangent), self.chain)

    @cached_property
    def middle(self) -> Floats:
        return self.ends[:, :, :2].mean(axis=1)

    @cached_property
    def floor(self) -> Floats:
        return self.ends[:, :, 2].mean(axis=1)

    @cached_property
    def length(self) -> Floats:
        return norm(self.ends[:, 1] - self.ends[:, 0])

    @cached_property
    def fence(self) -> Fence:
        return Fence(self.ends[:, :, :2])


def chained(raised: Shapes, width: float) -> Pieces:
    plain = shapely.simplify(raised, _WOBBLE * width, preserve_topology=False)
    points, line = _drawn_once(plain, width)
    if not len(points):
        return Pieces.bridging(np.empty((0, 2, 3)), width)
    points, chain = _strung(points, line, width)
    spans = np.stack((points[:-1], points[1:]), axis=1)
    length = norm(spans[:, 1] - spans[:, 0])
    real = (chain[:-1] == chain[1:]) & (length > 1e-6 * width) & (length < _LONGEST * width)
    real &= np.bincount(chain[1:], length * real)[chain[1:]] > 2 * TOUCHING * width
    limits.refuse_past(
        limits.RIB_WIDTHS, length[real].sum() / width, "roadway widths of line on its rib layers"
    )
    ends, span = _cut(spans[real], STEP * width)
    chain = chain[:-1][real][span]
    return Pieces(ends, _smooth_tangents(ends, chain, width), chain)


def _drawn_once(plain: Shapes, width: float) -> tuple[Floats, Ints]:
    """The points of the lines, and the line of each."""
    points, line = shapely.get_coordinates(plain, include_z=True, return_index=True)
    spans = np.stack((points[:-1], points[1:]), axis=1)[line[:-1] == line[1:]]
    keys = np.sort(np.round((spans[:, :, :2] - points[:1, :2]) / (_WOBBLE * width)) @ (1, 1j), axis=1)
    first = np.sort(np.unique(np.c_[keys.real, keys.imag], axis=0, return_index=True)[1])
    first = first[keys[first, 0] != keys[first, 1]]
    # A line is parted where a stretch of it was drawn before.
    parted = (np.diff(first, prepend=-2) > 1) | (
        np.diff(line[1:][line[:-1] == line[1:]][first], prepend=-1) > 0
    )
    keep = np.column_stack((parted, np.ones_like(parted)))
    points, line = spans[first][keep], np.repeat(np.cumsum(parted) - 1, keep.sum(axis=1))
    return points, line


def _strung(points: Floats, line: Ints, width: float) -> tuple[Floats, Ints]:
    """The points in order along chains, and the chain of each.

    Where several lines meet, the two that are most nearly in line are joined. A ring ends on its first point.
    """
    end = bounds(line).ravel()
    tips = points[end, :2]
    outward = unit(tips - points[end + np.tile([1, -1], len(end) // 2), :2])
    gap, near = KDTree(tips).query(tips, _NEIGHBOURS, distance_upper_bound=TOUCHING * width)
    own = np.broadcast_to(np.arange(len(tips))[:, None], near.shape)
    met = np.isfinite(gap) & (own < near) & ((own ^ 1 != near) | (np.diff(end)[own & ~1] > 2))
    pairs, gap = np.column_stack((own[met], near[met])), gap[met]
    turn = angle_between(outward[pairs[:, 0]], -outward[pairs[:, 1]])
    closing = (pairs[:, 0] ^ 1 == pairs[:, 1]) & (gap == 0)
    cost = np.where(closing, -1, turn + gap / (TOUCHING * width))
    joints = pairs[turn < _DOUBLING_BACK][
        match(pairs[turn < _DOUBLING_BACK], cost[turn < _DOUBLING_BACK], len(tips))
    ]
    loose = np.bincount(joints.ravel(), minlength=len(tips)) == 0
    order, backwards, chain = string_together(joints, np.zeros(len(joints)), len(end) // 2)
    start, stop = 2 * order + backwards, 2 * order + ~backwards
    owner, rank = spread(np.abs(end[stop] - end[start]) + 1)
    points, on = points[end[start][owner] + np.where(backwards[owner], -rank, rank)], chain[owner]
    first = bounds(chain)[:, 0]
    ring, (head, tail) = ~loose[start[first]], bounds(on).T
    points = np.insert(points, tail[ring] + 1, points[head[ring]], axis=0)
    on = np.insert(on, tail[ring] + 1, on[head[ring]])
    return points, on


def _cut(spans: Floats, step: float) -> tuple[Floats, Ints]:
    along = spans[:, 1] - spans[:, 0]
    counts = np.ceil(norm(along) / step).astype(int)
    span, rank = spread(counts)
    shares = (rank[:, None] + np.array([0, 1])) / counts[span, None]
    return spans[span, :1] + shares[:, :, None] * along[span, None], span


def _smooth_tangents(ends: Floats, chain: Ints, width: float) -> Floats:
    """A short piece takes the direction of half a width of chain around it."""
    if not len(ends):
        return np.empty((0, 2))
    steps = (ends[:, 1] - ends[:, 0])[:, :2]
    along, gone = np.r_[0, np.cumsum(norm(steps))], np.vstack(([0, 0], np.cumsum(steps, axis=0)))
    first, last = bounds(chain).T
    low, high = (np.repeat(along[each], last - first + 1) for each in (first, last + 1))
    middle = (along[:-1] + along[1:]) / 2
    back, ahead = (np.clip(middle + each * width / 4, low, high) for each in (-1, 1))
    return unit(np.column_stack([np.interp(ahead, along, g) - np.interp(back, along, g) for g in gone.T]))
