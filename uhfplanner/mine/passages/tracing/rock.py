"""The rock beside each passage: how much of each rib stands."""

import math
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.passages.tracing.passages import Passages
from uhfplanner.mine.passages.tracing.ribs import Ribs
from uhfplanner.mine.vectors import cross, dot, left_of, norm

_RIB_DEPTH = 0.3  # in widths: rock that is set back further is the wall of a side opening
_RIB_SLANT = math.radians(40)
_SOLID = 0.98
_LEAST_STANDING = 0.05
_BATCH = 4000  # passages, to bound the memory that their neighbours take


@dataclass(frozen=True, eq=False)
class Rock:
    """Side 0 of a passage is on its right, and side 1 on its left."""

    share: Floats  # (passages, 2)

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
    total = np.zeros(2 * len(laid.width))
    for batch in _batches(laid):
        side, start, stop = _rib_steps(ribs, laid, batch)
        np.add.at(total, side, stop - start)
    return Rock(total.reshape(-1, 2) / laid.length[:, None])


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
