"""Conversion between a mode's two polarisations (Lagace and Emslie 1979, eq. 29-46).

`a_h` and `a_v` are the two loss rates and `a_hv` the coupling constant, all of power, per metre.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.constants import POLARIZATIONS, Polarization

CROSS_LEAK = 0.03  # assumed: an antenna 10° off true


def antenna_shares(own: Polarization, other_end: Polarization) -> dict[Polarization, float]:
    """The share of an antenna's power in each polarisation.

    Crossed antennas hear each other because neither is held true: with no conversion the gain is
    `CROSS_LEAK` of the sum of the two gains between like antennas. Like antennas get no credit for it.
    """
    leak = 0.0 if own == other_end else CROSS_LEAK
    return {each: 1 - leak if each == own else leak for each in POLARIZATIONS}


def direct_share(one: Polarization, other: Polarization) -> float:
    """What is left of the direct ray between two antennas."""
    first, second = antenna_shares(one, other), antenna_shares(other, one)
    return sum(first[each] * second[each] for each in POLARIZATIONS)


@dataclass(frozen=True)
class CoupledPair:
    """The two mixtures of h and v that keep their make-up as they decay.

    The slow one is (cos, sin) parts (h, v) and the fast one (sin, -cos). Eq. 37 and 38 are their sum.
    """

    slow: Floats  # λ-, eq. 40
    fast: Floats  # λ+, eq. 39
    cos: Floats
    sin: Floats

    def mix(self, h: Values, v: Values) -> tuple[Floats, Floats]:
        """(h, v) as amounts of (slow, fast). The change is its own inverse."""
        return self.cos * h + self.sin * v, self.sin * h - self.cos * v

    def carry(self, h: Values, v: Values, distance: Values) -> tuple[Floats, Floats]:
        """The powers that (h, v) have become after `distance`."""
        slow, fast = self.mix(h, v)
        h, v = self.mix(slow * np.exp(-self.slow * distance), fast * np.exp(-self.fast * distance))
        return np.maximum(h, 0), np.maximum(v, 0)


def couple(a_h: Values, a_v: Values, a_hv: Values) -> CoupledPair:
    half_gap = np.subtract(a_v, a_h) / 2
    mean, split = np.add(a_h, a_v) / 2 + a_hv, np.hypot(half_gap, a_hv)
    angle = np.arctan2(a_hv, half_gap) / 2
    return CoupledPair(mean - split, mean + split, np.cos(angle), np.sin(angle))


def peak_distance(a_h: float, a_v: float, a_hv: float = 0.0) -> float:
    """Where the converted wave is strongest: the maximum of eq. 37, which is eq. 43 when `a_hv` is 0."""
    pair = couple(a_h, a_v, a_hv)
    excess = float((pair.fast - pair.slow) / pair.slow)
    return float((np.log1p(excess) / excess if excess else 1.0) / pair.slow)


def coupling_from_ratio(a_h: float, a_v: float, ratio: float) -> float:
    """The coupling constant that gives the V/H power `ratio` far down the tunnel.

    This is eq. 46 without its assumption of weak coupling. It is negative when no coupling can do so:
    the polarisation that loses less always ends up the stronger.
    """
    return ratio * (a_v - a_h) / (1 - ratio**2)
