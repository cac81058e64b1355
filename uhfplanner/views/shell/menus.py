"""The main window's menus."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QMessageBox

from uhfplanner import __version__
from uhfplanner.project import COAL_EXAMPLE, EXAMPLE
from uhfplanner.views import dialogs
from uhfplanner.views.pages import PAGES
from uhfplanner.views.session import Session
from uhfplanner.views.shell.document import Document
from uhfplanner.views.shell.manual import Manual
from uhfplanner.views.shell.workspace import Workspace
from uhfplanner.views.start.strip import Strip
from uhfplanner.views.theme import THEMES

_ABOUT = f"""UHF Planner {__version__}

Predicts where a UHF radio works underground, by the model of R. L. Lagace and A. G. Emslie \
(US Bureau of Mines OFR 27-82, 1979), extended to corners, reflectors and whole plans.

It predicts; it does not certify. It states no legal compliance, and no safe distance from detonators."""


class Window(Protocol):
    """What the menus work."""

    session: Session
    settings: QSettings
    document: Document
    workspace: Workspace
    strip: Strip

    @property
    def paper(self) -> str: ...
    def menuBar(self) -> QMenuBar: ...
    def ask_open(self) -> None: ...
    def ask_drawing(self) -> None: ...
    def open(self, path: Path) -> None: ...
    def open_example(self, path: Path) -> None: ...
    def export_report(self, title: str = "report") -> None: ...
    def set_theme(self, name: str) -> None: ...
    def edit_equipment(self) -> None: ...
    def present(self) -> None: ...
    def edit_briefing(self, *, capturing: bool = False) -> None: ...
    def close(self) -> bool: ...


def add_to(window: Window) -> None:
    for title, fill in {
        "&File": _file,
        "&Edit": _edit,
        "&View": _view,
        "&Briefing": _briefing,
        "&Help": _help,
    }.items():
        fill(window.menuBar().addMenu(title), window)


def _add(menu: QMenu, text: str, do: Callable[[], object], keys: str = "") -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(keys))
    action.triggered.connect(lambda: do())
    return action


def _live(menu: QMenu, title: str, entries: Callable[[], dict[str, Callable[[], object]]]) -> None:
    """A submenu that is filled each time it opens."""
    submenu = menu.addMenu(title)

    def fill() -> None:
        submenu.clear()
        for text, do in entries().items():
            _add(submenu, text.replace("&", "&&"), do)
        if submenu.isEmpty():
            submenu.addAction("Nothing yet").setEnabled(False)

    submenu.aboutToShow.connect(fill)


def _one_of(menu: QMenu, options: dict[str, str], now: str, choose: Callable[[str], object]) -> None:
    group = QActionGroup(menu)
    for text, option in options.items():
        action = group.addAction(_add(menu, text, partial(choose, option)))
        action.setCheckable(True)
        action.setChecked(option == now)


def _file(menu: QMenu, window: Window) -> None:
    document = window.document
    _add(menu, "&New", document.new, "Ctrl+N")
    _add(menu, "&Open…", window.ask_open, "Ctrl+O")
    _live(menu, "Open &recent", lambda: {str(each): partial(window.open, each) for each in document.recent})
    examples = menu.addMenu("Open an e&xample")
    _add(examples, "&Coal mine (synthetic)", partial(window.open_example, COAL_EXAMPLE))
    _add(examples, "&Limestone mine (synthetic)", partial(window.open_example, EXAMPLE))
    _add(menu, "&Import a drawing, PDF or scan…", window.ask_drawing, "Ctrl+I")
    menu.addSeparator()
    _add(menu, "&Save", document.save, "Ctrl+S")
    _add(menu, "Save &as…", document.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    _live(menu, "&Export from this view", lambda: window.workspace.page.exports())
    _add(menu, "Export re&port…", partial(window.export_report, "report"), "Ctrl+P")
    _add(menu, "Export notice-board &map…", partial(window.export_report, "notice"))
    papers = {"&Letter": "letter", "&A4": "a4"}
    _one_of(menu.addMenu("Paper si&ze"), papers, window.paper, partial(window.settings.setValue, "paper"))
    menu.addSeparator()
    _add(menu, "&Quit", window.close, "Ctrl+Q")


def _edit(menu: QMenu, window: Window) -> None:
    session = window.session
    undo, redo = (
        session.history.createUndoAction(menu, "&Undo"),
        session.history.createRedoAction(menu, "&Redo"),
    )
    undo.setShortcut("Ctrl+Z")
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    menu.addActions([undo, redo])
    menu.addSeparator()
    _add(menu, "&Equipment list…", window.edit_equipment, "Ctrl+E")
    menu.addSeparator()
    _add(menu, "&Pin curve", session.pin, "Ctrl+K")
    _add(menu, "U&npin all", session.clear_pins, "Ctrl+Shift+K")


def _view(menu: QMenu, window: Window) -> None:
    session = window.session
    keys = {title: f"Ctrl+{number}" for number, title in enumerate(list(PAGES)[:9], 1)}
    planning = {each.step.view: each.step.title for each in window.strip.buttons.values()}
    for group in (planning, {title: title for title in PAGES if title not in planning}):
        for view, title in group.items():
            _add(menu, title, partial(session.led.emit, view), keys.get(view, ""))
        menu.addSeparator()
    _add(
        menu,
        "Switch feet and &metres",
        lambda: session.set_system("m" if session.system == "ft" else "ft"),
        "Ctrl+U",
    )
    now = next(name for name, theme in THEMES.items() if theme == session.theme)
    _one_of(menu, {f"&{name} theme": name for name in THEMES}, now, window.set_theme)


def _briefing(menu: QMenu, window: Window) -> None:
    _add(menu, "&Start the briefing", window.present, "F5")
    _add(menu, "&Add this view as a step…", partial(window.edit_briefing, capturing=True), "Ctrl+B")
    _add(menu, "&Edit the steps…", window.edit_briefing)


def _help(menu: QMenu, window: Window) -> None:
    parent = window.menuBar().window()
    _add(menu, "&Manual", lambda: Manual(parent).show(), "F1")
    _add(menu, "&About", lambda: dialogs.message(parent, _ABOUT, icon=QMessageBox.Icon.Information))
