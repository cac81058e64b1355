"""The ribs as evenly spaced samples, however finely or coarsely they were drawn."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.groups import bounds, spread
from uhfplanner.mine.vectors import angle_between, cross, norm, unit

NO_PASSAGES = (
    "The plan has no opening wide enough to walk through. Draw a roadway, or check its units and layers."
)

_SMALLEST_PILLAR = 0.5  # m²; anything less is a prop or a slip of the pen
_STEPS = (1.0, 4.5)  # m between samples, from the narrowest mines to the widest
_FINEST_STEP = 0.4
_MOST_SAMPLES = 1_500_000
_CORNER = math.radians(28)


@dataclass(frozen=True, eq=False)
class Ribs:
    """Samples in order round each outline, with the opening on their left."""

    openings: shapely.MultiPolygon
    points: Floats
    smoothed: Floats  # the mean position of the drawn rib around each sample
    ring: Ints
    after: Ints  # the next sample round the ring
    before: Ints
    flat: Bools  # not at a corner

    @cached_property
    def steps(self) -> Floats:
        """From each sample to the next."""
        return self.points[self.after] - self.points

    @cached_property
    def tangent(self) -> Floats:
        return unit(self.steps + self.steps[self.before])

    def surround(self, points: Floats) -> Bools:
        """Whether each point is in an opening."""
        return shapely.contains_xy(self.openings, points)

    def in_sight(self, start: Floats, stop: Floats) -> Bools:
        """Whether each straight line stays in the openings."""
        length = norm(stop - start)
        return (self.clear_ahead(start, unit(stop - start), length) >= length) & self.surround(start)

    def clearance(self, points: Floats) -> Floats:
        """From each point to the nearest sample of rib."""
        return KDTree(self.points, balanced_tree=False).query(points)[0]

    def opens_towards(self, sample: Ints, direction: Floats) -> Bools:
        """Whether a line from each sample sets off into the opening, and not into rock."""
        arriving, leaving = self.steps[self.before[sample]], self.steps[sample]
        first, second = cross(arriving, direction) > 0, cross(leaving, direction) > 0
        return np.where(cross(arriving, leaving) > 0, first & second, first | second)

    def length_between(self, start: Ints, stop: Ints) -> Floats:
        """Along the rib from one sample onward to another. Infinite between different rings."""
        lengths = norm(self.steps)
        along, around = np.cumsum(lengths) - lengths, np.bincount(self.ring, lengths)
        onward = (along[stop] - along[start]) % around[self.ring[start]]
        return np.where(self.ring[start] == self.ring[stop], onward, np.inf)

    def near(self, corners: Floats) -> tuple[Ints, Ints]:
        """Pairs of a shape, given by its corners, and a step of rib that may touch it."""
        shape, sample = self._tree.query(shapely.linestrings(corners))
        return shape, sample

    def clear_ahead(self, start: Floats, heading: Floats, farthest: Floats) -> Floats:
        """How far each ray goes before it meets rock."""
        ray, sample = self.near(np.stack([start, start + heading * farthest[:, None]], axis=1))
        offset, step = self.points[sample] - start[ray], self.steps[sample]
        side = cross(heading[ray], offset)
        next_side = cross(heading[ray], self.points[self.after[sample]] - start[ray])
        hit = (side <= 0) & (next_side > 0)
        distance = cross(offset[hit], step[hit]) / (next_side - side)[hit]
        clear = farthest.copy()
        np.minimum.at(clear, ray[hit][distance >= 0], distance[distance >= 0])
        return clear

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(np.stack([self.points, self.points[self.after]], axis=1)))


class _Outlines:
    """All the drawn rings laid end to end, so that one distance names any point on any of them."""

    def __init__(self, rings: np.ndarray) -> None:
        self.vertices, self.ring = shapely.get_coordinates(rings, return_index=True)
        lengths = np.where(np.diff(self.ring), 1.0, norm(np.diff(self.vertices, axis=0)))
        self.along = np.concatenate([[0.0], np.cumsum(lengths)])
        self.start, self.stop = self.along[bounds(self.ring)].T

    def at(self, along: Floats) -> Floats:
        return np.stack([np.interp(along, self.along, each) for each in self.vertices.T], axis=-1)

    def ring_at(self, along: Floats) -> Ints:
        return np.searchsorted(self.start, along, side="right") - 1

    def between_corners(self, tolerance: Floats) -> tuple[Floats, Floats]:
        """The stretches that are straight within each ring's tolerance. Distance rides along as height."""
        lines = shapely.linestrings(np.column_stack([self.vertices, self.along]), indices=self.ring)
        plain = shapely.simplify(lines, tolerance, preserve_topology=False)
        kept = shapely.get_coordinates(plain, include_z=True)
        corners = np.unique(np.concatenate([kept[:, 2], self.start, self.stop]))
        within = np.diff(self.ring_at(corners)) == 0
        return corners[:-1][within], corners[1:][within]


