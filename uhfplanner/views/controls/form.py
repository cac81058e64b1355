"""A row of controls for each declared parameter."""

import math
from collections.abc import Callable, Collection, Mapping
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from uhfplanner.errors import InputError
from uhfplanner.model.parameters import Choice, Number, Parameter, Switch
from uhfplanner.origins import Origin
from uhfplanner.views.controls.widgets import Box, Combo, Slider, Text, tooltip
from uhfplanner.views.session import Session

Apply = Callable[[str, Any], object]
"""Takes a parameter's name and new value. It raises `InputError` to refuse, and the form says why."""
Limits = tuple[float, float]

_KEYS_AT_REST_MS = 600  # a run of arrow keys on a slider is one drag


class Row:
    def __init__(self, form: "Form", name: str, parameter: Parameter) -> None:
        self._form, self._name, self._parameter = form, name, parameter
        self.label = QLabel(parameter.label)
        self.cells: list[tuple[QWidget, int, int]] = []  # a widget, its column and its span
        self.problem = Text(form.session.theme, colour="alarm")
        self._shown: tuple[Any, ...] | None = None
        self._origin: Origin | bool | None = False

    def show(self, value: Any, limits: Limits | None, origin: Origin | None) -> None:
        if (shown := (value, limits, self._form.session.system)) != self._shown:
            self._shown = shown
            self.problem.hide()
            self._display(value, limits)
        if origin != self._origin:
            self._origin = origin
            note = origin and f"{origin.words}."
            self.label.setText(self._parameter.label + (" *" if origin and origin.assumed else ""))
            for widget, _, _ in self.cells:
                widget.setToolTip(tooltip(self._parameter.help, note or ""))

    def _display(self, value: Any, limits: Limits | None) -> None:
        raise NotImplementedError

    def _restore(self) -> None:
        if self._shown:
            self._display(*self._shown[:2])

    def _apply(self, value: Callable[[], Any]) -> None:
        try:
            self._form.apply(self._name, value())
        except InputError as error:
            self.problem.setText(f"{error} Nothing was changed.")
            self.problem.show()
        else:
            self.problem.hide()
        self._restore()


class NumberRow(Row):
    def __init__(self, form: "Form", name: str, number: Number) -> None:
        super().__init__(form, name, number)
        self._number, self._span = number, number.slider or number.limits
        self.slider, self.box = Slider(), Box()
        wide = "/100" in number.kind.metric.symbol  # such a box takes its room from its own slider alone
        self.cells = [(self.label, 0, 1), (self.slider, 1, 2 - wide), (self.box, 3 - wide, 1 + wide)]
        self.box.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.box.setPlaceholderText(number.blank or "")
        widest = "3.048 dB/100 ft" if wide else "10,000 MHz"
        self.box.setMinimumWidth(
            round(self.box.fontMetrics().horizontalAdvance(widest) * form.session.theme.scale) + 14
        )
        self.box.setMaximumWidth(self.box.minimumWidth())
        self.box.editingFinished.connect(self._typed)
        self.box.dropped.connect(self._restore)
        self._rest = QTimer(self.slider, singleShot=True, interval=_KEYS_AT_REST_MS)
        self._rest.timeout.connect(self._let_go)
        self.slider.sliderReleased.connect(self._let_go)
        self.slider.valueChanged.connect(self._slid)
        self._sliding = False
        self._followed: float | None = None

    def follow(self, value: float) -> None:
        """While it is blank, it shows the value that stands in for it."""
        self._followed = value
        self.box.setPlaceholderText(self._number.kind.write(value, self._form.session.system))
        if self._shown and self._shown[0] is None and not self.box.isModified():
            self._restore()

    def _display(self, value: float | None, limits: Limits | None) -> None:
        low, high = self._span = limits or self._number.slider or self._number.limits
        unit = self._number.kind.unit(self._form.session.system)
        self.box.setText(
            "" if value is None else unit.write(value, 4 if abs(unit.from_si(value)) < 100 else 6)
        )
        if not self._sliding:
            value = min(
                max(next(each for each in (value, self._followed, low) if each is not None), low), high
            )
            scale = math.log if self._number.log else float
            share = (scale(value) - scale(low)) / (scale(high) - scale(low) or 1)
            self.slider.blockSignals(True)
            self.slider.setValue(round(share * Slider.STEPS))
            self.slider.blockSignals(False)

    def _typed(self) -> None:
        if self.box.isModified():
            text, kind = self.box.text(), self._number.kind
            self._end_drag()
            blank = self._number.blank is not None and not text.strip()
            self._apply(
                lambda: None if blank else self._whole(kind.read(text, kind.unit(self._form.session.system)))
            )

    def _slid(self, step: int) -> None:
        if not self._sliding:
            self._end_drag()
        self._sliding = True
        self._form.session.hold(True)
        self._rest.start()
        self._apply(lambda: self._value_at(step / Slider.STEPS))

    def _value_at(self, share: float) -> float:
        """A round figure in the units on show."""
        (low, high), unit = self._span, self._number.kind.unit(self._form.session.system)
        shown = unit.from_si(low * (high / low) ** share if self._number.log else low + share * (high - low))
        size = abs(shown) if self._number.log else 0.3 * (high - low) / unit.size
        rounded = round(shown, 0 if self._number.whole else 2 - math.floor(math.log10(size or 1) + 0.3))
        return self._whole(min(max(unit.to_si(rounded), low), high))

    def _whole(self, value: float) -> float:
        return int(value) if self._number.whole and value.is_integer() else value

    def _end_drag(self) -> None:
        self._form.session.hold(False)

    def _let_go(self) -> None:
        if self._sliding and not self.slider.isSliderDown():
            self._sliding = False
            self._end_drag()
            self._restore()


