"""The open space of a mine in plan, and where it lies in the drawing that it came from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.model.units import significant

_RIB_SLACK = 1.0  # m: a point picked on a ragged rib is still in the passage


@dataclass(frozen=True)
class Frame:
    """Ties local metres to the drawing's own coordinates, which can run to eleven million."""

    origin: tuple[float, float] = (0.0, 0.0)  # in drawing units
    metres_per_unit: float = 1.0

    def to_local(self, drawn: ArrayLike) -> Floats:
        return (np.asarray(drawn, dtype=float) - self.origin) * self.metres_per_unit

    def to_drawing(self, local: ArrayLike) -> Floats:
        return np.asarray(local, dtype=float) / self.metres_per_unit + self.origin


@dataclass(frozen=True, eq=False)
class Workings:
    """Everything that has been mined out, in local metres. Its holes are the pillars.

    Compared by identity, so that it is cheap as a cache key.
    """

    openings: shapely.MultiPolygon
    frame: Frame

    @cached_property
    def pillars(self) -> int:
        return int(shapely.get_num_interior_rings(shapely.get_parts(self.openings)).sum())

    def open_point(self, x: float, y: float) -> tuple[float, float]:
        """In local metres, a point of the drawing that must lie in an opening."""
        east, north = self.frame.to_local((x, y)).tolist()
        if (gap := self.openings.distance(shapely.Point(east, north))) > _RIB_SLACK:
            low, high = (
                "{:.0f},{:.0f}".format(*each)
                for each in self.frame.to_drawing(np.reshape(self.openings.bounds, (2, 2)))
            )
            raise InputError(
                f"{x:.10g},{y:.10g} lies in rock, {significant(gap / self.frame.metres_per_unit, 3)} drawing "
                f"units from an opening. The plan runs from {low} to {high}."
            )
        return east, north

    def reaches(self, points: ArrayLike, *, every: bool) -> bool:
        """Whether the openings reach `every` one of some local points, or else the area that they span."""
        spots = shapely.points(points) if every else shapely.multipoints(points).convex_hull
        return bool(np.all(shapely.dwithin(self.openings, spots, _RIB_SLACK)))
