"""The tools beside a map, in groups, with its layers and the box that finds things."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from uhfplanner.views.controls.widgets import Text, Toggle, tooltip
from uhfplanner.views.mine.canvas import MapCanvas, Tool
from uhfplanner.views.mine.finder import Finder
from uhfplanner.views.mine.icons import icon
from uhfplanner.views.mine.layers import Desk, LayerMenu
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Theme

_COLUMNS = 2
_STYLE = (
    "QToolButton { border: 1px solid transparent; border-radius: 3px; padding: 2px 1px }"
    "QToolButton:hover { border-color: palette(mid); background: palette(alternate-base) }"
    "QToolButton:checked { background: palette(highlight); color: palette(highlighted-text) }"
    "QToolButton:focus { border-color: palette(text) } QToolButton::menu-indicator { image: none }"
)


class Toolbox(QWidget):
    """The first group has the tools that every map has."""

    chosen = Signal(str)

    def __init__(self, session: Session, canvas: MapCanvas) -> None:
        super().__init__()
        self._theme, self._desk = session.theme, Desk.of(session)
        self.tools: dict[str, Tool] = {}
        self.keys: dict[str, str] = {}  # the title of the tool that each picks up
        self._buttons, self._group = dict[str, QToolButton](), QButtonGroup(self)
        self._grid, self._column = QGridLayout(), QVBoxLayout(self)
        self._grid.setSpacing(1)
        self._cells = 0
        self._fit = self._button("Fit", "Shows the whole mine (Home).", checkable=False)
        self._fit.clicked.connect(lambda: canvas.look(None))
        self.layer_menu = LayerMenu(self._desk)
        self.layer_menu.setParent(self, self.layer_menu.windowFlags())
        help = "Puts parts of the map out of sight. They still count in every answer (Key L)."
        self.layers = self._button("Layers", help, checkable=False)
        self.layers.clicked.connect(self.ask_layers)
        self.finder = Finder(session, canvas)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)
        self._column.addLayout(self._grid)
        self._column.addWidget(self._rule())
        self._column.addWidget(self.layers)
        self._column.addWidget(self.finder)
        self._column.addStretch()
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self._desk.changed.connect(self._count_layers)
        self._count_layers()

    def add(self, tools: Sequence[Tool], caption: str = "") -> None:
        first = not self.tools
        if tools and not first:
            self._across(self._rule())
        if caption:
            self._across(Text(self._theme, caption, "faint"))
        for tool in tools:
            self.tools[tool.title] = tool
            number = sum(map(str.isdigit, self.keys)) + 1
            if key := tool.key or str(number) * (number < 10):
                self.keys[key] = tool.title
            each = self._button(tool.title, tool.hint + f" (Key {key})" * bool(key))
            each.clicked.connect(lambda _=False, title=tool.title: self.chosen.emit(title))
            self._group.addButton(each)
            self._place(each)
        if first:
            self._place(self._fit)
        for tool in tools:
            if tool.settings:
                self._across(tool.settings)

    def add_note(self, note: QWidget) -> None:
        """Under all else."""
        self._column.insertWidget(self._column.count() - 1, note)

    def show_choice(self, title: str) -> None:
        """A tool with no button of its own shows as Select."""
        self._buttons.get(title, self._buttons["Select"]).setChecked(True)
        for tool in self.tools.values():
            if tool.settings:
                tool.settings.setVisible(tool.title == title)

    def ask_layers(self) -> None:
        self.layer_menu.popup(self.layers.mapToGlobal(self.layers.rect().topRight()))

    def restyle(self, theme: Theme) -> None:
        for title, each in self._buttons.items():
            each.setIcon(icon(title, theme))

    def _button(self, title: str, help: str, *, checkable: bool = True) -> QToolButton:
        made = self._buttons[title] = Toggle(title)
        made.setCheckable(checkable)
        made.setStyleSheet(_STYLE)
        made.setIcon(icon(title, self._theme))
        made.setIconSize(QSize(1, 1) * (self.fontMetrics().height() + 2))
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        made.setToolTip(tooltip(help))
        made.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        return made

    def _place(self, widget: QWidget) -> None:
        self._grid.addWidget(widget, *divmod(self._cells, _COLUMNS))
        self._cells += 1

    def _across(self, widget: QWidget) -> None:
        row = -(-self._cells // _COLUMNS)
        self._grid.addWidget(widget, row, 0, 1, _COLUMNS)
        self._cells = (row + 1) * _COLUMNS

    def _rule(self) -> QWidget:
        line = QWidget()
        line.setFixedHeight(5)
        line.setStyleSheet(f"background: {self._theme.grid}; margin: 2px 0")
        return line

    def _count_layers(self) -> None:
        off = len(self._desk.hidden)
        self.layers.setText(f"Layers: {off} off" if off else "Layers")
