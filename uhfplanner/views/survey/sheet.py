"""The preview of a sheet of readings: how it was understood, what it leaves open, and what was skipped."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, QStringListModel, Qt, Signal
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListView, QVBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.preview import Preview, preview
from uhfplanner.files.survey.roles import IGNORED
from uhfplanner.files.survey.tables import Table
from uhfplanner.survey import words
from uhfplanner.survey.readings import Survey
from uhfplanner.survey.site import Site
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import Text, button
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.survey.grid import Cells, Grid
from uhfplanner.views.survey.headings import Headings
from uhfplanner.views.survey.questions import BY_HAND, AnswersForm, Reply, options_for

_CHECKING = "Check what each column holds, and its unit. Any cell can be corrected here."
_TYPING = "Type a distance, Tab, a level or “no signal”, Enter. The other columns may stay empty."
_COLUMN_CHARACTERS = 21


class SheetDialog(QDialog):
    """Accepting it puts the readings in the project. If `editing`, the one table is of the open survey."""

    unplaced = Signal(object, bool)  # a survey whose spots are yet to be clicked, and whether to add it

    def __init__(
        self, parent: QWidget, session: Session, title: str, tables: list[Table], *, editing: bool = False
    ) -> None:
        super().__init__(parent)
        self._session, self._title, self._tables, self._editing = session, title, list(tables), editing
        self._answers, self._sheet, self._typed = Answers(), -1, False
        self._waiting: bool | None = None  # to accept, with `add` or without, once the cells have been read
        self.found: Preview | None = None
        self._runner, theme = Runner(session, self, quiet=True), session.theme
        self.setWindowTitle(title)
        self.setFont(theme.font())
        self.verdict, self.notes = Text(theme, "Reading…", size=1.25), Text(theme, colour="faint")
        self.reply = Reply({}, "Choose…")
        self.reply.setAccessibleName("Answer")
        self.reply.chosen.connect(self._replied)
        self.cells = Cells(theme)
        self.cells.edited.connect(self._edited)
        self.grid = Grid(self.cells, _COLUMN_CHARACTERS * self.fontMetrics().averageCharWidth())
        self.headings = Headings(self.grid)
        self.headings.role_chosen.connect(self._set_role)
        self.headings.unit_chosen.connect(self._set_unit)
        self._reasons, self.skipped = QStringListModel(self), QListView()
        self.skipped.setModel(self._reasons)
        self.skipped.setAccessibleName("Skipped rows")
        self.skipped.setUniformItemSizes(True)
        self.skipped.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.skipped.selectionModel().currentChanged.connect(lambda at, _: self._show_skipped(at.row()))
        self.form = AnswersForm(session, tables, self._set)
        replacing = session.project.survey is not None and not editing
        self.use = button("&Replace the survey" if replacing else "&Use these readings", self._take)
        self.add = button(
            "&Add to the survey", lambda: self._take(add=True), "Keeps the present readings too."
        )
        self.use.setDefault(True)
        self._lay_out()
        self.add.setVisible(replacing)
        self._read()

    @property
    def busy(self) -> bool:
        return self._runner.busy

    def reject(self) -> None:
        self.grid.finish_typing()
        choices = dialogs.Button.Discard | dialogs.Button.Cancel
        if (
            not self._typed
            or dialogs.message(self, "Discard what you typed?", choices) == dialogs.Button.Discard
        ):
            self._runner.stop()
            super().reject()

    def _lay_out(self) -> None:
        column, top, foot, buttons = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.verdict, 1)
        top.addWidget(self.reply)
        column.addLayout(top)
        column.addWidget(self.notes)
        column.addWidget(self.headings)
        column.addWidget(self.grid, 1)
        column.addLayout(foot)
        foot.addWidget(self.form, 3, Qt.AlignmentFlag.AlignTop)
        foot.addWidget(self.skipped, 4)
        column.addLayout(buttons)
        buttons.addStretch()
        for each in (self.add, self.use, button("Cancel", self.reject)):
            buttons.addWidget(each)
        line = self.fontMetrics().height()
        self.skipped.setFixedHeight(5 * line)
        self.notes.setMinimumHeight(2 * line)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reply.setMinimumWidth(17 * line)
        self.reply.hide()
        self.resize(self.screen().availableSize().boundedTo(QSize(76 * line, 41 * line)) * 0.97)

    # What the user says

    def _set(self, name: str, value: Any) -> None:
        self._answers = replace(Answers() if name == "sheet" else self._answers, **{name: value})
        self._read()

    def _set_role(self, index: int, role: str) -> None:
        """Only levels can fill several columns, as walks side by side."""
        said = self._answers
        roles = {k: IGNORED if old == role != "level" else old for k, old in said.roles.items()}
        units = {key: unit for key, unit in said.units.items() if key != role}
        self._answers = replace(said, roles=roles | {str(index + 1): role}, units=units)
        self._read()

    def _set_unit(self, role: str, unit: str) -> None:
        self._set("units", {**self._answers.units, role: unit})

    def _replied(self, key: str) -> None:
        if not (self.found and isinstance(question := self.found.problem, Question)):
            return
        if key == BY_HAND:
            self._set("unplaced", True)
        elif question.about == "roles":
            rivals = {str(each.index + 1): IGNORED for each in self.found.layout.having(question.subject)}
            self._answers = replace(self._answers, roles={**self._answers.roles, **rivals})
            self._set_role(int(key), question.subject)
        elif question.about == "units":
            self._set_unit(question.subject, key)
        elif question.about == "no_signal":
            self._set("no_signal", (float(key),) if key else ())
        else:
            self._set(question.about, key)

    def _edited(self) -> None:
        self._tables[self._sheet], self._typed = self.cells.table, True
        self._read()

    def _take(self, add: bool = False) -> None:
        self.grid.finish_typing()
        self._waiting = add if self.busy else None
        if self.busy or not (self.found and self.found.survey):
            return
        if self._answers.unplaced:
            self.accept()
            self.unplaced.emit(self.found.survey, add)
            return
        session = self._session
        try:
            survey = self._beside(self.found.survey, session.project.survey, add)
        except InputError as error:
            dialogs.message(self, str(error))
            return
        if self._editing and not self._typed and self._answers == Answers():
            survey = session.project.survey or survey
        session.edit("edit the readings" if self._editing else "take readings", survey=survey)
        self.accept()

    def _beside(self, new: Survey, old: Survey | None, add: bool) -> Survey:
        if old and add:
            return old.extended(new, self._session.scenario)
        if old and self._editing:
            floor = old.floor if new.floor is None and new.measure == old.measure else new.floor
            return replace(
                new, synthetic=old.synthetic, notes=old.notes, floor=floor, near_zone=old.near_zone
            )
        return new

    # What the sheet says

    def _read(self) -> None:
        tables, answers, title = list(self._tables), self._answers, self._title
        site = Site(self._session.project.plan)
        self._runner.start(lambda _: preview(tables, answers, title, site), self._show, self._refuse)

    def _refuse(self, reason: str) -> None:
        self.found = self._waiting = None
        self.verdict.setText(reason)
        self.use.setEnabled(False)
        self.add.setEnabled(False)

    def _show(self, found: Preview) -> None:
        first, self.found, session = self.found is None, found, self._session
        if found.table is not self.cells.table:
            self._sheet = self._tables.index(found.table)
            self.cells.show_table(found.table)
        self.cells.show_preview(found)
        self.headings.show_preview(found, self.cells.columnCount())
        skipped = len({each.row for each in found.skipped})
        self.form.show_answers(self._answers, found)
        reasons = [f"Row {each.row} is skipped. {each.reason}." for each in found.skipped]
        self._reasons.setStringList(reasons or ["No row is skipped."])
        self.skipped.setEnabled(bool(reasons))
        by_hand = found.layout.header.stop >= len(found.table.rows)
        if survey := found.survey:
            left_out = f" {skipped:,} {'row is' if skipped == 1 else 'rows are'} skipped." * bool(skipped)
            self.verdict.setText(f"{words.contents(survey)}.{left_out}")
            notes = [*survey.notes, *words.assumed(survey, session.scenario, session.system)]
        else:
            self.verdict.setText(str(found.problem))
            notes = found.notes
        typing = by_hand or self._typed or self._editing
        self.notes.setText(" ".join([_TYPING if typing else _CHECKING, *notes]))
        self._ask(found)
        for each in (self.use, self.add):
            each.setEnabled(survey is not None)
        if first and (by_hand or self._editing):
            self.grid.go_to(len(found.table.rows) if by_hand else 1)
            self.grid.setFocus()
        elif first and survey:
            self.use.setFocus()
        if self._waiting is not None:
            self._take(self._waiting)

    def _ask(self, found: Preview) -> None:
        question = found.problem if isinstance(found.problem, Question) else None
        mapped = bool(Site(self._session.project.plan).radios)
        options = options_for(question, found, self._tables, mapped) if question else {}
        typing = self.grid.isAncestorOf(self.focusWidget()) if self.focusWidget() else False
        if self.reply.hasFocus() and not options:
            self.use.setEnabled(True)
            self.use.setFocus()
        self.reply.offer({key: text[:60] for key, text in options.items()})
        self.reply.setVisible(bool(options))
        if question and not (typing and self._typed):
            (self.reply if options else self.form.rows[question.about].box).setFocus()

    def _show_skipped(self, index: int) -> None:
        if self.found and 0 <= index < len(self.found.skipped):
            self.grid.go_to(self.found.skipped[index].row - 1)
