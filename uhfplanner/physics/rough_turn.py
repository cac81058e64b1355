"""How rough ribs turn power round a square corner.

A ray that grazes the entry's ribs at φ and passes into the crosscut meets the far rib there φ from square
on. Mirrored, it only crosses to and fro until it is spent; scattered, it can leave along the crosscut. By
reciprocity the same happens in reverse in the entry, and some power is scattered in both.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.physics.bands import Bands
from uhfplanner.physics.constants import Polarization
from uhfplanner.physics.guide import Walls, trailing
from uhfplanner.physics.scatter import rough_rib

STEPS = 12  # of angle, in a right angle
SPILL = 0.37  # a wave with a null on the rib spills this × φ√(kd) of what a ray would: the Fresnel integral
_STEP = np.pi / 2 / STEPS
_ANGLES = (np.arange(STEPS) + 0.5) * _STEP


@dataclass(frozen=True, eq=False)
class _Side:
    """One of the two tunnels, as seen from the intersection."""

    bands: Bands
    ribs: Walls
    crossing: Walls  # the other tunnel's ribs

    def mouth(self, grazing: Floats) -> Floats:
        """Modes for each radian that pass from this tunnel into one arm of the other."""
        own, other = trailing(self.ribs.cutoff), trailing(self.crossing.cutoff)
        spilt = np.minimum(SPILL * grazing * np.sqrt(np.pi * other), 1)
        return np.minimum(other * np.sin(grazing) * spilt, own * np.cos(grazing)) / 2

    def sends_on(self, polarization: Polarization) -> Floats:
        """(..., angle from square on, band): the share of an entering ray that is scattered into each band.

        It is summed over every bounce, mirrored or scattered, until the rock has it all.
        What the opposite arm scatters back comes across the intersection, if it grazes enough.
        """
        guide = self.ribs.guide
        rib = rough_rib(
            guide.wavelength, guide.permittivity, guide.roughness, polarization, guide.rib_scatter, 2 * STEPS
        )
        returned = rib.scattered + rib.mirrored[..., None] * np.eye(2 * STEPS)
        bounces = np.eye(2 * STEPS) - returned * trailing(self.ribs.fraction, 2)
        lobe = np.linalg.solve(bounces, rib.scattered)[..., STEPS:, :] / np.square(np.cos(rib.angles)) / _STEP
        grazing = self.bands.grazing
        to_bands = np.swapaxes(_between(grazing), -1, -2)
        onward, back = lobe[..., : STEPS - 1 : -1] @ to_bands, lobe[..., :STEPS] @ to_bands
        across = np.maximum(1 - np.tan(grazing) * trailing(self.crossing.cutoff / self.ribs.cutoff), 0)
        fan = np.square(np.sin(grazing)) * np.diff(self.bands.angles)
        return (onward + back * across[..., None, :]) * fan[..., None, :]


def _between(angles: Floats) -> Floats:
    """(..., angles, steps): the weights that interpolate a table over `_ANGLES`."""
    place = np.clip(angles / _STEP - 0.5, 0, STEPS - 1)
    return np.maximum(1 - np.abs(place[..., None] - np.arange(STEPS)), 0)


def rough_turn(a: Bands, ribs_a: Walls, b: Bands, ribs_b: Walls, polarization: Polarization) -> Floats:
    """The matrix (..., bands in, bands out) of the power that is scattered on its way round."""
    before, after = _Side(a, ribs_a, ribs_b), _Side(b, ribs_b, ribs_a)
    in_b = after.sends_on(polarization)
    in_a = in_b if ribs_a.guide is ribs_b.guide and a is b else before.sends_on(polarization)

    def once(start: _Side, scattered: Floats) -> Floats:
        passed = start.mouth(start.bands.grazing) * np.diff(start.bands.angles)
        return passed[..., None] * (_between(start.bands.grazing) @ scattered)

    passed = np.minimum(before.mouth(_ANGLES), after.mouth(_ANGLES[::-1])) * _STEP
    twice = np.swapaxes(in_a[..., ::-1, :] * passed[..., None], -1, -2) @ in_b
    return a.per_mode(b, once(before, in_b) + np.swapaxes(once(after, in_a), -1, -2) + twice)
