"""How far the signal strays from its local mean."""

import math
from statistics import NormalDist


def level_exceeded_db(share: float, spread_db: float | None = None) -> float:
    """The level, against the local mean, that the signal exceeds at `share` of the spots nearby.

    Many modes of like strength give Rayleigh fading, the deepest that a tunnel gives. A survey adds the
    spread that it measured in the local mean itself, taken as normal in dB, as a root sum of squares.
    """
    fade = 10 * math.log10(-math.log(share))
    return math.copysign(math.hypot(fade, (spread_db or 0.0) * NormalDist().inv_cdf(share)), fade)
