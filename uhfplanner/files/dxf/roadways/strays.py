"""Pairs of lines that are no roadway: a double border, a legend's sample, a table's row, a far-off scrap."""

import numpy as np
import shapely

from uhfplanner.arrays import Bools
from uhfplanner.files.dxf.shapes import marked
from uhfplanner.mine.geometry import Shapes
from uhfplanner.mine.groups import components

# In widths.
_SCRAP = 3
_BESIDE = 6
_LONG = 40
_SUBSTANTIAL = 0.2  # of the largest piece
_FAR = 10  # times the size of the largest piece


def are_strays(openings: Shapes, known: Shapes, width: float) -> Bools:
    ground = np.concatenate((openings, known))
    if not len(openings):
        return np.zeros(0, dtype=bool)
    length, is_known = shapely.area(ground) / width**2, np.arange(len(ground)) >= len(openings)
    filled, boxed = shapely.polygons(shapely.get_exterior_ring(ground)), shapely.oriented_envelope(ground)
    plain = (shapely.area(filled) > 0.9 * shapely.area(boxed)) & (shapely.get_num_interior_rings(ground) < 2)
    tree = shapely.STRtree(ground)
    holder, held = tree.query(boxed, "contains_properly")
    border = (
        plain & (shapely.get_num_interior_rings(ground) == 1) & marked(len(ground), holder[holder != held])
    )
    able = is_known | (~border & (length > _SCRAP))
    if not able.any():
        return ~able[: len(openings)]
    # A lone straight piece has nothing to show that it is a roadway, and counts for less.
    weight = able * length * np.where(plain & ~is_known, 0.3, 1.0)
    pairs = tree.query(ground, "dwithin", _BESIDE * width).T
    group = components(pairs[able[pairs].all(axis=1)], len(ground))
    total, branching = np.bincount(group, weight)[group], np.bincount(group, weight * ~plain)[group]
    main = shapely.multipolygons(ground[group == group[total.argmax()]]).convex_hull
    away = shapely.distance(main, ground)
    kept = (total > _SUBSTANTIAL * total.max()) | (branching > _LONG) | ((away == 0) & (length > _LONG / 2))
    kept = able & (kept | marked(len(ground), group[is_known])[group])
    return ~(kept & ((away < _FAR * main.length) | (total > 0.5 * total.max())))[: len(openings)]
