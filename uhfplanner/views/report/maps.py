"""The map with its routes drawn wide: the engineer's, and the crew's, which the briefing shows too."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from string import ascii_uppercase

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPen
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats, Ints
from uhfplanner.findings import crew
from uhfplanner.findings.escapeways import Walk, runs
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.doubts import doubts
from uhfplanner.mine.plan import Amplifier, Damage, Feeder, Mark, Place, Radio, Reflector, Route, Stopping
from uhfplanner.model.units import System
from uhfplanner.text import shortened
from uhfplanner.views.mine.picture import MapPicture
from uhfplanner.views.mine.symbols import Pen
from uhfplanner.views.mine.terrain import terrain_of
from uhfplanner.views.theme import Theme

_MOST_TAGGED = 8  # routes
_BAND, _CASING = 6.5, 1.2  # pixels
_MOST_NAMED = 24  # devices
_CREW_SEES = (Radio, Reflector, Feeder, Stopping, Place, Damage)


def overview(coverage: Coverage, walks: Sequence[Walk], theme: Theme, system: System) -> MapPicture:
    """All that is switched on, without the links between radios."""
    plan = coverage.plan
    marks: list[Mark] = [mark for mark in plan.marks if mark.on]
    devices = [mark for mark in marks if isinstance(mark, Radio | Reflector | Amplifier)]
    if len(devices) > _MOST_NAMED:
        marks = [_nameless(mark) if _is_minor(mark, coverage) else mark for mark in marks]
    shaded = shading.shade(coverage) if coverage.servers else None
    return replace(_picture(coverage, walks, theme, system, marks, shaded), equipment=plan.equipment)


def crew_map(
    coverage: Coverage,
    walks: Sequence[Walk],
    theme: Theme,
    system: System,
    colours: Sequence[str] | None = None,
    lost: Ints | None = None,
) -> MapPicture:
    """In the crew's words, with only what the crew needs. `colours` are of dead, marginal and talk."""
    usual = shading.picking_out(coverage, [] if lost is None else [("Lost by this failure", lost)])
    labels = (*crew.STATES, *(label for label, _ in usual.keys[len(crew.STATES) :]))
    keys = tuple(zip(labels, colours or [colour for _, colour in usual.keys], strict=True))
    serving = [radio for radio, serves in zip(coverage.radios, coverage.serving, strict=True) if serves]
    marks = [
        _nameless(mark) if isinstance(mark, Reflector | Feeder) or _is_minor(mark, coverage) else mark
        for mark in coverage.plan.marks
        if mark.on and isinstance(mark, _CREW_SEES) and (not isinstance(mark, Radio) or mark in serving)
    ]
    return _picture(coverage, walks, theme, system, marks, replace(usual, keys=keys))


def _is_minor(mark: Mark, coverage: Coverage) -> bool:
    """A repeater that has no link keeps its name, and the map's word of that."""
    if isinstance(mark, Radio) and mark.role != "base" and mark in coverage.radios:
        return bool(coverage.serving[coverage.radios.index(mark)])
    return False


def _nameless(mark: Mark) -> Mark:
    return replace(mark, name="")


def _picture(
    coverage: Coverage,
    walks: Sequence[Walk],
    theme: Theme,
    system: System,
    marks: Sequence[Mark],
    shaded: shading.Shading | None,
) -> MapPicture:
    plan = coverage.plan
    blank = shading.Shading("", (("", theme.paper),), np.zeros(len(coverage.gain), int))
    points = np.reshape([mark.at for mark in marks if isinstance(mark, Radio | Reflector | Place)], (-1, 2))
    return MapPicture(
        terrain_of(plan.workings, coverage.layout, theme.rock),
        theme,
        system,
        [mark for mark in marks if not isinstance(mark, Route)],
        shaded,
        coverage,
        overlays=[partial(_paint_routes, walks, shaded or blank, points)],
        doubts=doubts(plan),
        linked=False,
    )


