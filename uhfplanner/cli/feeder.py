"""The flags that lay leaky feeder on a plan, and what the commands say of it."""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from uhfplanner.cli import flags
from uhfplanner.cli.points import add_path, add_points, local, local_path, typed
from uhfplanner.errors import InputError
from uhfplanner.files import tables
from uhfplanner.model.parameters import declared
from uhfplanner.model.units import LENGTH, System

if TYPE_CHECKING:
    from uhfplanner.mine.feeder import Cabling, Circuit
    from uhfplanner.mine.plan import Plan
    from uhfplanner.model.scenario import Scenario

# Each flag, the field that it sets, and the form of its figure.
_OF_FEEDERS = {
    "feeder_loss": ("loss", "5.7dB/100m"),
    "feeder_coupling": ("coupling", "60dB"),
    "feeder_channels": ("channels", "1"),
}
_OF_AMPLIFIERS = {
    "amplifier_gain": ("gain", "20dB"),
    "amplifier_output": ("most_output", "30dBm"),
    "amplifier_noise": ("noise_figure", "8dB"),
}
_ENDS = {
    "end_antenna": ("antenna", "an antenna"),
    "head_end": ("head", "a second head end"),
    "join": ("joined", "a join to the cable there"),
}
_DETOUR = 1.2  # times the straight line


def add_arguments(parser: ArgumentParser) -> None:
    from uhfplanner.mine.plan import Amplifier, Feeder

    group = parser.add_argument_group(
        "leaky feeder", "Figures are for what the flags lay; or, if they lay none, for the project's own."
    )
    help = "a cable along the entries through these points. One that starts on another is a branch"
    add_path(group, "--feeder", 2, f"{help}; repeatable")
    add_points(group, "--amplifier", "X,Y", "on the cable at that point; repeatable")
    group.add_argument("--place-amplifiers", action="store_true", help="add those that the cable needs")
    for name, (_, what) in _ENDS.items():
        add_points(group, _flag(name), "X,Y", f"the feeder that ends there ends in {what}; repeatable")
    for kind, names in ((Feeder, _OF_FEEDERS), (Amplifier, _OF_AMPLIFIERS)):
        for name, (field, example) in names.items():
            number: Any = declared(kind)[field]
            help = f"{number.label}. {number.help}" + " The median figure." * (field == "coupling")
            group.add_argument(_flag(name), type=flags.quantity(number), metavar=example, help=help)


def laid(args: Namespace, scenario: Scenario, plan: Plan, cautions: list[str]) -> Plan:
    """The plan with all that the flags lay. What cannot be connected is refused."""
    from uhfplanner.mine.feeder import with_amplifiers
    from uhfplanner.mine.plan import Amplifier, Feeder

    figures = _figures(args, _OF_FEEDERS)
    figures |= {"quoted": "median"} if "coupling" in figures else {}
    for drawn in args.feeder:
        feeder = Feeder(
            name=plan.free_name(Feeder.title), points=local_path(plan, "--feeder", drawn), **figures
        )
        cautions += _checked(plan, feeder, drawn, args.units)
        plan = plan.adding(feeder)
    plan = _ended(args, plan if args.feeder else _with(plan, Feeder, figures))
    like = Amplifier(name=Amplifier.title, points=((0, 0),), **(own := _figures(args, _OF_AMPLIFIERS)))
    plan = plan if args.amplifier else _with(plan, Amplifier, own)
    for drawn in args.amplifier:
        points = (on_cable(plan, "--amplifier", drawn),)
        plan = plan.adding(replace(like, name=plan.free_name(Amplifier.title), points=points))
    if args.place_amplifiers:
        plan = with_amplifiers(scenario, plan, like=like)
    for kind, names in ((Feeder, _OF_FEEDERS), (Amplifier, _OF_AMPLIFIERS)):
        idle = [] if plan.active(kind) else [name for name in names if getattr(args, name) is not None]
        cautions += [f"{_flag(name)} has no effect: the plan has no {kind.title.lower()}." for name in idle]
    return plan


def on_cable(plan: Plan, flag: str, drawn: list[float]) -> tuple[float, float]:
    point = local(plan, flag, drawn)
    if not _cabling(plan).places_at(point):
        raise InputError(f"{flag} {typed(drawn)} is not on a leaky feeder. Give a point that a cable passes.")
    return point


