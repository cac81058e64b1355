"""The tables that are worked from: what each failure loses, the bill, and what to hang at each crosscut."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from uhfplanner.files import installation
from uhfplanner.files.equipment_tables import wirings_of
from uhfplanner.findings.escapeways import distance
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.equipment import words
from uhfplanner.mine.equipment.bill import Bill
from uhfplanner.mine.equipment.wiring import Wiring
from uhfplanner.mine.naming import crosscut_name, place_name, whereabouts
from uhfplanner.mine.plan import Amplifier, Feeder, Point, Reflector
from uhfplanner.mine.whatif import Failure
from uhfplanner.model.units import LENGTH, POWER, System

FAILURE_HEADER = ("If this fails", "Where", "Target", "Lost, of what must be covered", "Lost in all")
BILL_HEADER = ("Item", "Price is", "Quantity", "Price", "Cost")
HANGING_HEADER = ("Name", "Where", "What", "How", "Done")
_NO_CROSSCUT = "At no named crosscut"
_MOST_PARTS = 6


def failure_rows(coverage: Coverage, failures: Iterable[Failure], system: System) -> list[list[str]]:
    rows = []
    for each in failures:
        loss = each.loss
        lost = [listed(loss.places)] if loss.places else []
        lost += [f"{distance(part.length, system)} of {part.mark.name}" for part in loss.parts[:_MOST_PARTS]]
        if more := len(loss.parts[_MOST_PARTS:]):
            lost.append(f"parts of {more:,} more")
        if loss.length and not lost:
            lost.append(f"{distance(loss.length, system)} of the mine")
        silenced = f". No link is left to {listed(loss.cut_off)}" if loss.cut_off else ""
        workings, at = coverage.plan.workings, each.damage.at
        place = (each.kind != "cut" and place_name(workings, at)) or whereabouts(workings, at)
        rows.append(
            [
                "Cable cut" if each.kind == "cut" else each.name,
                place,
                "still met" if loss.goal_met else "not met",
                ("; ".join(lost) or "Nothing") + silenced,
                distance(loss.mine_length, system) if loss.mine_length else "none",
            ]
        )
    return rows


def bill_rows(bill: Bill, system: System) -> list[list[str]]:
    """The last is the total."""
    unit = LENGTH.unit(system)
    rows = [
        [
            line.name,
            "assumed" if line.assumed else "given",
            f"{unit.from_si(line.quantity):,.1f} {unit.symbol}"
            if line.by_length
            else f"{line.quantity:,.0f}",
            f"{line.price * unit.size:,.2f}/{unit.symbol}" if line.by_length else f"{line.price:,.2f}",
            f"{line.cost:,.2f}",
        ]
        for line in bill.lines
    ]
    return [*rows, ["Total", "", "", "", f"{bill.total:,.2f}"]]


class _Job(NamedTuple):
    name: str
    at: Point
    what: str
    how: str


def hanging(installed: Coverage, system: System) -> dict[str, list[list[str]]]:
    """Rows under `HANGING_HEADER` for each crosscut, in the order of their numbers.

    A drawing that names no crosscut gives one group, with no name.
    """
    workings = installed.plan.workings
    jobs = [job for each in wirings_of(installed) for job in _radio(installed, each, system)]
    jobs += [*_reflectors(installed, system), *_feeders(installed, system)]
    placed = [(crosscut_name(workings, job.at).removeprefix("near "), job) for job in jobs]
    placed.sort(key=lambda each: (not each[0], _by_number(each[0]), each[0]))
    unnamed = _NO_CROSSCUT if any(crosscut for crosscut, _ in placed) else ""
    return {
        crosscut or unnamed: [
            [job.name, whereabouts(workings, job.at).replace(" (X", "\n(X"), job.what, job.how, ""]
            for _, job in group
        ]
        for crosscut, group in groupby(placed, key=lambda each: each[0])
    }


def _by_number(name: str) -> list[str]:
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", name.casefold())]


def _radio(installed: Coverage, wiring: Wiring, system: System) -> Iterator[_Job]:
    radio = wiring.radio
    parts = (each.name for each in (wiring.kind, wiring.splitter) if each)
    role = installation.ROLES[radio.role].capitalize()
    what = ", ".join((role, *parts, POWER.write(wiring.power, system, 3)))
    if not radio.own_antenna:
        yield _Job(radio.name, radio.at, what, "No antenna at the radio.")
    for outlet in wiring.outlets:
        height = _measure(installed.antenna_height(outlet), system)
        how = f"{words.antenna_in_words(outlet, system)}; {height} above the floor."
        if outlet.place:
            yield _Job(outlet.name, outlet.at, f"Antenna of {radio.name}", how)
        else:
            yield _Job(radio.name, radio.at, what, how)


def _reflectors(installed: Coverage, system: System) -> Iterator[_Job]:
    wanted = installed.plan.goal.clearance
    for reflector in installed.plan.active(Reflector):
        hung, pair = installed.as_hung(reflector), reflector.shape == "pair"
        size = f"{_measure(hung.width, system)} wide, {_measure(hung.height, system)} high"
        what = (
            f"{reflector.model or 'Reflector'}: {'two panels in a V, each' if pair else 'one plate'} {size}"
        )
        azimuth, headroom = round(math.degrees(hung.azimuth)), hung.elevation - hung.height / 2
        aim = f"The V points to {(azimuth - 45) % 360}°" if pair else f"It faces {azimuth % 360}°"
        how = f"{aim}. Centre {_measure(hung.elevation, system)} above the floor, which leaves "
        how += f"{_measure(headroom, system)} of headroom"
        if wanted and headroom < wanted - 0.005:
            how += f": less than the {_measure(wanted, system)} that is wanted"
        yield _Job(
            reflector.name, reflector.at, what, f"{how}.{' Made to fit the roof.' * (hung != reflector)}"
        )


def _feeders(installed: Coverage, system: System) -> Iterator[_Job]:
    plan = installed.plan
    runs = {each.feeder.name: each for each in installed.circuit.cabling.cables}
    for item in installation.items(installed, (*plan.active(Feeder), *plan.active(Amplifier))):
        east, north = plan.workings.frame.to_local((item.x, item.y)).tolist()
        what, how = item.device, f"{_measure(item.elevation, system)} above the floor."
        if cable := runs.get(item.name):
            course, turns = cable.course, cable.feeder.points[1:-1]
            what = f"{what.rpartition(', ')[0]}, {distance(course.length, system)}"  # not in both units
            way = "; ".join(place_name(plan.workings, at) or whereabouts(plan.workings, at) for at in turns)
            how = f"Runs to {whereabouts(plan.workings, course.at(course.length))}, {how}"
            how += f" It goes by way of: {way}." * bool(way)
        yield _Job(item.name, (east, north), what, how)


def _measure(length: float, system: System) -> str:
    """To what a tape can set."""
    unit = LENGTH.unit(system)
    return unit.write(unit.to_si(round(unit.from_si(length), 2)), 6)
