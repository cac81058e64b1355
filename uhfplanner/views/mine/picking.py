"""Which marks lie under a point or in a box on a map, as they are drawn there."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from uhfplanner.mine.feeder import course_of
from uhfplanner.mine.plan import AnyMark, Feeder, Mark, Point, Stopping
from uhfplanner.views.mine.layers import layer_of
from uhfplanner.views.mine.picture import course
from uhfplanner.views.mine.plan_page import PlanPage


def in_sight(page: PlanPage) -> Iterator[tuple[int, AnyMark]]:
    """With their places in the plan's marks."""
    hidden, marks = page.hidden, enumerate(page.plan.marks)
    return ((index, mark) for index, mark in marks if layer_of(mark) not in hidden and page.shows(mark))


def line_of(page: PlanPage, mark: Mark) -> Sequence[Point] | np.ndarray:
    """The way that a path is drawn, or the edge of an outline."""
    layout = page.passages
    if mark.form == "outline":
        return [*mark.points, mark.at]
    if mark.drawn or not layout:
        return mark.points
    if isinstance(mark, Feeder):
        way: np.ndarray | None = course_of(layout, mark.points).points
    else:
        way = course(layout, mark, page.plan.active(Stopping))
    return mark.points if way is None or len(way) < 2 else way


def under(page: PlanPage, point: Point, reach: float) -> int | None:
    """A symbol comes before a line. The drawing's walls stand so thick that a click must be right on one."""
    layout, spot = page.passages, shapely.Point(point)
    close = min(reach, max(layout.room_width / 2 if layout else math.inf, reach / 3))
    found = []
    for index, mark in in_sight(page):
        gap, rank = min(math.dist(at, point) for at in mark.points), int(mark.form != "point")
        if gap <= (close if mark.drawn else reach):
            found.append((rank, gap, index))
        elif rank and (gap := shapely.LineString(line_of(page, mark)).distance(spot)) <= reach / 3:
            found.append((2, gap, index))
    return min(found)[-1] if found else None


def boxed(page: PlanPage, start: Point, end: Point) -> list[int]:
    """All that lies wholly inside. A box that is drawn leftward also takes the lines that it touches."""
    (west, east), (south, north) = (sorted(each) for each in zip(start, end, strict=True))
    box, touching = shapely.box(west, south, east, north), end[0] < start[0]
    takes = box.intersects if touching else box.covers
    return [
        index
        for index, mark in in_sight(page)
        if (
            west <= mark.at[0] <= east and south <= mark.at[1] <= north
            if mark.form == "point"
            else takes(shapely.LineString(line_of(page, mark)))
        )
    ]


def box_corners(start: Point, end: Point) -> list[Point]:
    return [start, (end[0], start[1]), end, (start[0], end[1]), start]
