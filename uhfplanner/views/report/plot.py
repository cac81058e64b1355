"""A `Figure` on paper. A live `Chart` is a widget, which only the GUI thread may paint."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPolygonF

from uhfplanner.arrays import Floats
from uhfplanner.views.charts.figure import Axis, Band, Curve, Figure
from uhfplanner.views.charts.furniture import figure_text
from uhfplanner.views.report.paper import Align, Paper
from uhfplanner.views.theme import Theme

_LINES = 15.0  # tall


def plot(paper: Paper, figure: Figure) -> None:
    paper.place(_LINES * paper.line, _Plot(figure, paper.theme).paint, 0.5)


class _Plot:
    def __init__(self, figure: Figure, theme: Theme) -> None:
        self._figure, self._theme, self._metrics = figure, theme, QFontMetricsF(theme.font(0.9))
        self._line, self._box = self._metrics.height(), QRectF()

    def paint(self, painter: QPainter, area: QRectF) -> None:
        figure, theme, line = self._figure, self._theme, self._line
        painter.setFont(theme.font(0.9))
        box = self._box = area.adjusted(4.2 * line, self._legend(painter, area), -1.5 * line, -2.6 * line)
        self._axes(painter, area)
        painter.setClipRect(box)
        for stripe in figure.stripes:
            left, right = self._x(stripe.span).tolist()
            part = QRectF(left, box.top(), right - left, box.height())
            painter.fillRect(part, theme.colour(stripe.colour, 0.15))
            painter.drawText(part, Align.AlignHCenter | Qt.TextFlag.TextDontClip, stripe.label)
        painter.setPen(Qt.PenStyle.NoPen)
        for band in figure.bands:
            painter.setBrush(theme.colour(band.colour, 0.16))
            painter.drawPolygon(self._polygon(np.r_[band.x, band.x[::-1]], np.r_[band.low, band.high[::-1]]))
        for curve in reversed(figure.curves):
            self._curve(painter, curve, self._polygon(curve.x, curve.y))
        for rule in figure.rules:
            painter.setPen(theme.pen(rule.colour, 1, rule.dash))
            if rule.upright:
                x = float(self._x(rule.value))
                painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
                left = min(x + 3, box.right() - self._metrics.horizontalAdvance(rule.label))
                painter.drawText(QPointF(left, box.top() + line), rule.label)
            else:
                y = float(self._y(rule.value))
                painter.drawLine(QLineF(box.left(), y, box.right(), y))
                painter.drawText(QPointF(box.left() + 3, y - 3), rule.label)

    def _x(self, values: Floats | tuple[float, float] | float) -> Floats:
        return self._box.left() + self._box.width() * _share(self._figure.x, values)

    def _y(self, values: Floats | float) -> Floats:
        return self._box.bottom() - self._box.height() * _share(self._figure.y, values)

    def _polygon(self, x: Floats, y: Floats) -> QPolygonF:
        return pg.functions.arrayToQPolygonF(self._x(x), self._y(y))

    def _curve(self, painter: QPainter, curve: Curve, points: QPolygonF) -> None:
        if not curve.dots:
            painter.setPen(self._theme.pen(curve.colour, 0.8 * curve.width, curve.dash))
            painter.drawPolyline(points)
            return
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self._theme.colour(curve.colour, 0.7))
        for point in points.toList():
            painter.drawEllipse(point, curve.width, curve.width)

    def _legend(self, painter: QPainter, area: QRectF) -> float:
        """Gives its height."""
        line, at = self._line, area.topLeft() + QPointF(4.2 * self._line, 0.6 * self._line)
        entries: list[Curve | Band] = [*self._figure.curves, *self._figure.bands]
        for each in entries:
            width = self._metrics.horizontalAdvance(each.name) + 3.2 * line
            if at.x() + width > area.right():
                at = QPointF(area.left() + 4.2 * line, at.y() + 1.2 * line)
            if isinstance(each, Band):
                key = QRectF(at.x(), at.y() - line / 3, 1.8 * line, line / 1.5)
                painter.fillRect(key, self._theme.colour(each.colour, 0.16))
            else:
                ends = [0.9] if each.dots else [0, 1.8]
                self._curve(painter, each, QPolygonF([at + QPointF(end * line, 0) for end in ends]))
            painter.setPen(self._theme.colour("ink"))
            painter.drawText(at + QPointF(2.2 * line, self._metrics.capHeight() / 2), each.name)
            at += QPointF(width, 0)
        return at.y() + line - area.top()

    def _axes(self, painter: QPainter, area: QRectF) -> None:
        (x, y), box, line = (self._figure.x, self._figure.y), self._box, self._line
        marks = []
        for value in _ticks(x, box.width() / (4.2 * line)):
            at = float(self._x(value))
            label = QRectF(at - 3 * line, box.bottom() + 2, 6 * line, line)
            marks.append((QLineF(at, box.top(), at, box.bottom()), label, Align.AlignHCenter, value))
        for value in _ticks(y, box.height() / (1.8 * line)):
            at = float(self._y(value))
            label = QRectF(area.left(), at - line / 2, box.left() - area.left() - 4, line)
            marks.append((QLineF(box.left(), at, box.right(), at), label, Align.AlignRight, value))
        for grid, label, align, value in marks:
            painter.setPen(self._theme.pen("grid", 0.8))
            painter.drawLine(grid)
            painter.setPen(self._theme.colour("ink"))
            painter.drawText(label, align, figure_text(value, 6))
        painter.drawText(
            QRectF(box.left(), area.bottom() - line, box.width(), line), Align.AlignCenter, x.title
        )
        painter.save()
        painter.translate(area.left(), box.bottom())
        painter.rotate(-90)
        painter.drawText(QRectF(0, 0, box.height(), line), Align.AlignCenter, y.title)
        painter.restore()
        painter.setPen(self._theme.pen("faint", 0.8))
        painter.drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])


def _ticks(axis: Axis, room: float) -> list[float]:
    low, high = axis.place(axis.span).tolist()
    return [axis.value(each) for each in axis.ticks(low, high, room)[1]]


def _share(axis: Axis, values: Floats | tuple[float, float] | float) -> Floats:
    """How far along the axis. Far-off values are drawn in."""
    low, high = axis.place(axis.span)
    share = np.clip((axis.place(values) - low) / (high - low), -2, 3)
    return 1 - share if axis.inverted else share
