"""Least squares for readings that fade, stray and drop below the floor.

With no outliers and no "no signal" it is ordinary least squares. A silent reading counts as the mean of
the errors that would have put it below the floor (the Buckley-James method), so no law of fading is assumed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from uhfplanner.arrays import Bools, Floats

OUTLIER_SPREADS = 3.5
LEAST_OUTLIER_DB = 8.0
_SLOW_WAVES = 5  # more would narrow an interval, but miss fading that lasts a tenth of the walk
_STEPS = 25
_SETTLED_DB = 0.005


class Scatter:
    """The distribution of errors, of which the `silent` are only upper bounds (Kaplan-Meier)."""

    def __init__(self, errors: Floats, silent: Bools) -> None:
        self.order = np.argsort(errors - 1e-9 * silent)
        self.errors = errors[self.order]
        kept = 1 - ~silent[self.order] / np.arange(1, len(errors) + 1)
        self.below = np.append(np.cumprod(kept[:0:-1])[::-1], 1.0)  # the share at or below each error
        self.mass = np.diff(self.below, prepend=0)

    def quantile(self, share: float) -> float:
        return float(self.errors[np.searchsorted(self.below, share)])

    def ordinary(self) -> Bools:
        """Which `errors` are not outliers. Fades go further down than up, so each side has its limit."""
        low, middle, high = (self.quantile(share) for share in (0.16, 0.5, 0.84))
        down, up = (
            max(OUTLIER_SPREADS * max(side, (high - low) / 2), LEAST_OUTLIER_DB)
            for side in (middle - low, high - middle)
        )
        return (self.errors >= middle - down) & (self.errors <= middle + up)

    def unsorted(self, values: Floats | Bools) -> Floats:
        """Values that go with `errors`, in the order of the readings."""
        restored = np.empty(len(values))
        restored[self.order] = values
        return restored


@dataclass(frozen=True, eq=False)
class Regression:
    coefficients: Floats
    levels: Floats  # with `weights`, what plain least squares would fit to the same result
    weights: Floats  # 1 for a reading, 0 for an outlier, and less the surer "no signal" was to come
    outliers: Bools
    noise_db: float  # independent errors of this size would sway the fit as much as the real ones do
    freedom: int  # of that estimate


def regress(design: Floats, levels: Floats, silent: Bools) -> Regression:
    """Fits readings given in order along the walk. Where `silent`, the level is the floor."""
    coefficients = _rough_fit(design, levels, silent)
    for step in range(_STEPS):
        fitted = design @ coefficients
        errors, weights, outliers = _working_errors(levels - fitted, silent)
        change = solve(design, errors, weights)
        coefficients = coefficients + change / (1 + step // 8)  # a reading on the edge can flip in and out
        if np.abs(weights * (design @ change)).max() < _SETTLED_DB:
            break
    return Regression(coefficients, fitted + errors, weights, outliers, *_noise(design, errors, weights))


def solve(design: Floats, targets: Floats, weights: Floats) -> Floats:
    weighted = design.T * weights
    return np.linalg.lstsq(weighted @ design, weighted @ targets, rcond=1e-12)[0]


def _rough_fit(design: Floats, levels: Floats, silent: Bools) -> Floats:
    """Least absolute errors, on the part of the walk where the radio was mostly heard."""
    live = uniform_filter1d(1.0 - silent, max(len(levels) // 10, 5)) > 0.5
    if (live & ~silent).sum() <= design.shape[1]:
        live = ~silent
    thinned = np.flatnonzero(live)[:: max(live.sum() // 2000, 1)]
    design, levels, weights = design[thinned], levels[thinned], np.ones(len(thinned))
    for _ in range(_STEPS):
        coefficients = solve(design, levels, weights)
        weights = 1 / np.maximum(np.abs(levels - design @ coefficients), 0.5)
    return coefficients


def _working_errors(errors: Floats, silent: Bools) -> tuple[Floats, Floats, Bools]:
    """What each reading pulls the fit by, its weight, and whether it is an outlier."""
    scatter = Scatter(errors, silent)
    ordinary, quiet = scatter.ordinary(), silent[scatter.order]
    pull = scatter.errors * ordinary
    below = np.maximum(scatter.below, 1e-300)
    mean = np.cumsum(scatter.mass * pull) / below
    variance = np.cumsum(scatter.mass * pull**2) / below - mean**2
    told = np.clip(1 - variance / max(variance[-1], 1e-9), 0, 1)
    weights = np.where(quiet, told * (told > 0.02), 1.0) * ordinary
    working = np.where(quiet, mean, pull) / np.where(weights > 0, weights, np.inf)
    outliers = ~ordinary & ~(quiet & (scatter.errors > scatter.quantile(0.5)))
    return scatter.unsorted(working), scatter.unsorted(weights), scatter.unsorted(outliers) > 0


def _noise(design: Floats, errors: Floats, weights: Floats) -> tuple[float, int]:
    """Neighbouring readings fade together, so the noise is judged by its slowest waves along the walk."""
    counted = weights > 0
    design, errors, root = design[counted], errors[counted], np.sqrt(weights[counted])
    freedom = min(_SLOW_WAVES, len(errors) - design.shape[1])
    if freedom < 1:
        return 0.0, 0
    along = (np.cumsum(root**2) - root**2 / 2) / np.sum(root**2)
    waves = np.cos(np.pi * along[:, None] * np.arange(2, freedom + 2))
    basis = np.linalg.qr(np.column_stack([design, waves]) * root[:, None])[0][:, -freedom:]
    return float(np.sqrt(np.mean(np.square((errors * root) @ basis)))), freedom
