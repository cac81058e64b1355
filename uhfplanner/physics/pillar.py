"""The ray through a pillar to the parallel tunnel (Lagace and Emslie 1979, section V)."""

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.constants import LIGHT_SPEED, VACUUM_PERMITTIVITY, Polarization, add_db, to_db
from uhfplanner.physics.guide import Walls, trailing
from uhfplanner.physics.modes import LEAST_COSINE, Modes, Profile
from uhfplanner.physics.rates import bounce_rate, wall_reflectance
from uhfplanner.physics.straight import Straight


def critical_angle(permittivity: Values) -> Floats:
    """From the rib's normal, in radians. A grazing ray enters the rock at this angle."""
    return np.arcsin(1 / np.sqrt(permittivity))


def path_length(thickness: Values, permittivity: Values) -> Floats:
    """The length of that ray in a pillar, whether or not it reflects from an end face on the way."""
    return thickness / np.cos(critical_angle(permittivity))


def evanescent_rate(wavelength: Values, permittivity: Values) -> Floats:
    """The decay of power, 1/m, outside the end face (twice eq. 50). Below K = 2 the ray gets out."""
    return 4 * np.pi / wavelength * np.sqrt(np.maximum(np.subtract(permittivity, 2), 0))


def loss_tangent(wavelength: Values, permittivity: Values, conductivity: Values) -> Floats:
    return np.multiply(conductivity, wavelength) / (
        2 * np.pi * LIGHT_SPEED * VACUUM_PERMITTIVITY * permittivity
    )


def rock_rate(wavelength: Values, permittivity: Values, conductivity: Values) -> Floats:
    """The decay of power, 1/m, in the rock (twice the real part of eq. 51)."""
    tangent = loss_tangent(wavelength, permittivity, conductivity)
    return 4 * np.pi / wavelength * np.sqrt(permittivity * (1j * tangent - 1)).real


def onward_share(thickness: Values, length: Values, permittivity: Values) -> Floats:
    """The share of the rays that come out heading the way they went in. An end face reverses the rest."""
    faces = thickness * np.tan(critical_angle(permittivity)) / length
    return np.abs(1 - faces % 2)


def faces_share(ribs: Walls, number: Floats, polarization: Polarization) -> Floats:
    """The share of a mode's ray that gets through the two faces, into the rock and out."""
    return np.square(1 - wall_reflectance(ribs, number, polarization))


def crossing_rate(modes: Modes) -> Floats:
    """The share of each band that would cross one lossless rib, per metre of that rib."""
    ribs, number = modes.guide.ribs, modes.across.number
    faces = np.stack([faces_share(ribs, number, kept) for kept in modes.kept], axis=-2)
    hits = bounce_rate(ribs, number)[..., None, :] / 2
    return (hits * faces)[..., None] / np.maximum(modes.cosine, LEAST_COSINE)[..., None, :, :]


def parallel_db(
    straight: Straight, standing: float, onward: float, rock_loss_db: float, distance: Floats
) -> Floats:
    """The path gain to the tunnel beyond one row of pillars, `distance` along from the radio.

    Onward rays gather from every pillar between the antennas, and from a tunnel's width of rib even
    straight across from the radio. Reversed rays come from beyond the receiver and from behind the radio,
    as far as the mode reaches.
    """
    modes = straight.modes
    crossed = modes.profile(straight.launched * crossing_rate(modes) * standing, straight.receiver)
    reversed_ = Profile(crossed.weights * (1 - onward) / crossed.rates, crossed.rates)
    rib = np.hypot(distance, trailing(modes.guide.width))
    gathered = crossed.db(distance) + to_db(trailing(onward) * rib)
    return np.minimum(add_db(gathered, reversed_.db(distance)), 0.0) - rock_loss_db
