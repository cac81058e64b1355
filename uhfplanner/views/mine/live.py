"""A coverage that follows the project, worked out off the GUI thread."""

from PySide6.QtCore import QObject, Signal

from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Plan
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress
from uhfplanner.views.mine.terrain import Terrain, terrain_of
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session

_Result = tuple[Terrain | None, Coverage | None, str]


class LiveCoverage(QObject):
    """The last result stays until the next arrives, unless that takes long enough to mislead."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self.runner = session, Runner(session, self)
        self.terrain: Terrain | None = None
        self.coverage: Coverage | None = None
        self.trouble = ""  # why there is no coverage
        self._asked: tuple[Scenario, Plan] | None = None
        self.runner.cancelled.connect(lambda: self._fail("The map was cancelled, so nothing is shown."))
        session.working.connect(self._slow)

    def ask(self, scenario: Scenario, plan: Plan) -> None:
        if (scenario, plan) == self._asked:
            return
        if self.terrain and self.terrain.workings.frame is not plan.workings.frame:
            self.clear()  # another mine altogether
        self._asked, self.trouble, rock = (scenario, plan), "", self._session.theme.rock

        def work(progress: Progress) -> _Result:
            terrain = terrain_of(plan.workings, layout_of(plan.workings, progress), rock)
            try:
                return terrain, cover(scenario, plan, progress), ""
            except InputError as error:
                return terrain, None, str(error)

        self.runner.start(work, self._take, self._fail, patient=self._session.holding)

    def clear(self) -> None:
        self.runner.stop()
        self._asked, self.terrain, self.coverage, self.trouble = None, None, None, ""

    def retry(self) -> None:
        self._asked = None
        self.changed.emit()

    def _take(self, result: _Result) -> None:
        self.terrain, self.coverage, self.trouble = result
        self.changed.emit()

    def _fail(self, reason: str) -> None:
        self._take((self.terrain, None, reason))

    def _slow(self, runner: Runner, share: float, step: str) -> None:
        if runner is self.runner and step and self.coverage and not self._session.holding:
            self._fail("")
