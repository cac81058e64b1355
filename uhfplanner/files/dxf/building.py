"""The workings that a drawing shows, given which layers to believe."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.files.dxf.choices import UNITS, Choices
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.excavation import Ground, excavate
from uhfplanner.files.dxf.nesting import are_borders, are_contours, holding, sort_outlines
from uhfplanner.files.dxf.outlines import Findings
from uhfplanner.files.dxf.shapes import marked, places, room_within
from uhfplanner.mine.geometry import NOTHING, Shapes
from uhfplanner.mine.plan import AnyMark, Frame, Note, Plan, Workings
from uhfplanner.progress import Progress, unwatched

_ROOM_WIDTHS = (0.5, 100.0)  # m


@dataclass(frozen=True, eq=False)
class Imported:
    workings: Workings
    room_width: float  # m, the median from rib to rib
    notes: tuple[Note, ...]  # the doubts first
    marks: tuple[AnyMark, ...] = ()

    def plan(self, title: str) -> Plan:
        return Plan(title=title, workings=self.workings, marks=self.marks, notes=self.notes)


def build(drawing: Drawing, choices: Choices, progress: Progress = unwatched) -> Imported:
    _check(drawing, choices)
    progress(0.0, "Closing outlines")
    ground, findings = _ground(drawing, choices)
    frame = _frame(ground, UNITS[choices.units].metres)
    openings, dug = excavate(ground.placed(frame), choices.room_width, progress)
    if not len(openings):
        raise InputError(
            f"The layers {', '.join(_chosen(choices))} of {drawing.name} enclose no openings when read in "
            f"{UNITS[choices.units].name}. Check the units, and which layers hold pillars and perimeter."
        )
    progress(0.9, "Measuring the rooms")
    findings.append((_chosen(choices), {what: frame.to_drawing(where) for what, where in dug.items()}))
    notes = (*_reading_notes(drawing, choices, frame), *_layer_notes(drawing, findings, frame))
    return Imported(Workings(shapely.multipolygons(openings), frame), room_within(openings), notes)


def _chosen(choices: Choices) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys((*choices.pillar_layers, *choices.perimeter_layers, *choices.centreline_layers))
    )


def _check(drawing: Drawing, choices: Choices) -> None:
    names = [layer.name for layer in drawing.layers]
    listed = ", ".join(names[:12]) + (" and more" if len(names) > 12 else "")
    if not _chosen(choices):
        raise InputError(
            f"No mine workings were found in {drawing.name} (layers: {listed}). If it is a mine plan, choose "
            "the layers that hold the pillars, perimeter or centrelines, or name them PILLARS, PERIM or "
            "CENTRELINES in CAD."
        )
    for name in _chosen(choices):
        if name not in names:
            raise InputError(f"{drawing.name} has no layer {name}. Choose from: {listed}.")
    if choices.units not in UNITS:
        raise InputError(f"The drawing units cannot be {choices.units}. Choose from: {', '.join(UNITS)}.")
    if choices.centreline_layers and not _ROOM_WIDTHS[0] <= choices.room_width <= _ROOM_WIDTHS[1]:
        raise InputError(f"The room width must be from {_ROOM_WIDTHS[0]:g} to {_ROOM_WIDTHS[1]:g} m.")


def _ground(drawing: Drawing, choices: Choices) -> tuple[Ground, list[tuple[tuple[str, ...], Findings]]]:
    inner_layers = choices.pillar_layers
    outer_layers = tuple(name for name in choices.perimeter_layers if name not in inner_layers)
    inner, outer = drawing.outlines(inner_layers), drawing.outlines(outer_layers)
    found = sort_outlines(inner.polygons, outer.polygons)
    is_mixed = len(outer_layers) < len(choices.perimeter_layers)
    # On a perimeter layer, only an outline round another can be a border, however much it looks like one.
    framing = marked(len(outer.polygons), holding(outer.polygons, outer.polygons)[0])
    if framing.any():
        framing &= are_borders(outer.polygons, found.pillars)
    mixed = found.perimeters if is_mixed else NOTHING
    contours = are_contours(mixed, found.pillars)
    perimeters = np.concatenate((outer.polygons[~framing], mixed[~contours]))
    # Otherwise an outline round pillars, such as that of the gob, is as solid as they are.
    spare = NOTHING if is_mixed else found.perimeters
    solid = marked(len(spare), holding(perimeters, spare)[1])
    pillars = np.concatenate((found.pillars, spare[solid]))
    unused = {
        "Skipped sheet borders": _corners(found.borders),
        "Skipped outlines that cut through pillars": _corners(mixed[contours]),
        "Skipped outlines round other pillars": _corners(spare[~solid]),
    }
    findings = [
        (inner_layers, inner.findings | unused),
        (outer_layers, outer.findings | {"Skipped sheet borders": _corners(outer.polygons[framing])}),
    ]
    return Ground(pillars, perimeters, drawing.lines(choices.centreline_layers)), findings


def _corners(outlines: Shapes) -> Floats:
    return places(shapely.get_exterior_ring(outlines))


def _frame(ground: Ground, metres_per_unit: float) -> Frame:
    """Its origin is the south-west corner of the workings, to a whole unit."""
    shapes = np.concatenate((ground.perimeters, ground.centrelines))
    shapes = shapes if len(shapes) else ground.pillars
    west, south = np.floor(shapely.total_bounds(shapes)[:2]) if len(shapes) else (0.0, 0.0)
    return Frame((float(west), float(south)), metres_per_unit)


def _reading_notes(drawing: Drawing, choices: Choices, frame: Frame) -> Iterator[Note]:
    if drawing.repaired:
        yield Note("The file was damaged and has been repaired: compare the plan with the map.")
    for layer in drawing.layers:
        if layer.name in _chosen(choices) or not len(layer.lines):
            yield from (_note(what, layer.name, at, frame) for what, at in layer.findings.items() if len(at))
        elif layer.hidden:
            yield Note(f"Skipped layer {layer.name}, which is frozen or off.", layer.name)


def _layer_notes(
    drawing: Drawing, findings: list[tuple[tuple[str, ...], Findings]], frame: Frame
) -> Iterator[Note]:
    """Layers are worked on together, so each place is put down to the layer of the line nearest to it."""
    for names, found in findings:
        layers = [layer for layer in drawing.layers if layer.name in names]
        owners = np.repeat(np.arange(len(layers)), [len(layer.lines) for layer in layers])
        tree = shapely.STRtree(drawing.lines(names))
        for what, where in found.items():
            if not len(where):
                continue
            owner = (
                owners[tree.nearest(shapely.points(where))] if len(layers) > 1 else np.zeros(len(where), int)
            )
            yield from (
                _note(what, layers[each].name, where[owner == each], frame) for each in np.unique(owner)
            )


def _note(what: str, layer: str, drawn: Floats, frame: Frame) -> Note:
    known = drawn[np.isfinite(drawn).all(axis=1)]
    return Note(
        f"{what}: {len(drawn):,} on layer {layer}.", layer, tuple(map(tuple, frame.to_local(known).tolist()))
    )
