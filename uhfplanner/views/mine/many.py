"""The controls of several marks that are picked together."""

from collections import Counter
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.mine.plan import AnyMark
from uhfplanner.model.parameters import Switch, declared
from uhfplanner.views.controls.form import ChoiceRow, Form, NumberRow
from uhfplanner.views.controls.widgets import Combo, Text, button, tab_after
from uhfplanner.views.mine.plan_page import PlanPage, kind_of, named

_VARIOUS = "various"
_ONE_AT_A_TIME = ("own_antenna", "coax")


class Many(QWidget):
    """If they are of one kind, a value that is set here is set for them all."""

    def __init__(self, page: PlanPage) -> None:
        super().__init__()
        self._page, self._kinds = page, dict[str, str]()
        self.forms: dict[type[AnyMark], Form] = {}
        self.summary, self.narrow = Text(page.session.theme), Combo({}, "Keep only…").squeezed()
        self.narrow.setAccessibleName("Keep only")
        self.narrow.chosen.connect(self._narrow)
        self._switch = button("", page.switch_selected)
        self._column, buttons = QVBoxLayout(self), QHBoxLayout()
        buttons.addWidget(self._switch)
        buttons.addStretch()
        buttons.addWidget(button("Delete", page.delete_selected))
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)
        self._column.addWidget(self.summary)
        self._column.addWidget(self.narrow)
        self._column.addLayout(buttons)

    def refresh(self) -> None:
        marks = self._page.picked
        classes = {type(mark) for mark in marks}
        kinds = {kind: f"{kind.capitalize()}s ({n:,})" for kind, n in Counter(map(kind_of, marks)).items()}
        if kinds != self._kinds:
            self._kinds = kinds
            self.narrow.offer(kinds)
        self.narrow.show_choice(None)
        self.narrow.setVisible(len(kinds) > 1)
        advice = (
            "A change here is made to them all." if len(classes) == 1 else "Keep one kind, to set values."
        )
        self.summary.setText(f"{named(marks)} are picked. {advice}")
        self._switch.setText("Switch off" if any(mark.on for mark in marks) else "Switch on")
        if len(classes) == 1:
            self._show_values(marks)
        for kind, form in self.forms.items():
            form.setVisible(classes == {kind})

    def _show_values(self, marks: list[AnyMark]) -> None:
        kind = type(marks[0])
        controls = {
            name: each
            for name, each in declared(kind).items()
            if name not in _ONE_AT_A_TIME and not isinstance(each, Switch)
        }
        if kind not in self.forms:
            self.forms[kind] = Form(self._page.session, controls, self._set)
            self._column.insertWidget(2, self.forms[kind])
            tab_after(self.narrow, self.forms[kind])
        form, shown = self.forms[kind], {}
        for name, row in form.rows.items():
            values = {getattr(mark, name) for mark in marks}
            if isinstance(row, NumberRow):
                row.box.setPlaceholderText(
                    _VARIOUS if len(values) > 1 else getattr(controls[name], "blank", "") or ""
                )
            elif isinstance(row, ChoiceRow):
                row.combo.setPlaceholderText(_VARIOUS.capitalize())
            shown[name] = values.pop() if len(values) == 1 else None
        form.show_values(shown)

    def _set(self, name: str, value: Any) -> None:
        self._page.change_selected("change", **{name: value})

    def _narrow(self, kind: str) -> None:
        page = self._page
        page.select_many(each for each in page.selection if kind_of(page.plan.marks[each]) == kind)
