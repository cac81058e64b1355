"""The values in each column of a table's body."""

from collections import Counter
from functools import cached_property
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.files.survey import codes, labels, rivals, statements
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import Cell, Mark, plain, shown, written
from uhfplanner.files.survey.layout import Column, Layout
from uhfplanner.files.survey.numbers import Numbers, Silence, Value
from uhfplanner.files.survey.roles import CROSSCUTS, IGNORED, LENGTHS, PATH_UNITS, ROLES, unit_in
from uhfplanner.files.survey.rows import Body
from uhfplanner.model.units import LENGTH, significant
from uhfplanner.survey.site import Site

# These are written once for a block of readings, or merged.
_CARRIED_DOWN = ("frequency", "band", "polarization", "handheld", "run", "radio", "crosscut")
_NEAREST = 0.1  # of the readings
_SAMPLE = 50


class Columns:
    def __init__(
        self, layout: Layout, body: Body, answers: Answers, separator: str, site: Site, notes: list[str]
    ) -> None:
        self._layout, self._body, self._answers, self._separator = layout, body, answers, separator
        self._site, self._notes = site, notes
        self.used = [column for column in layout.columns if column.role != IGNORED]
        self._cells = {column: [row[column.index] for row in body.rows] for column in self.used}
        self._numbers = {
            column: Numbers(column, (c for c in cells if column.role != "corner" or not _is_flag(c)))
            for column, cells in self._cells.items()
            if ROLES[column.role].units
        }
        self.units: dict[int, str] = {}

    def choose_units(self) -> None:
        """Every column's is looked for before any is asked about, so that a preview shows them all."""
        questions, counted = [], statements.counts_crosscuts(self._body.titles)
        for column in sorted(self._numbers, key=lambda column: column.role != "distance"):
            try:
                unit = self._answers.units.get(column.role) or self._numbers[column].unit(
                    self._notes, self._likely_unit(column), counted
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
            meaning = numbers.values(unit, self._mark(column), self.spacing if unit in CROSSCUTS else 0.0)
            for flag in set(cells) - meaning.keys():
                meaning[flag] = self._answers.corner_distance() if plain(flag) in labels.YES else None
        else:
            meaning = {cell: labels.label(column.role, cell) for cell in set(cells)}
        values = [meaning[cell] for cell in cells]
        if column.role in _CARRIED_DOWN and None in values and any(values):
            self._notes.append(f"An empty cell in {column.name} was taken to repeat the one above.")
            for index in range(1, len(values)):
                values[index] = values[index - 1] if values[index] is None else values[index]
        return values

    def levels(self, column: Column, distances: list[Value]) -> list[Value]:
        """The `values` of a column of levels, with the logger's codes taken for "no signal"."""
        values, found = self.values(column), self._numbers[column].figures(self._mark(column))
        figures = [found.get(cell) for cell in self._cells[column]]
        coded = set(self._answers.no_signal or ())
        if self._answers.no_signal is None:
            signals = self.units.get(column.index) not in PATH_UNITS
            coded = statements.codes_in(self._body.titles) or codes.codes_among(
                _tallied(figures, values, distances), signals, column.name
            )
        for code in sorted(coded.intersection(found.values())):
            count, figure = figures.count(code), significant(code, 12)
            rows = f"{count:,} row{'s' * (count > 1)}"
            self._notes.append(f"{figure} in {column.name} was taken to mean “no signal”, in {rows}.")
        return [
            Silence() if figure in coded else value for figure, value in zip(figures, values, strict=True)
        ]

    def like_the_level(self) -> list[Column]:
        """The columns whose figures are of the size of the level's."""
        rows, level = self._body.rows[:_SAMPLE], self._cells[self._layout.having("level")[0]][:_SAMPLE]
        return [
            column
            for column in self._layout.columns
            if rivals.may_be_level(column.words) and rivals.alike([row[column.index] for row in rows], level)
        ]

    @property
    def counts_crosscuts(self) -> bool:
        return self.unit_of("distance") in CROSSCUTS or bool(self._layout.having("crosscut"))

    @property
    def numbers_crosscuts(self) -> bool:
        """Whether they may be the mine's own numbers, and not a count from the radio."""
        return self.counts_crosscuts and not any(
            "dist" in column.words and "from" not in column.words and self.unit_of("distance") in CROSSCUTS
            for column in self._layout.having("distance")
        )

    @cached_property
    def spacing(self) -> float:
        """Of the crosscuts, in metres."""
        if self._answers.spacing:
            return self._answers.spacing
        stated = statements.spacing_in([*self._body.titles, *(column.heading for column in self.used)])
        if not (spacing := stated or self._site.crosscut_spacing()):
            raise Question(
                "The distances are in crosscuts. How far apart are those, centre to centre?", "spacing"
            )
        both = f"{LENGTH.write(spacing, 'ft', 3)} ({LENGTH.write(spacing, 'm', 3)})"
        source = "as the sheet says" if stated else "as along the plan's longest entries"
        self._notes.append(f"The crosscuts were taken to be {both} apart, {source}.")
        return spacing

    def metres(self, cell: Cell) -> float:
        """Of a place that is written as the sheet writes its distances."""
        column = next(column for column in self.used if column.role in ("distance", "past"))
        unit = self.units.get(column.index)
        if self._layout.having("crosscut"):
            unit = f"crosscuts+{unit}" if unit in ("ft", "m") else "crosscuts"
        value = Numbers(column, [cell]).values(unit, ".", self.spacing if unit in CROSSCUTS else 0.0)[cell]
        if not isinstance(value, float):
            raise InputError(f"“{shown(cell)}” is no place along the walk. Write it as {column.name} would.")
        return value

    def written(self, metres: float) -> str:
        """A place along the walk, in the sheet's unit."""
        if self.counts_crosscuts:
            return f"crosscut {significant(metres / self.spacing, 3)}"
        unit = LENGTHS.get(self.unit_of("distance") or self.unit_of("past") or "", LENGTHS["m"])
        return f"{significant(metres / unit.convert(1.0))} {unit.label}"

    def _mark(self, column: Column) -> Mark:
        marks = {mark for each in self._numbers.values() for mark in each.marks}
        unit = self.units.get(column.index)
        return self._answers.decimal or self._numbers[column].mark(unit, marks, self._separator)

    def _likely_unit(self, column: Column) -> str | None:
        """That of the distance; or, for the user's choice among several levels, that of the others."""
        if column.role in ("corner", "past"):
            return self.unit_of("distance")
        chosen = column.role == "level" and column.rank < 0
        units = {unit_in(other.words, "level") for other in self.like_the_level() if chosen} - {None}
        return units.pop() if len(units) == 1 and "v/m" not in column.words else None


def _tallied(
    figures: list[float | None], values: list[Value], distances: list[Value]
) -> dict[float, codes.Figure]:
    """A logger that stood still repeats a true level, so a figure counts once at each distance."""
    known = sorted(each for each in distances if isinstance(each, float))
    near = known[int(_NEAREST * len(known))] if known else -1.0
    places = [each if isinstance(each, float) else 1e9 + row for row, each in enumerate(distances)]
    stands = set(zip(figures, places, strict=True))
    counts, far = Counter(figure for figure, _ in stands), {figure for figure, at in stands if at > near}
    return {
        figure: codes.Figure(value if isinstance(value, float) else None, counts[figure], figure not in far)
        for figure, value in dict(zip(figures, values, strict=True)).items()
        if figure is not None and not isinstance(value, Silence)
    }


def _is_flag(cell: Cell) -> bool:
    """A corner column may say only whether a reading lies round the corner."""
    number = written(cell)
    return number.if_point in (0, 1) if number else plain(cell) in labels.YES | labels.NO
