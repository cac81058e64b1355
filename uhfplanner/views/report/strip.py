"""One route drawn out straight, in the report and in the briefing."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from uhfplanner.findings.escapeways import Walk, distance, runs
from uhfplanner.mine import shading
from uhfplanner.model.units import System
from uhfplanner.text import shortened
from uhfplanner.views.theme import Theme

_LONGEST_NAME = 28  # of a crosscut


def paint_keys(painter: QPainter, area: QRectF, theme: Theme, keys: Sequence[tuple[str, str]]) -> None:
    """A strip's labels and colours, on one line."""
    painter.setFont(theme.font(0.85))
    painter.setPen(theme.colour("ink"))
    metrics, left = QFontMetricsF(theme.font(0.85)), area.left()
    line = metrics.height()
    for label, colour in keys:
        painter.fillRect(QRectF(left, area.top(), 1.2 * line, line), QColor(colour))
        painter.drawText(QPointF(left + 1.6 * line, area.top() + metrics.ascent()), label)
        left += metrics.horizontalAdvance(label) + 3 * line


def strip_height(theme: Theme) -> float:
    return 3.9 * QFontMetricsF(theme.font(0.85)).height()


def paint_strip(
    painter: QPainter, area: QRectF, theme: Theme, system: System, walk: Walk, shaded: shading.Shading
) -> None:
    """A route drawn out straight. Crosscuts that bound a gap are named first, then all that have room."""
    painter.setFont(theme.font(0.85))
    metrics = QFontMetricsF(theme.font(0.85))
    line = metrics.height()
    box = area.adjusted(1, 1.2 * line, -1, 0)
    edges, top = box.left() + box.width() * walk.edges / walk.length, box.top()
    painter.setPen(theme.colour("faint"))
    above = QRectF(box.left(), area.top(), box.width(), line)
    painter.drawText(above, Qt.AlignmentFlag.AlignLeft, walk.ends[0].capitalize())
    finish = f"{walk.ends[1].capitalize()}, {distance(walk.length, system)}"
    painter.drawText(above, Qt.AlignmentFlag.AlignRight, finish)
    for first, last, key in runs(shaded.cells[walk.cells]):
        part = QRectF(edges[first], top, edges[last] - edges[first], 1.15 * line)
        painter.fillRect(part, QColor(shaded.keys[key][1]))
    painter.setPen(theme.pen("ink", 0.6))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(box.left(), top, box.width(), 1.15 * line))
    top += 1.4 * line
    bounds = {each for gap in walk.gaps for each in (gap.before, gap.after)}
    taken: list[QRectF] = []
    for crosscut in sorted(walk.crosscuts, key=lambda each: each not in bounds):
        x, name = (
            box.left() + box.width() * crosscut.along / walk.length,
            shortened(crosscut.name, _LONGEST_NAME),
        )
        label = QRectF(0, top + 0.2 * line, metrics.horizontalAdvance(name) + 2, line)
        label.moveLeft(min(max(x - label.width() / 2, area.left()), area.right() - label.width()))
        named = not any(map(label.intersects, taken))
        painter.drawLine(QLineF(x, top - 0.25 * line, x, top + line * (0.2 if named else -0.05)))
        if named:
            taken.append(label.adjusted(-line / 2, 0, line / 2, 0))
            painter.drawText(label, Qt.AlignmentFlag.AlignCenter, name)
