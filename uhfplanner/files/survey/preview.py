"""What a table says: its survey, how each column was taken, what was skipped, and what must be asked."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.files.survey import labels
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import plain
from uhfplanner.files.survey.columns import Columns
from uhfplanner.files.survey.layout import Column, Layout, has_header, layout_of
from uhfplanner.files.survey.numbers import Silence, Unusable
from uhfplanner.files.survey.roles import LEVELS, PATH_UNITS, frequency_in, unit_in
from uhfplanner.files.survey.rows import Body, Skipped, body_of
from uhfplanner.files.survey.tables import Table
from uhfplanner.model.units import FREQUENCY
from uhfplanner.survey.readings import BLANKS, Survey

_Reading = dict[str, Any]  # by role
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
        found.survey = _survey(found, answers, title)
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
    likely = [t for t in tables if has_header(t)] or [t for t in tables if t.rows] or tables[:1]
    return likely[0], _names(likely) if len(likely) > 1 else ""


def _names(tables: list[Table]) -> str:
    return ", ".join(f"“{table.name}”" for table in tables)


def _survey(found: Preview, answers: Answers, title: str) -> Survey:
    body = body_of(found.table, found.layout)
    columns = Columns(found.layout, body.rows, answers, found.table.separator)
    found.skipped, found.units, found.notes = body.skipped, columns.units, columns.notes
    columns.choose_units()
    readings = list(_readings(found, body, columns, answers))
    if not readings:
        raise InputError(_why_empty(found))
    turning = [each for each in readings if each.get("corner") and each.get("distance") is not None]
    if turning and all(each["distance"] <= each["corner"] for each in turning):
        text = "No distance lies beyond its corner. Is it measured from the corner, and not from the radio?"
        raise Question(text, "roles", "past")
    filled: dict[str, Any] = {}
    named = set[str]().union(*readings) - {"level"}
    for name, blank in BLANKS.items():
        if name in named and any(each.get(name, blank) not in (None, blank) for each in readings):
            filled[name] = tuple(blank if (value := each.get(name)) is None else value for each in readings)
    levels, above = [each["level"] for each in readings], plain(" ".join(body.titles))
    floors = [each.floor for each in levels if isinstance(each, Silence) and each.floor is not None]
    signals = _are_signals(found)
    return Survey(
        title=title,
        synthetic=bool(re.search(r"(?<!not )synthetic", f"{above} {title.lower()}")),
        measure="signal" if signals else "path_gain",
        floor=max(floors, default=_stated_floor(above) if signals else None),
        metres_per_unit=1.0 if "x" in filled and _in_metres(columns) else None,
        level=tuple(None if isinstance(each, Silence) else each for each in levels),
        **filled,
    )


def _readings(found: Preview, body: Body, columns: Columns, answers: Answers) -> Iterator[_Reading]:
    """Those that can be used. The others join the skipped rows."""
    shared = {column.role: columns.values(column) for column in columns.used if column.role != "level"}
    if not any(shared.get("frequency", ())) and (named := sorted(filter(None, set(body.frequencies)))):
        shared["frequency"] = body.frequencies
        listed = ", ".join(FREQUENCY.write(each, "m", 7) for each in named)
        found.notes.append(f"The frequency was taken from the sheet's titles: {listed}.")
    names, levels = ("level", *shared), found.layout.having("level")
    for column in levels:
        own = _in_heading(column, several=len(levels) > 1)
        for number, *values in zip(body.numbers, columns.values(column), *shared.values(), strict=True):
            reading = dict(zip(names, values, strict=True), **own)
            if reason := _fault(reading) or _place(reading, answers):
                found.skipped.append(Skipped(number, reason + f" ({column.name})" * (len(levels) > 1)))
            else:
                yield reading


def _in_heading(column: Column, several: bool) -> _Reading:
    """What the heading of a column of levels says of all its readings."""
    said: _Reading = {"reflector": True} if labels.reflector_in(column.words) else {}
    if frequency := frequency_in(plain(column.heading)):
        said["frequency"] = frequency
    elif several:
        said["run"] = column.heading or column.name
    return said


def _fault(reading: _Reading) -> str | None:
    for value in reading.values():
        if type(value) is Unusable:
            return value.reason
    return "It has no level: write “no signal” where none was heard" if reading["level"] is None else None


def _place(reading: _Reading, answers: Answers) -> str | None:
    """Gives a reading round a corner its distance from the radio; or says why a reading has no place."""
    past, distance = reading.get("past"), reading.get("distance")
    if past or (past == 0 and distance is None):
        if not reading.get("corner") and distance and distance != past:
            return "It has two distances but no corner: add a column for the corner, or leave one empty"
        reading["corner"] = reading.get("corner") or answers.corner_distance()
        reading["distance"] = reading["corner"] + past
    elif distance is not None:
        if reading.get("reflector") and "corner" not in reading:
            reading["corner"] = answers.corner_distance()
    elif reading.get("x") is None or reading.get("y") is None:
        return "It has no X or no Y" if _half_placed(reading) else "It has no distance"
    return None


def _half_placed(reading: _Reading) -> bool:
    return "x" in reading and ("distance" not in reading or reading["x"] != reading.get("y"))


def _are_signals(found: Preview) -> bool:
    kinds = {found.units.get(column.index) not in PATH_UNITS for column in found.layout.having("level")}
    if len(kinds) > 1:
        raise Question(
            "Signals and path losses cannot be mixed. Which column is the level?", "roles", "level"
        )
    return kinds.pop()


def _in_metres(columns: Columns) -> bool:
    """X and Y were turned into metres if they name a unit, and are the drawing's own if not."""
    unnamed = [role for role in "xy" if not columns.unit_of(role)]
    if len(unnamed) == 1:
        raise Question(f"What unit is {unnamed[0].upper()} in?", "units", unnamed[0])
    return not unnamed


def _stated_floor(titles: str) -> float | None:
    if stated := _STATED_FLOOR.search(titles):
        return LEVELS[unit_in(stated[2], "level") or "dBm"].convert(float(stated[1].replace(",", ".")))
    return None


def _why_empty(found: Preview) -> str:
    if not found.skipped:
        return "The sheet has no readings yet. Put them under the header, one to a row."
    first = min(found.skipped, key=lambda each: each.row)
    formulas = " If the cells are formulas, open the workbook and save it again, to store their results."
    blank = bool(found.table.name) and not found.table.separator and first.reason.startswith("It has no")
    return f"No row could be read. Row {first.row}: {first.reason}." + formulas * blank
