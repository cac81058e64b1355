"""Paints a mine's rock, and the colours of its openings, at any zoom.

What is few enough to draw in time is drawn as shapes. A wider view comes from a picture whose pixels
hold cell numbers, so that new colours cost one table look-up however large the mine is.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan.workings import Workings
from uhfplanner.views.mine.camera import Bounds, Camera

_MOST_CELLS, _MOST_CORNERS = 2500, 25_000  # that are drawn as shapes
_RASTER_SIDE, _TILE, _LEVELS = 2560, 256, 3  # pixels, pixels, and halvings
_THINNEST = 2.0  # pixels: a narrower passage is drawn as a line, and with no rock over it
_SPILL = 2.2  # a wider copy under each cell fills ragged ribs and the corners of intersections


class Rock:
    """All that is not opening."""

    def __init__(self, workings: Workings) -> None:
        rings = shapely.get_rings(shapely.get_parts(workings.openings))
        self._corners, self._ring = shapely.get_coordinates(rings, return_index=True)
        self._boxes, self._sizes = shapely.bounds(rings), shapely.get_num_coordinates(rings)

    def corners_in(self, camera: Camera) -> int:
        return int(self._sizes[meets(self._boxes, camera.bounds)].sum())

    def paint(
        self, painter: QPainter, camera: Camera, brush: QBrush | QColor, outline: QPen | None = None
    ) -> None:
        shown = meets(self._boxes, camera.bounds)[self._ring]
        path = lines_path(camera, self._corners[shown], self._ring[shown])
        path.addRect(camera.area.adjusted(-9, -9, 9, 9))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillPath(path, brush)
        if outline:
            painter.strokePath(path, outline)

    def picture(self, camera: Camera, colour: QColor) -> QImage:
        """In tiles, since Qt's time to fill one path grows with the square of its size."""
        size = camera.area.size().toSize()
        image = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            for left in range(0, size.width(), _TILE):
                for top in range(0, size.height(), _TILE):
                    tile = QRectF(left, top, _TILE, _TILE)
                    painter.setClipRect(tile.toRect())
                    self.paint(painter, camera.cropped(tile), colour)
        return image