def _paint_routes(walks: Sequence[Walk], shaded: shading.Shading, devices: Floats, pen: Pen) -> None:
    """A dashed line would hide the colour of the very entries that matter most."""

    def stroke(points: Floats, colour: str, width: float, cap: Qt.PenCapStyle) -> None:
        line = QPen(QColor(colour), width * pen.theme.scale, c=cap, j=Qt.PenJoinStyle.RoundJoin)
        pen.painter.setPen(line)
        pen.painter.drawPolyline(pen.polygon(points))

    for colour, rims in ((pen.theme.paper, 4), (pen.theme.ink, 2)):
        for walk in walks:
            stroke(walk.points, colour, _BAND + rims * _CASING, Qt.PenCapStyle.FlatCap)
    for walk in walks:
        ends = np.vstack([walk.points[:1], (walk.points[1:] + walk.points[:-1]) / 2, walk.points[-1:]])
        for first, last, key in runs(shaded.cells[walk.cells]):
            points = np.vstack([ends[first], walk.points[first:last], ends[last]])
            stroke(points, shaded.keys[key][1], _BAND, Qt.PenCapStyle.FlatCap)
        silent = walk.points[walk.states != shading.TALK]
        for at in silent[pen.thinned(silent, pen.size, pen.size)]:  # no name may hide a gap
            pen.keep_clear(pen.camera.pixel(at))
    _paint_tags(walks, shaded, devices, pen)


def _paint_tags(walks: Sequence[Walk], shaded: shading.Shading, devices: Floats, pen: Pen) -> None:
    painter, radius = pen.painter, 0.95 * pen.size
    painter.save()
    painter.setFont(pen.theme.font(0.9, bold=True))
    painter.setBrush(pen.theme.colour("paper"))
    painter.setPen(pen.theme.pen("ink", 1.5))
    for walk, tag in zip(walks, _tags(walks), strict=False):
        others = np.vstack([devices, *(each.points for each in walks if each is not walk)])
        box = QRectF(-radius, -radius, 2 * radius, 2 * radius)
        spots = list(_clear_spots(walk, others, shaded.cells[walk.cells]))
        apart = (pen.camera.pixel(spots[0]) - pen.camera.pixel(spots[-1])).manhattanLength() > 8 * radius
        for at in spots[: 1 + apart]:
            pen.keep_clear(pen.camera.pixel(at))
            painter.drawRect(placed := box.translated(pen.camera.pixel(at)))
            painter.drawText(placed, Qt.AlignmentFlag.AlignCenter, tag)
    painter.restore()


def _clear_spots(walk: Walk, others: Floats, keys: Ints) -> Iterator[Floats]:
    """One in each half of the route, clear of all else, and where it hides no change of colour."""
    changes = walk.points[1:][np.diff(keys) != 0]
    clear = KDTree(np.vstack([others, changes, walk.points[[0, -1]]])).query(walk.points)[0]
    for half in filter(len, np.array_split(np.arange(len(clear)), 2)):
        best = half[clear[half] >= 0.9 * clear[half].max()]
        yield walk.points[best[len(best) // 2]]


def _tags(walks: Sequence[Walk]) -> list[str]:
    """A letter on the route itself, since a name beside it might be its neighbour's."""
    initials = [each.route.name[:1].upper() for each in walks]
    distinct = len(set(initials) & set(ascii_uppercase)) == len(walks)
    return (initials if distinct else list(ascii_uppercase))[: min(len(walks), _MOST_TAGGED)]


def route_key(walks: Sequence[Walk]) -> str:
    named = [
        f"[{tag}] {shortened(walk.route.name, 40)}" for walk, tag in zip(walks, _tags(walks), strict=False)
    ]
    more = f"; and {len(walks) - len(named):,} more" * (len(walks) > len(named))
    return f"Drawn wide: {'; '.join(named)}{more}." if walks else ""


def natural_height(picture: MapPicture, width: float) -> float:
    """At which the whole mine just fills this width."""
    west, south, east, north = picture.terrain.bounds
    area = QRectF(0, 0, width, width)
    legend = width - picture.above_legend(area).height()
    return width * (north - south) / max(east - west, 1) + legend + 50 * picture.theme.scale
