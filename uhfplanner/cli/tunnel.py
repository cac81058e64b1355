"""The commands that ask about one tunnel and its corner."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Callable

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.cli import flags
from uhfplanner.cli.answer import Answer, rows
from uhfplanner.cli.command import Command
from uhfplanner.model import units, validity
from uhfplanner.model.link import Budget
from uhfplanner.model.parameters import Number
from uhfplanner.model.scenario import FARTHEST, GUIDED_FREQUENCY
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.model.studies.modes import ModesStudy
from uhfplanner.model.studies.pillar import PillarStudy
from uhfplanner.model.studies.sweep import SweepStudy, lowest_mode_rates, spectrum
from uhfplanner.physics.constants import POLARIZATIONS

_DISTANCE = Number("Distance", "", units.LENGTH, (0, FARTHEST))
_MODES = Number("The number of modes", "", units.NUMBER, (1, 200), whole=True)
_ROUND_DISTANCES = np.array([10, 20, 50, 100, 200, 500, 1000, 2000, 5000.0])
_PER_100M = units.RATE.metric.size


def _at(number: Number, example: str, help: str) -> Callable[[ArgumentParser], object]:
    read = flags.quantities(number)
    return lambda parser: parser.add_argument("--at", type=read, action="extend", metavar=example, help=help)


def _distances(args: Namespace) -> Floats:
    return np.array(args.at) if args.at else _ROUND_DISTANCES * units.LENGTH.unit(args.units).size


def _needs(link: Budget) -> dict[str, float]:
    return {
        "needed_path_gain_db": link.needed_db,
        "margin_db": link.margin_db,
        "uncertainty_db": link.uncertainty_db,
    }


def _rates(args: Namespace) -> Answer:
    study = ModesStudy(flags.project(args).scenario, int(args.modes))
    modes = [
        row
        for polarization, rates in study.rates.items()
        for row in rows(
            n1=study.n1.astype(int),
            n2=study.n2.astype(int),
            polarization=[polarization] * study.n1.size,
            refraction_db_per_100m=rates.refraction / _PER_100M,
            roughness_db_per_100m=rates.roughness / _PER_100M,
            tilt_db_per_100m=rates.tilt / _PER_100M,
            clutter_db_per_100m=np.full(study.n1.size, rates.clutter / _PER_100M),
            total_db_per_100m=rates.total / _PER_100M,
        )
    ]
    values = {
        "effective_width_m": float(study.guide.width),
        "reflecting_fraction": float(study.guide.reflecting_fraction),
        "conversion_db_per_100m": study.scenario.conversion / _PER_100M,
        "conversion_peak_m": study.peak(0),
    }
    modes.sort(key=lambda row: (row["n1"], row["n2"]))
    return Answer(study.scenario, [study.sentence(args.units)], values, {"modes": modes})


def _distance(args: Namespace) -> Answer:
    study, at = DistanceStudy(flags.project(args).scenario), _distances(args)
    gain = study.gain_db(at)
    points = rows(
        distance_m=at,
        path_gain_db=gain,
        coherent_path_gain_db=study.coherent_db(at),
        signal_dbm=study.budget.signal_dbm(gain),
    )
    values = {"range_m": study.range, **_needs(study.budget)}
    return Answer(study.scenario, [study.sentence(args.units), study.detail()], values, {"points": points})


def _corner(args: Namespace) -> Answer:
    study, at = CornerStudy(flags.project(args).scenario), _distances(args)
    bare, helped = study.gains_db(at)
    return Answer(
        study.scenario,
        [study.sentence(args.units), study.detail(args.units)],
        {"bare_range_m": study.ranges[0], "reflector_range_m": study.ranges[1], **_needs(study.budget)},
        {"points": rows(distance_m=at, bare_path_gain_db=bare, reflector_path_gain_db=helped)},
        validity.reflector_cautions(study.scenario),
    )


def _sweep(args: Namespace) -> Answer:
    scenario = flags.project(args).scenario
    at = np.array(args.at) if args.at else spectrum(scenario, 18)
    tuned = [scenario.changed(frequency=each) for each in (float(at.min()), float(at.max()))]
    study = SweepStudy(scenario, at)
    total_h, total_v = (lowest_mode_rates(scenario, at, each).total / _PER_100M for each in POLARIZATIONS)
    points = rows(
        frequency_mhz=at / 1e6,
        total_h_db_per_100m=total_h,
        total_v_db_per_100m=total_v,
        range_m=study.straight,
        bare_range_m=study.round_corner[0],
        reflector_range_m=study.round_corner[1],
    )
    cautions = {
        f"At {units.FREQUENCY.write(each.frequency, 'm')}: {caution}": None
        for each in tuned
        for caution in validity.cautions(each)
        if caution not in validity.cautions(scenario)
    }
    return Answer(
        scenario,
        [study.sentence(args.units), study.detail(args.units)],
        {},
        {"points": points},
        list(cautions),
    )


def _pillar(args: Namespace) -> Answer:
    study = PillarStudy(flags.project(args).scenario)
    values = {
        "critical_angle_deg": math.degrees(study.critical_angle),
        "evanescent_db_per_m": study.evanescent_db_per_m,
        "rock_db_per_m": study.rock_db_per_m,
        "path_m": study.path,
        "faces_db": study.faces_db,
        "parallel_range_m": study.range,
        **_needs(study.budget),
    }
    return Answer(study.scenario, [study.sentence(args.units), study.detail(args.units)], values)


RATES = Command(
    "rates",
    "the loss rate of each mode",
    lambda parser: parser.add_argument(
        "--modes", type=flags.quantity(_MODES), default=4, metavar="4", help="the highest n1 and n2"
    ),
    _rates,
)
DISTANCE = Command(
    "distance", "signal and range straight ahead", _at(_DISTANCE, "100ft,300ft", "from the radio"), _distance
)
CORNER = Command(
    "corner",
    "signal and range round a corner, bare and with a reflector",
    _at(_DISTANCE, "100ft,300ft", "past the centre of the intersection"),
    _corner,
)
SWEEP = Command(
    "sweep",
    "loss rate and range by frequency",
    _at(GUIDED_FREQUENCY, "500MHz,1GHz", "frequencies"),
    _sweep,
)
PILLAR = Command("pillar", "the path through a pillar", lambda parser: None, _pillar)
