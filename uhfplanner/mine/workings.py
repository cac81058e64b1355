"""The open space of a mine in plan, and where it lies in the drawing that it came from."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from uhfplanner.arrays import Floats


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

    @property
    def pillars(self) -> int:
        return int(shapely.get_num_interior_rings(shapely.get_parts(self.openings)).sum())
