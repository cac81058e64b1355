"""Captions, orders and removes the steps of the project's briefing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QHBoxLayout, QListWidget, QVBoxLayout, QWidget

from uhfplanner.model.briefing import MINE_STORY, MOST_CONTROLS, STORY, Step, View
from uhfplanner.model.scenario import PARAMETERS, full_label
from uhfplanner.views.controls.widgets import Box, Combo, Text, button
from uhfplanner.views.page import Page
from uhfplanner.views.pages import BRIEFING_PAGES
from uhfplanner.views.session import Session

_HOW = (
    "To add a step, set up any view and press Ctrl+B. A step keeps the view's switches and where its "
    "controls start. All else follows the project, and is live."
)
_BUILT_IN = tuple(dict.fromkeys((*MINE_STORY, *STORY)))
_SWITCHES = {
    "reflector": "Reflector on or off",
    "reflectors": "Reflectors on or off",
    "fading": "Fading on or off",
    "colour": "Colouring of the map",
}


def capture(session: Session, title: str, page: Page) -> int:
    """Adds the view as it stands to the end of the briefing, and gives its place."""
    usual = next((each.controls for each in STORY if each.view == title), ("frequency",))
    step = Step(caption=title, view=cast(View, title), options=tuple(page.captured().items()), whole=True)
    steps = (*session.project.steps, step.controlling(usual, session.scenario))
    session.edit("add a briefing step", briefing=steps)
    return len(steps) - 1


class Editor(QDialog):
    def __init__(
        self, parent: QWidget, session: Session, present: Callable[[int], object], place: int = 0
    ) -> None:
        super().__init__(parent)
        self._session = session
        self.setWindowTitle("Briefing steps")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.list, self.caption, self.whole = (
            QListWidget(),
            Box(),
            QCheckBox("Show the whole view, not only its main plot"),
        )
        self.list.setAccessibleName("Steps")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.caption.setMaxLength(140)
        self.controls = [Combo({}) for _ in range(MOST_CONTROLS)]
        side, top, fields, foot = QVBoxLayout(), QHBoxLayout(), QFormLayout(), QHBoxLayout()
        side.addWidget(button("Move &up", partial(self._move, -1)))
        side.addWidget(button("Move &down", partial(self._move, 1)))
        side.addWidget(button("&Remove", self._remove))
        side.addStretch()
        self.adding = Combo(
            {str(place): each.caption for place, each in enumerate(_BUILT_IN)}, "Add a built-in step"
        )
        self.adding.setAccessibleName("Add a built-in step")
        self.adding.show_choice(None)
        self.adding.chosen.connect(self._add)
        side.addWidget(
            button(
                "&Built-in briefing",
                lambda: self._store((), 0),
                "Replaces these steps. Undo brings them back.",
            )
        )
        top.addWidget(self.list, 1)
        top.addLayout(side)
        fields.addRow("&Caption", self.caption)
        for title, combo in zip(("First control", "Second control"), self.controls, strict=True):
            fields.addRow(title, combo)
            combo.chosen.connect(self._controls_chosen)
        fields.addRow("", self.whole)
        foot.addWidget(button("&Present from this step", lambda: present(self._leave())))
        foot.addWidget(self.adding.squeezed(), 1)
        foot.addWidget(button("Close", self.accept))
        column = QVBoxLayout(self)
        column.addWidget(Text(session.theme, _HOW, "faint"))
        for layout in (top, fields, foot):
            column.addLayout(layout)
        self.resize(100 * self.fontMetrics().averageCharWidth(), 30 * self.fontMetrics().height())
        self.list.currentRowChanged.connect(self._show_step)
        self.caption.editingFinished.connect(self._captioned)
        self.finished.connect(self._captioned)
        self.whole.clicked.connect(lambda whole: self._change(whole=whole))
        self._relist(place)

    @property
    def _step(self) -> Step:
        return self._session.project.steps[self.list.currentRow()]

    def _leave(self) -> int:
        self.accept()
        return self.list.currentRow()

    def _relist(self, place: int) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems(
            [f"{n}. {each.caption} ({each.view})" for n, each in enumerate(self._session.project.steps, 1)]
        )
        self.list.setCurrentRow(min(place, self.list.count() - 1))
        self.list.blockSignals(False)
        self._show_step()

    def _show_step(self) -> None:
        step = self._step
        own = BRIEFING_PAGES[step.view].kind().defaults
        choices = (
            {"": "None"}
            | {k: v for k, v in _SWITCHES.items() if k in own}
            | {k: full_label(k) for k in PARAMETERS}
        )
        self.caption.setText(step.caption)
        self.whole.setChecked(step.whole)
        for combo, name in zip(self.controls, (*step.controls, "", ""), strict=False):
            combo.offer(choices)
            combo.show_choice(name)

    def _store(self, steps: tuple[Step, ...], place: int) -> None:
        self._session.edit("edit the briefing", briefing=steps)
        self._relist(place)

    def _put(self, *steps: Step) -> None:
        """In place of the step that is picked."""
        place, old = self.list.currentRow(), self._session.project.steps
        self._store((*old[:place], *steps, *old[place + 1 :]), place)

    def _change(self, **values: Any) -> None:
        self._put(replace(self._step, **values))

    def _add(self, key: str) -> None:
        place = self.list.currentRow()
        self._put(self._step, _BUILT_IN[int(key)])
        self.list.setCurrentRow(place + 1)
        self.adding.show_choice(None)

    def _remove(self) -> None:
        self._put()

    def _captioned(self) -> None:
        if self.caption.isModified():
            self._change(caption=self.caption.text().strip())

    def _controls_chosen(self) -> None:
        names = dict.fromkeys(filter(None, (combo.currentData() for combo in self.controls)))
        self._put(self._step.controlling(tuple(names), self._session.scenario))

    def _move(self, by: int) -> None:
        steps, place = list(self._session.project.steps), self.list.currentRow()
        if 0 <= place + by < len(steps):
            steps.insert(place + by, steps.pop(place))
            self._store(tuple(steps), place + by)
