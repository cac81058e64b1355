"""The box that finds a label, a thing on the plan or a pair of coordinates."""

from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QSizePolicy

from uhfplanner.errors import InputError
from uhfplanner.mine.naming import find_labels
from uhfplanner.mine.plan import Label, Plan
from uhfplanner.mine.plan.workings import point_tuple
from uhfplanner.model.units import read_coordinates
from uhfplanner.views.controls.widgets import Box, tooltip
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.session import Session

_MOST_RINGED = 50
_BESIDE = 1000.0  # m: coordinates that are farther than this from the plan are not gone to


class Finder(Box):
    """Rings what matches as it is typed. Enter goes to each in turn."""

    reached = Signal(int)  # a place in the plan's marks

    def __init__(self, session: Session, canvas: MapCanvas) -> None:
        super().__init__()
        self._session, self._canvas = session, canvas
        self._plan: Plan | None = None
        self.found: list[Label] = []
        self._named: list[Label] = []  # one for each of the plan's marks
        self._visits = 0
        self.setPlaceholderText("Find (Ctrl+F)")
        self.setAccessibleName("Find")
        help = "Type an entry's or a crosscut's label, a thing's name, or X, Y. Enter goes there (Ctrl+F)."
        self.setToolTip(tooltip(help))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.textChanged.connect(self._search)
        self.returnPressed.connect(self._go)
        self.dropped.connect(self.clear)
        QShortcut(QKeySequence.StandardKey.Find, self, self._take_keys)

    def offer(self, plan: Plan | None) -> None:
        if plan is not self._plan:
            self._plan = plan
            self._search()

    def paint(self, pen: Pen) -> None:
        for label in [each for each in self.found if pen.sees(each.at)[0]][:_MOST_RINGED]:
            pen.ring(label.at, "blue")
            pen.label(label.at, label.text)

    def _take_keys(self) -> None:
        self.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.selectAll()

    def _search(self) -> None:
        self.found, self._visits = [], 0
        if (plan := self._plan) and self.text():
            self._named = [Label(mark.name, mark.at) for mark in plan.marks]
            self.found = self._spot(plan) or find_labels((*self._named, *plan.workings.labels), self.text())
        self._canvas.update()

    def _spot(self, plan: Plan) -> list[Label]:
        with suppress(InputError):
            (at,) = point_tuple(plan.workings.frame.to_local(read_coordinates(self.text())))
            west, south, east, north = plan.workings.bounds
            if west - _BESIDE < at[0] < east + _BESIDE and south - _BESIDE < at[1] < north + _BESIDE:
                return [Label(self.text(), at)]
        return []

    def _go(self) -> None:
        if not self.found:
            self._session.told.emit(f"No label, name or place on the plan matches “{self.text()}”.")
            return
        place, self._visits = self._visits % len(self.found), self._visits + 1
        label = self.found[place]
        if label in self._named:
            self.reached.emit(self._named.index(label))
        self._canvas.close_in([label.at])
        more = " Enter goes to the next." * (len(self.found) > 1)
        self._session.told.emit(f"{label.text}: {place + 1} of {len(self.found)}.{more}")
