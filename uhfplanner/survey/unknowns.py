"""What a survey can fit, and which of it the readings can tell apart."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import lsq_linear

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.model import tunnel
from uhfplanner.model.scenario import NUMBERS, Scenario

ROUGHNESS, TILT, RIBS, CORNER = range(4)
WALLS = (ROUGHNESS, TILT, RIBS)  # the unknowns that set a slope
_LEAST_SHARE = 0.05  # of the rib that a fit may leave reflecting
WORTH = 4.0  # the χ² that one more fitted parameter is worth: two standard errors


@dataclass(frozen=True)
class _Unknown:
    """A parameter, on a scale along which the loss grows about evenly and one step is an ordinary doubt."""

    name: str
    to_steps: Callable[[float], float]
    from_steps: Callable[[float], float]


def _squared(name: str, step: float) -> _Unknown:
    return _Unknown(name, lambda value: (value / step) ** 2, lambda steps: step * math.sqrt(max(steps, 0)))


_UNKNOWNS = (
    _squared("roughness", 0.15),
    _squared("tilt", math.radians(1.2)),
    _Unknown("rib_correction", lambda value: -2 * math.log(value), lambda steps: math.exp(-steps / 2)),
    _Unknown("corner_correction", lambda value: -value / 10, lambda steps: -10 * steps),
)
NAMES = tuple(each.name for each in _UNKNOWNS)


class Unknowns:
    """The scenarios that a fit may reach, each as its steps away from the one that it starts at."""

    def __init__(self, start: Scenario) -> None:
        self.start = start
        self._origin = np.array([each.to_steps(getattr(start, each.name)) for each in _UNKNOWNS])
        section = tunnel.entry_section(start)
        share = float(section.standing * section.clear)
        least, most = NUMBERS["rib_correction"].limits
        ends = (
            (0.0, min(min(start.clear_width, start.height) / 6, NUMBERS["roughness"].limits[1])),
            (0.0, math.radians(3)),
            (min(1 / share, most), max(min(_LEAST_SHARE / share, 1.0), least)),
            NUMBERS["corner_correction"].limits[::-1],
        )
        steps = np.array([[u.to_steps(end) for end in pair] for u, pair in zip(_UNKNOWNS, ends, strict=True)])
        self.low = np.minimum(steps[:, 0] - self._origin, 0)
        self.high = np.maximum(steps[:, 1] - self._origin, 0)

    def scenario(self, steps: Floats) -> Scenario:
        moved = zip(_UNKNOWNS, self._origin, steps, strict=True)
        return self.start.changed(**{u.name: u.from_steps(float(at + by)) for u, at, by in moved if by})

    def at_limit(self, steps: Floats) -> Bools:
        return (steps < self.low + 1e-3) | (steps > self.high - 1e-3)


@dataclass(frozen=True, eq=False)
class Linear:
    """The fit as a linear problem, with one row a spot. Each band of readings has a level of its own.

    Otherwise a mistake in one radio's power would bend the slopes.
    """

    unknowns: Unknowns
    effects: Floats  # dB for a step of each unknown
    gaps: Floats  # the readings less the starting model, dB
    weights: Floats
    band: Ints | None  # None where the level is held

    def weighted(self, values: Floats) -> Floats:
        """A column less its mean in each band, scaled for plain least squares."""
        if self.band is not None:
            total = np.maximum(np.bincount(self.band, self.weights), 1e-12)
            values = values - (np.bincount(self.band, self.weights * values) / total)[self.band]
        return values * np.sqrt(self.weights)

    def design(self, chosen: list[int]) -> Floats:
        return np.column_stack([self.weighted(self.effects[:, index]) for index in chosen])

    def solve(self, chosen: list[int]) -> Floats:
        steps = np.zeros(len(NAMES))
        if chosen:
            bounds = self.unknowns.low[chosen], self.unknowns.high[chosen]
            steps[chosen] = lsq_linear(self.design(chosen), self.weighted(self.gaps), bounds, "bvls").x
        return steps

    def choose(self, slopes: int, noise_db: float) -> list[int]:
        """At most one wall parameter for each of the `slopes`: those that fit with the least change."""
        walls = [[], [ROUGHNESS], [TILT], [RIBS]]
        if slopes > 1:  # tilt costs more as frequency rises; the other two cost less, and in step
            walls += [[ROUGHNESS, TILT], [TILT, RIBS]]
        trials = [each + corner for each in walls for corner in ([], [CORNER])]
        chosen = min(
            (each for each in trials if self._told_apart(each, noise_db)),
            key=lambda each: self._misfit(each, noise_db) - WORTH * len(each),
        )
        while spare := [index for index in WALLS if index not in chosen]:
            stuck = self.unknowns.at_limit(self.solve(chosen))  # what has run into its limit uses no slope
            if not any(stuck[index] for index in chosen):
                break
            wider = min(([*chosen, index] for index in spare), key=lambda each: self._misfit(each, noise_db))
            free = sum(not stuck[index] for index in wider if index in WALLS)
            if free > slopes or self._misfit(wider, noise_db) > self._misfit(chosen, noise_db) - WORTH:
                break
            chosen = wider
        return sorted(chosen)

    def _misfit(self, chosen: list[int], noise_db: float) -> float:
        steps = self.solve(chosen)
        left = self.weighted(self.gaps - self.effects @ steps)
        return float(left @ left / noise_db**2 + steps @ steps)

    def _told_apart(self, chosen: list[int], noise_db: float) -> bool:
        """Whether each is fixed to within an ordinary doubt, or has plainly moved."""
        if not chosen:
            return True
        design = self.design(chosen) / noise_db
        error = np.sqrt(np.abs(np.diag(np.linalg.inv(design.T @ design + 1e-6 * np.eye(len(chosen))))))
        return bool(np.all(error < np.maximum(1, np.abs(self.solve(chosen)[chosen]) / 2)))
