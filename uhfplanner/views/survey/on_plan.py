"""The Survey view's dealings with the plan: a sheet of spots to test, and laying a walk on it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import Plan, Radio
from uhfplanner.progress import Progress
from uhfplanner.survey.readings import Survey
from uhfplanner.views import dialogs
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

if TYPE_CHECKING:  # the map is slow to load, and a walk along one entry does without
    from uhfplanner.views.survey.laying import LayingDialog

_KINDS = {".xlsx": "Excel workbook", ".csv": "CSV table"}


class OnPlan(QObject):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._parent, self._session, self._runner = parent, session, Runner(session, self)
        self.dialog: LayingDialog | None = None

    @property
    def busy(self) -> bool:
        return self._runner.busy

    def save_sheet(self) -> None:
        if not (plan := self._plan("A walk-test sheet")):
            return
        from uhfplanner.files.survey import walk_sheet
        from uhfplanner.mine.coverage import cover

        scenario, title = self._session.scenario, plan.title + " (synthetic plan)" * plan.synthetic

        def save(rows: list[walk_sheet.Row]) -> None:
            write = {".xlsx": walk_sheet.to_xlsx, ".csv": walk_sheet.to_csv}
            dialogs.export(
                self._parent, self._session, "walk test", _KINDS, lambda kind: write[kind](title, rows)
            )

        self._runner.start(lambda progress: walk_sheet.rows_of(cover(scenario, plan, progress)), save)

    def lay(self) -> None:
        if survey := self._session.project.survey:
            self._open(
                survey, False, lambda laid: self._session.edit("lay the walk on the plan", survey=laid)
            )

    def place(self, survey: Survey, add: bool) -> None:
        """Takes a sheet that has no places into the project, once each reading has been given one."""
        session = self._session

        def take(laid: Survey) -> None:
            old = session.project.survey
            try:
                session.edit(
                    "take readings", survey=old.extended(laid, session.scenario) if old and add else laid
                )
            except InputError as error:
                session.refused.emit(str(error))

        self._open(survey, True, take)

    def _plan(self, what: str) -> Plan | None:
        if (plan := self._session.project.plan) and plan.active(Radio):
            return plan
        self._session.refused.emit(
            f"{what} needs a mine plan with a radio on it. Bring in a drawing first, and place the radio."
        )
        return None

    def _open(self, survey: Survey, unplaced: bool, take: Callable[[Survey], object]) -> None:
        if not (plan := self._plan("Laying a walk")):
            return
        from uhfplanner.mine.passages.layout import layout_of
        from uhfplanner.views.mine.terrain import Terrain
        from uhfplanner.views.survey.laying import LayingDialog

        rock = self._session.theme.rock

        def draw(progress: Progress) -> Terrain:
            return Terrain(plan.workings, layout_of(plan.workings, progress), rock)

        def show(terrain: Terrain) -> None:
            if self.dialog:
                self.dialog.deleteLater()
            dialog = self.dialog = LayingDialog(self._parent, self._session, plan, terrain, survey, unplaced)
            dialog.accepted.connect(lambda: take(dialog.laid()))
            dialog.open()

        self._runner.start(draw, show)
