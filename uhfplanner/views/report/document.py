"""The report for a mine manager: the answer first, then the evidence, the inputs and the limits."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication

from uhfplanner.files import equipment_tables, installation
from uhfplanner.findings import Findings
from uhfplanner.mine import doubts, shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.feeder import Circuit
from uhfplanner.mine.naming import whereabouts
from uhfplanner.mine.placement import words as layout_words
from uhfplanner.model import validity
from uhfplanner.model.link import budget
from uhfplanner.model.units import FREQUENCY, LENGTH, PERCENT, System
from uhfplanner.survey import words as survey_words
from uhfplanner.views.charts.chart import Chart, Draw
from uhfplanner.views.feeder.figure import level_figure
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.terrain import terrain_of
from uhfplanner.views.pages import PAGES
from uhfplanner.views.report import inputs, systems
from uhfplanner.views.report.paper import Paper, Size
from uhfplanner.views.session import Session
from uhfplanner.views.survey.figures import readings_figure
from uhfplanner.views.theme import LIGHT

_POINTS = 9.2
_MOST_PLACES = 3  # that are listed for a note
_PLOTS = {"Distance": {"fading": False}, "Corner": {}, "Frequency": {}}
_PLOT_LINES = 16.5  # tall, so that three fill a page
_LIMITS = (
    "The model is that of R. L. Lagace and A. G. Emslie, Propagation of UHF Radio Waves in Limestone Room "
    "and Pillar Mines, US Bureau of Mines OFR 27-82, 1979. Its authors fitted it in one mine, below "
    "1,000 MHz, and called the agreement “fair”. Several of their corner runs decayed much faster than "
    "theory.",
    "Corners, reflectors and whole plans are extensions. They are checked against simulation, not in a mine.",
    validity.SPOTTY,
    "The model leaves out dips and rolls in the seam, vehicles, roof falls, smoke and dust, waves carried by "
    "cables, pipes and rails, and electrical noise. In an emergency, a fall or a loss of "
    "power can change all that this report shows.",
    "This report certifies nothing. It states no legal compliance, and no safe distance from detonators.",
)


def report(findings: Findings, size: Size) -> bytes:
    paper = Paper(f"Radio coverage: {findings.title}", findings.footer, size, LIGHT.sized(_POINTS))
    session = Session(findings.project, findings.system, paper.theme)
    _answer(paper, findings)
    if findings.coverage:
        _map(paper, findings, findings.coverage)
        _feeder(paper, session, findings.coverage.circuit)
    systems.what_if(paper, findings)
    _notes(paper, findings)
    _plots(paper, findings)
    inputs.list_all(paper, findings)
    _calibration(paper, findings, session)
    paper.heading("Limits of the model")
    for limit in _LIMITS:
        paper.text(limit)
    session.closed.emit()
    return paper.finish()


def _answer(paper: Paper, findings: Findings) -> None:
    scenario = findings.scenario
    held = shading.antennas_held(findings.coverage) if findings.coverage else validity.antennas_held(scenario)
    first, *rest = findings.answers()
    paper.text(f"Radio coverage: {findings.title}", 1.15, "faint", bold=True)
    if findings.doubts:
        paper.text(doubts.sentence(findings.doubts), 1.15, bold=True, boxed=True)
    paper.text(first, 1.7, bold=True)
    for sentence in rest:
        paper.text(sentence, 1.05)
    paper.text(
        f"“Talk” means both ways, at {FREQUENCY.write(scenario.frequency, findings.system)}, "
        f"{held}. At least {budget(scenario).margin_db:.1f} dB is held back for "
        "fading and the model's uncertainty, so that it works at "
        f"{PERCENT.write(scenario.reliability, findings.system)} of spots even at the edge. “Marginal” is "
        "strong enough on average, but without that margin.",
        colour="faint",
    )
    paper.text(validity.standing_sentence(scenario), bold=True, boxed=True)
    for caution in findings.cautions():
        paper.text(caution, boxed=True)


def _map(paper: Paper, findings: Findings, coverage: Coverage) -> None:
    plan, system = coverage.plan, findings.system
    terrain = terrain_of(plan.workings, coverage.layout, paper.theme.rock)
    picture = MapPicture(
        terrain,
        paper.theme,
        system,
        plan.marks,
        shading.shade(coverage) if coverage.servers else None,
        coverage,
        doubts=findings.doubts,
        equipment=plan.equipment,
    )
    west, south, east, north = plan.workings.bounds
    tall = paper.width * (north - south) / (east - west) + 5 * paper.line
    paper.heading("Coverage map")
    paper.figure(max(min(tall, paper.room - 3 * paper.line), 18 * paper.line), picture.paint_on)
    if findings.verdicts:
        paper.heading("Routes, areas and places")
        paper.table(layout_words.VERDICT_HEADER, layout_words.verdict_rows(plan, findings.verdicts, system))
    if listed := installation.items(coverage):
        paper.heading(
            "Installation list",
            "X and Y are in the drawing's own units. Elevation is above the floor. Azimuth is where a "
            "reflector's face looks, clockwise from north; a pair's V points 45° anticlockwise of it. "
            "Costs are assumed unless they were set.",
        )
        paper.table(installation.header(listed, system), installation.text_rows(listed, system))
    _equipment(paper, coverage, system)


def _equipment(paper: Paper, coverage: Coverage, system: System) -> None:
    if (antennas := equipment_tables.antenna_table(coverage, system)).rows:
        paper.heading(
            "Antennas", "Aim is clockwise from north. Loss is all between the radio and that antenna."
        )
        for part in (  # a page is too narrow for the whole
            antennas.only("Name", "Radio", "Power", "Antenna", "Gain", "Coax", "Length", "Loss"),
            antennas.only("Name", "X", "Y", "Height", "Aim", "Polarisation"),
        ):
            paper.table(part.header, part.text_rows)
    if (bill := equipment_tables.bill_of(coverage)).lines:
        table = equipment_tables.bill_table(bill, system)
        paper.heading(
            "Bill of materials", "Cable is measured along the entries, with nothing added for slack."
        )
        paper.table(table.header, table.text_rows)


def _feeder(paper: Paper, session: Session, circuit: Circuit) -> None:
    if cables := circuit.cabling.cables:
        systems.feeder(paper, circuit, session.system)
        longest = max(cables, key=lambda each: each.course.length)
        caption = f"The level along {longest.feeder.name}"
        _plot(paper, session, lambda _, span: level_figure(circuit, longest, session.system, span), caption)


def _notes(paper: Paper, findings: Findings) -> None:
    if not (plan := findings.project.plan):
        return
    rows = []
    for note in (*findings.doubts, *(each for each in plan.notes if each not in findings.doubts)):
        places = [whereabouts(plan.workings, at) for at in note.positions[:_MOST_PLACES]]
        more = len(note.positions) - len(places)
        standing = "Checked" if note.checked else "In doubt" if note.doubt else "Note"
        rows.append((standing, note.text, "; ".join(places + [f"and {more:,} more"] * bool(more))))
    if rows:
        paper.heading("How the plan was read", "What is in doubt is ringed on the map, where it has a place.")
        paper.table(("", "What was found", "Where"), rows, (1.2, 6, 4))


def _plots(paper: Paper, findings: Findings) -> None:
    if not findings.scenario.guided:
        return
    session = Session(findings.typical, findings.system, paper.theme)
    width, height = (
        LENGTH.write(getattr(session.scenario, each), findings.system, 3) for each in ("width", "height")
    )
    paper.heading(
        "Range in a typical entry", f"It is {width} wide and {height} high, with no stopping in it."
    )
    for title, options in _PLOTS.items():
        page = PAGES[title].make(session, dict(options))
        page.draw()
        _plot(paper, session, page.charts[0].draw, page.headline.text())
        page.deleteLater()
    session.closed.emit()


def _plot(paper: Paper, session: Session, draw: Draw, caption: str) -> None:
    def paint(painter: QPainter, area: QRectF) -> None:
        chart = Chart(session, caption, draw, pinnable=False)
        chart.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        chart.resize(area.size().toSize())
        chart.show()
        chart.refresh()
        QApplication.sendPostedEvents()  # which lays it out
        chart.paint_on(painter, area)
        chart.close()

    paper.figure(_PLOT_LINES * paper.line, paint, caption)


def _calibration(paper: Paper, findings: Findings, session: Session) -> None:
    scenario, fit, system = findings.scenario, findings.fit, findings.system
    paper.heading("Calibration")
    paper.text(validity.standing_sentence(scenario), bold=True)
    if calibration := scenario.calibration:
        band = " to ".join(dict.fromkeys(FREQUENCY.write(each, system) for each in calibration.frequencies))
        paper.text(
            f"The applied fit used {calibration.readings:,} readings at {band}, and missed those held out "
            f"of it by {calibration.rms_db:.1f} dB RMS."
        )
    if fit is None:
        return
    if fit.calibration != scenario.calibrated:
        paper.text(
            "The fit below, of the project's survey, is not applied. The figures above do not use it.",
            boxed=True,
        )
    paper.text(f"{survey_words.headline(fit)} {survey_words.bias(fit)}")
    _plot(paper, session, lambda _, span: readings_figure(fit, system, span=span), "The survey's readings")
    header, *rows = survey_words.values(fit, system)
    paper.table(header, rows)
    for sentence in survey_words.remarks(fit, system):
        paper.text(sentence)
    for caution in survey_words.cautions(fit):
        paper.text(caution, boxed=True)
