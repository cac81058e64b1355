"""The Pillar view: the ray through the rock, and what it leaves in the next entry."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from uhfplanner.model import validity
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.studies.pillar import PillarStudy
from uhfplanner.model.units import CONDUCTIVITY, LENGTH, significant
from uhfplanner.views.charts.figure import Axis, Curve, Figure, Rule, Span, decades, samples
from uhfplanner.views.charts.levels import SCALES, SCALES_HELP, Levels, distance_axis
from uhfplanner.views.page import Options, Page
from uhfplanner.views.session import Session
from uhfplanner.views.tunnel.sketch import Sketch

_study = lru_cache(maxsize=8)(PillarStudy)
_CONDUCTIVITIES = (1e-4, 0.1)
_SHORTEST_PLOT = 300.0  # m
_DEEPEST_SHOWN_DB = -260.0
_MOST_BOUNCES = 12


class RaySketch(Sketch):
    """The pillar is to scale; the entries are squeezed."""

    def draw(self, painter: QPainter, area: QRectF) -> None:
        study, system = _study(self.session.scenario), self.session.system
        area = self.titled(painter, area, "The ray through a pillar, in plan")
        thickness, length = study.scenario.pillar_width, study.pillar_length
        row = area.adjusted(0, 0.24 * area.height(), 0, -0.24 * area.height())
        face = min(max(row.height() * length / thickness, 4), 3 * area.width())
        pillar = QRectF(area.center().x() - face / 2, row.top(), face, row.height())
        gap = min(
            max(row.height() * (study.scenario.crosscut_width or study.scenario.width) / thickness, 4),
            0.4 * area.width(),
        )
        for index in range(-(count := int(area.width() / (face + gap)) + 1), count + 1):
            painter.fillRect(pillar.translated(index * (face + gap), 0) & area, self.theme.colour("rock"))

        slope, x, y = (
            math.tan(study.critical_angle),
            pillar.left() + face / 2 + min(face / 2, row.height()) * 0.3,
            row.bottom(),
        )
        ray = [QPointF(area.left(), y + 0.12 * area.height()), QPointF(x, y)]
        while len(ray) < _MOST_BOUNCES and not pillar.left() <= x + slope * (y - row.top()) <= pillar.right():
            end = pillar.right() if slope > 0 else pillar.left()
            x, y, slope = end, y - (end - x) / slope, -slope
            ray.append(QPointF(x, y))
        ray.append(QPointF(x + slope * (y - row.top()), row.top()))
        ray.append(QPointF(area.right() if slope > 0 else area.left(), row.top() - 0.1 * area.height()))
        painter.setPen(self.theme.pen("faint", 1, "dash"))
        painter.drawLine(ray[1], QPointF(ray[1].x(), row.center().y()))
        self.arrow(painter, ray, "blue")

        unit, line = LENGTH.unit(system), self.line
        self.label(painter, QPointF(area.center().x(), area.top() + line / 2), "Next entry", "faint")
        self.label(
            painter, QPointF(area.center().x(), area.bottom() - line / 2), "The radio's entry", "faint"
        )
        self.label(
            painter, ray[1] + QPointF(-1.3 * line, -line), f"{math.degrees(study.critical_angle):.0f}°"
        )
        self.label(
            painter, QPointF(ray[1].x() - 2 * line, row.top() + line), LENGTH.write(study.path, system, 3)
        )
        if len(ray) > 4 and study.evanescent_db_per_m:
            dies = (
                f"Outside, it dies\n{significant(study.evanescent_db_per_m * unit.size, 2)} dB/{unit.symbol}"
            )
            self.label(painter, QPointF(pillar.right() + 3.7 * line, ray[2].y()), dies, "orange")


class PillarPage(Page):
    of_a_tunnel = True
    defaults = {"scale": "dbm"}
    unfolded = ("Rock", "Tunnel", "Radios")
    folded = ("Fixed radio", "Handheld", "Polarisation change", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_choice("scale", SCALES, SCALES_HELP)
        self.add_pins()
        self.sketch = RaySketch(session)
        self.body.addWidget(self.add_chart("signal in the next entry", self._level_figure), 4)
        side = self.add_side(3)
        side.addWidget(self.sketch, 1)
        side.addWidget(self.add_chart("loss by conductivity", self._loss_figure, pinnable=False), 1)

    def unused(self, scenario: Scenario) -> set[str]:
        return super().unused(scenario) - {"pillar_width"}

    def draw(self) -> None:
        study, system = _study(self.session.scenario), self.session.system
        self.say(study.sentence(system), study.detail(system), validity.cautions(study.scenario))
        self.sketch.update()

    def _level_figure(self, scenario: Scenario, span: Span | None) -> Figure:
        study, system = _study(scenario), self.session.system
        levels = Levels(study.budget, str(self.options["scale"]))
        axis = distance_axis(
            "Distance along the entry", system, span, max(1.15 * study.range, _SHORTEST_PLOT)
        )
        x = samples(axis.span, 60)
        at = x * LENGTH.unit(system).size
        entry, parallel = study.entry_db(at), study.parallel_db(at)
        curves = [
            Curve("Next entry, through the rock", x, levels.of(parallel), width=2.5),
            Curve("The radio's entry", x, levels.of(entry), "green", "dash"),
        ]
        weakest = max(float(parallel[-1]) - 3, _DEEPEST_SHOWN_DB)
        return Figure(axis, levels.axis(float(entry.max()), weakest), curves, rules=levels.limits())

    def _loss_figure(self, scenario: Scenario, span: Span | None) -> Figure:
        study, conductivity = _study(scenario), np.geomspace(*_CONDUCTIVITIES, 20)
        loss = study.rock_rate_db(conductivity) * study.path
        return Figure(
            Axis("Conductivity", "S/m", _CONDUCTIVITIES, log=True),
            Axis("Loss in the rock", "dB", decades(float(loss[0]), float(loss[-1])), log=True),
            [Curve("", conductivity, loss)],
            rules=[Rule(CONDUCTIVITY.write(scenario.conductivity, "m"), scenario.conductivity, upright=True)],
        )
