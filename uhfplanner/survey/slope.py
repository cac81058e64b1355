"""The 1979 report's own method: the least-squares slope of level against distance."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from uhfplanner.arrays import Floats
from uhfplanner.model.units import System
from uhfplanner.physics.constants import DB_PER_NEPER
from uhfplanner.survey.regression import regress, solve
from uhfplanner.survey.walk import Path, Walk

CONFIDENCE = 0.95
MOST_RUNS = 50  # with more, the column numbers the readings rather than the walks
_FEWEST = 3


@dataclass(frozen=True)
class Slope:
    """Rates are of power lost per metre, as `units.RATE` stores them."""

    path: Path
    run: str
    readings: int
    rate: float
    interval: tuple[float, float]
    ends: tuple[tuple[float, float], ...]  # of the line: the distance and level at its first and last reading
    before: float  # the model's, over the same readings
    after: float

    def label(self, system: System) -> str:
        return ", ".join(filter(None, (self.run, self.path.label(system))))


def slopes(walk: Walk, before: Floats, after: Floats) -> tuple[Slope, ...]:
    """One for each run and path along a tunnel, beside those of the levels that two models predict."""
    by_run = len(walk.runs) <= MOST_RUNS
    group = np.where(walk.where("on_plan"), -1, walk.path * MOST_RUNS + walk.run * by_run)
    found = []
    for each in np.unique(group[group >= 0]):
        own = np.flatnonzero(group == each)
        own = own[np.argsort(walk.distance[own], kind="stable")]
        run = walk.runs[walk.run[own[0]]] if by_run else ""
        found.append(_slope(walk.only(own), run, before[own], after[own]))
    return tuple(filter(None, found))


def _slope(walk: Walk, run: str, before: Floats, after: Floats) -> Slope | None:
    if len(np.unique(walk.distance[~walk.silent])) < _FEWEST:
        return None
    fall = -DB_PER_NEPER * (walk.distance - walk.distance.mean())
    design = np.column_stack([fall, np.ones(len(fall))])
    line = regress(design, walk.level, walk.silent)
    leverage = np.sum(line.weights * np.square(fall - np.average(fall, weights=line.weights)))
    if not line.freedom or leverage < 1e-6:
        return None
    rate = float(line.coefficients[0])
    half = float(stdtrit(line.freedom, (1 + CONFIDENCE) / 2) * line.noise_db / np.sqrt(leverage))
    modelled = (float(solve(design, levels, line.weights)[0]) for levels in (before, after))
    last = np.flatnonzero(~walk.silent & ~line.outliers)[-1]
    return Slope(
        walk.paths[walk.path[0]],
        run,
        int(np.sum(~line.outliers)),
        rate,
        (rate - half, rate + half),
        tuple((float(walk.distance[at]), float(design[at] @ line.coefficients)) for at in (0, last)),
        *modelled,
    )
