"""A map as a picture, a table and layers for CAD."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from uhfplanner.files import coverage as coverage_file
from uhfplanner.files import equipment_tables
from uhfplanner.mine import doubts, shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.equipment import words
from uhfplanner.mine.equipment.bill import Bill
from uhfplanner.mine.plan import Plan
from uhfplanner.model import validity
from uhfplanner.model.units import System
from uhfplanner.text import one_line
from uhfplanner.views import dialogs, pictures
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.page import Page

PICTURE = "Map (PNG, SVG)…"


def file_name(plan: Plan, what: str) -> str:
    """A table has no room for a doubt among its columns, so its name has one."""
    return f"{plan.title} {what}" + " (plan in doubt)" * bool(doubts.doubts(plan))


def map_exports(
    page: Page, canvas: MapCanvas, coverage: Coverage, measure: str
) -> dict[str, Callable[[], object]]:
    export = partial(dialogs.export, page, page.session, file_name(coverage.plan, "coverage"))
    caption = (
        f"{page.headline.text()} ({validity.standing(coverage.scenario)}; {shading.antennas_held(coverage)})"
    )
    system, bill = page.session.system, equipment_tables.bill_of(coverage)
    caption = "\n".join([caption, *_equipment(coverage, bill, system)])
    if found := doubts.doubts(coverage.plan):
        caption = f"{doubts.sentence(found)}\n{caption}"
    data = partial(coverage_file.to_bytes, coverage, measure=measure)
    table, layers = ({suffix: coverage_file.KINDS[suffix]} for suffix in (".csv", ".dxf"))

    def listing(name: str, rows: equipment_tables.Table) -> Callable[[], object]:
        title = file_name(coverage.plan, name)
        return partial(dialogs.export, page, page.session, title, table, lambda _: rows.to_csv_file())

    return {
        PICTURE: partial(export, pictures.KINDS, partial(_picture, canvas, caption)),
        "Coverage table (CSV)…": partial(export, table, data),
        "Coverage layers for CAD (DXF)…": partial(export, layers, data),
        "Antennas of each radio (CSV)…": listing(
            "antennas", equipment_tables.antenna_table(coverage, system)
        ),
        "Bill of materials (CSV)…": listing("bill of materials", equipment_tables.bill_table(bill, system)),
    }


def _equipment(coverage: Coverage, bill: Bill, system: System) -> Iterator[str]:
    """Radios that are alike share a line."""
    alike: dict[str, list[str]] = defaultdict(list)
    for node in coverage.nodes if bill.lines else ():
        alike[words.radio_in_words(node.wiring, system)].append(node.name)
    yield from (one_line(f"{', '.join(names)}: {each}.") for each, names in alike.items())
    if bill.lines:
        yield one_line(f"{words.total(bill)} {'; '.join(words.bill_in_words(bill, system))}.")


def _picture(canvas: MapCanvas, caption: str, suffix: str) -> bytes:
    picture, size = canvas.picture, canvas.size()
    assert picture
    metrics = canvas.fontMetrics()
    needed = metrics.boundingRect(canvas.rect().adjusted(4, 0, 0, 0), Qt.TextFlag.TextWordWrap, caption)
    size.setHeight(size.height() + needed.height() + metrics.height())

    def paint(painter: QPainter, area: QRectF) -> None:
        painter.fillRect(area, picture.theme.colour("paper"))
        picture.paint_on(painter, QRectF(canvas.rect()), canvas.camera)
        painter.setPen(picture.theme.colour("ink"))
        painter.drawText(area.adjusted(4, canvas.height(), 0, 0), Qt.TextFlag.TextWordWrap, caption)

    return pictures.picture(suffix, size, paint)
