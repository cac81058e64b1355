"""How leaky feeder and damage are drawn on a map."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPolygonF

from uhfplanner.mine.feeder import Circuit, course_of
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Amplifier, Cut, Damage, Fall, Feeder, Mark, Outage
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.theme import Colour, Dash

KINDS = (Feeder, Amplifier, Damage)
HEAD_END, DEAD_CABLE = "Head end", "Dead cable"
TITLES = (HEAD_END, DEAD_CABLE, *(each.title for each in (Feeder, Amplifier, Cut, Outage, Fall)))
_ASIDE = (0.4, -0.45)  # of a symbol's size
_MOST_NAMED = 12  # amplifiers in view


def keys(marks: Sequence[Mark], circuit: Circuit | None) -> list[str]:
    """What the legend needs, for `paint_key`."""
    titles = list(dict.fromkeys(each.title for each in marks))
    return (
        titles
        + [HEAD_END] * bool(circuit and circuit.cabling.heads)
        + [DEAD_CABLE] * bool(circuit and circuit.dead)
    )


def paint_lines(pen: Pen, marks: Sequence[Mark], layout: Layout | None, circuit: Circuit | None) -> None:
    """The cables, as they are now, and the falls. `circuit` may be of a moment ago."""
    for mark in marks:
        pen.painter.setOpacity(1.0 if mark.on else 0.5)
        if isinstance(mark, Feeder):
            course = course_of(layout, mark.points) if layout else None
            _cable(pen, course.points if course else mark.points, "ink")
            if course and course.reached < len(mark.points):
                pen.line([course.points[-1], *mark.points[course.reached :]], "alarm", 1.5, "dot")
        elif isinstance(mark, Fall):
            _rubble(pen, pen.polygon(mark.points))
    pen.painter.setOpacity(1.0)
    for piece in circuit.dead if circuit else ():
        _cable(pen, piece.cable.course.between(*piece.stations), "alarm", "dash")


def paint_devices(pen: Pen, marks: Sequence[Mark], circuit: Circuit | None) -> None:
    for joint in circuit.cabling.joints if circuit else ():
        at = pen.camera.pixel(joint.at)
        if joint.head:
            paint_key(pen, HEAD_END, at)
        elif joint.antennas:
            _shape(pen, at, [(0, -0.8), (0.7, 0.7), (-0.7, 0.7)], "ink")
        elif joint.ways > 1:
            pen.dots(joint.at, [pen.theme.ink])
    states: dict[Amplifier, str] = {each.amplifier: each.state for each in circuit.stages} if circuit else {}
    states |= {
        each: "off the cable"
        for each in (circuit.cabling.strays if circuit else ())
        if isinstance(each, Amplifier)
    }
    shown = [each for each in marks if each.form == "point" and pen.sees(each.at)[0]]
    for mark in sorted(shown, key=lambda each: isinstance(each, Damage)):
        pen.painter.setOpacity(1.0 if mark.on else 0.5)
        paint_key(pen, mark.title, pen.camera.pixel(mark.at))
    pen.painter.setOpacity(1.0)
    for mark in marks:
        if isinstance(mark, Damage) and mark.on:
            pen.label(np.mean(mark.points, axis=0), mark.name, "alarm")
        elif isinstance(mark, Amplifier) and (state := states.get(mark, "working")) != "working":
            pen.label(mark.at, f"{mark.name}: {state}", "alarm")


def paint_names(pen: Pen, marks: Sequence[Mark]) -> None:
    """Those that can give way to others."""
    for feeder in (each for each in marks if isinstance(each, Feeder)):
        pen.label(feeder.points[-1], feeder.name)
    amplifiers = [each for each in marks if isinstance(each, Amplifier) and pen.sees(each.at)[0]]
    for mark in amplifiers if len(amplifiers) <= _MOST_NAMED else ():
        pen.label(mark.at, mark.name.removeprefix(f"{Amplifier.title} "))


def paint_key(pen: Pen, title: str, at: QPointF) -> None:
    """A head end is a square, an amplifier an arrowhead, and a cut or a failure a cross."""
    size, painter, theme = pen.size, pen.painter, pen.theme
    if title == HEAD_END:
        _shape(pen, at, [(-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)], "ink")
        _shape(pen, at, [(0, -0.55), (0.55, 0), (0, 0.55), (-0.55, 0)], "paper")  # or it is a dead spot's key
    elif title == Amplifier.title:
        _shape(pen, at, [(-0.7, -0.8), (0.9, 0), (-0.7, 0.8)], "orange")
    elif title == Fall.title:
        _rubble(pen, QPolygonF(QRectF(at, at).adjusted(-size, -0.7 * size, size, 0.7 * size)))
    elif title in (Feeder.title, DEAD_CABLE):
        painter.setPen(theme.pen("ink", 2) if title == Feeder.title else theme.pen("alarm", 2, "dash"))
        painter.drawLine(at - QPointF(1.2 * size, 0), at + QPointF(1.2 * size, 0))
    else:
        reach = size * (0.75 if title == Cut.title else 1.1)
        for stroke in (theme.pen("paper", 6), theme.pen("alarm", 3)):
            painter.setPen(stroke)
            for slant in (QPointF(reach, reach), QPointF(reach, -reach)):
                painter.drawLine(at - slant, at + slant)


def _cable(pen: Pen, points: ArrayLike, colour: Colour, dash: Dash = "solid") -> None:
    """A little to one side, or it would hide the colour of its own entry."""
    pen.line(np.add(points, np.multiply(_ASIDE, pen.size / pen.camera.scale)), colour, 1.6, dash)


def _shape(pen: Pen, at: QPointF, corners: list[tuple[float, float]], colour: Colour) -> None:
    pen.keep_clear(at)
    pen.painter.setBrush(pen.theme.colour(colour))
    for stroke in (pen.theme.pen("paper", 4), pen.theme.pen("ink", 1.5)):
        pen.painter.setPen(stroke)
        pen.painter.drawPolygon([at + QPointF(x, y) * pen.size for x, y in corners])


def _rubble(pen: Pen, outline: QPolygonF) -> None:
    pen.painter.setPen(pen.theme.pen("alarm", 2))
    for brush in (
        QBrush(pen.theme.colour("paper", 0.6)),
        QBrush(pen.theme.colour("ink"), Qt.BrushStyle.Dense5Pattern),
    ):
        pen.painter.setBrush(brush)
        pen.painter.drawPolygon(outline)
