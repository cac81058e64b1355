"""The status bar: passing remarks, and the progress of long work with its Cancel."""

from PySide6.QtWidgets import QLabel, QProgressBar, QStatusBar

from uhfplanner.views.controls.widgets import button
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_REMARK_MS = 8000


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._runners: set[Runner] = set()
        self.bar, self.cancel = QProgressBar(), button("Cancel", self._cancel)
        self.bar.setFixedWidth(420)
        self.setFixedHeight(self.cancel.sizeHint().height() + 4)
        self.addWidget(QLabel("  * marks an assumed value. Point at any value for its meaning and source."))
        for widget in (self.bar, self.cancel):
            self.addPermanentWidget(widget)
            widget.hide()
        session.told.connect(self._remark)
        session.working.connect(self._show_work)

    def _remark(self, text: str) -> None:
        self.showMessage(text, _REMARK_MS)

    def _show_work(self, runner: Runner, share: float, step: str) -> None:
        if step:
            self._runners.add(runner)
            self.bar.setFormat(f"{step}… %p%")
            self.bar.setValue(round(100 * share))
        else:
            self._runners.discard(runner)
        for widget in (self.bar, self.cancel):
            widget.setVisible(bool(self._runners))

    def _cancel(self) -> None:
        for runner in list(self._runners):
            runner.cancel()
        self._remark("Cancelled")
