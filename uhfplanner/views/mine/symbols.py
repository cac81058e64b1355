"""How marks, links and routes are drawn on a map. Symbols keep their size at any zoom."""

import cmath
import math
from collections.abc import Iterable, Sequence

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from uhfplanner.arrays import Bools, Ints
from uhfplanner.mine.coverage import Handheld
from uhfplanner.mine.plan import Barred, Belt, Mark, Radio, Reflector, Region, Vehicle
from uhfplanner.physics.reflector import panels
from uhfplanner.text import one_line
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.theme import Colour, Dash, Theme

SIZE = 8.0  # pixels from a symbol's centre to its edge
_OUTLINES: dict[type[Mark], tuple[Colour, Qt.BrushStyle]] = {
    Region: ("purple", Qt.BrushStyle.NoBrush),
    Barred: ("ink", Qt.BrushStyle.DiagCrossPattern),
}


class Pen:
    """Draws on one map. Everything has a rim of the paper's colour, so that it shows over any shading."""

    def __init__(self, painter: QPainter, camera: Camera, theme: Theme) -> None:
        self.painter, self.camera, self.theme = painter, camera, theme
        self.size = SIZE * theme.scale
        self._metrics, self._taken = QFontMetricsF(theme.font(0.9)), list[QRectF]()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(theme.font(0.9))

    def sees(self, points: ArrayLike, margin: float = 0.0) -> Bools:
        """Whether each point is in view, or within `margin` pixels of it."""
        area = self.camera.area
        off = np.abs(self.camera.pixels(points) - area.center().toTuple())
        return (off <= (area.width() / 2 + margin, area.height() / 2 + margin)).all(axis=1)

    def thinned(self, points: ArrayLike, wide: float, tall: float) -> Ints:
        """The first of the points in view in each patch of so many pixels. The patches pan with the map."""
        seen = np.flatnonzero(self.sees(points))
        patches = np.floor(np.reshape(points, (-1, 2))[seen] * self.camera.scale / (wide, tall))
        return seen[np.sort(np.unique(patches @ (1, 1j), return_index=True)[1])]

    def band(self, points: ArrayLike, metres: float) -> None:
        """A see-through strip of a true width."""
        pen = QPen(self.theme.colour("orange", 0.35), metres * self.camera.scale)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        self.painter.setPen(pen)
        self.painter.drawPolyline(self.polygon(points))

    def polygon(self, points: ArrayLike) -> QPolygonF:
        return pg.functions.arrayToQPolygonF(*self.camera.pixels(points).T)

    def line(self, points: ArrayLike, colour: Colour, width: float = 2.0, dash: Dash = "solid") -> None:
        self._stroke(self.polygon(points), colour, width, dash)

    def dots(self, points: ArrayLike, colours: Iterable[QColor | str], radius: float = 4.0) -> None:
        radius *= self.theme.scale
        self.painter.setPen(self.theme.pen("ink"))
        for (x, y), colour in zip(self.camera.pixels(points).tolist(), colours, strict=False):
            self.painter.setBrush(QColor(colour))
            self.painter.drawEllipse(QPointF(x, y), radius, radius)

    def ring(self, point: ArrayLike, colour: Colour = "orange") -> None:
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        for pen in (self.theme.pen("paper", 4.5), self.theme.pen(colour, 2.5)):
            self.painter.setPen(pen)
            self.painter.drawEllipse(self.camera.pixel(point), 1.8 * self.size, 1.8 * self.size)

    def grips(self, points: ArrayLike) -> None:
        """Small squares on what is picked, quick enough for thousands."""
        places, half = np.reshape(points, (-1, 2)), 0.5 * self.size
        corners = self.camera.pixels(places[self.thinned(places, half, half)]) - half
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.painter.setPen(self.theme.pen("paper"))
        self.painter.setBrush(self.theme.colour("orange"))
        self.painter.drawRects([QRectF(x, y, 2 * half, 2 * half) for x, y in corners.tolist()])
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def label(self, point: ArrayLike, text: str, colour: Colour = "ink") -> None:
        """Beside the point, wherever there is room; left out where there is none."""
        if not text:
            return
        at, gap = self.camera.pixel(point), 1.2 * self.size
        text = self._metrics.elidedText(one_line(text), Qt.TextElideMode.ElideRight, 25 * self.size)
        wide, tall = self._metrics.horizontalAdvance(text) + 6, self._metrics.height()
        for left, top in (
            (gap, -gap - tall / 2),
            (gap, gap - tall / 2),
            (-gap - wide, -gap - tall / 2),
            (-gap - wide, gap - tall / 2),
            (-wide / 2, -gap - tall),
            (-wide / 2, gap),
        ):
            box = QRectF(at.x() + left, at.y() + top, wide, tall)
            if self.camera.area.contains(box) and not any(map(box.intersects, self._taken)):
                self._boxed(box, text, colour)
                return

    def banner(self, text: str) -> None:
        """At the top of the map, in the middle."""
        box = QRectF(0, 0, self._metrics.horizontalAdvance(text) + 16, self._metrics.height() + 6)
        box.moveCenter(QPointF(self.camera.area.center().x(), self.camera.area.top() + box.height()))
        self._boxed(box, text, "ink")

    def _boxed(self, box: QRectF, text: str, colour: Colour) -> None:
        self._taken.append(box)
        self.painter.setPen(self.theme.pen("faint", 0.5))
        self.painter.setBrush(self.theme.colour("paper", 0.9))
        self.painter.drawRoundedRect(box, 3, 3)
        self.painter.setPen(self.theme.colour(colour))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def caption(self, point: ArrayLike, text: str) -> None:
        """A label of the drawing's own, on its point; left out where something else is."""
        text = self._metrics.elidedText(one_line(text), Qt.TextElideMode.ElideRight, 20 * self.size)
        box = QRectF(0, 0, self._metrics.horizontalAdvance(text) + 4, self._metrics.height())
        box.moveCenter(self.camera.pixel(point))
        area = self.camera.area
        box.moveLeft(max(min(box.left(), area.right() - box.width()), area.left()))
        box.moveTop(max(min(box.top(), area.bottom() - box.height()), area.top()))
        if not any(map(box.intersects, self._taken)):
            self._taken.append(box.adjusted(-3, -2, 3, 2))
            self.painter.fillRect(box, self.theme.colour("paper", 0.7))
            self.painter.setPen(self.theme.colour("ink"))
            self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def mark(self, mark: Mark, course: ArrayLike | None = None, *, working: bool = True) -> None:
        """`course` is the way that a path takes along the passages."""
        self.painter.setOpacity(1.0 if mark.on and working else 0.5)
        if mark.form == "point":
            self.symbol(mark, self.camera.pixel(mark.at))
        elif mark.form == "path":
            self._path(mark, self.polygon(mark.points if course is None else course))
        else:
            colour, fill = _OUTLINES.get(type(mark), ("green", Qt.BrushStyle.NoBrush))
            self.painter.setPen(Qt.PenStyle.NoPen)
            self.painter.setBrush(QBrush(self.theme.colour(colour, 0.6), fill))
            self.painter.drawPolygon(self.polygon(mark.points))
            self.line([*mark.points, mark.at], colour, 2, "dash")
        self.painter.setOpacity(1.0)

    def keep_clear(self, at: QPointF) -> None:
        """No label will cover a symbol there."""
        self._taken.append(QRectF(at, at).adjusted(-self.size, -self.size, self.size, self.size))

    def symbol(self, mark: Mark, at: QPointF) -> None:
        """A radio is a triangle, a reflector its panels, a vehicle a cart, and a place a diamond."""
        size, theme, painter = self.size, self.theme, self.painter
        self.keep_clear(at)
        if mark.form == "path":
            self._path(mark, QPolygonF(_around(at, [-1.2 * size, 1.2 * size])))
            return
        if isinstance(mark, Reflector):
            painter.setPen(theme.pen("ink"))
            painter.setBrush(theme.colour("paper"))
            painter.drawEllipse(at, size, size)
            painter.setPen(theme.pen("ink", 2.5))
            facing = cmath.rect(1, math.pi / 2 - mark.azimuth)
            pair = mark.shape == "pair"
            point = 0.45 * size * facing * cmath.rect(1, math.pi / 4) * pair
            for panel in panels(mark.shape, point, facing, size * (0.95 if pair else 1.4), 1, 1):
                painter.drawLine(
                    *_around(at, [complex(panel.centre + end * panel.extent) for end in (-0.5, 0.5)])
                )
            return
        if isinstance(mark, Vehicle):
            painter.setPen(theme.pen("ink", 1.5))
            painter.setBrush(theme.colour("orange"))
            painter.drawRect(QRectF(at, at).adjusted(-1.2 * size, -0.7 * size, 1.2 * size, 0.4 * size))
            painter.setBrush(theme.colour("ink"))
            for wheel in _around(at, [size * complex(side, -0.5) for side in (-0.6, 0.6)]):
                painter.drawEllipse(wheel, 0.3 * size, 0.3 * size)
            return
        if isinstance(mark, Handheld):
            painter.setBrush(theme.colour("orange"))
            for pen in (theme.pen("paper", 4), theme.pen("ink", 1.8)):
                painter.setPen(pen)
                painter.drawLine(*_around(at, [size * complex(0.35, up) for up in (0.6, 1.5)]))
                painter.drawRoundedRect(
                    QRectF(at, at).adjusted(-0.6 * size, -0.6 * size, 0.6 * size, size), 2, 2
                )
            return
        sides, turn, reach = (3, 0.25, 1.35) if isinstance(mark, Radio) else (4, 0, 1.15)
        corners = QPolygonF(
            _around(at, [cmath.rect(reach * size, math.tau * (turn + each / sides)) for each in range(sides)])
        )
        hollow = isinstance(mark, Radio) and mark.role != "base"
        painter.setBrush(theme.colour("paper" if hollow else "ink" if isinstance(mark, Radio) else "green"))
        for pen in (theme.pen("paper", 4), theme.pen("ink", 1.5)):
            painter.setPen(pen)
            painter.drawPolygon(corners)

    def _path(self, mark: Mark, polygon: QPolygonF) -> None:
        """A route has no rim, so that the shading shows on both sides of it."""
        if isinstance(mark, Belt):
            self._stroke(polygon, "purple", 2, "dot")
            return
        for pen in (self.theme.pen("paper", 1.8), self.theme.pen("ink", 1.8, "dash")):
            self.painter.setPen(pen)
            self.painter.drawPolyline(polygon)

    def _stroke(self, polygon: QPolygonF, colour: Colour, width: float, dash: Dash) -> None:
        for pen in (self.theme.pen("paper", 1.8 * width), self.theme.pen(colour, width, dash)):
            self.painter.setPen(pen)
            self.painter.drawPolyline(polygon)


def _around(at: QPointF, offsets: Sequence[complex]) -> list[QPointF]:
    return [at + QPointF(each.real, -each.imag) for each in offsets]
