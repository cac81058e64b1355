"""The report's parts on leaky feeder, and on what is lost when something fails."""

from uhfplanner.findings import Findings
from uhfplanner.mine.feeder import Circuit
from uhfplanner.mine.feeder import words as feeder_words
from uhfplanner.mine.whatif import words, worst
from uhfplanner.model.units import System
from uhfplanner.views.report.paper import Paper

_MOST_FAILURES = 12


def feeder(paper: Paper, circuit: Circuit, system: System) -> None:
    paper.heading("Leaky feeder")
    paper.text(f"{feeder_words.sentence(circuit, system)} {feeder_words.detail(circuit)}")
    figures = (feeder_words.figures(circuit, each, system) for each in circuit.cabling.cables)
    for sentence in (*figures, *feeder_words.amplifier_notes(circuit)):
        paper.text(sentence, colour="faint")
    if rows := feeder_words.amplifier_rows(circuit, system):
        paper.table(feeder_words.AMPLIFIER_HEADER, [row for _, row in rows])


def what_if(paper: Paper, findings: Findings) -> None:
    system, found = findings.system, findings.failures
    if (loss := findings.loss) and findings.coverage:
        paper.heading("What the damage costs")
        paper.text(f"{words.sentence(loss, system)} {words.detail(loss, system)}")
        if rows := words.loss_rows(findings.coverage.plan, loss, system):
            paper.table(words.LOSS_HEADER, [row for _, row in rows])
    if first := worst(found):
        rest = f"These are the worst {_MOST_FAILURES} of {len(found)}." * (len(found) > _MOST_FAILURES)
        paper.heading("What if one thing fails?", f"{words.failure_sentence(first, system)} {rest}")
        paper.table(words.FAILURE_HEADER, words.failure_rows(found[:_MOST_FAILURES], system))
