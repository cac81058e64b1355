"""Calibrates a scenario on a survey, and says how wrong the model was before and is after."""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools, Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.plan import Plan, Radio
from uhfplanner.model.calibration import Calibration, Doubt, Setting
from uhfplanner.model.scenario import NUMBERS, Scenario
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.progress import Progress, unwatched
from uhfplanner.survey.prediction import Spots, placed
from uhfplanner.survey.readings import Survey, held_in
from uhfplanner.survey.search import Search
from uhfplanner.survey.slope import Slope, slopes
from uhfplanner.survey.spread import RAYLEIGH_SHORTFALL_DB, shows_fading, spread_db
from uhfplanner.survey.unknowns import NAMES, UNKNOWNS
from uhfplanner.survey.walk import Walk, walk_of

FITTABLE = (*NAMES, "level_offset")
FEWEST_READINGS = 4
_FEW = 30
_POOR_DB = 10.0
_SURE = 2.5  # standard errors of a correlation
_FLAT = 1e-9  # a rate of loss that is only rounding
_THE_MINE = (
    *("width", "height", "ribs", "pillar_length", "pillar_width", "crosscut_width", "belt_width"),
    *("belt_reflecting", "reflecting_fraction", "permittivity", "conductivity", "conversion", "as_printed"),
)


@dataclass(frozen=True, eq=False)
class Errors:
    """Readings less the model, in dB. Below zero, the model promised too much."""

    each: Floats  # of the readings in `Fit.walk`
    mean_db: float
    rms_db: float


@dataclass(frozen=True, eq=False)
class Fit:
    survey: Survey
    start: Scenario  # as it was before any calibration
    scenario: Scenario  # with the fitted values and `calibration`
    calibration: Calibration
    walk: Walk  # the readings that the fit saw
    near_zone: float  # m
    near: Walk  # those in the near zone
    off_plan: int  # how many lie where the plan has no opening
    outliers: Bools
    slopes: tuple[Slope, ...]
    distinct_slopes: int
    at_limit: tuple[str, ...]  # fitted, but stopped at the edge of what is plausible
    faded: bool  # the readings are of single spots, so in dB they average below the local mean
    means: tuple[Floats, Floats]  # the model's local mean at each reading, before and after
    before: Errors
    after: Errors  # each stretch of the walk against a fit to the others

    @property
    def main_slope(self) -> Slope | None:
        """The straight run with the most readings, at the frequency nearest the scenario's."""

        def remoteness(slope: Slope) -> tuple[bool, float, bool, int]:
            path, start = slope.path, self.start
            other = path.polarization != held_in(start)
            return bool(path.corner), abs(path.frequency - start.frequency), other, -slope.readings

        return min(self.slopes, key=remoteness, default=None)


def uncalibrated(scenario: Scenario) -> Scenario:
    """The scenario without its calibration, so that fitting twice gives the same as fitting once."""
    if (calibration := scenario.calibration) is None:
        return scenario.changed()
    untouched = {name for name, value in calibration.fitted if getattr(scenario, name) == value}
    return scenario.changed(calibration=None, **{n: v for n, v in calibration.replaced if n in untouched})


