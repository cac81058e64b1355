"""Array helpers over shapely."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import Delaunay

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.vectors import cross

Shapes = NDArray[np.object_]
"""An array of shapely geometries."""

NOTHING: Shapes = np.empty(0, dtype=object)


def polygons_in(geometry: Any) -> Shapes:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return parts[(shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)]


def segments(lines: Shapes) -> Floats:
    """Every straight piece, as [piece, end, x or y]."""
    points, owner = shapely.get_coordinates(lines, return_index=True)
    return np.stack((points[:-1], points[1:]), axis=1)[owner[:-1] == owner[1:]]


def triangulate(samples: Floats, shake: float) -> tuple[Floats, Ints, Ints]:
    """The points, Delaunay triangles and their neighbours.

    Qhull is slow on points in exact lines and circles, so they are shaken a little and boxed in.
    """
    shaken = samples + np.random.default_rng(0).uniform(-shake, shake, samples.shape)
    middle, size = (samples.min(axis=0) + samples.max(axis=0)) / 2, np.ptp(samples, axis=0).max()
    points = np.concatenate([shaken, middle + size * np.array([[-1, -1], [1.1, -1], [1, 1.2], [-1, 1]])])
    mesh = Delaunay(points - middle, qhull_options="Qbb Q12 Q5")
    return points, mesh.simplices, mesh.neighbors


class Fence:
    """Straight pieces of line, indexed so that many rays can be cast at them at once."""

    def __init__(self, pieces: Floats) -> None:
        self.pieces = pieces
        self.tree = shapely.STRtree(shapely.linestrings(pieces))

    def hits(self, start: Floats, reach: Floats) -> tuple[Ints, Ints, Floats]:
        """Each meeting of a ray from `start` to `start + reach`: the ray, the piece and the share gone."""
        ray, piece = self.tree.query(shapely.linestrings(np.stack((start, start + reach), axis=1)))
        offset, along = self.pieces[piece, 0] - start[ray], self.pieces[piece, 1] - self.pieces[piece, 0]
        turn = cross(reach[ray], along)
        turn = np.where(turn == 0, np.nan, turn)
        gone, where = cross(offset, along) / turn, cross(offset, reach[ray]) / turn
        met = (gone >= 0) & (gone <= 1) & (where >= -1e-9) & (where <= 1 + 1e-9)
        return ray[met], piece[met], gone[met]

    def first(self, start: Floats, reach: Floats) -> tuple[Ints, Floats]:
        """The piece that each ray meets first and the share gone; or -1 and infinity."""
        ray, piece, gone = self.hits(start, reach)
        order = np.argsort(-gone, kind="stable")
        nearest, share = np.full(len(start), -1), np.full(len(start), np.inf)
        nearest[ray[order]], share[ray[order]] = piece[order], gone[order]
        return nearest, share