class Terrain:
    """Slow to make, so make it off the GUI thread. With no `layout` it has one cell: all the openings."""

    def __init__(
        self, workings: Workings, layout: Layout | None, rock_colour: str, bounds: Bounds | None = None
    ) -> None:
        self.workings, self.layout, self.bounds = workings, layout, bounds or workings.bounds
        self.rock, self.rock_colour = Rock(workings), rock_colour
        self._cells = layout.cell_corners if layout else _whole(self.bounds)
        self._width = layout.room_width if layout else np.inf
        ribs = (self._cells + self._cells[:, ::-1]) / 2  # each corner's place on the centreline
        ahead = (ribs - ribs.mean(axis=1, keepdims=True)) / np.linalg.norm(
            ribs[:, :1] - ribs[:, 1:2], axis=2, keepdims=True
        ).clip(1e-6)
        aside = self._cells - ribs
        self._spilt = ribs + _SPILL * aside + 2 * ahead * np.linalg.norm(aside, axis=2, keepdims=True)
        self._boxes = np.hstack([self._spilt.min(axis=1), self._spilt.max(axis=1)])
        west, south, east, north = self.bounds
        scale = _RASTER_SIDE / max(east - west, north - south)
        wide, tall = (
            2**_LEVELS * (int(each * scale) // 2**_LEVELS + 3) for each in (east - west, north - south)
        )
        self._whole = Camera(QRectF(0, 0, wide, tall), ((west + east) / 2, (south + north) / 2), scale)
        self._rasters = [] if self._is_few(self._whole) else self._rasterise()

    @property
    def cells(self) -> int:
        return len(self._cells)

    def paint(
        self, painter: QPainter, camera: Camera, part: QRectF, keys: Ints | None, colours: Sequence[str]
    ) -> None:
        """One `part` of the view. `keys` gives each cell's place in `colours`; or all have the first."""
        keys = np.zeros(len(self._cells), int) if keys is None else keys
        if self._rasters and not self._is_few(camera):
            self._paint_raster(
                painter,
                camera.cropped(part),
                np.array([QColor(each).rgb() for each in colours], np.uint32)[keys],
            )
        else:
            self.paint_shapes(painter, camera.cropped(part), keys, [QBrush(QColor(each)) for each in colours])

    def paint_shapes(
        self,
        painter: QPainter,
        camera: Camera,
        keys: Ints,
        brushes: Sequence[QBrush],
        outline: QPen | None = None,
    ) -> None:
        """As vectors, however many."""
        painter.fillRect(camera.area, QColor(self.rock_colour))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        shown, thin = meets(self._boxes, camera.bounds), self._width * camera.scale < _THINNEST
        for quads in (self._cells,) if thin else (self._spilt, self._cells):
            for key in np.unique(keys[shown]):
                path = quads_path(camera, quads[shown & (keys == key)])
                painter.fillPath(path, brushes[key])
                if thin:
                    painter.strokePath(path, QPen(brushes[key], _THINNEST))
        if not thin:
            self.rock.paint(painter, camera, QColor(self.rock_colour), outline)

    def _is_few(self, camera: Camera) -> bool:
        cells = meets(self._boxes, camera.bounds).sum()
        return cells <= _MOST_CELLS and self.rock.corners_in(camera) <= _MOST_CORNERS

    def _rasterise(self) -> list[tuple[Ints, QImage | None]]:
        """Cell numbers and the rock over them, at full size and at each half of the last."""
        camera, thin = self._whole, self._width * self._whole.scale < _THINNEST
        image = QImage(camera.area.size().toSize(), QImage.Format.Format_RGB32)
        image.fill(QColor.fromRgb(len(self._cells)))
        with QPainter(image) as painter:
            painter.setPen(Qt.PenStyle.NoPen)
            for quads in (self._spilt, self._cells):
                for cell, (a, b, c, d) in enumerate(camera.pixels(quads).reshape(-1, 4, 2).tolist()):
                    painter.setBrush(colour := QColor.fromRgb(cell))
                    if thin:
                        painter.setPen(QPen(colour, 2 * _THINNEST))
                    painter.drawConvexPolygon([QPointF(*a), QPointF(*b), QPointF(*c), QPointF(*d)])
        numbers = np.frombuffer(image.constBits(), np.int32).reshape(image.height(), -1) & 0xFFFFFF
        rock = None if thin else self.rock.picture(camera, QColor(self.rock_colour))
        smooth = Qt.TransformationMode.SmoothTransformation
        return [
            (
                numbers[step // 2 :: step, step // 2 :: step].copy(),
                rock and rock.scaledToWidth(rock.width() // step, smooth),
            )
            for step in (2**level for level in range(_LEVELS))
        ]

    def _paint_raster(self, painter: QPainter, camera: Camera, colours: Ints) -> None:
        shrink = self._whole.scale / (camera.scale * painter.device().devicePixelRatioF())
        numbers, rock = self._rasters[int(np.clip(np.log2(shrink), 0, _LEVELS - 1))]
        west, south, east, north = self._whole.bounds
        whole = QRectF(camera.pixel((west, north)), camera.pixel((east, south)))
        pixel = whole.width() / numbers.shape[1]
        seen = (camera.area & whole).translated(-whole.topLeft())
        left, top, right, bottom = (
            max(int(each / pixel) + slack, 0)
            for each, slack in zip(
                (seen.left(), seen.top(), seen.right(), seen.bottom()), (-1, -1, 2, 2), strict=True
            )
        )
        painter.fillRect(camera.area, QColor(self.rock_colour))
        if seen.isEmpty():
            return
        part = np.append(colours, np.uint32(QColor(self.rock_colour).rgb())).take(
            numbers[top:bottom, left:right]
        )
        image = QImage(part.data, part.shape[1], part.shape[0], QImage.Format.Format_RGB32)
        if rock:
            with QPainter(image) as over:
                over.drawImage(-left, -top, rock)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        corner = whole.topLeft() + QPointF(left, top) * pixel
        painter.drawImage(
            QRectF(corner.x(), corner.y(), image.width() * pixel, image.height() * pixel), image
        )


terrain_of = lru_cache(maxsize=3)(Terrain)


def quads_path(camera: Camera, quads: Floats) -> QPainterPath:
    closed = camera.pixels(quads[:, [0, 1, 2, 3, 0]])
    path = _path(closed, np.arange(len(closed)) % 5 != 4)
    path.setFillRule(Qt.FillRule.WindingFill)
    return path


def rings_path(camera: Camera, areas: shapely.MultiPolygon) -> QPainterPath:
    corners, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(areas)), return_index=True)
    return lines_path(camera, corners, ring)


def lines_path(camera: Camera, points: Floats, line: Ints) -> QPainterPath:
    """`line` numbers the line that each point belongs to."""
    return _path(camera.pixels(points), np.append(line[1:] == line[:-1], False))


def _path(pixels: Floats, joined: Bools) -> QPainterPath:
    return pg.arrayToQPath(*pixels.T, connect=joined, finiteCheck=False) if len(pixels) else QPainterPath()


def meets(boxes: Floats, bounds: Bounds) -> Bools:
    west, south, east, north = bounds
    return (boxes[:, 0] <= east) & (boxes[:, 2] >= west) & (boxes[:, 1] <= north) & (boxes[:, 3] >= south)


def _whole(bounds: Bounds) -> Floats:
    west, south, east, north = bounds
    return np.array([[(west, south), (east, south), (east, north), (west, north)]])
