"""Tables of results, as CSV for a spreadsheet and as text for a terminal."""

import csv
import io
from collections.abc import Iterable, Sequence

Cell = float | str | bool | None
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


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
    if isinstance(cell, str):  # a spreadsheet would run a name such as "=A1" as a formula
        return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell
    return f"{cell:.12g}" if isinstance(cell, float) else cell


def to_text(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)
