"""The places along each chain where a passage's middle, heading and width can be measured."""

import math
from dataclasses import astuple, dataclass, replace

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.groups import bounds, least, spread
from uhfplanner.mine.passages.tracing.chains import NARROWEST, Chains, between_parallel_ribs
from uhfplanner.mine.passages.tracing.ribs import Ribs
from uhfplanner.mine.vectors import angle_between, cross, left_of, norm, travelled, unit

# How far a station is trusted.
PARALLEL = 1.0  # between parallel ribs
IRREGULAR = 0.3  # in a long stretch that has none
NECK = 0.01  # the narrowest place in a short stretch that has none

_SHARP = math.radians(45)
_MOST_SLANT = math.radians(55)
_FLARE = math.sin(math.radians(8))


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

    def followed_by(self, more: "Stations") -> "Stations":
        """With the chains of `more` numbered on from these."""
        more = replace(more, chain=more.chain + self.chain.max(initial=-1) + 1)
        return Stations(*map(np.concatenate, zip(astuple(self), astuple(more), strict=True)))

    @property
    def turn(self) -> Floats:
        """The change of heading from each station to the next."""
        return angle_between(self.heading[:-1], self.heading[1:])

    @property
    def carries_on(self) -> Bools:
        """Whether the next station is on the same chain, and not round a corner."""
        return (np.diff(self.chain) == 0) & (self.turn < _SHARP)


def find_stations(ribs: Ribs, chains: Chains) -> Stations:
    weight = _weights(ribs, chains)
    used = weight > 0
    chain, chords, weight = chains.chain[used], chains.chords[used], weight[used]
    chords[weight == NECK] = _onto_faces(ribs, chords[weight == NECK])

    follows = _follows_ribs(ribs, chords)
    right, left = np.where(follows[:, None], ribs.smoothed[chords.T], ribs.points[chords.T])
    heading = np.where(follows[:, None], _along_ribs(ribs, chords), _square_to(ribs, chords))
    width = running_median(chain, np.maximum(cross(heading, left - right), NARROWEST))
    return Stations(chain, (right + left) / 2, heading, width, weight)


def _along_ribs(ribs: Ribs, chords: Ints) -> Floats:
    return unit(ribs.tangent[chords[:, 0]] - ribs.tangent[chords[:, 1]])


def _square_to(ribs: Ribs, chords: Ints) -> Floats:
    return left_of(unit(ribs.points[chords[:, 0]] - ribs.points[chords[:, 1]]))


def _follows_ribs(ribs: Ribs, chords: Ints) -> Bools:
    """Whether the ribs at a chord's ends can give the heading."""
    slant = angle_between(_square_to(ribs, chords), _along_ribs(ribs, chords))
    return ribs.flat[chords].all(axis=1) & (slant < _MOST_SLANT)


def _onto_faces(ribs: Ribs, necks: Ints) -> Ints:
    """Necks moved from the corners of short or skewed pillars to the parallel faces beside them, if any."""
    near = np.stack([ribs.before[necks], necks, ribs.after[necks]], axis=1)
    options = np.stack(np.broadcast_arrays(near[:, :, None, 0], near[:, None, :, 1]), axis=-1).reshape(-1, 2)
    fits = _follows_ribs(ribs, options) & between_parallel_ribs(ribs, options)
    length = norm(ribs.points[options[:, 0]] - ribs.points[options[:, 1]])
    best = least(np.arange(len(options)) // 9, np.where(fits, length, np.inf))
    return np.where(fits[best, None], options[best], necks)


def _weights(ribs: Ribs, chains: Chains) -> Floats:
    """Chords that fan round a corner or into an intersection measure nothing, and get no weight."""
    parallel = between_parallel_ribs(ribs, chains.chords) & _follows_ribs(ribs, chains.chords)
    weight = np.where(parallel & ~_flared(ribs, chains, parallel), PARALLEL, 0.0)
    right, left = ribs.points[chains.chords.T]
    length, along = norm(left - right), travelled((left + right) / 2)
    ends = bounds(chains.chain)[chains.chain]

    def far_from_stations() -> Bools:
        nearest = np.stack([_latest(weight > 0), _soonest(weight > 0)], axis=1)
        on_chain = (nearest >= ends[:, :1]) & (nearest <= ends[:, 1:])
        gaps = np.abs(along.take(nearest, mode="clip") - along[:, None])
        return np.all(~on_chain | (gaps > 0.9 * length[:, None]), axis=1)

    margin = np.where(chains.forks[chains.chain] < 0, 0.9, 2) * length[:, None]
    weight[far_from_stations() & (np.abs(along[ends] - along[:, None]) > margin).all(axis=1)] = IRREGULAR
    around = np.clip(np.arange(len(length))[:, None] + np.arange(-2, 3), ends[:, :1], ends[:, 1:])
    weight[far_from_stations() & (length == length[around].min(axis=1))] = NECK
    return weight


def _flared(ribs: Ribs, chains: Chains, parallel: Bools) -> Bools:
    """The chords where ribs spread all the way to a fork, as they do at a shallow turnout."""
    right, left = ribs.tangent[chains.chords.T]
    spreading = cross(right, -left)
    first, last = bounds(chains.chain)[chains.chain].T
    behind = _latest(parallel & (spreading > -_FLARE)) < first
    ahead = _soonest(parallel & (spreading < _FLARE)) > last
    at_start, at_end = (chains.forks >= 0)[chains.chain].T
    return (behind & at_start) | (ahead & at_end)


def _latest(marked: Bools) -> Ints:
    """For each place, the last marked one up to it, or -1."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1))


def _soonest(marked: Bools) -> Ints:
    return len(marked) - 1 - _latest(marked[::-1])[::-1]


def running_median(group: Ints, values: Floats) -> Floats:
    """Takes out a notch in a rib but keeps a step. Each stretch of one group is mirrored at its ends."""
    first, last = bounds(group).T
    stretch, place = spread(last - first + 1)
    span = (last - first)[stretch, None]
    mirrored = np.abs(span - np.abs(span - np.abs(place[:, None] + np.arange(-3, 4))))
    return np.sort(values[first[stretch, None] + np.minimum(mirrored, span)], axis=1)[:, 3]
