"""The open ground that the chosen layers show, whether as outlines, ribs or centrelines."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats
from uhfplanner.files.dxf import levels, names
from uhfplanner.files.dxf.centrelines import drive, network_among
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer
from uhfplanner.files.dxf.excavation import excavate, seamless, sorted_outlines, still_valid
from uhfplanner.files.dxf.furniture import are_grid
from uhfplanner.files.dxf.outlines import ByLayers
from uhfplanner.files.dxf.roadways import Roadways, gauge, read_roadways
from uhfplanner.files.dxf.shapes import marked, places
from uhfplanner.files.dxf.units import UNITS
from uhfplanner.mine.geometry import NOTHING, Fence, Shapes, segments
from uhfplanner.mine.groups import spread
from uhfplanner.mine.plan import Crossing, Frame
from uhfplanner.mine.widths import room_within
from uhfplanner.progress import Progress, unwatched

NARROWEST_BAND = 1.8  # m: a polyline that is any thinner is only a bold line
ON_RIB = 0.2  # in rooms
_RIB_SPAN = (1.5, 20.0)  # m
_BANDED = 0.2  # of a layer's length
_PILLAR = 60  # rooms round
_PROBES = 10  # rooms between the points at which a line is tried


@dataclass(frozen=True, eq=False)
class Ground:
    frame: Frame
    openings: Shapes  # in local metres, as are the crossings
    crossings: tuple[Crossing, ...]
    findings: ByLayers  # in the drawing's coordinates, as are the doubts
    doubts: ByLayers

    @cached_property
    def room(self) -> float:
        """m, the median from rib to rib."""
        return room_within(self.openings) if len(self.openings) else 0.0

    @cached_property
    def whole(self) -> shapely.MultiPolygon:
        whole = shapely.MultiPolygon(list(self.openings))
        shapely.prepare(whole)
        return whole

    @cached_property
    def ribs(self) -> shapely.MultiLineString:
        ribs = shapely.boundary(self.whole)
        shapely.prepare(ribs)
        return ribs

    @cached_property
    def fence(self) -> Fence:
        """The ribs, each with the opening on its left."""
        return Fence(segments(shapely.get_rings(shapely.orient_polygons(self.openings))))

    @cached_property
    def drawn(self) -> Shapes:
        """The openings in the drawing's coordinates."""
        return shapely.transform(self.openings, self.frame.to_drawing)

    @cached_property
    def pillars(self) -> shapely.MultiPolygon:
        """Those of a usual size, through which no roadway runs."""
        rings = [
            ring for each in self.openings for ring in each.interiors if ring.length < _PILLAR * self.room
        ]
        return shapely.MultiPolygon([shapely.Polygon(ring) for ring in rings])

    def cuts_pillars(self, points: Floats) -> bool:
        return bool(shapely.contains_xy(self.pillars, points).mean() > 0.02)

    def leaves(self, lines: Shapes) -> Bools:
        """Whether some part of each drawn line lies away from the openings."""
        if not len(self.openings):
            return np.ones(len(lines), dtype=bool)
        rooms = shapely.length(lines) * self.frame.metres_per_unit / self.room
        counts = np.clip(np.ceil(rooms / _PROBES), 1, 50).astype(int)
        line, rank = spread(counts)
        probes = shapely.line_interpolate_point(lines[line], (rank + 0.5) / counts[line], normalized=True)
        near = shapely.dwithin(self.whole, shapely.transform(probes, self.frame.to_local), ON_RIB * self.room)
        return marked(len(lines), line[~near])


def dig(drawing: Drawing, choices: Choices, progress: Progress = unwatched) -> Ground:
    """Each step is kept, so that a guess and its corrections share the work."""
    outlines = choices.pillar_layers, choices.perimeter_layers, choices.units
    ground = drawing.once(outlines, lambda: _outlined(drawing, choices, progress))
    if not (choices.rib_layers or choices.centreline_layers):
        return ground
    return drawing.once(_key(choices), lambda: _with_roadways(drawing, choices, ground, progress))


def dug_without(drawing: Drawing, choices: Choices, idle: set[str]) -> Choices:
    """The choices less some rib layers that gave no ribs, which therefore have the same ground."""
    ground, fewer = dig(drawing, choices), tuple(each for each in choices.rib_layers if each not in idle)

    def kept(found: ByLayers) -> ByLayers:
        return [(fewer if on == choices.rib_layers else on, what) for on, what in found]

    same = replace(ground, findings=kept(ground.findings), doubts=kept(ground.doubts))
    drawing.once(_key(replace(choices, rib_layers=fewer)), lambda: same)
    return replace(choices, rib_layers=fewer)


