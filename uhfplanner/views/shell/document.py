"""The project as a file: new, open, save, the recent ones, and never losing changes."""

from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, QSettings
from PySide6.QtWidgets import QMessageBox, QWidget

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files import project as project_file
from uhfplanner.project import SUFFIX, Project
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import finish_typing
from uhfplanner.views.dialogs import Button
from uhfplanner.views.session import Session
from uhfplanner.views.shell.recovery import Recovery

KIND = "UHF Planner project"
_MOST_RECENT = 8


class Document(QObject):
    def __init__(self, window: QWidget, session: Session, settings: QSettings, home: Path) -> None:
        super().__init__(window)
        self._window, self._session, self._settings = window, session, settings
        self.path: Path | None = None
        self.recovery = Recovery(session, home / "recovery", self)
        session.history.indexChanged.connect(self._show_state)
        session.history.cleanChanged.connect(self._show_state)
        self._show_state()

    @property
    def name(self) -> str:
        return self.path.stem if self.path else "Untitled"

    @property
    def file_name(self) -> str:
        """To offer for a file that is made of the project."""
        plan = self._session.project.plan
        return plan.title if plan and not self.path else self.name

    @property
    def recent(self) -> list[Path]:
        return [Path(each) for each in str(self._settings.value("recent", "")).split("\n") if each]

    @property
    def untouched(self) -> bool:
        """Whether the project is still one that nobody has opened or changed."""
        new = self._session.project in (Project.begun_in("ft"), Project.begun_in("m"))
        return new and self.path is None and not self._session.history.count() and not self._session.pins

    def new(self, example: Project | None = None) -> bool:
        if allowed := self.may_discard():
            self._begin(example or Project.begun_in(self._session.system), None)
        return allowed

    def open(self, path: Path, *, as_copy: bool = False) -> bool:
        """A file that cannot be read changes nothing."""
        try:
            project = project_file.load(path)
        except InputError as error:
            self._session.refused.emit(str(error))
            return False
        saves_over_it = self.path == path.resolve() and not self._session.history.isClean()
        if not self.may_discard():
            return False
        if saves_over_it and self._session.history.isClean():
            return True
        self._begin(project, None if as_copy else path)
        return True

    def save(self) -> bool:
        return self._write(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.ask_save(self._window, "Save project", self.file_name + SUFFIX, {SUFFIX: KIND})
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Whether the open project may be left, once the user has had the chance to save it."""
        finish_typing()
        if self._session.history.isClean():
            return True
        question = f"Save the changes to “{self.name}”?"
        answer = dialogs.message(self._window, question, Button.Save | Button.Discard | Button.Cancel)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def offer_recovery(self) -> bool:
        """Whether work was recovered. Closing the question keeps the copy for next time."""
        if not (copy := self.recovery.abandoned()):
            return False
        when = datetime.fromtimestamp(copy.stat().st_mtime)
        question = (
            f"UHF Planner stopped with unsaved work, last changed on {when:%d %B at %H:%M}. Open that work?"
        )
        answer = dialogs.message(
            self._window, question, Button.Open | Button.Discard | Button.Cancel, QMessageBox.Icon.Question
        )
        if answer == Button.Discard:
            disk.remove(copy)
        if answer != Button.Open or not self.open(copy, as_copy=True):
            return False
        self.recovery.adopt(copy)
        self._session.history.resetClean()
        return True

    def close(self) -> None:
        self._session.history.blockSignals(True)  # it signals as it is destroyed
        self._session.history.setClean()
        self.recovery.close()

    def _begin(self, project: Project, path: Path | None) -> None:
        self._session.open(project)
        self._belong_to(path)

    def _write(self, path: Path) -> bool:
        finish_typing()
        try:
            project_file.save(self._session.project, path)
        except InputError as error:
            self._session.refused.emit(str(error))
            return False
        self._session.hold(False)
        self._session.history.setClean()
        self._belong_to(path)
        self._session.told.emit(f"Saved {path}")
        return True

    def _belong_to(self, path: Path | None) -> None:
        self.path = path and path.resolve()
        if self.path:
            recent = list(dict.fromkeys([self.path, *self.recent]))[:_MOST_RECENT]
            self._settings.setValue("recent", "\n".join(map(str, recent)))
        self._show_state()

    def _show_state(self) -> None:
        unsaved = not self._session.history.isClean()
        self._window.setWindowTitle(f"{self.name.replace('[*]', '[*][*]')}[*] – UHF Planner")
        if unsaved != self._window.isWindowModified():  # which asks the window system, even for no change
            self._window.setWindowModified(unsaved)
        self.recovery.watch(unsaved)
