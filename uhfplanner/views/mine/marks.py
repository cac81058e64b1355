"""The list of what stands on the plan, and the controls of the one that is picked."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import AnyMark, Reflector
from uhfplanner.model.parameters import declared
from uhfplanner.model.units import read_coordinates
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Box, button, tab_after, tooltip

if TYPE_CHECKING:
    from uhfplanner.views.mine.map_page import MapPage

_ROWS_SHOWN = 6


class MarkList(QWidget):
    def __init__(self, page: MapPage) -> None:
        super().__init__()
        self._page, self._listed = page, list[tuple[str, bool]]()
        self.list = QListWidget()
        self.list.setStyleSheet(page.session.theme.tick_boxes())
        self.list.setAccessibleName("On the plan")
        self.list.setToolTip(tooltip("Untick a thing to switch it off. Pick it to change it."))
        self.list.currentRowChanged.connect(self._picked)
        self.list.itemChanged.connect(self._ticked)
        self.name, self.position, self._editor = Box(), Box(), QWidget()
        self.position.setToolTip(tooltip("X and Y in the drawing's own coordinates, with a comma between."))
        self.name.setMaxLength(60)
        self.name.editingFinished.connect(self._renamed)
        self.position.editingFinished.connect(self._placed)
        self._aim = button(
            "Aim it for me",
            lambda: page.aim_again(self._index),
            "Turns the strongest signal where it is most needed.",
        )
        self._fields, buttons = QFormLayout(), QHBoxLayout()
        self._fields.addRow("Name", self.name)
        self._fields.addRow("Drawing X, Y", self.position)
        buttons.addWidget(self._aim)
        buttons.addStretch()
        buttons.addWidget(button("Delete", page.delete_selected))
        self._column = QVBoxLayout(self._editor)
        self._column.addLayout(self._fields)
        self._column.addLayout(buttons)
        whole = QVBoxLayout(self)
        self._nothing = page.note("Nothing yet.")
        whole.addWidget(self._nothing)
        whole.addWidget(self.list)
        whole.addWidget(self._editor)
        for each in (self._column, whole, self._fields):
            each.setContentsMargins(0, 0, 0, 0)
            each.setSpacing(3)
        self.forms: dict[type[AnyMark], Form] = {}

    def refresh(self) -> None:
        plan, selected = self._page.session.project.plan, self._page.selected
        self.list.blockSignals(True)
        self._relist([(mark.name, mark.on) for mark in plan.marks] if plan else [])
        self.list.setCurrentRow(-1 if selected is None else selected)
        self.list.blockSignals(False)
        self.list.setFixedHeight(min(self.list.count(), _ROWS_SHOWN) * self.list.sizeHintForRow(0) + 6)
        self.list.setVisible(bool(self._listed))
        self._nothing.setVisible(not self._listed)
        self._editor.setVisible(selected is not None)
        if plan is None or selected is None:
            return
        mark = plan.marks[selected]
        self.name.setText(mark.name)
        self.position.setText("{:.1f}, {:.1f}".format(*plan.workings.frame.to_drawing(mark.at)))
        self._fields.setRowVisible(self.position, mark.form == "point")
        self._aim.setVisible(isinstance(mark, Reflector))
        if type(mark) not in self.forms:
            form = self.forms[type(mark)] = Form(self._page.session, declared(mark), self._change)
            self._column.insertWidget(1, form)
            tab_after(self.position, form)
        for kind, form in self.forms.items():
            form.setVisible(kind is type(mark))
        self.forms[type(mark)].show_values(vars(mark))

    @property
    def _index(self) -> int:
        assert self._page.selected is not None
        return self._page.selected

    def _relist(self, listed: list[tuple[str, bool]]) -> None:
        if [name for name, _ in listed] != [name for name, _ in self._listed]:
            self.list.clear()
            self.list.addItems([name for name, _ in listed])
        elif listed == self._listed:
            return
        self._listed = listed
        for row, (_, on) in enumerate(listed):
            self.list.item(row).setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)

    def _picked(self, row: int) -> None:
        self._page.select(row if row >= 0 else None)

    def _ticked(self, item: QListWidgetItem) -> None:
        self._page.select(self.list.row(item))
        self._change("on", item.checkState() == Qt.CheckState.Checked)

    def _change(self, name: str, value: Any) -> None:
        plan, mark = self._page.plan, self._page.plan.marks[self._index]
        self._page.edit_plan(
            f"change {mark.name}", plan.replacing(self._index, replace(mark, **{name: value}))
        )

    def _renamed(self) -> None:
        if self.name.isModified() and self._page.selected is not None and (name := self.name.text().strip()):
            self._change("name", name)
        self.refresh()

    def _placed(self) -> None:
        if self.position.isModified() and self._page.selected is not None:
            self.position.setModified(False)
            try:
                self._change(
                    "points", (self._page.plan.workings.open_point(*read_coordinates(self.position.text())),)
                )
            except InputError as error:
                self._page.session.refused.emit(f"X, Y: {error}")
        self.refresh()
