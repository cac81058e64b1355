"""Dialogs that make a plan, and show it before it is taken."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.mine.editing.matching import Match, match
from uhfplanner.mine.editing.renewal import renew
from uhfplanner.mine.plan import Plan
from uhfplanner.mine.plan.generate import Grid
from uhfplanner.mine.sample import generated_plan, grid_like
from uhfplanner.mine.shading import Shading
from uhfplanner.model.parameters import declared
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.progress import Progress
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.progress import ProgressStrip
from uhfplanner.views.controls.widgets import Box, Text, tooltip
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.mine.notes import Notes
from uhfplanner.views.mine.picture import Backdrop, MapPicture
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_OPEN = {True: "#a9d7f2", False: "#0b4778"}  # on light paper, and on dark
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
        self.height_given = False
        self.plan: Plan | None = None
        self.same_mine = False  # as the project's plan
        self.complete = True  # or else the plan is shown, but cannot be taken
        self.backdrop: Backdrop | None = None
        self.room_width = session.scenario.width
        self._made: tuple[Plan, Plan, Terrain] | None = (
            None  # alone, and with what is kept from the last plan
        )
        self.runner = Runner(self.session, self)
        self.finished.connect(self.session.closed)
        self.canvas, self.summary, self.problem = (
            MapCanvas(),
            Text(session.theme, size=1.25),
            Text(session.theme, colour="alarm"),
        )
        self.notes = Notes(session.theme, self.canvas, self._show_plan)
        self.keep = QCheckBox("Keep my equipment, marks and settings")
        self.keep.setToolTip(
            tooltip("From the plan that this one replaces. What then lies in rock is listed.")
        )
        self.keep.clicked.connect(self._show_made)
        self._kept = Text(session.theme, colour="faint")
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
        right.addWidget(self.notes)
        right.addWidget(self.summary)
        right.addWidget(self.problem)
        right.addWidget(self.canvas, 1)
        row.addWidget(left)
        row.addLayout(right, 1)
        foot.addWidget(self.keep)
        foot.addWidget(self._kept, 1)
        foot.addWidget(ProgressStrip(self.session, cancellable=False))
        foot.addWidget(buttons)
        whole = QVBoxLayout(self)
        whole.addLayout(row, 1)
        whole.addLayout(foot)
        self.problem.hide()
        self.keep.hide()
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # it would take Enter
        self.resize(parent.window().size() * 0.85)

    def preview(self, make: Callable[[Progress], tuple[Plan, Callable[[], str]]]) -> None:
        """`make` runs off the GUI thread. What it gives with the plan runs on it, and gives the summary."""
        rock, old = self.session.theme.rock, self.session.project.plan
        self.take.setEnabled(False)

        def work(progress: Progress) -> tuple[tuple[Plan, Plan, Terrain], bool, Callable[[], str]]:
            plan, summarise = make(progress)
            progress(1.0, "Drawing the preview")
            renewed, same_mine = plan, False
            if old:
                matched = self.matched(plan, old)
                renewed, same_mine = renew(plan, old, matched, progress), matched.same_mine
            return (plan, renewed, Terrain(renewed.workings, None, rock)), same_mine, summarise

        def done(made: tuple[tuple[Plan, Plan, Terrain], bool, Callable[[], str]]) -> None:
            if self._made is None or made[1] != self.same_mine:
                self.keep.setChecked(made[1])
            self._made, self.same_mine, summarise = made
            self.summary.setText(summarise())
            self._show_made()
            self.problem.hide()
            self.take.setEnabled(self.complete and not self.runner.busy)
            self.take.setDefault(True)

        self.runner.start(work, done, self.fail, patient=self.session.holding)

    def matched(self, new: Plan, old: Plan) -> Match:
        return match(new, old)

    def _show_made(self) -> None:
        assert self._made
        (alone, renewed, _), old = self._made, self.session.project.plan
        asking = old is not None and bool(
            old.marks or old.workings.crossings or old.workings.mends or old.alternatives or old.underlay
        )
        self.keep.setVisible(asking)
        if old and asking:
            own = sum(not mark.drawn for mark in old.marks)
            another = "This looks like another mine. " * (not self.same_mine)
            fate = "kept" if self.keep.isChecked() else "left out"
            self._kept.setText(f"{another}Things that you placed, which will be {fate}: {own:,}.")
        self._show_plan(renewed if self.keep.isChecked() else replace(alone, goal=renewed.goal))

    def _show_plan(self, plan: Plan) -> None:
        assert self._made
        theme, shown, camera, terrain = (
            self.session.theme,
            self.canvas.picture,
            self.canvas.moved,
            self._made[2],
        )
        if terrain.workings is not plan.workings:
            terrain = Terrain(plan.workings, None, theme.rock)
        self.plan = plan
        self.notes.show_plan(plan)
        light = theme.colour("paper").lightness() > 128
        picture = MapPicture(
            terrain,
            theme,
            self.session.system,
            plan.marks,
            Shading("", (("Open ground", _OPEN[light]),), np.zeros(terrain.cells, int)),
            overlays=[self.notes.paint],
            doubts=self.notes.doubts,
            backdrop=self.backdrop,
            room_width=self.room_width,
        )
        self.canvas.show_picture(picture)
        if self.backdrop and shown and shown.terrain.workings.frame == plan.workings.frame:
            self.canvas.look(camera)  # a correction to a drawing is seen where the user was looking

    def fail(self, reason: str) -> None:
        self.plan = None
        self.notes.show_plan(None)
        self.keep.hide()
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
        self.scenario, self.height_given = self.session.scenario.changed(height=height), True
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
