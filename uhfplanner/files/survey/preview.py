"""What a table says: its survey, how each column was taken, what was skipped, and what must be asked."""

import re
from dataclasses import dataclass, field
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.files.survey import labels
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import plain, written
from uhfplanner.files.survey.layout import Column, Layout, has_header, layout_of
from uhfplanner.files.survey.numbers import Numbers, Silence, Unusable
from uhfplanner.files.survey.roles import IGNORED, LEVELS, PATH_UNITS, ROLES, frequency_in, unit_in
from uhfplanner.files.survey.rows import Body, Skipped, body_of
from uhfplanner.files.survey.tables import Table
from uhfplanner.model.units import FREQUENCY
from uhfplanner.survey.readings import Survey

_CARRIED_DOWN = ("frequency", "polarization", "run")  # written once for a block of readings, or merged
_STATED_FLOOR = re.compile(r"\bfloor\W*? ?(-?\d+(?:[.,]\d+)?) ?(dbm|dbuv|uv)\b")


@dataclass
class Preview:
    """It has a `survey` or a `problem`, and whatever was found before that."""

    table: Table
    layout: Layout
    units: dict[int, str] = field(default_factory=dict)  # by column
    notes: list[str] = field(default_factory=list)  # what was inferred, and not written in so many words
    skipped: list[Skipped] = field(default_factory=list)
    survey: Survey | None = None
    problem: InputError | None = None


def preview(tables: list[Table], answers: Answers, title: str) -> Preview:
    table, rivals = _chosen(tables, answers.sheet)
    found = Preview(table, layout_of(table, answers))
    try:
        if rivals:
            raise Question(f"The sheets {rivals} each hold readings. Which is the survey?", "sheet")
        if not table.rows:
            raise InputError(f"“{table.name}” is empty. Put a header and the readings in it.")
        found.layout.check()
        found.survey = _Reader(found, answers).survey(title)
    except InputError as error:
        found.problem = error
    found.skipped.sort(key=lambda each: each.row)
    return found


def _chosen(tables: list[Table], name: str | None) -> tuple[Table, str]:
    if name is not None:
        for table in tables:
            if plain(table.name) == plain(name):
                return table, ""
        raise InputError(f"There is no sheet “{name}”. The sheets are {_names(tables)}.")
    likely = (
        [t for t in tables if has_header(t)] or [t for t in tables if t.rows] or [Table("The workbook", [])]
    )
    return likely[0], _names(likely) if len(likely) > 1 else ""


def _names(tables: list[Table]) -> str:
    return ", ".join(f"“{table.name}”" for table in tables)


