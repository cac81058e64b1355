"""The Modes view: each mode's rates, its shape, and its change of polarisation."""

from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from uhfplanner.files import tables
from uhfplanner.model import validity
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.studies.modes import ModesStudy
from uhfplanner.model.units import LENGTH, RATE, about
from uhfplanner.text import counted
from uhfplanner.views import dialogs
from uhfplanner.views.charts.figure import Axis, Curve, Figure, Rule, Span, samples
from uhfplanner.views.charts.levels import distance_axis
from uhfplanner.views.controls.widgets import tooltip
from uhfplanner.views.page import Options, Page
from uhfplanner.views.session import Session
from uhfplanner.views.tunnel.sketch import Sketch

_study = lru_cache(maxsize=8)(ModesStudy)
_COLUMNS = ("Mode", "Refraction h", "Refraction v", "Roughness", "Tilt", "Total h", "Total v")
_HEADINGS = {
    "Bands\nacross, up": "The mode, by its number of bright bands across the entry, and from floor to roof.",
    "Into rock,\nhorizontal": "Refraction loss, with antennas horizontal.",
    "Into rock,\nvertical": "Refraction loss, with antennas vertical.",
    "Rough\nwalls": "What the bumps scatter.",
    "Wall\ntilt": "What is lost because long stretches of wall stray from straight.",
    "Total,\nhorizontal": "All losses, with antennas horizontal.",
    "Total,\nvertical": "All losses, with antennas vertical.",
}
_PEAKS_SHOWN = 8  # the plot's length, in distances to the peak


class FieldSketch(Sketch):
    row = 0

    def draw(self, painter: QPainter, area: QRectF) -> None:
        study = _study(self.session.scenario)
        across, up = int(study.n1[self.row]), int(study.n2[self.row])
        title = f"Strong in {counted(across, 'band')} across, and {up} from floor to roof"
        self.section(painter, area, title, study.intensity(self.row))


class ModesPage(Page):
    of_a_tunnel = True
    defaults = {"mode": "(1,1)"}
    unfolded = ("Tunnel", "Radios")
    folded = ("Polarisation change", "Advanced", "Fixed radio", "Handheld", "Rock")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self._caption = self.note("")
        self.tools.addWidget(self._caption, 1)
        self.add_pins()
        self.table = QTableWidget(0, len(_COLUMNS))
        self.table.setAccessibleName("Loss rates")
        self.table.setTabKeyNavigation(False)
        self.table.setShowGrid(False)
        for column, (heading, help) in enumerate(_HEADINGS.items()):
            self.table.setHorizontalHeaderItem(column, item := QTableWidgetItem(heading))
            item.setToolTip(tooltip(help))
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setWordWrap(False)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.currentCellChanged.connect(self._choose)
        self.sketch = FieldSketch(session)
        self.body.addWidget(self.table, 6)
        side = self.add_side(5)
        side.addWidget(self.sketch, 4)
        side.addWidget(self.add_chart("polarisation change", self._figure), 5)

    def exports(self) -> dict[str, Callable[[], object]]:
        return {**super().exports(), "Table of rates (CSV)…": self._export_table}

    def draw(self) -> None:
        study, system = _study(self.session.scenario), self.session.system
        row = self.sketch.row = self._row(study)
        self.say(study.sentence(system), study.detail(row, system), validity.cautions(study.scenario))
        self._caption.setText(
            f"Loss in {RATE.unit(system).symbol}, with the antennas horizontal or vertical. Click a mode."
        )
        self.table.blockSignals(True)
        self.table.setRowCount(study.n1.size)
        for index, (name, *rates) in enumerate(self._rows()):
            for column, text in enumerate((name, *(f"{each:.3f}" for each in rates))):
                self._cell(index, column).setText(str(text))
        self.table.selectRow(row)
        self.table.blockSignals(False)
        self.sketch.update()

    def _rows(self) -> list[tuple[str | float, ...]]:
        study, size = _study(self.session.scenario), RATE.unit(self.session.system).size
        h, v = study.rates["h"], study.rates["v"]
        columns = [
            (each / size).tolist()
            for each in (h.refraction, v.refraction, h.roughness, h.tilt, h.total, v.total)
        ]
        return list(zip(study.names, *columns, strict=True))

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        if (item := self.table.item(row, column)) is None:
            self.table.setItem(row, column, item := QTableWidgetItem())
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        return item

    def _row(self, study: ModesStudy) -> int:
        return study.names.index(mode) if (mode := str(self.options["mode"])) in study.names else 0

    def _choose(self, row: int) -> None:
        self.set_option("mode", _study(self.session.scenario).names[row])

    def _export_table(self) -> None:
        unit = RATE.unit(self.session.system).symbol
        content = tables.to_csv_file(
            [_COLUMNS[0], *(f"{each} ({unit})" for each in _COLUMNS[1:])], self._rows()
        )
        dialogs.export(self, self.session, "mode rates", {".csv": "CSV table"}, lambda _: content)

    def _figure(self, scenario: Scenario, span: Span | None) -> Figure:
        study, system = _study(scenario), self.session.system
        row, unit = self._row(study), LENGTH.unit(system)
        peak = study.peak(row)
        axis = distance_axis("Distance", system, span, _PEAKS_SHOWN * peak)
        x = samples(axis.span, 60)
        h, v = study.converted_db(row, x * unit.size)
        curves = [Curve("Vertical", x, v), Curve("Horizontal", x, h, "orange", "dash")]
        curves = curves if scenario.polarization == "v" else curves[::-1]
        rules = [Rule(f"Peak {about(peak, system)}", unit.from_si(peak), upright=True)]
        power = Axis("Power in this mode", "dB", (-60, 0))
        return (
            Figure(axis, power, curves, rules=rules)
            if scenario.conversion
            else Figure(axis, power, curves[:1])
        )
