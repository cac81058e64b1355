"""The values in each column of a table's body."""

from typing import Any

from uhfplanner.files.survey import labels
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import Cell, plain, written
from uhfplanner.files.survey.layout import Column, Layout
from uhfplanner.files.survey.numbers import Numbers
from uhfplanner.files.survey.roles import IGNORED, ROLES

_CARRIED_DOWN = ("frequency", "polarization", "run")  # written once for a block of readings, or merged


class Columns:
    def __init__(self, layout: Layout, rows: list[list[Cell]], answers: Answers, separator: str) -> None:
        self._answers, self._separator = answers, separator
        self.used = [column for column in layout.columns if column.role != IGNORED]
        self._cells = {column: [row[column.index] for row in rows] for column in self.used}
        self._numbers = {
            column: Numbers(column, (c for c in cells if column.role != "corner" or not _is_flag(c)))
            for column, cells in self._cells.items()
            if ROLES[column.role].units
        }
        self.units: dict[int, str] = {}
        self.notes: list[str] = []

    def choose_units(self) -> None:
        """Every column's is looked for before any is asked about, so that a preview shows them all."""
        questions = []
        for column in sorted(self._numbers, key=lambda column: column.role != "distance"):
            fallback = self.unit_of("distance") if column.role in ("corner", "past") else None
            try:
                unit = self._answers.units.get(column.role) or self._numbers[column].unit(
                    self.notes, fallback
                )
            except Question as question:
                questions.append(question)
            else:
                self.units.update({column.index: unit} if unit else {})
        if questions:
            raise questions[0]

    def unit_of(self, role: str) -> str | None:
        return next((self.units.get(column.index) for column in self.used if column.role == role), None)

    def values(self, column: Column) -> list[Any]:
        """A `Value` or a `Label` for each row."""
        cells = self._cells[column]
        meaning: dict[Cell, Any]
        if numbers := self._numbers.get(column):
            unit = self.units.get(column.index)
            marks = {mark for each in self._numbers.values() for mark in each.marks}
            meaning = numbers.values(
                unit, self._answers.decimal or numbers.mark(unit, marks, self._separator)
            )
            for flag in set(cells) - meaning.keys():
                meaning[flag] = self._answers.corner_distance() if plain(flag) in labels.YES else None
        else:
            meaning = {cell: labels.label(column.role, cell) for cell in set(cells)}
        values = [meaning[cell] for cell in cells]
        if column.role in _CARRIED_DOWN and None in values and any(values):
            self.notes.append(f"An empty cell in {column.name} was taken to repeat the one above.")
            for index in range(1, len(values)):
                values[index] = values[index] or values[index - 1]
        return values


def _is_flag(cell: Cell) -> bool:
    """A corner column may say only whether a reading lies round the corner."""
    number = written(cell)
    return number.if_point in (0, 1) if number else plain(cell) in labels.YES | labels.NO
