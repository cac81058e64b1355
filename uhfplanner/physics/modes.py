"""The power in a tunnel's modes: how an antenna launches it, how it decays and how it is received.

A *state* is an array (..., polarisations, bands across, bands up) of power divided by the root of the
number of modes in the band. So scaled, launching and receiving are the same array, and the matrix of
any junction is the transpose of its reverse: reciprocity is built in. Between like antennas with no
conversion, only their own polarisation is kept.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.bands import Bands, bands_across, bands_up
from uhfplanner.physics.constants import DB_PER_NEPER, POLARIZATIONS, TINY, Polarization, to_db
from uhfplanner.physics.conversion import CoupledPair, antenna_shares, couple
from uhfplanner.physics.guide import Antenna, Guide, Walls, trailing
from uhfplanner.physics.rates import wall_rates, wall_reflectance

LEAST_COSINE = 0.1  # the mode amplitude has a pole at cut-off, which lossy walls blunt
DEEPEST_EXPONENT = -60.0  # 260 dB down; deeper, single precision is slow and adds nothing


def wall_field(walls: Walls, number: Floats, polarization: Polarization) -> Floats:
    """What is left of a mode's field on a wall that does not reflect all of it, against 1 at its peak."""
    return (1 - np.sqrt(wall_reflectance(walls, number, polarization))) / 2


def axial_cosine(grazing_across: Floats, grazing_up: Floats) -> Floats:
    """cos θ for every pair of the two, and zero past cut-off."""
    squared = 1 - np.square(grazing_across)[..., :, None] - np.square(grazing_up)[..., None, :]
    return np.where(squared > 0, np.sqrt(np.maximum(squared, LEAST_COSINE**2)), 0.0)


def peak_share(guide: Guide) -> Floats:
    """λ²/(π d1 d2): the share of an isotropic antenna's power that a low mode takes where ψ = 1."""
    return np.square(guide.wavelength) / (np.pi * np.multiply(guide.width, guide.height))


def grid_rates(guide: Guide, n1: Floats, n2: Floats, cosine: Floats, polarization: Polarization) -> Floats:
    """The loss per metre of tunnel for every (n1, n2). A steep ray travels 1/cos θ metres in each."""
    across = wall_rates(guide.ribs, n1, polarization).total
    up = wall_rates(guide.roof_and_floor, n2, polarization).total
    walls = (across[..., :, None] + up[..., None, :]) / np.maximum(cosine, LEAST_COSINE)
    return walls + trailing(guide.clutter, 2)


@dataclass(frozen=True, eq=False)
class Profile:
    """A path gain along a tunnel, as a sum of exponentials. It stays finite however far one goes."""

    weights: Floats  # (..., terms)
    rates: Floats  # (..., terms), 1/m
    offset_db: Values = 0.0

    @property
    def slowest(self) -> Floats:
        return self.rates.min(axis=-1)

    def db(self, distance: Floats) -> Floats:
        """The gain at distances (..., points). It is held to 0 dB, which modes at cut-off would pass."""
        slowest = trailing(self.slowest)
        scale = np.maximum(np.abs(self.weights).max(axis=-1, keepdims=True), TINY)
        exponent = (slowest - self.rates).astype(np.float32)[..., None] * distance[..., None, :].astype(
            np.float32
        )
        np.exp(np.maximum(exponent, DEEPEST_EXPONENT, out=exponent), out=exponent)
        total = ((self.weights / scale).astype(np.float32)[..., None, :] @ exponent)[..., 0, :]
        level = to_db(total) + to_db(scale) + trailing(self.offset_db) - DB_PER_NEPER * slowest * distance
        return np.minimum(level, 0.0)


class Modes:
    """Every mode of one guide, between an antenna of `polarization` and one at the `other_end`."""

    def __init__(
        self, guide: Guide, polarization: Polarization, other_end: Polarization | None = None
    ) -> None:
        self.guide, self.polarization, self.other_end = guide, polarization, other_end or polarization
        self.across, self.up = bands_across(guide.ribs), bands_up(guide.roof_and_floor)
        n1, n2 = self.across.number, self.up.number
        self.cosine = axial_cosine(guide.ribs.grazing(n1), guide.roof_and_floor.grazing(n2))
        self.count = self.across.count[..., :, None] * self.up.count[..., None, :] * (self.cosine > 0)
        self.kept = POLARIZATIONS if guide.conversion or self.other_end != polarization else (polarization,)
        rates = [grid_rates(guide, n1, n2, self.cosine, kept) for kept in self.kept]
        self.pair: CoupledPair | None = None
        if guide.conversion:
            self.pair = couple(rates[0], rates[1], guide.conversion)
            rates = [self.pair.slow, self.pair.fast]
        decay = np.stack(rates, axis=-3)
        # Bands past cut-off hold no power, and must not pass for the slowest.
        self.decay = np.where(self.count[..., None, :, :] > 0, decay, np.maximum(decay, 1e3))

    def coupling(self, antenna: Antenna, *, other_end: bool = False) -> Floats:
        """The state that an isotropic antenna launches each way, which is also what it receives by."""
        ends = self.polarization, self.other_end
        shares = antenna_shares(*(ends[::-1] if other_end else ends))
        across, up = antenna.shares(self.guide)
        peak = (
            trailing(peak_share(self.guide), 2) * np.sqrt(self.count) / np.maximum(self.cosine, LEAST_COSINE)
        )
        states = [
            shares[kept]
            * peak
            * wall_intensity(self.guide.ribs, self.across, across, kept)[..., :, None]
            * wall_intensity(self.guide.roof_and_floor, self.up, up, kept)[..., None, :]
            for kept in self.kept
        ]
        return np.stack(states, axis=-3)

    def mix(self, state: Floats) -> Floats:
        """A state as amounts of the waves that `decay` describes, or back again."""
        if self.pair is None:
            return state
        return np.stack(self.pair.mix(state[..., 0, :, :], state[..., 1, :, :]), axis=-3)

    def carry(self, state: Floats, distance: Values, decay: Floats | None = None) -> tuple[Floats, Floats]:
        """The state after `distance`, and a level in dB that is kept out of it against underflow."""
        exponent = (self.decay if decay is None else decay) * trailing(distance, 3)
        least = exponent.min(axis=(-3, -2, -1))
        kept = np.exp(np.maximum(trailing(least, 3) - exponent, 5 * DEEPEST_EXPONENT))
        return np.maximum(self.mix(self.mix(state) * kept), 0), -DB_PER_NEPER * least

    def profile(
        self, state: Floats, receiver: Floats, offset_db: Values = 0.0, decay: Floats | None = None
    ) -> Profile:
        """What the `coupling` called `receiver` picks up of `state` further along the tunnel."""
        weights = self.mix(state) * self.mix(receiver)
        rates = self.decay if decay is None else decay
        return Profile(_flat(weights), _flat(rates), offset_db)


def wall_intensity(walls: Walls, bands: Bands, share: Floats, polarization: Polarization) -> Floats:
    """Each band's ψ², `share` of the way from one wall to the other. A lossy wall leaves some on itself."""
    standing = bands.intensity(share)
    left = wall_field(walls, bands.number, polarization) * trailing(1 - 2 * share)
    return standing + np.square(left) * (1 - standing)


def _flat(state: Floats) -> Floats:
    return state.reshape(*state.shape[:-3], -1)


def turn(state: Floats, across: Floats, up: Floats | None = None) -> Floats:
    """A state scattered by matrices (..., band in, band out) for the two axes."""
    turned = np.swapaxes(across, -1, -2)[..., None, :, :] @ state
    return turned if up is None else turned @ up[..., None, :, :]
