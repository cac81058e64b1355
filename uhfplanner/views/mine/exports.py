"""A map as a picture, a table and layers for CAD."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from uhfplanner.files import coverage as coverage_file
from uhfplanner.mine import doubts
from uhfplanner.mine.coverage import Coverage
from uhfplanner.model import validity
from uhfplanner.views import dialogs, pictures
from uhfplanner.views.mine.canvas import MapCanvas
from uhfplanner.views.page import Page


def map_exports(
    page: Page, canvas: MapCanvas, coverage: Coverage, measure: str
) -> dict[str, Callable[[], object]]:
    export = partial(dialogs.export, page, page.session, f"{coverage.plan.title} coverage")
    caption = f"{page.headline.text()} ({validity.standing(coverage.scenario)})"
    if found := doubts.doubts(coverage.plan):
        caption = f"{doubts.sentence(found)}\n{caption}"
    data = partial(coverage_file.to_bytes, coverage, measure=measure)
    table, layers = ({suffix: coverage_file.KINDS[suffix]} for suffix in (".csv", ".dxf"))
    return {
        "Map (PNG, SVG)…": partial(export, pictures.KINDS, partial(_picture, canvas, caption)),
        "Coverage table (CSV)…": partial(export, table, data),
        "Coverage layers for CAD (DXF)…": partial(export, layers, data),
    }


def _picture(canvas: MapCanvas, caption: str, suffix: str) -> bytes:
    picture, size = canvas.picture, canvas.size()
    assert picture
    metrics = canvas.fontMetrics()
    words = metrics.boundingRect(canvas.rect().adjusted(4, 0, 0, 0), Qt.TextFlag.TextWordWrap, caption)
    size.setHeight(size.height() + words.height() + metrics.height())

    def paint(painter: QPainter, area: QRectF) -> None:
        painter.fillRect(area, picture.theme.colour("paper"))
        picture.paint_on(painter, QRectF(canvas.rect()), canvas.camera)
        painter.setPen(picture.theme.colour("ink"))
        painter.drawText(area.adjusted(4, canvas.height(), 0, 0), Qt.TextFlag.TextWordWrap, caption)

    return pictures.picture(suffix, size, paint)
