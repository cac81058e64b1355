"""A view whose map edits the plan. Tools and lists know it by this, and by nothing of its coverage."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut

from uhfplanner.mine.coverage import aim
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Plan, Point, Reflector, Workings
from uhfplanner.progress import Progress
from uhfplanner.views.mine.canvas import MapCanvas, Tool
from uhfplanner.views.mine.toolbox import Toolbox
from uhfplanner.views.page import Options, Page
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session


class PlanPage(Page):
    selection_changed = Signal()

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.canvas, self.hint = MapCanvas(), self.note("")
        self.toolbox = Toolbox(session, self.canvas)
        self.toolbox.chosen.connect(self.use)
        self.selected: int | None = None  # a place in the plan's marks
        self.selected_point = 0  # and in that mark's points
        self._editing = Runner(session, self)
        self._editing.cancelled.connect(lambda: session.hold(False))
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.canvas, self.delete_selected)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)

    def clicked(self, point: Point) -> None:
        """A click with the Select tool, on no mark."""

    def dismiss(self) -> None:
        """Escape: puts away whatever a click brought up."""

    @property
    def plan(self) -> Plan:
        assert self.session.project.plan
        return self.session.project.plan

    @property
    def passages(self) -> Layout | None:
        """Those on the map. A blank plan has none."""
        return self.canvas.picture.terrain.layout if self.canvas.picture else None

    @property
    def busy(self) -> bool:
        return self._editing.busy

    def add_tools(self, *tools: Tool, caption: str = "") -> None:
        """The first tool of all is "Select". Add the page's switches first: the tool's hint follows them."""
        if not self.toolbox.tools:
            self.hint.setFixedHeight(2 * self.hint.fontMetrics().lineSpacing())
            self.tools.addWidget(self.hint, 1)
        self.toolbox.add(tools, caption)
        self.use("Select")

    def use(self, title: str) -> None:
        tool = self.canvas.tool = self.toolbox.tools[title]
        tool.begin()
        self.hint.setText(tool.hint)
        self.canvas.setCursor(Qt.CursorShape.ArrowCursor if title == "Select" else Qt.CursorShape.CrossCursor)
        self.toolbox.show_choice(title)
        self.canvas.update()

    def select(self, index: int | None, point: int = 0) -> None:
        self.selected, self.selected_point = index, point
        if index is not None and not self.session.holding:
            points = np.array(self.plan.marks[index].points)
            if not self.canvas.underMouse():
                self.canvas.bring_into_view((*points.min(axis=0), *points.max(axis=0)))
        self.selection_changed.emit()
        self.canvas.update()

    def edit_plan(self, text: str, plan: Plan) -> None:
        self.session.edit(text, plan=plan)

    def work_on_plan(self, text: str, make: Callable[[Progress], Plan], select: int | None = None) -> None:
        """An edit that takes time. It is dropped if the plan changes meanwhile."""
        before = self.plan

        def done(plan: Plan) -> None:
            if self.session.project.plan is before:
                self.edit_plan(text, plan)
                self.select(select)
            self.session.hold(False)

        def failed(reason: str) -> None:
            self.session.hold(False)
            self.session.refused.emit(reason)

        self._editing.start(make, done, failed)

    def mend(self, text: str, change: Callable[[Workings], Workings]) -> None:
        """Changes the ground. The map holds still, though the mine may grow or shrink."""
        plan = self.plan
        self.canvas.look(self.canvas.camera)
        self.work_on_plan(text, lambda _: replace(plan, workings=change(plan.workings)))

    def aim_again(self, index: int) -> None:
        scenario, plan, mark = self.session.scenario, self.plan, self.plan.marks[index]
        assert isinstance(mark, Reflector)

        def aimed(progress: Progress) -> Plan:
            azimuth = aim(scenario, plan.without(mark), mark.at, mark.shape, progress).azimuth
            return plan.replacing(index, replace(mark, azimuth=azimuth))

        self.work_on_plan(f"aim {mark.name}", aimed, index)

    def delete_selected(self) -> None:
        self.session.hold(False)
        if self.selected is not None:
            mark, self.selected = self.plan.marks[self.selected], None
            self.edit_plan(f"delete {mark.name}", self.plan.deleting(mark))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        numbered = {str(number): title for number, title in enumerate(self.toolbox.tools, 1)}
        if self.presenting or not (event.key() == Qt.Key.Key_Escape or event.text() in numbered):
            event.ignore()
        elif event.text() in numbered:
            self.use(numbered[event.text()])
        elif self.canvas.tool.title != "Select":
            self.use("Select")
        else:
            self.select(None)
            self.toolbox.finder.clear()
            self.dismiss()
