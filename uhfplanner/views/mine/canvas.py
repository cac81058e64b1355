"""The map as a widget: it pans and zooms by itself, and tells its `Tool` of everything else."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from uhfplanner.mine.plan import Point
from uhfplanner.views.mine.camera import Bounds, Camera
from uhfplanner.views.mine.ground import Ground
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.symbols import Pen

Key = Qt.Key
_ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}
_ZOOMS = {Key.Key_Plus: 1.5, Key.Key_Equal: 1.5, Key.Key_Minus: 1 / 1.5}
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_ARROW_PIXELS = 6
_SURROUNDINGS = 80.0  # m, to each side of what is closed in on


class Tool:
    """What the mouse and keyboard do on a map. This one does nothing."""

    title = hint = ""
    key = ""  # that picks it up, if not its number
    settings: QWidget | None = None  # shown while it is in use

    def begin(self) -> None:
        """It has been picked up."""

    def grab(self, point: Point) -> bool:
        """Whether a press here takes hold of something. If not, dragging pans."""
        return False

    def drag(self, point: Point) -> None: ...

    def drop(self) -> None: ...

    def click(self, point: Point) -> None: ...

    def finish(self) -> None:
        """A double click, or Enter."""

    def take_back(self) -> None:
        """Backspace."""

    def paint(self, pen: Pen, pointer: Point | None) -> None: ...


class MapCanvas(QWidget):
    """Arrow keys move a pointer; Space clicks there; with Shift held they drag. +, − and Home zoom."""

    menu_wanted = Signal(object)  # at a point, by a right click or the Menu key

    def __init__(self) -> None:
        super().__init__()
        self.picture: MapPicture | None = None
        self.tool = Tool()
        self.describe: Callable[[Point], str] = lambda point: ""
        self.pointer: Point | None = None
        self.moved: Camera | None = None  # None shows the whole mine
        self._pressed: QPointF | None = None
        self.adding = False  # Shift or Ctrl was down at the press
        self._holding = self._dragged = self._by_keys = False
        self._ground = Ground()
        self.setAccessibleName("Map")
        self.setMinimumSize(300, 200)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    @property
    def camera(self) -> Camera:
        assert self.picture
        fitted = self.picture.fitted(QRectF(self.rect()))
        return replace(self.moved, area=fitted.area) if self.moved else fitted

    def show_picture(self, picture: MapPicture | None) -> None:
        if not (
            picture and self.picture and picture.terrain.workings.frame is self.picture.terrain.workings.frame
        ):
            self.moved = None
        self.picture = picture
        self.update()

    def look(self, camera: Camera | None) -> None:
        self.moved = camera
        self.update()

    def bring_into_view(self, bounds: Bounds) -> None:
        if self.picture and not all(
            self.camera.area.contains(self.camera.pixel(each)) for each in (bounds[:2], bounds[2:])
        ):
            fitted = Camera.fitting(self.camera.area, bounds, 30)
            self.look(replace(fitted, scale=min(fitted.scale, self.camera.scale)))

    def close_in(self, points: Sequence[Point]) -> None:
        """On some points and their surroundings."""
        if self.picture and points:
            low, high = np.min(points, axis=0) - _SURROUNDINGS, np.max(points, axis=0) + _SURROUNDINGS
            self.look(Camera.fitting(self.camera.area, (*low, *high)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if not (picture := self.picture):
                painter.fillRect(self.rect(), self.palette().base())
                return
            camera = self.camera
            painter.drawPixmap(0, 0, self._ground.pixmap(picture, camera, self.devicePixelRatioF()))
            picture.paint_over(painter, QRectF(self.rect()), camera)
            painter.setClipRect(camera.area)
            self.tool.paint(pen := Pen(painter, camera, picture.theme), self.pointer)
            if self.pointer and not self._dragged:
                self._paint_readout(pen, self.pointer)

    def _paint_readout(self, pen: Pen, point: Point) -> None:
        painter, at, area = pen.painter, pen.camera.pixel(point), pen.camera.area
        if self._by_keys:
            pen.ring(point, "ink")
            pen.dots(point, [pen.theme.paper], 2)
        if text := self.describe(point):
            box = QRectF(at + QPointF(18, 18), QFontMetricsF(painter.font()).size(0, text)).adjusted(
                0, 0, 10, 6
            )
            if box.right() > area.right():
                box.moveRight(at.x() - 14)
            if box.bottom() > area.bottom():
                box.moveBottom(at.y() - 14)
            painter.setPen(pen.theme.pen("ink"))
            painter.setBrush(pen.theme.colour("paper", 0.95))
            painter.drawRect(box)
            painter.drawText(box.adjusted(5, 3, 0, 0), Qt.AlignmentFlag.AlignLeft, text)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.picture and self.camera.area.contains(event.position()) and self._pressed is None:
            self._pressed, self._dragged = event.position(), False
            self.adding = bool(event.modifiers() & _ADDING)
            self._holding = event.button() == Qt.MouseButton.LeftButton and self.tool.grab(
                self.camera.point(event.position())
            )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.picture:
            return
        at = event.position()
        if self._pressed is not None:
            self._dragged |= (at - self._pressed).manhattanLength() >= QApplication.startDragDistance() / 2
            if self._dragged and self._holding:
                self.tool.drag(self.camera.point(at))
            elif self._dragged:
                self.look(self.camera.panned(at - self._pressed))
                self._pressed = at
        self._point_at(self.camera.point(at) if self.camera.area.contains(at) else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = event.button() if self._pressed is not None and not self._dragged else None
        self._pressed, self._dragged = None, False
        if self._holding:
            self._let_go()
        elif self.picture and clicked == Qt.MouseButton.LeftButton:
            self.tool.click(self.camera.point(event.position()))
        elif self.picture and clicked == Qt.MouseButton.RightButton:
            self.menu_wanted.emit(self.camera.point(event.position()))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not event.modifiers() & _ADDING:
            self.tool.finish()
        else:
            self.mousePressEvent(event)
        self.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The mouse's own comes at the press on some systems, and would stop the right button panning."""
        if self.picture and event.reason() == QContextMenuEvent.Reason.Keyboard:
            self.menu_wanted.emit(self.pointer or self.camera.centre)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.picture:
            self.look(self.camera.zoomed(1.002 ** event.angleDelta().y(), event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The pointer shows that the map has the keys."""
        if self.picture and event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        ):
            self._point_at(self.camera.centre, by_keys=True)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self._by_keys and event.reason() != Qt.FocusReason.PopupFocusReason:
            self._let_go()
            self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.picture:
            event.ignore()
            return
        key, camera = event.key(), self.camera
        point = self.pointer or camera.centre
        if key in _ARROWS:
            self._step(point, QPointF(*_ARROWS[Key(key)]), event.modifiers())
        elif key in _ZOOMS:
            self.look(camera.zoomed(_ZOOMS[Key(key)], camera.pixel(point)))
        elif key == Key.Key_Home:
            self.look(None)
        elif key == Key.Key_Space:
            self._point_at(point, by_keys=True)
            self.adding = bool(event.modifiers() & _ADDING)
            self.tool.drop() if self.tool.grab(point) else self.tool.click(point)
        elif key in (Key.Key_Return, Key.Key_Enter):
            self.tool.finish()
        elif key == Key.Key_Backspace:
            self.tool.take_back()
        elif key == Key.Key_F10 and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.menu_wanted.emit(point)
        else:
            event.ignore()
        self.update()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Key.Key_Shift and self._by_keys:
            self._let_go()

    def _step(self, point: Point, direction: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if modifiers & Qt.KeyboardModifier.ShiftModifier and not self._holding:
            self.adding = False
            self._holding = self.tool.grab(point)
            if not self._holding:  # there is nothing here to drag, so it is as Shift with the mouse
                self.adding = True
                self._holding = self.tool.grab(point)
        by = direction * _ARROW_PIXELS * (8 if modifiers & Qt.KeyboardModifier.ControlModifier else 1)
        at = self.camera.pixel(point) + by
        point = self.camera.point(at)
        if not self.camera.area.adjusted(20, 20, -20, -20).contains(at):
            self.look(self.camera.panned(-by))
        self._point_at(point, by_keys=True)
        if self._holding:
            self.tool.drag(point)

    def _let_go(self) -> None:
        if self._holding:
            self._holding = False
            self.tool.drop()

    def _point_at(self, point: Point | None, *, by_keys: bool = False) -> None:
        self.pointer, self._by_keys = point, by_keys
        self.update()
