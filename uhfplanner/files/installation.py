"""The installation list: what a crew needs to hang each device."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from uhfplanner.files import tables
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.equipment.bill import bill
from uhfplanner.mine.equipment.wiring import wire
from uhfplanner.mine.equipment.words import aim_of
from uhfplanner.mine.feeder import Part, parts_of
from uhfplanner.mine.naming import place_name
from uhfplanner.mine.plan import Mark, Radio, Reflector
from uhfplanner.mine.plan.products import Cable
from uhfplanner.model.units import LENGTH, System

ROLES = {"base": "base", "repeater": "repeater", "cabled": "cabled repeater"}


@dataclass(frozen=True)
class Item:
    name: str
    device: str
    x: float  # in the drawing's own coordinates
    y: float
    place: str  # by the drawing's labels; empty if none is near
    elevation: float  # of the antenna or of the panels' centre, above the floor
    azimuth: float | None  # where a reflector's face or an only antenna looks, clockwise from north
    size: tuple[float, float] | None  # the width and height of each panel
    cost: float | None  # with its antennas and coax; a base of no type has none


def items(coverage: Coverage, marks: Iterable[Mark] | None = None) -> list[Item]:
    """The radios, reflectors and parts of feeder that are switched on, among `marks` or the whole plan.

    Heights are those that the coverage was worked out with, so each fits under its own roof.
    """
    marks = coverage.plan.marks if marks is None else tuple(marks)
    hung = [_item(coverage, each) for each in marks if isinstance(each, Radio | Reflector) and each.on]
    return hung + [_part(coverage, each) for each in parts_of(coverage.plan, coverage.layout, marks)]


def _part(coverage: Coverage, part: Part) -> Item:
    workings, waves, kind = coverage.plan.workings, coverage.propagation, part.product.name
    if isinstance(part.product, Cable):
        kind += ", {} ({})".format(*(LENGTH.write(part.quantity, system, 3) for system in ("ft", "m")))
    x, y = workings.frame.to_drawing(part.at).round(1).tolist()
    where = x, y, place_name(workings, part.at), waves.antenna_height(waves.fixed, part.at)
    return Item(part.name, kind, *where, None, None, round(part.product.price * part.quantity, 2))


def _item(coverage: Coverage, device: Radio | Reflector) -> Item:
    x, y = coverage.plan.workings.frame.to_drawing(device.at).tolist()
    where = x, y, place_name(coverage.plan.workings, device.at)
    made = bill(coverage.scenario, coverage.plan, coverage.layout, [device])
    cost = round(made.total, 2) if made.lines else None
    if isinstance(device, Radio):
        first = wire(device, coverage.scenario, coverage.plan.equipment, coverage.layout).outlets[0]
        kind = ROLES[device.role] + f", {len(device.mountings)} antennas" * (len(device.mountings) > 1)
        azimuth = None if device.fed else aim_of(first)
        return Item(device.name, kind, *where, coverage.antenna_height(first), azimuth, None, cost)
    hung = coverage.as_hung(device)
    kind, size = f"reflector {device.shape}" + ", made to fit" * (hung != device), (hung.width, hung.height)
    return Item(device.name, kind, *where, hung.elevation, device.azimuth, size, cost)


def header(listed: Sequence[Item], system: System) -> list[str]:
    """The column of places is left out if none has a name."""
    unit = LENGTH.unit(system).symbol
    place = ["Place"] * any(item.place for item in listed)
    panel = f"Panel width ({unit})", f"Panel height ({unit})"
    return ["Name", "Device", "X", "Y", *place, f"Elevation ({unit})", "Azimuth (°)", *panel, "Cost"]


def rows(listed: Sequence[Item], system: System) -> list[list[tables.Cell]]:
    """Numbers for `header`'s columns, rounded to what a tape and a compass can set."""
    named = any(item.place for item in listed)
    return [_row(item, system, named) for item in listed]


def _row(item: Item, system: System, named: bool) -> list[tables.Cell]:
    lengths = item.elevation, *(item.size or (None, None))
    elevation, width, height = (each and round(LENGTH.unit(system).from_si(each), 2) for each in lengths)
    azimuth = None if item.azimuth is None else round(math.degrees(item.azimuth), 1) % 360
    x, y = round(item.x, 2) + 0.0, round(item.y, 2) + 0.0  # never "-0"
    return [item.name, item.device, x, y, *[item.place] * named, elevation, azimuth, width, height, item.cost]


def text_rows(listed: Sequence[Item], system: System) -> list[list[str]]:
    """`rows` as a reader sees them."""
    return [[tables.plain_text(cell) for cell in row] for row in rows(listed, system)]


def to_csv_file(listed: Sequence[Item], system: System) -> bytes:
    return tables.to_csv_file(header(listed, system), rows(listed, system))
