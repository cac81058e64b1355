"""How far the signal strays from the model's local mean."""

import math
from statistics import NormalDist

import numpy as np

from uhfplanner.arrays import Floats, Values

NINE_IN_TEN = NormalDist().inv_cdf(0.95)  # standard deviations either side that hold nine spots in ten


def level_exceeded_db(share: float, spread_db: Values = 0.0) -> Floats:
    """The level, against the model's local mean, that the signal exceeds at `share` of the spots.

    Many modes of like strength give Rayleigh fading, the deepest that a tunnel gives. The local mean itself
    strays from the model's by `spread_db`, taken as normal in dB. The two add as a root sum of squares.
    """
    fade = 10 * math.log10(-math.log(share))
    return np.copysign(np.hypot(fade, np.multiply(spread_db, NormalDist().inv_cdf(share))), fade)
