"""A short table of text under the map."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from uhfplanner.views.controls.widgets import tooltip
from uhfplanner.views.theme import Theme

_MOST_ROWS = 5  # that are seen without scrolling


class Table(QTableWidget):
    """As tall as its rows, up to a few, so that the map keeps the rest."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._shown: object = None
        self.setFont(theme.font())
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setFont(theme.font())
        across.setHighlightSections(False)
        across.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        across.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        across.setStretchLastSection(True)
        across.setMinimumSectionSize(1)
        down.setMinimumSectionSize(1)
        down.setDefaultSectionSize(self.fontMetrics().height() + 5)
        down.hide()

    def show_rows(
        self, header: Sequence[str], rows: Sequence[Sequence[str]], alarming: Collection[int] = ()
    ) -> None:
        """No row is picked once the rows have changed."""
        if (header, rows) == self._shown:
            return
        self._shown = header, rows
        self.blockSignals(True)
        self.clear()
        self.setColumnCount(len(header))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(header)
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self.setItem(row, column, item := QTableWidgetItem(text))
                item.setToolTip(tooltip(text))
                if row in alarming:
                    item.setForeground(self._theme.colour("alarm"))
        self.blockSignals(False)
        line = self.verticalHeader().defaultSectionSize()
        seen = min(max(len(rows), 1), round(_MOST_ROWS / self._theme.scale))
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + seen * line + 2 * self.frameWidth())
        self._share_width()

    def restyle(self, theme: Theme) -> None:
        for item in filter(None, self.findItems("*", Qt.MatchFlag.MatchWildcard)):
            if item.data(Qt.ItemDataRole.ForegroundRole):
                item.setForeground(theme.colour("alarm"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        """In proportion to what each column holds. A long name is cut short before any figure is."""
        across, line = self.horizontalHeader(), self.fontMetrics().height()
        columns = range(self.columnCount())
        wanted = [
            min(max(self.sizeHintForColumn(each), across.sectionSizeHint(each)), line * (25 if each else 11))
            for each in columns
        ]
        if wanted:  # a name takes what room is spare
            spare = self.viewport().width() - sum(wanted)
            wanted[0] = max(wanted[0], min(self.sizeHintForColumn(0), wanted[0] + spare))
            # The last gives way, so that the table need not scroll sideways
            wanted[-1] = min(wanted[-1], max(self.viewport().width() - sum(wanted[:-1]), 8 * line))
        for column, width in enumerate(wanted):
            self.setColumnWidth(column, max(width, width * self.viewport().width() // sum(wanted)))
