"""A PDF page or a scan that lies under a plan, and the clicks that traced the plan from it."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.plan.workings import Point

Spot = tuple[float, float]
"""Right and up from a picture's bottom left corner, in widths of the picture."""


@dataclass(frozen=True, eq=False)
class Picture:
    """A file as it was given. Compared by identity, so that undo and caches never read or copy it."""

    name: str
    page: int = 0
    content: bytes = field(default=b"", repr=False)


@dataclass(frozen=True, kw_only=True)
class Tracing:
    """All that the user told the tracer."""

    width: float  # m, of a usual roadway
    gap: float  # m: shorter breaks in a line are bridged
    through: bool = True  # goes on past a line that only crosses a roadway
    clicks: tuple[Spot, ...] = ()  # inside openings
    closures: tuple[tuple[Spot, Spot], ...] = ()  # lines across portals and leaks

    def __post_init__(self) -> None:
        if self.width <= 0 or self.gap < 0:
            raise InputError("A tracing needs a roadway width above zero, and a gap of zero or more.")


@dataclass(frozen=True, kw_only=True)
class Underlay:
    picture: Picture
    corner: Point = (0.0, 0.0)  # where its bottom left corner lies
    edge: Point  # from there to its bottom right corner, in metres east and north
    tracing: Tracing | None = None  # None if the plan came from elsewhere
    shown: bool = True

    def __post_init__(self) -> None:
        if not 1 <= self.span <= 1e6:
            raise InputError("The picture must span between 1 m and 1,000 km. Check its scale.")

    @property
    def span(self) -> float:
        """The metres from its left edge to its right."""
        return abs(complex(*self.edge))

    def to_local(self, spots: ArrayLike) -> Floats:
        east, north = self.edge
        return np.asarray(spots, dtype=float) @ [[east, north], [-north, east]] + self.corner

    def to_spots(self, points: ArrayLike) -> Floats:
        east, north = self.edge
        return (
            (np.asarray(points, dtype=float) - self.corner) @ [[east, -north], [north, east]] / self.span**2
        )

    def matching(self, spots: ArrayLike, points: ArrayLike) -> "Underlay":
        """Moved, turned and scaled so that two of its spots lie on two points of the plan."""
        (one, other), (first, second) = (np.asarray(each) @ [1, 1j] for each in (spots, points))
        if one == other or first == second:
            raise InputError("Matching needs two different places. Pick two that lie far apart.")
        edge = complex((second - first) / (other - one))
        corner = complex(first - edge * one)
        return replace(self, corner=(corner.real, corner.imag), edge=(edge.real, edge.imag))
