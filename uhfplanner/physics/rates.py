"""Loss rates: refraction, roughness and tilt (Lagace and Emslie 1979, eq. 1-28).

Rates are of power, per metre. A mode `number` array has the modes on its last axis.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.constants import Polarization
from uhfplanner.physics.guide import Guide, Walls, trailing

LEAST_REFLECTANCE = 1e-6  # real rock has no perfect Brewster null, and a null has no logarithm


@dataclass(frozen=True)
class Rates:
    refraction: Floats
    roughness: Floats
    tilt: Floats
    clutter: Values = 0.0  # not the report's

    @property
    def total(self) -> Floats:
        return self.refraction + self.roughness + self.tilt + self.clutter


def reflectance(grazing: Values, permittivity: Values, *, field_into_wall: bool) -> Floats:
    """The Fresnel power reflectance (eq. 8-11) at the grazing angle whose sine is `grazing`."""
    inside = np.sqrt(np.square(grazing) + permittivity - 1)
    outside = np.multiply(grazing, permittivity) if field_into_wall else grazing
    return np.square((outside - inside) / (outside + inside))


def wall_reflectance(walls: Walls, number: Floats, polarization: Polarization) -> Floats:
    permittivity = trailing(walls.guide.permittivity)
    return reflectance(walls.grazing(number), permittivity, field_into_wall=polarization == walls.normal)


def bounce_rate(walls: Walls, number: Floats) -> Floats:
    """Bounces per metre (eq. 6, 7)."""
    return walls.grazing(number) / trailing(walls.spacing)


def roughness_rate(walls: Walls, number: Floats) -> Floats:
    """Eq. 14-16."""
    phase = 2 * np.pi * trailing(np.divide(walls.guide.roughness, walls.guide.wavelength))
    return bounce_rate(walls, number) * 2 * np.square(phase * walls.grazing(number))


def wall_rates(walls: Walls, number: Floats, polarization: Polarization) -> Rates:
    """The terms of eq. 13, 16 and 28 that belong to one pair of walls."""
    bounces = bounce_rate(walls, number)
    reflected = np.maximum(wall_reflectance(walls, number, polarization), LEAST_REFLECTANCE)
    refraction = -trailing(walls.bounces) * np.log(reflected) - np.log(trailing(walls.fraction))
    tilt_phase = trailing(np.pi * walls.cutoff * walls.guide.tilt)
    tilt = 0.5 * np.log1p(2 / 3 * np.square(tilt_phase))
    return Rates(bounces * refraction, roughness_rate(walls, number), bounces * tilt)


def mode_rates(guide: Guide, n1: Values, n2: Values, polarization: Polarization) -> Rates:
    """The report's rates for the modes (n1, n2), paired element by element."""
    across = wall_rates(guide.ribs, np.atleast_1d(n1), polarization)
    up = wall_rates(guide.roof_and_floor, np.atleast_1d(n2), polarization)
    return Rates(
        across.refraction + up.refraction,
        across.roughness + up.roughness,
        across.tilt + up.tilt,
        guide.clutter,
    )


def axial_squared(guide: Guide, n1: Values, n2: Values) -> Floats:
    """cos²θ = 1 - φ1² - φ2² for the modes (n1, n2). A mode travels only where this is positive."""
    across = guide.ribs.grazing(np.atleast_1d(n1))
    return 1 - np.square(across) - np.square(guide.roof_and_floor.grazing(np.atleast_1d(n2)))


def wall_softness(walls: Walls) -> Floats:
    """Kλ / (2πd√(K-1)). The formulas take this to be small for the walls that the field points into."""
    permittivity = walls.guide.permittivity
    return permittivity / (np.pi * walls.cutoff * np.sqrt(np.subtract(permittivity, 1)))
