"""What stands beside the menus: the views of one tunnel, the units and the briefing."""

from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from uhfplanner.model.briefing import TUNNEL_VIEWS
from uhfplanner.views.controls.widgets import Segments, button, tooltip
from uhfplanner.views.pages import PAGES
from uhfplanner.views.session import Session

_ANSWERS = {
    "Distance": "How far a radio reaches along an entry.",
    "Corner": "How far it reaches round a corner, with and without a reflector.",
    "Frequency": "Which frequency carries furthest.",
    "Modes": "Where the signal is lost: to the walls, their roughness and their tilt.",
    "Pillar": "What gets through a pillar.",
}


class Bar(QWidget):
    def __init__(self, session: Session, present: Callable[[], object]) -> None:
        super().__init__()
        self._session = session
        self.views = Segments({title: title for title in PAGES if title in TUNNEL_VIEWS})
        self.views.chosen.connect(session.led)
        for title, each in self.views.buttons.items():
            each.setToolTip(tooltip(_ANSWERS[title]))
        self.units = Segments({"ft": "ft", "m": "m"})
        self.units.setToolTip(tooltip("Feet or metres. Nothing stored changes."))
        self.units.chosen.connect(session.set_system)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 1, 8, 1)
        row.setSpacing(8)
        row.addWidget(QLabel("One tunnel"))
        row.addWidget(self.views)
        row.addSpacing(16)
        row.addWidget(self.units)
        row.addWidget(button("Briefing", present, "Full screen, for a crew (F5)."))
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.units.show_choice(self._session.system)
