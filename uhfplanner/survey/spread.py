"""How much of the readings' scatter is fading, and how much is the model's own error.

The margin always allows for Rayleigh fading, because averaged readings hide it and a quiet day does not rule
it out. What a survey adds is the spread of the local mean about the model.
"""

import math
from statistics import NormalDist

import numpy as np

from uhfplanner.arrays import Bools, Floats
from uhfplanner.physics.constants import DB_PER_NEPER
from uhfplanner.physics.fading import level_exceeded_db
from uhfplanner.survey.regression import Scatter

RAYLEIGH_SHORTFALL_DB = DB_PER_NEPER * float(np.euler_gamma)  # of the mean in dB, below the mean power
RAYLEIGH_SPREAD_DB = DB_PER_NEPER * math.pi / math.sqrt(6)
_FEWEST = 20
_LEAST_JUMP_DB = 4.0  # Rayleigh fading gives 5.6
_LEAST_SKEW = 0.04  # as an L-moment ratio; Rayleigh fading gives 0.17
_CHECKED = (0.9, 0.95)  # the reliabilities that a survey has enough readings to test


def shows_fading(errors: Floats, silent: Bools) -> bool:
    """Whether errors, in order along the walk, jump about and dip further than they rise."""
    scatter = Scatter(errors, silent)
    ordinary = scatter.ordinary()
    heard = errors[~silent & (scatter.unsorted(ordinary) > 0)]
    if len(heard) < _FEWEST:
        return False
    lag = max(len(heard) // 100, 1)
    jump = np.std(heard[lag:] - heard[:-lag]) / math.sqrt(2)
    mass = scatter.mass * ordinary / np.sum(scatter.mass * ordinary)
    rank = np.cumsum(mass) - mass / 2
    centred = mass * (scatter.errors - mass @ scatter.errors)
    width, lean = centred @ (2 * rank - 1), centred @ (6 * rank**2 - 6 * rank + 1)
    return bool(jump > _LEAST_JUMP_DB and lean < -_LEAST_SKEW * width)


def spread_db(errors: Floats, silent: Bools, faded: bool) -> float:
    """The spread to allow for beside fading, from held-out errors against the local mean.

    It is widened until the margin covers its share of all the readings: a dead stretch looks like outliers.
    """
    scatter = Scatter(errors, silent)
    centred = scatter.errors + RAYLEIGH_SHORTFALL_DB * faded
    square = np.average(np.square(centred), weights=scatter.mass * scatter.ordinary())
    variances = [float(square) - RAYLEIGH_SPREAD_DB**2 * faded, 0.0]
    for share in _CHECKED:
        uncovered = min(scatter.quantile(1 - share), 0) ** 2 - float(level_exceeded_db(share)) ** 2
        variances.append(uncovered / NormalDist().inv_cdf(share) ** 2)
    return math.sqrt(max(variances))
