"""Flat metal panels in an intersection, and tunnels that meet nearly end to end.

Plan positions and directions are complex numbers, east + j north.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from uhfplanner.arrays import Complexes, Floats, Values
from uhfplanner.physics.bands import Bands
from uhfplanner.physics.overlap import Aperture, overlap

Plan = complex | Complexes
Shape = Literal["plate", "pair"]


@dataclass(frozen=True, eq=False)
class Arm:
    """A tunnel that leaves an intersection."""

    start: Plan  # a point on its axis
    outward: Plan  # unit direction
    width: Values
    height: Values
    across: Bands
    up: Bands

    def sees(self, centre: Plan, extent: Plan) -> Aperture:
        """A straight edge in plan, as it looks from down this tunnel."""
        to_own = np.conj(self.outward) / self.width
        return Aperture(self.across, 0.5 + np.imag((centre - self.start) * to_own), np.imag(extent * to_own))

    def sees_upright(self, elevation: Values, height: Values) -> Aperture:
        return Aperture(self.up, np.divide(elevation, self.height), np.divide(height, self.height))


@dataclass(frozen=True, eq=False)
class Panel:
    centre: Plan
    facing: Plan  # unit normal
    width: Values
    height: Values
    elevation: Values  # of its centre
    two_sided: bool  # the inside of a V only sends the wave back where it came from

    @property
    def extent(self) -> Plan:
        """From one end to the other; to the left, for someone who faces it."""
        return self.facing * -1j * self.width

    def joins(self, a: Plan, b: Plan) -> Values:
        """1 where one face can be seen from both outward directions, else 0."""
        toward_a, toward_b = np.real(a * np.conj(self.facing)), np.real(b * np.conj(self.facing))
        return 1.0 * ((toward_a * toward_b > 0) & ((toward_a > 0) | self.two_sided))


def panels(
    shape: Shape, centre: Plan, facing: Plan, width: Values, height: Values, elevation: Values
) -> list[Panel]:
    """A reflector's panels. A pair is a V with its point at `centre`, 45° anticlockwise of `facing`."""
    if shape == "plate":
        return [Panel(centre, facing, width, height, elevation, two_sided=True)]
    return [
        Panel(centre - 1j * facing * width / 2, facing, width, height, elevation, two_sided=False),
        Panel(centre - facing * width / 2, 1j * facing, width, height, elevation, two_sided=False),
    ]


def _across(a: Arm, b: Arm, centre: Plan, extent: Plan, wavelength: Values) -> Floats:
    phase = 2 * np.pi / wavelength * np.real((a.outward + b.outward) * np.conj(extent))
    return overlap(a.sees(centre, extent), b.sees(centre, extent), phase)


def reflection(panel: Panel, a: Arm, b: Arm, wavelength: Values) -> tuple[Floats, Floats]:
    """The matrices, across and up, by which a panel turns a state from arm `a` into arm `b`."""
    across = _across(a, b, panel.centre, panel.extent, wavelength)
    up = overlap(a.sees_upright(panel.elevation, panel.height), b.sees_upright(panel.elevation, panel.height))
    return across * np.asarray(panel.joins(a.outward, b.outward))[..., None, None], up


def shade(hung: list[Panel], arm: Arm) -> Floats:
    """The share of each band (across, up) that gets past the panels in its own mode."""
    blocked = sum(
        arm.sees(panel.centre, panel.extent).caught()[..., :, None]
        * arm.sees_upright(panel.elevation, panel.height).caught()[..., None, :]
        for panel in hung
    )
    return np.square(1 - np.minimum(blocked, 1))


def continuation(a: Arm, b: Arm, wavelength: Values) -> tuple[Floats, Floats]:
    """The matrices, across and up, of a bend, a jog or a change of size, over a level floor."""
    ahead = b.outward - a.outward
    extent = 2j * np.exp(1j * np.angle(ahead)) * np.add(a.width, b.width)
    across = _across(a, b, (a.start + b.start) / 2, extent, wavelength)
    lower = np.minimum(a.height, b.height)
    return across, overlap(a.sees_upright(lower / 2, lower), b.sees_upright(lower / 2, lower))
