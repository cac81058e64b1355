"""The report to sign: the answer, the evidence, the sheets to work from, the basis, and the limits."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

from uhfplanner.findings import Findings
from uhfplanner.model import validity
from uhfplanner.views.report import basis, evidence, worksheets
from uhfplanner.views.report.front import MOST_CAUTIONS, front
from uhfplanner.views.report.paper import Paper, Size
from uhfplanner.views.theme import LIGHT

_THEME, _POINTS = replace(LIGHT, rock="#e6e2d9", warning="#fff3cc"), 8.6
_LIMITS = (
    "The model is that of R. L. Lagace and A. G. Emslie, Propagation of UHF Radio Waves in Limestone Room "
    "and Pillar Mines, US Bureau of Mines OFR 27-82, 1979. Its authors fitted it in one mine, below "
    "1,000 MHz, and called the agreement “fair”. Several of their corner runs decayed much faster than "
    "theory.",
    "Corners, reflectors and whole plans are extensions. They are checked against simulation, not in a mine.",
    validity.SPOTTY,
    "The model leaves out dips and rolls in the seam, smoke and dust, waves carried by pipes, rails and "
    "cables other than a leaky feeder, electrical noise, and any vehicle or fall that is not on the plan. "
    "In an emergency, a fall or a loss of power can change all that this report shows.",
)
_NO_CLAIM = (
    "This report is a prediction, and certifies nothing. It states no legal compliance, and no safe "
    "distance from detonators. The mine's escape plan comes first."
)
_SIGNERS = ("Prepared by", "Checked by", "Accepted by")
_BLANKS = {"Name": (0.15, 0.47), "Date": (0.5, 0.65), "Signature": (0.68, 1.0)}  # shares of the width
_SIGNING_LINES = 3.4
_LAST_LINES = 32  # so that the limits are on the page that is signed


def report(findings: Findings, size: Size) -> bytes:
    with Paper(f"Radio coverage: {findings.title}", findings, size, _THEME.sized(_POINTS)) as paper:
        front(paper, findings)
        if findings.coverage:
            paper.new_page()
        if len(cautions := findings.cautions()) > MOST_CAUTIONS:
            paper.section("More cautions")
            for caution in cautions[MOST_CAUTIONS:]:
                paper.caution(caution)
        if (coverage := findings.coverage) and (installed := findings.installed):
            for part in (evidence.escapeways, evidence.feeder, evidence.what_if):
                part(paper, findings, coverage)
            for sheet in (worksheets.bill, worksheets.installation, worksheets.walk_test):
                findings.watch(0.75, "Making the sheets")
                sheet(paper, findings, installed)
            if installed.servers:
                paper.new_page()
        for rest in (basis.notes, basis.ranges, basis.list_inputs, basis.calibration):
            rest(paper, findings)
        paper.new_page(unless_room=_LAST_LINES * paper.line)
        paper.section("Limits of the model")
        for limit in _LIMITS:
            paper.text(limit)
        _signatures(paper)
        return paper.finish(findings.watch(1.0))


def _signatures(paper: Paper) -> None:
    paper.section("Sign-off", _NO_CLAIM)
    paper.place(len(_SIGNERS) * _SIGNING_LINES * paper.line, partial(_paint_signatures, paper))


def _paint_signatures(paper: Paper, painter: QPainter, area: QRectF) -> None:
    line, width, theme = paper.line, paper.width, paper.theme
    for row, signer in enumerate(_SIGNERS, 1):
        y = area.top() + (row * _SIGNING_LINES - 1) * line
        paper.write(QRectF(0, y - line, width, line), signer, theme.font(bold=True))
        for title, (left, right) in _BLANKS.items():
            paper.write(QRectF(left * width, y + 1, width, line), title, theme.font(0.8), "faint")
            painter.setPen(theme.pen("ink", 0.6))
            painter.drawLine(QLineF(left * width, y, right * width, y))
