"""The controls of one radio on the plan, and of each of its antennas."""

from collections.abc import Callable
from typing import Any, Protocol

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.equipment import hanging, words
from uhfplanner.mine.equipment.wiring import wire
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Mounting, Plan, Radio
from uhfplanner.model.parameters import declared
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Combo, Text, button
from uhfplanner.views.equipment.editor import EquipmentEditor
from uhfplanner.views.session import Session

_MOUNTING = declared(Mounting)
_FURTHER = ("coax", "own_antenna")  # which matter only with further antennas


class Picked(Protocol):
    """The view on which the radio is picked."""

    session: Session
    selected_point: int

    @property
    def selected(self) -> int | None: ...
    @property
    def plan(self) -> Plan: ...
    @property
    def passages(self) -> Layout | None: ...
    def select(self, index: int | None, point: int = 0) -> None: ...


class RadioForm(QWidget):
    def __init__(self, page: Picked) -> None:
        super().__init__()
        self._page, session = page, page.session
        own = {name: each for name, each in declared(Radio).items() if name not in _MOUNTING}
        self.radio = Form(
            session, own, lambda name, value: self._store(hanging.mounted(self._radio, 0, **{name: value}))
        )
        self.antenna = Form(session, _MOUNTING, self._mount)
        self.which, self.summary = Combo({}).squeezed(), Text(session.theme, colour="faint")
        self.which.setAccessibleName("Which antenna")
        self.which.chosen.connect(lambda place: page.select(page.selected, int(place)))
        self._remove = button("Remove", lambda: self._attempt(self._take_down), "This antenna alone.")
        choosing, buttons, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        choosing.addWidget(self.which, 1)
        choosing.addWidget(self._remove)
        help = "One more, fed through a splitter and coax. Drag it to its place."
        buttons.addWidget(button("Add an antenna", lambda: self._attempt(self._add), help))
        buttons.addWidget(button("Equipment list…", self._edit_list, "Types, patterns and prices (Ctrl+E)."))
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.radio)
        column.addLayout(choosing)
        column.addWidget(self.antenna)
        column.addWidget(self.summary)
        column.addLayout(buttons)

    @property
    def _radio(self) -> Radio:
        assert self._page.selected is not None
        radio = self._page.plan.marks[self._page.selected]
        assert isinstance(radio, Radio)
        return radio

    @property
    def _place(self) -> int:
        places = self._radio.mountings
        return self._page.selected_point if self._page.selected_point in places else min(places)

    @property
    def _layout(self) -> Layout:
        if not (layout := self._page.passages):
            raise InputError("This needs a roadway. Draw one in the Drawing step, with Roadway.")
        return layout

    def refresh(self) -> None:
        radio, place, equipment = self._radio, self._place, self._page.plan.equipment
        mounting = radio.mountings[place]
        self.radio.show_values(vars(radio), hidden=() if radio.fed else _FURTHER)
        self.antenna.show_values(
            vars(mounting), hidden=() if hanging.is_aimed(mounting, equipment) else ("azimuth",)
        )
        self.which.offer(
            {
                str(
                    each
                ): f"Antenna {number} of {len(radio.mountings)}, {'on coax' if each else 'at the radio'}"
                for number, each in enumerate(radio.mountings, 1)
            }
        )
        self.which.show_choice(str(place))
        for widget in (self.which, self._remove):
            widget.setVisible(bool(radio.fed))
        self._show_what_follows(radio, place)

    def _show_what_follows(self, radio: Radio, place: int) -> None:
        """An empty box shows the value that it follows."""
        session = self._page.session
        try:
            wiring = wire(radio, session.scenario, self._page.plan.equipment, self._layout)
        except InputError as error:
            self.summary.setText(str(error) if self._page.passages else "")
            return
        outlet = next(each for each in wiring.outlets if each.place == place)
        assumed = [
            each.name for each in (wiring.kind, outlet.kind) if each and each.note.startswith("Assumed")
        ]
        basis = f" The figures of {' and '.join(assumed)} are assumed." * bool(assumed)
        self.summary.setText(words.what_leaves(wiring, outlet, session.system) + basis)
        followed = {"power": wiring.power, "sensitivity": wiring.sensitivity, "height": outlet.height}
        for name, value in (followed | {"cable_loss": session.scenario.tx_cable_loss}).items():
            (self.radio.rows | self.antenna.rows)[name].follow(value)

    def _store(self, radio: Radio) -> None:
        assert self._page.selected is not None
        self._page.session.edit(
            f"change {radio.name}", plan=self._page.plan.replacing(self._page.selected, radio)
        )

    def _mount(self, name: str, value: Any) -> None:
        radio, place = self._radio, self._place
        if name == "antenna":
            self._store(hanging.with_antenna(radio, place, value, self._page.plan.equipment, self._layout))
        else:
            self._store(hanging.mounted(radio, place, **{name: value}))

    def _attempt(self, do: Callable[[], object]) -> None:
        try:
            do()
        except InputError as error:
            self._page.session.refused.emit(str(error))

    def _add(self) -> None:
        self._store(hanging.with_another_antenna(self._radio, self._page.plan.equipment, self._layout))
        self._page.select(self._page.selected, len(self._radio.fed))

    def _take_down(self) -> None:
        self._store(hanging.without_antenna(self._radio, self._place))

    def _edit_list(self) -> None:
        antenna = self._radio.mountings[self._place].antenna
        first = ("antennas", antenna) if antenna else ("radios", self._radio.model)
        EquipmentEditor(self.window(), self._page.session, first).open()
