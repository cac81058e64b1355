"""Checks of a reading against the drawing that it came from. What fails one is a doubt."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.furniture import are_furniture
from uhfplanner.files.dxf.ground import ON_RIB, Ground, is_banded, trust_in
from uhfplanner.files.dxf.names import CENTRELINES, may_be_ground
from uhfplanner.files.dxf.roadways import gauge
from uhfplanner.files.dxf.shapes import places, points_along
from uhfplanner.mine.geometry import NOTHING, Shapes, segments
from uhfplanner.mine.plan import Note
from uhfplanner.mine.plan.workings import point_tuple
from uhfplanner.model.units import significant

_SAMPLES = 2000
_UNUSED = 0.02  # of the rib lines
_WIDE_ROOMS, _WIDE, _WIDEST = (
    4,
    20.0,
    45.0,
)  # an opening wider than so many rooms and metres, or so many metres
_MOST_PROBES = 150_000
_MISSED = 20  # rooms of paired line on a layer that was not used


def _on_ribs(ground: Ground, lines: Shapes, count: int = _SAMPLES) -> tuple[Floats, Bools]:
    """Points along drawn lines, in local metres, and whether each lies on a rib."""
    points = ground.frame.to_local(points_along(lines, count))
    return points, shapely.dwithin(ground.ribs, shapely.points(points), ON_RIB * ground.room)


def share_on_ribs(ground: Ground, lines: Shapes) -> float:
    return float(_on_ribs(ground, lines, 300)[1].mean()) if len(lines) else 0.0


def share_of_ribs_drawn(ground: Ground, lines: Shapes) -> float:
    drawn, invented = _length_near(
        shapely.get_rings(ground.drawn), lines, ground.room / ground.frame.metres_per_unit
    )
    return drawn / (drawn + invented)


@lru_cache(maxsize=1)
def _wide_places(ground: Ground) -> tuple[Floats, float]:
    """Points far from every rib, the farthest first, and the area that each stands for."""
    widest = min(max(_WIDE_ROOMS * ground.room, _WIDE), _WIDEST)
    roomy = ground.openings[shapely.area(ground.openings) > widest**2 / 2]
    boxes = shapely.bounds(roomy).reshape(-1, 2, 2)
    step = max(widest / 2, float(np.sqrt(np.ptp(boxes, axis=1).prod(axis=1).sum() / _MOST_PROBES)))
    grids = [
        np.mgrid[w + step / 2 : e : step, s + step / 2 : n : step].reshape(2, -1).T
        for (w, s), (e, n) in boxes
    ]
    probes = np.concatenate([np.empty((0, 2)), *grids])
    ribs = shapely.get_coordinates(shapely.segmentize(ground.ribs, widest / 4))
    clear = KDTree(ribs, balanced_tree=False).query(probes, distance_upper_bound=2 * widest)[0]
    probes = probes[np.argsort(-clear)[: (clear > widest / 2).sum()]]
    return probes[shapely.contains_xy(ground.whole, probes)], step**2


def wide_share(ground: Ground) -> float:
    """How much of the open ground is implausibly far from any rib. With none open, all of it."""
    if not len(ground.openings):
        return 1.0
    wide, each = _wide_places(ground)
    return len(wide) * each / ground.whole.area


def fit_of(ground: Ground, lines: Shapes, room: float) -> float:
    """The length of drawn line that is rib, less half of the rib that nobody drew, and less for wide ground.

    It is in drawing units, as is `room`.
    """
    if not len(ground.openings):
        return 0.0
    ribs, area = shapely.get_rings(ground.drawn), shapely.area(ground.drawn).sum()
    explained, invented = _length_near(lines, ribs, room)[0], _length_near(ribs, lines, room)[1]
    wide = max(area / room - shapely.length(ribs).sum(), wide_share(ground) * area / room)
    return max(explained - invented / 2 - 2 * wide, 0.0)


def _length_near(lines: Shapes, others: Shapes, room: float) -> tuple[float, float]:
    """How much of `lines` runs along `others`, and how much does not."""
    pieces = shapely.STRtree(shapely.linestrings(segments(others)))
    near = len(
        np.unique(pieces.query(shapely.points(points_along(lines, _SAMPLES)), "dwithin", ON_RIB * room)[0])
    )
    length = float(shapely.length(lines).sum()) / _SAMPLES
    return near * length, (_SAMPLES - near) * length


def doubts(drawing: Drawing, choices: Choices, ground: Ground, openings: Shapes) -> Iterator[Note]:
    """`openings` are the ground's, less the gob."""
    wide = _wide_places(ground)[0]
    wide = wide[shapely.contains_xy(shapely.multipolygons(openings), wide)]
    if len(wide):
        text = "Some open ground is far wider than the usual roadway"
        yield _doubt(f"{text}, and may be solid rock or gob: check the layers, or fill it in.", wide)
    yield from _unused_ribs(drawing, choices, ground)
    yield from _unused_layers(drawing, choices, ground)
    if len(openings) > 1:
        area = shapely.area(openings)
        cut_off = np.delete(openings, area.argmax())
        share = significant(100 * (1 - area.max() / area.sum()), 2)
        pieces = "one piece" if len(cut_off) == 1 else f"{len(cut_off):,} pieces"
        yield _doubt(
            f"{share} % of the open ground, in {pieces}, is cut off from the rest: "
            "if a roadway is missing, draw it.",
            places(cut_off[np.argsort(-shapely.area(cut_off))]),
        )


