"""How far the true local mean may lie from the model's, in the tunnel views and on the map alike."""

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.model.scenario import Scenario

IN_SIGHT_DB = 5.0  # along the radio's own entry
OUT_OF_SIGHT_DB = 10.0  # off it, with the rib scatter known: what old workings need, the worst simulated
SCATTER_DOUBT_DB = 3.0  # for each scattering: the share that stays in the seam may be half or twice as much


def uncertainty_db(scenario: Scenario, turned: Values = 0.0, scatterings: Values = 0.0) -> Floats:
    """The local mean is within this of the model's at nine spots in ten.

    `turned` is the share of the power that has left the radio's own entry, and `scatterings` how many
    times, on average over that power and the rest, a rough rib has scattered it.
    """
    fit = scenario.calibrated
    surveyed = fit is not None and "rib_scatter" in dict(fit.fitted)
    model = IN_SIGHT_DB + (OUT_OF_SIGHT_DB - IN_SIGHT_DB) * np.asarray(turned, dtype=float)
    return np.hypot(model, np.multiply(scatterings, 0.0 if surveyed else SCATTER_DOUBT_DB))
