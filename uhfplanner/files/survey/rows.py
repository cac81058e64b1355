"""Sorts the rows under a header into readings and the rest, and reads what the rest has to say."""

import re
from dataclasses import dataclass, field

from uhfplanner.errors import InputError
from uhfplanner.files.survey import overruns
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import Cell, is_silence, plain, shown, written
from uhfplanner.files.survey.layout import Layout, is_header
from uhfplanner.files.survey.roles import words
from uhfplanner.files.survey.statements import Stated, lines_of, stated_in
from uhfplanner.files.survey.tables import Table

_NUMBER_FIRST = re.compile(r"[-−–+(<>\s]*\d")
_SIDE_NOTES = 50  # rows


@dataclass(frozen=True)
class Skipped:
    row: int  # from 1
    reason: str


@dataclass
class Body:
    numbers: list[int] = field(default_factory=list)  # of the rows that may be readings, from 1
    rows: list[list[Cell]] = field(default_factory=list)  # each with a cell for every column
    stated: list[Stated] = field(default_factory=list)  # what the titles say of each
    skipped: list[Skipped] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # the text above the header, and beside the table


def body_of(table: Table, layout: Layout, answers: Answers, notes: list[str]) -> Body:
    beside = [
        row[layout.margin :] for row in table.rows[layout.header.start :][:_SIDE_NOTES] if layout.margin
    ]
    body = Body(titles=lines_of(table.rows[: layout.header.start]) + lines_of(beside))
    stated = stated_in(body.titles).over(stated_in([table.name] * (not table.separator)))
    numeric, width = [column.index for column in layout.numeric], len(layout.columns)
    header = [table.rows[row] for row in layout.header]
    rows, remarks, under = {}, {}, list[str]()
    for number, row in enumerate(table.rows[layout.header.stop :], layout.header.stop + 1):
        if not _plainly_numbers(row, numeric):
            if not (text := _text(row[: layout.margin])):
                continue
            if why := _not_a_reading(row[: layout.margin], number, header, numeric):
                body.skipped.append(Skipped(number, why))
                under += [text] * (not is_header(row))
                continue
        if under:
            stated, under = stated_in(under).over(stated), []
        rows[number], remarks[number] = row, stated
    left_out = _hidden(rows, table, answers, notes) | _overrunning(rows, table, layout, answers, notes)
    footer = stated_in(under)
    completed = {each: each.over(footer) for each in set(remarks.values())}
    for number, row in rows.items():
        if number in left_out:
            body.skipped.append(Skipped(number, left_out[number]))
        else:
            body.numbers.append(number)
            body.rows.append(row if len(row) >= width else row + [""] * (width - len(row)))
            body.stated.append(completed[remarks[number]])
    return body


def _hidden(rows: overruns.Rows, table: Table, answers: Answers, notes: list[str]) -> dict[int, str]:
    if not (hidden := sorted(table.hidden.intersection(rows))):
        return {}
    which = overruns.listed(hidden)
    if answers.hidden_rows is None:
        text = f"The workbook has readings that are hidden or filtered out, in {which}. Do they count?"
        raise Question(text, "hidden_rows")
    if answers.hidden_rows == "skip":
        return dict.fromkeys(hidden, "It is hidden")
    notes.append(f"The hidden readings were used too: {which}.")
    return {}


def _overrunning(
    rows: overruns.Rows, table: Table, layout: Layout, answers: Answers, notes: list[str]
) -> dict[int, str]:
    if not layout.header or layout.margin is not None:
        return {}
    named = max(len(table.rows[row]) for row in layout.header)
    if table.separator == ",":
        return dict.fromkeys(overruns.mend(rows, named, layout, answers.extra_cells, notes), overruns.REASON)
    named = max((column.index + 1 for column in layout.columns if column.heading), default=named)
    named = max(named, *(column.index + 1 for column in layout.numeric))
    overruns.point_out([n for n, row in rows.items() if len(row) > named and _text(row[named:])], notes)
    return {}


def _text(row: list[Cell]) -> str:
    return " ".join(filter(None, map(shown, row)))


def _plainly_numbers(cells: list[Cell], numeric: list[int]) -> bool:
    """The quick test that nearly every row passes."""
    count = 0
    for index in numeric:
        cell = cells[index] if index < len(cells) else ""
        count += not isinstance(cell, str) or _NUMBER_FIRST.match(cell) is not None or is_silence(cell)
    return count >= 2 and not str(cells[0]).startswith("#")


def _not_a_reading(row: list[Cell], number: int, header: list[list[Cell]], numeric: list[int]) -> str | None:
    text = _text(row)
    if any(words(plain(text)) == words(plain(_text(each))) for each in header):
        return "It repeats the header"
    if is_header(row):
        raise InputError(
            f"Row {number} starts a table with other columns or units. Give it a sheet of its own."
        )
    filled = [index for index, cell in enumerate(row) if shown(cell)]
    first = written(row[filled[0]])
    setting = (not first or first.unit.endswith("hz")) and any(stated_in([text]))
    comment = re.match(r"#(?![A-Z/]{3})|//", text) or not re.search(r"\d", text)
    if setting or comment or (len(filled) == 1 and filled[0] not in numeric):
        silent = len(numeric) == 1 and numeric[0] in filled and is_silence(row[numeric[0]])
        return None if silent else f"“{text[:40]}” is not a reading"
    return None
