"""Paints a picture with a plan, at any zoom, from only as many of its pixels as are on show."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QObject, QRectF, Signal
from PySide6.QtGui import QImage, QPainter, QPixmap, QTransform

from uhfplanner.arrays import Floats
from uhfplanner.mine.plan import Underlay
from uhfplanner.mine.plan.underlay import Picture
from uhfplanner.progress import Progress
from uhfplanner.views.mine.camera import Bounds, Camera
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Theme

if TYPE_CHECKING:
    from uhfplanner.files.picture import Page, Sheet

_STRENGTH, _STRENGTH_ON_A_MAP = 0.8, 0.55
_WHITE = 0xFFFFFFFF
_SPARE = 1.4  # pixels of the screen that one of a smaller level's may stretch over

_last: list[Page] = []  # one at most: a page can take 300 MB


def page_of(picture: Picture, progress: Progress) -> Page:
    """Read once, for the dialog and every map. Slow, so call it off the GUI thread."""
    from uhfplanner.files.picture import read_page

    if page := next((each for each in _last if each.picture is picture), None):
        return page
    _last.clear()
    _last[:] = [page := read_page(picture, progress)]
    return page


@dataclass(frozen=True)
class Backdrop:
    sheet: Sheet
    underlay: Underlay
    theme: Theme
    in_rock_only: bool = False  # so that it changes no colour that the legend explains

    @property
    def bounds(self) -> Bounds:
        sheet = self.sheet
        corners = self._to_local([(0, 0), (sheet.width, 0), (0, sheet.height), (sheet.width, sheet.height)])
        return (*corners.min(axis=0), *corners.max(axis=0))

    def __call__(self, painter: QPainter, camera: Camera) -> None:
        """Over the ground, as ink on clear film would be."""
        area = painter.deviceTransform().mapRect(camera.area).toAlignedRect()
        ground = painter.device()
        assert isinstance(ground, QPixmap)
        if (area := area.intersected(ground.rect())).isEmpty():
            return
        dark, sharpness = self.theme.colour("paper").lightness() < 128, ground.devicePixelRatio()
        film = QImage(area.size(), QImage.Format.Format_RGB32)
        film.fill(_WHITE)
        with QPainter(film) as on_film:
            on_film.translate(-area.topLeft())
            on_film.scale(sharpness, sharpness)
            self._paint(on_film, camera, sharpness)
        if self.in_rock_only:
            under = ground.copy(area).toImage().convertToFormat(QImage.Format.Format_RGB32)
            _pixels(film)[_pixels(under) != self.theme.colour("rock").rgb()] = _WHITE
        if dark:
            film.invertPixels()
        modes = QPainter.CompositionMode
        painter.save()
        painter.setCompositionMode(modes.CompositionMode_Screen if dark else modes.CompositionMode_Multiply)
        painter.setOpacity(_STRENGTH_ON_A_MAP if self.in_rock_only else _STRENGTH)
        painter.drawImage(painter.deviceTransform().inverted()[0].mapRect(QRectF(area)), film)
        painter.restore()

    def _paint(self, painter: QPainter, camera: Camera, sharpness: float) -> None:
        sheet = self.sheet
        level = sheet.level_for(_SPARE * sheet.width / (self.underlay.span * camera.scale * sharpness))
        west, south, east, north = camera.bounds
        seen = self.underlay.to_spots([(west, south), (east, south), (east, north), (west, north)])
        pixels = sheet.to_pixels(seen) / 2**level
        ends = np.clip((pixels.min(axis=0) - 2, pixels.max(axis=0) + 3), 0, sheet.size(level))
        left, top, right, bottom = ends.astype(int).ravel().tolist()
        if left == right or top == bottom:
            return
        part = sheet.image(level, (left, top, right, bottom))
        grey, content = part.mode == "L", part.tobytes()
        layout = QImage.Format.Format_Grayscale8 if grey else QImage.Format.Format_RGB888
        image = QImage(content, *part.size, part.width * (1 if grey else 3), layout)
        steps = np.array([(left, top), (left + 1, top), (left, top + 1)]) * 2**level
        origin, across, down = camera.pixels(self._to_local(steps))
        painter.setTransform(QTransform(*(across - origin), *(down - origin), *origin), combine=True)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(0, 0, image.convertToFormat(QImage.Format.Format_RGB32))

    def _to_local(self, pixels: ArrayLike) -> Floats:
        return self.underlay.to_local(self.sheet.to_spots(pixels))


def _pixels(image: QImage) -> NDArray[np.uint32]:
    return np.frombuffer(image.bits(), np.uint32)


class LiveBackdrop(QObject):
    """The backdrop of a map, whose picture is read off the GUI thread when it is first wanted."""

    arrived = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self.runner = session, Runner(session, self)
        self._asked: Picture | None = None
        self._sheet: Sheet | None = None

    def under(self, underlay: Underlay | None) -> Backdrop | None:
        picture = underlay.picture if underlay and underlay.shown else None
        if picture is not self._asked:
            self._asked, self._sheet = picture, None
            self.runner.stop()
            if picture:
                self.runner.start(lambda progress: page_of(picture, progress).seen, self._take, self._fail)
        if underlay is None or self._sheet is None:
            return None
        return Backdrop(self._sheet, underlay, self._session.theme, in_rock_only=True)

    def _take(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.arrived.emit()

    def _fail(self, reason: str) -> None:
        self._session.told.emit(f"The picture under the plan cannot be shown. {reason}")
