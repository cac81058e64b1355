"""A tunnel as the waveguide model sees it.

Any `Values` field may be an array. The fields broadcast together, and their shape leads the shape of
every result, so one call serves a whole frequency sweep or every kind of passage in a mine.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.constants import Polarization


def trailing(values: Values, axes: int = 1) -> Floats:
    """`values` with room made for `axes` more axes after its own."""
    array = np.asarray(values, dtype=float)
    return array.reshape(array.shape + (1,) * axes)


@dataclass(frozen=True, eq=False)
class Guide:
    width: Values  # d1, m
    height: Values  # d2, m
    wavelength: Values  # m
    permittivity: Values  # K
    roughness: Values = 0.0  # h, rms, m
    tilt: Values = 0.0  # θ0, rms, rad
    reflecting_fraction: Values = 1.0  # F
    conversion: float = 0.0  # a_hv, 1/m
    as_printed: bool = False  # F on the roof and floor, as the 1979 tables have it
    rib_bounces: Values = 1.0  # share of rib bounces that refract; below 1 if openings are charged apart
    rib_scatter: float = 0.0  # share of what rough ribs scatter that stays in the seam
    clutter: Values = 0.0  # 1/m along the tunnel, the same for every mode

    @property
    def ribs(self) -> "Walls":
        fraction = 1.0 if self.as_printed else self.reflecting_fraction
        return Walls(self, self.width, fraction, self.rib_bounces, normal="h")

    @property
    def roof_and_floor(self) -> "Walls":
        fraction = self.reflecting_fraction if self.as_printed else 1.0
        return Walls(self, self.height, fraction, 1.0, normal="v")


@dataclass(frozen=True, eq=False)
class Walls:
    """Two opposite walls. Every loss rate is a term for the ribs plus a term for the roof and floor."""

    guide: Guide
    spacing: Values
    fraction: Values
    bounces: Values
    normal: Polarization  # the polarisation whose electric field points into these walls

    @property
    def cutoff(self) -> Floats:
        """The mode number whose rays would meet the walls square on."""
        return 2 * np.asarray(self.spacing, dtype=float) / self.guide.wavelength

    def grazing(self, number: Floats) -> Floats:
        """φ = nλ/2d (eq. 1, 2), the sine of the angle between the walls and the rays of mode `number`."""
        return number / trailing(self.cutoff)


@dataclass(frozen=True, eq=False)
class Antenna:
    """Where an antenna stands in the cross-section."""

    offset: Values  # from the centreline, m
    height: Values  # above the floor, m

    def shares(self, guide: Guide) -> tuple[Floats, Floats]:
        """How far across and how far up the tunnel it is, each from 0 to 1."""
        across = 0.5 + np.divide(self.offset, guide.width)
        return np.clip(across, 0, 1), np.clip(np.divide(self.height, guide.height), 0, 1)
