"""The flags that put radios and their antennas on a plan, and what the commands say of them."""

from __future__ import annotations

import math
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uhfplanner.cli import flags
from uhfplanner.cli.points import local, typed
from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files import project as project_file

if TYPE_CHECKING:
    from uhfplanner.mine.coverage import Coverage
    from uhfplanner.mine.plan import Plan, Radio

AIMED = "X,Y[,AZIMUTH]"


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("equipment")
    help = "for the antennas that have none yet: a Planet/MSI file, or a name such as omni, yagi, panel, pair"
    group.add_argument("--tx-pattern", metavar="FILE.msi|NAME", help=help)
    group.add_argument(
        "--radio-type", metavar="NAME", help="from the list, for the radios that have none yet"
    )
    group.add_argument(
        "--equipment", type=Path, metavar="FILE", help="take in an equipment list, or a project's"
    )
    group.add_argument(
        "--antenna-list", type=Path, metavar="FILE", help="write each radio's antennas, as CSV"
    )
    group.add_argument("--bill", type=Path, metavar="FILE", help="write the bill of materials, as CSV")


def equipped(args: Namespace, plan: Plan, cautions: list[str]) -> Plan:
    """With the radios and antennas of the flags."""
    from uhfplanner.mine.equipment.hanging import feeding
    from uhfplanner.mine.plan import Mounting, Radio

    for flag, path in (("--bill", args.bill), ("--antenna-list", args.antenna_list)):
        for source in filter(None, (args.plan, args.equipment)):
            flags.keep_whole(source, flag, path)
    stored = plan.active(Radio)
    if args.equipment:
        plan = replace(plan, equipment=plan.equipment.merged(project_file.load_equipment(args.equipment)))
    for flag, role, given in (
        ("--radio", "base", args.radio),
        ("--cabled", "cabled", getattr(args, "cabled", [])),
    ):
        for drawn in given:
            values: dict[str, Any] = {"role": role, "points": (local(plan, flag, drawn[:2]),)}
            plan = plan.adding(Radio(name=plan.free_name(Radio.title), azimuth=_azimuth(drawn), **values))
    for drawn in args.antenna:
        at = local(plan, "--antenna", drawn[:2])
        if not (radios := plan.active(Radio)):
            raise InputError("--antenna needs a radio to feed it. Give one with --radio X,Y.")
        nearest = min(radios, key=lambda radio: math.dist(radio.at, at))
        plan = plan.replacing(
            plan.marks.index(nearest), feeding(nearest, at, Mounting(azimuth=_azimuth(drawn)))
        )
    if args.radio_type is not None:
        model = _named("--radio-type", args.radio_type, plan.equipment.names("radios"))
        marks = (
            replace(each, model=each.model or model) if isinstance(each, Radio) else each
            for each in plan.marks
        )
        plan = replace(plan, marks=tuple(marks))
    return _with_pattern(args, plan, stored, cautions)


def _azimuth(drawn: list[float]) -> float:
    return math.radians(drawn[2] % 360) if len(drawn) > 2 else 0.0


def _with_pattern(args: Namespace, plan: Plan, stored: tuple[Radio, ...], cautions: list[str]) -> Plan:
    from uhfplanner.mine.equipment.hanging import is_aimed, mounted
    from uhfplanner.mine.plan import Mounting, Radio

    name, taken = "", False
    if args.tx_pattern is not None:
        plan, name = _pattern(args.tx_pattern, plan, cautions)
    marks = list(plan.marks)
    for index, mark in enumerate(marks if name else ()):
        if isinstance(mark, Radio):
            for place in [place for place, each in mark.mountings.items() if not each.antenna]:
                mark = marks[index] = mounted(mark, place, antenna=name)
                taken = True
    if name and not taken:
        cautions.append("--tx-pattern has no effect: no antenna on the plan is without a type of its own.")
    aimed = is_aimed(Mounting(antenna=name), plan.equipment)
    cautions += _aim_cautions(args, aimed)
    cautions += [
        f"{radio.name} was never aimed, so its antenna looks north. Aim it in the window."
        for radio in stored
        if aimed and any(not (each.antenna or each.azimuth) for each in radio.mountings.values())
    ]
    return replace(plan, marks=tuple(marks))


def _aim_cautions(args: Namespace, aimed: bool) -> Iterator[str]:
    for flag in ("radio", "cabled", "antenna"):
        for x, y, *azimuth in getattr(args, flag, []):
            if aimed and not azimuth:
                yield f"--{flag} {typed([x, y])} has no azimuth, so its antenna looks north. Give {AIMED}."
            elif azimuth and args.tx_pattern is None:
                yield f"The azimuth of --{flag} {typed([x, y])} has no effect without --tx-pattern."


def _pattern(text: str, plan: Plan, cautions: list[str]) -> tuple[Plan, str]:
    """With the antenna on its list, and that antenna's name."""
    from uhfplanner.files import pattern as pattern_file

    path, equipment = Path(text), plan.equipment
    names = equipment.names("antennas")
    if text in names or not (path.suffix or len(path.parts) > 1):
        return plan, _named("--tx-pattern", text, names, "a Planet/MSI file or ")
    antenna, guesses = pattern_file.read(path)
    cautions += guesses
    if antenna not in equipment.antennas:
        antenna = replace(antenna, name=equipment.free_name("antennas", antenna.name))
        equipment = equipment.putting("antennas", antenna)
    return replace(plan, equipment=equipment), antenna.name


def _named(flag: str, text: str, names: list[str], other: str = "") -> str:
    """The one name that is `text`, or else holds it, in any case and with any punctuation."""
    wanted, *plain = (re.sub(r"\W|_", "", each.casefold()) for each in (text, *names))
    for fits in (str.__eq__, str.__contains__):
        found = [name for name, each in zip(names, plain, strict=True) if wanted and fits(each, wanted)]
        if len(found) == 1:
            return found[0]
    raise InputError(f"{flag} “{text}” does not pick one type. Give {other}one of: {'; '.join(names)}.")


def told(args: Namespace, coverage: Coverage) -> tuple[list[str], dict[str, Any]]:
    """Writes the files that were asked for, and gives sentences and JSON on the plan's equipment."""
    from uhfplanner.files import equipment_tables
    from uhfplanner.mine.equipment import words

    bill = equipment_tables.bill_of(coverage)
    if args.bill:
        disk.write_bytes(args.bill, equipment_tables.bill_table(bill, args.units).to_csv_file())
    if args.antenna_list:
        disk.write_bytes(
            args.antenna_list, equipment_tables.antenna_table(coverage, args.units).to_csv_file()
        )
    keys = (
        "name radio_type power_dbm antenna gain_dbi x y height_m azimuth_deg polarization coax coax_m loss_db"
    )
    rows = equipment_tables.antenna_table(coverage, "m").rows
    lines = [
        {
            "item": each.name,
            "length_m" if each.by_length else "count": each.quantity,
            "cost": each.cost,
            "price_assumed": each.assumed,
        }
        for each in bill.lines
    ]
    sentences = [
        f"{node.name}: {words.radio_in_words(node.wiring, args.units)}."
        for node in coverage.nodes
        if node.wiring.listed
    ]
    values = {
        "equipment": [dict(zip(keys.split(), row, strict=True)) for row in rows],
        "bill": {"lines": lines, "total": bill.total},
    }
    return sentences + [words.total(bill)] * bool(sentences), values
