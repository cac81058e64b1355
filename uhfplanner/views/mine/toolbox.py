"""The tools beside a map, in groups, and the box that finds a label."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QSizePolicy, QVBoxLayout, QWidget

from uhfplanner.mine.naming import find_labels
from uhfplanner.mine.plan import Label
from uhfplanner.views.controls.widgets import Box, Text, Toggle, button, tooltip
from uhfplanner.views.mine.canvas import MapCanvas, Tool
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.session import Session

_COLUMNS = 2
_MOST_RINGED = 50


class Toolbox(QWidget):
    chosen = Signal(str)

    def __init__(self, session: Session, canvas: MapCanvas) -> None:
        super().__init__()
        self._theme = session.theme
        self.tools: dict[str, Tool] = {}
        self._buttons, self._group = dict[str, Toggle](), QButtonGroup(self)
        self.finder = Finder(session, canvas)
        self._groups, column = QVBoxLayout(), QVBoxLayout(self)
        self._column = column
        column.setContentsMargins(0, 0, 0, 0)
        self._groups.setSpacing(3)
        column.addLayout(self._groups)
        column.addWidget(button("Fit", lambda: canvas.look(None), "Shows the whole mine (Home)."))
        column.addWidget(self.finder)
        column.addStretch()
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)

    def add(self, tools: Sequence[Tool], caption: str) -> None:
        if caption:
            self._groups.addWidget(Text(self._theme, caption, "faint"))
        self._groups.addLayout(grid := QGridLayout())
        grid.setSpacing(0)
        for place, tool in enumerate(tools):
            self.tools[tool.title] = tool
            each = self._buttons[tool.title] = Toggle(tool.title)
            each.setToolTip(tooltip(tool.hint + f" (Key {len(self.tools)})" * (len(self.tools) < 10)))
            each.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            each.clicked.connect(lambda _=False, title=tool.title: self.chosen.emit(title))
            self._group.addButton(each)
            grid.addWidget(each, *divmod(place, _COLUMNS))
            if tool.settings:
                self._groups.addWidget(tool.settings)

    def add_note(self, note: QWidget) -> None:
        """Under all else."""
        self._column.insertWidget(self._column.count() - 1, note)

    def show_choice(self, title: str) -> None:
        self._buttons[title].setChecked(True)
        for tool in self.tools.values():
            if tool.settings:
                tool.settings.setVisible(tool.title == title)


class Finder(Box):
    """Rings the labels that match as they are typed. Enter goes to each in turn."""

    def __init__(self, session: Session, canvas: MapCanvas) -> None:
        super().__init__()
        self._session, self._canvas = session, canvas
        self._labels: tuple[Label, ...] = ()
        self.found: list[Label] = []
        self._visits = 0
        self.setPlaceholderText("Find a label")
        self.setAccessibleName("Find a label")
        self.setToolTip(
            tooltip("Type an entry's or a crosscut's name, and press Enter to go there (Ctrl+F).")
        )
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.textChanged.connect(self._search)
        self.returnPressed.connect(self._go)
        self.dropped.connect(self.clear)
        QShortcut(QKeySequence.StandardKey.Find, self, self._take_keys)

    def offer(self, labels: tuple[Label, ...]) -> None:
        self.setVisible(bool(labels))
        if labels is not self._labels:
            self._labels = labels
            self._search()

    def paint(self, pen: Pen) -> None:
        for label in [each for each in self.found if pen.sees(each.at)[0]][:_MOST_RINGED]:
            pen.ring(label.at)
            pen.label(label.at, label.text)

    def _take_keys(self) -> None:
        self.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.selectAll()

    def _search(self) -> None:
        self.found, self._visits = find_labels(self._labels, self.text()), 0
        self._canvas.update()

    def _go(self) -> None:
        if not self.found:
            self._session.told.emit(f"No label on the plan has “{self.text()}” in it.")
            return
        place, self._visits = self._visits % len(self.found), self._visits + 1
        self._canvas.close_in([self.found[place].at])
        more = " Enter goes to the next." * (len(self.found) > 1)
        self._session.told.emit(f"{self.found[place].text}: {place + 1} of {len(self.found)}.{more}")
