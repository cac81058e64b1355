"""Where things are in a mine: its passages cut into cells, and the ways from one point to another.

A *station* is a distance along a passage from its start. Directions are complex, east + j north.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from threading import Lock
from typing import TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Complexes, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.geometry import Fence, segments
from uhfplanner.mine.groups import Groups, spread
from uhfplanner.mine.passages.network import Network
from uhfplanner.mine.passages.overpasses import parted
from uhfplanner.mine.passages.paths import SHORTEST, Spot, Stretch, Ways, cheapest
from uhfplanner.mine.passages.tracing import trace
from uhfplanner.mine.plan import Crossing, Mark, Point, Route, Stopping
from uhfplanner.mine.plan.workings import Workings
from uhfplanner.mine.widths import room_within
from uhfplanner.progress import Progress, unwatched

SHARPEST_BEND = np.radians(46)  # a sharper change of heading is a corner; 45° itself is common in mines
_GENTLEST_BEND = np.radians(2)
_LONGEST_CELL = 19.5  # m, in a passage that is wider still
_CANDIDATES = 6
_TURN_COST = 2 / np.pi  # room widths a radian: a path goes one width further to save a right angle
_KEYED_IN = 0.05  # m: how far a wall is let into each rib
_CLEAR_OF_CORNERS = 1.2  # of the depth of an intersection
_WIDEST_WALL = 2.0  # in widths of its passage, to each side
_PREPARED = Lock()  # GEOS builds a prepared geometry's index as it is used

K = TypeVar("K")
V = TypeVar("V")


@dataclass(frozen=True, eq=False)
class Path:
    stretches: tuple[Stretch, ...]
    points: Floats  # (n, 2)
    cells: Ints  # in the order that they are passed
    lengths: Floats  # how much of each
    distance: float


def as_complex(points: ArrayLike) -> Complexes:
    pairs = np.asarray(points, dtype=float).reshape(-1, 2)
    return pairs[:, 0] + 1j * pairs[:, 1]


def as_points(places: Complexes) -> Floats:
    return np.stack([places.real, places.imag], axis=-1)


def in_outline(outline: Sequence[Point], points: Floats) -> Bools:
    """An outline that the user clicked may cross itself."""
    return shapely.intersects_xy(shapely.make_valid(shapely.Polygon(outline)), *points.T)


class Layout:
    """A traced mine. An *arm* of a node is a way that leaves it."""

    def __init__(self, network: Network, openings: shapely.MultiPolygon) -> None:
        if not len(network.ends):
            raise InputError("The plan has no passages. Check its layers and units.")
        self.network, self._openings = network, openings
        shapely.prepare(openings)
        self.origin = as_complex(network.axes)  # (ways,): where each starts
        along = self.origin[np.arange(len(self.origin)) ^ 1] - self.origin
        self.length = np.maximum(np.abs(along[::2]), SHORTEST)  # (passages,)
        self.heading = np.exp(1j * np.angle(along))  # (ways,)
        self.node = network.ends.ravel()  # (ways,): the node that each leaves
        self.arms = Groups(self.node, len(network.nodes))
        one, other = self.arms.of(self.node)
        self.meetings = one[one < other], other[one < other]  # every two arms of a node, once
        self.mouth = self._mouths()  # (ways,): how much of each lies in the intersection that it leaves
        self._cut_cells()
        self._tree, self._walled = KDTree(self.cell_centre), lru_cache(4)(self._where_walled)

    def turn(self, one: Ints, other: Ints) -> Floats:
        """The change of heading, anticlockwise, in coming in by one arm and leaving by the other."""
        return np.angle(-self.heading[other] / self.heading[one])

    def _mouths(self) -> Floats:
        one, other = self.meetings
        turn = np.abs(self.turn(one, other))
        crossing = turn > SHARPEST_BEND
        mouth = np.zeros(len(self.node))
        for arm, across in ((one, other), (other, one)):
            half = self.network.width[across // 2] / 2 / np.maximum(np.sin(turn), 0.5)
            np.maximum.at(mouth, arm[crossing], half[crossing])
        both = mouth.reshape(-1, 2).sum(axis=1)
        return mouth * np.repeat(self.length / np.maximum(both, self.length), 2)

    def _cut_cells(self) -> None:
        """One cell for each end that lies in an intersection, and even lengths between."""
        head, tail = self.mouth[::2], self.mouth[1::2]
        body = self.length - head - tail
        pieces = np.ceil(body / np.minimum(self.network.width, _LONGEST_CELL) - 0.01).astype(int)
        pieces = np.maximum(pieces, (body > SHORTEST / 2).astype(int))
        passage, rank = spread(pieces + (head > 0) + (tail > 0))
        rank = rank - (head > 0)[passage]
        step = (body / np.maximum(pieces, 1))[passage]
        first, last = rank < 0, rank == pieces[passage]
        start = np.where(first, 0, head[passage] + rank * step)
        self.cell_passage = passage
        self.cell_length = np.select([first, last], [head[passage], tail[passage]], step)
        self.cell_station = start + self.cell_length / 2
        self.cell_centre = self.position(passage, self.cell_station)
        # The intersection that a cell is part of, or -1.
        self.cell_node = np.where(first | last, self.node[2 * passage + last], -1)
        self._before = np.cumsum(self.length + 1) - self.length - 1  # lays the passages end to end
        self._cell_start = self._before[passage] + start

    @cached_property
    def room_width(self) -> float:
        """That of the workings."""
        return room_within(shapely.get_parts(self._openings))

    @cached_property
    def cell_corners(self) -> Floats:
        """(cells, 4, 2), anticlockwise. Where a passage turns, its last cell runs on to the outer rib."""
        one, other = (arm[self.arms.count[self.node[arm]] == 2] for arm in self.meetings)
        mitre = np.tan(np.minimum(np.abs(self.turn(one, other)), np.pi / 2) / 2) / 2
        half = self.cell_length[:, None].repeat(2, axis=1) / 2  # behind the centre, and ahead
        for arm, met in ((one, other), (other, one)):
            passage, end = np.divmod(arm, 2)
            cell = self.cell_at(passage, end * self.length[passage])
            half[cell, end] += mitre * self.network.width[met // 2]
        along = half[:, [0, 1, 1, 0]] * np.array([-1, 1, 1, -1])
        across = self.network.width[self.cell_passage, None] / 2 * np.array([-1, -1, 1, 1])
        heading = self.heading[2 * self.cell_passage, None]
        return self.cell_centre[:, None] + as_points((along + 1j * across) * heading)

    def position(self, passage: Ints, station: Floats) -> Floats:
        return as_points(self.origin[2 * passage] + self.heading[2 * passage] * station)

    def cell_at(self, passage: Ints, station: Floats) -> Ints:
        return np.searchsorted(self._cell_start, self._before[passage] + station, side="right") - 1

    def nearest_cell(self, points: ArrayLike) -> Ints:
        return self.cell_at(*self.locate_all(points))

    def inside(self, points: ArrayLike) -> Bools:
        """Whether each point is in an opening, not in rock."""
        places = as_complex(points)
        with _PREPARED:
            return shapely.intersects_xy(self._openings, places.real, places.imag)

    def locate_all(self, points: ArrayLike) -> tuple[Ints, Floats]:
        """The passage that each point is in or nearest to, and its station there."""
        places = as_complex(points)
        if not np.isfinite(places).all():
            raise InputError("A point on the plan must have two finite coordinates.")
        passage = self.cell_passage[self._tree.query(as_points(places))[1]]
        station, outside = self._project(passage, places)
        # The nearest cell's centre can be round a corner, or beyond a thin pillar.
        missed = np.flatnonzero(outside > 0)
        nearest = list(range(1, min(_CANDIDATES, len(self.cell_passage)) + 1))
        others = self.cell_passage[self._tree.query(as_points(places[missed]), nearest)[1]]
        stations, outside = self._project(others, places[missed, None])
        best = np.arange(len(missed)), outside.argmin(axis=1)
        passage[missed], station[missed] = others[best], stations[best]
        return passage, station

    def _project(self, passage: Ints, places: Complexes) -> tuple[Floats, Floats]:
        """Stations, and how far outside the passage the places are."""
        own = (places - self.origin[2 * passage]) * np.conj(self.heading[2 * passage])
        station = np.clip(own.real, 0, self.length[passage])
        aside = np.maximum(np.abs(own.imag) - self.network.width[passage] / 2, 0)
        return station, np.hypot(own.real - station, aside)

    def locate(self, point: Point) -> Spot:
        passage, station = self.locate_all(point)
        return Spot(int(passage[0]), float(station[0]))

    def snap_to_passage(self, point: Point) -> Point:
        """The nearest point on a centreline."""
        east, north = self.position(*self.locate_all(point))[0]
        return float(east), float(north)

    def spans(self, stoppings: Sequence[Stopping]) -> Floats:
        """Each wall from rib to rib, as [wall, end, x or y].

        One with no azimuth of its own stands square across its passage, and clear of the intersections.
        """
        if not stoppings:
            return np.empty((0, 2, 2))
        points = np.array([each.at for each in stoppings])
        passage, station = self.locate_all(points)
        head, tail = _CLEAR_OF_CORNERS * self.mouth.reshape(-1, 2)[passage].T
        middle = (head + self.length[passage] - tail) / 2
        station = np.clip(station, np.minimum(head, middle), np.maximum(self.length[passage] - tail, middle))
        azimuth = np.array([each.azimuth for each in stoppings], dtype=float)
        own = ~np.isnan(azimuth) & self.inside(points)
        centre = np.where(own[:, None], points, self.position(passage, station))
        across = as_points(
            1j * np.where(own, np.exp(-1j * np.nan_to_num(azimuth)), self.heading[2 * passage])
        )
        reach = _WIDEST_WALL * self.network.width[passage, None]
        ends = []
        for side in (-across, across):
            share = np.minimum(self._ribs.first(centre, side * reach)[1], 1)[:, None]
            ends.append(centre + side * (share * reach + _KEYED_IN))
        return np.stack(ends, axis=1)

    @cached_property
    def _ribs(self) -> Fence:
        return Fence(segments(shapely.get_rings(shapely.get_parts(self._openings))))

    @cached_property
    def junctions(self) -> Ints:
        """The nodes that are an intersection, a corner or a bend."""
        one, other = self.meetings
        turning = (np.abs(self.turn(one, other)) > _GENTLEST_BEND) & (self.network.straight[one ^ 1] != other)
        return np.unique(self.node[one[turning]])

    def junction_near(self, point: Point) -> int:
        """The nearest of `junctions`, or the nearest node of a mine that has none."""
        nodes = self.junctions if len(self.junctions) else np.unique(self.node)
        return int(nodes[np.abs(as_complex(self.network.nodes[nodes]) - complex(*point)).argmin()])

    def nearest_junction(self, point: Point) -> Point:
        east, north = self.network.nodes[self.junction_near(point)]
        return float(east), float(north)

    def cells_in(self, outline: Sequence[Point]) -> Ints:
        """The cells whose centres lie inside an outline."""
        return np.flatnonzero(in_outline(outline, self.cell_centre))

    def path(self, *through: Point, weights: Floats | None = None, walls: tuple[Stopping, ...] = ()) -> Path:
        """The shortest way through some points in turn, or one a little longer that turns less.

        With `weights`, each passage counts for its length times its weight. It passes no `walls`.
        """
        weights = np.ones(len(self.length)) if weights is None else weights
        ways = Ways(self.length, weights, *self._walled(walls))
        spots = [self.locate(point) for point in through]
        stretches = [each for start, end in pairwise(spots) for each in self._stretches(ways, start, end)]
        passage, begins, stops = (np.array(column) for column in zip(*stretches, strict=True))
        points = self.position(passage.repeat(2), np.column_stack([begins, stops]).ravel())
        moved = np.abs(np.diff(as_complex(points))) > SHORTEST
        first, last = self.cell_at(passage, begins), self.cell_at(passage, stops)
        owner, rank = spread(np.abs(last - first) + 1)
        cells = first[owner] + np.sign(last - first)[owner] * rank
        edges = self.cell_station[cells] + np.outer((-0.5, 0.5), self.cell_length[cells])
        low, high = np.clip(edges, np.minimum(begins, stops)[owner], np.maximum(begins, stops)[owner])
        distance = float(np.abs(stops - begins).sum())
        return Path(tuple(stretches), points[np.r_[True, moved]], cells, high - low, distance)

    def followed(self, mark: Mark, stoppings: Sequence[Stopping]) -> Path:
        """A route goes round stoppings and seals, and through doors. A drawing's own goes as it is drawn."""
        walked = stoppings if isinstance(mark, Route) and not mark.drawn else ()
        return self.path(*mark.points, walls=tuple(each for each in walked if each.on and each.use != "door"))

    def _where_walled(self, walls: tuple[Stopping, ...]) -> tuple[Ints, Floats]:
        """The passage and station wherever a wall cuts a centreline."""
        if not walls:
            return np.zeros(0, dtype=int), np.zeros(0)
        start, stop = self.spans(walls).swapaxes(0, 1)
        wall, passage, share = Fence(self.network.axes).hits(start, stop - start)
        places = as_complex(start[wall] + share[:, None] * (stop - start)[wall])
        return passage, self._project(passage, places)[0]

    def _stretches(self, ways: Ways, start: Spot, end: Spot) -> list[Stretch]:
        """A turn is free in the intersection of either end."""
        one, other = self.meetings
        passage, station = (np.array(column) for column in zip(start, end, strict=True))
        free = np.isin(self.node[one], self.cell_node[self.cell_at(passage, station)])
        turning = _TURN_COST * self.room_width * np.abs(self.turn(one, other)) * ~free
        turns = np.r_[one, other] ^ 1, np.r_[other, one], np.tile(turning, 2)
        if found := cheapest(ways, turns, start, end):
            return found
        if cheapest(Ways(ways.length, ways.weight, *self._walled(())), turns, start, end):
            raise InputError("Stoppings close every way between these two points. Make one of them a door.")
        raise InputError("No passage joins these two points. Move one, or open a passage between them.")


