"""Two tables: every radio's antennas, and the bill of materials."""

import math
from collections.abc import Callable
from typing import NamedTuple

from uhfplanner.files import tables
from uhfplanner.files.tables import Cell
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.equipment import words
from uhfplanner.mine.equipment.bill import Bill, Line, bill
from uhfplanner.mine.equipment.wiring import Outlet, Wiring, wire
from uhfplanner.mine.plan import Radio
from uhfplanner.model.units import LENGTH, System


class Table(NamedTuple):
    header: list[str]
    rows: list[list[Cell]]

    @property
    def text_rows(self) -> list[list[str]]:
        return [[tables.plain_text(cell) for cell in row] for row in self.rows]

    def only(self, *titles: str) -> "Table":
        """The columns whose titles start so."""
        kept = [place for place, title in enumerate(self.header) if title.startswith(titles)]
        return Table(
            [self.header[each] for each in kept], [[row[each] for each in kept] for row in self.rows]
        )

    def to_csv_file(self) -> bytes:
        return tables.to_csv_file(self.header, self.rows)


def bill_of(coverage: Coverage) -> Bill:
    return bill(coverage.scenario, coverage.plan, coverage.layout)


def wirings_of(coverage: Coverage) -> list[Wiring]:
    """Of every radio that is installed, whether or not it works."""
    plan = coverage.plan
    return [wire(each, coverage.scenario, plan.equipment, coverage.layout) for each in plan.active(Radio)]


def bill_table(made: Bill, system: System) -> Table:
    unit = LENGTH.unit(system)

    def row(line: Line) -> list[Cell]:
        size = unit.size if line.by_length else 1
        amounts = (
            round(line.quantity / size, 1),
            unit.symbol if line.by_length else "each",
            round(line.price * size, 2),
        )
        return [
            line.name,
            *amounts,
            round(line.cost, 2),
            "missing" if line.unpriced else "assumed" if line.assumed else "given",
        ]

    total: list[Cell] = ["Total", None, None, None, round(made.total, 2), None]
    return Table(["Item", "Quantity", "Unit", "Price", "Cost", "Price is"], [*map(row, made.lines), total])


def antenna_table(coverage: Coverage, system: System) -> Table:
    """A row for each antenna. Its loss is all that lies between it and its radio."""
    unit, frame = LENGTH.unit(system), coverage.plan.workings.frame
    columns: dict[str, Callable[[Wiring, Outlet], Cell]] = {
        "Name": lambda _, each: each.name,
        "Radio": lambda radio, _: radio.kind.name if radio.kind else None,
        "Power (dBm)": lambda radio, _: round(radio.power, 1),
        "Antenna": lambda _, each: words.antenna_type(each),
        "Gain (dBi)": lambda _, each: round(each.gain_db, 2),
        "X": lambda _, each: round(float(frame.to_drawing(each.at)[0]), 2) + 0.0,
        "Y": lambda _, each: round(float(frame.to_drawing(each.at)[1]), 2) + 0.0,
        f"Height ({unit.symbol})": lambda _, each: round(unit.from_si(coverage.antenna_height(each)), 2),
        "Aim (°)": lambda _, each: (
            None if words.aim_of(each) is None else round(math.degrees(each.azimuth), 1) % 360
        ),
        "Polarisation": lambda _, each: words.POLARIZATIONS[each.polarization],
        "Coax": lambda _, each: each.coax.kind.name if each.coax else None,
        f"Length ({unit.symbol})": lambda _, each: (
            round(unit.from_si(each.coax.length), 1) if each.coax else None
        ),
        "Loss (dB)": lambda _, each: round(each.loss_db, 1),
    }
    outlets = [(wiring, outlet) for wiring in wirings_of(coverage) for outlet in wiring.outlets]
    return Table(list(columns), [[cell(*each) for cell in columns.values()] for each in outlets])
