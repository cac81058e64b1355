"""The open space of a mine in plan, and where it lies in the drawing that it came from."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.widths import room_within
from uhfplanner.model.units import LENGTH, System, significant

Point = tuple[float, float]
"""East and north, in local metres."""

BLANK = "The plan has no roadways yet. Draw them in the Drawing step."
RIB_SLACK = 1.0  # m: a point picked on a ragged rib is still in the passage
_BESIDE = 50.0  # m
_BLANK_SHEET = (0.0, 0.0, 600.0, 400.0)  # m


def point_tuple(coordinates: ArrayLike) -> tuple[Point, ...]:
    return tuple(map(tuple, np.reshape(coordinates, (-1, 2)).tolist()))


@dataclass(frozen=True)
class Frame:
    """Ties local metres to the drawing's own coordinates, which can run to eleven million."""

    origin: tuple[float, float] = (0.0, 0.0)  # in drawing units
    metres_per_unit: float = 1.0
    declared_units: int | None = None  # the drawing's own $INSUNITS, right or wrong; None with no drawing

    def to_local(self, drawn: ArrayLike) -> Floats:
        return (np.asarray(drawn, dtype=float) - self.origin) * self.metres_per_unit

    def to_drawing(self, local: ArrayLike) -> Floats:
        return np.asarray(local, dtype=float) / self.metres_per_unit + self.origin


@dataclass(frozen=True)
class Crossing:
    """Ground that two roadways share when seen from above. Unless they are `joined`, one passes over.

    Edge `i` of the outline runs from corner `i` to the next. A rib of one roadway is a mouth of the other.
    Whatever stands inside the outline is in the upper roadway.
    """

    outline: tuple[Point, ...]
    upper_ribs: tuple[int, ...]  # edges
    lower_ribs: tuple[int, ...]
    joined: bool = False
    by_user: bool = False  # made or changed by hand, so that it outlasts the drawing

    def __post_init__(self) -> None:
        edges = range(len(self.outline))
        if len(edges) < 3 or not all(each in edges for each in (*self.upper_ribs, *self.lower_ribs)):
            raise InputError("A crossing needs three corners or more, and ribs that are among its edges.")

    @property
    def at(self) -> Point:
        east, north = np.mean(self.outline, axis=0).tolist()
        return east, north

    def ribs(self, *, upper: bool) -> Floats:
        """As [rib, end, x or y]."""
        corners = np.array(self.outline)
        edges = np.stack((corners, np.roll(corners, -1, axis=0)), axis=1)
        return edges[list(self.upper_ribs if upper else self.lower_ribs)]


@dataclass(frozen=True)
class Label:
    """The name of an entry, a crosscut or a part of the mine, where the drawing has it."""

    text: str
    at: Point


@dataclass(frozen=True)
class Mend:
    """Ground that was changed by hand. It is kept so that it can be changed again on the next drawing."""

    becomes: Literal["open", "rock", "gob"]
    areas: tuple[tuple[tuple[Point, ...], ...], ...]  # each as its outline, and then its holes

    def __post_init__(self) -> None:
        if not (self.areas and all(rings and min(map(len, rings)) >= 3 for rings in self.areas)):
            raise InputError("A mend needs an outline of three corners or more.")


@dataclass(frozen=True, eq=False)
class Workings:
    """The open ground of every level, seen from above, in local metres. Its holes are the pillars.

    Compared by identity, so that it is cheap as a cache key.
    """

    openings: shapely.MultiPolygon
    frame: Frame
    crossings: tuple[Crossing, ...] = ()
    gob: shapely.MultiPolygon = field(default_factory=shapely.MultiPolygon)  # caved or sealed, so not open
    labels: tuple[Label, ...] = ()
    mends: tuple[Mend, ...] = ()  # that have been made to it, in order

    @property
    def overpasses(self) -> tuple[Crossing, ...]:
        return tuple(each for each in self.crossings if not each.joined)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, of the ground and the labels beside it; or of a sheet to draw on."""
        if self.openings.is_empty and self.gob.is_empty:
            return _BLANK_SHEET
        ground = shapely.box(*shapely.total_bounds([self.openings, self.gob]))
        labels = shapely.points(np.reshape([each.at for each in self.labels], (-1, 2)))
        return tuple(
            shapely.total_bounds([ground, *labels[shapely.dwithin(ground, labels, _BESIDE)]]).tolist()
        )

    @cached_property
    def pillars(self) -> int:
        return int(shapely.get_num_interior_rings(shapely.get_parts(self.openings)).sum())

    @cached_property
    def room_width(self) -> float:
        """The usual width from rib to rib, wherever one is quoted. A blank plan's is zero."""
        return 0.0 if self.openings.is_empty else room_within(shapely.get_parts(self.openings))

    def in_words(self, system: System) -> str:
        width = LENGTH.write(self.room_width, system, 3)
        if not self.pillars:
            return f"roadways {width} wide, and no pillars"
        return f"{self.pillars:,} pillar{'s' * (self.pillars > 1)}, in rooms {width} wide"

    def open_point(self, x: float, y: float) -> tuple[float, float]:
        """In local metres, a point of the drawing that must lie in an opening."""
        if self.openings.is_empty:
            raise InputError(f"{x:.10g},{y:.10g} lies in rock. {BLANK}")
        east, north = self.frame.to_local((x, y)).tolist()
        if (gap := self.openings.distance(shapely.Point(east, north))) > RIB_SLACK:
            low, high = (
                "{:.0f},{:.0f}".format(*each)
                for each in self.frame.to_drawing(np.reshape(self.openings.bounds, (2, 2)))
            )
            ground = "gob or a sealed area" if shapely.intersects_xy(self.gob, east, north) else "rock"
            away = significant(gap / self.frame.metres_per_unit, 3)
            raise InputError(
                f"{x:.10g},{y:.10g} lies in {ground}, {away} drawing units from an opening. "
                f"The plan runs from {low} to {high}."
            )
        return east, north

    def reaches(self, points: ArrayLike, *, every: bool) -> bool:
        """Whether the openings reach `every` one of some local points, or else the area that they span."""
        spots = shapely.points(points) if every else shapely.multipoints(points).convex_hull
        return bool(np.all(shapely.dwithin(self.openings, spots, RIB_SLACK)))
