"""The panel's section that keeps, names, uses and deletes layouts."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.editing import alternatives
from uhfplanner.mine.plan import Plan
from uhfplanner.views.controls.widgets import Box, Combo, Text, button
from uhfplanner.views.session import Session


class Shelf(QWidget):
    renamed = Signal(str, str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._names, self._picked = session, list[str](), ""
        self.kept, self.name = Combo({}).squeezed(), Box()
        self.kept.setAccessibleName("Kept layout")
        self.kept.chosen.connect(self.pick)
        self.name.setAccessibleName("Layout's name")
        self.name.setMaxLength(alternatives.LONGEST_NAME)
        self.name.editingFinished.connect(self._rename)
        self.name.dropped.connect(self.refresh)
        self._keep = button("Keep this layout", self._keep_it, "Keeps the plan's equipment under a name.")
        help = "Takes all but the base off the plan. What was there is kept as a layout."
        self._clear = button("Start another", self._start_another, help)
        self._state = Text(session.theme, colour="faint")
        help = "Puts it on the plan, for the report too. What was there is kept as a layout."
        self._use = button("Use it", lambda: self._edit("use", alternatives.use), help)
        help = "Gives it the equipment that is on the plan now."
        self._update = button("Update it", lambda: self._edit("update", alternatives.update), help)
        copy = button("Copy it", lambda: self._edit("copy", alternatives.copy))
        delete = button(
            "Delete it", lambda: self._edit("delete", alternatives.delete), "Undo brings it back."
        )
        self._of_one = QWidget()
        grid, whole = QGridLayout(self._of_one), QGridLayout(self)
        for row, (caption, widget) in enumerate((("Kept", self.kept), ("Name", self.name))):
            grid.addWidget(QLabel(caption), row, 0)
            grid.addWidget(widget, row, 1, 1, 5)
        for place, each in enumerate((self._use, self._update, copy, delete)):
            grid.addWidget(each, 2 + place // 2, 3 * (place % 2), 1, 3)
        whole.addWidget(self._keep, 0, 0)
        whole.addWidget(self._clear, 0, 1)
        whole.addWidget(self._state, 1, 0, 1, 2)
        whole.addWidget(self._of_one, 2, 0, 1, 2)
        for layout in (grid, whole):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(3)

    def pick(self, name: str) -> None:
        self._picked = name
        self.refresh()

    def refresh(self) -> None:
        plan = self._session.project.plan
        names = [each.name for each in plan.alternatives] if plan else []
        if names != self._names:
            added = [name for name in names if name not in self._names]
            self._names, self._picked = names, added[-1] if added else self._picked
            self.kept.offer({name: name for name in names})
        if self._picked not in names:
            self._picked = names[-1] if names else ""
        self.kept.show_choice(self._picked)
        if not self.name.isModified() and self.name.text() != self._picked:
            self.name.setText(self._picked)
        same = alternatives.in_use(plan) if plan else []
        equipment = alternatives.installed(plan.marks if plan else ())
        self._state.setText(
            f"What is on the plan is kept, as “{same[0]}”."
            if same
            else "What is on the plan is not kept yet."
            if equipment
            else "There is no equipment on the plan yet."
        )
        self._keep.setEnabled(bool(equipment) and not same)
        self._clear.setEnabled(not all(map(alternatives.is_base, equipment)))
        for each in (self._use, self._update):
            each.setEnabled(self._picked not in same)
        self._of_one.setVisible(bool(names))

    @property
    def _plan(self) -> Plan:
        assert self._session.project.plan
        return self._session.project.plan

    def _edit(self, text: str, change: Callable[[Plan, str], Plan]) -> None:
        name = self._picked
        self._session.edit(f"{text} {name}", plan=change(self._plan, name))
        if change is alternatives.use:
            self.pick(name)

    def _keep_it(self) -> None:
        self._session.edit("keep a layout", plan=alternatives.keep(self._plan))
        self.name.setFocus()
        self.name.selectAll()

    def _start_another(self) -> None:
        self._session.edit("start another layout", plan=alternatives.start_another(self._plan))
        self._session.told.emit("Only the base is left. Place devices here, or have Layout suggest them.")

    def _rename(self) -> None:
        if self.name.isModified():
            self.name.setModified(False)
            old, place = self._picked, self._names.index(self._picked)
            try:
                plan = alternatives.rename(self._plan, old, self.name.text())
            except InputError as error:
                self._session.refused.emit(str(error))
            else:
                self.renamed.emit(old, plan.alternatives[place].name)
                self._session.edit(f"rename {old}", plan=plan)
            self.refresh()
