"""The tools that change the ground."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import shapely
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.editing import crossings, ground
from uhfplanner.mine.editing.passages import close_passage, open_passage
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Plan, Point, Route, Stopping, Workings
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.model.units import LENGTH
from uhfplanner.views.controls.widgets import Box
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.tools import MapTool, ask_of_crossing

_ENDS = "double-click or Enter ends it."


def mending_tools(page: PlanPage) -> list[MapTool]:
    return [
        Roadway(page),
        MakeCrossing(page),
        Open(page),
        Close(page),
        Outline(page, "Cut", f"Click round rock or gob that is really open; {_ENDS}", ground.cut),
        Outline(page, "Fill", f"Click round what is really rock, or across a leak; {_ENDS}", ground.fill, 2),
        Outline(page, "Gob", f"Click round ground that has caved or is sealed; {_ENDS}", ground.cave),
        Erase(page),
    ]


class Outline(MapTool):
    """Changes the ground within an outline of at least `fewest` points."""

    def __init__(
        self,
        page: PlanPage,
        title: str,
        hint: str,
        change: Callable[[Workings, Sequence[Point]], Workings],
        fewest: int = 3,
    ) -> None:
        super().__init__(page, title, hint)
        self._change, self._fewest = change, fewest

    def click(self, point: Point) -> None:
        if len(self.points) > 2 and self.near(point, self.points[0]):
            self.finish()
        else:
            self.points.append(point)

    def finish(self) -> None:
        if len(self.points) >= self._fewest:
            outline, self.points = self.points, []
            self.page.mend(self.title.lower(), lambda workings: self._change(workings, outline))


class Roadway(MapTool):
    def __init__(self, page: PlanPage) -> None:
        super().__init__(page, "Roadway", f"Click along the middle of a new roadway; {_ENDS}")
        self._typed: float | None = None
        self.box, self.settings = Box(), QWidget()
        self.box.setAccessibleName("Roadway width")
        self.box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.box.editingFinished.connect(self._read_width)
        row = QHBoxLayout(self.settings)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(QLabel("Width"))
        row.addWidget(self.box, 1)
        page.session.changed.connect(self._show_width)

    @property
    def width(self) -> float:
        """As typed; or else that of the plan's rooms, or of the scenario's entry."""
        layout = self.page.passages
        return self._typed or (layout.room_width if layout else self.page.session.scenario.width)

    def begin(self) -> None:
        super().begin()
        self._show_width()

    def click(self, point: Point) -> None:
        self.points.append(self.on_centreline(point))

    def finish(self) -> None:
        if len(self.points) > 1:
            axis, width, self.points = self.points, self.width, []
            self.page.mend("draw a roadway", lambda workings: ground.draw_roadway(workings, axis, width))

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        axis = [*self.points, *([self.on_centreline(pointer)] if pointer else [])]
        if len(axis) > 1:
            pen.band(axis, self.width)
            pen.label(axis[-1], LENGTH.write(math.dist(*axis[-2:]), self.page.session.system, 3))
        super().paint(pen, axis[-1] if axis else None)

    def _show_width(self) -> None:
        self.box.setText(LENGTH.write(self.width, self.page.session.system, 3))

    def _read_width(self) -> None:
        if self.box.isModified():
            self.box.setModified(False)
            try:
                width = LENGTH.read(self.box.text(), LENGTH.unit(self.page.session.system))
                NUMBERS["width"].check(width)
                self._typed = width
            except InputError as error:
                self.page.session.refused.emit(str(error))
        self._show_width()


class Erase(MapTool):
    def __init__(self, page: PlanPage) -> None:
        hint = "Click a pillar, some gob or a separate working that is not really there."
        super().__init__(page, "Erase", hint)
        self._shapes: tuple[Workings, ground.Erasable] | None = None

    def click(self, point: Point) -> None:
        self.page.mend("erase", lambda workings: ground.erase(workings, point))

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        workings = self.page.plan.workings
        if not self._shapes or self._shapes[0] is not workings:
            self._shapes = workings, ground.Erasable(workings)
        if pointer and (shape := self._shapes[1].at(pointer)):
            pen.line(shapely.get_coordinates(shape.exterior), "orange", 2)


class MakeCrossing(MapTool):
    def __init__(self, page: PlanPage) -> None:
        hint = "Click beside a four-way intersection, in the roadway that passes over the other."
        super().__init__(page, "Overcast", hint)

    def click(self, point: Point) -> None:
        plan = self.page.plan
        if not ask_of_crossing(self.page, point) and (layout := self.layout_or_refuse()):
            self.page.work_on_plan(
                "make an overcast",
                lambda _: replace(plan, workings=crossings.add_overcast(plan.workings, layout, point)),
            )

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if pointer and (layout := self.page.passages):
            pen.ring(layout.nearest_junction(pointer))


class Close(MapTool):
    def __init__(self, page: PlanPage) -> None:
        super().__init__(
            page, "Close", "Click a passage to fill it with rock, from one intersection to the next."
        )

    def click(self, point: Point) -> None:
        if (layout := self.layout_or_refuse()) and layout.inside(point)[0]:
            passage, plan = layout.locate(point).passage, self.page.plan
            if cut := [each.name for each in plan.active(Route) if _runs_along(layout, plan, each, passage)]:
                self.page.session.refused.emit(
                    f"This closes {'; '.join(cut)}. A route takes the shortest way that is left, which may "
                    "not be your escapeway: check it on the map."
                )
            self.page.mend("close a passage", lambda workings: close_passage(workings, layout, passage))

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if pointer and (layout := self.page.passages) and layout.inside(pointer)[0]:
            pen.line(layout.network.axes[layout.locate(pointer).passage], "orange", 4)


def _runs_along(layout: Layout, plan: Plan, route: Route, passage: int) -> bool:
    with suppress(InputError):
        stretches = layout.followed(route, plan.active(Stopping)).stretches
        return any(each.passage == passage for each in stretches)
    return False


class Open(MapTool):
    def __init__(self, page: PlanPage) -> None:
        super().__init__(
            page, "Open", "Click the two ends of a new passage. It is as wide as the nearest one."
        )

    def click(self, point: Point) -> None:
        if not (layout := self.layout_or_refuse()):
            return
        self.points.append(self.on_centreline(point))
        if len(self.points) == 2:
            (start, end), self.points = self.points, []
            self.page.mend("open a passage", lambda workings: open_passage(workings, layout, start, end))
