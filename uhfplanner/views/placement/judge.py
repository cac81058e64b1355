"""Says whether the map on show meets the goal."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.placement import Verdict, judge, words
from uhfplanner.mine.whatif import feeder_faults
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session


class Judgement(NamedTuple):
    verdicts: tuple[Verdict, ...]
    sentence: str
    proviso: str


class Judge(QObject):
    """To try each fault of a feeder takes time, so that is done off the GUI thread."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.runner = Runner(session, self, quiet=True)
        self._last: tuple[Coverage, Judgement] | None = None

    def of(self, coverage: Coverage) -> Judgement:
        if not self._last or self._last[0] is not coverage:
            self.runner.stop()
            slow = coverage.plan.goal.survive_one and bool(coverage.circuit.spans)
            waiting = "Trying each fault of the feeder…"
            self._last = coverage, Judgement(judge(coverage), waiting, "") if slow else _judged(coverage)
            if slow and not coverage.draft:
                self.runner.start(partial(feeder_faults, coverage), lambda _: self._tried(coverage))
        return self._last[1]

    def _tried(self, coverage: Coverage) -> None:
        self._last = coverage, _judged(coverage)
        self.changed.emit()


def _judged(coverage: Coverage) -> Judgement:
    verdicts = judge(coverage)
    return Judgement(verdicts, words.sentence(coverage, verdicts), words.proviso(coverage))