class _Reader:
    def __init__(self, found: Preview, answers: Answers) -> None:
        self._found, self._answers = found, answers
        self._body: Body = body_of(found.table, found.layout)
        found.skipped += self._body.skipped
        used = [column for column in found.layout.columns if column.role != IGNORED]
        self._cells = {column: [row[column.index] for row in self._body.rows] for column in used}
        self._numbers = {
            column: Numbers(column, (c for c in cells if column.role != "corner" or not _is_flag(c)))
            for column, cells in self._cells.items()
            if ROLES[column.role].units
        }
        self._choose_units()

    def _choose_units(self) -> None:
        """Every column's is looked for before any is asked about, so that the preview shows them all."""
        found, questions = self._found, []
        distance: str | None = None
        for column in sorted(self._numbers, key=lambda column: column.role != "distance"):
            try:
                fallback = distance if column.role in ("corner", "past") else None
                unit = self._answers.units.get(column.role) or self._numbers[column].unit(
                    found.notes, fallback
                )
            except Question as question:
                questions.append(question)
                continue
            if unit:
                found.units[column.index] = unit
                distance = unit if column.role == "distance" else distance
        if questions:
            raise questions[0]

    def _unit(self, role: str) -> str | None:
        return next((self._found.units.get(column.index) for column in self._found.layout.having(role)), None)

    def _values(self, column: Column) -> list[Any]:
        cells = self._cells[column]
        meaning: dict[Any, Any]
        if numbers := self._numbers.get(column):
            unit = self._found.units.get(column.index)
            marks = {mark for each in self._numbers.values() for mark in each.marks}
            meaning = numbers.values(
                unit, self._answers.decimal or numbers.mark(unit, marks, self._found.table.separator)
            )
            meaning |= {
                c: self._corner() if plain(c) in labels.YES else None for c in set(cells) - set(meaning)
            }
        else:
            meaning = {cell: labels.label(column.role, cell) for cell in set(cells)}
        values = [meaning[cell] for cell in cells]
        if column.role in _CARRIED_DOWN and None in values and any(values):
            self._found.notes.append(f"An empty cell in {column.name} was taken to repeat the one above.")
            for index in range(1, len(values)):
                values[index] = values[index] or values[index - 1]
        return values

    def _corner(self) -> float:
        if self._answers.corner is None:
            raise Question("The sheet has readings round a corner. How far is that from the radio?", "corner")
        return self._answers.corner

    def survey(self, title: str) -> Survey:
        levels = self._found.layout.having("level")
        shared = {column.role: self._values(column) for column in self._cells if column.role != "level"}
        if "frequency" not in shared and (named := set(self._body.frequencies) - {None}):
            shared["frequency"] = self._body.frequencies
            listed = ", ".join(FREQUENCY.write(each or 0, "m", 7) for each in sorted(filter(None, named)))
            self._found.notes.append(f"The frequency was taken from the sheet's titles: {listed}.")
        readings = [each for column in levels for each in self._readings(column, shared, len(levels) > 1)]
        if not readings:
            raise InputError(self._why_empty())
        self._check_corners(readings)
        measures = {self._found.units.get(column.index) in PATH_UNITS for column in levels}
        if len(measures) > 1:
            raise Question(
                "Signal levels and path losses cannot be mixed. Which column is the level?", "roles", "level"
            )
        floors = [each["level"].floor for each in readings if isinstance(each["level"], Silence)]
        columns: dict[str, Any] = {}
        for name, blank in {"reflector": False, "run": "", "x": None, "y": None}.items() | dict.fromkeys(
            ("distance", "corner", "frequency", "polarization")
        ).items():
            values = tuple(blank if (value := each.get(name)) is None else value for each in readings)
            columns[name] = values if values.count(blank) < len(values) else ()
        above = plain(" ".join(self._body.titles))
        return Survey(
            title=title,
            synthetic=bool(re.search(r"(?<!not )synthetic", f"{above} {title.lower()}")),
            measure="path_gain" if measures.pop() else "signal",
            floor=max((each for each in floors if each is not None), default=self._stated_floor(above)),
            metres_per_unit=1.0 if columns["x"] and self._in_metres() else None,
            level=tuple(None if isinstance(each["level"], Silence) else each["level"] for each in readings),
            **columns,
        )

    def _in_metres(self) -> bool:
        """X and Y were turned into metres if they name a unit, and are the drawing's own if not."""
        if bool(self._unit("x")) != bool(self._unit("y")):
            role = "y" if self._unit("x") else "x"
            raise Question(f"What unit is {role.upper()} in?", "units", role)
        return bool(self._unit("x"))

    def _stated_floor(self, above: str) -> float | None:
        stated = _STATED_FLOOR.search(above)
        if not stated or self._unit("level") in PATH_UNITS:
            return None
        return LEVELS[unit_in(stated[2], "level") or "dBm"].convert(float(stated[1].replace(",", ".")))

    def _readings(self, column: Column, shared: dict[str, list[Any]], several: bool) -> list[dict[str, Any]]:
        own: dict[str, Any] = {}
        if frequency := frequency_in(plain(column.heading)):
            own["frequency"] = frequency
        elif several:
            own["run"] = column.heading or column.name
        if labels.reflector_in(column.words):
            own["reflector"] = True
        names, kept = ("level", *shared), []
        for number, *values in zip(self._body.numbers, self._values(column), *shared.values(), strict=True):
            reading = dict(zip(names, values, strict=True), **own)
            if reason := self._fault(reading):
                self._found.skipped.append(Skipped(number, reason + f" ({column.name})" * several))
            else:
                kept.append(reading)
        return kept

    def _fault(self, reading: dict[str, Any]) -> str | None:
        """Why a reading cannot be used. One that can is left with its distance from the radio."""
        for value in reading.values():
            if type(value) is Unusable:
                return value.reason
        if reading["level"] is None:
            return "It has no level: write “no signal” where none was heard"
        past = reading.get("past")
        if past or reading.get("reflector") or (past is not None and reading.get("distance") is None):
            if past and not reading.get("corner") and (reading.get("distance") or 0) > past:
                return "It has two distances but no corner: leave one of them empty"
            if reading.get("x") is None and (past is not None or not self._found.layout.having("corner")):
                reading["corner"] = reading.get("corner") or self._corner()
            if past is not None and reading.get("corner"):
                reading["distance"] = reading["corner"] + past
        if reading.get("distance") is None and (reading.get("x") is None or reading.get("y") is None):
            return "It has no X or no Y" if "x" in reading else "It has no distance"
        return None

    def _check_corners(self, readings: list[dict[str, Any]]) -> None:
        turning = [each for each in readings if each.get("corner") and each.get("distance") is not None]
        if turning and all(each["distance"] <= each["corner"] for each in turning):
            text = (
                "No distance lies beyond its corner. Is it measured from the corner, and not from the radio?"
            )
            raise Question(text, "roles", "past")

    def _why_empty(self) -> str:
        if not self._found.skipped:
            return "The sheet has no readings yet. Put them under the header, one to a row."
        first = min(self._found.skipped, key=lambda each: each.row)
        formulas = " If the cells are formulas, open the workbook and save it again, to store their results."
        empty = not self._found.table.separator and first.reason.startswith("It has no")
        return f"No row could be read. Row {first.row}: {first.reason}." + formulas * empty


def _is_flag(cell: str | float) -> bool:
    """A corner column may say only whether a reading lies round the corner."""
    number = written(cell)
    return number.if_point in (0, 1) if number else plain(cell) in labels.YES | labels.NO
