"""Several plans side by side in one file: each in a border of its own, or copies of one mine."""

import numpy as np
import shapely

from uhfplanner.files.dxf.choices import Sheet
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.ground import Ground
from uhfplanner.files.dxf.shapes import crossing_pieces
from uhfplanner.mine.geometry import NOTHING, Shapes, polygons_in, segments
from uhfplanner.mine.groups import components
from uhfplanner.mine.vectors import norm

_SUBSTANTIAL = 0.15  # of the largest piece of ground
_APART = 0.03  # of the way round it
_COPY = 0.85  # the least area of one copy, against another


def find_sheets(drawing: Drawing, ground: Ground) -> tuple[Sheet, ...]:
    """None if there is one plan. Otherwise each, from west to east, and last the whole file."""
    if len(ground.openings) < 2:
        return ()
    area = shapely.area(ground.drawn)
    pieces = ground.drawn[area > _SUBSTANTIAL * area.max()]
    hulls = shapely.convex_hull(pieces)
    group = components(
        shapely.STRtree(hulls).query(hulls, "dwithin", _APART * shapely.length(hulls).max()).T, len(hulls)
    )
    if not group.any():
        return ()
    plans = np.array([shapely.multipolygons(pieces[group == each]) for each in np.unique(group)])
    boxes = _borders(drawing, plans)
    if len(boxes) < 2 and shapely.area(plans).min() > _COPY * shapely.area(plans).max():
        boxes = shapely.envelope(plans)
        gap = min(one.distance(other) for one in boxes for other in boxes if one is not other)
        boxes = shapely.buffer(boxes, gap / 2, join_style="mitre") if gap else NOTHING
    if len(boxes) < 2:
        return ()
    bounds = sorted(map(tuple, shapely.bounds(boxes).tolist()))
    sheets = [
        Sheet(f"Sheet {number} at X {each[0]:.0f} to {each[2]:.0f}, Y {each[1]:.0f} to {each[3]:.0f}", each)
        for number, each in enumerate(bounds, 1)
    ]
    return (*sheets, Sheet("All of them, as one mine", tuple(shapely.total_bounds(boxes).tolist())))


def _borders(drawing: Drawing, plans: Shapes) -> Shapes:
    """For each plan, the smallest frame of long straight lines round it, if that leaves another plan out."""
    pieces = segments(drawing.lines(layer.name for layer in drawing.layers))
    least = min(np.ptp(np.reshape(each.bounds, (2, 2)), axis=0).min() for each in plans) / 2
    long = shapely.linestrings(pieces[norm(pieces[:, 1] - pieces[:, 0]) > least])
    found: dict[bytes, shapely.Polygon] = {}
    for plan in plans:
        clear = long[~shapely.intersects(plan.convex_hull, long)]
        faces = polygons_in(shapely.polygonize(crossing_pieces(clear))) if len(clear) else NOTHING
        for face in faces[shapely.contains(faces, plan.convex_hull)]:
            inside = shapely.intersects(face.envelope, plans)
            if not inside.all():
                found[inside.tobytes()] = face.envelope
    return np.array(list(found.values()), dtype=object)