def sample_ribs(openings: shapely.MultiPolygon) -> Ribs:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(openings)))
    rings = rings[shapely.area(shapely.polygons(rings)) >= _SMALLEST_PILLAR]
    if not len(rings):
        raise InputError(NO_PASSAGES)
    outlines = _Outlines(rings)
    usual = max(np.clip(1.2 * openings.area / openings.length, *_STEPS), openings.length / _MOST_SAMPLES)
    step = np.minimum(usual, (outlines.stop - outlines.start) / 8)

    start, stop = outlines.between_corners(step / 4)
    counts = np.ceil((stop - start) / step[outlines.ring_at(start)] - 1e-6).astype(int)
    stretch, place = spread(counts)
    length = (stop - start)[stretch] / counts[stretch]
    along, length = _refined(outlines, start[stretch] + place * length, length)
    shapely.prepare(openings)
    return _ribs(openings, outlines, along, length, corners=start)


def _refined(outlines: _Outlines, along: Floats, length: Floats) -> tuple[Floats, Floats]:
    """Halve each step that has another rib close by, so that no triangle will straddle a thin pillar."""
    suspect = np.arange(len(along))
    for _ in range(4):
        points = outlines.at(along)
        start, stop = points[suspect], outlines.at(along[suspect] + length[suspect])
        nearest, _ = KDTree(points, balanced_tree=False).query((start + stop) / 2)
        crowded = suspect[(nearest < 0.45 * norm(stop - start)) & (length[suspect] > 2 * _FINEST_STEP)]
        if not len(crowded):
            break
        length[crowded] /= 2
        suspect = np.concatenate([crowded, len(along) + np.arange(len(crowded))])
        along = np.concatenate([along, along[crowded] + length[crowded]])
        length = np.concatenate([length, length[crowded]])
    order = np.argsort(along)
    return along[order], length[order]


def _ribs(
    openings: shapely.MultiPolygon, outlines: _Outlines, along: Floats, length: Floats, corners: Floats
) -> Ribs:
    ring = outlines.ring_at(along)
    after, before = _round_rings(ring)
    points = outlines.at(along)
    ahead = sum(outlines.at(along + share * length) for share in (0.2, 0.4))
    behind = sum(outlines.at((along + share * length)[before]) for share in (0.6, 0.8))
    flat = _turns(points, ring) < _CORNER
    corner = np.searchsorted(along, corners)  # a worn corner turns little at each sample, but much in all
    flat[corner] &= _turns(points[corner], ring[corner]) < _CORNER
    return Ribs(openings, points, (behind + points + ahead) / 5, ring, after, before, flat)


def _round_rings(ring: Ints) -> tuple[Ints, Ints]:
    first, last = bounds(ring).T
    after, before = np.arange(len(ring)) + 1, np.arange(len(ring)) - 1
    after[last], before[first] = first, last
    return after, before


def _turns(points: Floats, ring: Ints) -> Floats:
    after, before = _round_rings(ring)
    return angle_between(points - points[before], points[after] - points)
