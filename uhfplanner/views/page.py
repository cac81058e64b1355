"""What every view has: its answer in a sentence, its own switches, its evidence and its cautions."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from uhfplanner.model import validity
from uhfplanner.model.scenario import Scenario, unused_by_ribs
from uhfplanner.views.charts.chart import Chart, Draw
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.controls.widgets import Segments, Text, button, tooltip
from uhfplanner.views.session import Session

Options = dict[str, str | bool]
"""How a view is set. It is no part of the project, but a briefing keeps it with each step."""
_TOO_LOW = (
    "Below 200 MHz an entry is too few wavelengths across for this view's model.",
    "Raise the frequency. A leaky feeder works from 136 MHz: see the Feeder view.",
)


class Page(QWidget):
    """A subclass lays out `body`, and fills it in `draw`, which runs only while the page is on show."""

    defaults: ClassVar[Options] = {}
    unfolded: ClassVar[tuple[str, ...]] = ()  # the groups of parameters that matter most here
    folded: ClassVar[tuple[str, ...]] = ()
    of_a_tunnel: ClassVar[bool] = False  # if so, it has nothing to show below 200 MHz
    panelled: ClassVar[bool] = True  # or else it takes the whole window
    proviso: ClassVar[str] = ""  # a limit that always holds
    invitation: ClassVar[str] = ""  # what a presenter can do with the view itself

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__()
        self.session, self.charts, self._stale = session, list[Chart](), True
        self.options = self.defaults | {k: v for k, v in (options or {}).items() if k in self.defaults}
        self.controls: dict[str, QCheckBox | Segments] = {}
        self.minor: list[QWidget] = []  # what a briefing can do without
        self.panel: Panel | None = None
        theme = session.theme
        self.setFont(theme.font())
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.headline, self.detail = Text(theme, size=1.35), Text(theme, colour="faint")
        self.standing = QLabel(textFormat=Qt.TextFormat.PlainText, margin=4)
        self.antennas = QLabel(textFormat=Qt.TextFormat.PlainText, margin=4)
        self.cautions = Text(theme)
        self.cautions.setMargin(4)
        self.cautions.setMinimumHeight(2 * self.cautions.fontMetrics().lineSpacing() + 10)
        self._toolbar, self.presenting = QWidget(), False
        self._evidence = QWidget()
        self.tools, self.body, footer = QHBoxLayout(self._toolbar), QHBoxLayout(self._evidence), QHBoxLayout()
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(4)
        keeps_its_room = self._evidence.sizePolicy()
        keeps_its_room.setRetainSizeWhenHidden(True)
        self._evidence.setSizePolicy(keeps_its_room)
        self.tools.setContentsMargins(0, 0, 0, 0)
        self.tools.setSpacing(10)
        footer.addWidget(self.standing)
        footer.addWidget(self.cautions, 1)
        footer.addWidget(self.antennas)
        column = self._column = QVBoxLayout(self)
        column.setContentsMargins(12, 8, 10, 4)
        column.setSpacing(4)
        column.addWidget(self.headline)
        column.addWidget(self.detail)
        column.addWidget(self._toolbar)
        column.addWidget(self._evidence, 1)
        column.addLayout(footer)
        self._warned: tuple[bool, bool] | None = None
        session.changed.connect(self.refresh)

    # What a view supplies

    def draw(self) -> None:
        """Brings the view up to date. It calls `say`."""
        raise NotImplementedError

    def make_panel(self) -> Panel:
        self.panel = Panel(self.session, self.unused)
        self.add_sections(self.panel)
        self.panel.add_groups(self.unfolded, self.folded)
        return self.panel

    def add_sections(self, panel: Panel) -> None:
        """Puts the view's own sections above the scenario's."""

    def unused(self, scenario: Scenario) -> set[str]:
        """The parameters that make no difference to this view just now."""
        return unused_by_ribs(scenario)

    @property
    def busy(self) -> bool:
        """Whether some of what the view shows is still being worked out."""
        return False

    def antennas_held(self) -> str:
        return validity.antennas_held(self.session.scenario)

    def exports(self) -> dict[str, Callable[[], object]]:
        """The entries of the Export menu."""
        entries: dict[str, Callable[[], object]] = {}
        for chart in () if self._evidence.isHidden() else self.charts:
            entries[f"Plot of {chart.name} (PNG, SVG)…"] = chart.export_picture
            entries[f"Data of {chart.name} (CSV)…"] = chart.export_data
        return entries

    def open_file(self, path: Path) -> None:
        """Takes a file of one of the kinds that the view is listed with."""
        raise NotImplementedError

    def captured(self) -> Options:
        """The options that would show the view again as it stands."""
        return self.options

    def present(self, *, whole: bool) -> None:
        """Strips the view for a briefing: to its answer and its evidence, or only its main plot."""
        self.presenting = True
        self._toolbar.hide()
        self.detail.hide()
        self.headline.setFont(self.session.theme.font(1.25))
        self.cautions.setFont(self.session.theme.font(0.8))
        self.antennas.setFont(self.session.theme.font(0.8))
        self.cautions.setMinimumHeight(0)
        for minor in () if whole else self.minor:
            minor.hide()

    # What a view builds with

    def lead_with(self, widget: QWidget) -> None:
        """Puts something before the answer."""
        self._column.insertWidget(0, widget)

    def add_chart(self, name: str, draw: Draw, *, pinnable: bool = True) -> Chart:
        self.charts.append(Chart(self.session, name, draw, pinnable=pinnable))
        return self.charts[-1]

    def add_switch(self, name: str, text: str, help: str) -> QCheckBox:
        box = self.controls[name] = QCheckBox(text)
        box.setChecked(bool(self.options[name]))
        box.setToolTip(tooltip(help))
        box.toggled.connect(lambda on: self.set_option(name, on))
        self.tools.addWidget(box)
        return box

    def add_choice(self, name: str, options: Mapping[str, str], help: str) -> Segments:
        if self.options[name] not in options:
            self.options[name] = self.defaults[name]
        segments = self.controls[name] = Segments(options)
        segments.setToolTip(tooltip(help))
        segments.show_choice(self.options[name])
        segments.chosen.connect(lambda key: self.set_option(name, key))
        self.tools.addWidget(segments)
        return segments

    def add_pins(self) -> None:
        self.tools.addStretch()
        self.tools.addWidget(
            button("Pin curve", self.session.pin, "Keeps this curve to compare with (Ctrl+K).")
        )
        self.tools.addWidget(button("Unpin", self.session.clear_pins))

    def add_side(self, stretch: int) -> QVBoxLayout:
        """A column of lesser evidence, to the right of the main plot."""
        column = QVBoxLayout(side := QWidget())
        column.setContentsMargins(0, 0, 0, 0)
        self.body.addWidget(side, stretch)
        self.minor.append(side)
        return column

    def note(self, text: str) -> Text:
        return Text(self.session.theme, text, "faint")

    def captioned(self, caption: str, control: QWidget) -> QWidget:
        row = QHBoxLayout(both := QWidget())
        row.setContentsMargins(0, 0, 0, 0)
        row.addStretch()
        row.addWidget(QLabel(caption))
        row.addWidget(control)
        row.addStretch()
        return both

    def set_option(self, name: str, value: str | bool) -> None:
        if self.options[name] != value:
            self.options[name] = value
            if isinstance(control := self.controls.get(name), Segments):
                control.show_choice(value)
            elif control:
                control.setChecked(bool(value))
            self.refresh()

    def say(self, headline: str, detail: str, cautions: list[str]) -> None:
        scenario = self.session.scenario
        self.headline.setText(headline)
        self.detail.setText(detail)
        self.antennas.setText(self.antennas_held().capitalize().replace(", ", ",\n"))
        standing = validity.standing(scenario)
        self.standing.setText((standing[0].upper() + standing[1:]).replace(": ", ":\n").replace(", ", ",\n"))
        usual = f"{validity.scope(scenario)} {self.proviso}".strip()
        cautions = list(dict.fromkeys(cautions))
        self.cautions.setText(
            " ".join(cautions[:2]) + (" Point here for more." * (len(cautions) > 2)) or usual
        )
        self.cautions.setToolTip(tooltip(*cautions, usual))
        if (warned := (bool(cautions), validity.trusted(scenario))) != self._warned:
            self._warned, theme = warned, self.session.theme
            self.cautions.setStyleSheet(
                f"background: {theme.warning}; color: {theme.ink}" if cautions else f"color: {theme.faint}"
            )
            colour = theme.green if warned[1] else theme.alarm
            self.standing.setStyleSheet(f"color: {colour}; font-weight: bold")

    def refresh(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            refused = self.of_a_tunnel and not self.session.scenario.guided
            self._evidence.setHidden(refused)
            if refused:
                self.say(*_TOO_LOW, [])
            else:
                self.draw()
            for chart in self.charts:
                if chart.isVisibleTo(self):
                    chart.refresh(tuple(self.options.items()))
            if self.panel:
                self.panel.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self.refresh()
