"""The controls of one type on the equipment list."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QPlainTextEdit, QSizePolicy, QVBoxLayout, QWidget

from uhfplanner.errors import InputError
from uhfplanner.mine.equipment.patterns import antenna_cautions
from uhfplanner.mine.plan.products import LONGEST_NAME, AntennaType, Product
from uhfplanner.model.parameters import declared
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Box, Text, tab_after
from uhfplanner.views.equipment.polar import PolarPlots
from uhfplanner.views.equipment.sheet import DataSheet
from uhfplanner.views.session import Session

_SHAPE = ("form", "beam_across", "beam_up", "front_to_back")


class ProductForm(QWidget):
    def __init__(self, session: Session, store: Callable[[Product], object]) -> None:
        """`store` takes the changed type, and raises `InputError` to refuse it."""
        super().__init__()
        self._session, self._store = session, store
        self._product: Product
        self.forms: dict[type[Product], Form] = {}
        self.name, self.note = Box(), QPlainTextEdit()
        self.name.setMaxLength(LONGEST_NAME)
        self.name.editingFinished.connect(self._renamed)
        self.note.setTabChangesFocus(True)
        self.note.setPlaceholderText("Where its figures come from")
        self.note.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        self.note.textChanged.connect(lambda: self._change(note=self.note.toPlainText()))
        self.problem = Text(session.theme, colour="alarm")
        self.plots = PolarPlots(session.theme)
        self.sheet = DataSheet(session, lambda tables: self._change(**tables), self._refuse)
        fields, self._column = QFormLayout(), QVBoxLayout(self)
        fields.addRow("Name", self.name)
        fields.addRow("Source", self.note)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addLayout(fields)
        for widget, stretch in ((self.problem, 0), (self.plots, 100), (self.sheet, 100)):
            self._column.addWidget(widget, stretch)
        self._column.addStretch(1)

    def show_product(self, product: Product) -> None:
        self._product, kind = product, type(product)
        if kind not in self.forms:
            self.forms[kind] = Form(self._session, declared(kind), self._set)
            self.forms[kind].setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            self._column.insertWidget(1, self.forms[kind])
            tab_after(self.note, self.forms[kind])
        for each, form in self.forms.items():
            form.setVisible(each is kind)
        self.note.blockSignals(True)
        self.note.setPlainText(product.note)
        self.note.blockSignals(False)
        self.sheet.show_product(product)
        self._show_values()

    def _show_values(self) -> None:
        product = self._product
        antenna = product if isinstance(product, AntennaType) else None
        self.name.setText(product.name)
        form = self.forms[type(product)]
        form.show_values(vars(product), hidden=_unused(antenna) if antenna else ())
        form.rows["price"].label.setText("Price (assumed)" if product.price_assumed else "Price")
        self.plots.show_antenna(antenna)
        cautions = antenna_cautions(antenna, self._session.scenario.frequency) if antenna else ()
        self.problem.setText(" ".join(cautions))
        self.problem.setVisible(bool(self.problem.text()))

    def _set(self, name: str, value: Any) -> None:
        self._change(**{name: value}, **{"price_assumed": False} if name == "price" else {})

    def _change(self, **values: Any) -> None:
        self._store(changed := replace(self._product, **values))
        self._product = changed
        self._show_values()

    def _renamed(self) -> None:
        if self.name.isModified():
            try:
                self._change(name=self.name.text().strip())
            except InputError as error:
                self.name.setText(self._product.name)
                self._refuse(str(error))

    def _refuse(self, reason: str) -> None:
        self.problem.setText(f"{reason} Nothing was changed.")
        self.problem.show()


def _unused(antenna: AntennaType) -> tuple[str, ...]:
    return _SHAPE if antenna.cuts else ("beam_across", "front_to_back") * (antenna.form == "omni")
