"""Mode numbers gathered into a fixed number of bands.

A big room has half a million modes at 10 GHz. The lowest few along each axis keep a band each. The
rest share bands, whose local mean is taken over small movements of the antennas.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.physics.guide import Walls, trailing

SINGLES = 6
SHARED_ACROSS = 14
SHARED_UP = 6
STEEPEST = np.radians(80)  # a steeper ray (the report's ray A) is spent within a few feet


@dataclass(frozen=True, eq=False)
class Bands:
    edges: Floats  # (..., bands + 1), in mode numbers
    cutoff: Floats  # (..., 1)

    @cached_property
    def number(self) -> Floats:
        """The mode number that stands for each band."""
        low, high = self.edges[..., :-1], self.edges[..., 1:]
        number = np.sqrt(low * high)
        number[..., :SINGLES] = np.arange(1, SINGLES + 1)
        return number

    @cached_property
    def count(self) -> Floats:
        """How many modes each band holds."""
        return np.where(self.number < self.cutoff, np.diff(self.edges), 0.0)

    @cached_property
    def grazing(self) -> Floats:
        """The angle between ray and wall that stands for each band."""
        return np.arcsin(np.minimum(self.number / self.cutoff, 1))

    @cached_property
    def angles(self) -> Floats:
        """The edges as angles between ray and wall."""
        return np.arcsin(np.minimum(self.edges / self.cutoff, 1))

    def intensity(self, share: Floats) -> Floats:
        """The mean of ψ² in each band, `share` of the way from one wall to the other."""
        phase = np.pi * self.number * trailing(np.minimum(share, 1 - share))
        shared = -0.5 * np.expm1(-2 * np.square(phase))  # sin² at the wall, one half away from it
        shared[..., :SINGLES] = np.square(np.sin(phase[..., :SINGLES]))
        return shared

    def per_mode(self, other: "Bands", conductance: Floats) -> Floats:
        """A coupling summed over the modes of two bands, as the matrix that `Modes` states are turned by."""
        pairs = self.count[..., :, None] * other.count[..., None, :]
        return np.where(pairs > 0, conductance, 0.0) / np.sqrt(np.where(pairs > 0, pairs, 1.0))


def _bands(walls: Walls, shared_edges: Floats) -> Bands:
    singles = np.broadcast_to(np.arange(SINGLES + 1) + 0.5, (*shared_edges.shape[:-1], SINGLES + 1))
    edges = np.concatenate([singles, np.maximum(shared_edges, SINGLES + 0.5)], axis=-1)
    return Bands(edges, trailing(walls.cutoff))


def _first_shared_sine(walls: Walls) -> Floats:
    return trailing(np.minimum((SINGLES + 0.5) / walls.cutoff, np.sin(STEEPEST)))


def bands_across(ribs: Walls) -> Bands:
    """Even steps in log tan of the angle, which a right-angle turn only reverses."""
    first = np.tan(np.arcsin(_first_shared_sine(ribs)))
    tangent = first * (np.tan(STEEPEST) / first) ** (np.arange(1, SHARED_ACROSS + 1) / SHARED_ACROSS)
    return _bands(ribs, trailing(ribs.cutoff) * tangent / np.hypot(1, tangent))


def bands_up(roof_and_floor: Walls) -> Bands:
    """Even steps in the log of the mode number."""
    first = _first_shared_sine(roof_and_floor)
    sine = first * (np.sin(STEEPEST) / first) ** (np.arange(1, SHARED_UP + 1) / SHARED_UP)
    return _bands(roof_and_floor, trailing(roof_and_floor.cutoff) * sine)
