"""Which layers hold closed outlines: pillars, the perimeter round them, or drifts."""

from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.furniture import is_ruled
from uhfplanner.files.dxf.names import CENTRELINES, NOT_MINED, PERIMETER, PILLARS
from uhfplanner.files.dxf.nesting import (
    FEW,
    SKIRTING,
    are_borders,
    holding,
    is_winding,
    share_beside,
    sort_outlines,
)
from uhfplanner.files.dxf.shapes import (
    marked,
    pillar_size,
    room_between,
    sample,
)
from uhfplanner.files.dxf.units import ROOMS, is_credible, weigh_units
from uhfplanner.mine.geometry import Shapes
from uhfplanner.mine.widths import room_within

_REGULAR = 0.5  # the share of ribs that face another across the usual room
_FIELD = 16  # the fewest outlines that pass for pillars with no name and no perimeter to vouch for them


@dataclass(frozen=True, eq=False)
class _Candidate:
    """Layers seen as pillars."""

    names: tuple[str, ...]
    pillars: Shapes
    perimeters: Shapes
    room: float  # in drawing units; 0 if no pillar faces another
    regularity: float

    @classmethod
    def of(cls, drawing: Drawing, *names: str) -> "_Candidate":
        found = sort_outlines(drawing.outlines(names).polygons)
        return cls(names, found.pillars, found.perimeters, *room_between(found.pillars))


def room_and_pillar(drawing: Drawing, names: tuple[str, ...]) -> Choices | None:
    named = [name for name in names if PILLARS.search(name)]
    main = _Candidate.of(drawing, *named)
    if not len(main.pillars) or not (main.room or len(main.pillars) < FEW):
        main = _best_field(drawing, names) or main
    if not len(main.pillars):
        return None
    others = [name for name in names if name not in main.names]
    perimeter = _perimeter_layers(drawing, main, others)
    vouched = main.names == tuple(named) or len(main.pillars) >= _FIELD
    if not perimeter and not (main.room and vouched):
        return None
    outer = [name for name in perimeter if name not in main.names]
    bounds = np.concatenate((main.perimeters, drawing.outlines(outer).polygons))
    more = [name for name in others if _adds_pillars(drawing, name, main, bounds)]
    choices = Choices((*main.names, *more), perimeter)
    return choices.in_units(
        weigh_units(drawing.unit_code, main.room or _room_around(main.pillars, bounds), ROOMS)
    )


def _room_around(pillars: Shapes, perimeters: Shapes) -> float:
    return room_within(shapely.get_parts(shapely.union_all(perimeters) ^ shapely.union_all(pillars)))


def _best_field(drawing: Drawing, names: tuple[str, ...]) -> _Candidate | None:
    """The layer with the most pillar-like ground, or else all together: ribs may be split among layers."""
    names = tuple(name for name in names if not is_ruled(drawing.lines([name])))
    fields = [field for name in names if _is_field(drawing, field := _Candidate.of(drawing, name))]
    if not any(field.regularity > _REGULAR for field in fields):
        together = _Candidate.of(drawing, *names)
        ribs = [name for name in names if _draws_ribs(drawing.lines([name]), together)]
        if _is_field(drawing, field := _Candidate.of(drawing, *ribs)):
            fields.append(field)
    return max(
        fields,
        key=lambda field: field.regularity * len(field.pillars) * pillar_size(field.pillars),
        default=None,
    )


def _draws_ribs(lines: Shapes, field: _Candidate) -> bool:
    """Whether a good share of these lines lie on the pillars' ribs."""
    middles = shapely.line_interpolate_point(sample(lines), 0.5, normalized=True)
    on_rib = shapely.STRtree(shapely.boundary(field.pillars)).query(middles, "dwithin", 0.02 * field.room)[0]
    return bool(marked(len(middles), on_rib).mean() > 0.4)


def _is_field(drawing: Drawing, field: _Candidate) -> bool:
    """Whether its outlines stand an even room apart."""
    if not field.room or not is_credible(drawing.unit_code, field.room, ROOMS):
        return False
    if not 0.3 < pillar_size(field.pillars) / field.room < 15:
        return False
    return len(field.pillars) >= 4 and field.regularity > 0.2


def _perimeter_layers(drawing: Drawing, main: _Candidate, others: list[str]) -> tuple[str, ...]:
    """Layers that are named as perimeters, and those that skirt pillars which are still outside one."""
    chosen = list(main.names) if len(main.perimeters) else []
    outside = ~marked(len(main.pillars), holding(main.perimeters, main.pillars)[1])
    hidden = [layer.name for layer in drawing.layers if layer.hidden and "perim" in layer.name.lower()]
    spare = [name for name in hidden if name not in (*others, *main.names) and not NOT_MINED.search(name)]
    ranked = []
    for name in (*others, *spare):
        outlines = drawing.outlines([name]).polygons
        holder, held = holding(outlines, main.pillars)
        largest = np.argsort(-np.bincount(holder))[: min(len(set(holder)), 5)]
        beside = share_beside(outlines[largest], main.pillars, main.room).max(initial=0.0)
        if name in others and ("perim" in name.lower() or (PERIMETER.search(name) and beside > 0.1)):
            chosen.append(name)
            outside[held] = False
        elif beside > SKIRTING and not are_borders(outlines, main.pillars)[largest].all():
            ranked.append((beside, name, held))
    for _, name, held in sorted(ranked, key=lambda each: -each[0]):
        if outside[held].mean() > 0.5:
            chosen.append(name)
            outside[held] = False
    return tuple(chosen)


def _adds_pillars(drawing: Drawing, name: str, main: _Candidate, perimeters: Shapes) -> bool:
    """Whether a layer has outlines like the known pillars, standing among them and not on them."""
    outlines = sample(sort_outlines(drawing.outlines([name]).polygons).pillars)
    if not len(outlines) or not 0.5 < pillar_size(outlines) / pillar_size(main.pillars) < 2:
        return False
    tree = shapely.STRtree(main.pillars)
    clear = ~marked(len(outlines), tree.query(outlines, "dwithin", 0.3 * main.room)[0])
    if len(perimeters):
        return bool((clear & marked(len(outlines), holding(perimeters, outlines)[1])).mean() > 0.7)
    return bool(clear.mean() > 0.7 and tree.query(outlines, "dwithin", 1.5 * main.room).size)


def drifts(drawing: Drawing, names: tuple[str, ...]) -> Choices | None:
    """Workings without pillars, drawn as closed outlines."""
    walls = tuple(name for name in names if PERIMETER.search(name) and not CENTRELINES.search(name))
    others = ((name,) for name in names if not CENTRELINES.search(name))
    return next(filter(None, (_drifts(drawing, each) for each in (walls, *others))), None)


def _drifts(drawing: Drawing, names: tuple[str, ...]) -> Choices | None:
    outlines = sort_outlines(drawing.outlines(names).polygons)
    drifts = np.concatenate((outlines.perimeters, outlines.pillars))
    winding = is_winding(drifts)
    if shapely.length(drifts[winding]).sum() <= 0.5 * shapely.length(drifts).sum():
        return None
    room = room_within(drifts[winding])
    if not is_credible(drawing.unit_code, room, ROOMS):
        return None
    holds_pillars = len(holding(outlines.perimeters, outlines.pillars)[0]) > 0
    return Choices(names if holds_pillars else (), names).in_units(
        weigh_units(drawing.unit_code, room, ROOMS)
    )
