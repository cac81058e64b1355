"""A copy of unsaved work that outlives the process."""

import logging
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files import project as project_file
from uhfplanner.project import SUFFIX
from uhfplanner.views.session import Session

_WITHIN_MS = 1500
_AGAIN_MS = 5000  # after a copy could not be written


class Recovery(QObject):
    """Each running window locks its own copy. A copy whose lock can be taken was left by one that died."""

    _failed = Signal()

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
        self._again = QTimer(self, singleShot=True, interval=_AGAIN_MS)
        self._again.timeout.connect(self._keep)
        self._failed.connect(self._again.start)
        self.unsaved = self._failing = False
        self._adopted: tuple[Path, QLockFile] | None = None

    def watch(self, unsaved: bool) -> None:
        """Call on each change, with whether there is now work to lose."""
        if (unsaved or self.unsaved) and not self._soon.isActive():
            self._soon.start()
        self.unsaved = unsaved

    def abandoned(self) -> Path | None:
        copies = sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda each: each.stat().st_mtime, reverse=True)
        return next((each for each in copies if each != self._path and _lock(each).isLocked()), None)

    def adopt(self, copy: Path) -> None:
        """Takes over a recovered copy. It stays until this window has one of its own, or no need of one."""
        self._adopted = copy, _lock(copy)

    def close(self) -> None:
        self.blockSignals(True)
        self._soon.stop()
        self._again.stop()
        self._writer.shutdown()
        self._drop()
        self._lock.unlock()

    def _keep(self) -> None:
        if not self.signalsBlocked():  # as they are once it is closed
            self._writer.submit(self._write if self.unsaved else self._drop)

    def _write(self) -> None:
        try:
            project_file.save(self._session.project, self._path)
        except InputError as error:
            if not self._failing:
                logging.getLogger(__name__).warning("%s", error)
                self._session.told.emit("No recovery copy can be kept just now, so save often.")
            self._failing = True
            self._failed.emit()
        else:
            self._failing = False
            self._drop_adopted()

    def _drop(self) -> None:
        disk.remove(self._path)
        self._drop_adopted()

    def _drop_adopted(self) -> None:
        if self._adopted:
            (copy, lock), self._adopted = self._adopted, None
            disk.remove(copy)
            lock.unlock()


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process has gone
    # A power cut can leave a lock that names no process. The system removes none that is really held.
    if not lock.tryLock(0) and lock.removeStaleLockFile():
        lock.tryLock(0)
    return lock
