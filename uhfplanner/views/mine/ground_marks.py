"""How walls, crossings, gob and labels are drawn. A mine has thousands, so each kind is drawn at one go."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.editing.crossings import run_of
from uhfplanner.mine.passages.layout import Layout, as_complex, as_points
from uhfplanner.mine.plan import Crossing, Label, Stopping
from uhfplanner.views.mine.camera import Camera
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import rings_path
from uhfplanner.views.theme import Colour, Theme

WALLS = {"stopping": "Stopping", "door": "Door", "seal": "Seal", "off": "Wall switched off"}
OVER, JOINED, GOB, DOUBT = "Passes over", "Joined", "Gob or sealed", "In doubt"

# The strokes of each kind of wall, one over another: a solid bar, a hollow one, a thick one and a faint one.
_STROKES: dict[str, tuple[tuple[Colour, float], ...]] = {
    "stopping": (("paper", 4.5), ("ink", 2.5)),
    "door": (("ink", 5.5), ("paper", 3.0)),
    "seal": (("paper", 8.0), ("ink", 6.0)),
    "off": (("faint", 1.0),),
}
_FULL_WALL, _SHORTEST_WALL = 12.0, 3.0  # pixels: a shorter wall is drawn thinner, and none is shorter
_INTO_ROCK = 2.5  # pixels at each end, so that a wall shows against the darkest shading
_MOST_SMOOTH = 300  # walls in view
_SMALLEST_CROSSING = 5.0  # pixels, from its middle to a corner
_HATCH = 7  # pixels between lines
_MOST_LABELS, _MOST_DOUBTS = 80, 60


@dataclass(frozen=True, eq=False)
class Walls:
    spans: Floats  # [wall, end, x or y]
    kinds: np.ndarray  # keys of WALLS

    def paint(self, pen: Pen) -> None:
        shown = pen.sees(self.spans.mean(axis=1), margin=30)
        ends = as_complex(pen.camera.pixels(self.spans[shown])).reshape(-1, 2)
        if not len(ends):
            return
        middle, across = ends.mean(axis=1), ends[:, 1] - ends[:, 0]
        half = np.maximum(np.abs(across), _SHORTEST_WALL) / 2 * np.exp(1j * np.angle(across))
        weight = min(float(np.median(np.abs(half))) * 2 / _FULL_WALL / pen.theme.scale, 1)
        half *= 1 + _INTO_ROCK * weight / np.abs(half)
        lines = as_points(np.column_stack((middle - half, middle + half))).reshape(-1, 4)
        pen.painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(lines) <= _MOST_SMOOTH)
        for kind in WALLS:
            _stroke_walls(
                pen, kind, [QLineF(*each) for each in lines[self.kinds[shown] == kind].tolist()], weight
            )
        pen.painter.setRenderHint(QPainter.RenderHint.Antialiasing)


@lru_cache(maxsize=4)
def walls_of(stoppings: tuple[Stopping, ...], layout: Layout | None, width: float) -> Walls:
    """With no `layout` to find the ribs, each is `width` long."""
    kinds = np.array([each.use if each.on else "off" for each in stoppings])
    if layout:
        return Walls(layout.spans(stoppings), kinds)
    half = 0.5j * width * np.exp(-1j * np.array([each.azimuth or 0.0 for each in stoppings]))
    middle = as_complex([each.at for each in stoppings])
    return Walls(as_points(np.column_stack((middle - half, middle + half))), kinds)


def _stroke_walls(pen: Pen, kind: str, lines: list[QLineF], weight: float = 1.0) -> None:
    """A wall that is too small for its rim is drawn without."""
    strokes = _STROKES[kind]
    for colour, width in (strokes[-1:] if weight < 0.5 and kind != "door" else strokes) if lines else ():
        stroke = pen.theme.pen(colour, max(width * weight, 1))
        stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.painter.setPen(stroke)
        pen.painter.drawLines(lines)


def paint_crossing(pen: Pen, crossing: Crossing, upper_colour: QColor | None) -> None:
    """As a bridge is drawn on a road map; and larger than life where it would be too small to click."""
    middle, ribs = np.array(crossing.at), crossing.ribs(upper=True)
    radius = np.linalg.norm(np.subtract(crossing.outline, middle), axis=1).max() * pen.camera.scale
    grown = max(_SMALLEST_CROSSING * pen.theme.scale / max(radius, 1e-6), 1)
    outline = middle + grown * np.subtract(crossing.outline, middle)
    if crossing.joined:
        pen.line([*outline, outline[0]], "ink", 1.2, "dot")
        return
    if upper_colour:
        pen.painter.setPen(Qt.PenStyle.NoPen)
        pen.painter.setBrush(upper_colour)
        pen.painter.drawPolygon(pen.polygon(outline))
    run, ends = run_of(crossing, upper=True), grown * as_complex(ribs - middle)
    own = (ends / run).reshape(-1, 2)  # along the upper roadway, and to its left
    for side in (-1, 1):
        rib = np.sort_complex(own[side * own.imag.mean(axis=1) > 0].ravel())
        if len(rib):
            wing = np.abs(rib.imag).mean() * 0.7
            winged = np.r_[rib[0] + wing * (side * 1j - 1), rib, rib[-1] + wing * (side * 1j + 1)]
            pen.line(middle + as_points(winged * run), "ink", 2 if grown == 1 else 1.5)


def paint_gob(painter: QPainter, camera: Camera, theme: Theme, gob: shapely.MultiPolygon) -> None:
    """The hatching is fixed to the ground, so that it joins up as the map is panned."""
    if gob.is_empty:
        return
    path = rings_path(camera, gob)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipPath(path, Qt.ClipOperation.IntersectClip)
    origin = camera.pixel((0, 0))
    _hatch(painter, theme, camera.area & path.boundingRect(), origin.x() + origin.y())
    painter.restore()
    painter.strokePath(path, theme.pen("faint"))


def _hatch(painter: QPainter, theme: Theme, area: QRectF, phase: float = 0.0) -> None:
    painter.fillRect(area, theme.colour("rock"))
    painter.setPen(QPen(theme.colour("ink", 0.45), 1))
    top, bottom, first = area.top(), area.bottom(), area.left() + area.top()
    for each in np.arange(first - (first - phase) % _HATCH, area.right() + bottom, _HATCH).tolist():
        painter.drawLine(QLineF(each - top, top, each - bottom, bottom))


def paint_labels(pen: Pen, labels: Sequence[Label], places: Floats) -> None:
    """As many as have room, evenly spread. They come in as the map is zoomed."""
    for each in _spread(pen, places, 4 * pen.size, 2.5 * pen.size, _MOST_LABELS):
        pen.caption(labels[each].at, labels[each].text)


def _spread(pen: Pen, places: Floats, wide: float, tall: float, most: int) -> Ints:
    """One place in each patch of the screen, with patches large enough that there are at `most` so many."""
    while len(shown := pen.thinned(places, wide, tall)) > most:
        wide, tall = 1.5 * wide, 1.5 * tall
    return shown


def paint_doubts(pen: Pen, places: Floats) -> None:
    for each in _spread(pen, places, 4 * pen.size, 4 * pen.size, _MOST_DOUBTS):
        _query(pen, pen.camera.pixel(places[each]), 1.5 * pen.size)


def _query(pen: Pen, at: QPointF, radius: float) -> None:
    """A broken ring, which leaves what is doubted in sight."""
    pen.painter.setBrush(Qt.BrushStyle.NoBrush)
    for stroke in (pen.theme.pen("paper", 4), pen.theme.pen("alarm", 2, "dot")):
        pen.painter.setPen(stroke)
        pen.painter.drawEllipse(at, radius, radius)


def paint_key(pen: Pen, name: str, at: QPointF) -> None:
    """The legend's sample of a kind of wall or crossing, of gob or of a doubt."""
    size, painter = 0.85 * pen.size, pen.painter
    box = QRectF(at, at).adjusted(-size, -size, size, size)
    if name == GOB:
        painter.save()
        painter.setClipRect(box)
        _hatch(painter, pen.theme, box)
        painter.restore()
    elif name == DOUBT:
        _query(pen, at, size)
    elif name in (OVER, JOINED):
        square = Crossing(((-1, -1), (1, -1), (1, 1), (-1, 1)), (0, 2), (1, 3), joined=name == JOINED)
        paint_crossing(Pen(painter, Camera(box, (0, 0), 0.6 * size), pen.theme), square, None)
    else:
        kind = next(key for key, title in WALLS.items() if title == name)
        _stroke_walls(pen, kind, [QLineF(at - QPointF(0, size), at + QPointF(0, size))])
