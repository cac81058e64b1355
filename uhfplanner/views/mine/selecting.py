"""The tools that pick things on a map, and move them."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise, repeat
from typing import NamedTuple

import numpy as np
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.editing.marks import moved
from uhfplanner.mine.equipment.hanging import azimuth_toward, mounted
from uhfplanner.mine.plan import Plan, Point, Radio, Reflector
from uhfplanner.views.mine import picking
from uhfplanner.views.mine.antennas import arrow_tips
from uhfplanner.views.mine.plan_page import PlanPage, named
from uhfplanner.views.mine.symbols import SIZE, Pen
from uhfplanner.views.mine.tools import MapTool, Stroke, ask_of_crossing

_MOST_RINGED = 12
_MOST_TRACED = 60  # lines


class _Handle(NamedTuple):
    mark: int
    point: int
    at: Point
    aiming: bool = False  # it is the arrow of that point
    new: bool = False  # it is a via point that is still to be made


class Select(MapTool):
    """Picks a mark and drags one of its points, or drags all that are picked. Shift adds, or draws a box."""

    def __init__(self, page: PlanPage, hint: str) -> None:
        super().__init__(page, "Select", hint)
        self._held: _Handle | None = None
        self._box: list[Point] = []
        self._start: Plan | None = None  # when the drag began
        self._left: Plan | None = None  # as this tool left it. Any other change, such as Undo, ends the drag
        self._dragged = False

    def grab(self, point: Point) -> bool:
        page, self._dragged = self.page, False
        if page.canvas.adding and not page.presenting:
            self._box = [point, point]
            return True
        self._held = held = self._handle(point) or via_point(page, point, self.reach / 2)
        self._start = self._left = page.plan
        if held and not (len(page.selection) > 1 and held.mark in page.selection):
            page.select(held.mark, held.point)
        return held is not None

    def _handle(self, point: Point) -> _Handle | None:
        """A symbol comes before the end of a line beneath it, unless that line is already picked.

        What came from the drawing must be picked by a click first, so that panning never moves it.
        """
        page, reach, picked = self.page, self.reach, set(self.page.selection)
        size = SIZE * page.session.theme.scale / page.canvas.camera.scale
        found = []
        for index, mark in picking.in_sight(page):
            if index in picked or not mark.drawn:
                handles = [_Handle(index, which, at) for which, at in enumerate(mark.points)]
                if isinstance(mark, Radio):
                    tips = arrow_tips(mark, page.plan.equipment, size)
                    handles += [_Handle(index, which, tip, aiming=True) for which, tip in tips]
                found += [
                    (index not in picked, mark.form != "point", gap, each)
                    for each in handles
                    if (gap := math.dist(each.at, point)) <= reach
                ]
        return min(found)[-1] if found else None

    def drag(self, point: Point) -> None:
        page, held, self._dragged = self.page, self._held, True
        if self._box:
            self._box[1] = point
        elif held and self._start and page.session.project.plan is self._left:
            plan, mark, layout = self._start, self._start.marks[held.mark], page.passages
            page.session.hold(True)
            if held.aiming and isinstance(mark, Radio) and layout:
                azimuth = azimuth_toward(layout, mark.points[held.point], point)
                turned = mounted(mark, held.point, azimuth=azimuth)
                page.edit_plan(f"aim {mark.name}", plan.replacing(held.mark, turned))
            elif len(page.selection) > 1 and layout:
                east, north = np.subtract(self.snapped(type(mark), point), held.at).tolist()
                with suppress(InputError):  # they wait at the edge of the mine
                    shifted = moved(plan, layout, page.selection, (east, north))
                    page.edit_plan(f"move {named(page.picked)}", shifted)
            else:
                before, after = mark.points[: held.point], mark.points[held.point + (not held.new) :]
                points = (*before, self.snapped(type(mark), point), *after)
                page.edit_plan(f"move {mark.name}", plan.changing(held.mark, points=points))
            self._left = page.plan

    def drop(self) -> None:
        page, box, self._box = self.page, self._box, []
        held, self._held = self._held if page.session.project.plan is self._left else None, None
        if box and self._dragged:
            page.select_many((*page.selection, *picking.boxed(page, *box)))
        elif box and (index := picking.under(page, box[0], self.reach)) is not None:
            page.select_many({*page.selection} ^ {index})
        elif held and not self._dragged:
            page.select(held.mark, held.point)
        elif held and page.selected is not None:
            mark = page.plan.marks[held.mark]
            if isinstance(mark, Reflector) and mark.at != held.at:
                page.aim_again(held.mark)  # which ends the drag
                return
        page.session.hold(False)

    def click(self, point: Point) -> None:
        """A click on a line is on its passage too."""
        page = self.page
        page.select(None)
        if ask_of_crossing(page, point):
            return
        index = picking.under(page, point, self.reach)
        if index is not None:
            page.select_many([index])
        if index is None or page.plan.marks[index].form != "point":
            page.clicked(point)

    def finish(self) -> None:
        self.page.canvas.look(None)

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        paint_picked(pen, self.page)
        if self._box:
            _paint_box(pen, *self._box)


class BoxSelect(Stroke):
    key = "B"

    def __init__(self, page: PlanPage) -> None:
        hint = "Drag a box round things to pick them, or click two corners. With Select, Shift does the same."
        super().__init__(page, "Box", hint)

    def stroked(self, start: Point, end: Point) -> None:
        page = self.page
        page.select_many((*page.selection * page.canvas.adding, *picking.boxed(page, start, end)))
        if page.selection:
            page.use("Select")
        else:
            page.session.told.emit("There is nothing in that box.")

    def paint(self, pen: Pen, pointer: Point | None) -> None:
        paint_picked(pen, self.page)
        if self.points and pointer:
            _paint_box(pen, self.points[0], pointer)


def via_point(page: PlanPage, point: Point, reach: float) -> _Handle | None:
    """Where one would go among its points, if the picked route, belt or cable passes here."""
    if page.selected is None or (mark := page.plan.marks[page.selected]).form != "path" or mark.drawn:
        return None
    for which, leg in enumerate(pairwise(mark.points), 1):
        line = shapely.LineString([leg[0], *picking.line_of(page, replace(mark, points=leg)), leg[1]])
        if line.distance(shapely.Point(point)) <= reach:
            return _Handle(page.selected, which, point, new=True)
    return None


def paint_picked(pen: Pen, page: PlanPage) -> None:
    marks = page.picked
    for mark in [each for each in marks if each.form != "point"][:_MOST_TRACED]:
        pen.band(picking.line_of(page, mark), 0.9 * pen.size / pen.camera.scale)
    places = np.reshape([at for mark in marks for at in mark.points], (-1, 2))
    if len(marks) == 1 and isinstance(radio := marks[0], Radio):
        places = places[[min(page.selected_point, len(places) - 1)]]
        for _, tip in arrow_tips(radio, page.plan.equipment, pen.size / pen.camera.scale):
            pen.dots(tip, repeat(pen.theme.orange), 4.5)
    if len(places) <= _MOST_RINGED:
        for at in places:
            pen.ring(at)
    else:
        pen.grips(places)


def _paint_box(pen: Pen, start: Point, end: Point) -> None:
    pen.line(picking.box_corners(start, end), "orange", 1.5, "dash" if end[0] < start[0] else "solid")
