"""Reads the sheet that `calibrate` is given. What the window would ask, a flag settles."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import TYPE_CHECKING, cast

import numpy as np

from uhfplanner.cli import flags
from uhfplanner.errors import InputError
from uhfplanner.files.survey.answers import CHOICES, SPACING, Answers, Question
from uhfplanner.files.survey.roles import IGNORED, ROLES
from uhfplanner.model import units
from uhfplanner.model.parameters import Number
from uhfplanner.model.scenario import FARTHEST
from uhfplanner.survey.readings import Held, Survey

if TYPE_CHECKING:
    from uhfplanner.files.survey.preview import Preview
    from uhfplanner.mine.plan import Plan

_WITH_UNITS = [name for name, role in ROLES.items() if role.units]
_CHOSEN = {
    "walk": "which way it went",
    "hidden_rows": "of a workbook",
    "extra_cells": "in rows that are longer than the header: skip the rows, or where the cells stand",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("to lay the distances on the plan of --project").add_argument
    help = "the walk's route from the radio: its turns and its end"
    add("--along", type=flags.reading(_points), metavar="X,Y[,X,Y...]", help=help)
    add("--heard", metavar="RADIO", help="the radio that it began at, if the plan has several")
    add = parser.add_argument_group("where the sheet is ambiguous").add_argument
    add("--sheet", metavar="NAME", help="of a workbook")
    help = f"a column, by heading or number; ROLE is {', '.join(ROLES)} or {IGNORED}"
    add(
        "--column", type=flags.reading(_column), action="append", default=[], metavar="ROLE=COLUMN", help=help
    )
    for role in _WITH_UNITS:
        add(f"--{role}-unit", choices=list(ROLES[role].units))
    add("--decimal", choices=["point", "comma"], help="the decimal mark")
    distance = flags.quantity(Number("Distance", "", units.LENGTH, (0, FARTHEST)))
    add(
        "--corner-at", type=distance, metavar="400ft", help="from the radio to the corner that the walk turns"
    )
    add("--crosscut-spacing", type=flags.quantity(SPACING), metavar="60ft", help="centre to centre")
    for name, help in _CHOSEN.items():
        add(_flag(name), choices=list(CHOICES[name]), help=help)
    add("--radio-at", metavar="1800", help="what the distance column would read at the radio")
    add("--turned-at", metavar="1800", help="what it read where the walk turned back")
    help = "the numbers that stand for no signal, or none"
    add("--no-signal", type=flags.reading(_codes), metavar="-99", help=help)
    help = "the frequency of a band that the sheet only names"
    add("--band", type=flags.reading(_band), action="append", default=[], metavar="NAME=450MHz", help=help)


def read(args: Namespace, plan: Plan | None) -> tuple[Survey, Preview]:
    from uhfplanner.files.survey import tables
    from uhfplanner.files.survey.preview import preview
    from uhfplanner.survey.site import Site

    found = preview(tables.load(args.survey), _answers(args), args.survey.name, Site(plan))
    if isinstance(found.problem, Question):
        raise InputError(f"{found.problem} Give {_remedy(found.problem)}.")
    if found.survey is None:
        raise InputError(str(found.problem))
    return found.survey, found


def laid(survey: Survey, args: Namespace, plan: Plan | None) -> Survey:
    """The survey, on the plan if `--along` gives its route."""
    from uhfplanner.survey.site import Site

    if not (args.along or args.heard):
        return survey
    radios = Site(plan).radios
    if not (plan and radios):
        raise InputError("--along and --heard need a --project whose plan has the surveyed radio on it.")
    names = {args.heard} if args.heard else set(survey.radio) - {""}
    radio = Site(plan).radio(names.pop()) if len(names) == 1 else None
    if not (radio := radio or (radios[0] if len(radios) == 1 and not args.heard else None)):
        raise InputError(f"Which radio was heard? Give --heard, with {', '.join(r.name for r in radios)}.")
    if not args.along:
        return replace(survey, radio=(radio.name,) * len(survey.level))
    from uhfplanner.survey import laying

    if not (readings := np.flatnonzero(~np.isnan(survey.column("distance")))).size:
        raise InputError("--along places readings by their distances, and this survey has none.")
    points = [(east, north) for east, north in plan.workings.frame.to_local(args.along).tolist()]
    return laying.laid_along(
        survey, readings, laying.course_through(plan, radio, points), radio, plan, args.units
    )


def _answers(args: Namespace) -> Answers:
    ends = filter(None, (args.polarization, args.rx_polarization))
    return Answers(
        sheet=args.sheet,
        roles=dict(args.column),
        units={role: unit for role in _WITH_UNITS if (unit := getattr(args, f"{role}_unit"))},
        decimal=None if args.decimal is None else "." if args.decimal == "point" else ",",
        corner=args.corner_distance if args.corner_at is None else args.corner_at,
        spacing=args.crosscut_spacing,
        bands=dict(args.band) | ({"": args.frequency} if args.frequency else {}),
        held=cast(Held, "".join(dict.fromkeys(ends))) if args.polarization else None,
        **{name: getattr(args, name) for name in (*_CHOSEN, "radio_at", "turned_at", "no_signal")},
    )


def _remedy(question: Question) -> str:
    about, subject = question.about, question.subject
    if about == "units":
        return f"--{subject}-unit {'|'.join(ROLES[subject].units)}"
    if about in _CHOSEN:
        places = ", with --radio-at or --turned-at if you know where" * (about == "walk")
        return f"{_flag(about)} {'|'.join(CHOICES[about])}{places}"
    return {
        "roles": f"--column {subject}=COLUMN, by heading or number",
        "sheet": "--sheet NAME",
        "decimal": "--decimal point|comma",
        "corner": "--corner-at DISTANCE",
        "spacing": "--crosscut-spacing DISTANCE",
        "radio_at": "--radio-at CROSSCUT, which is 0 if they are counted from the radio",
        "no_signal": f"--no-signal {subject}, or --no-signal none",
        "bands": f'--band "{subject}=FREQUENCY"' if subject else "--frequency FREQUENCY",
        "held": "--polarization h|v",
    }[about]


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _column(text: str) -> tuple[str, str]:
    role, _, column = text.partition("=")
    if role not in (*ROLES, IGNORED) or not column:
        raise InputError(f"Write it like level=3 or level=RSSI. The roles are {', '.join((*ROLES, IGNORED))}")
    return column, role


def _points(text: str) -> list[list[float]]:
    numbers = units.read_coordinates(text, ",".join(["X,Y"] * (text.count(",") // 2 + 1)))
    return [numbers[index : index + 2] for index in range(0, len(numbers), 2)]


def _band(text: str) -> tuple[str, float]:
    name, _, frequency = text.rpartition("=")
    if not name:
        raise InputError("Write it like UHF=450MHz.")
    return name, units.FREQUENCY.read(frequency)


def _codes(text: str) -> tuple[float, ...]:
    return () if text.lower() == "none" else tuple(map(units.NUMBER.read, text.split(",")))
