"""The coherent sum of the modes: the signal with its fades and beats."""

import numpy as np

from uhfplanner.arrays import Complexes, Floats, Values
from uhfplanner.physics.constants import DB_PER_NEPER, POLARIZATIONS, Polarization, to_db
from uhfplanner.physics.conversion import antenna_shares, couple, direct_share
from uhfplanner.physics.guide import Antenna, Guide, Walls
from uhfplanner.physics.modes import axial_cosine, grid_rates, peak_share
from uhfplanner.physics.rates import bounce_rate, mode_rates, wall_reflectance
from uhfplanner.physics.straight import meet_free_space
from uhfplanner.progress import Progress, unwatched

DEAD = 16.0  # a mode that has lost this many nepers (69 dB) more than the strongest is dropped
LEAKIEST = 0.05  # near Brewster's angle a mode has no shape to speak of, and no reach
MOST_REFUND_DB = 1.0  # the mean follows eq. 13, and the fades must stay about it


def _stretch(walls: Walls, number: Floats, polarization: Polarization) -> Complexes:
    """Walls that reflect r make the wavenumber across the tunnel nπ/d / (1 - jε), with ε = -ln|r| / nπ."""
    reflected = np.maximum(wall_reflectance(walls, number, polarization), LEAKIEST)
    return 1 / (1 + 0.5j * np.log(reflected) / (np.pi * number))


def _overcharge(guide: Guide, polarization: Polarization) -> float:
    """By how much eq. 13, which is first order in ε, overstates the lowest mode's loss, 1/m."""
    lowest, rate = np.ones(1), np.zeros(1)
    for walls in (guide.ribs, guide.roof_and_floor):
        stretch = _stretch(walls, lowest, polarization)
        first_order = 2 * np.pi * bounce_rate(walls, lowest) * stretch.imag / stretch.real
        rate += first_order * (1 - np.abs(stretch) ** 4)
    return float(rate[0])


def _standing_waves(
    walls: Walls, number: Floats, polarization: Polarization, one: Values, other: Values
) -> tuple[Complexes, Floats]:
    """ψ(one)·ψ(other), which keeps some field on a lossy wall, and the φ² that sets each mode's speed."""
    stretch = _stretch(walls, number, polarization)
    first, second = (np.sin(np.pi * number * (0.5 + (share - 0.5) * stretch)) for share in (one, other))
    return first * second * stretch, np.real(np.square(walls.grazing(number) * stretch))


def coherent_db(
    guide: Guide,
    polarization: Polarization,
    tx: Antenna,
    rx: Antenna,
    distance: Floats,
    progress: Progress = unwatched,
    other_end: Polarization | None = None,
) -> Floats:
    """The path gain at each distance, for a guide whose fields are single numbers.

    Between crossed antennas the modes take the shapes of the polarisation that carries further.
    """
    ends = polarization, other_end or polarization
    polarization = min(sorted(ends), key=lambda each: float(mode_rates(guide, 1, 1, each).total[0]))
    n1, n2 = (np.arange(1.0, float(walls.cutoff)) for walls in (guide.ribs, guide.roof_and_floor))
    cosine = axial_cosine(guide.ribs.grazing(n1), guide.roof_and_floor.grazing(n2))
    (tx_across, tx_up), (rx_across, rx_up) = tx.shares(guide), rx.shares(guide)
    across, across_squared = _standing_waves(guide.ribs, n1, polarization, tx_across, rx_across)
    up, up_squared = _standing_waves(guide.roof_and_floor, n2, polarization, tx_up, rx_up)
    rates, kept = _surviving_waves(guide, ends, n1, n2, cosine)
    order = np.flatnonzero(cosine)
    order = order[np.argsort(rates[0, order])]
    cosine, rates, kept = cosine.ravel()[order], rates[:, order], kept[:, order]
    amplitude = (peak_share(guide) * np.outer(across, up).ravel()[order] / cosine).astype(np.complex64)
    slowest = rates[0, 0]
    rates, kept = (rates - slowest).astype(np.float32), kept.astype(np.float32)
    cycles = np.sqrt(1 - np.add.outer(across_squared, up_squared).ravel()[order]) / guide.wavelength

    power = np.empty(distance.size)
    for index, z in enumerate(np.maximum(distance, guide.wavelength).tolist()):
        progress(index / distance.size, "Summing the modes")
        alive = np.searchsorted(rates[0], np.float32(DEAD / z))
        converted = (kept[:, :alive] * np.exp(np.maximum(rates[:, :alive] * -z, -60))).sum(axis=0)
        turns = cycles[:alive] * z
        phase = (2 * np.pi * (np.rint(turns) - turns)).astype(np.float32)
        wave = amplitude[:alive] * np.sqrt(np.maximum(converted, 0))
        power[index] = abs((wave * np.cos(phase)).sum() + 1j * (wave * np.sin(phase)).sum()) ** 2
    carried = POLARIZATIONS if guide.conversion else ends
    overcharge = min(_overcharge(guide, each) for each in carried)
    refund_db = np.minimum(DB_PER_NEPER * overcharge * distance, MOST_REFUND_DB)
    guided_db = to_db(power) - DB_PER_NEPER * slowest * distance + refund_db
    return meet_free_space(guided_db, guide, tx, rx, distance, direct_share(*ends))


def _surviving_waves(
    guide: Guide, ends: tuple[Polarization, Polarization], n1: Floats, n2: Floats, cosine: Floats
) -> tuple[Floats, Floats]:
    """Rates and weights (waves, modes), slow wave first, whose sum is the power received from a mode."""
    if not guide.conversion and ends[0] == ends[1]:
        rates = grid_rates(guide, n1, n2, cosine, ends[0]).reshape(1, -1)
        return rates, np.ones_like(rates)
    a_h, a_v = (grid_rates(guide, n1, n2, cosine, each).ravel() for each in POLARIZATIONS)
    pair = couple(a_h, a_v, guide.conversion)
    launched, received = (pair.mix(*antenna_shares(*each).values()) for each in (ends, ends[::-1]))
    return np.stack([pair.slow, pair.fast]), np.multiply(launched, received)
