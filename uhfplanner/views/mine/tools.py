"""The tools that pick, move and place things on a map."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import aim
from uhfplanner.mine.editing.crossings import roadway_names, set_crossing
from uhfplanner.mine.equipment.hanging import azimuth_toward, mounted
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import AnyMark, Belt, Mark, Plan, Point, Radio, Reflector, Route, Stopping
from uhfplanner.progress import Progress
from uhfplanner.views.mine.antennas import arrow_tips
from uhfplanner.views.mine.canvas import Tool
from uhfplanner.views.mine.picture import course
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.symbols import SIZE, Pen

_ASIDE = QPoint(24, 24)  # so that a menu leaves in sight what it asks about


class MapTool(Tool):
    def __init__(self, page: PlanPage, title: str, hint: str) -> None:
        self.page, self.title, self.hint = page, title, hint
        self.points: list[Point] = []  # clicked so far

    def begin(self) -> None:
        self.points = []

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
        if kind.form == "outline" or not (layout := self.page.passages):
            return point
        return layout.nearest_junction(point) if kind is Reflector else layout.snap_to_passage(point)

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


class Select(MapTool):
    """Picks a mark by any of its points and drags that point. A click elsewhere is the page's."""

    def __init__(self, page: PlanPage, hint: str) -> None:
        super().__init__(page, "Select", hint)
        self._held: tuple[int, int, Point] | None = None  # the mark, which of its points, and where that was
        self._left: Plan | None = None  # as this tool left it. Any other change, such as Undo, ends the drag
        self._aiming = False  # what is held is the arrow of that point
        self._adding = False  # or it is a via point that is still to be made

    def grab(self, point: Point) -> bool:
        """A symbol comes before the end of a line beneath it, unless that line is already picked.

        What came from the drawing must be picked by a click first, so that panning never moves it.
        """
        reach, selected = self.reach, self.page.selected
        handles = [
            ((index != selected, mark.form != "point", math.dist(at, point)), (index, which, at), False)
            for index, mark in enumerate(self.page.plan.marks)
            if index == selected or not mark.drawn
            for which, at in enumerate(mark.points)
            if math.dist(at, point) <= reach
        ]
        size = SIZE * self.page.session.theme.scale / self.page.canvas.camera.scale
        handles += [
            ((index != selected, False, math.dist(tip, point)), (index, which, tip), True)
            for index, mark in enumerate(self.page.plan.marks)
            if isinstance(mark, Radio)
            for which, tip in arrow_tips(mark, self.page.plan.equipment, size)
            if math.dist(tip, point) <= reach
        ]
        self._held, self._aiming = min(handles)[1:] if handles else (self._on_course(point), False)
        self._left, self._adding = self.page.plan, not handles
        if self._held:
            self.page.select(*self._held[:2])
        return self._held is not None

    def _on_course(self, point: Point) -> tuple[int, int, Point] | None:
        """Where a via point would go, if the picked route or belt passes here."""
        plan, index, layout = self.page.plan, self.page.selected, self.page.passages
        if index is None or not layout:
            return None
        if isinstance(mark := plan.marks[index], Route | Belt) and not mark.drawn:
            for which, leg in enumerate(pairwise(mark.points), 1):
                line = course(layout, replace(mark, points=leg), plan.active(Stopping))
                line = shapely.LineString([leg[0], *(() if line is None else line), leg[1]])
                if line.distance(shapely.Point(point)) <= self.reach / 2:
                    return index, which, point
        return None

    def drag(self, point: Point) -> None:
        if self._held and self.page.session.project.plan is self._left:
            index, which, _ = self._held
            plan, mark = self.page.plan, self.page.plan.marks[index]
            self.page.session.hold(True)
            if self._aiming and isinstance(mark, Radio) and (layout := self.page.passages):
                turned = mounted(mark, which, azimuth=azimuth_toward(layout, mark.points[which], point))
                self.page.edit_plan(f"aim {mark.name}", plan.replacing(index, turned))
            else:
                after, self._adding = mark.points[which + (not self._adding) :], False
                points = (*mark.points[:which], self.snapped(type(mark), point), *after)
                self.page.edit_plan(f"move {mark.name}", plan.changing(index, points=points))
            self._left = self.page.plan

    def drop(self) -> None:
        held, self._held = self._held if self.page.session.project.plan is self._left else None, None
        if held and isinstance(mark := self.page.plan.marks[held[0]], Reflector) and mark.at != held[2]:
            self.page.aim_again(held[0])  # which ends the drag
        else:
            self.page.session.hold(False)

    def click(self, point: Point) -> None:
        """The drawing's walls stand so thick that a click must be right on one to pick it."""
        marks, layout = self.page.plan.marks, self.page.passages
        reach = min(self.reach, max(layout.room_width / 2 if layout else math.inf, self.reach / 3))
        gaps = [
            (mark.form != "point", gap, index)
            for index, mark in enumerate(marks)
            if mark.drawn and (gap := min(math.dist(at, point) for at in mark.points)) <= reach
        ]
        self.page.select(None)
        if ask_of_crossing(self.page, point):
            return
        if gaps:
            self.page.select(min(gaps)[-1])
        else:
            self.page.clicked(point)

    def finish(self) -> None:
        self.page.canvas.look(None)

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if self.page.selected is not None:
            mark = self.page.plan.marks[self.page.selected]
            picked = min(self.page.selected_point, len(mark.points) - 1)
            for point in mark.points[picked : picked + 1] if isinstance(mark, Radio) else mark.points:
                pen.ring(point)
            if isinstance(mark, Radio):
                for _, tip in arrow_tips(mark, self.page.plan.equipment, pen.size / pen.camera.scale):
                    pen.dots(tip, [pen.theme.orange], 4.5)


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
