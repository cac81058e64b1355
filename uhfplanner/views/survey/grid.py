"""The cells of a survey sheet, to look at and to type in as in a spreadsheet."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionRange,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from uhfplanner.files.survey.cells import Cell, shown
from uhfplanner.files.survey.preview import Preview
from uhfplanner.files.survey.roles import IGNORED
from uhfplanner.files.survey.tables import MOST_COLUMNS, Table, copied_cells
from uhfplanner.views.controls.widgets import tooltip
from uhfplanner.views.theme import Theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Hint = QAbstractItemDelegate.EndEditHint
_ROOT = QModelIndex()
_SPARE_ROWS = 30


class Cells(QAbstractTableModel):
    """An edit makes a new `table`, so a worker may go on reading the old one."""

    edited = Signal()
    restyled = Signal()  # not `dataChanged`, which would wipe a cell that is being typed in

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme, self.table, self._size = theme, Table("", []), (0, 0)
        self._header, self._used = range(0), set[int]()
        self._reasons: dict[int, str] = {}

    def show_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self._size = table, _room_for(table)
        self.endResetModel()

    def show_preview(self, found: Preview) -> None:
        self._header = found.layout.header
        self._used = {column.index for column in found.layout.columns if column.role != IGNORED}
        self._reasons = {each.row - 1: each.reason for each in found.skipped}
        self.restyled.emit()

    def write(self, cells: Iterable[tuple[int, int, Cell]]) -> None:
        """Takes the row, the column and the new content of each cell."""
        rows = list(self.table.rows)
        for row, column, cell in cells:
            if column < MOST_COLUMNS and (shown(cell) or row < len(rows)):
                rows += [[]] * (row + 1 - len(rows))
                old = rows[row] + [""] * (column - len(rows[row]))
                rows[row] = [*old[:column], cell, *old[column + 1 :]]
        self.table = replace(self.table, rows=rows)
        tall, wide = _room_for(self.table)
        if tall > self._size[0]:
            self.beginInsertRows(_ROOT, self._size[0], tall - 1)
            self._size = tall, self._size[1]
            self.endInsertRows()
        if wide > self._size[1]:
            self.beginInsertColumns(_ROOT, self._size[1], wide - 1)
            self._size = self._size[0], wide
            self.endInsertColumns()
        self.restyled.emit()
        self.edited.emit()

    def text(self, row: int, column: int) -> str:
        rows = self.table.rows
        return shown(rows[row][column]) if row < len(rows) and column < len(rows[row]) else ""

    def rowCount(self, parent: Index = _ROOT) -> int:
        return self._size[0]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self._size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            text = self.text(row, column)
            return " ".join(text.splitlines()) if role == Role.DisplayRole else text
        if role == Role.FontRole and row in self._header:
            return self._theme.font(bold=True)
        if role == Role.ForegroundRole and (row < self._header.start or column not in self._used):
            return self._theme.colour("faint")
        if role == Role.BackgroundRole and row in self._reasons:
            return self._theme.colour("warning")
        if role == Role.ToolTipRole:
            return tooltip(self._reasons.get(row) or self.text(row, column)[:500]) or None
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.text(index.row(), index.column()):
            self.write([(index.row(), index.column(), value)])
        return True


def _room_for(table: Table) -> tuple[int, int]:
    return len(table.rows) + _SPARE_ROWS, max(2, max(map(len, table.rows), default=0))


class Grid(QTableView):
    """Tab goes right, and Enter goes down to the column where the tabbing began."""

    def __init__(self, cells: Cells, column_width: int) -> None:
        super().__init__()
        self._cells, self._tabs = cells, 0
        self.setModel(cells)
        self.setAccessibleName("Readings")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)  # so that Tab can leave; it moves on while a cell is being typed in
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.horizontalHeader().hide()
        self.horizontalHeader().setDefaultSectionSize(column_width)
        numbers = self.verticalHeader()
        numbers.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        numbers.setDefaultSectionSize(self.fontMetrics().height() + 6)
        numbers.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 7))
        numbers.setHighlightSections(False)
        self.pressed.connect(self._forget_tabs)
        cells.restyled.connect(self.viewport().update)

    def go_to(self, row: int, column: int = 0) -> None:
        if (index := self._cells.index(row, column)).isValid():
            self.setCurrentIndex(index)

    def finish_typing(self) -> None:
        if (editor := self.indexWidget(self.currentIndex())) is not None:
            self.commitData(editor)
            self.closeEditor(editor, Hint.NoHint)

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        super().closeEditor(editor, hint)
        if hint == Hint.SubmitModelCache:
            self._next_row()
        else:
            self._tabs += (hint == Hint.EditNextItem) - (hint == Hint.EditPreviousItem)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._clear()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != QTableView.State.EditingState:
                self._next_row()
        else:
            if not event.text():
                self._tabs *= event.key() == Qt.Key.Key_Shift
            super().keyPressEvent(event)

    def _forget_tabs(self) -> None:
        self._tabs = 0

    def _next_row(self) -> None:
        at = self.currentIndex()
        self.go_to(at.row() + 1, max(at.column() - self._tabs, 0))
        self._forget_tabs()

    def _selected(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    def _paste(self) -> None:
        copied = copied_cells(QGuiApplication.clipboard().text())
        for area in self._selected()[:1]:
            self._cells.write(
                (row, column, cell)
                for row, cells in enumerate(copied, area.top())
                for column, cell in enumerate(cells or [""], area.left())
            )

    def _clear(self) -> None:
        self._cells.write(
            (row, column, "")
            for area in self._selected()
            for row in range(area.top(), area.bottom() + 1)
            for column in range(area.left(), area.right() + 1)
            if self._cells.text(row, column)
        )