@dataclass
class _Slot:
    """One open ground, traced once however its crossings are set."""

    openings: shapely.MultiPolygon
    network: Network | None = None
    layouts: dict[tuple[Crossing, ...], Layout] = field(default_factory=dict)
    lock: Lock = field(default_factory=Lock)


_SLOTS: dict[int, _Slot] = {}
_SLOTS_LOCK = Lock()
_KEPT = 4


def layout_of(workings: Workings, progress: Progress = unwatched) -> Layout:
    """The layout of these workings, traced once however many threads ask for it."""
    openings, overpasses = workings.openings, workings.overpasses
    with _SLOTS_LOCK:
        slot = _keep(_SLOTS, id(openings), _SLOTS.get(id(openings)) or _Slot(openings))
    while not slot.lock.acquire(timeout=0.05):
        progress(0.0, "Tracing the passages")
    try:
        slot.network = slot.network or trace(openings, progress)
        layout = slot.layouts.get(overpasses) or Layout(parted(slot.network, overpasses), openings)
        return _keep(slot.layouts, overpasses, layout)
    finally:
        slot.lock.release()


def _keep(recent: dict[K, V], key: K, value: V) -> V:
    recent.pop(key, None)
    recent[key] = value
    if len(recent) > _KEPT:
        del recent[next(iter(recent))]
    return value
