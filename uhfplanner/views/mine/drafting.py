"""The tools that lay a line of stoppings, paste and measure."""

import math
from contextlib import suppress
from itertools import pairwise

import numpy as np

from uhfplanner.errors import InputError
from uhfplanner.mine.editing.marks import crossed, pasted, shifted, with_stoppings
from uhfplanner.mine.passages.layout import Path
from uhfplanner.mine.plan import AnyMark, Point, Route, Stopping
from uhfplanner.model.units import LENGTH
from uhfplanner.views.mine.plan_page import PlanPage, named
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.tools import MapTool, Stroke

_MOST_GHOSTS = 200


class LineOfStoppings(Stroke):
    key = "S"

    def __init__(self, page: PlanPage) -> None:
        hint = "Drag along a row of pillars, or click both ends. Each crosscut on the way gets a stopping."
        super().__init__(page, "Stoppings", hint)

    def _crossed(self, start: Point, end: Point) -> tuple[Point, ...]:
        layout, walls = self.page.passages, self.page.plan.active(Stopping)
        return crossed(layout, walls, start, end) if layout else ()

    def stroked(self, start: Point, end: Point) -> None:
        page, before = self.page, len(self.page.plan.marks)
        if not self.layout_or_refuse():
            return
        if not (points := self._crossed(start, end)):
            page.session.told.emit("That line crosses no open crosscut. Draw it along a row of pillars.")
            return
        plan = with_stoppings(page.plan, points)
        page.edit_plan(f"add {named(plan.marks[before:])}", plan)
        page.select_many(range(before, len(plan.marks)))
        page.session.told.emit(f"Added {named(page.picked)}. Draw another line, or press Esc.")

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        super().paint(pen, pointer)
        if self.points and pointer:
            points = self._crossed(self.points[0], pointer)
            pen.grips(points)
            pen.banner(f"{len(points)} stopping{'s' * (len(points) != 1)}")
        else:
            pen.grips([mark.at for mark in self.page.picked])


class Paste(MapTool):
    """The first of the copies is at the pointer."""

    def __init__(self, page: PlanPage, marks: tuple[AnyMark, ...]) -> None:
        super().__init__(page, "Paste", f"Click where the copy of {named(marks)} goes. Esc drops it.")
        self._marks = marks

    def _shift(self, point: Point) -> Point:
        first = self._marks[0]
        east, north = np.subtract(self.snapped(type(first), point), first.at).tolist()
        return east, north

    def click(self, point: Point) -> None:
        page, before = self.page, len(self.page.plan.marks)
        if not (layout := self.layout_or_refuse()):
            return
        try:
            plan = pasted(page.plan, layout, self._marks, self._shift(point))
        except InputError as error:
            page.session.refused.emit(str(error))
            return
        page.edit_plan(f"paste {named(self._marks)}", plan)
        page.use("Select")
        page.select_many(range(before, len(plan.marks)))

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if pointer and (layout := self.page.passages):
            try:
                placed = shifted(layout, self._marks[:_MOST_GHOSTS], self._shift(pointer))
            except InputError:
                pen.banner("Some of it would lie in solid rock")
                return
            for points in placed:
                pen.line(points, "orange", 1.5, "dash")
            pen.grips([at for points in placed for at in points])


class Measure(MapTool):
    """It changes nothing in the project."""

    key = "M"

    def __init__(self, page: PlanPage) -> None:
        hint = "Click two points or more, for the straight distance and the walk. Enter starts again."
        super().__init__(page, "Measure", hint)
        self._walk: Path | None = None

    def begin(self) -> None:
        super().begin()
        self._walk = None

    def finish(self) -> None:
        self.begin()

    def click(self, point: Point) -> None:
        self.points.append(point)
        self._find_walk()

    def take_back(self) -> None:
        super().take_back()
        self._find_walk()

    def _find_walk(self) -> None:
        layout, self._walk = self.page.passages, None
        if len(self.points) < 2:
            return
        if layout and layout.inside(self.points).all():
            with suppress(InputError):
                route = Route(name="Walk", points=tuple(self.points))
                self._walk = layout.followed(route, self.page.plan.active(Stopping))
        self.page.session.told.emit(self.reading)

    @property
    def reading(self) -> str:
        layout, said = self.page.passages, f"Straight: {self._written(_length(self.points))}"
        if len(self.points) == 2:
            east, north = np.subtract(self.points[1], self.points[0])
            said += f", bearing {round(math.degrees(math.atan2(east, north))) % 360:03d}°"
        if self._walk:
            return f"{said}. On foot, round stoppings: {self._written(self._walk.distance)}."
        return f"{said}." + " No way on foot." * bool(layout and layout.inside(self.points).all())

    def _written(self, length: float) -> str:
        return LENGTH.write(length, self.page.session.system, 4 if length >= 100 else 3)

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        if self._walk:
            pen.band(self._walk.points, 0.9 * pen.size / pen.camera.scale)
        super().paint(pen, pointer)
        if len(self.points) > 1:
            pen.line(self.points, "orange", 2)
            pen.banner(self.reading)
        for leg in pairwise([*self.points, *([pointer] if pointer else [])]):
            if not self.near(*leg):
                pen.label(np.mean(leg, axis=0), self._written(math.dist(*leg)))


def _length(points: list[Point]) -> float:
    return sum(math.dist(*leg) for leg in pairwise(points))
