"""Over each column of a sheet: what it was taken to hold, and in which unit."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from uhfplanner.files.survey.preview import Preview
from uhfplanner.files.survey.roles import IGNORED, ROLES
from uhfplanner.views.controls.widgets import Combo
from uhfplanner.views.survey.grid import Grid

_HOLDS = {name: role.label for name, role in ROLES.items()} | {IGNORED: "Not used"}


def unit_options(role: str) -> dict[str, str]:
    return {key: unit.label for key, unit in ROLES[role].units.items()} if role in ROLES else {}


class Headings(QScrollArea):
    """It scrolls with its grid."""

    role_chosen = Signal(int, str)
    unit_chosen = Signal(str, str)  # the role, and its unit

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self._width = grid.horizontalHeader().defaultSectionSize()
        self.roles: list[Combo] = []
        self.units: list[Combo] = []
        self._layout = QGridLayout(content := QWidget())
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setHorizontalSpacing(0)
        self._layout.setVerticalSpacing(2)
        self._layout.setSizeConstraint(QGridLayout.SizeConstraint.SetFixedSize)
        self.setWidget(content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(2 * Combo(_HOLDS).sizeHint().height() + 2)
        edges = grid.verticalHeader().width(), grid.verticalScrollBar().sizeHint().width()
        self.setViewportMargins(edges[0] + grid.frameWidth(), 0, edges[1] + grid.frameWidth(), 0)
        grid.horizontalScrollBar().valueChanged.connect(self.horizontalScrollBar().setValue)
        self.horizontalScrollBar().valueChanged.connect(grid.horizontalScrollBar().setValue)

    def show_preview(self, found: Preview, count: int) -> None:
        """`count` is of the grid's columns. Some may lie beyond the header."""
        columns = found.layout.columns
        while len(self.roles) < count:
            self._add(len(self.roles))
        for index, (holds, unit) in enumerate(zip(self.roles, self.units, strict=True)):
            role = columns[index].role if index < len(columns) else IGNORED
            holds.show_choice(role)
            holds.setEnabled(index < len(columns))
            unit.offer(options := unit_options(role))
            unit.setPlaceholderText("As the drawing" if role in ("x", "y") else "Unit?" * bool(options))
            unit.show_choice(found.units.get(index))
            unit.setEnabled(bool(options))
            for each in (holds, unit):
                each.setVisible(index < count)

    def _add(self, index: int) -> None:
        before = self.units[-1] if self.units else self
        holds, unit = Combo(_HOLDS), Combo({})
        holds.chosen.connect(partial(self.role_chosen.emit, index))
        unit.chosen.connect(lambda key: self.unit_chosen.emit(holds.currentData(), key))
        for row, (combo, what) in enumerate(((holds, "Contents"), (unit, "Unit"))):
            combo.setAccessibleName(f"{what} of column {index + 1}")
            combo.setFixedWidth(self._width)
            combo.setMaxVisibleItems(len(_HOLDS))
            self._layout.addWidget(combo, row, index)
            QWidget.setTabOrder(before, before := combo)
        self.roles.append(holds)
        self.units.append(unit)
