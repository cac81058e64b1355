"""One DXF entity as runs of points, in the coordinates of the block that holds it."""

from typing import Any

import numpy as np
from ezdxf import path as paths
from ezdxf.math import Z_AXIS

from uhfplanner.arrays import Floats

LINEWORK = frozenset(
    {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HATCH", "MPOLYGON", "SOLID"}
)
_SAG = 0.002  # how far a chord may stray from its curve, as a share of the curve's extent


def is_linework(entity: Any) -> bool:
    kind = entity.dxftype()
    return kind in LINEWORK and (kind != "POLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline)


def flatten(entity: Any) -> list[Floats]:
    """Arrays of x, y and z. One that is closed ends on its first point."""
    kind = entity.dxftype()
    if kind == "LINE":
        return [np.array((entity.dxf.start.xyz, entity.dxf.end.xyz))]
    if kind == "LWPOLYLINE":
        x_y_widths_bulge = np.array(entity.lwpoints.values).reshape(-1, 5)
        if _in_plan(entity) and not x_y_widths_bulge[:, 4].any():
            return [_run(x_y_widths_bulge[:, :3] * (1, 1, 0), entity.closed)]
    if kind == "POLYLINE":
        return [_polyline(entity)]
    if kind in ("HATCH", "MPOLYGON"):
        return [_run(_points(loop), closed=True) for loop in paths.from_hatch(entity)]
    return [_points(paths.make_path(entity))]


def _in_plan(entity: Any) -> bool:
    """Whether its own coordinates are the block's. Those of a mirrored entity are not."""
    return not entity.dxf.hasattr("extrusion") or Z_AXIS.isclose(entity.dxf.extrusion)


def _polyline(entity: Any) -> Floats:
    if entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED:  # the frame is stored, but not drawn
        entity.vertices[:] = [v for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
    if entity.is_3d_polyline or (_in_plan(entity) and not entity.has_arc):
        return _run(np.array([point.xyz for point in entity.points()]), entity.is_closed)
    return _points(paths.make_path(entity))


def _run(points: Floats, closed: bool) -> Floats:
    if closed and len(points) > 2 and (points[0, 0] != points[-1, 0] or points[0, 1] != points[-1, 1]):
        return np.concatenate((points, points[:1]))
    return points


def _points(path: paths.Path) -> Floats:
    points = np.array([point.xyz for point in path.control_vertices()])
    if path.has_curves and np.isfinite(points).all():
        sag = max(_SAG * float(np.ptp(points, axis=0).max()), 1e-9 * float(np.abs(points).max()), 1e-9)
        return np.array([point.xyz for point in path.flattening(sag, segments=2)])
    return points
