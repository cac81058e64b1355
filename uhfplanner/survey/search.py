"""The search for the scenario that meets the readings best, and its test on readings that it did not see."""

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from uhfplanner.arrays import Bools, Floats
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress
from uhfplanner.survey.prediction import Spots
from uhfplanner.survey.regression import regress
from uhfplanner.survey.unknowns import CORNER, SLOPES, UNKNOWNS, WORTH, Linear, Unknowns
from uhfplanner.survey.walk import Walk

STRETCHES = 5
DISTINCT_FREQUENCIES = 1.15  # closer ones give the same slope twice
_ROUNDS = 4
_NUDGE = 0.02  # steps; the mode sums are in single precision
_NUDGE_ON_PLAN = 0.2  # the map's rays are drawn at random, so its levels waver by a tenth of a dB
_SETTLED_ON_PLAN = 0.05  # steps: a quarter of a dB round a corner
_TURNED_DB = 2.0  # for a step of the corner's unknown, which is 5 dB where all of the signal is scattered
_LEAST_NOISE_DB = 1.0  # no meter is better, however smooth its readings look
_SILENT_DBM = -300.0
_USUAL_TRIALS = 40


class Search:
    """Weighs the readings against the model, moves the model to meet them, and repeats until it settles."""

    def __init__(self, start: Scenario, walk: Walk, spots: Spots, progress: Progress) -> None:
        self._walk, self._spots, self._progress = walk, spots, progress
        self._tried: dict[tuple[bytes, bool], Floats] = {}
        self._on_plan, self._draft_error = bool(walk.where("on_plan").any()), np.zeros(spots.count)
        self.unknowns = Unknowns(start)
        self._nudge = _NUDGE_ON_PLAN if self._on_plan else _NUDGE
        # Beyond a bare corner, a wrong level is the corner's fault as likely as the radios'.
        self.fits_level = not (walk.where("corner") & ~walk.where("reflector")).all()
        self.steps: Floats = np.zeros(len(UNKNOWNS))
        self.chosen: list[int] = []
        self._weigh()
        for _ in range(_ROUNDS):
            previous = self.steps
            self.chosen, self.steps = self._improved()
            self._weigh()
            if np.abs(self.steps - previous).max() < (_SETTLED_ON_PLAN if self._on_plan else _NUDGE):
                break

    @property
    def slopes(self) -> int:
        """How many slopes the survey holds. Their unknowns cost either polarisation the same."""
        heard = [
            self._walk.paths[index].frequency for index in np.unique(self._walk.path[~self._walk.silent])
        ]
        return 2 if max(heard) > DISTINCT_FREQUENCIES * min(heard) else 1

    @property
    def turned(self) -> Bools:
        """The readings round a corner, and those on the plan whose signal has mostly had to turn one."""
        swayed = np.abs(self._effects[self._spots.of_reading, CORNER]) > _TURNED_DB
        return self._walk.where("corner") | (self._walk.where("on_plan") & swayed)

    def predicted(self, steps: Floats) -> Floats:
        """The signal at each reading, with the level offset as it was."""
        return self._worked_out(steps, False)[self._spots.of_reading]

    def shift_db(self, predicted: Floats, weights: Floats) -> float:
        """The change of level that leaves no mean error."""
        return float(np.average(self.levels - predicted, weights=weights)) if self.fits_level else 0.0

    def held_out(self) -> Floats:
        """Each stretch of the walk, as predicted by a fit to the other stretches."""
        stretch, result = self._stretches(), np.zeros(len(self.weights))
        for each in np.unique(stretch):
            weights = self.weights * (stretch != each)
            change = self._linear(weights).solve(self.chosen) - self.steps
            predicted = self.predicted(self.steps) + (self._effects @ change)[self._spots.of_reading]
            result[stretch == each] = (predicted + self.shift_db(predicted, weights))[stretch == each]
        return result

    def _stretches(self) -> Floats:
        """Runs along one path lose the same stretch, or one would give the other away."""
        walk, stretch = self._walk, np.zeros(len(self.weights))
        for turn, index in enumerate(np.unique(walk.path)):
            own = np.flatnonzero(walk.path == index)
            along = walk.distance[own]
            if walk.paths[index].on_plan:
                along = walk.points[own, np.ptp(walk.points[own], axis=0).argmax()]
            own = own[np.argsort(along, kind="stable")]
            weights = self.weights[own] + 1e-9
            share = (np.cumsum(weights) - weights / 2) / weights.sum()
            stretch[own] = (np.floor(share * STRETCHES) + (turn if len(own) < STRETCHES else 0)) % STRETCHES
        return stretch

    def _signal(self, steps: Floats) -> Floats:
        """On the plan, a trial is a draft of the map, less what a draft was out by at the last weighing."""
        return self._worked_out(steps, self._on_plan) - self._draft_error

    def _worked_out(self, steps: Floats, draft: bool) -> Floats:
        if (key := (steps.tobytes(), draft)) not in self._tried:
            self._progress(0.9 * len(self._tried) / (len(self._tried) + _USUAL_TRIALS), "Fitting the model")
            signal = self._spots.signal(self.unknowns.scenario(steps), draft=draft)
            self._tried[key] = np.fmax(signal, _SILENT_DBM)
        return self._tried[key]

    def _effect(self, steps: Floats, index: int, full: bool = False) -> Floats:
        if index == CORNER and not any(path.corner or path.on_plan for path in self._walk.paths):
            return np.zeros(self._spots.count)
        nudge = self._nudge if steps[index] + self._nudge < self.unknowns.high[index] else -self._nudge
        draft, nudged = self._on_plan and not full, steps + nudge * np.eye(len(steps))[index]
        return (self._worked_out(nudged, draft) - self._worked_out(steps, draft)) / nudge

    def _weigh(self) -> None:
        """Finds the outliers and what "no signal" stands for. Each band has its own slope and level here."""
        walk, predicted = self._walk, self.predicted(self.steps)
        self._draft_error = self._worked_out(self.steps, self._on_plan) - self._worked_out(self.steps, False)
        full = bool(self.chosen)  # a draft is good for a first guess, but cannot tell one cause from another
        self._effects = np.column_stack([self._effect(self.steps, index, full) for index in UNKNOWNS])
        shapes = [np.ones(self._spots.count), self._effects[:, SLOPES].sum(axis=1)]
        if self._effects[:, CORNER].any():
            shapes.append(self._effects[:, CORNER])
        design = np.column_stack(shapes)[self._spots.of_reading]
        self.levels, self.weights = walk.level.copy(), np.zeros(len(predicted))
        self.outliers: Bools = np.zeros(len(predicted), bool)
        noises = []
        for band in np.unique(walk.band[~walk.silent]):
            own = np.flatnonzero(walk.band == band)
            own = own[np.lexsort((-predicted[own], walk.path[own]))]
            found = regress(design[own], walk.level[own] - predicted[own], walk.silent[own])
            self.levels[own], self.weights[own] = found.levels + predicted[own], found.weights
            self.outliers[own] = found.outliers
            noises.append(found.noise_db)
        self._noise_db = max(float(np.sqrt(np.mean(np.square(noises)))), _LEAST_NOISE_DB)

    def _linear(self, weights: Floats) -> Linear:
        spot, count = self._spots.of_reading, self._spots.count
        total = np.bincount(spot, weights, count).astype(float)
        levels = np.bincount(spot, weights * self.levels, count) / np.maximum(total, 1e-12)
        band = np.zeros(count, int)
        band[spot] = self._walk.band
        gaps = levels - self._signal(self.steps) + self._effects @ self.steps
        linear = Linear(self.unknowns, self._effects, gaps, total, band)
        return linear if self.fits_level else replace(linear, band=None)

    def _improved(self) -> tuple[list[int], Floats]:
        """The linear stand-in flatters unknowns far from where it was made, so the model itself decides."""
        linear = self._linear(self.weights)
        levels = linear.gaps + self._signal(self.steps) - self._effects @ self.steps

        def cost(chosen: list[int], steps: Floats) -> float:
            left = linear.weighted(self._signal(steps) - levels) / self._noise_db
            return float(left @ left + steps @ steps) - WORTH * len(chosen)

        chosen = linear.choose(self.slopes, self._noise_db)
        if self._on_plan and chosen == self.chosen:  # the effects are the full map's, and beat a draft
            return chosen, linear.solve(chosen)
        steps = self._refined(linear, levels, chosen)
        if self.chosen and chosen != self.chosen and cost(chosen, steps) > cost(self.chosen, self.steps):
            return self.chosen, self._refined(linear, levels, self.chosen)
        return chosen, steps

    def _refined(self, linear: Linear, levels: Floats, chosen: list[int]) -> Floats:
        """The best steps for the chosen unknowns, by the model itself."""
        if not chosen:
            return np.zeros(len(UNKNOWNS))
        spread = np.eye(len(UNKNOWNS))[:, chosen]
        found = least_squares(
            lambda x: linear.weighted(self._signal(spread @ x) - levels),
            np.clip(linear.solve(chosen), self.unknowns.low, self.unknowns.high)[chosen],
            lambda x: np.column_stack([linear.weighted(self._effect(spread @ x, i)) for i in chosen]),
            (self.unknowns.low[chosen], self.unknowns.high[chosen]),
            method="dogbox",
            ftol=1e-2 if self._on_plan else 1e-4,
            xtol=2e-2 if self._on_plan else 1e-3,
            max_nfev=12,
        )
        return spread @ found.x
