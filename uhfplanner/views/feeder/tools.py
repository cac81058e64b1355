"""The tools that lay a cable and put things on it."""

import math

from uhfplanner.mine.feeder import Cabling, course_of
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Amplifier, Cut, Feeder, Point
from uhfplanner.model.units import LENGTH
from uhfplanner.views.mine.plan_page import PlanPage
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.tools import MapTool


class CableTool(MapTool):
    def on_cable(self, layout: Layout, point: Point) -> Point | None:
        """The nearest point of any cable, if the click was near enough to mean it."""
        courses = (course_of(layout, each.points) for each in self.page.plan.active(Feeder))
        found = [course.at(course.nearest(point)[1]) for course in courses if course.length]
        nearest = min(found, key=lambda each: math.dist(each, point), default=None)
        return nearest if nearest and self.near(nearest, point) else None


class Lay(CableTool):
    """Shows the way that the cable would take to the pointer."""

    def __init__(self, page: PlanPage) -> None:
        hint = (
            "Click where the head end goes, or on a cable to branch from it; then along the entries. "
            "Double-click or Enter ends it."
        )
        super().__init__(page, "Cable", hint)

    def _snapped(self, layout: Layout, point: Point) -> Point:
        tapped = None if self.points else self.on_cable(layout, point)
        return self.on_centreline(tapped or layout.snap_to_passage(point))

    def click(self, point: Point) -> None:
        if not (layout := self.layout_or_refuse()):
            return
        point = self._snapped(layout, point)
        if self.points and course_of(layout, (self.points[-1], point)).reached < 2:
            self.page.session.refused.emit(
                "The cable would have to go through rock: no passage leads there. Click another place."
            )
        elif point not in self.points[-1:]:
            self.points.append(point)

    def finish(self) -> None:
        page, layout = self.page, self.page.passages
        if len(self.points) < 2 or not layout:
            return
        plan, points = page.plan, tuple(self.points)
        feeder = Feeder(name=plan.free_name(Feeder.title), points=points)
        page.edit_plan(f"add {feeder.name}", plan.adding(feeder))
        page.use("Select")
        page.select(len(plan.marks))

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if not (layout := self.page.passages):
            return
        ahead = [self._snapped(layout, pointer)] if pointer else []
        if self.points:
            course = course_of(layout, (*self.points, *ahead))
            pen.line(course.points, "orange", 2.5)
            pen.dots(self.points, [pen.theme.orange] * len(self.points))
            pen.label(course.points[-1], LENGTH.write(course.length, self.page.session.system, 3))
        for point in ahead:
            pen.ring(point)


class PutOnCable(CableTool):
    def __init__(self, page: PlanPage, kind: type[Amplifier | Cut], hint: str) -> None:
        super().__init__(page, kind.title, hint)
        self._kind = kind

    def click(self, point: Point) -> None:
        if not (layout := self.layout_or_refuse()):
            return
        plan, at = self.page.plan, self.on_cable(layout, point)
        if not (at and Cabling(layout, plan).places_at(at)):
            self.page.session.refused.emit(
                f"The {self.title.lower()} must be on a leaky feeder. Click on one."
            )
            return
        mark = self._kind(name=plan.free_name(self.title), points=(at,))
        self.page.edit_plan(f"add {mark.name}", plan.adding(mark))
        self.page.use("Select")
        self.page.select(len(plan.marks))

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if pointer and (layout := self.page.passages) and (at := self.on_cable(layout, pointer)):
            pen.ring(at)
