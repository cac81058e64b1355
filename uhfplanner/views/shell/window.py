"""The main window."""

from pathlib import Path
from typing import Literal, get_args

from PySide6.QtCore import QByteArray, QLocale, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QScrollArea, QVBoxLayout, QWidget

from uhfplanner.model.briefing import TUNNEL_VIEWS, View
from uhfplanner.model.units import System
from uhfplanner.project import EQUIPMENT_SUFFIXES, EXAMPLE, SUFFIX, Project
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import finish_typing, tab_after
from uhfplanner.views.page import Page
from uhfplanner.views.pages import PAGES, QUESTION_PAGES
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.shell import menus
from uhfplanner.views.shell.bar import Bar
from uhfplanner.views.shell.document import KIND, Document
from uhfplanner.views.shell.status import StatusBar
from uhfplanner.views.shell.workspace import Workspace
from uhfplanner.views.start.finish import FinishPage
from uhfplanner.views.start.screen import StartPage
from uhfplanner.views.start.steps import REPORT, START
from uhfplanner.views.start.strip import Strip
from uhfplanner.views.start.tracker import Tracker
from uhfplanner.views.theme import LIGHT, THEMES, recolour

_FIRST_SIZE = (1366, 768)
_FRAME = 50  # pixels that a title bar may add


