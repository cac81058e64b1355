"""Flags made from the declared parameters, and the project that they describe."""

import argparse
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from uhfplanner import origins
from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files import project as project_file
from uhfplanner.model import presets
from uhfplanner.model.parameters import Choice, Number, Parameter
from uhfplanner.model.scenario import GUIDED_FREQUENCY, PARAMETERS, Scenario
from uhfplanner.model.studies.modes import coupling_for
from uhfplanner.model.units import DECIBELS
from uhfplanner.project import Project

# A flag that only one kind of rib uses chooses that kind.
_RIBS = {"reflecting_fraction": "given", "belt_width": "belt", "belt_reflecting": "belt"}


def reading(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """`read` as an argparse type, so that its message is shown after the flag's name."""

    def typed(text: str) -> Any:
        try:
            return read(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return typed


def quantity(number: Number) -> Callable[[str], float]:
    def read(text: str) -> float:
        value = number.kind.read(text)
        number.check(value)
        return value

    return reading(read)


def quantities(number: Number) -> Callable[[str], list[float]]:
    return lambda text: [quantity(number)(each) for each in text.split(",")]


def add_parameters(parser: argparse._ActionsContainer, parameters: Mapping[str, Parameter]) -> None:
    for name, parameter in parameters.items():
        flag, help = f"--{name.replace('_', '-')}", parameter.help.replace("%", "%%")
        help += " Alone, it sets the handheld too." * (name == "polarization")
        if isinstance(parameter, Number):
            example = parameter.kind.example.split(" or ")[0]
            parser.add_argument(flag, type=quantity(parameter), metavar=example, help=help)
        elif isinstance(parameter, Choice):
            parser.add_argument(flag, choices=list(parameter.options), help=help)
        else:
            parser.add_argument(flag, action="store_true", default=None, help=help)


def given(args: argparse.Namespace, parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    return {name: value for name in parameters if (value := getattr(args, name)) is not None}


def keep_whole(source: Path, flag: str, output: Path | None) -> None:
    """Refuses to write another kind of file over the one that is being read."""
    if output and disk.same_file(output, source):
        raise InputError(f"{flag} would write over “{source.name}”, which is being read. Give another name.")


def add_output(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    forms = group.add_mutually_exclusive_group()
    for form in ("json", "csv"):
        help = f"print {form.upper()}, in the units that its keys name"
        forms.add_argument(
            f"--{form}", dest="form", action="store_const", const=form, default="text", help=help
        )
    group.add_argument("--units", choices=["ft", "m"], default="ft", help="of the readable table")


def add_scenario(parser: argparse.ArgumentParser, *, takes_vhf: bool) -> None:
    parser.set_defaults(takes_vhf=takes_vhf)
    group = parser.add_argument_group("starting point")
    group.add_argument("--project", type=Path, metavar="FILE", help="start from a saved project")
    shelves: dict[str, presets.Shelf] = {
        "--preset": "tunnels",
        "--rock": "rocks",
        "--radios": "radios",
        "--clutter": "clutter",
    }
    for flag, shelf in shelves.items():
        names = list(presets.shelf(shelf))
        group.add_argument(flag, choices=names, metavar="NAME", help=", ".join(names))
    group = parser.add_argument_group("parameters (the figures show the form, and are not defaults)")
    add_parameters(group, PARAMETERS if takes_vhf else PARAMETERS | {"frequency": GUIDED_FREQUENCY})
    help = "Sets the H-V coupling from the V/H power ratio measured far down the tunnel."
    group.add_argument("--vh-ratio", type=reading(DECIBELS.read), metavar="-12dB", help=help)


def project(args: argparse.Namespace, start: Project | None = None) -> Project:
    """`start`, or else the `--project` file or the default, with every flag applied."""
    start = start or (project_file.load(args.project) if args.project else Project())
    if args.preset:
        start = replace(start, scenario=presets.scenario(args.preset), records=())
    scenario = _applied(args, start.scenario)
    if not args.takes_vhf:
        scenario.require_guided()
    kinds = {"rocks": args.rock, "radios": args.radios, "clutter": args.clutter}
    typed = {*given(args, PARAMETERS), *["conversion"] * (args.vh_ratio is not None)}
    return origins.with_scenario(
        start, scenario, typed, {shelf: name for shelf, name in kinds.items() if name}
    )


def _applied(args: argparse.Namespace, scenario: Scenario) -> Scenario:
    values = presets.find("rocks", args.rock).values if args.rock else {}
    values |= presets.find("radios", args.radios).values if args.radios else {}
    values |= presets.find("clutter", args.clutter).values if args.clutter else {}
    flagged = given(args, PARAMETERS)
    ribs = {kind for name, kind in _RIBS.items() if name in flagged} | {args.ribs} - {None}
    if len(ribs) > 1:
        raise InputError(
            "--ribs, --reflecting-fraction and the --belt flags describe different ribs. Give one."
        )
    scenario = scenario.changed(**values | flagged | ({"ribs": ribs.pop()} if ribs else {}))
    if args.vh_ratio is None:
        return scenario
    if args.conversion is not None:
        raise InputError("--vh-ratio sets the coupling that --conversion gives. Give one of them.")
    return scenario.changed(conversion=coupling_for(scenario, args.vh_ratio))
