"""The open project, and how it is being looked at. Every view reads this, and edits through it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from uhfplanner import origins
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import System
from uhfplanner.project import Project
from uhfplanner.views.theme import LIGHT, Theme

_MOST_PINS = 3


class Session(QObject):
    changed = Signal()
    told = Signal(str)  # a passing remark for the status bar
    refused = Signal(str)  # why something that the user asked for was not done
    working = Signal(object, float, str)  # a `Runner`, its share done and its step; an empty step ends it
    led = Signal(str)  # to the view of this title
    tried = Signal(object)  # an example, to open as a project of its own so that the user's is left whole
    wrote = Signal(object)  # the path of an export
    closed = Signal()

    def __init__(self, project: Project, system: System = "ft", theme: Theme = LIGHT) -> None:
        super().__init__()
        self.project, self.system, self.theme = project, system, theme
        self.home: Path | None = None  # the folder of what this user keeps from project to project
        self.pins: tuple[Scenario, ...] = ()
        self.history = QUndoStack(self)
        self._gesture: Project | None = None  # the project when a slider or a mark was taken hold of
        self._gestures = 0

    @property
    def scenario(self) -> Scenario:
        return self.project.scenario

    @property
    def holding(self) -> bool:
        """Whether something is being dragged. Axes hold still meanwhile."""
        return self._gesture is not None

    def hold(self, held: bool) -> None:
        """Starts or ends a drag. All the edits of one drag are one step to undo."""
        if held == self.holding:
            return
        self._gesture = self.project if held else None
        self._gestures += 1
        if not held:
            self.changed.emit()

    def edit(self, text: str, **parts: Any) -> None:
        """Replaces parts of the project, as one step to undo that is called `text`."""
        self.take(text, replace(self.project, **parts))

    def take(self, text: str, project: Project) -> None:
        if project != self.project:
            self.history.push(_Edit(self, project, text, self._gestures if self.holding else -1))

    def set_values(self, text: str, **values: Any) -> None:
        """The user's own values. A drag works from where it began, so that dragging back restores all."""
        start = self._gesture or self.project
        project = origins.entering(start, **values)
        if self.holding and project.scenario == start.scenario:
            project = start
        self.edit(text, scenario=project.scenario, records=project.records)

    def open(self, project: Project) -> None:
        self.history.clear()
        self.pins, self._gesture = (), None
        self._show(project)

    def set_system(self, system: System) -> None:
        self.system = system
        self.changed.emit()

    def pin(self) -> None:
        if self.scenario not in self.pins:
            self.pins = (*self.pins, self.scenario)[-_MOST_PINS:]
            self.changed.emit()

    def clear_pins(self) -> None:
        self.pins = ()
        self.changed.emit()

    def _show(self, project: Project) -> None:
        self.project = project
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, session: Session, after: Project, text: str, gesture: int) -> None:
        super().__init__(text)
        self._session, self._before, self._after, self._gesture = session, session.project, after, gesture

    def id(self) -> int:
        return self._gesture

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, _Edit)
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True

    def redo(self) -> None:
        self._session._show(self._after)

    def undo(self) -> None:
        self._session._show(self._before)
