"""The middle of the window: the views under their tabs, and each one's panel beside it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSplitter, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from uhfplanner.model import presets
from uhfplanner.views.controls.presets import choose_tunnel
from uhfplanner.views.controls.widgets import Combo, Segments, tab_after, tooltip
from uhfplanner.views.page import Options, Page
from uhfplanner.views.pages import PAGES
from uhfplanner.views.session import Session

_PANEL_CHARACTERS = 50


class Workspace(QSplitter):
    def __init__(self, session: Session, title: str, options: dict[str, Options]) -> None:
        super().__init__(childrenCollapsible=False)
        self._session, self._options = session, options
        self.pages: dict[str, Page] = {}
        self._panels, self._views = QStackedWidget(), QStackedWidget()
        self.preset = Combo({key: each.title for key, each in presets.shelf("tunnels").items()}).squeezed()
        self.preset.setAccessibleName("Preset")
        self.preset.setToolTip(
            tooltip("Start from a tunnel like yours. It asks before it replaces a value of your own.")
        )
        self.preset.chosen.connect(self._choose_preset)
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setStyleSheet(f"QTabBar::tab:selected {{ color: {session.theme.blue} }}")
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for each in PAGES:
            self.tabs.addTab(each)
        self.units = Segments({"ft": "ft", "m": "m"})
        self.units.setToolTip(tooltip("Feet or metres. Nothing stored changes."))
        self.units.chosen.connect(session.set_system)
        self.corner = QHBoxLayout()  # for the window's own buttons
        self._lay_out()
        self.tabs.setCurrentIndex(list(PAGES).index(title))
        self.turn_to(title)
        self.tabs.currentChanged.connect(lambda index: self.turn_to(self.tabs.tabText(index)))
        session.changed.connect(self._refresh)
        self._refresh()

    @property
    def title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    @property
    def page(self) -> Page:
        return self.pages[self.title]

    def options(self) -> dict[str, Options]:
        return self._options | {title: page.options for title, page in self.pages.items()}

    def turn_to(self, title: str) -> Page:
        if title not in self.pages:
            page = self.pages[title] = PAGES[title].make(self._session, self._options.get(title))
            self._panels.addWidget(panel := page.make_panel())
            self._views.addWidget(page)
            tab_after(self.preset, panel)
            tab_after(self.tabs, page)
        page = self.pages[title]
        self.tabs.setCurrentIndex(list(PAGES).index(title))
        self._panels.setCurrentIndex(self._views.indexOf(page))
        self._views.setCurrentWidget(page)
        return page

    def _lay_out(self) -> None:
        choice, bar = QHBoxLayout(), QHBoxLayout()
        choice.setContentsMargins(8, 3, 6, 3)
        choice.setSpacing(8)
        choice.addWidget(QLabel("Preset"))
        choice.addWidget(self.preset, 1)
        bar.setContentsMargins(0, 3, 8, 0)
        bar.setSpacing(10)
        bar.addWidget(self.tabs, 1, Qt.AlignmentFlag.AlignBottom)
        bar.addWidget(self.units)
        bar.addLayout(self.corner)
        for top, stack in ((choice, self._panels), (bar, self._views)):
            column = QVBoxLayout(side := QWidget())
            column.setContentsMargins(0, 0, 0, 0)
            column.setSpacing(0)
            column.addLayout(top)
            column.addWidget(stack)
            self.addWidget(side)
        width = _PANEL_CHARACTERS * self.fontMetrics().averageCharWidth()
        self._panels.setMinimumWidth(width)
        self.setStretchFactor(1, 1)
        self.setSizes([width, 10 * width])

    def _choose_preset(self, name: str) -> None:
        choose_tunnel(self, self._session, name)
        self._refresh()

    def _refresh(self) -> None:
        self.preset.show_choice(self._session.scenario.preset)
        self.units.show_choice(self._session.system)
