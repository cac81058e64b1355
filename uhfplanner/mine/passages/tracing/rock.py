"""The rock beside each passage: how much of each rib stands, and which passages face each other across it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.passages.tracing.passages import Passages
from uhfplanner.mine.passages.tracing.ribs import Ribs
from uhfplanner.mine.vectors import cross, dot, left_of, norm

_RIB_DEPTH = 0.3  # in widths: rock that is set back further is the wall of a side opening
_RIB_SLANT = math.radians(40)
_SOLID = 0.98
_LEAST_STANDING = 0.05
_PARALLEL = math.radians(10)
_THICKEST = 60.0  # m
_LEAST_FACING = 1.0  # m
_BATCH = 4000  # passages, to bound the memory that their neighbours take


@dataclass(frozen=True, eq=False)
class Rock:
    """Side 0 of a passage is on its right, and side 1 on its left."""

    share: Floats  # (passages, 2)
    extent: Floats  # (passages, 2, 2): along the axis, where each side's rock starts and stops

    @property
    def standing(self) -> Floats:
        share = np.where(self.share > _SOLID, 1.0, self.share)
        return np.maximum(np.sqrt(share.prod(axis=1)), _LEAST_STANDING)


def _batches(laid: Passages) -> list[Ints]:
    return np.array_split(np.arange(len(laid.width)), len(laid.width) // _BATCH + 1)


def _strips(laid: Passages, passage: Ints, reach: Floats) -> Floats:
    """The corners of a rectangle that reaches so far to each side of each axis."""
    aside = (left_of(laid.heading[passage]) * reach[:, None])[:, None]
    return np.concatenate([laid.axes[passage] - aside, laid.axes[passage] + aside], axis=1)


def standing_rock(ribs: Ribs, laid: Passages) -> Rock:
    count = 2 * len(laid.width)
    total, first, last = np.zeros(count), np.full(count, np.inf), np.full(count, -np.inf)
    for batch in _batches(laid):
        side, start, stop = _rib_steps(ribs, laid, batch)
        np.add.at(total, side, stop - start)
        np.minimum.at(first, side, start)
        np.maximum.at(last, side, stop)
    extent = np.where(total[:, None] > 0, np.stack([first, last], axis=1), 0.0)
    return Rock(total.reshape(-1, 2) / laid.length[:, None], extent.reshape(-1, 2, 2))


def _rib_steps(ribs: Ribs, laid: Passages, batch: Ints) -> tuple[Ints, Floats, Floats]:
    """The steps of rib that line these passages: their side (`2p` or `2p + 1`), start and stop."""
    reach = (0.5 + _RIB_DEPTH) * laid.width
    near, sample = ribs.near(_strips(laid, batch, reach[batch]))
    passage = batch[near]
    heading, step = laid.heading[passage], ribs.steps[sample]
    middle = ribs.points[sample] + step / 2 - laid.axes[passage, 0]
    along, aside, forward = dot(heading, middle), cross(heading, middle), dot(heading, step)
    start, stop = np.clip(along + np.abs(forward) * [[-0.5], [0.5]], 0, laid.length[passage])
    lining = (np.abs(aside) < reach[passage]) & (forward * aside < 0) & (stop > start)
    lining &= np.abs(forward) > math.cos(_RIB_SLANT) * norm(step)
    return (2 * passage + (aside > 0))[lining], start[lining], stop[lining]


def facing_ways(openings: shapely.MultiPolygon, laid: Passages, rock: Rock) -> tuple[Ints, Floats, Floats]:
    """Pairs of ways, the thickness of the rock between them, and the length over which they face."""
    tree = shapely.STRtree(shapely.linestrings(laid.axes))
    found = []
    for batch in _batches(laid):
        near, b = tree.query(shapely.linestrings(_strips(laid, batch, _THICKEST + laid.width[batch])))
        a = batch[near]
        # The wider of two passages reaches far enough to find the other.
        once = (laid.width[a] > laid.width[b]) | ((laid.width[a] == laid.width[b]) & (a < b))
        parallel = np.abs(dot(laid.heading[a], laid.heading[b])) > math.cos(_PARALLEL)
        found.append(_facing(openings, laid, rock, a[once & parallel], b[once & parallel]))
    ways, thickness, length = (np.concatenate(each) for each in zip(*found, strict=True))
    return ways, thickness, length


def _facing(
    openings: shapely.MultiPolygon, laid: Passages, rock: Rock, a: Ints, b: Ints
) -> tuple[Ints, Floats, Floats]:
    heading, apart = laid.heading[a], laid.axes[b, 0] - laid.axes[a, 0]
    cosine = dot(heading, laid.heading[b])
    on_left = cross(heading, laid.axes[b].mean(axis=1) - laid.axes[a, 0]) > 0
    ours = rock.extent[a, on_left.astype(int)]
    theirs = rock.extent[b, (on_left != (cosine > 0)).astype(int)]
    theirs = np.sort(dot(heading, apart)[:, None] + cosine[:, None] * theirs, axis=1)
    start, stop = np.maximum(ours[:, 0], theirs[:, 0]), np.minimum(ours[:, 1], theirs[:, 1])

    here = laid.axes[a, 0] + heading * ((start + stop) / 2)[:, None]
    across = left_of(heading) * np.where(on_left, 1, -1)[:, None]
    distance = cross(laid.heading[b], laid.axes[b, 0] - here) / cross(laid.heading[b], across)
    thickness = distance - (laid.width[a] + laid.width[b]) / 2
    near = np.flatnonzero((stop - start > _LEAST_FACING) & (thickness > 0) & (thickness <= _THICKEST + 1e-6))

    # A probe through the rock, stopping short of both ragged ribs, must meet no opening.
    margin = np.minimum(_RIB_DEPTH * laid.width[a], 0.4 * thickness)
    depths = (laid.width[a] / 2)[:, None] + np.stack([margin, thickness - margin], axis=1)
    probes = here[near, None] + across[near, None] * depths[near, :, None]
    solid = near[~shapely.intersects(openings, shapely.linestrings(probes))]
    return np.stack([2 * a, 2 * b + (cosine < 0)], axis=1)[solid], thickness[solid], (stop - start)[solid]
