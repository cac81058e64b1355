"""The panel's section on what stands on the plan: its list, and the controls of what is picked."""

from typing import Any, TypeVar

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import AnyMark, Feeder, Mark, Radio, Reflector, Region, Stopping
from uhfplanner.model import presets
from uhfplanner.model.parameters import Choice, Parameter, declared
from uhfplanner.model.units import read_coordinates
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Box, button, tab_after, tooltip
from uhfplanner.views.equipment.radio import RadioForm
from uhfplanner.views.mine.commands import Commands
from uhfplanner.views.mine.listing import Listing
from uhfplanner.views.mine.many import Many
from uhfplanner.views.mine.plan_page import PlanPage

TITLE = "On the plan"
_W = TypeVar("_W", bound=QWidget)
_CLUTTER = presets.shelf("clutter")


def _controls(mark: Mark) -> dict[str, Parameter]:
    """A region's clutter can be picked by name, just above its figure."""
    controls = dict(declared(mark))
    if isinstance(mark, Region):
        names = {"tunnel": "As tunnel"} | {key: f"{each.title} (assumed)" for key, each in _CLUTTER.items()}
        controls["clutter"] = Choice("Clutter", "Fills in an assumed loss for what stands in it.", names)
        controls["clutter_loss"] = controls.pop("clutter_loss")
    return controls


def _clutter_of(mark: Mark) -> str | None:
    loss = getattr(mark, "clutter_loss", None)
    named = (key for key, each in _CLUTTER.items() if each.values["clutter_loss"] == loss)
    return "tunnel" if loss is None else next(named, None)


class MarkList(QWidget):
    def __init__(self, page: PlanPage, commands: Commands) -> None:
        super().__init__()
        self._page = page
        page.selection_changed.connect(self.refresh)
        commands.naming.connect(self._start_naming)
        self.list, self.many = Listing(page, commands), Many(page)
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
        whole.addWidget(self.list.kinds)
        whole.addWidget(self.list)
        whole.addWidget(self.many)
        whole.addWidget(self._editor)
        for each in (self._column, whole, self._fields):
            each.setContentsMargins(0, 0, 0, 0)
            each.setSpacing(3)
        self.forms: dict[type[AnyMark], Form] = {}
        self.radio_form: RadioForm | None = None

    def refresh(self) -> None:
        plan, selected = self._page.session.project.plan, self._page.selected
        self.list.refresh()
        self._nothing.setVisible(not self.list.count())
        self._editor.setVisible(selected is not None)
        self.many.setVisible(several := len(self._page.selection) > 1)
        if several:
            self.many.refresh()
        if plan is None or selected is None:
            return
        mark = plan.marks[selected]
        self.name.setText(mark.name)
        self.position.setText("{:.1f}, {:.1f}".format(*plan.workings.frame.to_drawing(mark.at)))
        self._fields.setRowVisible(self.position, mark.form == "point")
        self._aim.setVisible(isinstance(mark, Reflector))
        self.place.setText(self.list.place_of(mark))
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

    def _start_naming(self) -> None:
        if self._page.selected is not None and (panel := self._page.panel):
            panel.sections[TITLE].heading.setChecked(True)
            panel.ensureWidgetVisible(self.name)
            self.name.setFocus()
            self.name.selectAll()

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
