"""The start screen."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from uhfplanner.project import COAL_EXAMPLE, EXAMPLE
from uhfplanner.views.controls.widgets import Text, tooltip
from uhfplanner.views.page import Page
from uhfplanner.views.session import Session
from uhfplanner.views.start.cards import Card

_WIDEST = 165  # characters


class Opener(Protocol):
    @property
    def recent(self) -> list[Path]: ...
    def open(self, path: Path) -> None: ...
    def ask_open(self) -> None: ...
    def open_example(self, path: Path) -> None: ...
    def begin_with_drawing(self, path: Path | None = None) -> None: ...
    def explore(self) -> None: ...


class StartPage(Page):
    panelled = False

    def __init__(self, session: Session, opener: Opener) -> None:
        super().__init__(session)
        self._opener, theme = opener, session.theme
        for widget in (self.headline, self.detail, self.standing, self.cautions, self.antennas):
            widget.hide()
        self.headline.setText("Where will a radio work in your mine, and what should hang where?")
        self.headline.setFont(theme.font(1.7, bold=True))
        self.detail.setText("Open the mine's drawing, and follow the six steps above to a printed plan.")
        self.detail.setFont(theme.font(1.1))
        own: dict[str, tuple[str, Callable[[], object]]] = {
            "Open a drawing, PDF or scan…": (
                "Begin from the survey office's DXF, or trace a map. You can drop the file here.",
                opener.begin_with_drawing,
            ),
            "Open a project…": ("Carry on with a plan that you saved.", opener.ask_open),
            "Explore one tunnel": (
                "How far a radio reaches along an entry and round a corner. It needs no drawing.",
                opener.explore,
            ),
        }
        examples: dict[str, tuple[str, Callable[[], object]]] = {
            "Coal mine": (
                "Stoppings, doors, a belt, two escapeways, a refuge and a base radio, ready for a layout.",
                partial(opener.open_example, COAL_EXAMPLE),
            ),
            "Limestone mine": (
                "High rooms, covered by one radio and six reflectors.",
                partial(opener.open_example, EXAMPLE),
            ),
            "Coal drawing, to try importing": (
                "The coal mine as a DXF file, to go through every step from the first.",
                partial(opener.begin_with_drawing, COAL_EXAMPLE.with_suffix(".dxf")),
            ),
        }
        grid = QGridLayout(middle := QWidget())
        grid.setHorizontalSpacing(22)
        grid.setVerticalSpacing(10)
        grid.addWidget(self.headline, 0, 0, 1, 3)
        grid.addWidget(self.detail, 1, 0, 1, 3)
        grid.setRowMinimumHeight(2, 12)
        for column, title in enumerate(
            ("Your mine", "Examples (synthetic: not real mines)", "Recent projects")
        ):
            grid.addWidget(heading := Text(theme, title), 3, column)
            heading.setFont(theme.font(bold=True))
            grid.setColumnStretch(column, 1)
        for column, cards in enumerate((own, examples)):
            for row, (title, (words, action)) in enumerate(cards.items()):
                grid.addWidget(Card(theme, title, words, action, first=not row + column), 4 + row, column)
        self.setFocusProxy(middle.findChildren(Card)[0])
        grid.addLayout(self._recent_files(), 4, 2, 3, 1)
        middle.setMaximumWidth(_WIDEST * self.fontMetrics().averageCharWidth())
        self.body.addLayout(upright := QVBoxLayout())
        upright.addStretch(2)
        upright.addWidget(middle)
        upright.addStretch(3)
        self.body.insertStretch(0, 1)
        self.body.setStretch(1, 30)
        self.body.addStretch(1)
        self.headline.show()
        self.detail.show()

    def _recent_files(self) -> QVBoxLayout:
        self.recent, self._none = QListWidget(), self.note("Projects that you save will be listed here.")
        self._none.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.recent.setAccessibleName("Recent projects")
        self.recent.setFrameShape(QListWidget.Shape.NoFrame)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setCursor(Qt.CursorShape.PointingHandCursor)
        self.recent.setSpacing(3)
        self.recent.itemClicked.connect(self._open)
        self.recent.itemActivated.connect(self._open)
        column = QVBoxLayout()
        column.addWidget(self.recent)
        column.addWidget(self._none)
        return column

    def draw(self) -> None:
        """No file is looked for, since one on a network that is down would hold up the launch."""
        self.recent.clear()
        for path in self._opener.recent:
            item = QListWidgetItem(f"{path.stem}\n{path.parent}", self.recent)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            item.setToolTip(tooltip(str(path)))
        self.recent.setVisible(bool(self.recent.count()))
        self._none.setVisible(not self.recent.count())

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _open(self, item: QListWidgetItem) -> None:
        if self.isVisible():  # where one click also activates, it has been opened already
            self._opener.open(Path(item.data(Qt.ItemDataRole.UserRole)))
