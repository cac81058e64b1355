"""A table on paper. Its header is repeated on each page, and a group's title stays with its first row."""

import re
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QFont, QPainter

from uhfplanner.views.report.paper import PADDING, Align, Paper
from uhfplanner.views.theme import Colour

Row = Sequence[str]
_FIGURE = re.compile(r"[-−+]?\d[\d,.]*(\s?(%|°|/?ft|/?m|dBm?))?|none|under 1 %|")
_LONGEST_WORD = 0.2  # of the page's width, beyond which a word is broken


def table(
    paper: Paper,
    header: Row,
    rows: Sequence[Row] | Mapping[str, Sequence[Row]],
    *,
    blanks: Mapping[str, float] | None = None,
    totalled: bool = False,
) -> None:
    """`rows` may be in titled groups. `blanks` are the columns to write in, with their widths in lines."""
    groups = rows if isinstance(rows, Mapping) else {"": rows}
    every = [row for group in groups.values() for row in group]
    if every:
        _Table(paper, header, every, blanks or {}).place(groups, every[-1] if totalled else None)


class _Table:
    def __init__(self, paper: Paper, header: Row, rows: Sequence[Row], blanks: Mapping[str, float]) -> None:
        self._paper, self._header, self._blanks = paper, header, blanks
        self._plain, self._bold = paper.theme.font(0.92), paper.theme.font(0.92, bold=True)
        columns = list(zip(*rows, strict=True))
        self._figures = [any(each) and all(map(_FIGURE.fullmatch, each)) for each in columns]
        least, most = np.transpose([self._needs(*each) for each in zip(header, columns, strict=True)])
        if most.sum() <= paper.width:
            self._widths = most * paper.width / most.sum()
        elif least.sum() >= paper.width:
            self._widths = least * paper.width / least.sum()
        else:  # the widest columns wrap first
            caps = np.sort(np.r_[least, most])
            cap = np.interp(paper.width, [np.clip(each, least, most).sum() for each in caps], caps)
            self._widths = np.clip(cap, least, most)

    def _needs(self, title: str, cells: Row) -> tuple[float, float]:
        """A column's width with every word on a line of its own, and with none."""
        paper = self._paper
        if title in self._blanks:
            needed = max(paper.width_of(each, self._bold) for each in title.split()) + 3 * PADDING
            return (max(self._blanks[title] * paper.line, needed),) * 2
        lines = {line for cell in set(cells) for line in paper.set_in_type(cell).split("\n")}
        words = {*title.split(), *(word for line in lines for word in line.split(" "))}
        least = min(max(paper.width_of(each, self._bold) for each in words), _LONGEST_WORD * paper.width)
        most = max(paper.width_of(title, self._bold), *(paper.width_of(each, self._plain) for each in lines))
        return least + 4 * PADDING + 1, min(max(most, least), paper.width / 2) + 4 * PADDING + 1

    def place(self, groups: Mapping[str, Sequence[Row]], total: Row | None) -> None:
        paper, begun = self._paper, False
        if total:  # which should stand under all that it adds up
            every = [self._header, *(row for group in groups.values() for row in group)]
            paper.new_page(
                unless_room=min(sum(self._height(row, self._bold) for row in every), paper.height / 2)
            )
        for title, rows in groups.items():
            band = (paper.height_of(title, self._bold) + PADDING) * bool(title)
            for index, row in enumerate(rows):
                font = self._bold if row is total else self._plain
                height = self._height(row, font) + PADDING * bool(self._blanks)
                if fresh := not begun or height + band * (not index) > paper.room:
                    paper.place(self._height(self._header, self._bold), self._head, keep=band + height)
                if title and (fresh or not index):
                    paper.place(band, partial(self._band, title + " (continued)" * bool(index)))
                paper.place(height, partial(self._row, row, font))
                begun = True
        paper.skip(0.7)

    def _height(self, row: Row, font: QFont) -> float:
        cells = zip(row, self._widths - 3 * PADDING, strict=True)
        return max(self._paper.height_of(cell, font, width) for cell, width in cells) + PADDING

    def _head(self, painter: QPainter, area: QRectF) -> None:
        self._cells(self._header, self._bold, area)
        self._paper.rule(area.bottom(), "ink")

    def _band(self, title: str, painter: QPainter, area: QRectF) -> None:
        painter.fillRect(area.adjusted(0, 0.5, 0, 0), self._paper.theme.colour("panel"))
        self._paper.write(area.adjusted(PADDING, PADDING / 2, 0, 0), title, self._bold, "blue")

    def _row(self, row: Row, font: QFont, painter: QPainter, area: QRectF) -> None:
        self._cells(row, font, area.adjusted(0, PADDING / 2 * bool(self._blanks), 0, 0))
        self._paper.rule(area.bottom(), "faint" if self._blanks else "grid", 0.4 if self._blanks else 0.8)
        for title, right, width in zip(self._header, self._widths.cumsum(), self._widths, strict=True):
            for x in (right - width, right) if title in self._blanks else ():
                painter.drawLine(QLineF(x, area.top(), x, area.bottom()))

    def _cells(self, row: Row, font: QFont, area: QRectF) -> None:
        left = 0.0
        for cell, width, figure in zip(row, self._widths.tolist(), self._figures, strict=True):
            box = QRectF(left + PADDING, area.top() + PADDING / 2, width - 3 * PADDING, area.height())
            colour: Colour = "alarm" if cell == "not met" else "ink"
            self._paper.write(box, cell, font, colour, Align.AlignRight if figure else Align.AlignLeft)
            left += width
