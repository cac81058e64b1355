"""The Feeder view: lay leaky feeder along the entries, and see its level and where the crew can talk."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QSizePolicy, QVBoxLayout

from uhfplanner.files import tables
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.feeder import Cable, Circuit, with_amplifiers, words
from uhfplanner.mine.plan import Amplifier, Feeder, Plan
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress
from uhfplanner.views.charts.figure import Figure, Span
from uhfplanner.views.controls.table import Table
from uhfplanner.views.controls.widgets import button
from uhfplanner.views.feeder.figure import level_figure
from uhfplanner.views.feeder.tools import Lay, PutOnCable
from uhfplanner.views.mine.map_page import MapPage
from uhfplanner.views.mine.selecting import Select
from uhfplanner.views.page import Options
from uhfplanner.views.session import Session

_SHOWS = {"level": "Level along it", "amplifiers": "Amplifiers", "map": "Map only"}
_NO_FEEDER = (
    "Lay a leaky feeder to see where the crew can talk.",
    "Choose Cable on the left of the map, and click along the entries.",
)


class FeederPage(MapPage):
    defaults = {"show": "level"}
    unfolded = ("Radios",)
    folded = ("Fixed radio", "Handheld", "Tunnel", "Rock", "Advanced")
    proviso = "Beside the cable, levels are its data sheet's. Elsewhere they are the model's, and less sure."
    invitation = "Drag an amplifier, or a point of the cable."

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_choice("show", _SHOWS, "What is shown under the map.")
        self._place = button(
            "Place amplifiers", self.place_amplifiers, "Adds one wherever the level has fallen by 20 dB."
        )
        self.tools.addWidget(self._place)
        self.add_tools(
            Select(
                self, "Drag an amplifier or a point of a cable. Pick a cable to plot it and set its ends."
            ),
            Lay(self),
            PutOnCable(self, Amplifier, "Click on a cable, where the amplifier goes."),
        )
        self.chart = self.add_chart("level along the cable", self._figure, pinnable=False)
        self.table, self._figures = Table(session.theme), self.note("")
        self.table.setAccessibleName("Amplifiers")
        self.table.currentCellChanged.connect(self._picked)
        self._listed: Sequence[Amplifier] = ()
        self.body.removeWidget(self.canvas)
        self.body.insertLayout(1, column := QVBoxLayout(), 3)
        self._figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self.toolbox.add_note(self._figures)
        for widget, stretch in ((self.canvas, 3), (self.chart, 2), (self.table, 0)):
            column.addWidget(widget, stretch)
            widget.hide()
        self.selection_changed.connect(self.refresh)

    @property
    def circuit(self) -> Circuit | None:
        return self.coverage.circuit if self.coverage and self.coverage.circuit.cabling.cables else None

    def place_amplifiers(self) -> None:
        self.work_on_plan("place amplifiers", partial(self._amplified, self.session.scenario, self.plan))

    def _amplified(self, scenario: Scenario, plan: Plan, progress: Progress) -> Plan:
        if (amplified := with_amplifiers(scenario, plan, progress)) == plan:
            self.session.told.emit("The cable needs no more amplifiers.")
        return amplified

    def draw(self) -> None:
        super().draw()
        plan, show = self.session.project.plan, self.options["show"] if self.circuit else "map"
        self._place.setVisible(plan is not None)
        self._place.setEnabled(bool(plan and plan.active(Feeder)))
        self.chart.setVisible(show == "level")
        self.table.setVisible(show == "amplifiers")
        self._figures.setVisible(self.circuit is not None)
        if plan and not (plan.active(Feeder) or self.session.scenario.guided):
            self.say(*_NO_FEEDER, [])

    def tell(self, coverage: Coverage) -> None:
        if not (circuit := self.circuit):
            self.say(*_NO_FEEDER, self.map_cautions(coverage))
            return
        system = self.session.system
        share = shading.percent(coverage.covered_fraction)
        headline = f"{words.sentence(circuit, system)[:-1]}, and in {share} of the mine."
        self.say(headline, words.detail(circuit), self.map_cautions(coverage))
        self._figures.setText(words.figures(circuit, self._cable(circuit), system))
        if self.options["show"] == "amplifiers":
            rows = words.amplifier_rows(circuit, system)
            self._listed, ailing = (
                [each for each, _ in rows],
                [n for n, (_, row) in enumerate(rows) if "working" not in row],
            )
            self.table.show_rows(words.AMPLIFIER_HEADER, [row for _, row in rows], ailing)
            self._figures.setText(" ".join(words.amplifier_notes(circuit)) or "No amplifier is at work.")

    def exports(self) -> dict[str, Callable[[], object]]:
        entries = super().exports()
        if not self.chart.isVisible():
            entries = {text: export for text, export in entries.items() if self.chart.name not in text}
        return entries | ({"Amplifiers (CSV)…": self._export} if entries and self.circuit else {})

    def _export(self) -> None:
        assert self.circuit
        rows = [row for _, row in words.amplifier_rows(self.circuit, self.session.system)]
        self.export_table("amplifiers", tables.to_csv_file(words.AMPLIFIER_HEADER, rows))

    def _cable(self, circuit: Circuit) -> Cable:
        """The one that is picked, or that the picked mark is on; or else the first."""
        cabling = circuit.cabling
        if self.selected is None:
            return cabling.cables[0]
        mark = self.plan.marks[self.selected]
        named = [each for each in cabling.cables if each.feeder.name == mark.name]
        return [*named, *(cable for cable, _ in cabling.places_at(mark.at)), *cabling.cables][0]

    def _figure(self, scenario: Scenario, span: Span | None) -> Figure:
        assert self.circuit
        return level_figure(self.circuit, self._cable(self.circuit), self.session.system, span)

    def _picked(self, row: int) -> None:
        if 0 <= row < len(self._listed) and self._listed[row] in self.plan.marks:
            self.select(self.plan.marks.index(self._listed[row]))
