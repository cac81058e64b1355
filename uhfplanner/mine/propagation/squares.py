"""A grid of squares over the plan, so that a ray tests only what is near it.

Squares are stored in tiles, and only where there are workings: a mine is mostly rock.
"""

from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.groups import spread
from uhfplanner.mine.propagation.compiled import compiled, inlined

_BITS = 3
_SIDE = 1 << _BITS  # squares along a tile
_SLACK = 1e-3  # m


class Squares(NamedTuple):
    west: float
    south: float
    size: float
    tiles: Ints  # the first square of each tile; the empty tiles all share the first

    @property
    def total(self) -> int:
        return int(self.tiles.max()) + _SIDE**2

    def centres(self) -> Floats:
        """Of every square but those of the empty tile, which come first."""
        corners = np.argwhere(self.tiles > 0)[:, None] * _SIDE + np.argwhere(np.ones((_SIDE, _SIDE)))
        return (corners.reshape(-1, 2) + 0.5) * self.size + (self.west, self.south)

    def file(self, low: Floats, high: Floats) -> "Filed":
        """Sorts boxes, given by two corners, into the squares that they touch."""
        corner = (self.west, self.south)
        first, last = (
            np.array((each - corner) / self.size, np.int32, order="C")
            for each in (low - _SLACK, high + _SLACK)
        )
        counts = np.zeros(self.total + 1, np.int32)
        _file(self.tiles, first, last, counts[1:], counts[:0])
        starts = counts.cumsum(dtype=np.int32)
        items = np.empty(starts[-1], np.int32)
        _file(self.tiles, first, last, starts[:-1].copy(), items)
        return Filed(starts, items)


class Filed(NamedTuple):
    """The things in square `s` are `items[starts[s]:starts[s + 1]]`."""

    starts: Ints
    items: Ints


def squares_over(points: Floats, size: float) -> Squares:
    """With a tile wherever one comes within a square of any of the points."""
    corner = points.min(axis=0) - 2.37 * size  # no round number, which ribs would fall on
    around = points[:, None] + 1.01 * size * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
    column, row = ((around.reshape(-1, 2) - corner) / (size * _SIDE)).astype(int).T
    used = np.zeros((column.max() + 1, row.max() + 1), dtype=bool)
    used[column, row] = True
    tiles = used.cumsum(dtype=np.int32).reshape(used.shape) * used * np.int32(_SIDE**2)
    return Squares(float(corner[0]), float(corner[1]), size, tiles)


def in_pieces(lines: Floats, longest: float) -> tuple[Floats, Ints]:
    """Lines [line, end, x or y] cut to fit the squares, and the line that each piece is from."""
    counts = np.ceil(np.hypot(*(lines[:, 1] - lines[:, 0]).T) / longest).astype(int)
    line, rank = spread(counts)
    share = ((rank[:, None] + (0, 1)) / counts[line, None])[..., None]
    return (1 - share) * lines[line, :1] + share * lines[line, 1:], line


@inlined
def square_at(tiles: Ints, column: int, row: int) -> int:
    """-1 off the plan."""
    if not (0 <= column >> _BITS < tiles.shape[0] and 0 <= row >> _BITS < tiles.shape[1]):
        return -1
    return tiles[column >> _BITS, row >> _BITS] + ((column & _SIDE - 1) << _BITS) + (row & _SIDE - 1)


@compiled
def _file(tiles: Ints, first: Ints, last: Ints, ends: Ints, items: Ints) -> None:
    """Counts each square's boxes into `ends`; and lists them at those ends, if there are `items` to fill."""
    for item in range(len(first)):
        for column in range(first[item, 0], last[item, 0] + 1):
            for row in range(first[item, 1], last[item, 1] + 1):
                square = square_at(tiles, column, row)
                if square >= _SIDE**2:
                    if len(items):
                        items[ends[square]] = item
                    ends[square] += 1
