"""The progress of long work, with its Cancel."""

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from uhfplanner.views.controls.widgets import button
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session


class ProgressStrip(QWidget):
    """It shows only while some `Runner` of the session is at work."""

    def __init__(self, session: Session, *, cancellable: bool = True) -> None:
        super().__init__()
        self._session, self._runners = session, set[Runner]()
        self.bar, self.cancel = QProgressBar(), button("Cancel", self._cancel)
        self.bar.setFixedWidth(420)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.bar)
        row.addWidget(self.cancel)
        self.cancel.setVisible(cancellable)
        self.hide()
        session.working.connect(self._show_work)

    def _show_work(self, runner: Runner, share: float, step: str) -> None:
        if step:
            self._runners.add(runner)
            self.bar.setFormat(f"{step}… %p%")
            self.bar.setValue(round(100 * share))
        else:
            self._runners.discard(runner)
        self.setVisible(bool(self._runners))

    def _cancel(self) -> None:
        for runner in list(self._runners):
            runner.cancel()
        self._session.told.emit("Cancelled")
