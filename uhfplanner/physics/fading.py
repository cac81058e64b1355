"""How far the signal strays from its local mean."""

import math
from statistics import NormalDist


def level_exceeded_db(share: float, spread_db: float | None = None) -> float:
    """The level, against the local mean, that the signal exceeds at `share` of the spots nearby.

    Many modes of like strength give Rayleigh fading, the deepest that a tunnel gives. A survey replaces
    that with its own measured spread, taken as normal in dB.
    """
    if spread_db is None:
        return 10 * math.log10(-math.log(share))
    return -spread_db * NormalDist().inv_cdf(share)
