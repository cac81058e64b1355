"""Rows that have more cells than the header has headings."""

import re
from itertools import pairwise

from uhfplanner.files.survey.answers import Question
from uhfplanner.files.survey.cells import Cell, is_silence, shown, written
from uhfplanner.files.survey.layout import Layout

REASON = "It has more cells than the header: a comma inside a number needs quotes"
_THOUSANDS = re.compile(r"([1-9]\d?),\d{3}(\.\d+)?( ?[a-z']+)?(,(?!\d).*)?")
_SPLIT_NUMBER = re.compile(r"[-−+]?\d+,\d+( ?[A-Za-z]+)?")
_FEW = 0.1  # of the rows: so many are left out and listed, without a question

Rows = dict[int, list[Cell]]  # by number


def mend(rows: Rows, named: int, layout: Layout, answer: str | None, notes: list[str]) -> list[int]:
    """Mends those of a comma-separated sheet's `rows` that it can, and gives the numbers of the others."""
    long = {number: row for number, row in rows.items() if len(row) > named}
    joined = _with_thousands(long, named, layout) if answer in (None, "skip") else {}
    rows.update(joined)
    if joined:
        notes.append(f"A comma in the distance was taken to mark thousands, in {listed(list(joined))}.")
    extra = [n for n, row in long.items() if n not in joined and any(map(shown, row[named:]))]
    last = max((column.index for column in layout.numeric), default=0)
    doubtful = [number for number in extra if answer != "after" and _may_be_shifted(rows[number], last)]
    point_out(sorted(set(extra) - set(doubtful)), notes)
    if doubtful and answer == "before":
        rows.update({number: rows[number][-named:] for number in doubtful})
        notes.append(f"The columns were counted from the right in {listed(doubtful)}.")
        return []
    if answer is None and len(doubtful) > max(_FEW * len(rows), 1):
        raise Question(
            f"There are more cells than the {named} headings in {listed(doubtful)}, as when a decimal comma "
            "has no quotes, so the columns may have shifted. Where are the extra cells?",
            "extra_cells",
        )
    return doubtful


def point_out(numbers: list[int], notes: list[str]) -> None:
    if numbers:
        notes.append(f"There are more cells than headings in {listed(numbers)}. The last were not used.")


def listed(numbers: list[int]) -> str:
    if len(numbers) > 3:
        return f"{len(numbers):,} rows from row {numbers[0]} to {numbers[-1]}"
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


def _may_be_shifted(row: list[Cell], last: int) -> bool:
    """Whether it would also make sense with a split number joined up, and the rest moved to the left."""
    if last + 1 >= len(row) or not (written(row[last + 1]) or is_silence(row[last + 1])):
        return False
    return any(_SPLIT_NUMBER.fullmatch(f"{shown(a)},{shown(b)}") for a, b in pairwise(row[: last + 2]))


def _with_thousands(long: Rows, named: int, layout: Layout) -> Rows:
    """The rows in which the distance is a split “1,200”, joined up."""
    if not (columns := layout.having("distance")):
        return {}
    at, joined, thousands, rivalled = columns[0].index, {}, [], False
    for number, row in long.items():
        cells = [shown(cell) for cell in row]
        if len(row) == named + 1 and cells[-1] + cells[at + 1]:
            rivalled |= any(_SPLIT_NUMBER.fullmatch(f"{a},{b}") for a, b in pairwise(cells[: at + 1]))
            if (split := _THOUSANDS.fullmatch(",".join(cells[at : at + 3]))) and (
                cells[-1] or at + 2 < named
            ):
                joined[number] = [*row[:at], cells[at] + cells[at + 1], *row[at + 2 :]]
                thousands.append(int(split[1]))
    # The decimals of the column before can look like thousands, but do not count up from one as a walk does.
    jumps = sum(abs(a - b) > 1 for a, b in pairwise(thousands))
    counts_up = 1 in thousands and jumps <= _FEW * len(thousands) and len(joined) > (1 - _FEW) * len(long)
    # Nor does a walk go a thousand further at every step: that is a row number, or a whole number of metres.
    strides = len(set(thousands)) > max(len(thousands) / 2, 4)
    return joined if (counts_up or not rivalled) and not strides else {}
