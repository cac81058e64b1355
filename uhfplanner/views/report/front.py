"""The report's first page. The map takes whatever room the words leave."""

from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from uhfplanner.findings import Findings, crew, summary
from uhfplanner.findings.summary import Figure
from uhfplanner.mine import doubts
from uhfplanner.model import validity
from uhfplanner.text import counted
from uhfplanner.views.report import maps
from uhfplanner.views.report.paper import PADDING, Align, Paper
from uhfplanner.views.theme import Colour

MOST_CAUTIONS = 2  # the rest follow overleaf
_SMALLEST_MAP = 14  # lines
_CONTENTS_ROWS = 5
_SUBJECTS = 5.5  # lines wide
_COLOURS: dict[str, Colour] = {"good": "green", "bad": "alarm", "": "blue"}


def front(paper: Paper, findings: Findings) -> None:
    first, *rest = map(findings.brief, summary.answers(findings))
    _masthead(paper, findings)
    if findings.doubts:
        paper.caution(doubts.sentence(findings.doubts), bold=True)
    if findings.damage:
        paper.caution(crew.damage_warning(findings.damage), bold=True)
    paper.text(first, 1.5 if len(first) < 160 else 1.15, bold=True)
    for sentences in (rest[:1], rest[1:]):
        paper.text(" ".join(sentences))
    _figures(paper, summary.figures(findings))

    cautions, small = findings.cautions(), paper.theme.font(0.92)
    more = len(cautions) - MOST_CAUTIONS
    warning = " ".join(
        [validity.standing_sentence(findings.scenario), *cautions[:MOST_CAUTIONS]]
        + [f"Section 1 has {counted(more, 'more caution')}."] * (more > 0)
    )
    assumed = [
        (subject, text, paper.height_of(text, small, paper.width - _SUBJECTS * paper.line) + PADDING / 2)
        for subject, text in summary.assumptions(findings)
    ]
    below = sum(height for *_, height in assumed) + paper.height_of(warning, small, paper.width - 4 * PADDING)
    if coverage := findings.coverage:
        picture = maps.overview(coverage, findings.walks, paper.theme, findings.system)
        key = maps.route_key(findings.walks)
        room = paper.room - below - 4.2 * paper.line - paper.height_of(key, small) * bool(key)
        paper.place(
            max(min(room, maps.natural_height(picture, paper.width)), _SMALLEST_MAP * paper.line),
            picture.paint_on,
        )
        paper.text(key, 0.92)
    paper.heading("What it assumes")
    for subject, text, height in assumed:
        paper.place(height, partial(_assumption, paper, subject, text))
    paper.skip(0.4)
    paper.caution(warning, 0.92)
    if coverage and paper.room > (_CONTENTS_ROWS + 2) * paper.line:
        paper.heading("Contents")
        paper.place(_CONTENTS_ROWS * paper.line, partial(_contents, paper))


def _contents(paper: Paper, painter: QPainter, area: QRectF) -> None:
    font, width = paper.theme.font(0.85), paper.width / 3
    rows = -(-len(paper.contents) // 3)
    for place, (title, page) in enumerate(paper.contents):
        column, row = divmod(place, rows)
        box = QRectF(column * width, area.top() + row * paper.line, width - 2.5 * paper.line, paper.line)
        paper.write(box, title, font)
        paper.write(box, str(page), font, "faint", Align.AlignRight)


def _masthead(paper: Paper, findings: Findings) -> None:
    small, large = paper.theme.font(bold=True), paper.theme.font(1.9 if len(findings.title) < 50 else 1.3)

    def paint(painter: QPainter, area: QRectF) -> None:
        paper.write(area, "RADIO COVERAGE PLAN", small, "blue")
        paper.write(area, findings.date, paper.theme.font(), "faint", Align.AlignRight)
        paper.write(area.adjusted(0, 1.1 * paper.line, 0, 0), findings.title, large)
        paper.rule(area.bottom(), "blue", 2)

    paper.place(paper.height_of(findings.title, large) + 1.5 * paper.line, paint, 0.7)


def _figures(paper: Paper, figures: list[Figure]) -> None:
    if not figures:
        return
    theme, line, gap = paper.theme, paper.line, 2 * PADDING
    width, small = (paper.width + gap) / len(figures) - gap, theme.font(0.85)

    def paint(painter: QPainter, area: QRectF) -> None:
        for place, figure in enumerate(figures):
            tile = QRectF(place * (width + gap), area.top(), width, area.height())
            painter.fillRect(tile, theme.colour("panel"))
            inside, colour = tile.adjusted(gap, 1.5 * PADDING, -gap, 0), _COLOURS[figure.standing]
            fits = 0.97 * inside.width() / paper.width_of(figure.value, theme.font(bold=True))
            paper.write(inside, figure.title, theme.font(0.85, bold=True), "faint")
            paper.write(
                inside.adjusted(0, line, 0, 0), figure.value, theme.font(min(1.6, fits), bold=True), colour
            )
            paper.write(inside.adjusted(0, 2.7 * line, 0, 0), figure.note, small)

    paper.skip(0.2)
    notes = max(paper.height_of(each.note, small, width - 2 * gap) for each in figures)
    paper.place(3.5 * line + notes, paint, 0.6)


def _assumption(paper: Paper, subject: str, text: str, painter: QPainter, area: QRectF) -> None:
    paper.write(area, subject, paper.theme.font(0.92, bold=True), "faint")
    paper.write(area.adjusted(_SUBJECTS * paper.line, 0, 0, 0), text, paper.theme.font(0.92))
