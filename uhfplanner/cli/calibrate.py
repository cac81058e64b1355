"""The command that fits the model to a walk survey."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uhfplanner.cli import flags, survey_sheet
from uhfplanner.cli.answer import Answer
from uhfplanner.cli.command import Command
from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.files.tables import to_text
from uhfplanner.model import tunnel, units
from uhfplanner.model.parameters import Number
from uhfplanner.model.scenario import FARTHEST
from uhfplanner.project import SUFFIX

if TYPE_CHECKING:
    from uhfplanner.survey.fit import Fit
    from uhfplanner.survey.readings import Survey
    from uhfplanner.survey.slope import Slope

_PER_100M = units.RATE.metric.size


def _arguments(parser: ArgumentParser) -> None:
    distance = flags.quantity(Number("Distance", "", units.LENGTH, (0, FARTHEST)))
    add = parser.add_argument
    add(
        "survey",
        type=Path,
        metavar="SURVEY",
        help="a CSV, TSV or XLSX sheet, or a project that holds a survey",
    )
    help = "leave out nearer readings (300 ft, or a tenth of a short walk)"
    add("--from", dest="near_zone", type=distance, metavar="300ft", help=help)
    help = "the weakest level that the meter shows (the weakest read); for path losses, the greatest, in dB"
    add("--floor", metavar="-120dBm", help=help)
    add(
        "-o", dest="output", type=Path, metavar="PROJECT", help="save the calibrated project, with the survey"
    )
    survey_sheet.add_arguments(parser)


def _with_flags(survey: Survey, args: Namespace) -> Survey:
    if args.near_zone is not None:
        survey = replace(survey, near_zone=args.near_zone)
    if args.floor is None:
        return survey
    try:
        signal = survey.measure == "signal"
        return replace(
            survey, floor=units.LEVEL.read(args.floor) if signal else -abs(units.DECIBELS.read(args.floor))
        )
    except InputError as error:
        raise InputError(f"--floor: {error}") from None


def _calibrate(args: Namespace) -> Answer:
    from uhfplanner.survey import words
    from uhfplanner.survey.fit import calibrate

    if args.survey.suffix.lower() == SUFFIX:
        project, found = flags.project(args, project_file.load(args.survey)), None
        if (survey := project.survey) is None:
            raise InputError(
                f"“{args.survey.name}” holds no survey. Give a sheet, and this file as --project."
            )
    else:
        flags.keep_whole(args.survey, "-o", args.output)
        project = flags.project(args)
        survey, found = survey_sheet.read(args, project.plan)
    survey = survey_sheet.laid(_with_flags(survey, args), args, project.plan)
    fit = calibrate(project.scenario, survey, project.plan)
    if args.output:
        saved = replace(project, scenario=fit.scenario, survey=survey.walked_with(fit.start))
        project_file.save(saved, args.output)
    skipped, notes = found.skipped if found else [], survey.notes[1:]
    assumed = words.assumed(survey, fit.start, args.units)
    values = _values(fit) | {"advice": words.advice(fit, args.units), "notes": [*survey.notes, *assumed]}
    values["level_columns"] = (
        [each.heading or each.name for each in found.layout.having("level")] if found else []
    )
    slopes = [_slope(each) for each in fit.slopes]
    cautions = words.cautions(fit)
    if args.form == "json":
        lists = {"slopes": slopes, "skipped": [asdict(each) for each in skipped]}
        return Answer(fit.scenario, [], values, lists, cautions)
    cautions += [*notes, *(f"Row {each.row} was skipped. {each.reason}." for each in skipped)]
    if args.form == "csv":
        return Answer(fit.scenario, [], values, cautions=[*survey.notes[:1], *cautions])
    return Answer(fit.scenario, [*survey.notes[:1], *_sentences(fit, args.units)], cautions=cautions)


def _sentences(fit: Fit, system: units.System) -> list[str]:
    from uhfplanner.survey import words

    said = [words.headline(fit), words.bias(fit), *words.remarks(fit, system), ""]
    said += [f"{each.label(system)}: {words.slope(each, system)}" for each in fit.slopes]
    header, *rows = words.values(fit, system)
    return [*said, *[""] * bool(fit.slopes), to_text(header, rows), "", *words.advice(fit, system)]


def _values(fit: Fit) -> dict[str, Any]:
    from uhfplanner.survey import words

    scenario, main = fit.scenario, fit.main_slope
    return {
        "points_read": len(fit.survey.level),
        "points_used": fit.calibration.readings,
        "points_no_signal": int(fit.walk.silent.sum()),
        "points_outlying": int(fit.outliers.sum()),
        "near_zone_m": fit.near_zone,
        **_rates(main),
        "mean_before_db": fit.before.mean_db,
        "mean_after_db": fit.after.mean_db,
        "rms_before_db": fit.before.rms_db,
        "rms_after_db": fit.after.rms_db,
        "spread_db": fit.calibration.spread_db,
        "roughness_m": scenario.roughness,
        "tilt_deg": units.ANGLE.metric.from_si(scenario.tilt),
        "reflecting_fraction": float(tunnel.entry_guide(scenario).reflecting_fraction),
        "rib_correction": scenario.rib_correction,
        "clutter_loss_db_per_100m": scenario.clutter_loss / _PER_100M,
        "rib_scatter": scenario.rib_scatter,
        "corner_correction_db": scenario.corner_correction,
        "level_offset_db": scenario.level_offset,
        "fitted": [name for name, _ in fit.calibration.fitted],
        "held": words.held(fit),
    }


def _rates(slope: Slope | None) -> dict[str, float | None]:
    keys = ("slope", "slope_low", "slope_high", "slope_before", "slope_after")
    if slope is None:
        return {f"{key}_db_per_100m": None for key in keys}
    rates = (slope.rate, *slope.interval, slope.before, slope.after)
    return {f"{key}_db_per_100m": rate / _PER_100M for key, rate in zip(keys, rates, strict=True)}


def _slope(slope: Slope) -> dict[str, Any]:
    path = slope.path
    return {
        "run": slope.run,
        "frequency_mhz": units.FREQUENCY.metric.from_si(path.frequency),
        "polarization": path.polarization,
        "corner_m": path.corner,
        "reflector": path.reflector,
        "points": slope.readings,
        **_rates(slope),
    }


CALIBRATE = Command(
    "calibrate", "fit the model to a walk survey, and say how wrong it is", _arguments, _calibrate
)
