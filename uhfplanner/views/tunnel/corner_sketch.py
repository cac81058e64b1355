"""The intersection and its reflector, in plan and in section."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from uhfplanner.model import tunnel
from uhfplanner.model.studies.modes import mode_intensity
from uhfplanner.model.units import LENGTH
from uhfplanner.views.tunnel.sketch import Sketch


class CornerSketch(Sketch):
    hung = True

    def draw(self, painter: QPainter, area: QRectF) -> None:
        half = area.width() / 2
        self._plan(painter, area.adjusted(0, 0, -half - 4, 0))
        self._section(painter, area.adjusted(half + 4, 0, 0, 0))

    def _plan(self, painter: QPainter, area: QRectF) -> None:
        scenario = self.session.scenario
        area = self.titled(painter, area, "Plan")
        entry, crosscut = scenario.clear_width, float(tunnel.crosscut_section(scenario).width)
        side = min(area.width(), area.height() - 2.2 * self.line)
        centre, reach = area.center() - QPointF(0, 1.1 * self.line), 0.95 * max(entry, crosscut)

        def pixel(at: complex) -> QPointF:
            return centre + QPointF(at.real, -at.imag) * side / (2 * reach)

        for east in (-1, 1):
            for north in (-1, 1):
                corners = (
                    pixel(complex(east * crosscut, north * entry) / 2),
                    pixel(complex(east, north) * reach),
                )
                painter.fillRect(QRectF(*corners).normalized(), self.theme.colour("rock"))
        self.label(
            painter,
            pixel(-1j * reach) + QPointF(0, 1.15 * self.line),
            "Radio to the left,\nhandheld above",
            "faint",
        )
        self.arrow(painter, [pixel(-reach + 0j), pixel(-crosscut / 3 + 0j)], "green")
        if not self.hung:
            self.arrow(painter, [pixel(complex(crosscut, -entry) / 2), pixel(0.9j * reach)], "orange", "dot")
            return
        for panel in tunnel.reflector(scenario):
            middle, extent = complex(panel.centre), complex(panel.extent)
            away = -(complex(panel.facing) ** 2)  # the mirror image of due east
            self.arrow(
                painter, [pixel(middle + 0.15 * reach * away), pixel(middle + 0.8 * reach * away)], "blue"
            )
            pen = self.theme.pen("ink", 3)
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)
            painter.setPen(pen)
            painter.drawLine(pixel(middle - extent / 2), pixel(middle + extent / 2))

    def _section(self, painter: QPainter, area: QRectF) -> None:
        scenario = self.session.scenario
        low = scenario.reflector_elevation - scenario.reflector_height / 2
        title = "Section" + f": {LENGTH.write(low, self.session.system, 3)} clear" * self.hung
        pixel = self.section(painter, area, title, mode_intensity(1, 1))
        if not self.hung:
            return
        painter.setPen(self.theme.pen("ink"))
        painter.setBrush(self.theme.colour("faint", 0.8))
        for panel in tunnel.reflector(scenario):
            middle, seen = -complex(panel.centre).imag, complex(panel.extent).imag
            painter.drawRect(
                QRectF(
                    pixel(middle - seen / 2, low + scenario.reflector_height), pixel(middle + seen / 2, low)
                ).normalized()
            )
