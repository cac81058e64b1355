"""What the tools of a map have in common, and the one that places a mark."""

import math
from dataclasses import replace

import numpy as np
import shapely
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import aim
from uhfplanner.mine.editing.crossings import roadway_names, set_crossing
from uhfplanner.mine.editing.marks import snapped
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import AnyMark, Belt, Mark, Plan, Point, Radio, Reflector, Stopping
from uhfplanner.progress import Progress
from uhfplanner.views.mine.canvas import Tool
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.symbols import SIZE, Pen

_ASIDE = QPoint(24, 24)  # so that a menu leaves in sight what it asks about


class MapTool(Tool):
    def __init__(self, page: PlanPage, title: str, hint: str) -> None:
        self.page, self.title, self.hint = page, title, hint
        self.points: list[Point] = []  # clicked so far

    def begin(self) -> None:
        self.points = []

    def take_back(self) -> None:
        del self.points[-1:]

    def layout_or_refuse(self) -> Layout | None:
        if self.page.passages is None:
            self.page.session.refused.emit(
                "This needs a roadway. Draw one in the Drawing step, with Roadway."
            )
        return self.page.passages

    @property
    def reach(self) -> float:
        """How near a click must be, in metres."""
        return 1.5 * SIZE * self.page.session.theme.scale / self.page.canvas.camera.scale

    def near(self, one: Point, other: Point) -> bool:
        return math.dist(one, other) <= self.reach

    def snapped(self, kind: type[Mark], point: Point) -> Point:
        return snapped(self.page.passages, kind, point)

    def on_centreline(self, point: Point) -> Point:
        """The middle of the passage or the intersection that a point is in. One in rock stays there."""
        if not ((layout := self.page.passages) and layout.inside(point)[0]):
            return point
        junction, width = layout.nearest_junction(point), layout.network.width[layout.locate(point).passage]
        return junction if math.dist(junction, point) < width / 2 else layout.snap_to_passage(point)

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if self.points:
            pen.line([*self.points, pointer or self.points[-1]], "orange", 2, "dash")
            pen.dots(self.points, [pen.theme.orange] * len(self.points))


class Stroke(MapTool):
    """Takes two points: those of a drag, or of two clicks."""

    _pressed: Point | None = None
    _dragged: Point | None = None

    def stroked(self, start: Point, end: Point) -> None:
        raise NotImplementedError

    def grab(self, point: Point) -> bool:
        self._pressed, self._dragged = point, None
        return True

    def drag(self, point: Point) -> None:
        if self._pressed:
            self.points, self._dragged = self.points or [self._pressed], point

    def drop(self) -> None:
        if point := self._dragged or self._pressed:
            self.click(point)

    def begin(self) -> None:
        super().begin()
        self._pressed = self._dragged = None

    def click(self, point: Point) -> None:
        self.points.append(point)
        if len(self.points) == 2:
            (start, end), self.points = self.points, []
            self.stroked(start, end)


class Put(MapTool):
    """Adds a mark of one kind, by as many clicks as its form needs."""

    def __init__(self, page: PlanPage, kind: type[AnyMark], hint: str, title: str = "") -> None:
        super().__init__(page, title or kind.title, hint)
        self._kind = kind

    def click(self, point: Point) -> None:
        if len(self.points) > 2 and self.near(point, self.points[0]):
            self.finish()
            return
        self.points.append(self.snapped(self._kind, point))
        if len(self.points) == {"point": 1, "path": 2}.get(self._kind.form):
            self._add()

    def finish(self) -> None:
        if len(self.points) > 2:
            self._add()

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        super().paint(pen, pointer)
        if pointer and self._kind.form != "outline":
            pen.ring(self.snapped(self._kind, pointer))

    def _add(self) -> None:
        points, self.points = tuple(self.points), []
        page, kind = self.page, self._kind
        if not (layout := self.layout_or_refuse()):
            return
        plan, scenario = page.plan, page.session.scenario
        name = plan.free_name(kind.title)

        def made(progress: Progress) -> Plan:
            if kind is Reflector:
                return plan.adding(aim(scenario, plan, points[0], progress=progress))
            values: dict[str, object] = {}
            if kind is Radio and any(radio.role == "base" for radio in plan.active(Radio)):
                values = {"role": "repeater"}
            if kind is Belt:
                values = {"width": scenario.belt_width, "reflecting": scenario.belt_reflecting}
            mark = kind(name=name, points=points, **values)  # type: ignore[arg-type]
            if kind.form == "path" and layout.followed(mark, plan.active(Stopping)).distance == 0:
                raise InputError(
                    f"A {kind.title.lower()} needs two different ends. Click one, and then the other."
                )
            return plan.adding(mark)

        page.work_on_plan(f"add {name}", made, select=len(plan.marks))
        page.use("Select")


def ask_of_crossing(page: PlanPage, point: Point) -> bool:
    """Offers the choices for the crossing at a point, if there is one."""
    plan, spot = page.plan, shapely.Point(point)
    gaps = [shapely.Polygon(each.outline).distance(spot) for each in plan.workings.crossings]
    if page.presenting or not gaps:
        return False
    index = int(np.argmin(gaps))
    crossing = plan.workings.crossings[index]
    if gaps[index] and math.dist(crossing.at, point) * page.canvas.camera.scale > SIZE:
        return False

    def choose(joined: bool, swap: bool) -> None:
        workings = set_crossing(plan.workings, index, joined=joined, swap=swap)
        page.edit_plan("set a crossing", replace(plan, workings=workings))

    menu, (upper, lower) = QMenu(page), roadway_names(crossing)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for text, joined, swap in (
        (f"The {upper} roadway passes over", False, False),
        (f"The {lower} roadway passes over", False, True),
        ("They are joined", True, False),
    ):
        action = menu.addAction(text)
        action.setCheckable(True)
        action.setChecked(joined == crossing.joined and not swap)
        action.triggered.connect(lambda _=False, joined=joined, swap=swap: choose(joined, swap))
    menu.popup(page.canvas.mapToGlobal(page.canvas.camera.pixel(point).toPoint() + _ASIDE))
    return True
