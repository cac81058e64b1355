"""A copy of unsaved work that outlives the process."""

import logging
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.project import SUFFIX
from uhfplanner.views.session import Session

_WITHIN_MS = 1500


class Recovery(QObject):
    """Each running window locks its own copy. A copy whose lock can be taken was left by one that died."""

    def __init__(self, session: Session, folder: Path, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._folder = session, folder
        self._path = folder / f"{uuid.uuid4().hex}{SUFFIX}"
        with suppress(OSError):  # each failed copy is reported
            folder.mkdir(parents=True, exist_ok=True)
        self._lock = _lock(self._path)
        self._writer = ThreadPoolExecutor(max_workers=1)
        self._soon = QTimer(self, singleShot=True, interval=_WITHIN_MS)
        self._soon.timeout.connect(self._keep)
        self.unsaved = False

    def watch(self, unsaved: bool) -> None:
        """Call on each change, with whether there is now work to lose."""
        if (unsaved or self.unsaved) and not self._soon.isActive():
            self._soon.start()
        self.unsaved = unsaved

    def abandoned(self) -> Path | None:
        copies = sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda each: each.stat().st_mtime, reverse=True)
        return next((each for each in copies if each != self._path and _lock(each).isLocked()), None)

    def adopt(self, copy: Path) -> None:
        copy.replace(self._path)

    def close(self) -> None:
        self._soon.stop()
        self._writer.shutdown()
        self._drop()
        self._lock.unlock()

    def _keep(self) -> None:
        self._writer.submit(self._write if self.unsaved else self._drop)

    def _write(self) -> None:
        try:
            project_file.save(self._session.project, self._path)
        except InputError as error:
            logging.getLogger(__name__).warning("%s", error)
            self._session.told.emit("No recovery copy can be kept just now, so save often.")

    def _drop(self) -> None:
        with suppress(OSError):
            self._path.unlink()


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process has gone
    lock.tryLock(0)
    return lock
