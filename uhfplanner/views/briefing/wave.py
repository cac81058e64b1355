"""The wave at the intersection, moving."""

import math
import time

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QHideEvent, QImage, QPainter, QShowEvent

from uhfplanner.arrays import Complexes
from uhfplanner.model import tunnel, validity
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.wave import WaveStudy
from uhfplanner.model.units import LENGTH
from uhfplanner.physics.constants import to_db
from uhfplanner.views.page import Options, Page
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.tunnel.sketch import Sketch

_ROWS = 480
_DEPTH_DB = 40  # a wave this far below the arriving one has no colour
_FRAME_MS, _CYCLE_S = 33, 0.9


class WaveSketch(Sketch):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.study: WaveStudy | None = None
        self.hung = False
        self.wave: Complexes = np.zeros((1, 1), np.complex64)  # its size is the strength of colour, 0 to 1
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self.update)
        ends = np.array([self.theme.colour(name).getRgb() for name in ("orange", "paper", "blue")])
        shades = np.transpose([np.interp(range(256), (0, 128, 255), each) for each in ends.T])
        self._colours = [QColor(*each).rgb() for each in shades.astype(int).tolist()]

    def show_field(self, study: WaveStudy, hung: bool, field: Complexes) -> None:
        strength = np.clip(1 + to_db(np.square(np.abs(field))) / _DEPTH_DB, 0, 1)
        self.study, self.hung = study, hung
        self.wave = (strength * np.exp(1j * np.angle(field))).astype(np.complex64)
        self.update()

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def draw(self, painter: QPainter, area: QRectF) -> None:
        if not (study := self.study):
            return
        rows, columns = self.wave.shape
        scale = area.height() / (rows * study.step)
        origin = QPointF(area.center().x(), area.top() + (study.north[0] + study.step / 2) * scale)

        def pixel(at: complex) -> QPointF:
            return origin + QPointF(at.real, -at.imag) * scale

        turned = np.complex64(np.exp(1j * math.tau * time.monotonic() / _CYCLE_S))
        shades = (128 + 127 * (self.wave * turned).real).astype(np.uint8)
        image = QImage(shades.data, columns, rows, columns, QImage.Format.Format_Indexed8)
        image.setColorTable(self._colours)
        wide = columns * study.step * scale
        painter.setClipRect(area)
        painter.drawImage(QRectF(origin.x() - wide / 2, area.top(), wide, area.height()), image)
        entry, crosscut = study.widths
        for side in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j):
            rock = QRectF(pixel(complex(side.real * crosscut, side.imag * entry) / 2), pixel(side * 1e3))
            painter.fillRect(rock.normalized(), self.theme.colour("rock"))
        for panel in tunnel.reflector(study.scenario) if self.hung else ():
            painter.setPen(self.theme.pen("ink", 4))
            painter.drawLine(*(pixel(complex(panel.centre + end * panel.extent)) for end in (-0.5, 0.5)))
        self._write(painter, area.adjusted(self.line, 0, -self.line, 0), pixel(0.5j * entry).y(), study)

    def _write(self, painter: QPainter, area: QRectF, rib: float, study: WaveStudy) -> None:
        painter.setPen(self.theme.colour("ink"))
        painter.drawText(QPointF(area.left(), rib - self.line / 2), "From the radio →")
        note = f"Seen from above, slowed down.\nColour fades out {_DEPTH_DB} dB below the entry's wave."
        wide, back = (
            LENGTH.write(each, self.session.system, 3)
            for each in (study.scenario.width, study.scenario.corner_distance)
        )
        note = f"An entry {wide} wide, with the radio {back} back.\n{note}"
        note += f"\nCrests drawn {study.stretch} times further apart." * (study.stretch > 1)
        painter.setFont(self.theme.font(0.8))
        painter.drawText(area.adjusted(0, self.line / 2, 0, 0), Qt.AlignmentFlag.AlignRight, note)


class WavePage(Page):
    of_a_tunnel = True
    defaults = {"reflector": True}

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_switch("reflector", "Reflector on", "Hangs the reflector, or takes it down.")
        self.sketch, self._runner = WaveSketch(session), Runner(session, self, quiet=True)
        self.body.addWidget(self.sketch)
        self._asked: tuple[Scenario, bool] | None = None

    @property
    def busy(self) -> bool:
        return self._runner.busy

    def draw(self) -> None:
        scenario, hung = self.session.scenario, bool(self.options["reflector"])
        cautions = validity.cautions(scenario) + validity.reflector_cautions(scenario)
        self.say(CornerStudy(scenario).sentence(self.session.system, hung), "", cautions)
        if (scenario, hung) != self._asked:
            self._asked, study = (scenario, hung), WaveStudy(scenario, 3 * _ROWS, _ROWS)
            self._runner.start(
                lambda _: study.field(hung),
                lambda field: self.sketch.show_field(study, hung, field),
                patient=True,
            )
