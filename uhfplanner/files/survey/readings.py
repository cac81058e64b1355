"""The survey in the body of a table."""

import re
from collections.abc import Iterator
from typing import Any

from uhfplanner.files.survey import bands, labels, rivals
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import plain
from uhfplanner.files.survey.columns import Columns
from uhfplanner.files.survey.layout import Column, Layout
from uhfplanner.files.survey.numbers import Silence, Unusable
from uhfplanner.files.survey.roles import PATH_UNITS
from uhfplanner.files.survey.rows import Body, Skipped
from uhfplanner.files.survey.statements import floor_in, in_heading
from uhfplanner.survey.readings import BLANKS, LIMITS, Survey

Reading = dict[str, Any]  # by role


def readings_of(
    layout: Layout, body: Body, columns: Columns, answers: Answers, notes: list[str]
) -> Iterator[Reading]:
    """Those that can be used. The others join the skipped rows."""
    shared = {column.role: columns.values(column) for column in columns.used if column.role != "level"}
    bands.complete(shared, body.stated, layout, answers, notes)
    if crosscuts := shared.pop("crosscut", None):
        shared["distance"] = [
            _past(*each, columns) for each in zip(crosscuts, shared["distance"], strict=True)
        ]
    if answers.unplaced:
        shared["distance"] = [row / 10 for row in range(len(body.rows))]
    names, levels = ("level", *shared), layout.having("level")
    for column in levels:
        own = _in_heading(column, len(levels) > 1, answers, notes)
        heard = columns.levels(column, shared.get("distance") or [None] * len(body.rows))
        for number, *values in zip(body.numbers, heard, *shared.values(), strict=True):
            reading = dict(zip(names, values, strict=True), **own)
            if reason := _fault(reading) or _place(reading, answers):
                body.skipped.append(Skipped(number, reason + f" ({column.name})" * (len(levels) > 1)))
            else:
                yield reading


def survey_of(readings: list[Reading], columns: Columns, titles: list[str], title: str) -> Survey:
    turning = [each for each in readings if each.get("corner") and each.get("distance") is not None]
    if turning and all(each["distance"] <= each["corner"] for each in turning):
        text = "No distance lies beyond its corner. Is it measured from the corner, and not from the radio?"
        raise Question(text, "roles", "past")
    filled: dict[str, Any] = {}
    named = set[str]().union(*readings) - {"level"}
    for name, blank in BLANKS.items():
        if name in named and any(each.get(name, blank) not in (None, blank) for each in readings):
            filled[name] = tuple(blank if (value := each.get(name)) is None else value for each in readings)
    levels = [each["level"] for each in readings]
    floors = [each.floor for each in levels if isinstance(each, Silence) and each.floor is not None]
    signals = _are_signals(columns)
    return Survey(
        title=title,
        synthetic=bool(re.search(r"(?<!not )synthetic", plain(" ".join([*titles, title])))),
        measure="signal" if signals else "path_gain",
        floor=max(floors, default=floor_in(titles) if signals else None),
        metres_per_unit=1.0 if "x" in filled and _in_metres(columns) else None,
        level=tuple(None if isinstance(each, Silence) else each for each in levels),
        **filled,
    )


def _past(crosscut: Any, offset: Any, columns: Columns) -> Any:
    if not isinstance(crosscut, float) or isinstance(offset, Unusable):
        return offset if isinstance(crosscut, float) else crosscut
    distance = crosscut * columns.spacing + (offset or 0.0)
    return distance if 0 <= distance <= LIMITS["distance"][1] else Unusable("Its crosscut is out of range")


def _in_heading(column: Column, several: bool, answers: Answers, notes: list[str]) -> Reading:
    """What the heading of a column of levels says of all its readings."""
    stated = in_heading(column.heading)
    said: Reading = {
        "frequency": bands.frequency_of(stated.frequencies, answers),
        "polarization": bands.held_of(stated.held, answers),
    }
    for role, value in said.items():
        bands.note(role, [value], f"the heading {column.name}", notes)
    if rivals.is_extreme(column.words):
        notes.append(f"{column.name} holds extremes, not mean levels, so the fitted level is biased.")
    if several and not any(said.values()):
        said["run"] = column.heading or column.name
    said |= {"reflector": labels.reflector_in(column.words), "radio": column.radio}
    return {role: value for role, value in said.items() if value}


def _fault(reading: Reading) -> str | None:
    for value in reading.values():
        if type(value) is Unusable:
            return value.reason
    return "It has no level: write “no signal” where none was heard" if reading["level"] is None else None


def _place(reading: Reading, answers: Answers) -> str | None:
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


def _half_placed(reading: Reading) -> bool:
    return "x" in reading and ("distance" not in reading or reading["x"] != reading.get("y"))


def _are_signals(columns: Columns) -> bool:
    kinds = {columns.units.get(each.index) not in PATH_UNITS for each in columns.used if each.role == "level"}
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
