"""Anything that can paint itself, as a PNG or SVG file."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from uhfplanner.text import printable

KINDS = {".png": "PNG picture", ".svg": "SVG drawing"}
_SHARPNESS = 2

Paint = Callable[[QPainter, QRectF], object]


def screen_dpi() -> int:
    """Drawing at any other resolution garbles pyqtgraph's axes."""
    return round(QGuiApplication.primaryScreen().logicalDotsPerInch())


def picture(suffix: str, size: QSize, paint: Paint) -> bytes:
    buffer, area = QBuffer(), QRectF(0, 0, size.width(), size.height())
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if suffix == ".svg":
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setResolution(screen_dpi())
        drawing.setSize(size)
        drawing.setViewBox(area)
        with QPainter(drawing) as painter:
            paint(painter, area)
        drawn = bytes(buffer.data().data()).decode(errors="replace")
        return printable(drawn).encode()  # Qt copies even what XML forbids
    image = QImage(size * _SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    with QPainter(image) as painter:
        paint(painter, area)
    image.save(buffer, "PNG")  # type: ignore[call-overload]  # the stubs ask for bytes, and Qt for str
    return bytes(buffer.data().data())
