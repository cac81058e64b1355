"""Which layers are the mine, and in what units. Names are hints: a layer must also look the part."""

import re
from dataclasses import dataclass, replace

import numpy as np
import shapely

from uhfplanner.files.dxf.choices import UNITS, Choices, weigh_units
from uhfplanner.files.dxf.drawing import Drawing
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
    crossing_pieces,
    marked,
    pillar_size,
    room_between,
    room_within,
    sample,
    touching_groups,
)
from uhfplanner.mine.geometry import NOTHING, Shapes

_PILLAR = re.compile(r"pill?ar|pilier|pfeiler|(?<![a-z])(ribs?|riblines?|plrs?)(?![a-z])", re.I)
_PERIMETER = re.compile(
    r"perim|outline|workings|drift|(?<!long)wall|(?<![a-z])(ribs?|riblines?)(?![a-z])", re.I
)
_CENTRELINE = re.compile(r"cent(er|re)[-_ ]?l|(?<![a-z])(c[-_/]?l|axis|axes)(?![a-z])", re.I)
_NOT_MINED = re.compile(
    r"proj|propos|future|planned|label|te?xt|numb|anno|dim(s|en|$)|grid|border|frame|title|legend"
    r"|sheet|belt|contour|topo|propert|lease|permit|building|surface|defpoints",
    re.I,
)
_USUAL_ROOM = 7.5  # m, assumed: between a coal entry and a limestone room
_USUAL_CENTRES = 24.0  # m, assumed
_CREDIBLE = 4  # times larger or smaller than usual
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


def guess(drawing: Drawing) -> Choices:
    """The likeliest reading. If nothing looks like a mine it names no layers, and `build` says so."""
    drawn = [layer for layer in drawing.layers if len(layer.lines)]
    everything = [layer.name for layer in drawn]
    likely = [layer.name for layer in drawn if not _NOT_MINED.search(layer.name)]
    shown = [layer.name for layer in drawn if not layer.hidden and layer.name in likely]
    for names in dict.fromkeys((tuple(shown), tuple(likely))):
        for reading in (_room_and_pillar, _named_passages, _unnamed_passages):
            if choices := reading(drawing, names):
                return choices
    # A misleading name hides no pillars, but a coordinate grid must never pass for centrelines.
    fallback = _room_and_pillar(drawing, tuple(everything))
    return fallback or _with_units(Choices(), drawing, 0.0)


def _with_units(choices: Choices, drawing: Drawing, size: float) -> Choices:
    usual, what = (_USUAL_CENTRES, "centres") if choices.centreline_layers else (_USUAL_ROOM, "rooms")
    units, reason, doubt = weigh_units(drawing.unit_code, size, usual, f"the {what}")
    return replace(choices, units=units, units_reason=reason, units_in_doubt=doubt)


def _is_credible(drawing: Drawing, size: float, usual: float) -> bool:
    units, *_ = weigh_units(drawing.unit_code, size, usual, "")
    return 1 / _CREDIBLE < size * UNITS[units].metres / usual < _CREDIBLE


def _room_and_pillar(drawing: Drawing, names: tuple[str, ...]) -> Choices | None:
    named = [name for name in names if _PILLAR.search(name)]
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
    return _with_units(choices, drawing, main.room or _room_around(main.pillars, bounds))


def _room_around(pillars: Shapes, perimeters: Shapes) -> float:
    return room_within(shapely.get_parts(shapely.union_all(perimeters) ^ shapely.union_all(pillars)))


def _best_field(drawing: Drawing, names: tuple[str, ...]) -> _Candidate | None:
    """The layer with the most pillar-like ground, or else all together: ribs may be split among layers."""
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
    if not field.room or not _is_credible(drawing, field.room, _USUAL_ROOM):
        return False
    if not 0.3 < pillar_size(field.pillars) / field.room < 15:
        return False
    return len(field.pillars) >= 4 and field.regularity > 0.2


