"""A radio's antennas on a map: their coax, and the arrows by which they are aimed."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from uhfplanner.errors import InputError
from uhfplanner.mine.equipment.hanging import is_aimed
from uhfplanner.mine.equipment.wiring import coax_to
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Equipment, Point, Radio
from uhfplanner.views.mine.symbols import Pen

_ARROW = 4.5  # in sizes of a symbol
_BARB = 1.0
_BARB_ANGLE = math.radians(150)


def _ahead(at: Point, azimuth: float, metres: float) -> Point:
    return at[0] + metres * math.sin(azimuth), at[1] + metres * math.cos(azimuth)


def arrow_tips(radio: Radio, equipment: Equipment, size: float) -> Iterator[tuple[int, Point]]:
    """Of each aimed antenna, by its place in the radio's points. `size` is a symbol's, in metres."""
    for place, mounting in radio.mountings.items():
        if is_aimed(mounting, equipment):
            yield place, _ahead(radio.points[place], mounting.azimuth, _ARROW * size)


def paint_antennas(pen: Pen, radio: Radio, equipment: Equipment, layout: Layout | None) -> None:
    size = pen.size / pen.camera.scale
    pen.painter.setOpacity(1.0 if radio.on else 0.5)
    for place, at in enumerate(radio.points[1:], 1):
        route = np.array([radio.at, at])
        with suppress(InputError):
            route = coax_to(radio, place, equipment, layout).route if layout else route
        pen.line(route, "green", 2)
    for place, _ in arrow_tips(radio, equipment, size):
        at, mounting = radio.points[place], radio.mountings[place]
        _paint_arrow(pen, at, mounting.azimuth, _ARROW * size, size)
        if (kind := equipment.find("antennas", mounting.antenna)).form == "pair" and not kind.cuts:
            _paint_arrow(pen, at, mounting.azimuth + math.pi, 0.75 * _ARROW * size, size)
    if radio.fed:
        pen.dots(radio.points[1:], [pen.theme.green] * len(radio.fed), 5)
    pen.painter.setOpacity(1.0)


def _paint_arrow(pen: Pen, at: Point, azimuth: float, length: float, size: float) -> None:
    tip = _ahead(at, azimuth, length)
    left, right = (_ahead(tip, azimuth + side, _BARB * size) for side in (-_BARB_ANGLE, _BARB_ANGLE))
    pen.line([at, tip, left, right, tip], "ink", 2)
