"""A drawing's own lines, to hold up against what was understood of them."""

from collections.abc import Mapping

import numpy as np
import shapely
from PySide6.QtGui import QColor, QPainter, QPen

from uhfplanner.mine.geometry import Shapes
from uhfplanner.mine.plan import Frame
from uhfplanner.views.mine.camera import Bounds, Camera
from uhfplanner.views.mine.terrain import lines_path, meets

_STRAYS = 0.01  # of the points, at each side


class Linework:
    """Slow to make, so make it off the GUI thread."""

    def __init__(self, layers: Mapping[str, Shapes], frame: Frame) -> None:
        self._names = list(layers)
        lines = np.concatenate(list(layers.values()))
        drawn, self._line = shapely.get_coordinates(lines, return_index=True)
        self._points = frame.to_local(drawn)
        self._boxes = frame.to_local(shapely.bounds(lines).reshape(-1, 2)).reshape(-1, 4)
        self._layer = np.repeat(np.arange(len(layers)), [len(each) for each in layers.values()])

    @property
    def bounds(self) -> Bounds:
        """Leaving out strays that lie far from the rest."""
        low, high = np.quantile(self._points, (_STRAYS, 1 - _STRAYS), axis=0)
        near = self._points[(np.abs(self._points - (low + high) / 2) <= (high - low).max()).all(axis=1)]
        return (*near.min(axis=0), *near.max(axis=0))

    def paint(self, painter: QPainter, camera: Camera, colours: Mapping[str, QColor]) -> None:
        """The layers that have a colour, in that order."""
        in_view = meets(self._boxes, camera.bounds)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for name, colour in colours.items():
            shown = (in_view & (self._layer == self._names.index(name)))[self._line]
            painter.strokePath(lines_path(camera, self._points[shown], self._line[shown]), QPen(colour, 0))
