"""A drawing of the scenario's geometry."""

import cmath
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from uhfplanner.arrays import Floats
from uhfplanner.model.units import LENGTH
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Colour, Dash

ToPixels = Callable[[float, float], QPointF]


class Sketch(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.theme = session, session.theme
        self.line = QFontMetricsF(self.theme.font()).height()
        self.setMinimumSize(round(14 * self.line), round(8 * self.line))

    def draw(self, painter: QPainter, area: QRectF) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.setFont(self.theme.font())
            self.draw(painter, QRectF(self.rect()).adjusted(2, 2, -2, -2))

    def titled(self, painter: QPainter, area: QRectF, title: str) -> QRectF:
        """Writes the title, and gives what is left below it."""
        self.label(painter, QPointF(area.center().x(), area.top() + self.line / 2), title)
        return area.adjusted(0, 1.2 * self.line, 0, 0)

    def label(self, painter: QPainter, centre: QPointF, text: str, colour: Colour = "ink") -> None:
        painter.setPen(self.theme.colour(colour))
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
        painter.drawText(QRectF(centre, centre).adjusted(-1, -1, 1, 1), flags, text)

    def arrow(
        self, painter: QPainter, points: Sequence[QPointF], colour: Colour, dash: Dash = "solid"
    ) -> None:
        painter.setPen(self.theme.pen(colour, 2, dash))
        painter.drawPolyline(points)
        tip, back = points[-1], points[-2] - points[-1]
        barbs = (
            cmath.rect(0.55 * self.line, cmath.phase(complex(back.x(), back.y())) + turn)
            for turn in (-0.4, 0.4)
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.theme.colour(colour))
        painter.drawPolygon(QPolygonF([tip, *(tip + QPointF(each.real, each.imag) for each in barbs)]))

    def section(self, painter: QPainter, area: QRectF, title: str, intensity: Floats) -> ToPixels:
        """The clear cross-section to scale, with a mode and the two antennas.

        Gives the pixel of any offset from the centreline and height above the floor.
        """
        scenario, system, rim = self.session.scenario, self.session.system, 0.35 * self.line
        area = self.titled(painter, area, title).adjusted(rim, rim, -rim, -rim - 2.2 * self.line)
        width, height = scenario.clear_width, scenario.height
        scale = min(area.width() / width, area.height() / height)
        floor = QPointF(area.center().x(), area.center().y() + scale * height / 2)

        def pixel(offset: float, up: float) -> QPointF:
            return floor + QPointF(offset, -up) * scale

        opening = QRectF(pixel(-width / 2, height), pixel(width / 2, 0))
        painter.fillRect(opening.adjusted(-rim, -rim, rim, rim), self.theme.colour("rock"))
        painter.drawImage(opening, self._glow(intensity))
        painter.setPen(self.theme.pen("ink", 1.5))
        dot = 0.22 * self.line
        for prefix, fill in (("tx", self.theme.colour("ink")), ("rx", self.theme.colour("paper"))):
            painter.setBrush(fill)
            painter.drawEllipse(
                pixel(getattr(scenario, f"{prefix}_offset"), getattr(scenario, f"{prefix}_height")), dot, dot
            )
        size = f"{LENGTH.write(width, system, 3)} × {LENGTH.write(height, system, 3)}"
        self.label(
            painter, floor + QPointF(0, rim + 1.15 * self.line), f"{size}\n● radio  ○ handheld", "faint"
        )
        return pixel

    def _glow(self, intensity: Floats) -> QImage:
        paper, blue = (np.array(self.theme.colour(name).getRgb()) for name in ("paper", "blue"))
        pixels = (paper + 0.8 * intensity[::-1, :, None] * (blue - paper)).astype(np.uint8)
        return QImage(
            pixels.tobytes(), pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBX8888
        ).copy()
