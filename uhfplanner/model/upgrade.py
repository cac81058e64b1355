"""What a scenario that was saved by version 1 means."""

from dataclasses import replace

from uhfplanner.model.calibration import Calibration
from uhfplanner.model.scenario import Scenario


def from_version_1(scenario: Scenario) -> Scenario:
    """Its one polarisation is that of both antennas, and its fit knew neither clutter nor rib scatter."""
    fit = scenario.calibration
    marked = fit and replace(fit, needs_refit=_stands_in(fit))
    return replace(scenario, rx_polarization=scenario.polarization, calibration=marked)


def _stands_in(fit: Calibration) -> bool:
    """Whether a fitted value may have made up for one of the two. Along a tunnel the rest still holds.

    Round a corner every value made up for the scatter. A value at its limit fell short of the clutter.
    Roughness that was raised to meet a slope would turn too much power round corners.
    """
    after, before = (float(dict(each).get("roughness") or 0) for each in (fit.fitted, fit.replaced))
    return fit.turned or "limit" in fit.doubts or after > before
