"""The painted rock and shading, kept from one frame to the next."""

from PySide6.QtCore import QPoint, QRect, QRectF
from PySide6.QtGui import QPainter, QPixmap

from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.picture import MapPicture


class Ground:
    """Moving the pointer repaints none of it, and panning only the strips that come into view."""

    def __init__(self) -> None:
        self._pixmap, self._camera = QPixmap(), Camera(QRectF(), (0, 0), 1)
        self._subject: object = None

    def pixmap(self, picture: MapPicture, camera: Camera, sharpness: float) -> QPixmap:
        """`sharpness` is the screen's own pixels to each of Qt's."""
        subject = picture.terrain, picture.shading, picture.backdrop, camera.area, camera.scale, sharpness
        moved = (camera.pixel(self._camera.centre) - camera.area.center()) * sharpness
        if subject == self._subject and moved.manhattanLength() < self._pixmap.height():
            step = moved.toPoint()
            camera = self._camera.panned(
                step.toPointF() / sharpness
            )  # within half a pixel of the one asked for
            stale = self._scrolled(step)
        else:
            self._pixmap = QPixmap((camera.area.size() * sharpness).toSize())
            self._pixmap.setDevicePixelRatio(sharpness)
            stale = [self._pixmap.rect()]
        self._subject, self._camera = subject, camera
        for strip in stale:
            with QPainter(self._pixmap) as painter:
                part = QRectF(strip.topLeft().toPointF() / sharpness, strip.size().toSizeF() / sharpness)
                painter.setClipRect(part)
                picture.paint_ground(painter, camera, part.adjusted(-2, -2, 2, 2))
        return self._pixmap

    def _scrolled(self, step: QPoint) -> list[QRect]:
        whole = self._pixmap.rect()
        self._pixmap.scroll(step.x(), step.y(), whole)
        wide, tall = whole.width(), whole.height()
        upright = QRect(0 if step.x() > 0 else wide + step.x(), 0, abs(step.x()), tall)
        level = QRect(0, 0 if step.y() > 0 else tall + step.y(), wide, abs(step.y()))
        return [each for each in (upright, level) if not each.isEmpty()]
