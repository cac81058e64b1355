"""Dialogs that make a plan, and show it before it is taken."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.mine.plan import Plan
from uhfplanner.mine.plan.generate import Grid
from uhfplanner.mine.sample import generated_plan, grid_like
from uhfplanner.model.parameters import declared
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.progress import Progress
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.progress import ProgressStrip
from uhfplanner.views.controls.widgets import Box, Text
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.mine.picture import MapPicture, Overlay
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_HEIGHT = replace(NUMBERS["height"], label="Roof height", help="A plan does not show it. Regions can differ.")


class PlanDialog(QDialog):
    """Controls on the left, in `side`, and the plan that they make on the right."""

    def __init__(self, parent: QWidget, session: Session, title: str, take: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.session = Session(session.project, session.system, session.theme)  # the project waits for Accept
        self.session.setParent(self)
        self.scenario = session.scenario
        self.plan: Plan | None = None
        self.runner = Runner(self.session, self)
        self.finished.connect(self.session.closed)
        self.canvas, self.summary, self.problem = (
            MapCanvas(),
            Text(session.theme, size=1.25),
            Text(session.theme, colour="alarm"),
        )
        self.roof = Form(self.session, {"height": _HEIGHT}, self._set_height)
        self.roof.show_values(vars(self.scenario))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.take = buttons.addButton(take, QDialogButtonBox.ButtonRole.AcceptRole)
        self.take.setEnabled(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.side, right, row, foot = (
            QVBoxLayout(left := QWidget()),
            QVBoxLayout(),
            QHBoxLayout(),
            QHBoxLayout(),
        )
        self.side.setContentsMargins(0, 0, 6, 0)
        left.setFixedWidth(56 * self.fontMetrics().averageCharWidth())
        right.addWidget(self.summary)
        right.addWidget(self.problem)
        right.addWidget(self.canvas, 1)
        row.addWidget(left)
        row.addLayout(right, 1)
        foot.addWidget(ProgressStrip(self.session, cancellable=False))
        foot.addWidget(buttons, 1)
        whole = QVBoxLayout(self)
        whole.addLayout(row, 1)
        whole.addLayout(foot)
        self.problem.hide()
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # it would take Enter
        self.resize(parent.window().size() * 0.85)

    def preview(
        self, make: Callable[[Progress], tuple[Plan, Callable[[], str]]], overlay: Overlay | None = None
    ) -> None:
        """`make` runs off the GUI thread. What it gives with the plan runs on it, and gives the summary."""
        theme = self.session.theme
        self.take.setEnabled(False)

        def work(progress: Progress) -> tuple[Plan, Callable[[], str], Terrain]:
            plan, summarise = make(progress)
            return plan, summarise, Terrain(plan.workings, None, theme.rock)

        def done(made: tuple[Plan, Callable[[], str], Terrain]) -> None:
            self.plan, summarise, terrain = made
            self.canvas.show_picture(
                MapPicture(terrain, theme, self.session.system, overlays=[overlay] if overlay else [])
            )
            self.summary.setText(summarise())
            self.problem.hide()
            self.take.setEnabled(not self.runner.busy)
            self.take.setDefault(True)

        self.runner.start(work, done, self.fail, patient=self.session.holding)

    def fail(self, reason: str) -> None:
        self.plan = None
        self.canvas.show_picture(None)
        self.summary.setText("There is no plan to show.")
        self.problem.setText(reason)
        self.problem.show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a box enters its value, and does not also close the dialog."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not isinstance(
            self.focusWidget(), Box
        ):
            super().keyPressEvent(event)

    def _set_height(self, name: str, height: float) -> None:
        self.scenario = self.session.scenario.changed(height=height)
        self.roof.show_values(vars(self.scenario))


class GenerateDialog(PlanDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, session, "Generate a plan", "Use this plan")
        self._grid = grid_like(session.scenario)
        self.form = Form(self.session, declared(Grid), self._set)
        for widget in (self.form, self.roof):
            self.side.addWidget(widget)
        self.side.addStretch()
        self.form.rows["entries"].slider.setFocus()
        self._show()

    def _set(self, name: str, value: Any) -> None:
        self._grid = replace(self._grid, **{name: value})
        self._show()

    def _show(self) -> None:
        grid, system = self._grid, self.session.system
        self.form.show_values(vars(grid))

        def make(progress: Progress) -> tuple[Plan, Callable[[], str]]:
            plan = generated_plan(grid, system)
            return plan, lambda: f"{plan.workings.pillars:,} pillars."

        self.preview(make)
