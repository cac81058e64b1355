"""What a rough rib does to a ray, seen from above: it mirrors part, scatters part and takes the rest.

The bumps are those that no drawing shows, with an exponential correlation along the rib. Angles are from
the rib's normal, and a mirrored ray keeps its angle. docs/model.md gives the reasoning and the checks.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.constants import TINY, Polarization
from uhfplanner.physics.guide import trailing
from uhfplanner.physics.rates import reflectance

CORRELATION_LENGTH = 0.5  # m; assumed
_BALANCING_ROUNDS = 8


@dataclass(frozen=True, eq=False)
class RoughRib:
    """Shares of an arriving ray's power. cos(angle in) × `scattered` is symmetric, which is reciprocity."""

    angles: Floats  # (steps,): the middles of even steps from -90° to 90°
    mirrored: Floats  # (..., angle)
    scattered: Floats  # (..., angle in, angle out): what leaves within each step, and stays in the seam


def rough_rib(
    wavelength: Values,
    permittivity: Values,
    roughness: Values,
    polarization: Polarization,
    in_seam: Values = 1.0,
    steps: int = 90,
) -> RoughRib:
    """`in_seam` is the share of the scatter that stays level. The rest goes up and down, and soon dies."""
    step = np.pi / steps
    angles = (np.arange(steps) + 0.5) * step - np.pi / 2
    cos, sin = np.cos(angles), np.sin(angles)
    k = 2 * np.pi / trailing(wavelength, 2)
    depth, length = k * trailing(roughness, 2), k * CORRELATION_LENGTH
    strength = 4 / np.pi * step * np.square(depth * np.outer(cos, cos)) * length
    strength = strength * _contrast(cos, sin, permittivity, polarization)
    sideways = np.square(length * (sin[:, None] - sin))

    # First-order perturbation says how much leaves the mirrored ray. It is taken as a rate, so that a
    # rough rib never returns more than a smooth one can.
    most = reflectance(cos, trailing(permittivity), field_into_wall=False)
    taken = (strength / (1 + sideways)).sum(axis=-1) / (cos * most)
    smooth = reflectance(cos, trailing(permittivity), field_into_wall=polarization == "h")

    # Bumps deep enough to shift the phase by radians widen the lobe (the small-slope approximation).
    phase = np.maximum(np.square(depth * (cos[:, None] + cos)), 1e-9)
    lobe = strength / (np.square(phase / np.expm1(-phase)) + sideways)
    flux = _balanced(lobe, -np.expm1(-taken) * most * cos)
    return RoughRib(angles, smooth * np.exp(-taken), trailing(in_seam, 2) * flux / cos[:, None])


def kept_out_of_rock(wavelength: Values, roughness: Values, cosine: Floats) -> Floats:
    """The share of a reflection that is left once bumps finer than a wavelength have let more into the rock.

    They grade the face. To second order in their depth h, a ray at that `cosine` from the normal loses
    4 k h² cos / L, L being the correlation length. The expansion is not trusted to take more than half.
    """
    lost = 8 * np.pi * trailing(np.square(roughness) / wavelength) * cosine / CORRELATION_LENGTH
    return 1 + np.expm1(-2 * lost) / 2


def _contrast(cos: Floats, sin: Floats, permittivity: Values, polarization: Polarization) -> Floats:
    """Rice's coefficient, squared, for each pair of angles. On the diagonal it is the Fresnel reflectance."""
    rock = trailing(permittivity)
    inside = np.sqrt(rock - np.square(sin))
    if polarization == "v":
        return _pairs((rock - 1) / np.square(cos + inside))
    facing = trailing(rock) * _pairs(sin) - _pairs(inside)
    return np.square(facing) * _pairs((rock - 1) / np.square(rock * cos + inside))


def _pairs(values: Floats) -> Floats:
    return values[..., :, None] * values[..., None, :]


def _balanced(lobe: Floats, totals: Floats) -> Floats:
    """A symmetric matrix scaled, symmetrically, until its rows sum to `totals` and never to more."""
    scale = np.ones(lobe.shape[:-1])
    for _ in range(_BALANCING_ROUNDS):
        scale = np.sqrt(scale * totals / ((lobe @ scale[..., None])[..., 0] + TINY))
    flux = lobe * _pairs(scale)
    room = np.minimum(totals / (flux.sum(axis=-1) + TINY), 1)
    return flux * np.minimum(room[..., :, None], room[..., None, :])
