"""Long work, off the GUI thread."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from uhfplanner.errors import InputError
from uhfplanner.progress import Cancelled, Progress
from uhfplanner.views.session import Session

T = TypeVar("T")
_QUIET_FOR = 0.3  # s: quicker work shows no progress bar
_REPORT_EVERY = 0.05  # s


@dataclass(eq=False)
class _Job:
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[str], object]
    started: float | None = None
    reported: float = 0.0
    cancelled: bool = False


class Runner(QObject):
    """Runs one job at a time, in order, so that a stale result never follows a newer one."""

    cancelled = Signal()  # by the user
    _ended = Signal(object, object)
    _progressed = Signal(object, float, str)

    def __init__(self, session: Session, parent: QObject, *, quiet: bool = False) -> None:
        super().__init__(parent)
        self._session, self._quiet = session, quiet
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._jobs: list[_Job] = []
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._progressed.connect(self._report, Qt.ConnectionType.QueuedConnection)
        session.closed.connect(self.stop)

    @property
    def busy(self) -> bool:
        return any(not job.cancelled for job in self._jobs)

    def start(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[str], object] | None = None,
        *,
        patient: bool = False,
    ) -> None:
        """Drops earlier jobs. If `patient`, one that has begun may finish, so that a drag shows results.

        `done` gets the result and `failed` an `InputError`'s message, both on the GUI thread.
        """
        for job in self._jobs:
            job.cancelled |= not patient or job.started is None
        self._jobs.append(_Job(work, done, failed or self._session.refused.emit))
        self._thread.submit(self._run, self._jobs[-1])

    def stop(self) -> None:
        for job in self._jobs:
            job.cancelled = True
        self._session.working.emit(self, 1.0, "")

    def cancel(self) -> None:
        self.stop()
        self.cancelled.emit()

    def _run(self, job: _Job) -> None:
        job.started = started = time.monotonic()

        def progress(share: float, step: str) -> None:
            if job.cancelled:
                raise Cancelled
            now = time.monotonic()
            if not self._quiet and now > max(started + _QUIET_FOR, job.reported + _REPORT_EVERY):
                job.reported = now
                self._progressed.emit(job, share, step)

        try:
            progress(0.0, "")
            outcome = job.work(progress)
        except Exception as error:  # raised again on the GUI thread
            outcome = error
        with suppress(RuntimeError):  # the window has gone
            self._ended.emit(job, outcome)

    def _report(self, job: _Job, share: float, step: str) -> None:
        if not job.cancelled:
            self._session.working.emit(self, share, step or "Working")

    def _deliver(self, job: _Job, outcome: object) -> None:
        self._jobs.remove(job)
        if job.reported:
            self._session.working.emit(self, 1.0, "")
        if job.cancelled:
            return
        if isinstance(outcome, InputError):
            job.failed(str(outcome))
        elif isinstance(outcome, Exception):
            raise outcome
        else:
            job.done(outcome)
