"""A cable's data sheet: a figure for each frequency."""

from collections.abc import Callable

from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from uhfplanner.errors import InputError
from uhfplanner.mine.plan.products import SHEET_COLUMNS, SHEET_FREQUENCY, Product, Table
from uhfplanner.model.parameters import Number
from uhfplanner.views.controls.widgets import tooltip
from uhfplanner.views.session import Session


class DataSheet(QTableWidget):
    """Its last row is always empty, to type into. A row counts once it has a frequency and a figure."""

    def __init__(
        self, session: Session, store: Callable[[dict[str, Table]], object], refuse: Callable[[str], object]
    ) -> None:
        super().__init__()
        self._session, self._store, self._refuse = session, store, refuse
        self._names: list[str] = []
        self._values: dict[tuple[Number, str], float] = {}  # so that what is not retyped is not rounded
        self.setAccessibleName("Data sheet")
        self.setToolTip(tooltip("Type into the last row to add a frequency. Clear a frequency to drop it."))
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.itemChanged.connect(self._typed)

    def show_product(self, product: Product) -> None:
        self._names = [name for name in SHEET_COLUMNS if hasattr(product, name)]
        self.setVisible(bool(self._names))
        tables = [dict(getattr(product, name)) for name in self._names]
        frequencies = sorted(set().union(*tables))
        self.blockSignals(True)
        self.clear()
        self.setColumnCount(len(self._columns))
        self.setRowCount(len(frequencies) + 1)
        self.setHorizontalHeaderLabels([each.label for each in self._columns])
        self._values = {}
        for row, frequency in enumerate(frequencies):
            values = frequency, *(table.get(frequency) for table in tables)
            for column, (number, value) in enumerate(zip(self._columns, values, strict=True)):
                if value is not None:
                    self._values[number, text := number.kind.write(value, self._session.system)] = value
                    self.setItem(row, column, QTableWidgetItem(text))
        self.blockSignals(False)

    @property
    def _columns(self) -> list[Number]:
        return [SHEET_FREQUENCY, *(SHEET_COLUMNS[name] for name in self._names)]

    def _typed(self) -> None:
        try:
            rows = [self._read(row) for row in range(self.rowCount())]
            tables = {
                name: tuple(sorted((at, each) for at, *row in rows if at and (each := row[column])))
                for column, name in enumerate(self._names)
            }
            self._store(tables)
        except InputError as error:
            self._refuse(str(error))
            return
        if rows[-1][0]:
            self.insertRow(self.rowCount())

    def _read(self, row: int) -> list[float | None]:
        values: list[float | None] = []
        for column, number in enumerate(self._columns):
            text = item.text().strip() if (item := self.item(row, column)) else ""
            value = self._values.get((number, text))
            if text and value is None:
                try:
                    number.check(value := number.kind.read(text, number.kind.unit(self._session.system)))
                except InputError as error:
                    raise InputError(f"Row {row + 1}: {error}") from None
            values.append(value)
        return values
