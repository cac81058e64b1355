"""Which part of a plan is shown where."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from uhfplanner.arrays import Floats
from uhfplanner.mine.plan import Point

Bounds = tuple[float, float, float, float]
"""West, south, east and north, in local metres."""

_SCALES = (1e-3, 100.0)


@dataclass(frozen=True)
class Camera:
    area: QRectF  # in pixels
    centre: Point
    scale: float  # pixels to the metre

    @staticmethod
    def fitting(area: QRectF, bounds: Bounds, margin: float = 0.0) -> "Camera":
        west, south, east, north = bounds
        room = max(area.width() - 2 * margin, 1), max(area.height() - 2 * margin, 1)
        scale = min(room[0] / max(east - west, 1), room[1] / max(north - south, 1))
        return Camera(area, ((west + east) / 2, (south + north) / 2), scale)

    @property
    def bounds(self) -> Bounds:
        return (*self.point(self.area.bottomLeft()), *self.point(self.area.topRight()))

    @property
    def transform(self) -> QTransform:
        origin = self.pixel((0, 0))
        return QTransform(self.scale, 0, 0, -self.scale, origin.x(), origin.y())

    def pixels(self, points: ArrayLike) -> Floats:
        return (np.reshape(points, (-1, 2)) - self.centre) * (
            self.scale,
            -self.scale,
        ) + self.area.center().toTuple()

    def pixel(self, point: ArrayLike) -> QPointF:
        return QPointF(*self.pixels(point)[0])

    def point(self, pixel: QPointF) -> Point:
        off = (pixel - self.area.center()) / self.scale
        return self.centre[0] + off.x(), self.centre[1] - off.y()

    def cropped(self, part: QRectF) -> "Camera":
        return Camera(part, self.point(part.center()), self.scale)

    def panned(self, by: QPointF) -> "Camera":
        return replace(self, centre=self.point(self.area.center() - by))

    def zoomed(self, factor: float, about: QPointF) -> "Camera":
        closer = replace(self, scale=min(max(self.scale * factor, _SCALES[0]), _SCALES[1]))
        return closer.panned(about - closer.pixel(self.point(about)))
