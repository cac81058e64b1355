"""The PLAN argument of the commands that ask about a whole mine, and the flags that put things on it."""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uhfplanner.cli import clutter, equipment, feeder, flags, whatif
from uhfplanner.cli.points import add_points, local
from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.model.scenario import FROM_THE_PLAN, NUMBERS
from uhfplanner.project import DRAWING_SUFFIXES, Project

if TYPE_CHECKING:
    from uhfplanner.files.dxf import Sheet
    from uhfplanner.mine.plan import Plan

_GROUND = ("pillar_layers", "perimeter_layers", "rib_layers", "centreline_layers")
_FEATURES = ("stopping", "door", "seal", "belt", "escapeway", "gob", "refuge", "label")
_LAYERS = (*_GROUND, *(f"{each}_layers" for each in _FEATURES))


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("plan", type=Path, metavar="PLAN", help="a project, or a DXF drawing")
    help = "a base radio, in drawing coordinates; its antenna looks clockwise from north; repeatable"
    add_points(parser, "--radio", equipment.AIMED, help)
    help = "a further antenna, which the nearest radio feeds through a splitter and coax; repeatable"
    add_points(parser, "--antenna", equipment.AIMED, help)
    help = (
        "where its face looks, in degrees clockwise from north; sized by the --reflector-* flags; repeatable"
    )
    add_points(parser, "--reflector", "X,Y,AZIMUTH", help)
    parser.add_argument("-o", dest="output", type=Path, metavar="PROJECT", help="save it all as a project")
    clutter.add_arguments(parser)
    equipment.add_arguments(parser)
    feeder.add_arguments(parser)
    whatif.add_arguments(parser)
    group = parser.add_argument_group(
        "to correct what is guessed of a drawing", 'An empty list, "", chooses no layers.'
    )
    group.add_argument("--sheet", type=int, metavar="N", help="which to read, if the file holds several")
    group.add_argument("--drawing-units", choices=["ft", "m", "us-ft", "in", "yd", "cm", "mm"])
    for name in _LAYERS:
        group.add_argument(
            f"--{name.replace('_', '-')}",
            type=lambda text: tuple(filter(None, text.split(","))),
            metavar="A,B",
        )
    group.add_argument(
        "--room-width", type=flags.quantity(NUMBERS["width"]), metavar="20ft", help="of centrelines"
    )


def read(args: Namespace) -> tuple[Project, Plan, list[str]]:
    """The project with all flags applied, its plan, and any cautions about how they were read."""
    from uhfplanner.mine.plan import Reflector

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
            raise InputError(
                f"“{args.plan.name}” has no mine plan. Add one in the Drawing step, or give a DXF."
            )
        plan = project.plan
    plan = clutter.cluttered(args, equipment.equipped(args, plan, cautions))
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
    plan = whatif.damaged(args, feeder.laid(args, project.scenario, plan, cautions))
    return replace(project, plan=plan), plan, cautions


def doubts(plan: Plan) -> list[str]:
    """Why the plan may be wrong, and where."""
    from uhfplanner.mine import doubts
    from uhfplanner.mine.naming import whereabouts

    return [
        f"Check the plan: {each.text}"
        + "".join(f" See {whereabouts(plan.workings, at)}." for at in each.positions[:1])
        for each in doubts.doubts(plan)
    ]


def _imported(args: Namespace, cautions: list[str]) -> Plan:
    from uhfplanner.files import dxf

    drawing = dxf.read_drawing(args.plan)
    given = {name: layers for name in _LAYERS if (layers := getattr(args, name)) is not None}
    choices = dxf.guess(drawing, None if args.sheet is None else args.sheet - 1)
    if choices.sheets and choices.sheet is None:
        choices = dxf.guess(drawing, _sheet_of_radios(args, choices.sheets))
    if any(given.get(name) for name in _GROUND):
        ground: dict[str, Any] = {name: given.get(name, ()) for name in _GROUND}
        choices = dxf.guess_rest(drawing, replace(choices, **ground), args.drawing_units)
    # A layer that is given a role gives up the one that was guessed for it.
    taken = {
        layer for name, layers in given.items() if name not in (*_GROUND, "label_layers") for layer in layers
    }
    guessed = (name for name in _LAYERS if name != "label_layers")
    roles: dict[str, Any] = {
        name: tuple(each for each in getattr(choices, name) if each not in taken) for name in guessed
    }
    choices = replace(choices, **roles | given, room_width=args.room_width or choices.room_width)
    if args.drawing_units:
        choices = replace(choices, units=args.drawing_units, units_in_doubt=False)
    elif choices.units_in_doubt:
        choices = replace(
            choices, units_reason=f"{choices.units_reason} If that is wrong, give --drawing-units."
        )
    plan = dxf.build(drawing, choices).plan(args.plan.stem)
    cautions += [note.text for note in plan.notes if not note.doubt]
    return plan


def _sheet_of_radios(args: Namespace, sheets: tuple[Sheet, ...]) -> int:
    for index, sheet in enumerate(sheets[:-1]):
        west, south, east, north = sheet.bounds
        if args.radio and all(west <= x <= east and south <= y <= north for x, y, *_ in args.radio):
            return index
    listed = "; ".join(f"{number}, {each.title}" for number, each in enumerate(sheets, 1))
    raise InputError(f"{args.plan.name} holds several sheets. Choose one with --sheet N: {listed}.")
