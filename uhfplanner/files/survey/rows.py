"""Sorts the rows under a header into readings and the rest, and reads what the rest has to say."""

import re
from dataclasses import dataclass, field

from uhfplanner.errors import InputError
from uhfplanner.files.survey.cells import Cell, is_silence, plain, shown
from uhfplanner.files.survey.layout import Layout, is_header
from uhfplanner.files.survey.roles import ROLES, frequency_in, words
from uhfplanner.files.survey.tables import Table

_NUMBER_FIRST = re.compile(r"[-−–+(<>\s]*\d")
_SPLIT_THOUSANDS = re.compile(r"[1-9]\d?,\d{3}(\.\d+)?( ?[a-z']+)?,(?!\d).*")
_SPLIT_NUMBER = re.compile(r"[-−]?\d+,\d+")


@dataclass(frozen=True)
class Skipped:
    row: int  # from 1
    reason: str


@dataclass
class Body:
    numbers: list[int] = field(default_factory=list)  # of the rows that may be readings, from 1
    rows: list[list[Cell]] = field(default_factory=list)  # each with a cell for every column
    frequencies: list[float | None] = field(default_factory=list)  # what the last title above each names
    skipped: list[Skipped] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # the text above the header


def body_of(table: Table, layout: Layout) -> Body:
    body = Body(titles=[text for row in table.rows[: layout.header.start] if (text := _text(row))])
    frequency = frequency_in(plain(" ".join(body.titles)))
    numeric = [c.index for c in layout.columns if c.role in ROLES and ROLES[c.role].units]
    header = [table.rows[row] for row in layout.header]
    width = len(layout.columns)
    named = len(header[0]) if header and table.separator == "," else None
    for number, row in enumerate(table.rows[layout.header.stop :], layout.header.stop + 1):
        if named and len(row) > named and not (row := _mended(row, named, layout, numeric)):
            reason = "It has more cells than the header: a comma inside a number needs quotes"
            body.skipped.append(Skipped(number, reason))
            continue
        cells = row if len(row) >= width else row + [""] * (width - len(row))
        if not _plainly_numbers(cells, numeric):
            if not (text := _text(row)):
                continue
            if why := _not_a_reading(row, number, header, numeric):
                body.skipped.append(Skipped(number, why))
                frequency = frequency_in(plain(text)) or frequency
                continue
        body.numbers.append(number)
        body.rows.append(cells)
        body.frequencies.append(frequency)
    return body


def _text(row: list[Cell]) -> str:
    return " ".join(filter(None, map(shown, row)))


def _plainly_numbers(cells: list[Cell], numeric: list[int]) -> bool:
    """The quick test that nearly every row passes."""
    count = 0
    for index in numeric:
        cell = cells[index]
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
    remark = len(filled) == 1 and (filled[0] not in numeric or frequency_in(plain(text)))
    if remark or re.match(r"#(?![A-Z/]{3})|//", text) or not re.search(r"\d", text):
        return f"“{text[:40]}” is not a reading"
    return None


def _mended(row: list[Cell], named: int, layout: Layout, numeric: list[int]) -> list[Cell]:
    """A row that overruns the header, with “1,200” joined up; or nothing, if its numbers are in doubt."""
    if not _text(row[named:]) and len(row) > named + 1:
        return row
    for column in layout.having("distance"):
        at = column.index
        if len(row) == named + 1 and _SPLIT_THOUSANDS.fullmatch(",".join(map(shown, row[at : at + 3]))):
            return [*row[:at], f"{shown(row[at])}{shown(row[at + 1])}", *row[at + 2 :]]
    pairs = (",".join(map(shown, row[index : index + 2])) for index in numeric)
    return [] if _text(row[named:]) and any(map(_SPLIT_NUMBER.fullmatch, pairs)) else row
