"""What is in doubt about a plan, in one sentence, with the notes on its drawing folded beneath."""

from collections.abc import Callable
from itertools import repeat

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QToolButton, QVBoxLayout, QWidget

from uhfplanner.mine.doubts import checking, doubts, sentence
from uhfplanner.mine.plan import Note, Plan, Point
from uhfplanner.views.controls.widgets import Text, button, tooltip
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.theme import Theme

_ROWS_SHOWN = 4


class Notes(QWidget):
    """`change` gets the plan with a doubt checked, or opened again."""

    def __init__(self, theme: Theme, canvas: MapCanvas, change: Callable[[Plan], object]) -> None:
        super().__init__()
        self._theme, self._canvas, self._change = theme, canvas, change
        self._plan: Plan | None = None
        self.doubts: tuple[Note, ...] = ()
        self._listed: tuple[Note, ...] = ()
        self._presenting = False
        self.sentence, self.fold, self.list = Text(theme), QToolButton(autoRaise=True), QListWidget()
        self.sentence.setMargin(3)
        self._where = button("Show where", lambda: canvas.close_in(self.doubts[0].positions))
        self._checked = button(
            "I have checked it",
            lambda: self._check(self.doubts[0], True),
            "The plan is right here, or has been mended. The report still lists the doubt, as checked.",
        )
        self.fold.setCheckable(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold.toggled.connect(self._lay_out)
        self.list.setAccessibleName("Notes on the drawing")
        self.list.setStyleSheet(theme.tick_boxes())
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setToolTip(
            tooltip("Pick a line to see it on the map. Tick a doubt once you have checked it.")
        )
        self.list.currentRowChanged.connect(lambda _: self._canvas.close_in(self.positions))
        self.list.itemChanged.connect(self._ticked, Qt.ConnectionType.QueuedConnection)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self.sentence, 1)
        for each in (self._where, self._checked, self.fold):
            row.addWidget(each)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addLayout(row)
        column.addWidget(self.list)
        self.hide()

    @property
    def positions(self) -> tuple[Point, ...]:
        """Those of the note that is picked."""
        row = self.list.currentRow()
        return self._listed[row].positions if row >= 0 and self.fold.isChecked() else ()

    def show_plan(self, plan: Plan | None) -> None:
        if plan is self._plan:
            return
        self._plan, self.doubts = plan, doubts(plan) if plan else ()
        stored = plan.notes if plan else ()
        listed = (*(each for each in self.doubts if each not in stored), *stored)
        if listed != self._listed:
            self._listed = listed
            self._relist(stored)
        self._lay_out()

    def present(self) -> None:
        """A briefing keeps the doubt, and nothing else."""
        self._presenting = True
        self._lay_out()

    def paint(self, pen: Pen) -> None:
        places = np.reshape(self.positions, (-1, 2))
        pen.dots(places[pen.thinned(places, pen.size, pen.size)], repeat(pen.theme.orange), 5)

    def _relist(self, stored: tuple[Note, ...]) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        for note in self._listed:
            item = QListWidgetItem(note.text, self.list)
            if note.doubt and note in stored:
                item.setCheckState(Qt.CheckState.Checked if note.checked else Qt.CheckState.Unchecked)
        self.list.blockSignals(False)
        self.list.setFixedHeight(
            min(len(self._listed) + 1, _ROWS_SHOWN) * (self.fontMetrics().height() + 3) + 6
        )

    def _lay_out(self) -> None:
        theme, first, count = self._theme, next(iter(self.doubts), None), len(self._listed)
        working, unfolded = not self._presenting, self.fold.isChecked()
        self.sentence.setText(sentence(self.doubts) if first else "No doubt is open on this plan.")
        style = f"background: {theme.warning}; color: {theme.ink}; font-weight: bold"
        self.sentence.setStyleSheet(style if first else f"color: {theme.faint}")
        self._where.setVisible(bool(working and first and first.positions))
        self._checked.setVisible(bool(working and self._plan and first in self._plan.notes))
        self.fold.setVisible(working)
        self.fold.setText(f"{count} note{'s' * (count > 1)}")
        self.fold.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self.list.setVisible(working and unfolded)
        self.setVisible(bool(first or (working and count)))
        self._canvas.update()

    def _ticked(self, item: QListWidgetItem) -> None:
        self._check(self._listed[self.list.row(item)], item.checkState() == Qt.CheckState.Checked)

    def _check(self, doubt: Note, checked: bool) -> None:
        assert self._plan
        self._change(checking(self._plan, doubt, checked))