def told(circuit: Circuit, system: System) -> tuple[list[str], dict[str, Any]]:
    """Sentences, and values for the JSON. There are none if the plan has no feeder."""
    from uhfplanner.mine.feeder import words

    if not circuit.cabling.cables:
        return [], {}
    sentences = [words.sentence(circuit, system), words.detail(circuit)]
    sentences += [words.figures(circuit, cable, system) for cable in circuit.cabling.cables]
    sentences += words.amplifier_notes(circuit)
    if rows := words.amplifier_rows(circuit, system):
        sentences.append(f"\n{tables.to_text(words.AMPLIFIER_HEADER, [row for _, row in rows])}\n")
    return sentences, {
        "feeders": [
            {
                "name": each.feeder.name,
                "length_m": each.course.length,
                "loss_db_per_100m": 100 * circuit.sheet(each).loss_db_per_m,
                "coupling_db": circuit.sheet(each).median_coupling_db,
            }
            for each in circuit.cabling.cables
        ],
        "head_ends": [
            {
                "name": each.head.name,
                "power_dbm": circuit.power_dbm(each.head),
                "noise_rise_db": circuit.noise_rise_db(each.head),
                "talk_out_margin_db": each.talk_out_db,
                "talk_back_margin_db": each.talk_back_db,
            }
            for each in (words.weakest(circuit, head) for head in circuit.heads)
        ],
        "amplifiers": list(_amplifiers(circuit)),
    }


def _amplifiers(circuit: Circuit) -> Iterator[dict[str, Any]]:
    from uhfplanner.mine.plan import Amplifier

    plan, stages = circuit.cabling.plan, {each.amplifier: each for each in circuit.stages}
    for amplifier in plan.active(Amplifier):
        x, y = plan.workings.frame.to_drawing(amplifier.at).round(3).tolist()
        stage = stages.get(amplifier)
        levels = {name: stage and getattr(stage, name) for name in ("input_dbm", "gain_db", "output_dbm")}
        yield {"name": amplifier.name, "x": x, "y": y, **levels, "state": stage.state if stage else "dead"}


def _checked(plan: Plan, feeder: Any, drawn: list[float], system: System) -> Iterator[str]:
    """Says where the cable has gone round rock, since there is no map to show it."""
    from uhfplanner.mine.feeder import course_of

    cabling, given = _cabling(replace(plan, marks=(feeder,))), f"--feeder {typed(drawn)}"
    if cabling.faults:
        raise InputError(f"{given}: {cabling.faults[0]}")
    for number, ends in enumerate(pairwise(feeder.points), 1):
        length, straight = course_of(cabling.layout, ends).length, math.dist(*ends)
        if (
            length
            > min(_DETOUR * straight, straight + 2 * cabling.layout.room_width) + cabling.layout.room_width
        ):
            yield (
                f"{given}: a straight line from point {number} to the next would go through rock. "
                f"{feeder.name} follows the entries there, for {LENGTH.write(length, system, 3)}."
            )


def _ended(args: Namespace, plan: Plan) -> Plan:
    for name, (far_end, _) in _ENDS.items():
        for drawn in getattr(args, name):
            point, cabling = local(plan, _flag(name), drawn), _cabling(plan)
            ends = (each for each, _ in cabling.places_at(point))
            nearest = min(ends, key=lambda each: math.dist(each.feeder.points[-1], point), default=None)
            if not nearest or math.dist(nearest.feeder.points[-1], point) > cabling.layout.room_width:
                raise InputError(f"{_flag(name)} {typed(drawn)}: no feeder ends there. Give its last point.")
            plan = plan.changing(plan.marks.index(nearest.feeder), far_end=far_end)
            if new := [each for each in _cabling(plan).faults if each not in cabling.faults]:
                raise InputError(f"{_flag(name)} {typed(drawn)}: {new[0]}")
    return plan


def _cabling(plan: Plan) -> Cabling:
    from uhfplanner.mine.feeder import Cabling
    from uhfplanner.mine.passages.layout import layout_of

    return Cabling(layout_of(plan.workings), plan)


def _figures(args: Namespace, names: dict[str, tuple[str, str]]) -> dict[str, Any]:
    given = {field: value for name, (field, _) in names.items() if (value := getattr(args, name)) is not None}
    return given | ({"channels": int(given["channels"])} if "channels" in given else {})


def _with(plan: Plan, kind: type, figures: dict[str, Any]) -> Plan:
    marks = (replace(each, **figures) if type(each) is kind else each for each in plan.marks)
    return replace(plan, marks=tuple(marks))


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
