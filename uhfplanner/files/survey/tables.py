"""From a CSV, TSV or XLSX file, or pasted text, to rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files.survey.cells import Cell, is_silence, written
from uhfplanner.files.survey.vocabulary import known_words
from uhfplanner.files.survey.workbook import sheets_of
from uhfplanner.files.text import decoded
from uhfplanner.progress import Cancelled, Progress, unwatched
from uhfplanner.survey.readings import MOST_READINGS

MOST_BYTES = 50 * 2**20
MOST_COLUMNS = 100
_MOST_ROWS = 2**20  # a spreadsheet's own limit; blank rows can be saved all the way down to it
_SAVE_AS = "Open it in a spreadsheet program and save it as XLSX or CSV."
_SEPARATORS = ("\t", ";", "|", ",", " ")  # a later one is likelier to stand inside a cell
_GAP = re.compile(r"(?i)(?<!no)(?<!path) +(?![ (\[]|(?:ft|m|dbm|mhz)\b)")


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    rows: list[list[Cell]]  # numbered from 1, as a spreadsheet shows them
    separator: str = ""  # none in a workbook
    hidden: frozenset[int] = frozenset()  # the numbers of the rows that a workbook does not show


def load(path: Path, progress: Progress = unwatched) -> list[Table]:
    """Every sheet of the file. Its content decides its kind, since names are often wrong."""
    content = disk.read_bytes(path, MOST_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"“{path.name}” is an old Excel workbook (.xls), or has a password. {_SAVE_AS}")
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content, path.name, progress)
    text = decoded(content, known_words)
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:4096])) > 8 or text.startswith(
        ("%PDF", "<?xml", "<html")
    ):
        raise InputError(f"“{path.name}” is not a CSV, TSV or XLSX file. {_SAVE_AS}")
    return [from_text(text, path.name)]


def from_text(text: str, name: str) -> Table:
    text = text.replace("\x00", "").removeprefix("\ufeff").rstrip("\x1a")
    declared = re.match(r'(?i)"?sep=(.)"?[^\r\n]*', text)
    separator = declared[1] if declared else _separator(text[:50_000])
    rows = _split(text[declared.end() :] if declared else text, separator)
    return Table(name, _limited(rows, name), separator)


def copied_cells(text: str) -> list[list[Cell]]:
    """As a spreadsheet puts them on the clipboard: between tabs, and in quotes if they hold a line break."""
    return list(_split(text, "\t"))


def _separator(sample: str) -> str:
    """The first that cuts most rows into two numbers or more."""

    def score(separator: str) -> int:
        rows = [row[:30] for row in islice(_split(sample, separator), 300)]
        counts = (sum(bool(written(cell) or is_silence(cell)) for cell in row) for row in rows)
        prose = 3 if separator == " " else 30  # a sentence with numbers in it is no row of readings
        return sum(count >= max(2, len(row) / prose) for row, count in zip(rows, counts, strict=True))

    scores = {separator: score(separator) for separator in _SEPARATORS}
    if not (best := max(scores.values())):
        return max(_SEPARATORS[:-1], key=sample.count)
    return next(separator for separator, count in scores.items() if count >= best / 2)


def _split(text: str, separator: str) -> Iterator[list[Cell]]:
    lines = io.StringIO(text, newline=None).readlines()
    if separator == " ":
        return (list(_GAP.split(line.strip())) for line in lines)
    try:
        rows: list[list[Cell]] = [
            [*row] for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)
        ]
        if len(rows) == len(lines) or not _swallowed(rows, separator):
            return iter(rows)
        return (list(next(csv.reader([line.rstrip("\n")], delimiter=separator), [])) for line in lines)
    except csv.Error:
        return (list(line.rstrip("\n").split(separator)) for line in lines)


def _swallowed(rows: list[list[Cell]], separator: str) -> bool:
    """Whether an unclosed quote, such as a ditto mark, has taken rows of readings into one cell."""
    reading = re.compile(rf"\n.*\d{re.escape(separator)}")
    return any(reading.search(str(cell)) for row in rows for cell in row)


def _limited(rows: Iterator[list[Cell]], name: str) -> list[list[Cell]]:
    kept, filled = [], 0
    for row in islice(rows, _MOST_ROWS):
        kept.append(row[:MOST_COLUMNS])
        filled += row.count("") < len(row)
        if filled > MOST_READINGS + 100:
            raise InputError(f"“{name}” has more than the limit of {MOST_READINGS:,} readings. Split it.")
    while kept and kept[-1].count("") == len(kept[-1]):
        kept.pop()
    return kept


def _workbook(content: bytes, name: str, progress: Progress) -> list[Table]:
    try:
        sheets = sheets_of(content, name, progress)
        tables = [Table(each.name, _limited(each.rows, name), hidden=each.hidden) for each in sheets]
        return tables or [Table(name, [])]
    except (InputError, Cancelled):
        raise
    except Exception:  # a damaged archive can fail anywhere in the ZIP, XML or workbook code
        raise InputError(f"“{name}” is damaged, or is not an XLSX workbook. {_SAVE_AS}") from None
