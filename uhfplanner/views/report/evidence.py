"""The report's evidence: each escapeway, the leaky feeder, and what each failure loses."""

from functools import partial

import numpy as np

from uhfplanner.findings import Findings, sheets, summary
from uhfplanner.findings.escapeways import GAP_HEADER, Walk, distance
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.feeder import words as feeder_words
from uhfplanner.mine.placement import words as layout_words
from uhfplanner.mine.whatif import words as failure_words
from uhfplanner.views.feeder.figure import level_figure
from uhfplanner.views.report import strip
from uhfplanner.views.report.paper import Paper
from uhfplanner.views.report.plot import plot
from uhfplanner.views.report.table import table

_AT_RISK = "Talk that depends on one device, besides a base or head end", "#b5dcf4"


def escapeways(paper: Paper, findings: Findings, coverage: Coverage) -> None:
    rows = layout_words.verdict_rows(coverage.plan, findings.verdicts, findings.system)
    note = "A place meets the target only if it has talk. A gap is where talk is marginal or dead."
    paper.section("Escapeways, areas and places", note)
    table(paper, layout_words.VERDICT_HEADER, rows)
    losses = [each.loss.cells for each in findings.failures if each.kind not in summary.SOURCES]
    usual, keys = shading.shade(coverage), [_AT_RISK] * bool(losses)
    cells = usual.cells.copy()
    for lost in losses:
        cells[lost] = len(usual.keys)
    shaded = shading.Shading("", (*usual.keys, *keys), cells)
    for walk in findings.walks:
        _escapeway(paper, findings, walk, shaded)
    if findings.walks:
        paper.place(paper.line, partial(strip.paint_keys, theme=paper.theme, keys=shaded.keys), 0.5)


def _escapeway(paper: Paper, findings: Findings, walk: Walk, shaded: shading.Shading) -> None:
    system, lengths, keys = findings.system, np.diff(walk.edges), shaded.cells[walk.cells]
    silent, at_risk = lengths[walk.states != shading.TALK].sum(), lengths[keys > shading.TALK].sum()
    said = f"Talk is reliable along all {distance(walk.length, system)}."
    if not (walk.states == shading.TALK).any():
        said = f"Talk is not reliable anywhere along its {distance(walk.length, system)}."
    elif silent:
        said = (
            f"Talk is not reliable along {distance(silent, system)} of its {distance(walk.length, system)}."
        )
    if at_risk:
        said += f" Along {distance(at_risk, system)}{' more' * bool(silent)}, it depends on one device."
    paper.heading(walk.route.name, said)
    paper.place(
        strip.strip_height(paper.theme),
        lambda painter, area: strip.paint_strip(painter, area, paper.theme, system, walk, shaded),
        0.4,
    )
    table(paper, GAP_HEADER, walk.gap_rows(system))


def feeder(paper: Paper, findings: Findings, coverage: Coverage) -> None:
    circuit, system = coverage.circuit, findings.system
    if not (cables := circuit.cabling.cables):
        return
    paper.section("Leaky feeder", "No walk-test sheet tests a feeder: walk beside it with a handheld.")
    paper.text(feeder_words.detail(circuit))
    for sentence in (*feeder_words.all_figures(circuit, system), *feeder_words.amplifier_notes(circuit)):
        paper.text(sentence, colour="faint")
    table(
        paper, feeder_words.AMPLIFIER_HEADER, [row for _, row in feeder_words.amplifier_rows(circuit, system)]
    )
    longest = max(cables, key=lambda each: each.course.length)
    paper.heading(f"The level along {longest.feeder.name}" + ", the longest cable" * (len(cables) > 1))
    plot(paper, level_figure(circuit, longest, system))


def what_if(paper: Paper, findings: Findings, coverage: Coverage) -> None:
    system = findings.system
    if loss := findings.loss:
        paper.section("What the damage costs")
        paper.text(f"{failure_words.sentence(loss, system)} {failure_words.detail(loss, system)}")
        rows = failure_words.loss_rows(coverage.plan, loss, system)
        table(paper, failure_words.LOSS_HEADER, [row for _, row in rows])
    if findings.failures:
        note = "Each fails alone, with all else as on page 1. “Lost in all” is passage anywhere in the mine."
        note += " A cable is cut where that does most harm." * any(e.kind == "cut" for e in findings.failures)
        paper.section("What is lost if each device fails", note)
        table(paper, sheets.FAILURE_HEADER, sheets.failure_rows(coverage, findings.failures, system))