def _unused_ribs(drawing: Drawing, choices: Choices, ground: Ground) -> Iterator[Note]:
    metres = ground.frame.metres_per_unit
    banded = {each.name for each in drawing.named(choices.rib_layers) if is_banded(each, metres)}
    lines = drawing.lines(set(choices.ground_layers) - set(choices.centreline_layers) - banded)
    lines = lines[~are_furniture(lines, ground.drawn, ground.room / metres)]
    if not len(lines):
        return
    points, used = _on_ribs(ground, lines)
    if (share := 1 - used.mean()) > _UNUSED and share * shapely.length(
        lines
    ).sum() * metres > 5 * ground.room:
        yield _doubt(
            f"{100 * share:.0f} % of the lines on the rib layers bound no opening, so roadways or pillars "
            "may be missing: compare the plan with the drawing.",
            points[~used],
        )


def _unused_layers(drawing: Drawing, choices: Choices, ground: Ground) -> Iterator[Note]:
    """Layers whose lines run in pairs about a room apart, or are named as centrelines, away from the plan."""
    room = ground.room / ground.frame.metres_per_unit
    for layer in drawing.layers:
        if layer.name in choices.layers or layer.hidden or not may_be_ground(layer.name):
            continue
        lines = layer.lines[ground.leaves(layer.lines)]
        lines = lines[~are_furniture(lines, ground.drawn, room)] if len(lines) else NOTHING
        if shapely.length(lines).sum() < _MISSED * room:
            continue
        points = ground.frame.to_local(points_along(lines, 300))
        away = ~shapely.dwithin(ground.whole, shapely.points(points), ground.room)
        near = shapely.dwithin(ground.whole.convex_hull, shapely.points(points), _MISSED * ground.room)
        found = gauge([lines], trust_in([layer]), [(room / 2, 2 * room)])
        if (found.width and found.shares[0] > 0.5 and (away & near).any()) or (
            CENTRELINES.search(layer.name) and away.mean() > 0.5
        ):
            text = f"Layer {layer.name} looks like more roadways, but was not used"
            yield _doubt(f"{text}: give it a role if they are mined.", points[away], layer.name)


def _doubt(text: str, where: Floats, layer: str = "") -> Note:
    return Note(text, layer, point_tuple(where[:_SAMPLES]), doubt=True)
