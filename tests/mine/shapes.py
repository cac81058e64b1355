"""Synthetic mine outlines whose passages are known by construction. Everything is in metres."""

import math

import numpy as np
import shapely
from shapely import affinity

from uhfplanner.mine.plan.generate import Grid, generate


def whole(*parts: shapely.Geometry) -> shapely.MultiPolygon:
    pieces = shapely.get_parts(shapely.union_all(parts))
    return shapely.MultiPolygon([each for each in pieces if each.geom_type == "Polygon"])


def tunnel(width: float, *points: tuple[float, float]) -> shapely.Polygon:
    """Along a centreline, with square corners and ends."""
    return shapely.LineString(points).buffer(width / 2, cap_style="flat", join_style="mitre")


def arc(centre: tuple[float, float], radius: float, start: float, stop: float) -> list[tuple[float, float]]:
    angles = np.radians(np.linspace(start, stop, 90))
    return [(centre[0] + radius * math.cos(each), centre[1] + radius * math.sin(each)) for each in angles]


def grid(**dimensions: float) -> shapely.MultiPolygon:
    return generate(Grid(**dimensions)).openings


def coal_grid(**changes: float) -> shapely.MultiPolygon:
    """6 m entries and crosscuts on 24 m centres."""
    return grid(**{"entry_width": 6, "crosscut_width": 6, "pillar_length": 18, "pillar_width": 18} | changes)


def turned(openings: shapely.MultiPolygon, degrees: float) -> shapely.MultiPolygon:
    return affinity.rotate(openings, degrees, origin=(0, 0))


def rounded(openings: shapely.MultiPolygon, radius: float) -> shapely.MultiPolygon:
    """With the corners of its pillars worn off."""
    return whole(openings.buffer(radius, join_style="mitre").buffer(-radius, quad_segs=4))


def ragged(
    openings: shapely.MultiPolygon, amplitude: float = 0.3, spacing: float = 1.5, seed: int = 0
) -> shapely.MultiPolygon:
    """With a vertex every `spacing`, each moved at random by up to `amplitude` east and north."""
    random = np.random.default_rng(seed)
    parts = []
    # Where a ring starts, and how many points it gets, must not hang on the last bit of a sine.
    for part in shapely.get_parts(shapely.normalize(shapely.set_precision(openings, 1e-4))):
        rings = shapely.segmentize(shapely.get_rings(part), spacing)
        outlines = [shapely.get_coordinates(ring)[:-1] for ring in rings]
        shell, *holes = (each + random.uniform(-amplitude, amplitude, each.shape) for each in outlines)
        parts.append(shapely.Polygon(shell, holes))
    rough = shapely.MultiPolygon(parts)
    return rough if rough.is_valid else whole(shapely.make_valid(rough, method="structure"))


def odd_pillars(seed: int = 0) -> shapely.MultiPolygon:
    """Old workings: rooms 5 to 8 m wide round pillars of three to eight sides, in no rows."""
    random = np.random.default_rng(seed)
    field = shapely.box(0, 0, 170, 130)
    cells = shapely.voronoi_polygons(
        shapely.multipoints(random.uniform(0, (170, 130), (32, 2))), ordered=True
    )
    blocks = shapely.intersection(shapely.get_parts(cells), field)
    pillars = shapely.buffer(blocks, -random.uniform(2.5, 4, len(blocks)))
    return whole(field.buffer(3, join_style="mitre") - shapely.union_all(pillars))


def irregular_mine() -> shapely.MultiPolygon:
    """Mains, two panels at angles, old workings, a curved decline, a shop and some stubs."""
    mains = coal_grid(entries=4, crosscuts=16)
    north = affinity.translate(
        turned(coal_grid(entries=4, crosscuts=6, angle=math.radians(60)), 90), 120, 135
    )
    south = affinity.translate(turned(coal_grid(entries=3, crosscuts=6, stagger=12), -55), 216, -50)
    return whole(
        mains,
        north,
        *(tunnel(6, (x, 72), (x, 135 + (120 - x) / math.sqrt(3))) for x in (72, 96, 120)),
        south,
        tunnel(6, (216, 0), (216, -50)),
        tunnel(5, (264, 0), (255.3, -22.5)),
        affinity.translate(odd_pillars(), 200, 115),
        tunnel(8, (240, 72), (240, 115)),
        tunnel(4, (336, 72), (336, 115)),
        tunnel(5, (0, 24), *arc((-40, -36), 60, 90, 270), (60, -96)),
        shapely.box(60, -116, 120, -80),
        tunnel(6, (360, 48), (400, 48)),
        tunnel(10, (400, 48), (450, 48)),
        *(tunnel(6, (x, 0), (x, -depth)) for x, depth in ((48, 6), (72, 12), (96, 25), (132, 18))),
    )


def worked_coal() -> shapely.MultiPolygon:
    """Mains with 60° crosscuts and a row of retreat cuts, and a square panel. Ribs are worn and ragged."""
    mains = coal_grid(entries=5, crosscuts=7, angle=math.radians(60))
    panel = affinity.translate(turned(coal_grid(entries=3, crosscuts=5), 90), 150, 96)
    cuts = [tunnel(3.5, (x, 24), (x + 6, 34)) for x in np.arange(20, 150, 8.3)]
    return whole(ragged(rounded(whole(mains, panel, *cuts), 1.2), 0.35, 5).simplify(0.25))


def stope() -> shapely.MultiPolygon:
    """80 m square, with drifts to the west, north and east that are in line with nothing."""
    drifts = tunnel(6, (-120, 0), (0, 0)), tunnel(6, (20, 0), (20, 120)), tunnel(6, (0, -20), (120, -20))
    return whole(shapely.box(-40, -40, 40, 40), *drifts)


def limestone(seed: int = 0, columns: int = 12, rows: int = 9) -> shapely.MultiPolygon:
    """Blasted rooms of about 12 m in rough rows. Pillars run from 6 m stumps to 64 m blocks."""
    random = np.random.default_rng(seed)
    middles = 25.0 * np.stack(np.meshgrid(range(columns), range(rows)), axis=-1).reshape(-1, 2)
    sizes = random.uniform(10, 16, middles.shape) * np.where(random.random((len(middles), 1)) < 0.1, 0.6, 1)
    corners = middles[:, None] + sizes[:, None] / 2 * [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    pillars = shapely.polygons(corners + random.uniform(-1.2, 1.2, corners.shape))
    chosen = random.permutation(len(middles))
    missing, grown = np.split(chosen[: len(middles) // 20 * 2], 2)
    spans = 25 * random.integers(0, 3, (len(grown), 2))
    ends = np.minimum(middles[grown] + spans, middles.max(axis=0))
    blocks = shapely.box(*(middles[grown] - 7).T, *(ends + 7).T)
    rock = shapely.union_all([*np.delete(pillars, missing), *blocks])
    field = shapely.box(-19, -19, *(middles.max(axis=0) + 19))
    faces = [
        tunnel(12, (x + 12.5, 0), (x + 12.5, -random.uniform(19, 50))) for x in middles[: columns - 1, 0]
    ]
    rough = ragged(rounded(whole(whole(field, *faces) - rock), 2), 0.7, 2.5, seed)
    shell, *holes = shapely.get_rings(max(rough.geoms, key=shapely.area))
    return whole(shapely.Polygon(shell, [hole for hole in holes if hole.length > 12]))