def _perimeter_layers(drawing: Drawing, main: _Candidate, others: list[str]) -> tuple[str, ...]:
    """Layers that are named as perimeters, and those that skirt pillars which are still outside one."""
    chosen = list(main.names) if len(main.perimeters) else []
    outside = ~marked(len(main.pillars), holding(main.perimeters, main.pillars)[1])
    hidden = [layer.name for layer in drawing.layers if layer.hidden and "perim" in layer.name.lower()]
    spare = [name for name in hidden if name not in (*others, *main.names) and not _NOT_MINED.search(name)]
    ranked = []
    for name in (*others, *spare):
        outlines = drawing.outlines([name]).polygons
        holder, held = holding(outlines, main.pillars)
        largest = np.argsort(-np.bincount(holder))[: min(len(set(holder)), 5)]
        beside = share_beside(outlines[largest], main.pillars, main.room).max(initial=0.0)
        if name in others and ("perim" in name.lower() or (_PERIMETER.search(name) and beside > 0.1)):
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


def _named_passages(drawing: Drawing, names: tuple[str, ...]) -> Choices | None:
    """Workings without pillars: outlines of drifts, or centrelines."""
    walls = tuple(name for name in names if _PERIMETER.search(name) and not _CENTRELINE.search(name))
    if choices := _drifts(drawing, walls):
        return choices
    centrelines = tuple(name for name in names if _CENTRELINE.search(name))
    if not centrelines:
        return None
    loops = _loops(drawing.lines(centrelines))
    return _with_units(
        Choices(centreline_layers=centrelines), drawing, pillar_size(loops) if len(loops) else 0
    )


def _unnamed_passages(drawing: Drawing, names: tuple[str, ...]) -> Choices | None:
    for sets in ([(name,) for name in names], [names]):
        networks = [(_loops(drawing.lines(each)), each) for each in sets]
        loops, layers = max(networks, key=lambda each: len(each[0]), default=(NOTHING, ()))
        if len(loops) >= FEW and _is_credible(drawing, pillar_size(loops), _USUAL_CENTRES):
            alike = np.abs(np.log(shapely.area(loops) / pillar_size(loops) ** 2)) < 1
            if alike.mean() > 0.6:
                return _with_units(Choices(centreline_layers=layers), drawing, pillar_size(loops))
    return next(filter(None, (_drifts(drawing, (name,)) for name in names)), None)


def _drifts(drawing: Drawing, names: tuple[str, ...]) -> Choices | None:
    outlines = sort_outlines(drawing.outlines(names).polygons)
    drifts = np.concatenate((outlines.perimeters, outlines.pillars))
    winding = is_winding(drifts)
    if shapely.length(drifts[winding]).sum() <= 0.5 * shapely.length(drifts).sum():
        return None
    room = room_within(drifts[winding])
    if not _is_credible(drawing, room, _USUAL_ROOM):
        return None
    holds_pillars = len(holding(outlines.perimeters, outlines.pillars)[0]) > 0
    return _with_units(Choices(names if holds_pillars else (), names), drawing, room)


def _overshot(lines: Shapes) -> Shapes:
    """Each a little longer at both ends, so that a crosscut which stops just short of its entry meets it."""
    if not len(lines):
        return lines
    points, owner = shapely.get_coordinates(lines, return_index=True)
    first = np.flatnonzero(np.diff(owner, prepend=-1))
    last = np.append(first[1:], len(points)) - 1
    end, inner = np.append(first, last), np.append(first + 1, last - 1)
    outward = points[end] - points[inner]
    reach = 0.04 * np.median(shapely.length(lines)) * np.tile(~shapely.is_closed(lines), 2)
    points[end] += outward * (reach / np.linalg.norm(outward, axis=1))[:, None]
    return shapely.linestrings(points, indices=owner)


def _loops(lines: Shapes) -> Shapes:
    """The blocks of ground that lines run round, if most of the lines make one network."""
    lines = _overshot(lines)
    network = max(touching_groups(lines), key=lambda group: shapely.length(group).sum(), default=NOTHING)
    if shapely.length(network).sum() <= 0.5 * shapely.length(lines).sum():
        return NOTHING
    loops = shapely.get_parts(shapely.polygonize(crossing_pieces(network)))
    return loops[shapely.area(loops) > (pillar_size(loops) / 10) ** 2] if len(loops) else NOTHING
