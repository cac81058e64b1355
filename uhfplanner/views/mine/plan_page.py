"""A view whose map edits the plan. Tools and lists know it by this, and by nothing of its coverage."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from uhfplanner.mine.coverage import aim
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import AnyMark, Plan, Point, Reflector, Workings
from uhfplanner.progress import Progress
from uhfplanner.views.mine.canvas import MapCanvas, Tool
from uhfplanner.views.mine.layers import Desk, layer_of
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
        self.toolbox.finder.reached.connect(self.select)
        self.desk = Desk.of(session)
        self.desk.changed.connect(self._show_layers)
        self.selection: tuple[int, ...] = ()  # places in the plan's marks
        self.selected_point = 0  # a place in the points of the one that is picked
        self._picked_from: tuple[AnyMark, ...] = ()
        self._editing = Runner(session, self)
        self._editing.cancelled.connect(lambda: session.hold(False))

    def clicked(self, point: Point) -> None:
        """A click with the Select tool, on no mark."""

    def dismiss(self) -> None:
        """Escape: puts away whatever a click brought up."""

    def shows(self, mark: AnyMark) -> bool:
        """Whether one of the plan's marks is on this view's map, layers apart."""
        return True

    @property
    def plan(self) -> Plan:
        assert self.session.project.plan
        return self.session.project.plan

    @property
    def selected(self) -> int | None:
        """The mark that is picked, if it is the only one."""
        return self.selection[0] if len(self.selection) == 1 else None

    @property
    def picked(self) -> list[AnyMark]:
        return [self.plan.marks[each] for each in self.selection]

    @property
    def hidden(self) -> frozenset[str]:
        """The layers that are out of sight. A briefing shows them all."""
        return frozenset() if self.presenting else self.desk.hidden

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
        self.take_up(self.toolbox.tools[title])

    def take_up(self, tool: Tool) -> None:
        self.canvas.tool, title = tool, tool.title
        tool.begin()
        self.hint.setText(tool.hint)
        self.canvas.setCursor(Qt.CursorShape.ArrowCursor if title == "Select" else Qt.CursorShape.CrossCursor)
        self.toolbox.show_choice(title)
        self.canvas.update()

    def select(self, index: int | None, point: int = 0) -> None:
        self.select_many(() if index is None else (index,), point)
        if index is not None and not self.session.holding and not self.canvas.underMouse():
            points = np.array(self.plan.marks[index].points)
            self.canvas.bring_into_view((*points.min(axis=0), *points.max(axis=0)))

    def select_many(self, indices: Iterable[int], point: int = 0) -> None:
        """Their layers come back into sight."""
        self.selection, self.selected_point = tuple(sorted(set(indices))), point
        if self.selection:
            self._picked_from = self.plan.marks
            self.desk.hide(self.desk.hidden - {layer_of(mark) for mark in self.picked})
        self.selection_changed.emit()
        self.canvas.update()

    def refresh(self) -> None:
        """The same things stay picked, though an edit or an undo has moved them up the list."""
        marks, was = self.session.project.plan.marks if self.session.project.plan else (), self._picked_from
        if self.selection and marks is not was:
            same = len(marks) == len(was) and all(_same(marks[each], was[each]) for each in self.selection)
            if not same:
                picked = {id(was[each]) for each in self.selection}
                self.selection = tuple(index for index, mark in enumerate(marks) if id(mark) in picked)
            self._picked_from = marks
        super().refresh()

    def _show_layers(self) -> None:
        self.selection = tuple(
            each for each in self.selection if layer_of(self._picked_from[each]) not in self.hidden
        )
        self.refresh()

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
        if self.selection:
            self.edit_plan(f"delete {named(self.picked)}", self.plan.deleting(*self.picked))

    def change_selected(self, text: str, **values: Any) -> None:
        changed = self.plan.changing_each(dict.fromkeys(self.selection, values))
        self.edit_plan(f"{text} {named(self.picked)}", changed)

    def switch_selected(self) -> None:
        """Off, unless all of them are."""
        on = not any(mark.on for mark in self.picked)
        self.change_selected(f"switch {'on' if on else 'off'}", on=on)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.text().upper()
        if self.presenting or not (event.key() == Qt.Key.Key_Escape or key in (*self.toolbox.keys, "L")):
            event.ignore()
        elif key == "L":
            self.toolbox.ask_layers()
        elif key in self.toolbox.keys:
            self.use(self.toolbox.keys[key])
        elif self.canvas.tool.title != "Select":
            self.use("Select")
        else:
            self.select(None)
            self.toolbox.finder.clear()
            self.dismiss()


def named(marks: Sequence[AnyMark]) -> str:
    """One by its name, and more by their number."""
    kinds = {kind_of(mark) for mark in marks}
    return (
        marks[0].name if len(marks) == 1 else f"{len(marks):,} {kinds.pop() if len(kinds) == 1 else 'thing'}s"
    )


def kind_of(mark: AnyMark) -> str:
    return getattr(mark, "use", mark.title).lower()


def _same(one: AnyMark, other: AnyMark) -> bool:
    """Whether one could be the other after an edit."""
    return one.kind == other.kind and (one.name == other.name or one.points == other.points)
