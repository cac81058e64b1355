"""Keeps the steps up to date with the project, and with what has been looked at and printed."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from uhfplanner.progress import Progress
from uhfplanner.project import Project
from uhfplanner.views.page import Page
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.start.steps import Seen, Step, steps

_AT_REST_MS = 300


class Tracker(QObject):
    """Whatever it has found holds only until the scenario or the plan changes."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._runner = session, Runner(session, self, quiet=True)
        self._view: tuple[str, Page | None] = "", None
        self._judged: tuple[object, bool] = None, False
        self._looked: object = None
        self._printed: object = None
        self._rest = QTimer(self, singleShot=True, interval=_AT_REST_MS)
        self._rest.timeout.connect(self._judge)
        self.steps: tuple[Step, ...] = ()
        session.changed.connect(self._refresh)
        session.wrote.connect(self._wrote)
        session.closed.connect(self._rest.stop)
        self._refresh()

    @property
    def following(self) -> Step | None:
        """The first step that is not done."""
        return next((each for each in self.steps if not each.done), None)

    @property
    def busy(self) -> bool:
        return self._rest.isActive() or self._runner.busy

    def look_at(self, title: str, page: Page | None) -> None:
        """`page` is None for a view of one tunnel, whose sliders should share the processor with no map."""
        self._view = title, page
        self._refresh()

    @property
    def _subject(self) -> object:
        return self._session.scenario, self._session.project.plan

    def _refresh(self) -> None:
        session, subject = self._session, self._subject
        self._runner.stop()
        self._rest.stop()
        if session.holding:
            return
        met = self._judged[1] if self._judged[0] == subject else None
        if self._view[0] == "What if" and session.project.plan:
            self._looked = subject
        seen = Seen(met, self._looked == subject, self._printed == subject)
        self.steps = steps(session.project, session.system, seen)
        if met is None and self._view[1] and all(each.done for each in self.steps[1:3]):
            self._rest.start()
        self.changed.emit()

    def _judge(self) -> None:
        """After the view's own map, whose signals it can then use."""
        if (page := self._view[1]) and page.busy:
            self._rest.start()
            return
        project, subject = self._session.project, self._subject

        def done(met: bool) -> None:
            self._judged = subject, met
            self._refresh()

        self._runner.start(lambda progress: _goal_met(project, progress), done, lambda _: done(False))

    def _wrote(self, path: Path) -> None:
        if path.suffix.lower() == ".pdf" and self._session.project.plan:
            self._printed = self._subject
            self._refresh()


def _goal_met(project: Project, progress: Progress) -> bool:
    from uhfplanner.mine.coverage import cover  # slow to load
    from uhfplanner.mine.placement import goal_met, survives

    assert project.plan
    coverage = cover(project.scenario, project.plan, progress)
    return survives(coverage) if project.plan.goal.survive_one else goal_met(coverage)
