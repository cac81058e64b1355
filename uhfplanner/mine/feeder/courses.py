"""The way that a cable takes along the entries. A *station* here is a distance along the cable."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from uhfplanner.arrays import Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.passages.paths import Stretch
from uhfplanner.mine.plan import Point

_SAMPLES = 12  # in a room's width


class Passed(NamedTuple):
    """The cells that part of a cable runs through."""

    cells: Ints
    lengths: Floats  # of cable in each
    along: Floats  # to the middle of that, from where the part begins
    points: Floats  # of that middle


class Course:
    """Through some points in turn, as far as passages join them."""

    def __init__(self, layout: Layout, through: tuple[Point, ...]) -> None:
        self._layout, anchors = layout, [_anchor(layout, each) for each in through]
        stretches: list[Stretch] = []
        self.reached = 1  # how many of the points
        for leg in (_leg(layout, *ends) for ends in pairwise(anchors)):
            if not leg:
                break
            stretches += leg
            self.reached += 1
        passage, station = layout.locate(anchors[0])
        columns = np.array(stretches or [Stretch(passage, station, station)])
        self._passage, self._in_passage = columns[:, 0].astype(int), columns[:, 1:].ravel()
        self.points = layout.position(self._passage.repeat(2), self._in_passage)
        self.stations = np.r_[0, np.hypot(*np.diff(self.points, axis=0).T).cumsum()]
        self.length, self.line = float(self.stations[-1]), shapely.linestrings(self.points)

    def at(self, station: float) -> Point:
        east, north = (float(np.interp(station, self.stations, each)) for each in self.points.T)
        return east, north

    @property
    def last_azimuth(self) -> float:
        """The way that it is going at its end, clockwise from north."""
        east, north = np.subtract(self.at(self.length), self.at(self.length - self._layout.room_width))
        return float(np.arctan2(east, north) % (2 * np.pi))

    def between(self, start: float, stop: float) -> Floats:
        inner = (self.stations > min(start, stop)) & (self.stations < max(start, stop))
        return np.array([self.at(min(start, stop)), *self.points[inner], self.at(max(start, stop))])

    def nearest(self, point: Point) -> tuple[float, float]:
        """How far a point is from the cable, and the station there."""
        spot = shapely.Point(point)
        return float(shapely.distance(self.line, spot)), float(shapely.line_locate_point(self.line, spot))

    def within(self, area: shapely.Geometry) -> list[float]:
        """The stations at which it enters or leaves an area, and those of its own ends that lie inside."""
        pieces = shapely.linestrings(np.stack([self.points[:-1], self.points[1:]], axis=1))
        met, piece = shapely.get_coordinates(shapely.intersection(pieces, area), return_index=True)
        return (self.stations[piece] + np.hypot(*(met - self.points[piece]).T)).tolist()

    def passed(self, start: float, stop: float) -> Passed:
        length = abs(stop - start)
        count = int(length / self._layout.room_width * _SAMPLES) + 1
        along = (np.arange(count) + 0.5) * length / count
        stations = start + np.sign(stop - start) * along
        stretch = self.stations[::2].searchsorted(stations, "right") - 1
        stations = np.minimum(stations, self.stations[1::2][stretch] - 1e-6)  # not in a gap between passages
        inside = np.maximum(np.interp(stations, self.stations, self._in_passage), 1e-6)
        cells = self._layout.cell_at(self._passage[stretch], inside)
        first = np.flatnonzero(np.diff(cells, prepend=-1))
        counts = np.diff(first, append=count)
        middles = np.add.reduceat(along, first) / counts
        stations = start + np.sign(stop - start) * middles
        points = np.column_stack([np.interp(stations, self.stations, each) for each in self.points.T])
        return Passed(cells[first], counts * length / count, middles, points)


@lru_cache(maxsize=64)
def course_of(layout: Layout, through: tuple[Point, ...]) -> Course:
    return Course(layout, through)


@lru_cache(maxsize=1024)
def _anchor(layout: Layout, point: Point) -> Point:
    """A point in an intersection stands for its middle, or the cable would go out to it and back."""
    if (node := layout.cell_node[layout.nearest_cell(point)[0]]) < 0:
        return point
    east, north = layout.network.nodes[node].tolist()
    return east, north


@lru_cache(maxsize=1024)
def _leg(layout: Layout, start: Point, stop: Point) -> tuple[Stretch, ...]:
    try:
        return layout.path(start, stop).stretches
    except InputError:
        return ()
