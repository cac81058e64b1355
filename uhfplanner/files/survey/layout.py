"""Where a table's readings begin, and which column holds what."""

import re
from dataclasses import dataclass, replace
from itertools import zip_longest

from uhfplanner.errors import InputError
from uhfplanner.files.survey import crosscuts, rivals
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import Cell, is_silence, plain, shown, written
from uhfplanner.files.survey.roles import IGNORED, ROLES, role_of, unit_in, words
from uhfplanner.files.survey.statements import in_heading
from uhfplanner.files.survey.tables import Table
from uhfplanner.survey.site import Site

_DEEPEST_HEADER = 200
_SAMPLE = 100  # rows
_PLACES = {"distance", "crosscut", "past", "x", "y"}
_WAYS = re.compile(r"[hv]{1,2}|horizontal|vertical|flat|upright")
_UNITS_AND_LEVELS = re.compile(r"(?i)\b(dbm|db[uµμ]v|rssi|signal|level|from)\b")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    role: str = IGNORED
    rank: int = -1  # as `role_of` gives it; the user's word outranks them all
    radio: str = ""  # of the plan, if its heading names the one whose levels it holds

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
    margin: int | None = None  # the column from which notes stand beside the table

    @property
    def numeric(self) -> list[Column]:
        return [column for column in self.columns if column.role in ROLES and ROLES[column.role].units]

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def check(self, unplaced: bool) -> None:
        """Raises the `Question` that the columns leave open, if there is one."""
        levels = self.having("level")
        for role in ROLES:
            several = self.having(role)
            if len(several) > 1 and not (role == "level" and _side_by_side(levels)):
                names = " and ".join(column.name for column in several)
                raise Question(
                    f"{names} could each be the {ROLES[role].label.lower()}. Which is?", "roles", role
                )
        if not levels:
            raise Question("Which column holds the level?", "roles", "level")
        if len(levels) == 1 and levels[0].rank >= 0 and rivals.is_worked_out(levels[0].words):
            text = f"{levels[0].name} looks worked out, not measured. Which column holds the measured level?"
            raise Question(text, "roles", "level")
        mapped = self.having("x") and self.having("y")
        if not (self.having("distance") or self.having("past") or mapped or unplaced):
            raise Question("Which column holds the distance, or which two hold X and Y?", "roles", "distance")


def _side_by_side(levels: list[Column]) -> bool:
    """Whether several columns of levels are each a walk of their own."""
    if all(column.rank < 0 for column in levels) or all(column.radio for column in levels):
        return True
    stated = [in_heading(column.heading) for column in levels]
    bands = len(set(stated)) == len(levels) and (
        all(each.frequencies for each in stated) or all(each.held for each in stated)
    )
    runs = all(re.search(r"\b(run|walk|reflector)\b", column.words) for column in levels)
    derived = {rivals.qualifiers(column.words) for column in levels}
    return (runs or bands) and len(derived) == 1


def is_header(row: list[Cell]) -> bool:
    roles = _roles(row)
    return "level" in roles and bool(roles & _PLACES) and _numbers(row) < 2


def _roles(row: list[Cell]) -> set[str]:
    return {found[0] for cell in row if (found := role_of(words(plain(cell))))}


def has_header(table: Table) -> bool:
    return any(map(is_header, table.rows[:_DEEPEST_HEADER]))


def _numbers(row: list[Cell]) -> int:
    """A heading such as “466 MHz” is not one."""
    values = (written(cell) or is_silence(cell) for cell in row)
    return sum(value is True or bool(value and not value.unit.endswith("hz")) for value in values)


def layout_of(table: Table, answers: Answers, site: Site) -> Layout:
    header = _header(table.rows[:_DEEPEST_HEADER])
    sample = table.rows[header.stop : header.stop + _SAMPLE]
    stacked = zip_longest(*(table.rows[row] for row in header), fillvalue="")
    headings = [" ".join(" ".join(map(shown, cells)).split()) for cells in stacked]
    headings += [""] * (max(map(len, sample), default=0) - len(headings))
    cells = [[row[index] if index < len(row) else "" for row in sample] for index in range(len(headings))]
    said = {_index(key, headings): role for key, role in answers.roles.items()}
    margin = None if said else _margin(headings, cells)
    columns = [
        Column(index, heading, said[index])
        if index in said
        else Column(index, heading)
        if margin and index >= margin
        else _guessed(index, heading, cells[index])
        for index, heading in enumerate(headings)
    ]
    best = {role: min((c.rank for c in columns if c.role == role), default=0) for role in (*ROLES, IGNORED)}
    columns = [c if c.rank == best[c.role] else Column(c.index, c.heading) for c in columns]
    spare = [c for c in columns[:margin] if c.role == IGNORED and c.index not in said]
    for column in (*_other_levels(columns, spare, cells), *_with_crosscuts(columns, spare, cells)):
        columns[column.index] = column
    radios, mapped = (
        [c for c in columns if c.role == "radio" and c.rank >= 0],
        any(c.role == "x" for c in columns),
    )
    for column in (
        radios if len(radios) > 1 and not mapped else ()
    ):  # along one entry it is not worth a question
        columns[column.index] = Column(column.index, column.heading)
    for column in columns:
        if column.role == "level" and (radio := site.radio(_UNITS_AND_LEVELS.sub("", column.heading))):
            columns[column.index] = replace(column, radio=radio.name)
    return Layout(header, tuple(columns), margin)


