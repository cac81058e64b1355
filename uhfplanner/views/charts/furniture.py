"""What stands round and over a chart's curves: axes, legend, rules and the crosshair."""

import html
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from uhfplanner.model.units import significant
from uhfplanner.views.charts.figure import Axis, Band, Curve, Figure, Rule
from uhfplanner.views.theme import Theme

_STRIPS = 60  # into which a plot is cut to find room for a label


class Scale(pg.AxisItem):
    """An axis whose labels are plain figures that never overlap."""

    def __init__(self, side: str, theme: Theme) -> None:
        super().__init__(side, maxTickLength=0)
        self._theme, self._axis = theme, Axis("", "", (0, 1))
        self._line = QFontMetricsF(theme.font()).height()
        self.restyle(theme)
        self.setStyle(tickFont=theme.font(), tickAlpha=255, hideOverlappingLabels=False, tickTextOffset=4)
        self.enableAutoSIPrefix(False)
        self.label.setFont(theme.font())
        if side == "left":
            self.setWidth(4.3 * self._line)
        else:
            self.setHeight(2.6 * self._line)

    def restyle(self, theme: Theme) -> None:
        self._theme = theme
        self.setPen(theme.pen("faint"))
        self.setTextPen(theme.pen("ink"))
        self.setTickPen(theme.pen("grid", 1 / theme.scale))

    def show_axis(self, axis: Axis) -> None:
        if (axis.title, axis.log) != (self._axis.title, self._axis.log):
            self._axis = axis
            self.setLabel(html.escape(axis.title), color=self._theme.ink)

    def boundingRect(self) -> QRectF:
        """With room for the labels at the two ends, which pyqtgraph would drop."""
        along = (0, self._line) if self.orientation == "left" else (2 * self._line, 0)
        return super().boundingRect().adjusted(-along[0], -along[1], *along)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        room = max(size / (self._line * (1.8 if self.orientation == "left" else 4.2)), 1)
        return [self._axis.ticks(low, high, room)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [figure_text(self._axis.value(each), 6) for each in values]


def figure_text(value: float, digits: int = 4) -> str:
    return significant(value, digits).replace("-", "−")


class Legend(pg.GraphicsWidget):
    """A row of keys above the plot, where it hides no data."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme, self._metrics = theme, QFontMetricsF(theme.font())
        self._entries: Sequence[Curve | Band] = ()
        self._shown: object = None

    def restyle(self, theme: Theme) -> None:
        self._theme = theme
        self.update()

    def show_entries(self, entries: Sequence[Curve | Band]) -> None:
        self._entries = [each for each in entries if each.name]
        shown = [(each.name, each.colour, getattr(each, "dash", None)) for each in self._entries]
        if shown != self._shown:
            self._shown = shown
            self._fit()
            self.update()

    def resizeEvent(self, event: object) -> None:
        self._fit()

    def _fit(self) -> None:
        places, line = self._places(), self._metrics.height()
        self.setFixedHeight(places[-1].y() + line if places else line / 2)

    def _places(self) -> list[QPointF]:
        line = self._metrics.height()
        places, x, y = [], 0.0, line / 2
        for entry in self._entries:
            width = self._metrics.horizontalAdvance(entry.name) + 2 * line
            if x and x + width > self.width():
                x, y = 0.0, y + 1.1 * line
            places.append(QPointF(x, y))
            x += width + 0.9 * line
        return places

    def paint(self, painter: QPainter, *_: object) -> None:
        theme, line = self._theme, self._metrics.height()
        painter.setFont(theme.font())
        for entry, at in zip(self._entries, self._places(), strict=True):
            key = QRectF(at.x(), at.y() - 0.3 * line, 1.6 * line, 0.6 * line)
            if isinstance(entry, Band):
                painter.fillRect(key, theme.colour(entry.colour, 0.2))
            elif entry.dots:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.colour(entry.colour))
                painter.drawEllipse(key.center(), 0.2 * line, 0.2 * line)
            else:
                painter.setPen(theme.pen(entry.colour, entry.width, entry.dash))
                painter.drawLine(QLineF(key.left(), at.y(), key.right(), at.y()))
            painter.setPen(theme.colour("ink"))
            painter.drawText(QPointF(at.x() + 2 * line, at.y() + self._metrics.capHeight() / 2), entry.name)


class Overlay(pg.GraphicsObject):
    """Rules, stripes and the crosshair, drawn in pixels over the view box."""

    def __init__(self, box: pg.ViewBox, theme: Theme) -> None:
        super().__init__(box)
        self._box, self._theme, self._metrics = box, theme, QFontMetricsF(theme.font())
        self.figure: Figure | None = None
        self.crosshair: float | None = None  # an x
        self.still = False  # labels keep their places while a slider moves
        self._lefts: dict[str, float] = {}
        self.setZValue(1000)
        box.sigResized.connect(lambda _: self.prepareGeometryChange())

    def restyle(self, theme: Theme) -> None:
        self._theme = theme

    def boundingRect(self) -> QRectF:
        return self._box.rect()

    def readout(self) -> list[str]:
        if self.figure is None or self.crosshair is None:
            return []
        x, y = self.figure.x, self.figure.y
        readings = self.figure.readings(self.crosshair)
        return [
            f"{figure_text(self.crosshair)} {x.unit}",
            *(f"{curve.name}: {figure_text(value, 3)} {y.unit}" for curve, value in readings if curve.name),
        ]

    def paint(self, painter: QPainter, *_: object) -> None:
        if (figure := self.figure) is None:
            return
        area, taken = self.boundingRect(), list[QRectF]()
        painter.setFont(self._theme.font())
        for stripe in figure.stripes:
            left, right = (self._pixel(figure, each, 1).x() for each in stripe.span)
            shaded = QRectF(left, 0, max(right - left, 2), area.height())
            painter.fillRect(shaded, self._theme.colour(stripe.colour, 0.13))
            if stripe.label:
                box = self._box_for(stripe.label)
                box.moveCenter(QPointF(shaded.center().x(), area.height() - box.height() / 2 - 2))
                self._label(painter, Rule(stripe.label, 0, colour=stripe.colour), box, -1, taken)
        lines = [(rule, self._line(figure, rule)) for rule in figure.rules]
        lines = [(rule, line) for rule, line in lines if area.adjusted(-1, -1, 1, 1).contains(line.center())]
        for rule, line in lines:
            painter.setPen(self._theme.pen(rule.colour, 1, rule.dash))
            painter.drawLine(line)
        for rule, line in lines:
            box = self._box_for(rule.label)
            box.moveTopLeft(line.p1() + (QPointF(3, 3) if rule.upright else QPointF(3, -box.height() - 1)))
            if not rule.upright:
                if not (self.still and rule.label in self._lefts):
                    self._lefts[rule.label] = self._clear_of_curves(figure, box)
                box.moveLeft(self._lefts[rule.label])
            elif box.right() > area.right():
                box.moveRight(line.x1() - 3)
            if rule.label:
                self._label(painter, rule, box, 1, taken)
        if self.crosshair is not None:
            self._paint_crosshair(painter, figure, self.crosshair)

    def _pixel(self, figure: Figure, x: float, y: float) -> QPointF:
        return self._box.mapFromView(QPointF(float(figure.x.place(x)), float(figure.y.place(y))))

    def _line(self, figure: Figure, rule: Rule) -> QLineF:
        at, area = self._pixel(figure, rule.value, rule.value), self.boundingRect()
        if rule.upright:
            return QLineF(at.x(), 0, at.x(), area.height())
        return QLineF(0, at.y(), area.width(), at.y())

    def _clear_of_curves(self, figure: Figure, box: QRectF) -> float:
        """The leftmost place at the height of `box` where it hides no bold curve, if there is one."""
        left, right = self._box.viewRange()[0]
        edges = np.linspace(left, right, _STRIPS + 1)
        low, high = sorted(self._box.mapToView(each).y() for each in (box.topLeft(), box.bottomLeft()))
        crossed = np.zeros(_STRIPS, dtype=bool)
        for curve in figure.curves:
            if curve.width > 1 and not curve.dots and curve.x.size:
                x, y = figure.x.place(curve.x), figure.y.place(curve.y)
                at, within = np.interp(edges, x, y), (edges[1:] > x[0]) & (edges[:-1] < x[-1])
                crossed |= within & (np.maximum(at[1:], at[:-1]) > low) & (np.minimum(at[1:], at[:-1]) < high)
        strip = max(self.boundingRect().width(), 1) / _STRIPS
        hidden = np.convolve(crossed, np.ones(min(int(box.width() / strip) + 2, _STRIPS)), "valid")
        return 3 + strip * int(hidden.argmin())

    def _box_for(self, text: str) -> QRectF:
        return QRectF(0, 0, self._metrics.horizontalAdvance(text) + 6, self._metrics.height())

    def _label(self, painter: QPainter, rule: Rule, box: QRectF, step: int, taken: list[QRectF]) -> None:
        """Writes a label in `box`, or in the next free line down (`step` 1) or up."""
        box.moveLeft(max(min(box.left(), self.boundingRect().width() - box.width()), 0))
        while any(box.intersects(other) for other in taken):
            box.translate(0, step * (box.height() + 2))
        taken.append(box)
        painter.fillRect(box, self._theme.colour("paper", 0.8))
        painter.setPen(self._theme.colour(rule.colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, rule.label)

    def _paint_crosshair(self, painter: QPainter, figure: Figure, x: float) -> None:
        theme, area, lines = self._theme, self.boundingRect(), self.readout()
        upright = self._line(figure, Rule("", x, upright=True))
        painter.setPen(theme.pen("faint"))
        painter.drawLine(upright)
        for curve, value in figure.readings(x)[:1]:
            painter.drawLine(self._line(figure, Rule("", value)))
            painter.setBrush(theme.colour(curve.colour))
            painter.drawEllipse(self._pixel(figure, x, value), 4 * theme.scale, 4 * theme.scale)
        width = max(map(self._metrics.horizontalAdvance, lines)) + 12
        box = QRectF(upright.x1() + 10, 6, width, len(lines) * self._metrics.lineSpacing() + 8)
        if box.right() > area.width():
            box.moveLeft(max(upright.x1() - 10 - width, 0))
        painter.setBrush(theme.colour("paper", 0.93))
        painter.drawRect(box)
        painter.setPen(theme.colour("ink"))
        painter.drawText(box.adjusted(6, 4, 0, 0), Qt.AlignmentFlag.AlignLeft, "\n".join(lines))
