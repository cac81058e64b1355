"""The score of every layout, worked out off the GUI thread, one after another."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal

from uhfplanner.mine.comparison import Score, score
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.plan import Plan
from uhfplanner.model.scenario import Scenario
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_Case = tuple[Scenario, Plan]
_CANCELLED = "It was cancelled."


class Scores(QObject):
    """A score is only ever given for the very scenario and plan that it was worked out for."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self.runner = session, Runner(session, self)
        self._found: list[tuple[_Case, Score | str]] = []
        self._waiting: list[_Case] = []
        self.runner.cancelled.connect(self._give_up)

    def of(self, plan: Plan) -> Score | str | None:
        """Or why there is none; or None, while it is still to come."""
        case = self._session.scenario, plan
        return next((found for each, found in self._found if each == case), None)

    def ask(self, plans: Sequence[Plan]) -> None:
        """For these and no others, the first that is missing first."""
        cases = [(self._session.scenario, plan) for plan in plans]
        self._found = [each for each in self._found if each[0] in cases]
        begun = self._waiting[:1] if self.runner.busy else []
        self._waiting = [case for case in cases if self.of(case[1]) is None]
        if self._waiting and self._waiting[:1] != begun:
            case = self._waiting[0]

            def keep(found: Score | str) -> None:
                self._found.append((case, found))
                self.changed.emit()

            self.runner.start(lambda progress: score(cover(*case, progress)), keep, keep)

    @property
    def cancelled(self) -> bool:
        return any(found == _CANCELLED for _, found in self._found)

    def retry(self) -> None:
        self._found = [each for each in self._found if each[1] != _CANCELLED]
        self.changed.emit()

    def _give_up(self) -> None:
        self._found += [(case, _CANCELLED) for case in self._waiting]
        self.changed.emit()
