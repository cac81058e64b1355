"""XCLIP: the part of an inserted block that CAD shows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from ezdxf.xclip import XClip

from uhfplanner.arrays import Floats
from uhfplanner.mine.geometry import polygons_in


@dataclass(frozen=True, eq=False)
class Clip:
    boundary: shapely.Geometry  # in the drawing's coordinates
    inverted: bool

    @classmethod
    def of(cls, insert: Any, matrix: Floats) -> "Clip | None":
        """`matrix` takes the block to the drawing."""
        if not insert.has_extension_dict or not (clip := XClip(insert)).is_clipping_enabled:
            return None
        path = clip.get_block_clipping_path()
        corners = np.array([(each.x, each.y) for each in path.inner_polygon()]).reshape(-1, 2)
        corners = corners @ matrix[:2, :2] + matrix[3, :2]
        if len(corners) < 3 or not np.isfinite(corners).all():
            return None
        boundary = shapely.make_valid(shapely.Polygon(corners))
        shapely.prepare(boundary)
        return cls(boundary, path.is_inverted_clip)

    def shows(self, point: Floats) -> bool:
        return bool(shapely.intersects_xy(self.boundary, *point[:2]) != self.inverted)

    def cut(self, points: Floats) -> list[Floats]:
        """A closed outline stays closed, along the edge of the clip."""
        if not np.isfinite(points).all():
            return [points]
        line = shapely.LineString(points)
        if self.boundary.covers(line):
            return [] if self.inverted else [points]
        if line.is_ring:
            pieces = shapely.get_rings(polygons_in(self._shown(shapely.Polygon(points))))
        else:
            pieces = shapely.get_parts(self._shown(line))
        runs = (shapely.get_coordinates(each, include_z=True) for each in pieces if each.length)
        return [np.where(np.isnan(run), points[0], run) for run in runs]

    def _shown(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shape - self.boundary if self.inverted else shape & self.boundary
