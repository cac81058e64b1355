"""Where a table's readings begin, and which column holds what."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from uhfplanner.errors import InputError
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import Cell, is_silence, plain, shown, written
from uhfplanner.files.survey.roles import IGNORED, ROLES, frequency_in, role_of, unit_in, words
from uhfplanner.files.survey.tables import Table

_DEEPEST_HEADER = 200
_PLACES = {"distance", "past", "x", "y"}


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    role: str = IGNORED
    rank: int = -1  # as `role_of` gives it; the user's word outranks them all

    @property
    def words(self) -> str:
        return words(plain(self.heading))

    @property
    def name(self) -> str:
        return f"“{self.heading}”" if self.heading else f"column {self.index + 1}"


@dataclass(frozen=True)
class Layout:
    header: range  # its rows, counted from 0; with no header, empty and just above the readings
    columns: tuple[Column, ...]

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def check(self) -> None:
        """Raises the `Question` that the columns leave open, if there is one."""
        levels = self.having("level")
        for role in ROLES:
            rivals = self.having(role)
            if len(rivals) > 1 and not (role == "level" and _side_by_side(levels)):
                names = " and ".join(column.name for column in rivals)
                raise Question(
                    f"{names} could each be the {ROLES[role].label.lower()}. Which is?", "roles", role
                )
        if not levels:
            raise Question("Which column holds the level?", "roles", "level")
        if not (self.having("distance") or self.having("past") or (self.having("x") and self.having("y"))):
            raise Question("Which column holds the distance, or which two hold X and Y?", "roles", "distance")


def _side_by_side(levels: list[Column]) -> bool:
    """Whether several columns of levels are each a walk of their own."""
    frequencies = {frequency_in(column.words) for column in levels} - {None}
    runs = all(re.search(r"\b(run|walk|reflector)\b", column.words) for column in levels)
    return runs or len(frequencies) == len(levels) or all(column.rank < 0 for column in levels)


def is_header(row: list[Cell]) -> bool:
    roles = {found[0] for cell in row if (found := role_of(words(plain(cell))))}
    return "level" in roles and bool(roles & _PLACES) and _numbers(row) < 2


def has_header(table: Table) -> bool:
    return any(map(is_header, table.rows[:_DEEPEST_HEADER]))


def _numbers(row: list[Cell]) -> int:
    """A heading such as “466 MHz” is not one."""
    values = (written(cell) or is_silence(cell) for cell in row)
    return sum(value is True or bool(value and not value.unit.endswith("hz")) for value in values)


def layout_of(table: Table, answers: Answers) -> Layout:
    header = _header(table.rows[:_DEEPEST_HEADER])
    sample = table.rows[header.stop : header.stop + 50]
    stacked = zip_longest(*(table.rows[row] for row in header), fillvalue="")
    headings = [" ".join(" ".join(map(shown, cells)).split()) for cells in stacked]
    headings += [""] * (max(map(len, sample), default=0) - len(headings))
    said = {_index(key, headings): role for key, role in answers.roles.items()}
    columns = [
        Column(index, heading, said[index]) if index in said else _guessed(index, heading, sample)
        for index, heading in enumerate(headings)
    ]
    best = {role: min((c.rank for c in columns if c.role == role), default=0) for role in (*ROLES, IGNORED)}
    return Layout(header, tuple(c if c.rank == best[c.role] else Column(c.index, c.heading) for c in columns))


def _header(rows: list[list[Cell]]) -> range:
    named = [index for index, row in enumerate(rows) if is_header(row)]
    start = named[0] if named else 0
    first = next((index for index in range(start, len(rows)) if _numbers(rows[index]) >= 2), len(rows))
    if above := [index for index in named if index < first]:
        # A title or a note can name the columns too: the header is the fullest row, and the lowest.
        top = max(above, key=lambda index: (not _is_units(rows[index]), _filled(rows[index]), index))
        return range(top, top + 1 + (top + 1 < first and _is_units(rows[top + 1])))
    filled = [index for index in range(first) if _filled(rows[index]) >= 2]
    if not filled:
        return range(first, first)
    return range(filled[-1] - (filled[-1] - 1 in filled and _is_units(rows[filled[-1]])), filled[-1] + 1)


def _filled(row: list[Cell]) -> int:
    return sum(bool(shown(cell)) for cell in row)


def _is_units(row: list[Cell]) -> bool:
    spellings = {"db"}.union(*(unit.spellings for role in ROLES.values() for unit in role.units.values()))
    cells = [words(plain(cell)) for cell in row]
    return not _numbers(row) and any(cell in spellings for cell in cells) and "distance" not in cells


def _guessed(index: int, heading: str, sample: list[list[Cell]]) -> Column:
    """By its heading, or else by the units in its cells."""
    text = words(plain(heading))
    values = [value for row in sample if index < len(row) and (value := written(row[index]))]
    found = role_of(text)
    if frequency_in(text) and found and found[0] == "frequency":
        found = "level", 0  # a column headed “466 MHz” holds what was read at that frequency
    if found and (values or not ROLES[found[0]].units or found[0] in ("level", "corner") or not sample):
        return Column(index, heading, *found)
    if found:
        return Column(index, heading, found[0], found[1] + 5)  # it holds no numbers, so any rival is better
    for role in ("level", "frequency", *(() if heading else ("distance",))):
        if values and all(unit_in(v.unit, role) or (v.station and role == "distance") for v in values):
            return Column(index, heading, role, 3)
    return Column(index, heading)


def _index(key: str, headings: list[str]) -> int:
    if key.isdecimal() and 0 < int(key) <= len(headings):
        return int(key) - 1
    for index, heading in enumerate(headings):
        if plain(heading) == plain(key):
            return index
    names = ", ".join(f"{index + 1} “{heading}”" for index, heading in enumerate(headings))
    raise InputError(f"The sheet has no column “{key}”. Its columns are: {names}.")
