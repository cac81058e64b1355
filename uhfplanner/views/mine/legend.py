"""The strip under a map: its key, its scale and north."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QFontMetricsF

from uhfplanner.mine.plan import Mark
from uhfplanner.model.units import LENGTH, System
from uhfplanner.views.charts.figure import round_up
from uhfplanner.views.mine import cables, ground_marks
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.theme import Theme

Key = QBrush | Mark | str | None  # a colour, a mark's symbol, a name for `paint_key`, or a heading
Keys = Sequence[tuple[str, Key]]
LINK = "Link"


def legend_height(keys: Keys, theme: Theme, area: QRectF) -> float:
    return _laid_out(keys, theme, area)[1]


def _laid_out(keys: Keys, theme: Theme, area: QRectF) -> tuple[list[tuple[QPointF, str, Key]], float]:
    """Where each entry goes, from the legend's top left corner, and the legend's height."""
    metrics, placed = QFontMetricsF(theme.font(0.9)), []
    line, x, y = metrics.height(), 0.0, 1.0
    for label, key in keys:
        label = metrics.elidedText(label, Qt.TextElideMode.ElideRight, 10 * line)
        width = metrics.horizontalAdvance(label) + line * (0.7 if key is None else 2.4)
        if x and x + width > area.width() - 11 * line:
            x, y = 0.0, y + 1.4
        placed.append((QPointF(x, y * line), label, key))
        x += width
    return placed, (y + 0.9) * line


def paint_legend(pen: Pen, keys: Keys, area: QRectF, system: System) -> None:
    painter, camera, theme = pen.painter, pen.camera, pen.theme
    strip = QRectF(camera.area.bottomLeft(), area.bottomRight())
    painter.fillRect(strip, theme.colour("paper"))
    metrics = QFontMetricsF(theme.font(0.9))
    line, baseline = metrics.height(), metrics.capHeight() / 2
    for at, label, key in _laid_out(keys, theme, area)[0]:
        middle = strip.topLeft() + at + QPointF(0.7 * line, 0)
        if isinstance(key, Mark):
            pen.symbol(key, middle)
        elif key == LINK:
            painter.setPen(theme.pen("ink", 1.2, "dashdot"))
            painter.drawLine(middle - QPointF(0.7 * line, 0), middle + QPointF(0.7 * line, 0))
        elif isinstance(key, str):
            (cables if key in cables.TITLES else ground_marks).paint_key(pen, key, middle)
        elif key is not None:
            painter.setPen(theme.pen("faint"))
            painter.setBrush(key)
            painter.drawRect(QRectF(middle, middle).adjusted(-line / 2, -line / 2.4, line / 2, line / 2.4))
        painter.setPen(theme.colour("ink"))
        painter.drawText(middle + QPointF(line * (-0.7 if key is None else 0.95), baseline), label)

    unit = LENGTH.unit(system)
    length = round_up(unit.from_si(2 * line / camera.scale), (1, 2, 5))
    right = QPointF(strip.right() - 2.2 * line, strip.top() + line)
    left, tick = right - QPointF(unit.to_si(length) * camera.scale, 0), QPointF(0, line / 4)
    text = unit.write(unit.to_si(length))
    painter.drawText(left + QPointF(-metrics.horizontalAdvance(text) - 5, baseline), text)
    painter.drawText(right + QPointF(0.6 * line, baseline), "N↑")
    painter.setPen(theme.pen("ink", 1.5))
    painter.drawPolyline([left - tick, left + tick, right + tick, right - tick])
