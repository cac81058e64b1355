"""Growing and shrinking masks, and the tiles that keep a large picture's working memory small."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from uhfplanner.arrays import Bools
from uhfplanner.files.picture.sheet import Box

TILE = 1024
TOUCHING = np.ones((3, 3), bool)


@dataclass(frozen=True)
class Tile:
    own: Box
    window: Box  # with a margin, so that what is worked out for `own` does not show the seams

    def within(self, box: Box) -> tuple[slice, slice]:
        """The rows and columns of the window that a box takes up."""
        left, top = self.window[:2]
        return slice(box[1] - top, box[3] - top), slice(box[0] - left, box[2] - left)

    def shared_with(self, other: "Tile") -> Box | None:
        left, top = map(max, self.window[:2], other.window[:2])
        right, bottom = map(min, self.window[2:], other.window[2:])
        return (left, top, right, bottom) if left < right and top < bottom else None


def tiles(size: tuple[int, int], margin: int, step: int = 1) -> list[Tile]:
    """Their corners and margins are multiples of `step`."""
    (width, height), side, margin = size, TILE // step * step, -(-margin // step) * step

    def box(x: int, y: int, by: int) -> Box:
        return max(x - by, 0), max(y - by, 0), min(x + side + by, width), min(y + side + by, height)

    return [
        Tile(box(x, y, 0), box(x, y, margin)) for y in range(0, height, side) for x in range(0, width, side)
    ]


class _Bits:
    """Masks as Python's long integers, a bit to a pixel, which shift ten times faster than arrays do."""

    def __init__(self, shape: tuple[int, ...], gutter: int) -> None:
        """The `gutter` between rows keeps what is shifted off one from coming on to the next."""
        self._rows, self._columns = shape
        self.row = (self._columns + gutter + 7) // 8 * 8

    def packed(self, mask: Bools) -> int:
        rows = np.zeros((self._rows, self.row // 8), np.uint8)
        rows[:, : (self._columns + 7) // 8] = np.packbits(mask, axis=1, bitorder="little")
        return int.from_bytes(rows.tobytes(), "little")

    def unpacked(self, bits: int) -> Bools:
        size = self._rows * self.row // 8
        rows = np.frombuffer(bits.to_bytes(max(size, bits.bit_length() // 8 + 1), "little"), np.uint8, size)
        return np.unpackbits(
            rows.reshape(self._rows, -1), axis=1, count=self._columns, bitorder="little"
        ).view(bool)

    def stepped(self, bits: int, *, diagonally: bool) -> int:
        """Grown by one pixel."""
        wider = bits | bits << 1 | bits >> 1
        moved = wider if diagonally else bits
        return wider | moved << self.row | moved >> self.row


def grown(mask: Bools, radius: float) -> Bools:
    """By an octagon. Each shift doubles how far it has grown."""
    slant, layout = int(0.3 * radius), _Bits(mask.shape, round(radius))
    upright, bits, row = round(radius) - 2 * slant, layout.packed(mask), layout.row
    headroom = round(radius) * (row + 1)  # for what leaves the first row and comes back
    bits <<= headroom
    for step, reach in ((1, upright), (row, upright), (row + 1, slant), (row - 1, slant)):
        done = 0
        while done < reach:
            by = min(done + 1, reach - done)
            bits |= bits << by * step | bits >> by * step
            done += by
    return layout.unpacked(bits >> headroom)


def raced(one: Bools, other: Bools, allowed: Bools, steps: int) -> tuple[Bools, Bools]:
    """Both spread over what neither has. What they reach together is both's, and spreads no farther."""
    layout = _Bits(one.shape, 1)
    first, second, free = (layout.packed(each) for each in (one, other, allowed & ~(one | other)))
    for step in range(steps):
        tied = first & second
        won = [layout.stepped(each ^ tied, diagonally=step % 3 != 2) & free for each in (first, second)]
        first, second, free = first | won[0], second | won[1], free ^ (won[0] | won[1])
    return layout.unpacked(first), layout.unpacked(second)


def shrunk(mask: Bools, radius: float) -> Bools:
    return ~grown(~mask, radius)


def broad(mask: Bools, radius: float) -> Bools:
    """The parts that a disc of this radius can reach without leaving the mask."""
    middles = shrunk(mask, radius)
    return grown(middles, radius) if middles.any() else middles


def without_specks(mask: Bools, area: float) -> Bools:
    """Less its pieces of up to `area` pixels."""
    labels, count = ndimage.label(mask, TOUCHING)
    found, kept = labels[mask], np.zeros_like(mask)
    kept[mask] = (np.bincount(found, minlength=count + 1) > area)[found]
    return kept
