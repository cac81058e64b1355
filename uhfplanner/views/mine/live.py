"""A coverage that follows the project, worked out off the GUI thread."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Plan
from uhfplanner.mine.propagation import get_ready, is_ready
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress
from uhfplanner.views.mine.terrain import Terrain, terrain_of
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_Result = tuple[Terrain | None, Coverage | None, str]
_DRAFT_AFTER_MS = 150  # a final map that comes sooner needs no draft before it


class LiveCoverage(QObject):
    """The last result stays until the next arrives, unless that takes long enough to mislead.

    A draft comes first. During a drag that is all; afterwards the final map follows it.
    """

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self.runner = session, Runner(session, self)
        self.terrain: Terrain | None = None
        self.coverage: Coverage | None = None
        self.trouble = ""  # why there is no coverage
        self._asked: tuple[Scenario, Plan, bool] | None = None
        self._draft: _Result | None = None  # of what was last asked
        self._dragging = False  # if so, no final map is under way for a draft to wait behind
        self._waiting = QTimer(self, singleShot=True, interval=_DRAFT_AFTER_MS)
        self._waiting.timeout.connect(lambda: self._draft and self._take(self._draft))
        self.runner.cancelled.connect(lambda: self._fail("The map was cancelled, so nothing is shown."))
        session.working.connect(self._slow)

    def ask(self, scenario: Scenario, plan: Plan) -> None:
        holding = self._session.holding
        if self._asked in ((scenario, plan, holding), (scenario, plan, False)):
            return
        if self.terrain and self.terrain.workings.frame is not plan.workings.frame:
            self.clear()  # another mine altogether
        self._asked, self._draft, self.trouble = (scenario, plan, holding), None, ""
        rock = self._session.theme.rock

        def trace(progress: Progress) -> Terrain:
            return terrain_of(plan.workings, layout_of(plan.workings, progress), rock)

        def work(progress: Progress, *, draft: bool = False) -> _Result:
            terrain = trace(progress)
            get_ready(progress)
            try:
                return terrain, cover(scenario, plan, progress, draft=draft), ""
            except InputError as error:
                return terrain, None, str(error)

        def finish(draft: _Result) -> None:
            self._draft = draft
            self._waiting.start()
            self.runner.start(work, self._take, self._fail)

        def begin(ground: Terrain | None = None) -> None:
            done, patient = self._take if holding else finish, holding and self._dragging
            self.runner.start(partial(work, draft=True), done, self._fail, patient=patient)
            if ground:
                self._take((ground, None, ""))

        if is_ready() or self.coverage:
            begin()
        else:  # the first map may be long in coming, so the plan is shown meanwhile
            self.runner.start(trace, begin, self._fail)
        self._dragging = holding

    def clear(self) -> None:
        self.runner.stop()
        self._asked = self._draft = None
        self.terrain, self.coverage, self.trouble = None, None, ""

    def retry(self) -> None:
        self._asked = None
        self.changed.emit()

    def _take(self, result: _Result) -> None:
        self._waiting.stop()
        self.terrain, self.coverage, self.trouble = result
        self.changed.emit()

    def _fail(self, reason: str) -> None:
        self._take((self.terrain, None, reason))

    def _slow(self, runner: Runner, share: float, step: str) -> None:
        if runner is self.runner and step and self.coverage and not (self._draft or self._session.holding):
            self._fail("")
