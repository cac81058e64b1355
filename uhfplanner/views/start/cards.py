"""The large buttons of the first and the last screen."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QPushButton, QSizePolicy, QVBoxLayout

from uhfplanner.views.controls.widgets import Text
from uhfplanner.views.theme import Theme


class Card(QPushButton):
    """A button with a title and a line or two beneath it, both plain text."""

    def __init__(
        self, theme: Theme, title: str, words: str, clicked: Callable[[], object], *, first: bool = False
    ) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setAccessibleDescription(words)
        self.setAutoDefault(True)  # so that Enter presses it
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setStyleSheet(
            f"Card {{ border: {f'2px solid {theme.blue}' if first else '1px solid palette(mid)'};"
            f" border-radius: 6px; background: {theme.paper}; outline: none }}"
            f"Card:hover, Card:focus {{ border: 2px solid {theme.blue}; background: {theme.panel} }}"
        )
        heading = Text(theme, title, "blue")
        heading.setFont(theme.font(1.15, bold=True))
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(14, 10, 14, 10)
        self._column.setSpacing(3)
        for label in (heading, Text(theme, words, "faint")):
            label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self._column.addWidget(label)
        self._column.addStretch()
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.clicked.connect(lambda: clicked())

    def sizeHint(self) -> QSize:
        return self._column.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._column.minimumSize()