def _margin(headings: list[str], cells: list[list[Cell]]) -> int | None:
    """An empty column parts the table from a few notes beside it."""
    filled = [_filled(each) for each in cells]
    for index, heading in enumerate(headings):
        beyond = filled[index:]
        sparse = not heading and not filled[index] and max(beyond) < max(filled) / 3
        if sparse and (any(beyond) or any(headings[index:])) and is_header(list(headings[:index])):
            return index
    return None


def _other_levels(columns: list[Column], spare: list[Column], cells: list[list[Cell]]) -> list[Column]:
    """Those that could be the level too, although their headings say so less surely."""
    return [
        replace(other, role="level", rank=level.rank)
        for level in columns
        if level.role == "level" and level.rank >= 0
        for other in spare
        if rivals.rivals_it(other.words, cells[other.index], level.words, cells[level.index])
    ]


def _with_crosscuts(columns: list[Column], spare: list[Column], cells: list[list[Cell]]) -> list[Column]:
    """Crosscut numbers are the distance; or they go with a length past each; or they only name the place."""
    having = {column.role: column for column in columns}
    crosscut, distance = having.get("crosscut"), having.get("distance")
    if crosscut is None:
        return []
    if crosscut.rank >= 0 and ("past" in having or {"x", "y"} <= having.keys()):
        return [Column(crosscut.index, crosscut.heading)]
    if distance is None:
        offsets = [replace(c, role="distance", rank=0) for c in spare if crosscuts.OFFSET.search(c.words)]
        return offsets[:1] or [replace(crosscut, role="distance")]
    paired = crosscuts.are_offsets(cells[crosscut.index], cells[distance.index], distance.words)
    return [] if paired or crosscut.rank < 0 else [Column(crosscut.index, crosscut.heading)]


def _header(rows: list[list[Cell]]) -> range:
    named = [index for index, row in enumerate(rows) if is_header(row)]
    start = named[0] if named else 0
    first = next((index for index in range(start, len(rows)) if _numbers(rows[index]) >= 2), len(rows))
    if above := [index for index in named if index < first]:
        # A title or a note can name the columns too: the header is the fullest row, and the lowest.
        top = max(above, key=lambda index: (not _is_units(rows[index]), _filled(rows[index]), index))
        return range(top, top + 1 + (top + 1 < first and _is_units(rows[top + 1])))
    for index in range(
        len(rows) - 1 if first == len(rows) else 0
    ):  # levels alone, whose places are yet to be given
        if not _numbers(rows[index]) and _numbers(rows[index + 1]) == 1 and "level" in _roles(rows[index]):
            return range(index, index + 1)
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


def _guessed(index: int, heading: str, cells: list[Cell]) -> Column:
    """By its heading, or else by what is in its cells."""
    text = words(plain(heading))
    values = [value for cell in cells if (value := written(cell))]
    found = role_of(text)
    if found and found[0] == "frequency" and in_heading(heading).frequencies:
        found = "level", 0  # a column headed “466 MHz” holds what was read at that frequency
    if found and found[0] == "radio" and values and all(v.if_point < 0 or "hz" in v.unit for v in values):
        found = None  # it holds what that radio gave, or its band
    if found and (values or not ROLES[found[0]].units or found[0] in ("level", "corner") or not cells):
        return Column(index, heading, *found)
    if found:
        return Column(index, heading, found[0], found[1] + 5)  # it holds no numbers, so any rival is better
    for role in ("level", "frequency", *(() if heading else ("distance",))):
        if values and all(unit_in(v.unit, role) or (v.station and role == "distance") for v in values):
            return Column(index, heading, role, 3)
    if len(values) > _filled(cells) / 2 and all(each.crosscuts for each in values):
        return Column(index, heading, "crosscut", 3)
    ways = {words(plain(cell)) for cell in cells} - {""}
    if sum(bool(re.search(r"\d ?[mg]hz", plain(cell))) for cell in cells) > len(cells) / 2:
        return Column(index, heading, "band", 3)
    if ways and all(map(_WAYS.fullmatch, ways)) and (len(ways) > 1 or re.search("ant|orient|held", text)):
        return Column(index, heading, "handheld" if re.match("rx|handheld", text) else "polarization", 3)
    return Column(index, heading)


def _index(key: str, headings: list[str]) -> int:
    if key.isdecimal() and 0 < int(key) <= len(headings):
        return int(key) - 1
    for index, heading in enumerate(headings):
        if plain(heading) == plain(key):
            return index
    names = ", ".join(f"{index + 1} “{heading}”" for index, heading in enumerate(headings))
    raise InputError(f"The sheet has no column “{key}”. Its columns are: {names}.")
