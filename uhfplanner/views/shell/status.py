"""The status bar: passing remarks, and the progress of long work."""

from PySide6.QtWidgets import QLabel, QStatusBar

from uhfplanner.views.controls.progress import ProgressStrip
from uhfplanner.views.session import Session

_REMARK_MS = 8000


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self.progress = ProgressStrip(session)
        self.setFixedHeight(self.progress.cancel.sizeHint().height() + 4)
        self.addWidget(QLabel("  * marks an assumed value. Point at any value for its meaning and source."))
        self.addPermanentWidget(self.progress)
        session.told.connect(self._remark)

    def _remark(self, text: str) -> None:
        self.showMessage(text, _REMARK_MS)
