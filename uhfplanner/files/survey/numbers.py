"""A column of numbers in SI units, once its decimal mark and its unit are known."""

import math
import statistics
from collections.abc import Iterable
from typing import NamedTuple

from uhfplanner.files.survey.answers import Question
from uhfplanner.files.survey.cells import Cell, Mark, Written, is_silence, shown, written
from uhfplanner.files.survey.layout import Column
from uhfplanner.files.survey.roles import FREQUENCIES, PATH_UNITS, ROLES, unit_in
from uhfplanner.survey.readings import LIMITS

_STATION_UNITS = {2: "ft", 3: "m"}  # 12+50 is how feet are stationed, and 1+250 metres
_STRONGEST = 30.0  # dBm: a watt into a receiver is a mistake


class Unusable(NamedTuple):
    reason: str


class Silence(NamedTuple):
    floor: float | None = None


Value = float | Silence | Unusable | None
"""None is an empty cell."""


class Numbers:
    """Each different cell is worked out once."""

    def __init__(self, column: Column, cells: Iterable[Cell]) -> None:
        self.column, self._units = column, ROLES[column.role].units
        self._cells = {cell: written(cell) for cell in dict.fromkeys(cells)}
        self._numbers = [each for each in self._cells.values() if each]
        self.marks = {each.mark for each in self._numbers if each.mark}
        self._limits = LIMITS.get(column.role, LIMITS["distance"])

    def unit(self, notes: list[str], fallback: str | None = None) -> str | None:
        """The unit of cells that name none. Only X and Y can do without."""
        role, name = self.column.role, self.column.name
        in_cells = {unit_in(each.unit, role) for each in self._numbers if each.unit not in ("", "db")} - {
            None
        }
        unit = unit_in(self.column.words, role)
        if not unit and in_cells and (len(in_cells) == 1 or all(each.unit for each in self._numbers)):
            unit = min(filter(None, in_cells))
        if not unit and not in_cells and (unit := self._implied() or fallback):
            notes.append(f"{name} names no unit, and was read as {self._units[unit].label}.")
        if not unit and self._numbers and role not in ("x", "y"):
            raise Question(f"What unit is {name} in?", "units", role)
        if self._numbers and unit in ("dBm", *PATH_UNITS) and (self._middle() > 0) != (unit == "loss"):
            sign = "below" if unit == "loss" else "above"
            text = f"{name} is mostly {sign} zero, which is unlikely for {self._units[unit].label}."
            raise Question(f"{text} What unit is it in?", "units", role)
        return unit

    def _middle(self) -> float:
        return statistics.median(min(each[:2], key=abs) for each in self._numbers)

    def _implied(self) -> str | None:
        if not self._numbers:
            return None
        if self.column.role == "frequency":  # the model's range in one unit overlaps none of the others
            low, high = self._limits
            values = self._numbers[0][:2]
            fits = (
                key for key, unit in FREQUENCIES.items() for v in values if low <= unit.convert(v) <= high
            )
            return next(fits, None)
        if self.column.words == "rssi" and self._middle() < 0:
            return "dBm"
        stations = {each.station for each in self._numbers} - {0}
        return _STATION_UNITS[stations.pop()] if len(stations) == 1 and self.column.role != "level" else None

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
        either = f"{first.if_point:g} or {first.if_comma:g}"
        raise Question(
            f"Is “{shown(example)}” in {self.column.name} {either}? Say which decimal mark is used.",
            "decimal",
        )

    def values(self, unit: str | None, mark: Mark) -> dict[Cell, Value]:
        return {cell: self._value(cell, each, unit, mark) for cell, each in self._cells.items()}

    def _value(self, cell: Cell, number: Written | None, unit: str | None, mark: Mark) -> Value:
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
        value = self._units[own].convert(value) if own else value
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
