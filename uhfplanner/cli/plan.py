"""The PLAN argument of the commands that ask about a whole mine, and the flags that put things on it."""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uhfplanner.cli import flags
from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.model.scenario import FROM_THE_PLAN, NUMBERS
from uhfplanner.model.units import read_coordinates
from uhfplanner.project import DRAWING_SUFFIXES, Project

if TYPE_CHECKING:
    from uhfplanner.mine.plan import Plan, Point

_LAYERS = ("pillar_layers", "perimeter_layers", "centreline_layers")


def add_points(parser: ArgumentParser, flag: str, form: str, help: str) -> None:
    """A repeatable flag of numbers with commas between, as `form` names them."""
    parser.add_argument(
        flag,
        type=flags.reading(lambda text: read_coordinates(text, form)),
        action="append",
        default=[],
        metavar=form,
        help=help,
    )


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("plan", type=Path, metavar="PLAN", help="a project, or a DXF drawing")
    add_points(parser, "--radio", "X,Y", "a base radio, in drawing coordinates; repeatable")
    help = (
        "where its face looks, in degrees clockwise from north; sized by the --reflector-* flags; repeatable"
    )
    add_points(parser, "--reflector", "X,Y,AZIMUTH", help)
    parser.add_argument("-o", dest="output", type=Path, metavar="PROJECT", help="save it all as a project")
    group = parser.add_argument_group("to correct what is guessed of a drawing")
    group.add_argument("--drawing-units", choices=["ft", "m", "us-ft", "in", "yd", "cm", "mm"])
    for name in _LAYERS:
        group.add_argument(
            f"--{name.replace('_', '-')}", type=lambda text: tuple(text.split(",")), metavar="A,B"
        )
    group.add_argument(
        "--room-width", type=flags.quantity(NUMBERS["width"]), metavar="20ft", help="of centrelines"
    )


def read(args: Namespace) -> tuple[Project, Plan, list[str]]:
    """The project with all flags applied, its plan, and any cautions about how they were read."""
    from uhfplanner.mine.plan import Radio, Reflector

    cautions = [
        f"--{name.replace('_', '-')} has no effect on a plan, whose passages have their own."
        for name in FROM_THE_PLAN
        if getattr(args, name) is not None
    ]
    if args.plan.suffix.lower() in DRAWING_SUFFIXES:
        flags.keep_whole(args.plan, "-o", args.output)
        project, plan = flags.project(args), _imported(args, cautions)
    elif args.project:
        raise InputError("--project goes with a drawing. PLAN is already a project here.")
    else:
        project = flags.project(args, project_file.load(args.plan))
        if project.plan is None:
            raise InputError(f"“{args.plan.name}” has no mine plan. Add one in the Mine view, or give a DXF.")
        plan = project.plan
    for at in args.radio:
        plan = plan.adding(Radio(name=plan.free_name(Radio.title), points=(local(plan, "--radio", at),)))
    for *at, azimuth in args.reflector:
        size = {
            name: getattr(project.scenario, f"reflector_{name}")
            for name in ("shape", "width", "height", "elevation")
        }
        points = (local(plan, "--reflector", at),)
        plan = plan.adding(
            Reflector(
                name=plan.free_name(Reflector.title),
                points=points,
                azimuth=math.radians(azimuth % 360),
                **size,
            )
        )
    return replace(project, plan=plan), plan, cautions


def local(plan: Plan, flag: str, drawn: list[float]) -> Point:
    """A point given in drawing coordinates, which must lie in an opening."""
    try:
        return plan.workings.open_point(*drawn)
    except InputError as error:
        raise InputError(f"{flag} {error}") from None


def _imported(args: Namespace, cautions: list[str]) -> Plan:
    from uhfplanner.files import dxf
    from uhfplanner.mine.plan import Plan

    drawing = dxf.read_drawing(args.plan)
    choices = dxf.guess(drawing)
    if any(getattr(args, name) for name in _LAYERS):
        layers: dict[str, Any] = {name: getattr(args, name) or () for name in _LAYERS}
        choices = replace(choices, **layers)
    if choices.units_in_doubt and not args.drawing_units:
        cautions.append(f"{choices.units_reason} If that is wrong, give --drawing-units.")
    choices = replace(
        choices, units=args.drawing_units or choices.units, room_width=args.room_width or choices.room_width
    )
    imported = dxf.build(drawing, choices)
    cautions += [note.text for note in imported.notes]
    return Plan(title=args.plan.stem, workings=imported.workings)
