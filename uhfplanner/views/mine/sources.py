"""Where a plan comes from: a drawing, the generator, a blank sheet or the example."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from uhfplanner import origins
from uhfplanner.files import project as project_file
from uhfplanner.mine.editing.ground import blank_plan
from uhfplanner.project import EXAMPLE, PICTURE_SUFFIXES
from uhfplanner.survey.fit import uncalibrated
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import button
from uhfplanner.views.equipment.usual import equipped
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.preview import GenerateDialog, PlanDialog
from uhfplanner.views.mine.underlay.panel import PicturePanel


class Sources(QObject):
    def __init__(self, page: PlanPage) -> None:
        super().__init__(page)
        self._page, self._session = page, page.session
        self.dialog: PlanDialog | None = None
        self._summary = page.note("")
        self._picture: PicturePanel | None = None

    def start_panel(self) -> QWidget:
        """Stands in for the map while there is no plan."""
        row = QHBoxLayout(panel := QWidget())
        row.addStretch()
        for each in self._buttons(
            "Import a drawing, PDF or scan…", "Generate a plan…", "Draw one by hand", "Open the example mine"
        ):
            each.setMinimumSize(each.sizeHint().width() + 40, 3 * each.fontMetrics().height())
            row.addWidget(each)
        row.addStretch()
        return panel

    def section(self) -> QWidget:
        column, row = QVBoxLayout(body := QWidget()), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for each in self._buttons("Import…", "Generate…", "Blank", "Example"):
            each.setMinimumWidth(each.fontMetrics().horizontalAdvance(each.text()) + 12)
            row.addWidget(each)
        column.addLayout(row)
        column.addWidget(self._summary)
        self._picture = PicturePanel(self._page, self._run)
        column.addWidget(self._picture)
        self._picture.refresh()
        return body

    def refresh(self) -> None:
        plan, layout = self._session.project.plan, self._page.passages
        summary = "No plan yet." if plan is None else f"{plan.title[:60]}{' (synthetic)' * plan.synthetic}"
        if plan and layout:
            summary += f": {plan.workings.in_words(self._session.system)}."
        self._summary.setText(summary)
        if self._picture:
            self._picture.refresh()

    def ask_drawing(self) -> None:
        if path := dialogs.ask_drawing(self._page):
            self.import_drawing(path)

    def import_drawing(self, path: Path) -> None:
        if path.suffix.lower() in PICTURE_SUFFIXES:
            from uhfplanner.views.mine.underlay.tracing import TraceDialog

            self._run(TraceDialog(self._page, self._session, path))
            return
        from uhfplanner.views.mine.import_dialog import ImportDialog

        self._run(ImportDialog(self._page, self._session, path))

    def generate(self) -> None:
        self._run(GenerateDialog(self._page, self._session))

    def start_blank(self) -> None:
        self._page.select(None)
        self._session.edit(
            "start a blank plan", plan=equipped(blank_plan(self._session.system), self._session)
        )
        if "Roadway" in self._page.toolbox.tools:
            self._page.use("Roadway")
        self._session.told.emit("This is a blank plan. Undo brings back the last one.")

    def open_example(self) -> None:
        self._page.select(None)
        self._session.tried.emit(project_file.load(EXAMPLE))

    def _buttons(self, *texts: str) -> list[QPushButton]:
        helps = (
            "The mine's own plan, from the survey office.",
            "A regular room-and-pillar plan.",
            "A blank sheet to draw roadways on. It replaces the plan; Undo brings that back.",
            "A synthetic limestone mine. It opens as a project of its own.",
        )
        actions = (self.ask_drawing, self.generate, self.start_blank, self.open_example)
        return [button(*each) for each in zip(texts, actions, helps, strict=True)]

    def _run(self, dialog: PlanDialog) -> None:
        self.dialog = dialog
        dialog.accepted.connect(lambda: self._take(dialog))
        dialog.open()

    def _take(self, dialog: PlanDialog) -> None:
        new, old = dialog.plan, self._session.project.plan
        scenario = dialog.scenario
        if old and scenario.calibration and not old.synthetic and not dialog.same_mine:
            scenario = uncalibrated(scenario)
            self._session.told.emit(
                "This is another mine, so the calibration was removed. Undo brings it back."
            )
        self._page.select(None)
        project = replace(self._session.project, plan=new and equipped(new, self._session), scenario=scenario)
        if dialog.height_given:
            project = origins.entering(project, height=scenario.height)
        self._session.take("take a new plan", origins.following_plan(project))
        self._page.canvas.setFocus()
