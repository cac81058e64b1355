"""One DXF entity as runs of points, in the coordinates of the block that holds it."""

from typing import Any, NamedTuple

import numpy as np
from ezdxf import path as paths
from ezdxf.math import Z_AXIS

from uhfplanner.arrays import Floats

LINEWORK = frozenset(
    {"LINE", "LWPOLYLINE", "POLYLINE", "MLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
    | {"HATCH", "MPOLYGON", "SOLID", "TRACE"}
)
_SAG = 0.002  # how far a chord may stray from its curve, as a share of the curve's extent


class Stroke(NamedTuple):
    points: Floats  # x, y and z. One that is closed ends on its first point
    width: float = 0.0  # of a wide polyline or an MLINE, whose middle the points follow


def is_linework(entity: Any) -> bool:
    kind = entity.dxftype()
    return kind in LINEWORK and (kind != "POLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline)


def flatten(entity: Any) -> list[Stroke]:
    kind = entity.dxftype()
    if kind == "LINE":
        return [Stroke(np.array((entity.dxf.start.xyz, entity.dxf.end.xyz)))]
    if kind == "LWPOLYLINE":
        return [_light_polyline(entity)]
    if kind == "POLYLINE":
        first = entity.vertices[0].dxf.start_width if len(entity) else 0.0
        return [Stroke(_polyline(entity), first or entity.dxf.default_start_width)]
    if kind == "MLINE":
        return [_multiline(entity)]
    if kind in ("HATCH", "MPOLYGON"):
        return [Stroke(_run(_points(loop), closed=True)) for loop in paths.from_hatch(entity)]
    return [Stroke(_points(paths.make_path(entity)))]


def _light_polyline(entity: Any) -> Stroke:
    x_y_widths_bulge = np.array(entity.lwpoints.values).reshape(-1, 5)
    width, plain = entity.dxf.const_width, not x_y_widths_bulge[:, 2:].any()
    if not plain and len(x_y_widths_bulge) > 1:  # an arrowhead tapers to nothing, and counts for nothing
        width = width or float(np.median(x_y_widths_bulge[:-1, 2:4].min(axis=1)))
    if not _in_plan(entity) or not (plain or not x_y_widths_bulge[:, 4].any()):
        return Stroke(_points(paths.make_path(entity)), width)
    x_y_widths_bulge[:, 2] = entity.dxf.elevation
    return Stroke(_run(x_y_widths_bulge[:, :3], entity.closed), width)


def _multiline(entity: Any) -> Stroke:
    """Midway between its outer lines, wherever it is justified."""
    points, widths = [], []
    for vertex in entity.vertices:
        offsets = [each[0] if len(each) else 0.0 for each in vertex.line_params]
        low, high = min(offsets), max(offsets)
        points.append((vertex.location + vertex.miter_direction * (low + high) / 2).xyz)
        widths.append((high - low) * vertex.miter_direction.cross(vertex.line_direction).magnitude)
    return Stroke(_run(np.array(points), entity.is_closed), float(widths[0]))


def _in_plan(entity: Any) -> bool:
    """Whether its own coordinates are the block's. Those of a mirrored entity are not."""
    return not entity.dxf.hasattr("extrusion") or Z_AXIS.isclose(entity.dxf.extrusion)


def _polyline(entity: Any) -> Floats:
    if entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED:  # the frame is stored, but not drawn
        entity.vertices[:] = [v for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
    if entity.is_3d_polyline or (_in_plan(entity) and not entity.has_arc):
        points = np.array([point.xyz for point in entity.points()]).reshape(-1, 3)
        if entity.is_2d_polyline and entity.dxf.elevation.z:
            points[:, 2] = entity.dxf.elevation.z
        return _run(points, entity.is_closed)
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
