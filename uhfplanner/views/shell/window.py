"""The main window."""

from pathlib import Path
from typing import Literal

from PySide6.QtCore import QByteArray, QLocale, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QScrollArea

from uhfplanner.project import EQUIPMENT_SUFFIXES, EXAMPLE, SUFFIX, Project
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import button, finish_typing
from uhfplanner.views.page import Options
from uhfplanner.views.pages import PAGES
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.shell import menus
from uhfplanner.views.shell.document import KIND, Document
from uhfplanner.views.shell.status import StatusBar
from uhfplanner.views.shell.workspace import Workspace
from uhfplanner.views.theme import LIGHT, THEMES

_FIRST_SIZE = (1366, 768)
_FRAME = 50  # pixels that a title bar may add


class MainWindow(QMainWindow):
    def __init__(self, home: Path) -> None:
        """`home` is the folder that holds the settings and the recovery copy."""
        super().__init__()
        self.settings = QSettings(str(home / "settings.ini"), QSettings.Format.IniFormat)
        theme = THEMES.get(str(self.settings.value("theme")), LIGHT)
        self.session = Session(Project(), "m" if self.settings.value("units") == "m" else "ft", theme)
        self.session.setParent(self)
        self.session.home = home
        self.session.refused.connect(self._refuse)
        self.document = Document(self, self.session, self.settings, home)
        self.reporting = Runner(self.session, self)
        self.setStatusBar(StatusBar(self.session))
        self.setAcceptDrops(True)
        self._build(title if (title := str(self.settings.value("view"))) in PAGES else next(iter(PAGES)), {})
        menus.add_to(self)
        if not self.restoreGeometry(self._remembered("geometry")):
            room = self.screen().availableSize()
            self.resize(min(_FIRST_SIZE[0], room.width()), min(_FIRST_SIZE[1], room.height()))
            if room.height() < _FIRST_SIZE[1] + _FRAME:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.workspace.restoreState(self._remembered("panel"))

    def begin(self, path: Path | None) -> None:
        """Offers any work that a crash left behind, and else opens `path`."""
        if not self.document.offer_recovery() and path:
            self.open(path)

    def ask_open(self) -> None:
        others = " ".join(f"*{suffix}" for each in PAGES.values() for suffix in each.suffixes)
        if path := dialogs.ask_open(self, "Open", f"{KIND}, plan or survey (*{SUFFIX} {others})"):
            self.open(path)

    def ask_drawing(self) -> None:
        if path := dialogs.ask_drawing(self):
            self.workspace.turn_to("Mine").open_file(path)

    def open_example(self) -> None:
        if self.document.open(EXAMPLE, as_copy=True):
            self.workspace.turn_to("Mine")

    def open(self, path: Path) -> None:
        """Opens a project, or hands a drawing, a survey or a pattern to its view."""
        if listing := next((each for each in PAGES.values() if path.suffix.lower() in each.suffixes), None):
            self.workspace.turn_to(listing.title).open_file(path)
        elif path.suffix.lower() in EQUIPMENT_SUFFIXES:
            self.edit_equipment(path)
        else:
            self.document.open(path)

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

    def export_report(self, *, notice: bool = False) -> None:
        from uhfplanner.views.report.export import export

        finish_typing()
        export(self, self.session, self.reporting, self.document.name, self.paper, notice=notice)

    def set_theme(self, name: str) -> None:
        self.session.closed.emit()
        self.session.theme, sizes = THEMES[name], self.workspace.saveState()
        self.settings.setValue("theme", name)
        self._build(self.workspace.title, self.workspace.options())
        self.workspace.restoreState(sizes)

    def _build(self, title: str, options: dict[str, Options]) -> None:
        self.session.theme.apply()
        self.workspace = Workspace(self.session, title, options)
        self.workspace.corner.addWidget(button("Briefing", self.present, "Full screen, for a crew (F5)."))
        holder = QScrollArea(widgetResizable=True)  # it scrolls only on a screen too small for the views
        holder.setFrameShape(QScrollArea.Shape.NoFrame)
        holder.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        holder.setWidget(self.workspace)
        self.setCentralWidget(holder)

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
        self.settings.setValue("view", self.workspace.title)
        self.settings.setValue("units", self.session.system)
        self.settings.sync()
