"""Where a plan comes from: a drawing, the generator or the example."""

from __future__ import annotations

from itertools import repeat
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Plan
from uhfplanner.model.units import LENGTH
from uhfplanner.project import EXAMPLE
from uhfplanner.survey.fit import uncalibrated
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import button
from uhfplanner.views.mine.preview import GenerateDialog, PlanDialog
from uhfplanner.views.mine.symbols import Pen

if TYPE_CHECKING:
    from uhfplanner.views.mine.import_dialog import NoteList
    from uhfplanner.views.mine.map_page import MapPage


class Sources(QObject):
    def __init__(self, page: MapPage) -> None:
        super().__init__(page)
        self._page, self._session = page, page.session
        self.dialog: PlanDialog | None = None
        self._summary = page.note("")
        self._column: QVBoxLayout | None = None
        self.notes: NoteList | None = None

    def start_panel(self) -> QWidget:
        """Stands in for the map while there is no plan."""
        row = QHBoxLayout(panel := QWidget())
        row.addStretch()
        for each in self._buttons("Import a DXF drawing…", "Generate a plan…", "Open the example mine"):
            each.setMinimumSize(each.sizeHint().width() + 40, 3 * each.fontMetrics().height())
            row.addWidget(each)
        row.addStretch()
        return panel

    def section(self) -> QWidget:
        self._column, row = QVBoxLayout(body := QWidget()), QHBoxLayout()
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)
        for each in self._buttons("Import…", "Generate…", "Example"):
            row.addWidget(each)
        self._column.addLayout(row)
        self._column.addWidget(self._summary)
        return body

    def refresh(self) -> None:
        plan, coverage = self._session.project.plan, self._page.coverage
        summary = "No plan yet." if plan is None else f"{plan.title[:60]}{' (synthetic)' * plan.synthetic}"
        if plan and coverage:
            width = LENGTH.write(coverage.layout.room_width, self._session.system, 3)
            summary += f": {plan.workings.pillars:,} pillars, rooms {width} wide."
        self._summary.setText(summary)
        if self.notes:
            self.notes.setVisible(plan is not None and plan.workings.frame is self.notes.frame)

    def paint_note(self, pen: Pen) -> None:
        if self.notes and self.notes.isVisible():
            pen.dots(self.notes.positions, repeat(pen.theme.orange), 5)

    def ask_drawing(self) -> None:
        if path := dialogs.ask_drawing(self._page):
            self.import_drawing(path)

    def import_drawing(self, path: Path) -> None:
        from uhfplanner.views.mine.import_dialog import ImportDialog

        dialog = ImportDialog(self._page, self._session, path)
        dialog.accepted.connect(lambda: self._keep_notes(dialog.notes))
        self._run(dialog)

    def generate(self) -> None:
        self._run(GenerateDialog(self._page, self._session))

    def open_example(self) -> None:
        example = project_file.load(EXAMPLE)
        self._page.selected = None
        self._session.edit("open the example mine", scenario=example.scenario, plan=example.plan)

    def _buttons(self, *texts: str) -> list[QWidget]:
        helps = (
            "The mine's own plan, from the survey office.",
            "A regular room-and-pillar plan.",
            "A synthetic limestone mine. It replaces the plan and all values; Undo brings them back.",
        )
        actions = (self.ask_drawing, self.generate, self.open_example)
        return [button(*each) for each in zip(texts, actions, helps, strict=True)]

    def _run(self, dialog: PlanDialog) -> None:
        self.dialog = dialog
        dialog.accepted.connect(lambda: self._take(dialog))
        dialog.open()

    def _take(self, dialog: PlanDialog) -> None:
        """Marks carry over to a newer drawing of the same mine."""
        new, old = dialog.plan, self._session.project.plan
        assert isinstance(new, Plan)
        if old:
            new = new.inheriting(old)
            if lost := len(old.marks) - len(new.marks):
                self._session.told.emit(
                    f"{lost} things lay off the new plan and were left out. Undo brings them back."
                )
        scenario = dialog.scenario
        if old and scenario.calibration and not old.synthetic and not new.overlaps(old):
            scenario = uncalibrated(scenario)
            self._session.told.emit(
                "This is another mine, so the calibration was removed. Undo brings it back."
            )
        self._page.selected = None
        self._session.edit("take a new plan", plan=new, scenario=scenario)
        self._page.canvas.setFocus()

    def _keep_notes(self, notes: NoteList) -> None:
        if self.notes:
            self.notes.deleteLater()
        self.notes = notes if notes.count() and self._column else None
        if self.notes and self._column:
            notes.setCurrentRow(-1)
            notes.setFixedHeight(min(2 * notes.count(), 5) * notes.fontMetrics().height() + 6)
            notes.currentRowChanged.connect(lambda _: self._page.canvas.update())
            self._column.addWidget(notes)
