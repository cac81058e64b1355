"""How wide a mine's passages usually are, from rib to rib."""

import numpy as np
import shapely

from uhfplanner.mine.geometry import Shapes, segments

_SAMPLES = 300


def width_across(rings: Shapes, reach: float) -> tuple[float, float]:
    """The usual distance from a rib to the one that faces it, and the share of rib at about that distance.

    The open side of each ring is its left. Both are 0 if no rib faces another within `reach`.
    """
    pieces = segments(rings)
    run = np.cumsum(np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1))
    random = np.random.default_rng(0)
    start, end = pieces[np.searchsorted(run, random.uniform(0, run[-1], _SAMPLES))].transpose(1, 0, 2)
    along = end - start
    feet = start + along * random.uniform(0.05, 0.95, (_SAMPLES, 1))
    rays = reach * along[:, ::-1] * (-1, 1) / np.linalg.norm(along, axis=1, keepdims=True)
    lines = shapely.linestrings(np.stack((feet + 1e-4 * rays, feet + rays), axis=1))
    ray, ring = shapely.STRtree(rings).query(lines, "intersects")
    hits = shapely.distance(shapely.points(feet[ray]), shapely.intersection(lines[ray], rings[ring]))
    widths = np.full(_SAMPLES, np.inf)
    np.fmin.at(widths, ray, hits)
    if np.isinf(widths).all():
        return 0.0, 0.0
    width = float(np.median(widths[np.isfinite(widths)]))
    return width, float(np.mean(np.abs(widths / width - 1) < 0.35))


def room_within(openings: Shapes) -> float:
    """The usual width of the passages that these polygons outline."""
    reach = 8 * shapely.area(openings).sum() / shapely.length(openings).sum()
    return width_across(shapely.get_rings(shapely.orient_polygons(openings)), reach)[0] or reach / 4
