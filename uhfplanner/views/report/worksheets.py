"""The pages that go to the buyer and underground: the bill, the installation sheet and the walk test."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, Qt

from uhfplanner.files import equipment_tables, tables
from uhfplanner.files.survey import walk_sheet
from uhfplanner.findings import Findings, sheets, summary
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.feeder import words as feeder_words
from uhfplanner.mine.plan import Point
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.report import maps
from uhfplanner.views.report.paper import Paper
from uhfplanner.views.report.table import table

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_WALK_FILE = "walk test.xlsx"
_BLANKS = {"Level (dBm)": 4.5, "Notes": 7.0}
_MAP_LINES = 24
_NOT_THE_FEEDER = (
    "This sheet tests the radios, not the leaky feeder. Write down no level that comes from the feeder. "
    "Where only the feeder gives talk, expect no signal from the radio."
)


def bill(paper: Paper, findings: Findings, installed: Coverage) -> None:
    if not (made := equipment_tables.bill_of(installed)).lines:
        return
    note = "Prices are in the currency that they were entered in; an assumed one is no quotation."
    if any(line.by_length for line in made.lines):
        note += " Cable is measured along the entries, with nothing added for slack."
    note = f"{note} {feeder_words.further_heads(installed.circuit)}".rstrip()
    if bases := summary.unpriced(installed):
        note += f" Left out, for want of a type from the equipment list: {bases}."
    paper.section("Bill of materials", note)
    table(paper, sheets.BILL_HEADER, sheets.bill_rows(made, findings.system), totalled=True)


def installation(paper: Paper, findings: Findings, installed: Coverage) -> None:
    if not (groups := sheets.hanging(installed, findings.system)):
        return
    paper.new_page(unless_room=paper.height / 2)
    paper.section(
        "Installation sheet",
        "X and Y are the drawing's. Directions are clockwise from the drawing's north (not magnetic).",
    )
    table(paper, sheets.HANGING_HEADER, groups, blanks={"Done": 3})


def walk_test(paper: Paper, findings: Findings, installed: Coverage) -> None:
    if not installed.radios:
        return
    rows = walk_sheet.rows_of(installed)
    paper.attach(_WALK_FILE, walk_sheet.to_xlsx(findings.title, rows), _XLSX)
    paper.new_page()
    *underground, _ = walk_sheet.INSTRUCTIONS
    paper.section(
        "Walk-test sheet",
        f"{' '.join(underground)} Afterwards type the levels into “{_WALK_FILE}”, which is attached to this "
        "PDF and has the same spots, and open that in the Survey view.",
    )
    if installed.circuit.cabling.cables:
        paper.text(_NOT_THE_FEEDER, bold=True)
    plan, column = installed.plan, walk_sheet.HEADER.index
    spots = plan.workings.frame.to_local([(row[column("X")], row[column("Y")]) for row in rows]).tolist()
    picture = maps.overview(installed, (), paper.theme, findings.system)
    numbers = partial(_paint_numbers, spots)
    picture = replace(picture, marks=(), shading=None, overlays=[numbers])
    paper.place(min(_MAP_LINES * paper.line, maps.natural_height(picture, paper.width)), picture.paint_on)
    cells = [[tables.plain_text(cell) for cell in row] for row in rows]
    tuning = column("Frequency (MHz)"), column("Polarisation")
    same = [each for each in tuning if len({row[each] for row in cells}) == 1]
    paper.text("   ".join(f"{walk_sheet.HEADER[each]}: {cells[0][each]}" for each in same), bold=True)
    header, *cells = (
        [c for each, c in enumerate(row) if each not in same] for row in (walk_sheet.HEADER, *cells)
    )
    table(paper, header, cells, blanks=_BLANKS)


def _paint_numbers(spots: list[Point], pen: Pen) -> None:
    painter, radius = pen.painter, 0.8 * pen.size
    painter.save()
    painter.setFont(pen.theme.font(0.65, bold=True))
    painter.setBrush(pen.theme.colour("blue"))
    for number, spot in enumerate(spots, 1):
        at = pen.camera.pixel(spot)
        painter.setPen(pen.theme.pen("paper", 0.6))
        painter.drawEllipse(at, radius, radius)
        box = QRectF(at, at).adjusted(-2 * radius, -radius, 2 * radius, radius)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))
    painter.restore()
