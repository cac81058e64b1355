"""The preview of a drawing: what was guessed of it, and the means to correct that."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from uhfplanner.files import dxf
from uhfplanner.mine.plan import Frame, Plan, Workings
from uhfplanner.model.parameters import Choice, Parameter
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.progress import Progress
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Combo, Text, tooltip
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.linework import Linework
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.preview import PlanDialog
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.session import Session

_FIELDS: dict[str, Parameter] = {
    "units": Choice(
        "Drawing units", "Check them against the room width.", {k: v.name for k, v in dxf.UNITS.items()}
    ),
    "room_width": replace(
        NUMBERS["width"], label="Room width *", help="Assumed, since centrelines have none."
    ),
}
_TOGETHER = (
    ("pillar_layers", "perimeter_layers"),
    ("pillar_layers", "perimeter_layers", "rib_layers"),
    ("rib_layers", "label_layers"),
)


class LayerList(QTreeWidget):
    """A row for each layer, with a chooser of what it is. The layers that are used come first."""

    changed = Signal(str, object)  # a layer, and its keys of `dxf.ROLES`

    def __init__(self) -> None:
        super().__init__()
        self.choosers: dict[str, Combo] = {}
        self.setAccessibleName("Layers")
        self.setHeaderLabels(["Layer (lines)", "Is read as"])
        self.setRootIsDecorated(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    @property
    def picked(self) -> str | None:
        return item.data(0, Qt.ItemDataRole.UserRole) if (item := self.currentItem()) else None

    def show_layers(self, drawing: dxf.Drawing, choices: dxf.Choices) -> None:
        self.clear()
        self.choosers = {}
        for layer in sorted(drawing.layers, key=lambda layer: not _roles(choices, layer.name)):
            roles = _roles(choices, layer.name)
            offered = ((), *((each,) for each in dxf.ROLES), *_TOGETHER, roles)
            chooser = self.choosers[layer.name] = Combo({" ".join(each): _title(each) for each in offered})
            chooser.show_choice(" ".join(roles))
            chooser.setAccessibleName(layer.name)
            chooser.view().setMinimumWidth(chooser.sizeHint().width())
            chooser.chosen.connect(lambda key, name=layer.name: self.changed.emit(name, key.split()))
            item = QTreeWidgetItem(self, [f"{layer.name} ({len(layer.lines):,})"])
            item.setData(0, Qt.ItemDataRole.UserRole, layer.name)
            item.setToolTip(0, tooltip(layer.name, "Pick it to see its lines in orange."))
            self.setItemWidget(item, 1, chooser)


def _roles(choices: dxf.Choices, layer: str) -> tuple[str, ...]:
    return tuple(role for role in dxf.ROLES if layer in getattr(choices, role))


def _title(roles: tuple[str, ...]) -> str:
    return " + ".join(dxf.ROLES[each] for each in roles).capitalize() or "Not used"


class ImportDialog(PlanDialog):
    def __init__(self, parent: QWidget, session: Session, path: Path) -> None:
        super().__init__(parent, session, f"Import {path.name}", "Import")
        self._path = path
        self._drawing: dxf.Drawing | None = None
        self._choices = dxf.Choices()
        self._lines: Linework | None = None
        self.layers, self.sheet = LayerList(), Combo({}, "Choose a sheet").squeezed()
        self.layers.changed.connect(self._set_roles)
        self.layers.currentItemChanged.connect(self._show_lines)
        self.sheet.setAccessibleName("Sheet")
        self.sheet.chosen.connect(self._choose_sheet)
        self.form, self._reason = Form(self.session, _FIELDS, self._set), Text(session.theme)
        for widget in (self.sheet, self.layers, self.form, self._reason, self.roof):
            self.side.addWidget(widget, widget is self.layers)
        self.sheet.hide()
        self.summary.setText("Reading the drawing…")
        self.form.setEnabled(False)
        self.layers.setFocus()
        self.runner.start(self._read, self._guessed, self.fail)

    def fail(self, reason: str) -> None:
        """The drawing's lines stay in sight, to choose its layers by."""
        super().fail(reason)
        self._show_drawing_alone()

    def _read(self, progress: Progress) -> tuple[dxf.Drawing, dxf.Choices]:
        drawing = dxf.read_drawing(self._path, progress)
        progress(1.0, "Judging the layers")
        return drawing, dxf.guess(drawing, progress=progress)

    def _choose_sheet(self, key: str) -> None:
        drawing = self._drawing
        assert drawing
        self.take.setEnabled(False)
        self.runner.start(
            lambda progress: (drawing, dxf.guess(drawing, int(key), progress)), self._guessed, self.fail
        )

    def _guessed(self, read: tuple[dxf.Drawing, dxf.Choices]) -> None:
        drawing, choices = read[0], read[1].rounded_for(self.session.system)
        self._drawing, self._choices = drawing, choices
        self.layers.show_layers(drawing, choices)
        self.sheet.offer({str(index): each.title for index, each in enumerate(choices.sheets)})
        self.sheet.show_choice(str(choices.sheet))
        self.sheet.setVisible(len(choices.sheets) > 1)
        self._reason.setText(choices.units_reason + " Check this." * choices.units_in_doubt)
        self._reason.setStyleSheet(f"background: {self.session.theme.warning}" * choices.units_in_doubt)
        self.form.show_values(vars(choices), hidden=("room_width",))
        for widget in (self.form, self.layers):
            widget.setEnabled(not self._asking)
        if self._asking:
            self.summary.setText(
                f"This file holds {len(choices.sheets) - 1} sheets. Choose one, on the left."
            )
            self.sheet.setFocus()
            self._show_drawing_alone()
        else:
            self._build()

    @property
    def _asking(self) -> bool:
        return len(self._choices.sheets) > 1 and self._choices.sheet is None

    def _set_roles(self, layer: str, roles: list[str]) -> None:
        lists: dict[str, Any] = {
            role: (
                *(each for each in getattr(self._choices, role) if each != layer),
                *[layer] * (role in roles),
            )
            for role in dxf.ROLES
        }
        self._choices = replace(self._choices, **lists)
        self._build()

    def _set(self, name: str, value: Any) -> None:
        _FIELDS[name].check(value)
        self._choices = replace(self._choices, **{name: value})
        if name == "units":
            self._choices = replace(self._choices, units_in_doubt=False)
            self._reason.setStyleSheet("")
        self._build()

    def _build(self) -> None:
        drawing, choices = self._drawing, self._choices
        assert drawing
        self.form.show_values(vars(choices), hidden=() if choices.centreline_layers else ("room_width",))

        def make(progress: Progress) -> tuple[Plan, Callable[[], str]]:
            imported = dxf.build(drawing, choices, progress)
            lines = _linework(drawing, imported.workings.frame)
            said = f"{imported.workings.in_words(self.session.system).capitalize()}."
            return imported.plan(self._path.stem), partial(self._summarise, imported, lines, said)

        self.preview(make)

    def _summarise(self, imported: dxf.Imported, lines: Linework, said: str) -> str:
        self._lines, self.room_width = lines, imported.room_width
        self._show_lines()
        return said

    def _show_drawing_alone(self) -> None:
        if drawing := self._drawing:
            theme, frame = self.session.theme, Frame(metres_per_unit=dxf.UNITS[self._choices.units].metres)
            self._lines = _linework(drawing, frame)
            bounds = self._lines.bounds
            if self._asking:
                corners = frame.to_local(np.reshape([each.bounds for each in self._choices.sheets], (-1, 2)))
                bounds = (*corners.min(axis=0), *corners.max(axis=0))
            terrain = Terrain(Workings(shapely.MultiPolygon(), frame), None, theme.paper, bounds)
            sheets = partial(self._paint_sheets, frame)
            self.canvas.show_picture(MapPicture(terrain, theme, self.session.system, overlays=[sheets]))
            self._show_lines()

    def _paint_sheets(self, frame: Frame, pen: Pen) -> None:
        for sheet in self._choices.sheets[:-1] if self._asking else ():
            corners = frame.to_local(shapely.get_coordinates(shapely.box(*sheet.bounds)))
            pen.line(corners, "blue", 2, "dash")
            pen.label(corners[:4].mean(axis=0), sheet.title)

    def _show_lines(self) -> None:
        """The layers that are used are dark, the one that is picked is orange, and the rest are faint."""
        if not ((lines := self._lines) and self._drawing):
            return
        theme, picked = self.session.theme, self.layers.picked
        used = {layer.name: bool(_roles(self._choices, layer.name)) for layer in self._drawing.layers}
        colours = {
            name: theme.colour("orange")
            if name == picked
            else theme.colour("ink", 0.9 if used[name] else 0.3)
            for name in sorted(used, key=lambda name: (name == picked, used[name]))
        }

        def backdrop(painter: QPainter, camera: Camera) -> None:
            lines.paint(painter, camera, colours)

        self.backdrop = backdrop
        if self.canvas.picture:
            self.canvas.show_picture(replace(self.canvas.picture, backdrop=backdrop))


def _linework(drawing: dxf.Drawing, frame: Frame) -> Linework:
    return Linework({layer.name: layer.lines for layer in drawing.layers}, frame)
