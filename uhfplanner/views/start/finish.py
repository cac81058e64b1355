"""The Report and briefing view: what can be printed and shown, and what is still open."""

from functools import partial
from typing import Protocol

from PySide6.QtWidgets import QGridLayout, QVBoxLayout

from uhfplanner import origins
from uhfplanner.views.controls.widgets import Text
from uhfplanner.views.page import Page
from uhfplanner.views.session import Session
from uhfplanner.views.start.cards import Card
from uhfplanner.views.start.tracker import Tracker


class Printer(Protocol):
    def export_report(self, *, notice: bool = False) -> None: ...
    def present(self) -> None: ...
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
                "A PDF for the mine manager: the answer, the map, what to install, and every input.",
                printer.export_report,
                first=True,
            ),
            Card(
                theme,
                "Write the notice-board map…",
                "One page for the crew, in black and white: where a radio works.",
                partial(printer.export_report, notice=True),
            ),
            Card(theme, "Brief the crew", "Full screen, for a projector. Esc ends it.", printer.present),
            Card(
                theme,
                "Save the project",
                "One file holds the plan, the layout, the survey and the briefing.",
                printer.save,
            ),
        )
        self.setFocusProxy(cards[0])
        self.summary = Text(theme, size=1.1)
        grid, column = QGridLayout(), QVBoxLayout()
        grid.setSpacing(14)
        for place, card in enumerate(cards):
            grid.addWidget(card, *divmod(place, 2))
        column.addSpacing(12)
        column.addLayout(grid)
        column.addSpacing(12)
        column.addWidget(self.summary)
        column.addStretch(1)
        self.body.addLayout(column, 3)
        self.body.addStretch(1)
        tracker.changed.connect(self.refresh)

    def draw(self) -> None:
        *before, _ = self._tracker.steps
        left = [each.title for each in before if not each.done]
        self.summary.setText(
            "\n".join(f"{'✓' if each.done else '○'}  {each.title}: {each.note}" for each in before)
        )
        self.say(
            f"Still open: {', '.join(left)}." if left else "The plan is ready to print.",
            "You can print now all the same." if left else "Walk the routes before anyone relies on it.",
            origins.cautions(self.session.project, self.session.system),
        )
