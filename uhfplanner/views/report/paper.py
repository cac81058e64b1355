"""Text and figures flowed onto the pages of a PDF, on any thread. Text is never taken as markup."""

import math
import re
from typing import Literal

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QFont,
    QFontMetricsF,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPicture,
    QTextOption,
)

from uhfplanner import __version__
from uhfplanner.findings import Findings
from uhfplanner.progress import Progress, unwatched
from uhfplanner.text import one_line, printable
from uhfplanner.views.pictures import Paint
from uhfplanner.views.theme import Colour, Theme

Size = Literal["letter", "a4"]
Align = Qt.AlignmentFlag
PADDING = 4

_SIZES = {"letter": QPageSize.PageSizeId.Letter, "a4": QPageSize.PageSizeId.A4}
_MARGINS_MM = QMarginsF(17, 14, 17, 10)
_LONGEST_TEXT = 900  # characters: nothing that a user wrote may outgrow a page
_UNIT = re.compile(r"(?<=\d) (?=%|(?:ft|m|dB[mi]?|MHz)\b)")


class Paper:
    """Everything is laid out before anything is painted, so that each page can say how many there are."""

    def __init__(
        self, title: str, findings: Findings, size: Size, theme: Theme, *, landscape: bool = False
    ) -> None:
        self.theme, self._findings, self._y = theme, findings, 0.0
        self._cautioned = ""
        self._buffer = QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = self._writer = QPdfWriter(self._buffer)
        turned = QPageLayout.Orientation.Landscape if landscape else QPageLayout.Orientation.Portrait
        writer.setPageLayout(
            QPageLayout(QPageSize(_SIZES[size]), turned, _MARGINS_MM, QPageLayout.Unit.Millimeter)
        )
        writer.setResolution(QPicture().logicalDpiY())  # that of `QFontMetricsF`, by which maps place text
        writer.setTitle(one_line(title))
        writer.setCreator(f"UHF Planner {__version__}")
        self._painter = QPainter(writer)
        self.line = QFontMetricsF(theme.font()).height()
        self.width, self.height = float(writer.width()), writer.height() - 2 * self.line
        self._pages: list[list[tuple[Paint, QRectF]]] = [[]]
        self._waiting: list[tuple[float, Paint]] = []  # headings, which stay with what follows them
        self.contents: list[tuple[str, int]] = []  # each section and its page
        self._sections: list[str] = []

    def __enter__(self) -> "Paper":
        return self

    def __exit__(self, *_: object) -> None:
        """A painter that outlived its PDF, as after a cancel, would crash."""
        if self._painter.isActive():
            self._painter.end()

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return self.height - self._y - sum(height for height, _ in self._waiting)

    def new_page(self, unless_room: float = math.inf) -> None:
        if self._y and self.room < unless_room:
            self._pages.append([])
            self._y = 0.0

    def skip(self, lines: float) -> None:
        self._y += lines * self.line * bool(self._y)

    def section(self, title: str, note: str = "") -> None:
        self._sections.append(text := f"{len(self._sections) + 1}   {title}")
        font = self.theme.font(1.4, bold=True)

        def paint(painter: QPainter, area: QRectF) -> None:
            self.write(area, text, font, "blue")
            self.rule(area.bottom() - 0.45 * self.line, "blue", 1.2)

        self.skip(1.1)
        self._waiting.append((2.1 * self.line, paint))
        self._lead(note, self.theme.font(), "faint")

    def heading(self, title: str, note: str = "") -> None:
        self.skip(0.4 * (not self._waiting))
        self._lead(title, self.theme.font(1.1, bold=True), "ink")
        self._lead(note, self.theme.font(), "faint")

    def text(self, text: str, size: float = 1.0, colour: Colour = "ink", *, bold: bool = False) -> None:
        if text:
            font = self.theme.font(size, bold=bold)
            self.place(self.height_of(text, font), lambda _, area: self.write(area, text, font, colour), 0.35)

    def caution(self, text: str, size: float = 1.0, *, bold: bool = False) -> None:
        """Left out if it has been given already, alone or within another."""
        if text in self._cautioned:
            return
        self._cautioned += f"{text}\n"
        font, pad = self.theme.font(size, bold=bold), PADDING

        def paint(painter: QPainter, area: QRectF) -> None:
            painter.fillRect(area, self.theme.colour("warning"))
            painter.fillRect(QRectF(0, area.top(), pad, area.height()), self.theme.colour("ink"))
            self.write(area.adjusted(3 * pad, pad, -pad, 0), text, font)

        self.place(self.height_of(text, font, self.width - 4 * pad) + 2 * pad, paint, 0.35)

    def place(self, height: float, paint: Paint, gap: float = 0.0, keep: float = 0.0) -> None:
        """Next down; on a new page if it and `keep` more would not fit. `gap` is in lines, after it."""
        if height + keep > self.room + 0.5:
            self.new_page()
        self.contents += [(title, len(self._pages)) for title in self._sections[len(self.contents) :]]
        blocks, self._waiting = [*self._waiting, (height, paint)], []
        for tall, each in blocks:
            self._pages[-1].append((each, QRectF(0, self._y, self.width, tall)))
            self._y += tall
        self._y += gap * self.line

    def attach(self, name: str, content: bytes, mime_type: str) -> None:
        self._writer.addFileAttachment(name, content, mime_type)

    def finish(self, progress: Progress = unwatched) -> bytes:
        for done, page in enumerate(self._pages):
            progress(done / len(self._pages), f"Writing page {done + 1} of {len(self._pages)}")
            if done:
                self._writer.newPage()
            for paint, area in page:
                self._painter.save()
                paint(self._painter, area)
                self._painter.restore()
            self._write_footer(done + 1)
        self._painter.end()
        return bytes(self._buffer.data().data())

    def height_of(self, text: str, font: QFont, width: float | None = None) -> float:
        self._painter.setFont(font)
        area = QRectF(0, 0, width or self.width, 1e5)
        return self._painter.boundingRect(area, self.set_in_type(text), _wrapping(Align.AlignLeft)).height()

    def width_of(self, text: str, font: QFont) -> float:
        return QFontMetricsF(font, self._writer).horizontalAdvance(text)

    def set_in_type(self, text: str) -> str:
        """A figure stays on one line with its unit."""
        text = self._findings.brief(text)
        text = text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
        return _UNIT.sub("\N{NO-BREAK SPACE}", printable(text))

    # What a `Paint` paints with

    def write(
        self, area: QRectF, text: str, font: QFont, colour: Colour = "ink", align: Align = Align.AlignLeft
    ) -> None:
        self._painter.setFont(font)
        self._painter.setPen(self.theme.colour(colour))
        self._painter.drawText(area.adjusted(0, 0, 0, 1), self.set_in_type(text), _wrapping(align))

    def rule(self, y: float, colour: Colour = "grid", width: float = 0.8) -> None:
        self._painter.setPen(self.theme.pen(colour, width))
        self._painter.drawLine(QLineF(0, y, self.width, y))

    def _lead(self, text: str, font: QFont, colour: Colour) -> None:
        if text:
            height = self.height_of(text, font) + PADDING
            self._waiting.append((height, lambda _, area: self.write(area, text, font, colour)))

    def _write_footer(self, page: int) -> None:
        area, font = QRectF(0, self.height + self.line, self.width, self.line), self.theme.font(0.8)
        number = f"Page {page} of {len(self._pages)}" * (len(self._pages) > 1)
        room = self.width - self.width_of(number, font) - 2 * self.line
        metrics = QFontMetricsF(font, self._writer)
        said = metrics.elidedText(self._findings.footer, Qt.TextElideMode.ElideRight, room)
        self.rule(area.top() - PADDING)
        self.write(area, said, font, "faint")
        self.write(area, number, font, "faint", Align.AlignRight)


def _wrapping(align: Align) -> QTextOption:
    option = QTextOption(align)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setTextDirection(Qt.LayoutDirection.LeftToRight)  # even if a sentence starts with a name in Arabic
    return option
