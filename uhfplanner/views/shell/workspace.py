"""The middle of the window: the view that is on show, and its panel beside it."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from uhfplanner.model import presets
from uhfplanner.model.briefing import TUNNEL_VIEWS
from uhfplanner.views.controls.presets import choose_tunnel
from uhfplanner.views.controls.widgets import Combo, tab_after, tooltip
from uhfplanner.views.page import Page
from uhfplanner.views.session import Session

_PANEL_CHARACTERS = 50


class Workspace(QSplitter):
    """`make` gives the view of a title. Each is made when it is first turned to, and then kept."""

    leaving = Signal(str)
    turned = Signal(str)

    def __init__(self, session: Session, make: Callable[[str], Page]) -> None:
        super().__init__(childrenCollapsible=False)
        self._session, self._make, self.title = session, make, ""
        self.pages: dict[str, Page] = {}
        self._panels, self._views, self._side, self._presets = (
            QStackedWidget(),
            QStackedWidget(),
            QWidget(),
            QWidget(),
        )
        self.preset = Combo({key: each.title for key, each in presets.shelf("tunnels").items()}).squeezed()
        self.preset.setAccessibleName("Preset")
        self.preset.setToolTip(
            tooltip("Start from a tunnel like yours. It asks before it replaces a value of your own.")
        )
        self.preset.chosen.connect(self._choose_preset)
        self._lay_out()
        session.changed.connect(self._refresh)
        self._refresh()

    @property
    def page(self) -> Page:
        return self.pages[self.title]

    def turn_to(self, title: str) -> Page:
        if title != self.title:
            self.leaving.emit(self.title)
        if title not in self.pages:
            page = self.pages[title] = self._make(title)
            self._views.addWidget(page)
            tab_after(self.preset, page)
            if page.panelled:
                self._panels.addWidget(panel := page.make_panel())
                tab_after(self.preset, panel)
        page, self.title = self.pages[title], title
        focus = self.window().focusWidget()
        follows = focus is None or (self.isAncestorOf(focus) and page is not self._views.currentWidget())
        for each in self.pages.values():  # only the view on show may ask for room
            wish = QSizePolicy.Policy.Preferred if each is page else QSizePolicy.Policy.Ignored
            each.setSizePolicy(wish, wish)
        self._side.setVisible(page.panelled)
        self._presets.setVisible(title in (*TUNNEL_VIEWS, "Survey"))
        if page.panel:
            self._panels.setCurrentWidget(page.panel)
        self._views.setCurrentWidget(page)
        if follows:  # or Qt would hand the focus to whatever comes next
            page.setFocus()
        self.turned.emit(title)
        return page

    def _lay_out(self) -> None:
        choice, column = QHBoxLayout(self._presets), QVBoxLayout(self._side)
        choice.setContentsMargins(8, 4, 6, 3)
        choice.setSpacing(8)
        choice.addWidget(QLabel("Preset"))
        choice.addWidget(self.preset, 1)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._presets)
        column.addWidget(self._panels)
        self.addWidget(self._side)
        self.addWidget(self._views)
        width = _PANEL_CHARACTERS * self.fontMetrics().averageCharWidth()
        self._panels.setMinimumWidth(width)
        self.setStretchFactor(1, 1)
        self.setSizes([width, 10 * width])

    def _choose_preset(self, name: str) -> None:
        choose_tunnel(self, self._session, name)
        self._refresh()

    def _refresh(self) -> None:
        self.preset.show_choice(self._session.scenario.preset)