class ChoiceRow(Row):
    def __init__(self, form: "Form", name: str, choice: Choice) -> None:
        super().__init__(form, name, choice)
        self.combo = Combo(choice.options, "Custom").squeezed()
        self.cells = [(self.label, 0, 1), (self.combo, 1, 3)]
        self.combo.chosen.connect(lambda key: self._apply(lambda: key))
        self._choice, self._listed = choice, list[str]()

    def show(self, value: Any, limits: Limits | None, origin: Origin | None) -> None:
        plan, shelf = self._form.session.project.plan, self._choice.shelf
        if plan and shelf and (names := plan.equipment.names(shelf)) != self._listed:
            self._listed, self._shown = names, None
            self.combo.offer({**self._choice.options, **{name: name for name in names}})
        super().show(value, limits, origin)

    def _display(self, value: str | None, limits: Limits | None) -> None:
        self.combo.show_choice(value)


class SwitchRow(Row):
    def __init__(self, form: "Form", name: str, switch: Switch) -> None:
        super().__init__(form, name, switch)
        self.check = QCheckBox(switch.label)
        self.cells = [(self.check, 0, 4)]
        self.check.clicked.connect(lambda on: self._apply(lambda: on))

    def _display(self, value: bool, limits: Limits | None) -> None:
        self.check.setChecked(value)


class Form(QWidget):
    def __init__(self, session: Session, parameters: Mapping[str, Parameter], apply: Apply) -> None:
        super().__init__()
        self.session, self.apply = session, apply
        self.setFont(session.theme.font())
        self.rows: dict[str, Any] = {}
        grid = self._grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("Radio to corner *"))
        kinds: dict[type, type[Row]] = {Number: NumberRow, Choice: ChoiceRow, Switch: SwitchRow}
        for index, (name, parameter) in enumerate(parameters.items()):
            row = self.rows[name] = kinds[type(parameter)](self, name, parameter)
            for widget, column, span in row.cells:
                widget.setAccessibleName(parameter.label)
                widget.setObjectName(name)
                grid.addWidget(widget, 2 * index, column, 1, span)
            grid.addWidget(row.problem, 2 * index + 1, 0, 1, 4)
            row.problem.hide()
        self._hidden: set[str] = set()

    def add_footnote(self, widget: QWidget) -> None:
        self._grid.addWidget(widget, self._grid.rowCount(), 0, 1, 4)

    def show_values(
        self,
        values: Mapping[str, Any],
        limits: Mapping[str, Limits] | None = None,
        origins: Mapping[str, Origin] | None = None,
        hidden: Collection[str] = (),
    ) -> None:
        for name, row in self.rows.items():
            row.show(values[name], (limits or {}).get(name), (origins or {}).get(name))
            if (name in hidden) != (name in self._hidden):
                self._hidden ^= {name}
                for widget, _, _ in row.cells:
                    widget.setVisible(name not in hidden)
