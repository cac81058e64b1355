"""Parts a picture into faces: the patches of plain ground that its lines enclose."""

import zlib
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage, sparse

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.files.picture.grid import Family, find_grid
from uhfplanner.files.picture.masks import Tile, broad, grown, shrunk, tiles
from uhfplanner.files.picture.paper import Colour, Paper
from uhfplanner.progress import Progress

# In roadway widths:
THICKEST_LINE = 0.5  # thicker ink is solid rock
_TALLEST_TEXT = 1.1  # a thicker crowd of lines is hatching
_LEAST_FACE = 0.2  # the side of a square of its core's area: a smaller one is the inside of a letter
_WIDEST_ROADWAY = 2.0  # an intersection is 1.4 across
_MARGIN = 3.0

_WIDE_SHARE = 0.15  # of a face's area, above which it is not roadways

INK, LOOSE, SOLID, FIRST = range(4)
"""What a tile's pixel holds: a line, ground too close to one to be sure of, solid rock, or a face's core."""


@dataclass(frozen=True, eq=False)
class _Piece:
    """One tile, as its own faces' numbers."""

    shape: tuple[int, ...]
    packed: bytes
    fill: Ints  # of each number: 0 for paper
    area: Floats  # out to the middle of its lines, and in the tile's own part only
    wide_area: Floats
    contacts: Floats  # as rows of two numbers, x and y

    def codes(self) -> Ints:
        return np.frombuffer(zlib.decompress(self.packed), np.uint16).reshape(self.shape)


