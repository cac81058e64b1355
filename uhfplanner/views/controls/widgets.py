"""Qt's own controls, made safe in a panel that scrolls."""

import html
from collections.abc import Callable, Iterator, Mapping

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from uhfplanner.views.theme import Colour, Theme


def tooltip(*paragraphs: str) -> str:
    """Plain text that wraps, and that stays plain whatever it holds."""
    return "".join(f"<p>{html.escape(each)}</p>" for each in paragraphs if each)


def button(text: str, clicked: Callable[[], object], help: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tooltip(help))
    made.setAutoDefault(False)
    made.clicked.connect(lambda: clicked())
    return made


def finish_typing() -> None:
    """A value that was typed but not yet entered belongs in the project."""
    if isinstance(box := QApplication.focusWidget(), QLineEdit) and box.isModified():
        box.editingFinished.emit()


def tab_after(before: QWidget, late: QWidget) -> QWidget:
    """Puts what `late` holds next in the order of tabbing, as it is laid out and not as it was made.

    Gives the last of them.
    """
    for widget in _tab_stops(late):
        if widget.window() is before.window():
            QWidget.setTabOrder(before, widget)
            before = widget
    return before


def _tab_stops(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        for item in filter(None, map(part.itemAt, range(part.count()))):
            yield from _tab_stops(item.widget() or item.layout())
    elif isinstance(part, QScrollArea):
        yield from _tab_stops(part.widget())
    elif part and part.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield part
    elif part:
        yield from _tab_stops(part.layout())


class Text(QLabel):
    """Plain text that wraps."""

    def __init__(self, theme: Theme, text: str = "", colour: Colour = "ink", size: float = 1.0) -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setFont(theme.font(size, bold=size > 1.2))
        self._colour = colour
        self.setForegroundRole(QPalette.ColorRole.WindowText)  # and not that of a button which holds it
        self.restyle(theme)

    def restyle(self, theme: Theme) -> None:
        palette = QPalette()
        for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text):
            palette.setColor(role, theme.colour(self._colour))
        self.setPalette(palette)


class Slider(QSlider):
    STEPS = 1000

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setRange(0, self.STEPS)
        self.setSingleStep(self.STEPS // 100)
        self.setPageStep(self.STEPS // 10)
        self.setMinimumWidth(50)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Combo(QComboBox):
    chosen = Signal(str)

    def __init__(self, options: Mapping[str, str], placeholder: str = "") -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setPlaceholderText(placeholder)
        self.offer(options)
        self.activated.connect(lambda index: self.chosen.emit(self.itemData(index)))

    def offer(self, options: Mapping[str, str]) -> None:
        self.clear()
        for key, text in options.items():
            self.addItem(text, key)

    def show_choice(self, key: object) -> None:
        self.setCurrentIndex(self.findData(key))

    def squeezed(self) -> "Combo":
        """Takes the width that it is given, however long its options are."""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        return self

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Box(QLineEdit):
    """Leaves Undo to the window unless something has been typed; Escape drops what was typed."""

    dropped = Signal()
    _entering = False  # by a click, which then selects all, so that typing replaces the value

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._entering = event.reason() == Qt.FocusReason.MouseFocusReason

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self._entering and not self.hasSelectedText():
            self.selectAll()
        self._entering = False

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            undoing = (
                event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y)
                and event.modifiers() & Qt.KeyboardModifier.ControlModifier
            )
            if undoing and not self.isModified():
                event.ignore()
                return False
            if (
                event.type() == QEvent.Type.KeyPress
                and event.key() == Qt.Key.Key_Escape
                and self.isModified()
            ):
                self.setModified(False)
                self.dropped.emit()
                return True
        return super().event(event)


class Segments(QWidget):
    """A few choices side by side, one of them pressed."""

    chosen = Signal(str)

    def __init__(self, options: Mapping[str, str], *, upright: bool = False) -> None:
        super().__init__()
        row, self._group = (QVBoxLayout if upright else QHBoxLayout)(self), QButtonGroup(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        self.buttons = {key: Toggle(text) for key, text in options.items()}
        for key, each in self.buttons.items():
            each.clicked.connect(lambda _=False, key=key: self.chosen.emit(key))
            if upright:
                each.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            self._group.addButton(each)
            row.addWidget(each)

    def show_choice(self, key: object) -> None:
        """With None, none is pressed."""
        if key is not None:
            self.buttons[str(key)].setChecked(True)
        elif pressed := self._group.checkedButton():
            self._group.setExclusive(False)
            pressed.setChecked(False)
            self._group.setExclusive(True)


class Toggle(QToolButton):
    """A button that stays down, and shows that it is down even on a projector."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.setText(text)
        self.setCheckable(True)
        self.setStyleSheet(
            "QToolButton { border: 1px solid palette(mid); padding: 3px 7px; background: palette(base) }"
            "QToolButton:checked { background: palette(highlight); color: palette(highlighted-text) }"
            "QToolButton:focus { border: 2px solid palette(text); padding: 2px 6px }"
        )
