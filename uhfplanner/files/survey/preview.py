"""What a table says: its survey, how each column was taken, what was skipped, and what must be asked."""

from dataclasses import dataclass, field, replace

from uhfplanner.errors import InputError
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.cells import plain
from uhfplanner.files.survey.columns import Columns
from uhfplanner.files.survey.directions import from_the_radio
from uhfplanner.files.survey.layout import Layout, has_header, layout_of
from uhfplanner.files.survey.readings import readings_of, survey_of
from uhfplanner.files.survey.roles import IGNORED, LEVELS
from uhfplanner.files.survey.rows import Skipped, body_of
from uhfplanner.files.survey.tables import Table
from uhfplanner.survey.readings import Survey
from uhfplanner.survey.site import NO_PLAN, Site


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
    counts_crosscuts: bool = False

    @property
    def level_source(self) -> str:
        levels = self.layout.having("level")
        units = dict.fromkeys(
            LEVELS[self.units[each.index]].label for each in levels if each.index in self.units
        )
        names = " and ".join(each.name for each in levels)
        return f"The level was read from {names}{', as ' * bool(units)}{' and '.join(units)}."


def preview(tables: list[Table], answers: Answers, title: str, site: Site = NO_PLAN) -> Preview:
    table, rivals = _chosen(tables, answers.sheet)
    found = Preview(table, layout_of(table, answers, site))
    try:
        if rivals:
            raise Question(f"The sheets {rivals} each hold readings. Which is the survey?", "sheet")
        if not table.rows:
            raise InputError(f"“{table.name}” is empty. Put a header and the readings in it.")
        found.layout.check(answers.unplaced)
        found.survey = _survey(found, answers, title, site)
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


def _survey(found: Preview, answers: Answers, title: str, site: Site) -> Survey:
    layout, notes = found.layout, found.notes
    body = body_of(found.table, layout, answers, notes)
    columns = Columns(layout, body, answers, found.table.separator, site, notes)
    found.skipped, found.units = body.skipped, columns.units
    columns.choose_units()
    found.counts_crosscuts = columns.counts_crosscuts
    if not (readings := list(readings_of(layout, body, columns, answers, notes))):
        raise InputError(_why_empty(found))
    if others := [each.name for each in columns.like_the_level() if each.role == IGNORED]:
        notes.insert(0, f"Not used, although like levels: {', '.join(others)}.")
    survey = survey_of(readings, columns, body.titles, title)
    if not answers.unplaced:
        survey = from_the_radio(survey, columns, answers, notes)
    return replace(survey, notes=(found.level_source, *notes))


def _why_empty(found: Preview) -> str:
    if not found.skipped:
        return "The sheet has no readings yet. Put them under the header, one to a row."
    first = min(found.skipped, key=lambda each: each.row)
    if all(each.reason == first.reason for each in found.skipped) and first.reason.startswith("It is at"):
        return f"The survey cannot be fitted. {first.reason}."
    formulas = " If the cells are formulas, open the workbook and save it again, to store their results."
    blank = bool(found.table.name) and not found.table.separator and first.reason.startswith("It has no")
    return f"No row could be read. Row {first.row}: {first.reason}." + formulas * blank
