"""The skeleton of the openings: rib-to-rib chords of a Delaunay triangulation, strung between forks."""

import math
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.geometry import triangulate
from uhfplanner.mine.groups import bounds, components, least, pairs_within, string_together
from uhfplanner.mine.passages.tracing.ribs import NO_PASSAGES, Ribs
from uhfplanner.mine.vectors import angle_between, cross, dot, left_of, norm

NARROWEST = 0.9  # m; a smaller gap is a crack, not a passage
_SHAKE = 1e-3  # m
_SMALLEST_PART = 5.0  # m of chords in all
_FLAT = 0.05  # m
_PARALLEL = math.radians(22)
_SHALLOWEST_STUB = 2.5  # m
_STUB_DEPTH = 0.65  # in widths, between parallel ribs
_WEDGE_DEPTH = 2.0  # in widths, between ribs that close in


@dataclass(frozen=True, eq=False)
class Chains:
    """Chords in order along each chain. A chain ends at a fork, where three meet, or at a dead end."""

    chain: Ints  # (chords,)
    chords: Ints  # (chords, 2): the rib sample on the right and the one on the left
    forks: Ints  # (chains, 2): the fork at the start and at the end, or -1
    centre: Floats  # (forks, 2): of the largest circle that fits there
    radius: Floats  # (forks,)


def between_parallel_ribs(ribs: Ribs, chords: Ints) -> Bools:
    right, left = ribs.tangent[chords.T]
    return ribs.flat[chords].all(axis=1) & (angle_between(right, -left) < _PARALLEL)


def find_chains(ribs: Ribs) -> Chains:
    points, triangles, neighbours = triangulate(ribs.points, _SHAKE)
    chords, sides = _open_chords(ribs, triangles, neighbours)
    if not len(chords):
        raise InputError(NO_PASSAGES)
    length = norm(ribs.points[chords[:, 0]] - ribs.points[chords[:, 1]])
    kept = _without_spurs(ribs, chords, sides, length)
    if not kept.any():
        raise InputError(NO_PASSAGES)
    chords, sides, length = chords[kept], sides[kept], length[kept]

    degree = np.bincount(sides.ravel())
    joints = pairs_within(np.where(degree[sides] == 2, sides, -1).ravel())
    order, backwards, chain = string_together(joints, length[joints[:, 0] // 2], len(chords))
    chords, sides = (np.where(backwards[:, None], each[order, ::-1], each[order]) for each in (chords, sides))

    ends = sides[bounds(chain), [0, 1]]
    forked = np.unique(ends[degree[ends] > 1])
    forks = np.where(degree[ends] > 1, np.searchsorted(forked, ends), -1)
    return Chains(chain, chords, forks, *_circumcircles(points[triangles[forked]]))


def _open_chords(ribs: Ribs, triangles: Ints, neighbours: Ints) -> tuple[Ints, Ints]:
    """The edges that cross an opening, and the triangle behind and ahead of each."""
    behind, corner = np.nonzero(neighbours > np.arange(len(triangles))[:, None])
    chords = np.stack([triangles[behind, (corner + 1) % 3], triangles[behind, (corner + 2) % 3]], axis=1)
    sides = np.stack([behind, neighbours[behind, corner]], axis=1)
    real = (chords < len(ribs.points)).all(axis=1)
    chords, sides = chords[real], sides[real]
    right, left = chords.T
    across = ribs.points[left] - ribs.points[right]
    kept = (ribs.after[right] != left) & (ribs.after[left] != right) & (norm(across) >= NARROWEST)
    kept &= ribs.opens_towards(right, across) & ribs.opens_towards(left, -across)
    return chords[kept], sides[kept]


def _without_spurs(ribs: Ribs, chords: Ints, sides: Ints, length: Floats) -> Bools:
    """Peel chords from every loose end until one has a real dead end beyond it, not a corner or a nook."""
    beyond = np.stack([ribs.length_between(*chords.T[::-1]), ribs.length_between(*chords.T)], axis=1)
    depth = (beyond - length[:, None]) / 2
    needed = np.where(between_parallel_ribs(ribs, chords), _STUB_DEPTH, _WEDGE_DEPTH) * length
    shallow = depth < np.maximum(needed, _SHALLOWEST_STUB)[:, None]

    part = components(sides, sides.max() + 1)[sides[:, 0]]
    shallow[least(part, -depth.min(axis=1) / needed)] = False  # a lone room keeps its best chord
    across = depth.min(axis=1) > _FLAT  # others lie along a straight rib
    kept = np.bincount(part, length * across)[part] >= _SMALLEST_PART
    degree = np.bincount(sides.ravel())
    loose = np.flatnonzero(shallow.any(axis=1))
    while (peeled := (shallow[loose] & (degree[sides[loose]] == 1)).any(axis=1)).any():
        kept[loose[peeled]] = False
        np.subtract.at(degree, sides[loose[peeled]], 1)
        loose = loose[~peeled]
    return kept


def _circumcircles(corners: Floats) -> tuple[Floats, Floats]:
    b, c = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    twice_area = np.maximum(cross(b, c), 1e-9)[:, None]
    offset = left_of(b * dot(c, c)[:, None] - c * dot(b, b)[:, None]) / (2 * twice_area)
    longest = norm(corners - np.roll(corners, 1, axis=1)).max(axis=1)
    sliver = norm(offset) > 2 * longest  # its circle says nothing about the opening
    centre = np.where(sliver[:, None], corners.mean(axis=1), corners[:, 0] + offset)
    return centre, np.where(sliver, longest / 2, norm(offset))
