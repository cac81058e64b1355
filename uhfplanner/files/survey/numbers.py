"""A column of numbers in SI units, once its decimal mark and its unit are known."""

import math
import statistics
from collections.abc import Iterable
from typing import NamedTuple

from uhfplanner.files.survey import crosscuts
from uhfplanner.files.survey.answers import Question
from uhfplanner.files.survey.cells import Cell, Mark, Written, is_silence, shown, written
from uhfplanner.files.survey.codes import USUAL_CODES
from uhfplanner.files.survey.layout import Column
from uhfplanner.files.survey.roles import CROSSCUTS, FREQUENCIES, PATH_UNITS, ROLES, unit_in
from uhfplanner.model.units import FREQUENCY, significant
from uhfplanner.survey.readings import LIMITS

_STATION_UNITS = {2: "ft", 3: "m"}  # 12+50 is how feet are stationed, and 1+250 metres
_LOWEST_RADIO = 100e6  # Hz: VHF is known for what it is, and then refused
_STRONGEST = 30.0  # dBm: a watt into a receiver is a mistake


class Unusable(NamedTuple):
    reason: str


class Silence(NamedTuple):
    floor: float | None = None


Value = float | Silence | Unusable | None
"""None is an empty cell."""


def in_band(frequency: float) -> float | Unusable:
    low, high = LIMITS["frequency"]
    if low <= frequency <= high:
        return frequency
    own, *ends = (FREQUENCY.write(each, "m", 7) for each in (frequency, low, high))
    return Unusable(f"It is at {own}, and the model holds only from {' to '.join(ends)}")


