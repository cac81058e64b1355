"""A whole map: shading, marks, links, legend and scale. The screen, exports and reports all paint this."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QColor, QPainter

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.coverage.chain import Hop, hops
from uhfplanner.mine.feeder import Circuit
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Belt, Equipment, Mark, Note, Radio, Reflector, Stopping
from uhfplanner.mine.plan.marks import M
from uhfplanner.mine.shading import Shading
from uhfplanner.model.units import System
from uhfplanner.views.mine import cables, ground_marks, layers
from uhfplanner.views.mine.antennas import paint_antennas
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.legend import LINK, Key, legend_height, paint_legend
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import Terrain
from uhfplanner.views.theme import Theme

Overlay = Callable[[Pen], object]
Backdrop = Callable[[QPainter, Camera], object]


_MOST_NAMED = (
    40  # with more reflectors, or more of a drawing's marks, than this in view, their names hide the map
)
_ASIDE = (-0.4, 0.45)  # of a symbol's size, so that a link hides neither its entry's colour nor a cable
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
    hidden: Collection[str] = ()  # layers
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
        return area.adjusted(0, 0, 0, -legend_height(self._keys, self.theme, area))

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
        paint_legend(Pen(painter, camera, self.theme), self._keys, area, self.system)

    def _seen(self, marks: Sequence[M]) -> Sequence[M]:
        return [each for each in marks if layers.layer_of(each) not in self.hidden] if self.hidden else marks

    @cached_property
    def _stoppings(self) -> tuple[Stopping, ...]:
        return tuple(mark for mark in self.marks if isinstance(mark, Stopping))

    @cached_property
    def _walls(self) -> ground_marks.Walls:
        return ground_marks.walls_of(tuple(self._seen(self._stoppings)), self.terrain.layout, self.room_width)

    @cached_property
    def _others(self) -> list[Mark]:
        return [mark for mark in self._seen(self.marks) if not isinstance(mark, (Stopping, *cables.KINDS))]

    @cached_property
    def _cables(self) -> list[Mark]:
        """And damage."""
        return [mark for mark in self._seen(self.marks) if isinstance(mark, cables.KINDS)]

    @property
    def _circuit(self) -> Circuit | None:
        return self.coverage.circuit if self.coverage and layers.FEEDER not in self.hidden else None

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
        idle, aside = self._idle, np.multiply(_ASIDE, pen.size / pen.camera.scale)
        for hop in self._hops:
            pen.line(hop.points + aside, "ink" if hop.margin_db >= 0 else "alarm", 1.2, "dashdot")
        for overlay in self.overlays:
            overlay(pen)
        for mark in self._others:
            if isinstance(mark, Radio) and self.equipment:
                paint_antennas(pen, mark, self.equipment, self.terrain.layout)
        points = [mark for mark in self._others if mark.form == "point" and pen.sees(mark.at)[0]]
        for mark in sorted(points, key=lambda mark: isinstance(mark, Radio)):
            pen.mark(mark, working=mark not in idle)
        cables.paint_devices(pen, self._cables, self._circuit)
        if layers.NAMES not in self.hidden:
            self._paint_names(pen, points)
        if layers.LABELS not in self.hidden:
            ground_marks.paint_labels(pen, self.terrain.workings.labels, self._places["labels"])

    def _paint_names(self, pen: Pen, points: Sequence[Mark]) -> None:
        idle = self._idle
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
        for hop in self._hops:
            pen.label(hop.middle, hop.words, "ink" if hop.margin_db >= 0 else "alarm")
        for radio in (mark for mark in own if isinstance(mark, Radio) and self.equipment):
            for place, at in enumerate(radio.points[1:], 1):
                pen.label(at, f"Antenna {place + radio.own_antenna}")
        for mark in minor if len(minor) <= _MOST_NAMED else ():
            pen.label(mark.at, mark.name.removeprefix(f"{Reflector.title} "))  # its symbol says the rest
        cables.paint_names(pen, self._cables)

    @cached_property
    def _hops(self) -> list[Hop]:
        shown = self.linked and layers.LINKS not in self.hidden
        return hops(self.coverage) if self.coverage and shown else []

    @cached_property
    def _idle(self) -> list[Radio]:
        """The repeaters that no chain of links joins to a base."""
        if (coverage := self.coverage) is None:
            return []
        return [radio for radio, serves in zip(coverage.radios, coverage.serving, strict=True) if not serves]

    def _brushes(self, shading: Shading) -> Sequence[QBrush]:
        return self.brushes or [QBrush(QColor(colour)) for _, colour in shading.keys]

    @cached_property
    def _keys(self) -> list[tuple[str, Key]]:
        keys: list[tuple[str, Key]] = []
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
        return [*keys, *kinds.items(), *[(LINK, LINK)] * bool(self._hops), *((name, name) for name in names)]


@lru_cache(maxsize=64)
def course(layout: Layout | None, mark: Mark, stoppings: tuple[Stopping, ...]) -> Floats | None:
    """The way that a path takes along the passages, if there is one."""
    with suppress(InputError):
        return layout.followed(mark, stoppings).points if layout else None
    return None
