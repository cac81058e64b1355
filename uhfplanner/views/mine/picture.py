"""A whole map: shading, marks, links, legend and scale. The screen, exports and reports all paint this."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.feeder import Circuit
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Belt, Equipment, Mark, Note, Radio, Reflector, Stopping
from uhfplanner.mine.shading import Shading
from uhfplanner.model.units import LENGTH, System
from uhfplanner.views.charts.figure import round_up
from uhfplanner.views.mine import cables, ground_marks
from uhfplanner.views.mine.antennas import paint_antennas
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.theme import Theme

Overlay = Callable[[Pen], object]
Backdrop = Callable[[QPainter, Camera], object]
_Key = QBrush | Mark | str | None  # a colour, a mark's symbol, a name for `paint_key`, or a heading

_MOST_NAMED = (
    40  # with more reflectors, or more of a drawing's marks, than this in view, their names hide the map
)
_MOST_KEYS = 14
_LONGEST_CROSSING = 50.0  # m, from its middle


@dataclass(frozen=True, eq=False)
class MapPicture:
    terrain: Terrain
    theme: Theme
    system: System
    marks: Sequence[Mark] = ()
    shading: Shading | None = None
    coverage: Coverage | None = None  # for the links between its radios
    overlays: Sequence[Overlay] = ()  # drawn over the shading and under the devices
    brushes: Sequence[QBrush] | None = None  # in place of the shading's colours, on paper
    doubts: Sequence[Note] = ()
    backdrop: Backdrop | None = None  # what the plan was made from. It is painted with the ground
    room_width: float = 6.0  # m: the length of a wall, where the terrain has no layout
    equipment: Equipment | None = None  # without it, no antenna is drawn
    linked: bool = True  # whether the links between radios are drawn

    def paint_on(self, painter: QPainter, area: QRectF, camera: Camera | None = None) -> None:
        """All of it as vectors: the whole mine, unless a `camera` is given."""
        camera = camera or self.fitted(area)
        shading = self.shading or Shading("", (("", self.theme.paper),), np.zeros(self.terrain.cells, int))
        painter.save()
        painter.setClipRect(camera.area)
        outline = self.theme.pen("ink", 0.4) if self.brushes else None
        self.terrain.paint_shapes(painter, camera, shading.cells, self._brushes(shading), outline)
        self._paint_gob_and_crossings(painter, camera)
        painter.restore()
        self.paint_over(painter, area, camera)

    def fitted(self, area: QRectF) -> Camera:
        return Camera.fitting(self.above_legend(area), self.terrain.bounds, 16 * self.theme.scale)

    def above_legend(self, area: QRectF) -> QRectF:
        return area.adjusted(0, 0, 0, -self._legend(area)[1])

    def paint_ground(self, painter: QPainter, camera: Camera, part: QRectF) -> None:
        colours = [colour for _, colour in self.shading.keys] if self.shading else [self.theme.paper]
        self.terrain.paint(painter, camera, part, self.shading.cells if self.shading else None, colours)
        self._paint_gob_and_crossings(painter, camera.cropped(part))
        if self.backdrop:
            self.backdrop(painter, camera.cropped(part))

    def paint_over(self, painter: QPainter, area: QRectF, camera: Camera) -> None:
        painter.save()
        painter.setClipRect(camera.area)
        self._paint_marks(Pen(painter, camera, self.theme))
        painter.restore()
        self._paint_legend(painter, area, camera)

    @cached_property
    def _stoppings(self) -> tuple[Stopping, ...]:
        return tuple(mark for mark in self.marks if isinstance(mark, Stopping))

    @cached_property
    def _walls(self) -> ground_marks.Walls:
        return ground_marks.walls_of(self._stoppings, self.terrain.layout, self.room_width)

    @cached_property
    def _others(self) -> list[Mark]:
        return [mark for mark in self.marks if not isinstance(mark, (Stopping, *cables.KINDS))]

    @cached_property
    def _cables(self) -> list[Mark]:
        """And damage."""
        return [mark for mark in self.marks if isinstance(mark, cables.KINDS)]

    @property
    def _circuit(self) -> Circuit | None:
        return self.coverage.circuit if self.coverage else None

    @cached_property
    def _places(self) -> dict[str, Floats]:
        workings = self.terrain.workings
        points = {
            "labels": [each.at for each in workings.labels],
            "crossings": [each.at for each in workings.crossings],
            "doubts": [at for each in self.doubts for at in each.positions],
        }
        return {name: np.reshape(each, (-1, 2)) for name, each in points.items()}

    def _paint_gob_and_crossings(self, painter: QPainter, camera: Camera) -> None:
        workings, layout, shading = self.terrain.workings, self.terrain.layout, self.shading
        ground_marks.paint_gob(painter, camera, self.theme, workings.gob)
        pen, places = Pen(painter, camera, self.theme), self._places["crossings"]
        shown = np.flatnonzero(pen.sees(places, 2 * pen.size + _LONGEST_CROSSING * camera.scale))
        colours: list[QColor | None] = [None] * len(shown)
        if layout and shading and len(shown):  # what stands inside a crossing is in the upper roadway
            colours = [
                QColor(shading.keys[key][1]) for key in shading.cells[layout.nearest_cell(places[shown])]
            ]
        for each, colour in zip(shown, colours, strict=True):
            ground_marks.paint_crossing(pen, workings.crossings[each], colour)

    def _paint_marks(self, pen: Pen) -> None:
        for mark in self._others:
            if mark.form != "point":
                follows = mark.form == "path" and not mark.drawn
                pen.mark(mark, course(self.terrain.layout, mark, self._stoppings) if follows else None)
        cables.paint_lines(pen, self._cables, self.terrain.layout, self._circuit)
        self._walls.paint(pen)
        ground_marks.paint_doubts(pen, self._places["doubts"])
        links, idle = self._links()
        links *= self.linked
        for ends, margin in links:
            pen.line(ends, "ink" if margin >= 0 else "alarm", 1.2, "dashdot")
        for overlay in self.overlays:
            overlay(pen)
        for mark in self._others:
            if isinstance(mark, Radio) and self.equipment:
                paint_antennas(pen, mark, self.equipment, self.terrain.layout)
        points = [mark for mark in self._others if mark.form == "point" and pen.sees(mark.at)[0]]
        for mark in sorted(points, key=lambda mark: isinstance(mark, Radio)):
            pen.mark(mark, working=mark not in idle)
        cables.paint_devices(pen, self._cables, self._circuit)
        minor = [mark for mark in points if isinstance(mark, Reflector)]
        drawn = [mark for mark in self._others if mark.drawn and not isinstance(mark, Belt)]
        own = [mark for mark in self._others if not (mark.drawn or isinstance(mark, Reflector))]
        for mark in (*own, *(drawn if len(drawn) <= _MOST_NAMED else ())):
            pen.label(
                np.mean(mark.points, axis=0)
                if mark.form == "outline"
                else mark.points[-(mark.form == "path")],
                mark.name + ": no link" * (mark in idle),
                "alarm" if mark in idle else "ink",
            )
        for ends, margin in links:
            pen.label(
                ends.mean(axis=0),
                f"Link {margin:+.0f} dB".replace("-", "−"),
                "ink" if margin >= 0 else "alarm",
            )
        for radio in (mark for mark in own if isinstance(mark, Radio) and self.equipment):
            for place, at in enumerate(radio.points[1:], 1):
                pen.label(at, f"Antenna {place + radio.own_antenna}")
        for mark in minor if len(minor) <= _MOST_NAMED else ():
            pen.label(mark.at, mark.name.removeprefix(f"{Reflector.title} "))  # its symbol says the rest
        cables.paint_names(pen, self._cables)
        ground_marks.paint_labels(pen, self.terrain.workings.labels, self._places["labels"])

    def _links(self) -> tuple[list[tuple[Floats, float]], list[Radio]]:
        """The strongest chain to each repeater, with a failing link to each that has none; and those."""
        if (coverage := self.coverage) is None:
            return [], []
        radios, links = coverage.radios, sorted(coverage.links, key=lambda link: -link.margin_db)
        joined, drawn = {index for index, radio in enumerate(radios) if radio.role != "repeater"}, []
        while link := next((each for each in links if (each.one in joined) != (each.other in joined)), None):
            joined |= {link.one, link.other}
            drawn.append((np.array([radios[link.one].at, radios[link.other].at]), link.margin_db))
        return drawn, [radio for radio, serves in zip(radios, coverage.serving, strict=True) if not serves]

    def _brushes(self, shading: Shading) -> Sequence[QBrush]:
        return self.brushes or [QBrush(QColor(colour)) for _, colour in shading.keys]

    @cached_property
    def _keys(self) -> list[tuple[str, _Key]]:
        keys: list[tuple[str, _Key]] = []
        if shading := self.shading:
            keys += [(shading.title, None)] * bool(shading.title)
            keys += list(zip((label for label, _ in shading.keys), self._brushes(shading), strict=True))[
                :_MOST_KEYS
            ]
        kinds = {
            "Repeater" if getattr(mark, "role", "base") != "base" else mark.title: mark
            for mark in self._others
            if mark.form != "outline"
        }
        workings = self.terrain.workings
        present = {
            **{title: kind in self._walls.kinds.tolist() for kind, title in ground_marks.WALLS.items()},
            ground_marks.OVER: bool(workings.overpasses),
            ground_marks.JOINED: any(each.joined for each in workings.crossings),
            ground_marks.GOB: not workings.gob.is_empty,
            ground_marks.DOUBT: any(each.positions for each in self.doubts),
        }
        names = *cables.keys(self._cables, self._circuit), *filter(present.get, present)
        return [*keys, *kinds.items(), *((name, name) for name in names)]

    def _legend(self, area: QRectF) -> tuple[list[tuple[QPointF, str, _Key]], float]:
        """Where each entry goes, from the legend's top left corner, and the legend's height."""
        metrics, placed = QFontMetricsF(self.theme.font(0.9)), []
        line, x, y = metrics.height(), 0.0, 1.0
        for label, key in self._keys:
            label = metrics.elidedText(label, Qt.TextElideMode.ElideRight, 10 * line)
            width = metrics.horizontalAdvance(label) + line * (0.7 if key is None else 2.4)
            if x and x + width > area.width() - 11 * line:
                x, y = 0.0, y + 1.4
            placed.append((QPointF(x, y * line), label, key))
            x += width
        return placed, (y + 0.9) * line

    def _paint_legend(self, painter: QPainter, area: QRectF, camera: Camera) -> None:
        theme, strip = self.theme, QRectF(camera.area.bottomLeft(), area.bottomRight())
        painter.fillRect(strip, theme.colour("paper"))
        pen, metrics = Pen(painter, camera, theme), QFontMetricsF(theme.font(0.9))
        line, baseline = metrics.height(), metrics.capHeight() / 2
        for at, label, key in self._legend(area)[0]:
            middle = strip.topLeft() + at + QPointF(0.7 * line, 0)
            if isinstance(key, Mark):
                pen.symbol(key, middle)
            elif isinstance(key, str):
                (cables if key in cables.TITLES else ground_marks).paint_key(pen, key, middle)
            elif key is not None:
                painter.setPen(theme.pen("faint"))
                painter.setBrush(key)
                painter.drawRect(
                    QRectF(middle, middle).adjusted(-line / 2, -line / 2.4, line / 2, line / 2.4)
                )
            painter.setPen(theme.colour("ink"))
            painter.drawText(middle + QPointF(line * (-0.7 if key is None else 0.95), baseline), label)

        unit = LENGTH.unit(self.system)
        length = round_up(unit.from_si(2 * line / camera.scale), (1, 2, 5))
        right = QPointF(strip.right() - 2.2 * line, strip.top() + line)
        left, tick = right - QPointF(unit.to_si(length) * camera.scale, 0), QPointF(0, line / 4)
        text = unit.write(unit.to_si(length))
        painter.drawText(left + QPointF(-metrics.horizontalAdvance(text) - 5, baseline), text)
        painter.drawText(right + QPointF(0.6 * line, baseline), "N↑")
        painter.setPen(theme.pen("ink", 1.5))
        painter.drawPolyline([left - tick, left + tick, right + tick, right - tick])


@lru_cache(maxsize=64)
def course(layout: Layout | None, mark: Mark, stoppings: tuple[Stopping, ...]) -> Floats | None:
    """The way that a path takes along the passages, if there is one."""
    with suppress(InputError):
        return layout.followed(mark, stoppings).points if layout else None
    return None
