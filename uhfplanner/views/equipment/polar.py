"""An antenna's two cuts, on polar plots."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from uhfplanner.arrays import Floats
from uhfplanner.mine.equipment.patterns import pattern_of
from uhfplanner.mine.plan.products import AntennaType
from uhfplanner.views.theme import Theme

_DEPTH_DB = 40  # from the rim to the centre
_RINGS_DB = (0, 10, 20, 30)
_TURN = np.radians(np.arange(0, 360.5, 0.5))
_CENTRED = Qt.AlignmentFlag.AlignCenter


class PolarPlots(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.antenna: AntennaType | None = None
        self.setAccessibleName("The antenna's pattern")
        self.setMinimumHeight(12 * self.fontMetrics().height())
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_antenna(self, antenna: AntennaType | None) -> None:
        self.antenna = antenna
        self.setVisible(antenna is not None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.antenna:
            with QPainter(self) as painter:
                paint_pattern(painter, QRectF(self.rect()), self._theme, self.antenna)


def paint_pattern(painter: QPainter, area: QRectF, theme: Theme, antenna: AntennaType) -> None:
    """From above it is aimed up the page, and from the side to the right."""
    pattern, half = pattern_of(antenna), area.width() / 2
    painter.fillRect(area, theme.colour("paper"))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setFont(theme.font(0.85))
    above, side = area.adjusted(0, 0, -half, 0), area.adjusted(half, 0, 0, 0)
    plots = (
        (above, "From above", ("Aim", "90°", "180°", "270°"), _TURN, pattern.horizontal_db(_TURN)),
        (side, "From the side", ("Up", "Aim", "Down", "Back"), _TURN + np.pi / 2, pattern.vertical_db(_TURN)),
    )
    for part, title, compass, clockwise, losses in plots:
        centre, radius = _paint_grid(painter, part, theme, f"{title}; rim {antenna.gain:.1f} dBi", compass)
        _paint_cut(painter, theme, centre, radius * np.maximum(1 - losses / _DEPTH_DB, 0), clockwise)
        _paint_scale(painter, theme, centre, radius)


def _paint_grid(
    painter: QPainter, area: QRectF, theme: Theme, title: str, compass: tuple[str, ...]
) -> tuple[QPointF, float]:
    line = QFontMetricsF(painter.font()).height()
    centre = area.center() + QPointF(0, 0.6 * line)
    radius = min(area.width() / 2 - 2.4 * line, area.height() / 2 - 2 * line)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(theme.pen("grid"))
    for loss in _RINGS_DB:
        painter.drawEllipse(centre, *[radius * (1 - loss / _DEPTH_DB)] * 2)
    for degrees in range(0, 360, 30):
        painter.drawLine(centre, centre + _toward(degrees, radius))
    painter.setPen(theme.colour("ink"))
    painter.drawText(QRectF(area.left(), area.top(), area.width(), 1.4 * line), _CENTRED, title)
    for quarter, text in enumerate(compass):
        _write(painter, centre + _toward(90 * quarter, radius + line * (0.6, 1.2)[quarter % 2]), text)
    return centre, radius


def _paint_cut(painter: QPainter, theme: Theme, centre: QPointF, radii: Floats, clockwise: Floats) -> None:
    painter.setPen(theme.pen("blue", 2))
    painter.setBrush(theme.colour("blue", 0.15))
    x, y = centre.x() + radii * np.sin(clockwise), centre.y() - radii * np.cos(clockwise)
    painter.drawPolygon(pg.functions.arrayToQPolygonF(x, y))


def _paint_scale(painter: QPainter, theme: Theme, centre: QPointF, radius: float) -> None:
    painter.setPen(theme.colour("faint"))
    for loss in _RINGS_DB[1:]:
        text = f"−{loss}" + " dB" * (loss == _RINGS_DB[1])
        _write(painter, centre + _toward(205, radius * (1 - loss / _DEPTH_DB)), text)


def _toward(degrees: float, radius: float) -> QPointF:
    return QPointF(math.sin(math.radians(degrees)), -math.cos(math.radians(degrees))) * radius


def _write(painter: QPainter, at: QPointF, text: str) -> None:
    painter.drawText(QRectF(at, at).adjusted(-60, -20, 60, 20), _CENTRED, text)
