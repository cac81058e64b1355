"""A question in a panel, and the button that leads on from the last."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from uhfplanner.views.controls.widgets import Text, button
from uhfplanner.views.session import Session
from uhfplanner.views.start.strip import paint_badge


class Question(QWidget):
    """Its controls, and beneath them a remark, with a button beside that until it is answered."""

    def __init__(
        self, session: Session, words: str, control: QWidget | None, action: QPushButton | None = None
    ) -> None:
        super().__init__()
        self._session, self.action, self.answered = session, action, False
        self._heading, self.remark = Text(session.theme, words), Text(session.theme, colour="faint")
        self._heading.setFont(session.theme.font(bold=True))
        self._heading.setIndent(self.fontMetrics().height() + 10)
        self._heading.setMinimumHeight(self.fontMetrics().height() + 6)
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 3, 0, 4)
        column.setSpacing(3)
        column.addWidget(self._heading)
        if control:
            column.addWidget(control)
        column.addLayout(row)
        row.addWidget(self.remark, 1)
        if action:
            row.addWidget(action)
            policy = action.sizePolicy()
            policy.setRetainSizeWhenHidden(True)  # so that the next question stays under the pointer
            action.setSizePolicy(policy)

    def show_state(self, answered: bool, remark: str) -> None:
        self.answered = answered
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark or self.action))
        if self.action:
            self.action.setVisible(not answered)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        radius = self.fontMetrics().height() / 2 + 1
        centre = QPointF(radius + 1, QRectF(self._heading.geometry()).center().y())
        with QPainter(self) as painter:
            state = "done" if self.answered else "next"
            paint_badge(painter, self._session.theme, centre, radius, "?", state)


def onward(session: Session, view: str) -> QPushButton:
    made = button(f"Next: {view.lower()}  →", lambda: session.led.emit(view))
    made.setFont(session.theme.font(bold=True))
    made.setMinimumHeight(2 * made.fontMetrics().height())
    return made
