"""The tools that move, place and dig on a map."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import aim
from uhfplanner.mine.editing.passages import close_passage, open_passage
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import AnyMark, Belt, Mark, Plan, Point, Radio, Reflector, Route
from uhfplanner.progress import Progress
from uhfplanner.views.mine.canvas import Tool
from uhfplanner.views.mine.symbols import SIZE, Pen

if TYPE_CHECKING:
    from uhfplanner.views.mine.map_page import MapPage


class MapTool(Tool):
    def __init__(self, page: MapPage, title: str, hint: str) -> None:
        self.page, self.title, self.hint = page, title, hint
        self.points: list[Point] = []  # clicked so far

    @property
    def layout(self) -> Layout:
        assert self.page.canvas.picture
        assert self.page.canvas.picture.terrain.layout
        return self.page.canvas.picture.terrain.layout

    def near(self, one: Point, other: Point) -> bool:
        return (
            math.dist(one, other) * self.page.canvas.camera.scale
            <= 1.5 * SIZE * self.page.session.theme.scale
        )

    def snapped(self, kind: type[Mark], point: Point) -> Point:
        if kind.form == "outline":
            return point
        return (
            self.layout.nearest_junction(point) if kind is Reflector else self.layout.snap_to_passage(point)
        )

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if self.points:
            pen.line([*self.points, pointer or self.points[-1]], "orange", 2, "dash")
            pen.dots(self.points, [pen.theme.orange] * len(self.points))


class Select(MapTool):
    """Picks a mark by any of its points and drags that point. A click elsewhere is the page's."""

    def __init__(self, page: MapPage, hint: str) -> None:
        super().__init__(page, "Select", hint)
        self._held: tuple[int, int, Point] | None = None  # the mark, which of its points, and where that was
        self._left: Plan | None = None  # as this tool left it. Any other change, such as Undo, ends the drag

    def grab(self, point: Point) -> bool:
        """A symbol comes before the end of a line beneath it, unless that line is already picked."""
        handles = [
            ((index != self.page.selected, mark.form != "point", math.dist(at, point)), (index, which, at))
            for index, mark in enumerate(self.page.plan.marks)
            for which, at in enumerate(mark.points)
            if self.near(at, point)
        ]
        self._held, self._left = min(handles)[1] if handles else None, self.page.plan
        if self._held:
            self.page.select(self._held[0])
        return self._held is not None

    def drag(self, point: Point) -> None:
        if self._held and self.page.session.project.plan is self._left:
            index, which, _ = self._held
            plan, mark = self.page.plan, self.page.plan.marks[index]
            points = (*mark.points[:which], self.snapped(type(mark), point), *mark.points[which + 1 :])
            self.page.session.hold(True)
            self.page.edit_plan(f"move {mark.name}", plan.replacing(index, replace(mark, points=points)))
            self._left = self.page.plan

    def drop(self) -> None:
        held, self._held = self._held if self.page.session.project.plan is self._left else None, None
        if held and isinstance(mark := self.page.plan.marks[held[0]], Reflector) and mark.at != held[2]:
            self.page.aim_again(held[0])  # which ends the drag
        else:
            self.page.session.hold(False)

    def click(self, point: Point) -> None:
        self.page.select(None)
        self.page.clicked(point)

    def finish(self) -> None:
        self.page.canvas.look(None)

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if self.page.selected is not None:
            for point in self.page.plan.marks[self.page.selected].points:
                pen.ring(point)


class Put(MapTool):
    """Adds a mark of one kind, by as many clicks as its form needs."""

    def __init__(self, page: MapPage, kind: type[AnyMark], hint: str, title: str = "") -> None:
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
        plan, scenario, layout = page.plan, page.session.scenario, self.layout
        name = plan.free_name(kind.title)

        def made(progress: Progress) -> Plan:
            if kind is Reflector:
                return plan.adding(aim(scenario, plan, points[0], progress=progress))
            if kind.form == "path" and layout.path(*points).distance == 0:
                raise InputError(
                    f"A {kind.title.lower()} needs two different ends. Click one, and then the other."
                )
            values: dict[str, object] = {}
            if kind is Radio and any(radio.role == "base" for radio in plan.active(Radio)):
                values = {"role": "repeater"}
            if kind is Belt:
                values = {"width": scenario.belt_width, "reflecting": scenario.belt_reflecting}
            return plan.adding(kind(name=name, points=points, **values))  # type: ignore[arg-type]

        page.work_on_plan(f"add {name}", made, select=len(plan.marks))
        page.use("Select")


class Close(MapTool):
    def __init__(self, page: MapPage) -> None:
        super().__init__(
            page, "Close", "Click a passage to fill it with rock, from one intersection to the next."
        )

    def click(self, point: Point) -> None:
        plan, layout = self.page.plan, self.layout
        if layout.inside(point)[0]:
            passage = layout.locate(point).passage
            if cut := [each.name for each in plan.active(Route) if _runs_along(layout, each, passage)]:
                self.page.session.refused.emit(
                    f"This closes {'; '.join(cut)}. A route takes the shortest way that is left, which may "
                    "not be your escapeway: check it on the map."
                )
            self.page.work_on_plan(
                "close a passage",
                lambda _: replace(plan, workings=close_passage(plan.workings, layout, passage)),
            )

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if pointer and self.layout.inside(pointer)[0]:
            pen.line(self.layout.network.axes[self.layout.locate(pointer).passage], "orange", 4)


def _runs_along(layout: Layout, route: Route, passage: int) -> bool:
    with suppress(InputError):
        return any(each.passage == passage for each in layout.path(*route.points).stretches)
    return False


class Open(MapTool):
    def __init__(self, page: MapPage) -> None:
        super().__init__(
            page, "Open", "Click the two ends of a new passage. It is as wide as the nearest one."
        )

    def click(self, point: Point) -> None:
        plan, layout = self.page.plan, self.layout
        if layout.inside(point)[0]:
            junction, width = (
                layout.nearest_junction(point),
                layout.network.width[layout.locate(point).passage],
            )
            point = junction if math.dist(junction, point) < width / 2 else layout.snap_to_passage(point)
        self.points.append(point)
        if len(self.points) == 2:
            (start, end), self.points = self.points, []
            self.page.work_on_plan(
                "open a passage",
                lambda _: replace(plan, workings=open_passage(plan.workings, layout, start, end)),
            )
