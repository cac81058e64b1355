"""The walk-test sheet: it goes underground with its levels empty, and comes back as a survey."""

import io
import math

from uhfplanner.files.tables import to_csv_file
from uhfplanner.mine.coverage import Coverage
from uhfplanner.model.units import FREQUENCY
from uhfplanner.survey.readings import held_in
from uhfplanner.survey.walk_sheet import spots_to_test
from uhfplanner.text import one_line

HEADER = (
    "Spot",
    "For",
    "Place",
    "X",
    "Y",
    "Radio",
    "Frequency (MHz)",
    "Polarisation",
    "Level (dBm)",
    "Notes",
)
INSTRUCTIONS = (
    "At each spot stand in the middle of the entry. Carry the meter as a miner carries a handheld.",
    "Write what it shows for the radio that is named. Write no signal where there is none.",
    "Leave a spot empty if you did not go there. Then open this sheet in the Survey view.",
)
_PRECISION = 0.1  # m
_LEVEL = HEADER.index("Level (dBm)")

Row = tuple[str | float, ...]


def rows_of(coverage: Coverage) -> list[Row]:
    """Under `HEADER`. X and Y are the drawing's, and the last two cells are empty."""
    scenario, frame = coverage.scenario, coverage.plan.workings.frame
    decimals = max(math.ceil(math.log10(frame.metres_per_unit / _PRECISION)), 0)
    rows: list[Row] = []
    for spot in spots_to_test(coverage):
        x, y = frame.to_drawing(spot.at).round(decimals).tolist()
        purpose, place, radio = map(one_line, (spot.purpose, spot.place, spot.radio.name))
        ends = spot.radio.polarization or scenario.polarization, held_in(scenario)[-1]
        tuning = FREQUENCY.metric.from_si(scenario.frequency), "".join(dict.fromkeys(ends)).upper()
        rows.append((spot.number, purpose, place, x + 0.0, y + 0.0, radio, *tuning, "", ""))
    return rows


def to_csv(title: str, rows: list[Row]) -> bytes:
    first, *rest = _above(title)
    return to_csv_file([str(each) for each in first], [*rest, HEADER, *rows])


def to_xlsx(title: str, rows: list[Row]) -> bytes:
    import openpyxl
    from openpyxl.styles import Border, Font, PatternFill, Side

    book = openpyxl.Workbook()
    sheet, above, line = book.active, _above(title), Side("thin")
    sheet.title, top = "Walk test", len(above) + 1
    for number, row in enumerate((*above, HEADER, *rows), 1):
        for column, value in enumerate(row):
            cell = sheet.cell(number, column + 1, None if value == "" else value)
            if value and isinstance(value, str):
                cell.data_type = "s"  # a name such as "=A1" is no formula
            cell.font = Font(bold=number in (1, top))
            if number >= top:
                cell.border = Border(line, line, line, line)
            if number > top and column == _LEVEL:
                cell.fill = PatternFill("solid", fgColor="FFF6D5")
    for cell, *cells in zip(sheet[top], HEADER, *rows, strict=True):
        sheet.column_dimensions[cell.column_letter].width = min(max(len(str(each)) for each in cells) + 3, 40)
    sheet.column_dimensions[sheet.cell(top, len(HEADER)).column_letter].width = 24
    sheet.freeze_panes, sheet.print_title_rows = f"A{top + 1}", f"{top}:{top}"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    book.save(content := io.BytesIO())
    return content.getvalue()


def _above(title: str) -> list[Row]:
    return [(f"Walk test: {one_line(title)}",), *((each,) for each in INSTRUCTIONS), ()]
