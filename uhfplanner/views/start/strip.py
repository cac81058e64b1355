"""The strip of steps across the window: what is done, what comes next, and the way to each."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QHBoxLayout, QSizePolicy, QWidget

from uhfplanner.text import one_line
from uhfplanner.views.controls.widgets import tooltip
from uhfplanner.views.session import Session
from uhfplanner.views.start.steps import START, Step, extras
from uhfplanner.views.start.tracker import Tracker
from uhfplanner.views.theme import Theme

_HOME = Step(START, START, False, "Open a file", "Open a drawing, a project or an example.")
_PAD = 6
_NOTE = 0.88  # of the usual type


def paint_badge(
    painter: QPainter, theme: Theme, centre: QPointF, radius: float, text: str, state: str
) -> None:
    """A tick if `state` is "done"; or else `text` in a ring, which is filled if it is "next"."""
    fill = {"done": theme.colour("green"), "next": theme.colour("orange")}.get(state)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen if fill else theme.pen("faint"))
    painter.setBrush(fill or Qt.BrushStyle.NoBrush)
    painter.drawEllipse(centre, radius, radius)
    painter.setPen(theme.pen("paper" if fill else "faint", 2))
    if state == "done":
        painter.drawPolyline(
            [centre + QPointF(x * radius, y * radius) for x, y in ((-0.45, 0), (-0.1, 0.38), (0.48, -0.35))]
        )
    else:
        painter.setFont(theme.font(bold=True))
        box = QRectF(centre, centre).adjusted(-radius, -radius, radius, radius)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


class StepButton(QAbstractButton):
    """It is checked while its view is on show."""

    def __init__(self, session: Session, step: Step, number: int = 0) -> None:
        super().__init__()
        self._session, self._number = session, number
        self.step, self.following = step, False
        self.setText(step.title)
        self.setCheckable(True)
        self.setToolTip(tooltip(step.help))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: session.led.emit(step.view))

    def show_step(self, step: Step, *, following: bool = False) -> None:
        if (step, following) != (self.step, self.following):
            self.step, self.following = step, following
            self.setAccessibleDescription(f"{'Done: ' * step.done}{self._note}")
            self.update()

    def nextCheckState(self) -> None:
        """The window checks it, once the view is on show."""

    @property
    def _note(self) -> str:
        note = one_line(self.step.note)
        return f"Next: {note[0].lower()}{note[1:]}" if self.following else note

    @property
    def _indent(self) -> int:
        return _PAD + (self.fontMetrics().height() + 4 + _PAD) * bool(self._number)

    def minimumSizeHint(self) -> QSize:
        metrics = QFontMetrics(self._session.theme.font(bold=True))
        return QSize(self._indent + metrics.horizontalAdvance(self.text()) + _PAD, 2 * metrics.height() + 9)

    def sizeHint(self) -> QSize:
        """It holds still while its note changes."""
        note = "Next: meet the goal" if self._number else _HOME.note
        wide = QFontMetrics(self._session.theme.font(_NOTE)).horizontalAdvance(note)
        return self.minimumSizeHint().expandedTo(QSize(self._indent + wide + _PAD, 0))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, area, line = self._session.theme, QRectF(self.rect()), self.fontMetrics().height()
        with QPainter(self) as painter:
            if self.isChecked() or self.underMouse():
                painter.fillRect(area, theme.colour("paper" if self.isChecked() else "grid"))
            if self.isChecked():
                painter.fillRect(area.adjusted(0, area.height() - 3, 0, 0), theme.colour("blue"))
            if self.hasFocus():
                painter.setPen(theme.pen("ink", 1, "dot"))
                painter.drawRect(area.adjusted(1, 1, -2, -4))
            words = area.adjusted(self._indent, 3, -2, 0)
            painter.setFont(theme.font(bold=self.isChecked() or self.following))
            painter.setPen(theme.colour("blue" if self.isChecked() else "ink"))
            painter.drawText(words, Qt.AlignmentFlag.AlignLeft, self.text())
            painter.setFont(theme.font(_NOTE))
            painter.setPen(theme.colour("orange" if self.following else "faint"))
            note = painter.fontMetrics().elidedText(
                self._note, Qt.TextElideMode.ElideRight, int(words.width())
            )
            painter.drawText(words.adjusted(0, line, 0, 0), Qt.AlignmentFlag.AlignLeft, note)
            if self._number:
                radius = line / 2 + 2
                state = "done" if self.step.done else "next" * self.following
                centre = QPointF(_PAD + radius, area.center().y() - 1)
                paint_badge(painter, theme, centre, radius, str(self._number), state)


class Strip(QFrame):
    def __init__(self, session: Session, tracker: Tracker) -> None:
        super().__init__()
        self._session, self._tracker = session, tracker
        self.setStyleSheet(f"Strip {{ border: solid {session.theme.grid}; border-width: 1px 0 }}")
        groups = (
            [StepButton(session, _HOME)],
            [StepButton(session, step, number) for number, step in enumerate(tracker.steps, 1)],
            [StepButton(session, step) for step in extras(session.project)],
        )
        self.buttons = {each.step.view: each for group in groups for each in group}
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        for place, group in enumerate(groups):
            if place:
                row.addWidget(self._divider())
            for each in group:
                row.addWidget(each, each.sizeHint().width())
        tracker.changed.connect(self._refresh)
        self._refresh()

    def _divider(self) -> QWidget:
        line = QFrame()
        line.setFixedWidth(1)
        line.setStyleSheet(f"background: {self._session.theme.grid}")
        return line

    def _refresh(self) -> None:
        for step in (*self._tracker.steps, *extras(self._session.project)):
            self.buttons[step.view].show_step(step, following=step is self._tracker.following)
