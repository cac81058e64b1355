"""From the faces that are open to the ground that is: each grows to the middle of the lines round it."""

import zlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.picture.faces import FIRST, INK, SOLID, THICKEST_LINE, Faces
from uhfplanner.files.picture.masks import TOUCHING, Tile, broad, grown, raced, shrunk

WIDEST = 2.6  # roadway widths: more open ground than this is doubted
_SHORTEST_ROADWAY = 2.0  # widths, that is taken for the way in to wide ground


@dataclass(frozen=True, eq=False)
class Grown:
    """One tile's own part. Places are in pixels of the whole level."""

    packed: bytes
    wide: Floats  # the middle of each patch of wide ground
    leaks: Floats  # where roadways run out into such ground, with no line between
    at_edge: Floats  # where it meets the edge of the picture

    def openness(self, tile: Tile) -> NDArray[np.uint8]:
        """2 where it is open, 0 in rock, and 1 on the very middle of a line."""
        left, top, right, bottom = tile.own
        return np.frombuffer(zlib.decompress(self.packed), np.uint8).reshape(bottom - top, right - left)


def grow(faces: Faces, tile: Tile, chosen: Bools) -> Grown:
    """`chosen` has an entry for each of the tile's own numbers."""
    codes = faces.pieces[tile].codes()
    cores = chosen.take(codes)
    opened, rock = cores, (codes >= FIRST) & ~cores
    ground = (codes != INK) & (codes != SOLID)
    # First over the ground alone, so that they meet in the middle of any line and of any break in one.
    opened, rock = raced(opened, rock, ground, 2 * faces.clearance + 2)
    rock = rock | (codes == SOLID)
    opened, rock = raced(opened, rock, ~rock, round(THICKEST_LINE * faces.width / 2) + faces.clearance)
    openness = opened.astype(np.uint8) + (opened & ~rock)
    own, corner = tile.within(tile.own), np.array(tile.own[:2])
    middles = shrunk(opened, WIDEST * faces.width / 2)
    wide = _places(middles[own]) + corner
    leaks = _places(_leaks(cores, faces)[own]) + corner if middles.any() else wide
    edge = np.zeros_like(opened[own])
    edge[0], edge[:, 0] = tile.own[1] == 0, tile.own[0] == 0
    edge[-1] |= tile.own[3] == faces.paper.size[1]
    edge[:, -1] |= tile.own[2] == faces.paper.size[0]
    at_edge = _places(edge & cores[own]) + corner
    return Grown(zlib.compress(openness[own].tobytes(), 1), wide, leaks, at_edge)


def _leaks(cores: Bools, faces: Faces) -> Bools:
    """Where a long narrow part of a face opens on a wide part."""
    wide = grown(broad(cores, WIDEST * faces.width / 2 - faces.clearance), 2) & cores
    narrow, _ = ndimage.label(cores & ~wide)
    long = np.bincount(narrow.ravel()) >= _SHORTEST_ROADWAY * faces.width**2
    long[0] = False
    return long.take(narrow) & grown(wide, 1)


def _places(mask: Bools) -> Floats:
    """A point in each piece of a mask, near its middle."""
    if not mask.any():
        return np.empty((0, 2))
    labels: Ints = ndimage.label(mask, TOUCHING)[0]
    places = []
    for number, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        inside = np.argwhere(labels[rows, columns] == number)
        inside = inside[:: len(inside) // 1000 + 1]
        row, column = inside[np.abs(inside - inside.mean(axis=0)).sum(axis=1).argmin()]
        places.append((columns.start + column + 0.5, rows.start + row + 0.5))
    return np.array(places)