class MainWindow(QMainWindow):
    def __init__(self, home: Path, first: str = "") -> None:
        """`home` holds the settings and the recovery copy. With no `first` view, it shows the last."""
        super().__init__()
        self.settings = QSettings(str(home / "settings.ini"), QSettings.Format.IniFormat)
        theme = THEMES.get(str(self.settings.value("theme")), LIGHT)
        theme.apply()
        system = self._first_system()
        self.session = Session(Project.begun_in(system), system, theme)
        self.session.setParent(self)
        self.session.home = home
        self.session.refused.connect(self._refuse)
        self.document = Document(self, self.session, self.settings, home)
        self.session.tried.connect(self.document.new)
        self.reporting = Runner(self.session, self)
        self.setStatusBar(StatusBar(self.session))
        self.setAcceptDrops(True)
        self._last = title if (title := str(self.settings.value("view"))) in PAGES else next(iter(PAGES))
        self._lay_out()
        self.workspace.turn_to(first or self._last)
        menus.add_to(self)
        if not self.restoreGeometry(self._remembered("geometry")):
            room = self.screen().availableSize()
            self.resize(min(_FIRST_SIZE[0], room.width()), min(_FIRST_SIZE[1], room.height()))
            if room.height() < _FIRST_SIZE[1] + _FRAME:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.workspace.restoreState(self._remembered("panel"))

    def begin(self, path: Path | None) -> None:
        """Offers any work that a crash left behind, and else opens `path`, or the start screen."""
        if self.document.offer_recovery():
            self._show_project()
        elif path:
            self.open(path)
        else:
            self.workspace.turn_to(START)

    @property
    def recent(self) -> list[Path]:
        return self.document.recent

    def save(self) -> bool:
        return self.document.save()

    def explore(self) -> None:
        self.workspace.turn_to(self._last if self._last in TUNNEL_VIEWS else TUNNEL_VIEWS[0])

    def begin_with_drawing(self, path: Path | None = None) -> None:
        """In a new project, where `ask_drawing` brings one into this."""
        if (path := path or dialogs.ask_drawing(self)) and (self.document.untouched or self.document.new()):
            self.workspace.turn_to("Mine").open_file(path)

    def ask_open(self) -> None:
        others = " ".join(f"*{suffix}" for each in PAGES.values() for suffix in each.suffixes)
        if path := dialogs.ask_open(self, "Open", f"{KIND}, plan or survey (*{SUFFIX} {others})"):
            self.open(path)

    def ask_drawing(self) -> None:
        if path := dialogs.ask_drawing(self):
            self.workspace.turn_to("Mine").open_file(path)

    def open_example(self, path: Path = EXAMPLE) -> None:
        if self.document.open(path, as_copy=True):
            self.workspace.turn_to("Mine")

    def open(self, path: Path) -> None:
        """Opens a project, or hands a drawing, a survey or a pattern to its view."""
        if listing := next((each for each in PAGES.values() if path.suffix.lower() in each.suffixes), None):
            self.workspace.turn_to(listing.title).open_file(path)
        elif path.suffix.lower() in EQUIPMENT_SUFFIXES:
            self.edit_equipment(path)
        elif self.document.open(path):
            self._show_project()

    def edit_equipment(self, path: Path | None = None) -> None:
        from uhfplanner.views.equipment.editor import EquipmentEditor

        finish_typing()
        editor = EquipmentEditor(self, self.session)
        editor.open()
        if path:
            editor.take_file(path)

    def present(self, first: int = 0) -> None:
        from uhfplanner.views.briefing.stage import Stage

        finish_typing()
        Stage(self, self.session, first).showFullScreen()

    def edit_briefing(self, *, capturing: bool = False) -> None:
        from uhfplanner.views.briefing.editor import Editor, capture

        finish_typing()
        if capturing and self.workspace.title not in get_args(View):
            self.session.refused.emit(
                f"A briefing cannot show the {self.workspace.title} view. Choose another."
            )
            return
        place = capture(self.session, self.workspace.title, self.workspace.page) if capturing else 0
        editor = Editor(self, self.session, self.present, place)
        editor.open()
        if capturing:
            editor.caption.setFocus()
            editor.caption.selectAll()

    @property
    def paper(self) -> Literal["letter", "a4"]:
        usual = (
            "letter"
            if self.locale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
            else "a4"
        )
        return "letter" if self.settings.value("paper", usual) == "letter" else "a4"

    def export_report(self, title: str = "report") -> None:
        from uhfplanner.views.report.export import export

        finish_typing()
        export(self, self.session, self.reporting, self.document.file_name, self.paper, title)

    def set_theme(self, name: str) -> None:
        old, self.session.theme = self.session.theme, THEMES[name]
        self.settings.setValue("theme", name)
        self.session.theme.apply()
        for part in (self.bar, self.strip, self.workspace):
            recolour(part, old, self.session.theme)
        self.session.changed.emit()

    def _first_system(self) -> System:
        locale = self.locale()
        metric = locale.measurementSystem() == QLocale.MeasurementSystem.MetricSystem
        usual = "m" if metric and locale.language() != QLocale.Language.C else "ft"
        return "m" if self.settings.value("units", usual) == "m" else "ft"

    def _lay_out(self) -> None:
        session = self.session
        self.tracker = Tracker(session, self)
        self.bar, self.strip = Bar(session, self.present), Strip(session, self.tracker)
        self.workspace = Workspace(session, self._make_view)
        self.workspace.leaving.connect(self._leave)
        self.workspace.turned.connect(self._show_turn)
        session.led.connect(self.workspace.turn_to)
        self.menuBar().setNativeMenuBar(False)  # macOS's own has no room for the bar
        self.menuBar().setCornerWidget(self.bar)
        column = QVBoxLayout(whole := QWidget())
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.strip)
        column.addWidget(self.workspace, 1)
        holder = QScrollArea(widgetResizable=True)  # it scrolls only on a screen too small for the views
        holder.setFrameShape(QScrollArea.Shape.NoFrame)
        holder.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        holder.setWidget(whole)
        self.setCentralWidget(holder)
        tab_after(tab_after(self.bar.views.buttons[TUNNEL_VIEWS[0]], self.bar), self.strip)

    def _make_view(self, title: str) -> Page:
        if title == START:
            return StartPage(self.session, self)
        if title == REPORT:
            return FinishPage(self.session, self, self.tracker)
        return (PAGES | QUESTION_PAGES)[title].make(self.session)

    def _leave(self, title: str) -> None:
        """Units that are chosen on the start screen choose the figures that a new project starts from."""
        if title == START and self.document.untouched:
            self.document.new()

    def _show_turn(self, title: str) -> None:
        self._last = title if title in PAGES else self._last
        self.bar.views.show_choice(title if title in TUNNEL_VIEWS else None)
        for view, each in self.strip.buttons.items():
            each.setChecked(view == title)
        self.tracker.look_at(title, None if title in TUNNEL_VIEWS else self.workspace.page)

    def _show_project(self) -> None:
        """Turns to a project that has been opened, unless the view on show suits it."""
        planned, title = self.session.project.plan is not None, self.workspace.title
        if planned and title in (START, *TUNNEL_VIEWS):
            self.workspace.turn_to("Mine")
        elif not planned and title not in (*TUNNEL_VIEWS, "Survey"):
            self.explore()

    def _remembered(self, key: str) -> QByteArray:
        return value if isinstance(value := self.settings.value(key), QByteArray) else QByteArray()

    def _refuse(self, reason: str) -> None:
        dialogs.message(self, reason)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        QTimer.singleShot(0, self, lambda: self.open(path))  # a dialog here would freeze the file manager

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.document.may_discard():
            event.ignore()
            return
        self.session.closed.emit()
        self.document.close()
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.setValue("panel", self.workspace.saveState())
        self.settings.setValue("view", self._last)
        self.settings.setValue("units", self.session.system)
        self.settings.sync()
