"""The preview of a drawing: what was guessed of it, and the means to correct that."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QLabel, QListWidget, QTreeWidget, QTreeWidgetItem, QWidget

from uhfplanner.arrays import Floats
from uhfplanner.files import dxf
from uhfplanner.mine.plan import Note, Plan
from uhfplanner.mine.plan.workings import Frame
from uhfplanner.model.parameters import Choice, Parameter
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.model.units import LENGTH
from uhfplanner.progress import Progress
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Text, tooltip
from uhfplanner.views.mine.preview import PlanDialog
from uhfplanner.views.session import Session

_ROLES = {"pillar_layers": "Pillars", "perimeter_layers": "Perimeter", "centreline_layers": "Centre"}
_FIELDS: dict[str, Parameter] = {
    "units": Choice(
        "Drawing units", "Check them against the room width.", {k: v.name for k, v in dxf.UNITS.items()}
    ),
    "room_width": replace(
        NUMBERS["width"], label="Room width *", help="Assumed, since centrelines have none."
    ),
}
_MOST_SHOWN = 3000


class NoteList(QListWidget):
    """What was skipped or repaired. The places of the note that is picked are shown on the map."""

    def __init__(self) -> None:
        super().__init__()
        self._notes: Sequence[Note] = ()
        self.frame: Frame | None = None
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Skipped or repaired")
        self.setToolTip(tooltip("Skipped or repaired in the drawing. Pick a line to see it on the map."))

    @property
    def positions(self) -> Floats:
        return (
            np.reshape(self._notes[self.currentRow()].positions[:_MOST_SHOWN], (-1, 2))
            if self.currentRow() >= 0
            else np.empty((0, 2))
        )

    def show_notes(self, imported: dxf.Imported) -> None:
        self.clear()
        self._notes, self.frame = imported.notes, imported.workings.frame
        self.addItems([note.text for note in imported.notes])


class ImportDialog(PlanDialog):
    def __init__(self, parent: QWidget, session: Session, path: Path) -> None:
        super().__init__(parent, session, f"Import {path.name}", "Import")
        self._path = path
        self._drawing: dxf.Drawing | None = None
        self._choices = dxf.Choices()
        self.layers, self.notes = QTreeWidget(), NoteList()
        self.layers.setStyleSheet(session.theme.tick_boxes())
        self.layers.setAccessibleName("Layers")
        self.layers.setHeaderLabels(["Layer (lines)", *_ROLES.values()])
        self.layers.setRootIsDecorated(False)
        self.layers.setSelectionBehavior(QTreeWidget.SelectionBehavior.SelectItems)
        self.layers.header().setStretchLastSection(False)
        self.layers.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.layers.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.layers.itemChanged.connect(self._ticked)
        self.form, self._reason = Form(self.session, _FIELDS, self._set), Text(session.theme)
        self.notes.currentRowChanged.connect(lambda _: self.canvas.update())
        caption = QLabel("Skipped or repaired (pick one to see where)")
        for widget, stretch in (
            (self.layers, 3),
            (self.form, 0),
            (self._reason, 0),
            (self.roof, 0),
            (caption, 0),
            (self.notes, 2),
        ):
            self.side.addWidget(widget, stretch)
        self.summary.setText("Reading the drawing…")
        self.form.setEnabled(False)
        self.layers.setFocus()
        self.runner.start(self._read, self._guessed, self.fail)

    def _read(self, progress: Progress) -> tuple[dxf.Drawing, dxf.Choices]:
        drawing = dxf.read_drawing(self._path, progress)
        return drawing, dxf.guess(drawing)

    def _guessed(self, read: tuple[dxf.Drawing, dxf.Choices]) -> None:
        self._drawing, self._choices = drawing, choices = read
        self.layers.blockSignals(True)
        taken = {name for role in _ROLES for name in getattr(choices, role)}
        for layer in sorted(drawing.layers, key=lambda layer: layer.name not in taken):
            if len(layer.lines):
                item = QTreeWidgetItem(self.layers, [f"{layer.name} ({len(layer.lines):,})"])
                item.setData(0, Qt.ItemDataRole.UserRole, layer.name)
                item.setToolTip(0, tooltip(layer.name))
                for column, role in enumerate(_ROLES, 1):
                    ticked = layer.name in getattr(choices, role)
                    item.setCheckState(column, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self.layers.blockSignals(False)
        self._reason.setText(choices.units_reason + " Check this." * choices.units_in_doubt)
        self._reason.setStyleSheet(f"background: {self.session.theme.warning}" * choices.units_in_doubt)
        self.form.setEnabled(True)
        self._build()

    def _ticked(self, item: QTreeWidgetItem, column: int) -> None:
        role, name = list(_ROLES)[column - 1], item.data(0, Qt.ItemDataRole.UserRole)
        others = tuple(each for each in getattr(self._choices, role) if each != name)
        self._set(role, (*others, name) if item.checkState(column) == Qt.CheckState.Checked else others)

    def _set(self, name: str, value: Any) -> None:
        if name in _FIELDS:
            _FIELDS[name].check(value)
        self._choices = replace(self._choices, **{name: value})
        self._build()

    def _build(self) -> None:
        drawing, choices = self._drawing, self._choices
        assert drawing
        self.form.show_values(vars(choices), hidden=() if choices.centreline_layers else ("room_width",))

        def make(progress: Progress) -> tuple[Plan, Callable[[], str]]:
            imported = dxf.build(drawing, choices, progress)
            return Plan(title=self._path.stem, workings=imported.workings), lambda: self._summarise(imported)

        self.preview(make, lambda pen: pen.dots(self.notes.positions, repeat(pen.theme.orange), 5))

    def _summarise(self, imported: dxf.Imported) -> str:
        self.notes.show_notes(imported)
        width = LENGTH.write(imported.room_width, self.session.system, 2)
        return f"{imported.workings.pillars:,} pillars, in rooms about {width} wide."
