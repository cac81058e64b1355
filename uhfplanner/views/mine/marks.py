"""The list of what stands on the plan, and the controls of the one that is picked."""

from itertools import zip_longest
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.naming import place_name
from uhfplanner.mine.plan import AnyMark, Feeder, Mark, Point, Radio, Reflector, Region, Stopping, Workings
from uhfplanner.model import presets
from uhfplanner.model.parameters import Choice, Parameter, declared
from uhfplanner.model.units import read_coordinates
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Box, button, tab_after, tooltip
from uhfplanner.views.equipment.radio import RadioForm
from uhfplanner.views.mine.plan_page import PlanPage

_W = TypeVar("_W", bound=QWidget)
_ROWS_SHOWN = 6
_CLUTTER = presets.shelf("clutter")


def _controls(mark: Mark) -> dict[str, Parameter]:
    """A region's clutter can be picked by name, just above its figure."""
    controls = dict(declared(mark))
    if isinstance(mark, Region):
        names = {"tunnel": "As tunnel"} | {key: each.title for key, each in _CLUTTER.items()}
        controls["clutter"] = Choice("Clutter", "Fills in an assumed loss for what stands in it.", names)
        controls["clutter_loss"] = controls.pop("clutter_loss")
    return controls


def _clutter_of(mark: Mark) -> str | None:
    loss = getattr(mark, "clutter_loss", None)
    named = (key for key, each in _CLUTTER.items() if each.values["clutter_loss"] == loss)
    return "tunnel" if loss is None else next(named, None)


class MarkList(QWidget):
    def __init__(self, page: PlanPage) -> None:
        super().__init__()
        self._page, self._listed = page, list[tuple[str, bool]]()
        self._rows: list[int] = []  # the place in the plan's marks of each row: the user's own come first
        self._names: tuple[Workings | None, dict[Point, str]] = None, {}
        page.selection_changed.connect(self.refresh)
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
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
        self._alike = button("", self._build_alike, "Gives them all this one's material and loss.")
        self.place = page.note("")
        self._fields, buttons = QFormLayout(), QHBoxLayout()
        self._fields.addRow("Name", self.name)
        self._fields.addRow("Drawing X, Y", self.position)
        self._fields.addRow("Place", self.place)
        buttons.addWidget(self._aim)
        buttons.addWidget(self._alike)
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
        self.radio_form: RadioForm | None = None

    def refresh(self) -> None:
        plan, selected = self._page.session.project.plan, self._page.selected
        self.list.blockSignals(True)
        marks = plan.marks if plan else ()
        self._rows = sorted(
            range(len(marks)),
            key=lambda each: (marks[each].drawn, marks[each].drawn and isinstance(marks[each], Stopping)),
        )
        self._relist([(self._caption(marks[each]), marks[each].on) for each in self._rows])
        self.list.setCurrentRow(-1 if selected is None else self._rows.index(selected))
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
        self.place.setText(self._place(mark))
        self._fields.setRowVisible(self.place, bool(self.place.text()))
        alike = (
            sum(getattr(each, "use", None) == mark.use for each in plan.marks)
            if isinstance(mark, Stopping)
            else 0
        )
        self._alike.setText(f"Same for all {alike:,} {getattr(mark, 'use', '')}s")
        self._alike.setVisible(alike > 1)
        self._show_form(mark)

    def _show_form(self, mark: AnyMark) -> None:
        if isinstance(mark, Radio):
            self.radio_form = self.radio_form or self._added(RadioForm(self._page))
            self.radio_form.refresh()
        else:
            if type(mark) not in self.forms:
                self.forms[type(mark)] = self._added(Form(self._page.session, _controls(mark), self._change))
            self.forms[type(mark)].show_values(
                vars(mark) | {"clutter": _clutter_of(mark)}, hidden=self._idle(mark)
            )
        for kind, form in (*self.forms.items(), (Radio, self.radio_form)):
            if form:
                form.setVisible(kind is type(mark))

    def _idle(self, mark: AnyMark) -> set[str]:
        """A feeder's values that make no difference just now."""
        if not isinstance(mark, Feeder):
            return set()
        picture = self._page.canvas.picture
        branches = picture.coverage.circuit.cabling.trunk if picture and picture.coverage else ()
        headed = mark.far_end == "head" or all(each.feeder.name != mark.name for each in branches)
        used = dict.fromkeys(("head_end", "power", "channels"), headed)
        used |= {"antenna": mark.far_end == "antenna", "quoted": mark.coupling is not None}
        return {name for name in used if not used[name]}

    def _added(self, form: _W) -> _W:
        self._column.insertWidget(1, form)
        tab_after(self.position, form)
        return form

    @property
    def _index(self) -> int:
        assert self._page.selected is not None
        return self._page.selected

    def _caption(self, mark: Mark) -> str:
        return f"{mark.name}: {place}" if (place := self._place(mark)) else mark.name

    def _place(self, mark: Mark) -> str:
        """By the workings on the map, since those have been traced."""
        picture = self._page.canvas.picture
        if not (picture and picture.terrain.layout and mark.form == "point"):
            return ""
        if self._names[0] is not (workings := picture.terrain.workings):
            self._names = workings, {}
        if mark.at not in self._names[1]:
            self._names[1][mark.at] = place_name(workings, mark.at)
        return self._names[1][mark.at]

    def _relist(self, listed: list[tuple[str, bool]]) -> None:
        if len(listed) != len(self._listed):
            self.list.clear()
            self.list.addItems([""] * len(listed))
            self._listed = []
        for row, ((text, on), shown) in enumerate(zip_longest(listed, self._listed)):
            if (text, on) != shown:
                self.list.item(row).setText(text)
                self.list.item(row).setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
        self._listed = listed

    def _picked(self, row: int) -> None:
        self._page.select(self._rows[row] if row >= 0 else None)

    def _ticked(self, item: QListWidgetItem) -> None:
        on = item.checkState() == Qt.CheckState.Checked
        self._page.select(self._rows[self.list.row(item)])
        self._change("on", on)

    def _change(self, name: str, value: Any) -> None:
        plan = self._page.plan
        if name == "clutter":
            name, value = (
                "clutter_loss",
                _CLUTTER[value].values["clutter_loss"] if value in _CLUTTER else None,
            )
        self._page.edit_plan(
            f"change {plan.marks[self._index].name}", plan.changing(self._index, **{name: value})
        )

    def _build_alike(self) -> None:
        wall = self._page.plan.marks[self._index]
        assert isinstance(wall, Stopping)
        self._page.edit_plan(f"change every {wall.use}", self._page.plan.building_alike(wall))

    def _renamed(self) -> None:
        if self.name.isModified() and self._page.selected is not None and (name := self.name.text().strip()):
            self._change("name", name)
        self.refresh()

    def _placed(self) -> None:
        if self.position.isModified() and self._page.selected is not None:
            self.position.setModified(False)
            try:
                at = self._page.plan.workings.open_point(*read_coordinates(self.position.text()))
                self._change("points", (at, *self._page.plan.marks[self._index].points[1:]))
            except InputError as error:
                self._page.session.refused.emit(f"X, Y: {error}")
        self.refresh()
