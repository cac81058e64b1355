"""Array helpers over shapely, shared by the steps of an import."""

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.geometry import NOTHING, Shapes, segments
from uhfplanner.mine.groups import components
from uhfplanner.mine.widths import width_across

_SAMPLES = 300
_MOST_CROSSINGS = 500_000


def places(shapes: Shapes) -> Floats:
    """A point on each shape."""
    return shapely.get_coordinates(shapely.point_on_surface(shapes))


def sample(shapes: Shapes) -> Shapes:
    """Enough of them to take a median, and the same ones each time."""
    return shapes[np.random.default_rng(0).permutation(len(shapes))[:_SAMPLES]]


def points_along(lines: Shapes, count: int) -> Floats:
    """Evenly spread, except that a line to a far-off stray point counts for less."""
    pieces = segments(lines)
    along = pieces[:, 1] - pieces[:, 0]
    length = np.linalg.norm(along, axis=1)
    run = np.cumsum(np.minimum(length, 100 * np.quantile(length, 0.99)))
    random = np.random.default_rng(0)
    piece = np.searchsorted(run, (np.arange(count) + random.random(count)) / count * run[-1])
    return pieces[piece, 0] + along[piece] * random.random((count, 1))


def marked(count: int, indices: Ints) -> Bools:
    return np.bincount(indices, minlength=count) > 0


def touching_groups(shapes: Shapes) -> list[Shapes]:
    labels = components(shapely.STRtree(shapes).query(shapes, "intersects").T, len(shapes))
    order = np.argsort(labels, kind="stable")
    return np.split(shapes[order], np.flatnonzero(np.diff(labels[order])) + 1) if len(shapes) else []


def crossing_pieces(lines: Shapes) -> Shapes:
    """Lines cut where they cross; nothing if they cross as often as exploded cross-hatching does."""
    tried = sample(lines)
    if shapely.STRtree(lines).query(tried, "intersects").shape[1] * len(lines) > _MOST_CROSSINGS * len(tried):
        return NOTHING
    return shapely.get_parts(shapely.union_all(lines))


def pillar_size(pillars: Shapes) -> float:
    """The side of a square as large as the usual pillar, small marks among them counting for little."""
    sides = np.sqrt(shapely.area(pillars))
    weights = np.minimum(sides, np.quantile(sides, np.clip(1 - 10 / len(sides), 0.9, 0.98)))
    return float(np.quantile(sides, 0.5, weights=weights, method="inverted_cdf"))


def room_between(pillars: Shapes) -> tuple[float, float]:
    """`width_across` the rooms between pillars."""
    if len(pillars) < 2:
        return 0.0, 0.0
    size = pillar_size(pillars)
    pillars = pillars[shapely.area(pillars) > (size / 4) ** 2]
    return width_across(
        shapely.get_exterior_ring(shapely.orient_polygons(pillars, exterior_cw=True)), 4 * size
    )
