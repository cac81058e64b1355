"""Text, tables and figures flowed onto the pages of a PDF. All text is drawn as it is, never as markup."""

from collections.abc import Sequence
from typing import Literal

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextOption

from uhfplanner import __version__
from uhfplanner.text import one_line, printable
from uhfplanner.views.pictures import Paint, screen_dpi
from uhfplanner.views.theme import Colour, Theme

Size = Literal["letter", "a4"]
_SIZES = {"letter": QPageSize.PageSizeId.Letter, "a4": QPageSize.PageSizeId.A4}
_MARGINS_MM = QMarginsF(17, 15, 17, 11)
_LONGEST_TEXT = 1200  # characters: a user's name for something must not outgrow a page
_PADDING = 4


class Paper:
    def __init__(self, title: str, footer: str, size: Size, theme: Theme, *, landscape: bool = False) -> None:
        self.theme, self._footer, self._page, self._y = theme, one_line(footer), 1, 0.0
        self._buffer = QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = self._writer = QPdfWriter(self._buffer)
        turned = QPageLayout.Orientation.Landscape if landscape else QPageLayout.Orientation.Portrait
        writer.setPageLayout(
            QPageLayout(QPageSize(_SIZES[size]), turned, _MARGINS_MM, QPageLayout.Unit.Millimeter)
        )
        writer.setResolution(screen_dpi())
        writer.setTitle(one_line(title))
        writer.setCreator(f"UHF Planner {__version__}")
        self._painter = QPainter(writer)
        self.line = QFontMetricsF(theme.font()).height()
        self.width, self._height = float(writer.width()), writer.height() - 1.8 * self.line
        self._heading = "", ""  # waits for what follows it, so that the two stay on one page

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return self._height - self._y

    def heading(self, text: str, note: str = "") -> None:
        self._heading = text, note

    def text(
        self, text: str, size: float = 1.0, colour: Colour = "ink", *, bold: bool = False, boxed: bool = False
    ) -> None:
        font, pad = self.theme.font(size, bold=bold), _PADDING * boxed
        area = self._take(self.height_of(text, font, self.width - 2 * pad) + 2 * pad, gap=0.35)
        if boxed:
            self._painter.fillRect(area, self.theme.colour("warning"))
        self._write(area.adjusted(pad, pad, -pad, 0), text, font, colour)

    def figure(self, height: float, paint: Paint, caption: str = "") -> None:
        font = self.theme.font(bold=True)
        above = self.height_of(caption, font, self.width) + _PADDING if caption else 0
        area = self._take(above + height, gap=0.7)
        self._write(area, caption, font, "ink")
        self._painter.save()
        paint(self._painter, area.adjusted(0, above, 0, 0))
        self._painter.restore()

    def table(
        self, header: Sequence[str], rows: Sequence[Sequence[str]], shares: Sequence[float] | None = None
    ) -> None:
        """The header is repeated on each page. With no `shares`, columns are as wide as their text needs."""
        plain, bold = self.theme.font(0.9), self.theme.font(0.9, bold=True)
        if shares is None:
            widest = QFontMetricsF(bold).horizontalAdvance
            columns = zip(header, *rows, strict=True)
            shares = [
                min(max(map(widest, (*title.split(), *cells))), self.width / 3) + 3 * _PADDING
                for title, *cells in columns
            ]
        widths = [self.width * each / sum(shares) for each in shares]
        for index, row in enumerate(rows):
            needed = self._row_height(row, plain, widths)
            if not index or needed > self.room:
                self._row(header, bold, widths, keep=needed)
            self._row(row, plain, widths)
        self._y += 0.7 * self.line

    def finish(self) -> bytes:
        self._write_footer()
        self._painter.end()
        return bytes(self._buffer.data().data())

    def height_of(self, text: str, font: QFont, width: float) -> float:
        self._painter.setFont(font)
        return self._painter.boundingRect(QRectF(0, 0, width, 1e5), _set(text), _wrapping()).height()

    def _row_height(self, cells: Sequence[str], font: QFont, widths: list[float]) -> float:
        return (
            max(
                self.height_of(cell, font, width - 2 * _PADDING)
                for cell, width in zip(cells, widths, strict=True)
            )
            + _PADDING
        )

    def _row(self, cells: Sequence[str], font: QFont, widths: list[float], keep: float = 0.0) -> None:
        area = self._take(self._row_height(cells, font, widths), keep=keep)
        if font.bold():
            self._painter.fillRect(area, self.theme.colour("panel"))
        left = 0.0
        for cell, width in zip(cells, widths, strict=True):
            self._write(
                QRectF(left + _PADDING, area.top() + _PADDING / 2, width - 2 * _PADDING, area.height()),
                cell,
                font,
                "ink",
            )
            left += width
        self._painter.setPen(self.theme.pen("grid"))
        self._painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))

    def _take(self, height: float, gap: float = 0.0, keep: float = 0.0) -> QRectF:
        """The next area down, on a new page if it and `keep` more would not fit on this one."""
        (heading, note), self._heading = self._heading, ("", "")
        noted = self.height_of(note, self.theme.font(), self.width) + _PADDING if note else 0
        if self._y and height + keep + 2.4 * self.line * bool(heading) + noted > self.room:
            self._write_footer()
            self._writer.newPage()
            self._page, self._y = self._page + 1, 0.0
        if heading:
            self._y += 0.6 * self.line * bool(self._y)
            self._write(
                QRectF(0, self._y, self.width, 2 * self.line),
                heading,
                self.theme.font(1.3, bold=True),
                "blue",
            )
            self._y += 1.7 * self.line
            self._write(QRectF(0, self._y, self.width, noted), note, self.theme.font(), "faint")
            self._y += noted
        area = QRectF(0, self._y, self.width, height)
        self._y += height + gap * self.line
        return area

    def _write(self, area: QRectF, text: str, font: QFont, colour: Colour) -> None:
        self._painter.setFont(font)
        self._painter.setPen(self.theme.colour(colour))
        self._painter.drawText(area, _set(text), _wrapping())

    def _write_footer(self) -> None:
        area, font = QRectF(0, self._height + 0.8 * self.line, self.width, self.line), self.theme.font(0.8)
        self._write(
            area,
            QFontMetricsF(font).elidedText(
                self._footer, Qt.TextElideMode.ElideRight, self.width - 4 * self.line
            ),
            font,
            "faint",
        )
        self._painter.drawText(area, Qt.AlignmentFlag.AlignRight, f"Page {self._page}")


def _set(text: str) -> str:
    return printable(text[:_LONGEST_TEXT]).replace(" %", "\N{NO-BREAK SPACE}%")


def _wrapping() -> QTextOption:
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option
