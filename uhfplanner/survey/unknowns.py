"""What a survey can fit, and which of it the readings can tell apart."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import lsq_linear

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.model import tunnel
from uhfplanner.model.scenario import NUMBERS, Scenario
from uhfplanner.model.units import RATE
from uhfplanner.physics.constants import from_db, to_db

ROUGHNESS, TILT, RIBS, CLUTTER, CORNER = UNKNOWNS = range(5)
SLOPES = (ROUGHNESS, TILT, RIBS, CLUTTER)  # the unknowns that set a slope
WORTH = 4.0  # the χ² that one more fitted parameter is worth: two standard errors
_LEAST_SHARE = 0.05  # of the rib that a fit may leave reflecting
_LEAST_SCATTER = 0.05  # less makes no difference beside what a corner diffracts
_CORNER_STEP_DB = 5.0
_CLUTTER_STEP = RATE.metric.to_si(10)


@dataclass(frozen=True)
class _Unknown:
    """A parameter, on a scale along which the loss grows about evenly and one step is an ordinary doubt."""

    name: str
    to_steps: Callable[[float], float]
    from_steps: Callable[[float], float]


def _squared(name: str, step: float) -> _Unknown:
    return _Unknown(name, lambda value: (value / step) ** 2, lambda steps: step * math.sqrt(max(steps, 0)))


_OF_SLOPES = (
    _squared("roughness", 0.15),
    _squared("tilt", math.radians(1.2)),
    _Unknown("rib_correction", lambda value: -2 * math.log(value), lambda steps: math.exp(-steps / 2)),
    _Unknown(
        "clutter_loss", lambda value: value / _CLUTTER_STEP, lambda steps: max(steps, 0) * _CLUTTER_STEP
    ),
)
SLOPE_NAMES = tuple(each.name for each in _OF_SLOPES)
NAMES = (*SLOPE_NAMES, "rib_scatter", "corner_correction")


class Unknowns:
    """The scenarios that a fit may reach, each as its steps away from the one that it starts at.

    No walk tells rib scatter from the corner correction, so they are one unknown: the scatter moves
    first, and the correction takes what it cannot.
    """

    def __init__(self, start: Scenario) -> None:
        self.start = start
        self._scatters = start.rib_scatter > 0 and start.roughness > 0
        section = tunnel.entry_section(start)
        share = float(section.standing * section.clear)
        least, most = NUMBERS["rib_correction"].limits
        ends = (
            (0.0, min(min(start.clear_width, start.height) / 6, NUMBERS["roughness"].limits[1])),
            (0.0, math.radians(3)),
            (min(1 / share, most), max(min(_LEAST_SHARE / share, 1.0), least)),
            NUMBERS["clutter_loss"].limits,
        )
        self._origin = [each.to_steps(getattr(start, each.name)) for each in _OF_SLOPES]
        steps = [
            [each.to_steps(end) - origin for end in pair]
            for each, origin, pair in zip(_OF_SLOPES, self._origin, ends, strict=True)
        ]
        corrections = NUMBERS["corner_correction"].limits[::-1]
        steps.append([(start.corner_correction - end) / _CORNER_STEP_DB for end in corrections])
        self.low, self.high = np.minimum(np.array(steps)[:, 0], 0), np.maximum(np.array(steps)[:, 1], 0)

    def values(self, steps: Floats, chosen: Iterable[int]) -> dict[str, float]:
        """The parameters that the `chosen` unknowns set."""
        found: dict[str, float] = {}
        for index in chosen:
            if index == CORNER:
                found |= self._turning(-_CORNER_STEP_DB * float(steps[index]))
            else:
                each, by = _OF_SLOPES[index], float(steps[index])
                found[each.name] = each.from_steps(self._origin[index] + by)
        return found

    def _turning(self, change_db: float) -> dict[str, float]:
        scatter, correction = self.start.rib_scatter, self.start.corner_correction
        if not self._scatters:
            return {"corner_correction": correction + change_db}
        wanted = scatter * float(from_db(change_db))
        possible = min(max(wanted, min(_LEAST_SCATTER, scatter)), 1.0)
        rest = {"corner_correction": correction + float(to_db(wanted / possible))}
        return {"rib_scatter": possible} | (rest if possible != wanted else {})

    def scenario(self, steps: Floats) -> Scenario:
        return self.start.changed(**self.values(steps, np.flatnonzero(steps).tolist()))

    def at_limit(self, steps: Floats) -> Bools:
        return (steps < self.low + 1e-3) | (steps > self.high - 1e-3)

    def implausible(self, steps: Floats, chosen: list[int]) -> tuple[str, ...]:
        """What was driven to its limit. An entry with no clutter is plausible enough."""
        stuck = self.at_limit(steps) & (np.abs(steps) > 1e-3)
        stuck[CLUTTER] &= steps[CLUTTER] > 0
        return tuple(self.values(steps, (index for index in chosen if stuck[index])))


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
        steps = np.zeros(len(UNKNOWNS))
        if chosen:
            bounds = self.unknowns.low[chosen], self.unknowns.high[chosen]
            steps[chosen] = lsq_linear(self.design(chosen), self.weighted(self.gaps), bounds, "bvls").x
        return steps

    def choose(self, slopes: int, noise_db: float) -> list[int]:
        """At most one parameter for each of the `slopes`: those that fit with the least change."""
        walls = [[], *([index] for index in SLOPES)]
        if slopes > 1:  # tilt costs more as frequency rises; roughness and ribs cost less, and in step
            walls += [[ROUGHNESS, TILT], [TILT, RIBS], [ROUGHNESS, CLUTTER], [TILT, CLUTTER], [RIBS, CLUTTER]]
        trials = [each + corner for each in walls for corner in ([], [CORNER])]
        chosen = min(
            (each for each in trials if self._told_apart(each, noise_db)),
            key=lambda each: self._misfit(each, noise_db) - WORTH * len(each),
        )
        while spare := [index for index in SLOPES if index not in chosen]:
            stuck = self.unknowns.at_limit(self.solve(chosen))  # what has run into its limit uses no slope
            if not any(stuck[index] for index in chosen):
                break
            wider = min(([*chosen, index] for index in spare), key=lambda each: self._misfit(each, noise_db))
            free = sum(not stuck[index] for index in wider if index in SLOPES)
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
