"""Where readings come from: a file, the clipboard, the keyboard or the example."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from uhfplanner.files.survey import tables
from uhfplanner.files.survey.answers import Answers
from uhfplanner.files.survey.preview import preview
from uhfplanner.files.survey.writing import blank_table, table_of
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Number
from uhfplanner.progress import Progress
from uhfplanner.project import Project
from uhfplanner.resource_files import resource
from uhfplanner.survey import words
from uhfplanner.survey.readings import LIMITS, NEAR_ZONE
from uhfplanner.views import dialogs
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Text, button
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.survey.on_plan import OnPlan
from uhfplanner.views.survey.sheet import SheetDialog

_LIMIT = "Any reading that reaches it is “no signal”. If blank, it is taken from the weakest readings."
_SETTINGS = {
    "near_zone": Number(
        "Skip the first",
        "The near zone: readings closer to the radio are not fitted. If blank, it is the 1979 report's "
        "300 ft, or a tenth of a walk that is shorter than twice that.",
        u.LENGTH,
        LIMITS["distance"],
        (0, 4 * NEAR_ZONE),
        blank="automatic",
    ),
    "signal": Number(
        "Weakest shown",
        f"The meter's floor: the weakest level that it shows. {_LIMIT}",
        u.LEVEL,
        LIMITS["level"],
        (-140, -60),
        blank="as read",
    ),
    "path_gain": Number(
        "Greatest loss",
        f"The most path loss that the meter shows. {_LIMIT}",
        u.DECIBELS,
        (0, -LIMITS["level"][0]),
        (80, 190),
        blank="as read",
    ),
}


class Sources(QObject):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._parent, self._session, self._runner = parent, session, Runner(session, self)
        self.dialog: SheetDialog | None = None
        self.on_plan = OnPlan(parent, session)
        self._form: Form | None = None
        self._summary = Text(session.theme, colour="faint")
        self._of_a_survey: list[QWidget] = []

    @property
    def busy(self) -> bool:
        return self._runner.busy or self.on_plan.busy or bool(self.dialog and self.dialog.busy)

    def start_panel(self) -> QWidget:
        """Stands in for the plots while there is no survey."""
        offers: list[tuple[str, Callable[[], object], str]] = [
            (
                "Save a walk-test sheet…",
                self.on_plan.save_sheet,
                "Numbered spots along your escapeways and where the map is least sure. Fill in the levels.",
            ),
            ("Save a blank sheet…", self.save_blank, "For a walk down one entry, with or without a plan."),
            ("Open a sheet…", self.ask_file, "An Excel or CSV file of readings. Or drop it on this window."),
            ("Paste cells", self.paste, "Copy them in your spreadsheet first, with their headings."),
            ("Type readings…", self.type_in, "From a notebook: a distance and a level to a row."),
            (
                "Try the example",
                self.open_example,
                "Synthetic readings: no mine was measured. It opens as a project of its own.",
            ),
        ]
        steps = {0: "1  Before the walk", 2: "2  After it"}
        grid, theme = QGridLayout(panel := QWidget()), self._session.theme
        grid.setSpacing(14)
        for row, (text, action, help) in enumerate(offers, 1):
            made = button(text, action)
            made.setMinimumSize(made.sizeHint().width() + 40, round(2.6 * made.fontMetrics().height()))
            grid.addWidget(Text(theme, steps.get(row - 1, ""), size=1.15), row, 1)
            grid.addWidget(made, row, 2)
            grid.addWidget(Text(theme, help, "faint"), row, 3)
        grid.setRowStretch(0, 2)
        grid.setRowStretch(len(offers) + 1, 3)
        for column, stretch in ((0, 1), (1, 3), (3, 10)):
            grid.setColumnStretch(column, stretch)
        return panel

    def section(self) -> QWidget:
        column, grid = QVBoxLayout(body := QWidget()), QGridLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        buttons = [
            button("Open…", self.ask_file, "A CSV, TSV or XLSX file, to add to the survey or replace it."),
            button("Paste", self.paste, "Cells copied from a spreadsheet (Ctrl+V)."),
            button("Type…", self.type_in, "Shows the readings as a table, to correct or add to."),
            button("Clear", self._clear, "Takes the readings out of the project. An applied fit stays."),
        ]
        for index, each in enumerate(buttons):
            each.setMinimumWidth(1)
            grid.addWidget(each, 0, index, Qt.AlignmentFlag.AlignTop)
        self._lay = button(
            "Lay the walk on the plan…", self.on_plan.lay, "Pick its route, or click each reading's spot."
        )
        grid.addWidget(self._lay, 1, 0, 1, len(buttons))
        self._form = Form(self._session, _SETTINGS, self._set)
        column.addLayout(grid)
        column.addWidget(self._summary)
        column.addWidget(self._form)
        self._of_a_survey = [buttons[-1], self._form]
        return body

    def refresh(self) -> None:
        survey = self._session.project.survey
        self._summary.setText(f"{survey.title[:60]}: {words.contents(survey)}." if survey else "None yet.")
        for each in self._of_a_survey:
            each.setEnabled(survey is not None)
        if self._form:
            self._lay.setVisible(bool(survey and survey.distance and self._session.project.plan))
            near, floor = (survey.near_zone, survey.floor) if survey else (None, None)
            values = {"near_zone": near, "signal": floor, "path_gain": floor and -floor}
            hidden = "signal" if survey and survey.measure == "path_gain" else "path_gain"
            self._form.show_values(values, hidden=[hidden])

    def ask_file(self) -> None:
        if path := dialogs.ask_open(self._parent, "Open a survey", "Survey sheet (*.csv *.tsv *.txt *.xlsx)"):
            self.open_file(path)

    def open_file(self, path: Path) -> None:
        self._load(path.name, lambda progress: tables.load(path, progress))

    def paste(self) -> None:
        if (text := QGuiApplication.clipboard().text()).strip():
            self._load("Pasted readings", lambda _: [tables.from_text(text, "The clipboard")])
        else:
            self._session.refused.emit("There is nothing to paste. Copy the cells and their headings first.")

    def type_in(self) -> None:
        survey, system = self._session.project.survey, self._session.system
        table = table_of(survey, system) if survey else blank_table(system)
        self._show(table.name, [table], editing=survey is not None)

    def save_blank(self) -> None:
        content = resource("surveys/blank.csv").read_bytes()
        content = content.replace(b"(ft)", f"({self._session.system})".encode())
        dialogs.export(self._parent, self._session, "walk survey", {".csv": "CSV table"}, lambda _: content)

    def open_example(self) -> None:
        survey = preview(tables.load(resource("surveys/synthetic-example.csv")), Answers(), "Example").survey
        self._session.tried.emit(Project(survey=survey))

    def _load(self, title: str, read: Callable[[Progress], list[tables.Table]]) -> None:
        self._runner.start(read, lambda sheets: self._show(title, sheets))

    def _show(self, title: str, sheets: list[tables.Table], editing: bool = False) -> None:
        if self.dialog:
            self.dialog.deleteLater()
        self.dialog = SheetDialog(self._parent, self._session, title, sheets, editing=editing)
        self.dialog.unplaced.connect(self.on_plan.place)
        self.dialog.open()

    def _clear(self) -> None:
        self._session.edit("clear the readings", survey=None)

    def _set(self, name: str, value: Any) -> None:
        _SETTINGS[name].check(value)
        if survey := self._session.project.survey:
            floor = -value if name == "path_gain" and value else value
            changed = (
                replace(survey, near_zone=value) if name == "near_zone" else replace(survey, floor=floor)
            )
            self._session.edit(
                "change the near zone" if name == "near_zone" else "change the floor", survey=changed
            )
