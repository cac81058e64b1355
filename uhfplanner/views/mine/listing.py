"""The list of everything that stands on the plan."""

from collections import Counter
from itertools import zip_longest

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from uhfplanner.mine.naming import place_name
from uhfplanner.mine.plan import Mark, Point, Stopping, Workings
from uhfplanner.views.controls.widgets import Combo, tooltip
from uhfplanner.views.mine.commands import Commands
from uhfplanner.views.mine.plan_page import PlanPage, kind_of

_ROWS_SHOWN = 7


class Listing(QListWidget):
    """What is picked here is picked on the map. `kinds`, which goes above it, narrows it to one kind."""

    def __init__(self, page: PlanPage, commands: Commands) -> None:
        super().__init__()
        self._page, self._listed = page, list[tuple[str, bool]]()
        self._rows: list[int] = []  # the place in the plan's marks of each row: walls come last
        self._names: tuple[Workings | None, dict[Point, str]] = None, {}
        self._kind, self._counts = "", Counter[str]()
        self._following = False  # the map's selection, and so not to be taken for the user's
        self.kinds = Combo({}).squeezed()
        self.kinds.setAccessibleName("Kind to list")
        self.kinds.chosen.connect(self._narrow)
        self.setUniformItemSizes(True)
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setStyleSheet(page.session.theme.tick_boxes())
        self.setAccessibleName("On the plan")
        help = "Untick a thing to switch it off. Pick it to change it, or several with Shift or Ctrl."
        self.setToolTip(tooltip(help))
        self.itemSelectionChanged.connect(self._picked)
        self.itemChanged.connect(self._ticked)
        self.itemActivated.connect(lambda: commands.zoom.trigger())
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda at: commands.offer(self.mapToGlobal(at)))
        self.addActions([each for each in commands.actions if each is not commands.everything])

    def refresh(self) -> None:
        plan, picked = self._page.session.project.plan, set(self._page.selection)
        marks = plan.marks if plan else ()
        kinds = [kind_of(mark) for mark in marks]
        if self._kind not in kinds or any(kinds[each] != self._kind for each in picked):
            self._kind = ""
        if (counts := Counter(kinds)) != self._counts:
            self._counts = counts
            each_kind = {kind: f"{kind.capitalize()}s ({counts[kind]:,})" for kind in sorted(counts)}
            self.kinds.offer({"": f"Everything ({len(marks):,})", **each_kind})
        self.kinds.show_choice(self._kind)
        self._rows = sorted(
            (each for each, kind in enumerate(kinds) if self._kind in ("", kind)),
            key=lambda each: (isinstance(marks[each], Stopping), marks[each].drawn),
        )
        self._following = True
        self._relist([(self._caption(marks[each]), marks[each].on) for each in self._rows])
        self._follow([row for row, each in enumerate(self._rows) if each in picked])
        self._following = False
        self.setFixedHeight(min(self.count(), _ROWS_SHOWN) * self.sizeHintForRow(0) + 6)
        self.setVisible(bool(marks))
        self.kinds.setVisible(len(marks) > _ROWS_SHOWN or bool(self._kind))

    def place_of(self, mark: Mark) -> str:
        """By the workings on the map, since those have been traced."""
        picture = self._page.canvas.picture
        if not (picture and picture.terrain.layout and mark.form == "point"):
            return ""
        if self._names[0] is not (workings := picture.terrain.workings):
            self._names = workings, {}
        if mark.at not in self._names[1]:
            self._names[1][mark.at] = place_name(workings, mark.at)
        return self._names[1][mark.at]

    def _caption(self, mark: Mark) -> str:
        return f"{mark.name}: {place}" if (place := self.place_of(mark)) else mark.name

    def _relist(self, listed: list[tuple[str, bool]]) -> None:
        if len(listed) != len(self._listed):
            self.clear()
            self.addItems([""] * len(listed))
            self._listed = []
        for row, ((text, on), shown) in enumerate(zip_longest(listed, self._listed)):
            if (text, on) != shown:
                self.item(row).setText(text)
                self.item(row).setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
        self._listed = listed

    def _follow(self, rows: list[int]) -> None:
        if rows == self._picked_rows():
            return
        wanted, index, flag = QItemSelection(), self.model().index, QItemSelectionModel.SelectionFlag
        among = set(rows)
        firsts, lasts = ([row for row in rows if row + step not in among] for step in (-1, 1))
        for first, last in zip(firsts, lasts, strict=True):
            wanted.select(index(first, 0), index(last, 0))
        self.selectionModel().setCurrentIndex(index(rows[0] if rows else -1, 0), flag.NoUpdate)
        self.selectionModel().select(wanted, flag.ClearAndSelect)

    def _picked_rows(self) -> list[int]:
        spans = self.selectionModel().selection()
        return sorted(row for span in spans for row in range(span.top(), span.bottom() + 1))  # type: ignore[attr-defined]

    def _picked(self) -> None:
        if not self._following:
            picked = [self._rows[row] for row in self._picked_rows()]
            self._page.select(picked[0]) if len(picked) == 1 else self._page.select_many(picked)

    def _ticked(self, item: QListWidgetItem) -> None:
        if not self._following:
            on, index = item.checkState() == Qt.CheckState.Checked, self._rows[self.row(item)]
            plan = self._page.plan
            self._page.edit_plan(f"change {plan.marks[index].name}", plan.changing(index, on=on))
            self._page.select(index)

    def _narrow(self, kind: str) -> None:
        self._kind = kind
        self._page.select(None)
