"""The places along each chain where a passage's middle, heading and width can be measured."""

import math
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.tracing.chains import Chains, between_parallel_ribs
from uhfplanner.mine.tracing.groups import bounds, least, spread
from uhfplanner.mine.tracing.ribs import Ribs
from uhfplanner.mine.tracing.vectors import angle_between, cross, left_of, norm, travelled, unit

# How far a station is trusted.
PARALLEL = 1.0  # between parallel ribs
IRREGULAR = 0.3  # in a long stretch that has none
NECK = 0.01  # the narrowest place in a chain that has none

_SHARP = math.radians(45)


@dataclass(frozen=True, eq=False)
class Stations:
    """In order along each chain, and heading that way. Every chain has at least one."""

    chain: Ints
    middle: Floats
    heading: Floats
    width: Floats
    weight: Floats

    def on_chains(self, kept: Bools) -> "Stations":
        """Those on the kept chains, which are numbered afresh."""
        on = kept[self.chain]
        chain = (np.cumsum(kept) - 1)[self.chain[on]]
        return Stations(chain, self.middle[on], self.heading[on], self.width[on], self.weight[on])

    @property
    def turn(self) -> Floats:
        """The change of heading from each station to the next."""
        return angle_between(self.heading[:-1], self.heading[1:])

    @property
    def carries_on(self) -> Bools:
        """Whether the next station is on the same chain, and not round a corner."""
        return (np.diff(self.chain) == 0) & (self.turn < _SHARP)


def find_stations(ribs: Ribs, chains: Chains) -> Stations:
    flat = ribs.flat[chains.chords].all(axis=1)
    right, left = np.where(flat[:, None], ribs.smoothed[chains.chords.T], ribs.points[chains.chords.T])
    middle, across = (right + left) / 2, left - right
    square = -left_of(unit(across))
    along_ribs = unit(ribs.tangent[chains.chords[:, 0]] - ribs.tangent[chains.chords[:, 1]])
    follows_ribs = flat & (angle_between(square, along_ribs) < math.radians(60))
    heading = np.where(follows_ribs[:, None], along_ribs, square)

    weight = _weights(chains, follows_ribs & between_parallel_ribs(ribs, chains.chords), middle, norm(across))
    used = weight > 0
    chain, width = chains.chain[used], cross(heading, across)[used]
    return Stations(chain, middle[used], heading[used], running_median(chain, width), weight[used])


def _weights(chains: Chains, parallel: Bools, middle: Floats, length: Floats) -> Floats:
    """Chords that fan round a corner or into an intersection measure nothing, and get no weight."""
    weight = np.where(parallel, PARALLEL, 0.0)
    necks = least(chains.chain, length)
    weight[necks[np.bincount(chains.chain, weight) == 0]] = NECK

    anchored = weight > 0
    anchored[bounds(chains.chain)] = True
    along = travelled(middle)
    behind = np.maximum.accumulate(np.where(anchored, along, -np.inf))
    ahead = np.minimum.accumulate(np.where(anchored, along, np.inf)[::-1])[::-1]
    weight[np.minimum(along - behind, ahead - along) > 0.9 * length] = IRREGULAR
    return weight


def running_median(group: Ints, values: Floats) -> Floats:
    """Takes out a notch in a rib but keeps a step. Each stretch of one group is mirrored at its ends."""
    first, last = bounds(group).T
    stretch, place = spread(last - first + 1)
    span = (last - first)[stretch, None]
    mirrored = np.abs(span - np.abs(span - np.abs(place[:, None] + np.arange(-3, 4))))
    return np.sort(values[first[stretch, None] + np.minimum(mirrored, span)], axis=1)[:, 3]
