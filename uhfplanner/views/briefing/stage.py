"""The full screen, and the keys that drive it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QPalette, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLayout, QVBoxLayout, QWidget

from uhfplanner.views.briefing.screens import Screen
from uhfplanner.views.controls.widgets import Box, Text, button
from uhfplanner.views.pictures import screen_dpi
from uhfplanner.views.session import Session

Key = Qt.Key
_PIXELS_PER_POINT = (88, 50)  # so a screen of 1366 × 768 has type of 15 points
_KEYS = "← → step     ↑ ↓ slider     Enter switch     B blank     Esc leave"


class Stage(QWidget):
    """It reads the project and never edits it."""

    shown: Screen

    def __init__(self, window: QWidget, session: Session, first: int = 0) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.setWindowTitle("Briefing")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setScreen(window.screen())
        self.setGeometry(room := window.screen().geometry())
        points = min(room.width() / _PIXELS_PER_POINT[0], room.height() / _PIXELS_PER_POINT[1])
        self._theme = replace(session.theme, faint=session.theme.ink).sized(points * 96 / screen_dpi())
        self._project, self._system, self.steps = session.project, session.system, session.project.steps
        self.place = -1
        self.count, self._keys = QLabel(), Text(session.theme, _KEYS, "faint")
        self._foot = QWidget()
        foot = QHBoxLayout(self._foot)
        foot.setContentsMargins(16, 6, 16, 6)
        foot.addWidget(self._keys, 1)
        foot.addWidget(self.count)
        for text, do in (
            ("Back", partial(self.turn, -1)),
            ("Next", partial(self.turn, 1)),
            ("Leave", self.close),
        ):
            foot.addWidget(each := button(text, do))
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self._column.addWidget(self._foot)
        for keys, by in (("PgDown", 1), ("PgUp", -1)):  # a clicker works whatever has the focus
            QShortcut(QKeySequence(keys), self, partial(self.turn, by))
        self.go_to(first)

    def turn(self, by: int) -> None:
        self.go_to(self.place + by)

    def go_to(self, place: int) -> None:
        if place == self.place or not 0 <= place < len(self.steps):
            return
        screen = Screen(self.steps[place], self._project, self._system, self._theme)
        if self.place >= 0:
            self.shown.session.closed.emit()
            self.shown.hide()
            self.shown.deleteLater()
        self.place, self.shown = place, screen
        screen.session.refused.connect(self._keys.setText)
        for box in screen.findChildren(Box):
            box.returnPressed.connect(self.setFocus, Qt.ConnectionType.QueuedConnection)
        self._column.insertWidget(0, screen, 1)
        self._keys.setText(_KEYS)
        self.count.setText(f"{place + 1} of {len(self.steps)}  ")
        self._blank(False)
        self.setFocus()

    def _blank(self, blank: bool) -> None:
        for widget in (self.shown, self._foot):
            widget.setVisible(not blank)
        self.setBackgroundRole(QPalette.ColorRole.Shadow if blank else QPalette.ColorRole.Base)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        match event.key():
            case Key.Key_Right | Key.Key_Space:
                self.turn(1)
            case Key.Key_Left | Key.Key_Backspace:
                self.turn(-1)
            case Key.Key_Home | Key.Key_End:
                self.go_to(0 if event.key() == Key.Key_Home else len(self.steps) - 1)
            case Key.Key_Up | Key.Key_Down:
                self.shown.nudge(1 if event.key() == Key.Key_Up else -1)
            case Key.Key_Return | Key.Key_Enter if self.hasFocus():
                self.shown.flip()
            case Key.Key_B | Key.Key_Period:
                self._blank(self.shown.isVisible())
            case Key.Key_Escape if not self.hasFocus() and self.focusWidget() is not self:
                self.setFocus()
            case Key.Key_Escape:
                self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.shown.session.closed.emit()
