"""The Report and briefing view: what can be printed and shown, and what is still open."""

from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QGridLayout, QVBoxLayout

from uhfplanner import origins
from uhfplanner.text import shortened
from uhfplanner.views.controls.widgets import Text, button
from uhfplanner.views.page import Page
from uhfplanner.views.session import Session
from uhfplanner.views.start import steps
from uhfplanner.views.start.cards import Card
from uhfplanner.views.start.tracker import Tracker


class Printer(Protocol):
    def export_report(self, title: str = "report") -> None: ...
    def present(self) -> None: ...
    def edit_briefing(self) -> None: ...
    def save(self) -> bool: ...


class FinishPage(Page):
    panelled = False

    def __init__(self, session: Session, printer: Printer, tracker: Tracker) -> None:
        super().__init__(session)
        self._tracker, theme = tracker, session.theme
        cards = (
            Card(
                theme,
                "Write the report…",
                "A PDF to sign: coverage, failures, the bill and what to hang where.",
                printer.export_report,
                first=True,
            ),
            Card(
                theme,
                "Write the notice-board map…",
                "One page for the crew, in black and white: where a radio works.",
                partial(printer.export_report, "notice"),
            ),
            Card(theme, "Brief the crew", "Full screen, for a projector. Esc ends it.", printer.present),
            Card(
                theme,
                "Edit the briefing…",
                "Caption, order, add and remove its steps.",
                printer.edit_briefing,
            ),
            Card(
                theme,
                "Write the walk-test sheet…",
                "The report's spots as a spreadsheet. Fill it in, and open it in Survey.",
                partial(printer.export_report, "walk test"),
            ),
            Card(
                theme,
                "Save the project",
                "One file holds the plan, the layout, the survey and the briefing.",
                printer.save,
            ),
        )
        self.setFocusProxy(cards[0])
        self.summary = Text(theme, size=1.1)
        self.opener, self._written = button("", self._open, "In this computer's own viewer."), Path()
        self.opener.setFont(theme.font(1.15, bold=True))
        self.opener.hide()
        grid, column = QGridLayout(), QVBoxLayout()
        grid.setSpacing(14)
        for place, card in enumerate(cards):
            grid.addWidget(card, *divmod(place, 2))
        column.addSpacing(12)
        column.addLayout(grid)
        column.addSpacing(12)
        column.addWidget(self.opener, 0, Qt.AlignmentFlag.AlignLeft)
        column.addSpacing(6)
        column.addWidget(self.summary)
        column.addStretch(1)
        self.body.addLayout(column, 3)
        self.body.addStretch(1)
        tracker.changed.connect(self.refresh)
        session.wrote.connect(self._offer)
        session.changed.connect(self.opener.hide)  # the file may be out of date

    def _offer(self, path: Path) -> None:
        if self.isVisible():
            self._written = path
            self.opener.setText(f"  Open “{shortened(path.name, 60).replace('&', '&&')}” to print it  ")
            self.opener.show()
            self.opener.setFocus()

    def _open(self) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(self._written)):
            self.session.refused.emit(f"No program on this computer opens {self._written}.")

    def draw(self) -> None:
        *before, _ = self._tracker.steps
        left = [each.title for each in before if not each.done]
        self.summary.setText(
            "\n".join(f"{'✓' if each.done else '○'}  {each.title}: {each.note}" for each in before)
        )
        headline, detail = "The plan is ready to print.", "Walk the routes before anyone relies on it."
        if left:
            headline, detail = f"Still open: {', '.join(left)}.", "You can print now all the same."
        if any(each.note == steps.UNMET for each in before):
            headline, detail = "The layout does not meet its goal.", f"{headline} {detail}"
        self.say(headline, detail, origins.cautions(self.session.project, self.session.system))