class Faces:
    """Ground within half a `gap` of ink is no face's core, so a face does not run through a broken line.

    Lengths are in pixels of the paper's level.
    """

    def __init__(
        self, paper: Paper, fills: tuple[Colour, ...], width: float, gap: float, gridded: bool
    ) -> None:
        self.paper, self._fills, self.width = paper, fills, width
        self.clearance = max(round(gap / 2), 1)
        self.step = max(round(width / 7), 1)  # between samples of area and contact
        self.tiles = tiles(paper.size, round(_MARGIN * width + 2 * self.clearance), self.step)
        self.grid: tuple[Family, ...] | None = None if gridded else ()  # None until it is looked for
        self._made: dict[Tile, tuple[bytes, _Piece]] = {}
        self._links: dict[tuple[_Piece, _Piece], Ints] = {}

    def find(self, closures: Floats, progress: Progress) -> None:
        """With these lines drawn in. Only the tiles whose lines have changed are worked again."""
        self._find(closures, progress)
        if self.grid is None:
            progress(1.0, "Looking for a grid")
            middles = self.contacts / self.width
            self.grid = find_grid(middles, np.divide(self.paper.size, self.width))
            if self.grid:
                self._made.clear()
                self._find(closures, progress)

    def _find(self, closures: Floats, progress: Progress) -> None:
        for done, tile in enumerate(self.tiles):
            progress(done / len(self.tiles), "Rubbing out the grid" if self.grid else "Finding the lines")
            near = closures[
                ((closures.max(1) >= tile.window[:2]) & (closures.min(1) <= tile.window[2:])).all(1)
            ]
            if tile not in self._made or self._made[tile][0] != near.tobytes():
                self._made[tile] = near.tobytes(), self._piece(tile, near)
        self.pieces = {tile: piece for tile, (_, piece) in self._made.items()}
        self._number(self._across_tiles(progress))

    def at(self, pixel: Floats) -> int | None:
        """The face whose core is nearest to a point, within half a roadway."""
        x, y, reach = int(pixel[0]), int(pixel[1]), round(self.width / 2) + self.clearance
        tile = next(each for each in self.tiles if x < each.own[2] and y < each.own[3])
        codes = self.pieces[tile].codes()
        rows, columns = np.nonzero(codes >= FIRST)
        away = np.hypot(columns + tile.window[0] - x, rows + tile.window[1] - y)
        if not len(away) or away[nearest := away.argmin()] > reach:
            return None
        return int(self.numbers[tile][codes[rows[nearest], columns[nearest]]])

    def _piece(self, tile: Tile, closures: Floats) -> _Piece:
        grounds = self.paper.grounds(tile.window, self._fills, self.grid or (), self.width)
        closed = _drawn(closures - tile.window[:2], grounds[0].shape)
        codes, fill = np.zeros(closed.shape, np.uint16), [-1] * FIRST
        loose = np.zeros_like(closed)
        for index, ground in enumerate(grounds):
            loose |= ground & ~closed
            labels, count = ndimage.label(self._core(tile, ground & ~closed))
            kept = np.bincount(labels.ravel(), minlength=count + 1) > (_LEAST_FACE * self.width) ** 2
            kept[0] = False
            if len(fill) + kept.sum() >= 2**16:
                raise InputError("The picture is too grainy to trace at this scale. Check the scale.")
            codes += np.where(kept, kept.cumsum() + len(fill) - 1, 0).astype(np.uint16).take(labels)
            fill += [index] * int(kept.sum())
        cores = codes > 0
        hatched = broad(~(grown(cores, self.clearance + 1) & loose), _TALLEST_TEXT * self.width / 2)
        codes[loose & ~cores] = LOOSE
        codes[(hatched | broad(~loose, THICKEST_LINE * self.width / 2)) & ~cores] = SOLID
        wide = broad(cores, _WIDEST_ROADWAY * self.width / 2 - self.clearance)
        measures = self._measured(
            tile, codes, wide, grown(closed, self.width / 2) if len(closures) else closed, len(fill)
        )
        return _Piece(codes.shape, zlib.compress(codes.tobytes(), 1), np.array(fill), *measures)

    def _core(self, tile: Tile, ground: Bools) -> Bools:
        """Unseen ink may lie just beyond the window, except at the picture's own edge."""
        core, reach = shrunk(ground, self.clearance), self.clearance + 1
        left, top, right, bottom = tile.window
        core[: reach * (top > 0)] = core[:, : reach * (left > 0)] = False
        if bottom < self.paper.size[1]:
            core[-reach:] = False
        if right < self.paper.size[0]:
            core[:, -reach:] = False
        return core

    def _measured(
        self, tile: Tile, codes: Ints, wide: Bools, closed: Bools, count: int
    ) -> tuple[Floats, Floats, Floats]:
        """Gives each sample to the nearest face, and lists where that changes, but not at a closure."""
        step = self.step
        codes, wide, closed = codes[::step, ::step], wide[::step, ::step], closed[::step, ::step]
        nearest = ndimage.distance_transform_edt(codes < SOLID, return_distances=False, return_indices=True)
        owner, own = codes[tuple(nearest)], np.zeros(codes.shape, bool)
        own[tuple(slice(each.start // step, -(-each.stop // step)) for each in tile.within(tile.own))] = True
        contacts = []
        for down, right in ((0, 1), (1, 0)):
            beyond = np.pad(owner, ((0, down), (0, right)), mode="edge")[down:, right:]
            met = (owner != beyond) & (np.minimum(owner, beyond) >= FIRST) & own & ~closed
            places = (np.argwhere(met)[:, ::-1] + (right / 2, down / 2)) * step + tile.window[:2] + 0.5
            contacts.append(np.column_stack((owner[met], beyond[met], places)).astype(np.float32))
        area, wide_area = (
            np.bincount(owner[each], minlength=count) * float(step**2) for each in (own, own & wide)
        )
        return area, wide_area, np.vstack(contacts)

    def _across_tiles(self, progress: Progress) -> Ints:
        """Numbers the faces of the whole picture: cores that overlap in two windows are one."""
        pieces, links, codes = self.pieces, {}, lru_cache(maxsize=32)(_Piece.codes)
        sizes = np.cumsum([0, *(len(each.fill) for each in pieces.values())])
        first, pairs = dict(zip(pieces, sizes, strict=False)), [np.empty((0, 2), int)]
        for one, other in combinations(self.tiles, 2):
            if (shared := one.shared_with(other)) and (
                one.own[0] == other.own[0] or one.own[1] == other.own[1]
            ):
                progress(1.0, "Finding the lines")
                if (key := (pieces[one], pieces[other])) not in self._links:
                    a, b = (codes(pieces[each])[each.within(shared)] for each in (one, other))
                    both = np.minimum(a, b) >= FIRST
                    self._links[key] = np.column_stack(
                        np.divmod(np.unique(a[both].astype(int) << 16 | b[both]), 2**16)
                    )
                links[key] = self._links[key]
                pairs.append(links[key] + (first[one], first[other]))
        self._links, ends = links, np.vstack(pairs)
        graph = sparse.coo_array((np.ones(len(ends)), ends.T), shape=(sizes[-1], sizes[-1]))
        return sparse.csgraph.connected_components(graph, directed=False)[1]

    def _number(self, face: Ints) -> None:
        """`face` has the whole picture's number for each of every tile's own."""
        pieces, self.count = self.pieces, int(face.max()) + 1
        starts = np.cumsum([len(each.fill) for each in pieces.values()])[:-1]
        self.numbers: dict[Tile, Ints] = dict(zip(pieces, np.split(face, starts), strict=True))
        area = np.bincount(face, np.concatenate([each.area for each in pieces.values()]))
        wide_area = np.bincount(face, np.concatenate([each.wide_area for each in pieces.values()]))
        self.area: Floats = area / self.width**2  # in square roadway widths
        self.narrow: Bools = wide_area <= _WIDE_SHARE * area
        fill = np.zeros(self.count, int)
        fill[face] = np.concatenate([each.fill for each in pieces.values()])
        between = np.vstack(
            [self.numbers[tile][each.contacts[:, :2].astype(int)] for tile, each in pieces.items()]
        )
        alike = (between[:, 0] != between[:, 1]) & (fill[between[:, 0]] == fill[between[:, 1]])
        self.between: Ints = between[
            alike
        ]  # the two faces at each sample of a line with one colour on both sides
        self.contacts: Floats = np.vstack([each.contacts[:, 2:] for each in pieces.values()])[alike]


def _drawn(lines: Floats, shape: tuple[int, ...]) -> Bools:
    image = Image.new("1", (shape[1], shape[0]))
    for ends in lines:
        ImageDraw.Draw(image).line(np.floor(ends).ravel().tolist(), 1)
    return grown(np.asarray(image), 1) if len(lines) else np.zeros(shape, bool)