class Numbers:
    """Each different cell is worked out once."""

    def __init__(self, column: Column, cells: Iterable[Cell]) -> None:
        self.column, self._units = column, ROLES[column.role].units
        self._cells = {cell: written(cell) for cell in dict.fromkeys(cells)}
        self._numbers = [each for each in self._cells.values() if each]
        self.marks = {each.mark for each in self._numbers if each.mark}
        self._limits = LIMITS.get(column.role, LIMITS["distance"])

    def unit(self, notes: list[str], fallback: str | None, counted: bool) -> str | None:
        """The unit of cells that name none. Only X and Y can do without.

        With `counted`, the sheet's titles say that its distances are crosscuts plus a length.
        """
        role, name = self.column.role, self.column.name
        in_cells = {unit_in(each.unit, role) for each in self._numbers if each.unit not in ("", "db")} - {
            None
        }
        unit = unit_in(self.column.words, role)
        if not unit and in_cells and (len(in_cells) == 1 or all(each.unit for each in self._numbers)):
            unit = min(filter(None, in_cells))
        if role == "distance" and (in_crosscuts := self._in_crosscuts(unit, counted)):
            return in_crosscuts
        if not unit and not in_cells and (unit := self._implied() or fallback):
            notes.append(f"{name} names no unit, and was read as {self._units[unit].label}.")
        if not unit and self._numbers and role not in ("x", "y"):
            raise Question(f"What unit is {name} in?", "units", role)
        if self._numbers and unit in ("dBm", *PATH_UNITS) and (self._middle() > 0) != (unit == "loss"):
            sign = "below" if unit == "loss" else "above"
            text = f"{name} is mostly {sign} zero, which is unlikely for {self._units[unit].label}."
            raise Question(f"{text} What unit is it in?", "units", role)
        return unit

    def _in_crosscuts(self, length: str | None, counted: bool) -> str | None:
        numbers, name = self._numbers, self.column.name
        plus = next((shown(cell) for cell, each in self._cells.items() if each and each.station), None)
        said = any(each.crosscuts for each in numbers) or crosscuts.in_heading(self.column.words, numbers)
        if not said and not (plus and counted):
            if crosscuts.unlike_stations(numbers):
                text = f"“{plus}” in {name} looks like a crosscut plus a length, not a surveyor's station."
                raise Question(f"{text} What unit is it in?", "units", "distance")
            return None
        if plus and length not in ("ft", "m"):
            text = f"“{plus}” in {name} is a crosscut plus a length. What unit is it in?"
            raise Question(text, "units", "distance")
        return f"crosscuts+{length}" if plus else "crosscuts"

    def _middle(self) -> float:
        values = [min(each[:2], key=abs) for each in self._numbers]
        return statistics.median([each for each in values if each not in USUAL_CODES] or values)

    def _implied(self) -> str | None:
        if not self._numbers:
            return None
        if self.column.role == "frequency":  # a radio's range in one unit overlaps none of the others
            low, high = _LOWEST_RADIO, self._limits[1]
            values = self._numbers[0][:2]
            fits = (
                key for key, unit in FREQUENCIES.items() for v in values if low <= unit.convert(v) <= high
            )
            return next(fits, None)
        if "rssi" in self.column.words.split() and self._middle() < 0:
            return "dBm"
        stations = {each.station for each in self._numbers} - {0}
        return (
            _STATION_UNITS[stations.pop()] if stations in ({2}, {3}) and self.column.role != "level" else None
        )

    def mark(self, unit: str | None, sheet_marks: set[Mark], separator: str) -> Mark:
        """The decimal mark, for cells such as “1,200” that read either way."""
        doubtful = {
            cell: each for cell, each in self._cells.items() if each and each.if_point != each.if_comma
        }
        if not doubtful:
            return "."
        if len(self.marks) == 1:
            return min(self.marks)
        marks: tuple[Mark, Mark] = (".", ",")
        fitting = [
            sum(isinstance(self._value(cell, each, unit, mark), float) for cell, each in doubtful.items())
            for mark in marks
        ]
        if fitting[0] != fitting[1]:
            return marks[fitting[1] > fitting[0]]
        example, first = next(iter(doubtful.items()))
        used, other = marks if "." in shown(example) else marks[::-1]
        # Among 300, 600 and 900, “1.200” goes on counting.
        whole = [each.if_point for each in self._numbers if each.if_point == each.if_comma]
        counts_on = max(whole, default=0) >= 100 > max(min(each[:2]) for each in doubtful.values())
        signs: set[Mark] = sheet_marks | ({other} if counts_on else set())
        if not signs and separator != ";" and (used == "." or separator == "," or unit == "ft"):
            signs = {"."}
        if len(signs) == 1:
            return min(signs)
        either = " or ".join(significant(each, 12).replace(",", "") for each in first[:2])
        raise Question(
            f"Is “{shown(example)}” in {self.column.name} {either}? Say which decimal mark is used.",
            "decimal",
        )

    def figures(self, mark: Mark) -> dict[Cell, float]:
        """The plain numbers as they were written, in no unit."""
        return {
            cell: each.if_point if mark == "." else each.if_comma
            for cell, each in self._cells.items()
            if each and not each.beyond and math.isfinite(each.if_point)
        }

    def values(self, unit: str | None, mark: Mark, spacing: float) -> dict[Cell, Value]:
        return {cell: self._value(cell, each, unit, mark, spacing) for cell, each in self._cells.items()}

    def _value(
        self, cell: Cell, number: Written | None, unit: str | None, mark: Mark, spacing: float = 1.0
    ) -> Value:
        role = self.column.role
        if number is None:
            if role == "level" and is_silence(cell):
                return Silence()
            return self._unusable(cell, "is not a number") if shown(cell) else None
        own = unit
        if number.unit and not (number.unit == "db" and role == "level" and unit != "uV"):
            own = unit_in(number.unit, role)
            if own is None or (own in PATH_UNITS) != (unit in PATH_UNITS):
                return self._unusable(cell, "is in a unit that does not fit its column")
        value = number.if_point if mark == "." else number.if_comma
        if unit in CROSSCUTS and (number.station or not number.unit):
            plus = self._units[own or unit].convert(number.plus)
            value = (number.whole if number.station else value) * spacing + plus
        elif number.crosscuts or number.station == 1:
            return self._unusable(cell, "is in a unit that does not fit its column")
        elif own:
            value = self._units[own].convert(value)
        if role == "frequency" and 0 < value < 1e15 and not number.beyond:
            return in_band(value)
        if role == "level" and value == -math.inf:
            return Silence()
        low, high = self._limits
        if not low <= value <= (_STRONGEST if role == "level" else high):
            return self._unusable(cell, "is out of range")
        if not number.beyond:
            return value
        weaker = role == "level" and number.beyond == (">" if own == "loss" else "<")
        return Silence(value) if weaker else self._unusable(cell, "is only a limit")

    def _unusable(self, cell: Cell, why: str) -> Unusable:
        return Unusable(f"{ROLES[self.column.role].label} “{shown(cell)[:40]}” {why}")
