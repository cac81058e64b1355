"""Tables of results, as CSV for a spreadsheet and as text for a terminal."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from uhfplanner.text import one_line

Cell = float | str | bool | None
# Where a spreadsheet would start a formula. One set up for decimal commas starts a cell at each semicolon.
_FORMULA = re.compile(r'^(?=[\s"]*[-=+@－＝＋＠])|(?<=;)(?="*[-=+@－＝＋＠]|[\s"]*[=@])')


def to_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue()


def to_csv_file(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """With the byte-order mark that Excel needs to read µ and ° rightly."""
    return to_csv(header, rows).encode("utf-8-sig")


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):  # on one line, since some Pythons do not quote a bare carriage return
        return _FORMULA.sub("'", one_line(cell))
    return f"{cell:.12g}" if isinstance(cell, float) else cell


def plain_text(cell: Cell) -> str:
    """As a reader sees it: a number has its thousands marked, and at most two decimals."""
    if isinstance(cell, str):
        return cell
    return "" if cell is None else f"{cell:,.2f}".rstrip("0").rstrip(".")


def to_text(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [[*map(one_line, line)] for line in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)
