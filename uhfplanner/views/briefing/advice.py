"""The steps that tell the crew what to do: how to hold the radio, and what to remember."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from uhfplanner.findings import Findings, crew
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.views.briefing.crew import CrewPage, Show
from uhfplanner.views.controls.widgets import Text
from uhfplanner.views.page import Options, Page
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Colour, Theme

_WAYS = {"v": "Upright", "h": "Flat"}


class _Handheld(QWidget):
    """Between a roof and a floor, as it is held."""

    def __init__(self, theme: Theme, colour: Colour) -> None:
        super().__init__()
        self._theme, self._colour, self.flat = theme, colour, False

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, area = self._theme, QRectF(self.rect())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            rock = area.height() / 16
            painter.fillRect(area, theme.colour("rock"))
            painter.fillRect(area.adjusted(rock, rock, -rock, -rock), theme.colour("paper"))
            painter.translate(area.center())
            painter.rotate(90 * self.flat)
            painter.scale(*[min(area.width(), area.height()) / 130] * 2)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(self._colour, 1.0 if self._colour == "blue" else 0.4))
            for part in ((-15, -8, 30, 58), (-11, -50, 5, 46), (5, -14, 6, 8)):  # body, antenna and knob
                painter.drawRoundedRect(QRectF(*part), 2.5, 2.5)
            painter.setBrush(theme.colour("paper"))
            painter.drawRoundedRect(QRectF(-10, -2, 20, 12), 1.5, 1.5)
            for x in (-7, 0, 7):
                for y in (20, 27, 34, 41):
                    painter.drawEllipse(QPointF(x, y), 1.6, 1.6)


class HoldingPage(CrewPage):
    """No figure is given for the other way: one for crossed antennas is too rough to show a crew."""

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        theme, grid = session.theme, QGridLayout(self.content)
        colours: tuple[Colour, ...] = "blue", "faint"
        self._pictures = [_Handheld(theme, each) for each in colours]
        self.captions = [Text(theme, colour=each, size=1.25) for each in colours]
        grid.setHorizontalSpacing(round(30 * theme.scale))
        grid.setRowStretch(0, 1)
        for column, (picture, caption) in enumerate(zip(self._pictures, self.captions, strict=True)):
            caption.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            grid.addWidget(picture, 0, column)
            grid.addWidget(caption, 1, column)
            grid.setColumnStretch(column, 1)

    def work(self, findings: Findings, coverage: Coverage, turn: int) -> Show:
        scenario = coverage.scenario
        ways = sorted(_WAYS, key=lambda way: way != scenario.rx_polarization)
        said = f"talk in {shading.percent(coverage.covered_fraction)} of the mine", "the map does not apply"

        def show() -> None:
            for place, way in enumerate(ways):
                self._pictures[place].flat = way == "h"
                self._pictures[place].update()
                self.captions[place].setText(
                    f"{_WAYS[way]}{', as the map assumes' * (not place)}:\n{said[place]}"
                )
            self.tell(crew.holding(scenario, findings.system))

        return show


class RememberPage(Page):
    proviso = crew.PREDICTION

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.rules, column = Text(session.theme), QVBoxLayout()
        self.rules.setFont(session.theme.font(1.3))
        column.addStretch(1)
        column.addWidget(self.rules)
        column.addStretch(2)
        self.body.addLayout(column)

    def present(self, *, whole: bool) -> None:
        super().present(whole=whole)
        self.headline.setFont(self.session.theme.font(1.9, bold=True))

    def draw(self) -> None:
        rules = crew.rules(self.session.project, self.session.system)
        self.rules.setText("\n\n".join(f"{number}.  {each}" for number, each in enumerate(rules, 1)))
        self.say(crew.ESCAPE_PLAN_FIRST, "", [])
