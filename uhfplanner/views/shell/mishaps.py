"""An error that nobody expected is logged and shown, and the window stays open."""

import logging
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from uhfplanner.views import dialogs

_LOG_BYTES = 1_000_000


class Mishaps(QObject):
    _happened = Signal(str)

    def __init__(self, log: Path) -> None:
        super().__init__()
        self._log, self._seen = log, set[str]()
        self._logger = logging.getLogger("uhfplanner")
        with suppress(OSError):  # with no log, the message still has the details
            log.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(log, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8")
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            self._logger.addHandler(handler)
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)  # never from within a paint
        sys.excepthook = self._catch

    def _catch(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details not in self._seen:  # a fault in painting recurs behind its own message
            self._seen.add(details)
            self._logger.error("%s", details)
            self._happened.emit(details)

    def _show(self, details: str) -> None:
        text = (
            "UHF Planner met an error that it did not expect. Your project is still open, but the figures on "
            f"show may be out of date: save, and start the program again.\n\nThe details are in {self._log}."
        )
        dialogs.message(QApplication.activeWindow(), text, details=details)
        self._seen.discard(details)