def _key(choices: Choices) -> Hashable:
    roadways = choices.rib_layers, choices.centreline_layers, choices.room_width
    return choices.pillar_layers, choices.perimeter_layers, choices.units, roadways


def _frame(drawing: Drawing, choices: Choices, shapes: Shapes) -> Frame:
    """Its origin is the south-west corner of the workings, to a whole unit."""
    west, south = np.floor(shapely.total_bounds(shapes)[:2]) if len(shapes) else (0.0, 0.0)
    return Frame((float(west), float(south)), UNITS[choices.units].metres, drawing.unit_code)


def _outlined(drawing: Drawing, choices: Choices, progress: Progress) -> Ground:
    progress(0.0, "Closing outlines")
    pillars, perimeters, findings = sorted_outlines(drawing, choices)
    frame = _frame(drawing, choices, perimeters if len(perimeters) else pillars)
    pillars, perimeters = (
        still_valid(shapely.transform(each, frame.to_local)) for each in (pillars, perimeters)
    )
    openings, dug = excavate(pillars, perimeters, progress)
    layers = (*choices.pillar_layers, *choices.perimeter_layers)
    findings.append((layers, {what: frame.to_drawing(where) for what, where in dug.items()}))
    return Ground(frame, openings, (), findings, [])


def _with_roadways(drawing: Drawing, choices: Choices, outlined: Ground, progress: Progress) -> Ground:
    metres, both = UNITS[choices.units].metres, (*choices.rib_layers, *choices.centreline_layers)
    axes, widths, unused = _axes(drawing, choices, metres)
    driven, passing = drive(axes, widths)
    known = np.concatenate((outlined.drawn, driven))
    thin = _thin(drawing, choices, metres)
    roads = roadways_on([each.only(outlined.leaves(each.lines)) for each in thin], metres, known, progress)
    pieces = np.concatenate((known, roads.openings))
    frame = _frame(drawing, choices, pieces)
    openings = seamless(still_valid(shapely.transform(pieces, frame.to_local)))
    # What was left over from the outlines may have been used since.
    spare = "Skipped lines that enclose nothing"
    findings = [
        (on, {k: v for k, v in found.items() if k != spare or not set(on) & set(both)})
        for on, found in outlined.findings
    ]
    findings += [(choices.rib_layers, roads.findings), (both, {"Skipped lines that join no roadway": unused})]
    crossings = levels.placed([*passing, *roads.crossings], frame, openings)
    return Ground(frame, openings, crossings, findings, [(choices.rib_layers, roads.doubts)])


def _thin(drawing: Drawing, choices: Choices, metres: float) -> list[DrawnLayer]:
    """The lines that may be ribs. On a layer of wide roadways, the thin lines are the sheet's."""
    layers = drawing.named(choices.rib_layers)
    return [
        each.only(each.widths * metres < NARROWEST_BAND) for each in layers if not is_banded(each, metres)
    ]


def is_banded(layer: DrawnLayer, metres: float) -> bool:
    length = shapely.length(layer.lines) * ~are_grid(layer.lines)
    return bool(length[layer.widths * metres >= NARROWEST_BAND].sum() > _BANDED * length.sum())


def _axes(drawing: Drawing, choices: Choices, metres: float) -> tuple[Shapes, Floats, Floats]:
    """The centrelines and wide lines that are roadways, their widths, and the places of the others."""
    layers = drawing.named(choices.centreline_layers) + [
        each.only(each.widths * metres >= NARROWEST_BAND)
        for each in drawing.named(set(choices.rib_layers) - set(choices.centreline_layers))
    ]
    lines = np.concatenate([NOTHING, *(each.lines for each in layers)])
    raised = np.concatenate([NOTHING, *(each.raised for each in layers)])
    widths = np.concatenate([np.empty(0), *(each.widths for each in layers)])
    wide = widths * metres >= NARROWEST_BAND
    member = network_among(lines, trusted=True).member
    widths = np.where(wide, widths, choices.room_width / metres)
    return raised[member], widths[member], places(lines[~member])


def trust_in(layers: list[DrawnLayer]) -> Floats:
    """A name is a hint: lines on a layer that is named for roadways count for more."""
    return np.array([3.0 if names.ROADWAYS.search(each.name) else 1.0 for each in layers])


def roadways_on(layers: list[DrawnLayer], metres: float, known: Shapes, progress: Progress) -> Roadways:
    span = _RIB_SPAN[0] / metres, _RIB_SPAN[1] / metres
    width = gauge([each.lines for each in layers], trust_in(layers), [span]).width
    if not width:
        return Roadways()
    raised = np.concatenate([each.raised[~are_grid(each.lines)] for each in layers])
    return read_roadways(raised, width, known, progress)