def calibrate(
    scenario: Scenario, survey: Survey, plan: Plan | None = None, progress: Progress = unwatched
) -> Fit:
    scenario.require_guided()
    start = uncalibrated(scenario)
    whole = walk_of(survey, start, mapped=bool(plan and plan.active(Radio)))
    near_zone = whole.usual_near_zone() if survey.near_zone is None else survey.near_zone
    # The map models the near zone, so readings on the plan are skipped only if the user asks.
    skipping = ~whole.where("on_plan") | (survey.near_zone is not None)
    near = skipping & (whole.distance < near_zone * (1 - 1e-9))
    walk = _usable(whole.only(~near), plan, survey, progress)
    _check_it_falls(walk)
    spots = Spots(walk, plan, survey)
    if walk.where("on_plan").any():
        _check_it_follows(walk, spots.signal(start, draft=True)[spots.of_reading])
    search = Search(start, walk, spots, progress)
    progress(0.9, "Checking the fit on held-out stretches")
    before, after = search.predicted(np.zeros(len(UNKNOWNS))), search.predicted(search.steps)
    shift, held_out = search.shift_db(after, search.weights), search.held_out()
    order = np.lexsort((after, walk.run, walk.path))
    faded = search.fits_level and shows_fading((walk.level - after)[order], walk.silent[order])
    shortfall = RAYLEIGH_SHORTFALL_DB * faded

    fitted = search.unknowns.scenario(search.steps)
    names = list(search.unknowns.values(search.steps, search.chosen))
    at_limit = search.unknowns.implausible(search.steps, search.chosen)
    if search.fits_level:
        fitted = fitted.changed(level_offset=_offset(start.level_offset + shift + shortfall))
        names.append("level_offset")
    counted = ~walk.silent & ~search.outliers
    errors = _errors(walk.level - held_out, counted)
    paths = [walk.paths[index] for index in np.unique(walk.path[counted])]
    held = _settings(start, [*_THE_MINE, *(name for name in FITTABLE if name not in names)])
    if len({path.polarization for path in paths}) == 1:
        held += _settings(paths[0].tuned(start), ["polarization", "rx_polarization"])
    walked = float(np.nanmax(walk.distance[counted & ~(walk.where("on_plan") & search.turned)], initial=0))
    readings = int(np.sum(~search.outliers))
    doubts: dict[Doubt, bool] = {
        "longer": _outruns(start, fitted, walked),
        "limit": bool(at_limit),
        "few": readings < _FEW,
        "poor": errors.rms_db > _POOR_DB,
    }
    calibration = Calibration(
        fitted=_settings(fitted, names),
        replaced=_settings(start, names),
        held=held,
        frequencies=(paths[0].frequency, paths[-1].frequency),
        rms_db=errors.rms_db,
        spread_db=spread_db(walk.level - held_out - shortfall, walk.silent, faded),
        readings=readings,
        walked=walked,
        turned=bool(search.turned[counted].any()),
        doubts=tuple(doubt for doubt, holds in doubts.items() if holds),
        synthetic=survey.synthetic,
    )
    return Fit(
        survey=survey,
        start=start,
        scenario=fitted.changed(calibration=calibration),
        calibration=calibration,
        walk=walk,
        near_zone=near_zone,
        near=whole.only(near),
        off_plan=int(np.sum(~near)) - len(walk.level),
        outliers=search.outliers,
        slopes=slopes(walk, before, after),
        distinct_slopes=search.slopes,
        at_limit=at_limit,
        faded=faded,
        means=(before, after + fitted.level_offset - start.level_offset),
        before=_errors(walk.level - before + shortfall, counted),
        after=errors,
    )


def _usable(walk: Walk, plan: Plan | None, survey: Survey, progress: Progress) -> Walk:
    remedy = "beyond the near zone. Walk further, check the distance unit, or shorten the near zone"
    if walk.where("on_plan").any():
        walk = walk.only(placed(walk, plan, survey.metres_per_unit, progress))
        remedy = "in the plan's openings. Check that X and Y are in the drawing's coordinates"
    if (heard := np.sum(~walk.silent)) < FEWEST_READINGS:
        raise InputError(f"A fit needs {FEWEST_READINGS} readings with a signal, and has {heard} {remedy}.")
    return walk


def _check_it_falls(walk: Walk) -> None:
    """No tunnel amplifies. A short run may rise by chance, but not the longest."""
    measured = slopes(walk, walk.level, walk.level)
    longest = max(measured, key=lambda each: each.readings, default=None)
    for each in measured:
        if (each.rate if each is longest else each.interval[1]) < -_FLAT:
            run = f" in “{each.run}”" * bool(each.run)
            raise InputError(
                f"The signal grows with distance{run}, so nothing was calibrated. Distances must run from "
                "the radio: open the sheet again and say which way the walk went, or walk further."
            )


def _check_it_follows(walk: Walk, predicted: Floats) -> None:
    """On the plan, the readings must not be strong just where the map is weak."""
    for index in np.unique(walk.path[walk.where("on_plan")]):
        own = walk.path == index
        ranks = [np.unique(each[own], return_inverse=True)[1] for each in (walk.level, predicted)]
        if min(map(np.ptp, ranks)) > 2 and np.corrcoef(ranks[0], ranks[1])[0, 1] < -_SURE / np.sqrt(
            own.sum() - 1
        ):
            radio = walk.paths[index].radio or "the radio"
            raise InputError(
                f"The signal grows with distance from {radio}, so nothing was calibrated. "
                "Check which radio was heard, where it stands on the plan, and which way the walk went."
            )


def _outruns(start: Scenario, fitted: Scenario, walked: float) -> bool:
    """Whether the fit lengthens the range, to well past where the walk ended."""
    before, after = (DistanceStudy(each).range for each in (start, fitted))
    return walked > 0 and after > max(1.1 * before, 1.5 * walked)


def _offset(offset: float) -> float:
    if abs(offset) > NUMBERS["level_offset"].limits[1]:
        raise InputError(
            f"The readings lie {abs(offset):.0f} dB {'above' if offset > 0 else 'below'} the model, too far "
            "for a fit. Check their units, and that the tunnel, frequency and radios are those surveyed."
        )
    return offset


def _settings(scenario: Scenario, names: list[str]) -> tuple[Setting, ...]:
    return tuple((name, getattr(scenario, name)) for name in names)


def _errors(each: Floats, counted: Bools) -> Errors:
    return Errors(each, float(each[counted].mean()), float(np.sqrt(np.mean(np.square(each[counted])))))
