"""Physical constants, and decibels."""

import math
from typing import Literal

import numpy as np

from uhfplanner.arrays import Floats, Values

LIGHT_SPEED = 299_792_458.0  # m/s
VACUUM_PERMITTIVITY = 8.8541878188e-12  # F/m
DB_PER_NEPER = 10 / math.log(10)  # of power: a rate of 1/m is this many dB/m
TINY = 1e-300  # keeps a logarithm finite

Polarization = Literal["h", "v"]
POLARIZATIONS: tuple[Polarization, Polarization] = ("h", "v")
"""The order of every polarisation axis."""


def to_db(power: Values) -> Floats:
    return 10 * np.log10(np.maximum(np.asarray(power, dtype=float), TINY))


def from_db(level: Values) -> Floats:
    return np.power(10.0, np.asarray(level) / 10)


def add_db(first: Values, second: Values) -> Floats:
    """The level of two powers together. It holds where the powers themselves would underflow."""
    return DB_PER_NEPER * np.logaddexp(np.divide(first, DB_PER_NEPER), np.divide(second, DB_PER_NEPER))
