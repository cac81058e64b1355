"""What a fit found, in words and small tables beside its plots."""

from collections.abc import Sequence
from html import escape

from PySide6.QtWidgets import QFrame, QTextBrowser

from uhfplanner.model.units import System
from uhfplanner.survey import words
from uhfplanner.survey.fit import Fit
from uhfplanner.views.controls.widgets import tooltip
from uhfplanner.views.theme import Theme

_CHARACTERS = 50
_TERMS = (
    "The typical error is the root mean square (RMS). After the fit it is on held-out readings: each fifth "
    "of the walk is predicted from the other four. The slope is how fast the signal falls with distance."
)


class Findings(QTextBrowser):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme, self._shown = theme, ""
        self.setAccessibleName("What the fit found")
        self.setToolTip(tooltip(_TERMS))
        self.setFont(theme.font())
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFixedWidth(_CHARACTERS * self.fontMetrics().averageCharWidth())

    def show_fit(self, fit: Fit, system: System) -> None:
        slopes = [
            f"<p><b>{escape(each.label(system))}</b><br>{escape(words.slope(each, system))}</p>"
            for each in sorted(fit.slopes, key=lambda each: each is not fit.main_slope)
        ]
        parts = [
            self._table(words.errors(fit)),
            self._table(words.values(fit, system)),
            self._paragraphs(words.advice(fit, system)),
            *[self._table([("How fast the signal fell",)])] * bool(slopes),
            *slopes,
            self._table([("Readings",)]),
            self._paragraphs([*words.remarks(fit, system), *fit.survey.notes]),
        ]
        if (page := "<style>p { margin: 4px 2px }</style>" + "".join(parts)) != self._shown:
            self._shown, place = page, self.verticalScrollBar().value()
            self.setHtml(page)
            self.verticalScrollBar().setValue(place)

    def _table(self, rows: Sequence[Sequence[str]]) -> str:
        def line(row: Sequence[str], tag: str) -> str:
            cells = (
                f"<{tag} {'align=right width=25%' if index else 'align=left'}>{escape(_signed(cell))}</{tag}>"
                for index, cell in enumerate(row)
            )
            return "".join(cells)

        header = f"<tr bgcolor='{self._theme.panel}'>{line(rows[0], 'th')}</tr>"
        body = "".join(f"<tr>{line(row, 'td')}</tr>" for row in rows[1:])
        return f"<table width=100% cellspacing=0 cellpadding=1 style='margin-top: 5px'>{header}{body}</table>"

    def _paragraphs(self, sentences: Sequence[str]) -> str:
        return "".join(f"<p style='color: {self._theme.faint}'>{escape(each)}</p>" for each in sentences)


def _signed(text: str) -> str:
    return text.replace("-", "−")
