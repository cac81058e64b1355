"""All that the user is told of a reading: the doubts, the gravest first, and then the repairs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.files.dxf import checks, levels, names
from uhfplanner.files.dxf.choices import ROLES, Choices
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer
from uhfplanner.files.dxf.features.marks import Features
from uhfplanner.files.dxf.features.walls import wall_like
from uhfplanner.files.dxf.ground import Ground
from uhfplanner.files.dxf.outlines import ByLayers
from uhfplanner.files.dxf.shapes import places
from uhfplanner.files.dxf.units import both_units
from uhfplanner.mine.plan import Frame, Note
from uhfplanner.mine.plan.workings import point_tuple

_MOST_PLACES = 3000
_WALL_ROLES = ("stopping_layers", "door_layers", "seal_layers")


def notes_on(drawing: Drawing, choices: Choices, ground: Ground, features: Features) -> tuple[Note, ...]:
    notes = [
        *([Note(choices.units_reason, doubt=True)] if choices.units_in_doubt else []),
        *checks.doubts(drawing, choices, ground, features.openings),
        *_left_out(drawing, choices, ground),
        *(
            replace(each, doubt=True)
            for each in _by_layer(drawing, ground.doubts + features.doubts, ground.frame)
        ),
        *_crossings(ground),
        *_assumed(choices),
        *map(Note, drawing.remarks),
        *(note for layer in drawing.layers for note in _skipped(layer, choices, ground.frame)),
        *_by_layer(
            drawing,
            [*ground.findings, *_unpaired(drawing, choices, ground), *features.findings],
            ground.frame,
        ),
    ]
    return tuple(sorted(notes, key=lambda note: not note.doubt))


def _left_out(drawing: Drawing, choices: Choices, ground: Ground) -> Iterator[Note]:
    """Walls and gob that are missed make the map hopeful."""
    used = {name for role in names.FEATURES for name in getattr(choices, role)}
    for layer in drawing.layers:
        role = names.feature_of(layer.name)
        if layer.name in choices.stopping_layers and not role:
            text = f"Layer {layer.name} was taken for stoppings, since its lines run from rib to rib"
            yield Note(
                f"{text}: check that they are.",
                layer.name,
                point_tuple(wall_like(layer, ground)[0]),
                doubt=True,
            )
        if layer.name in used or not len(layer.lines) or names.NOT_MINED.search(layer.name):
            continue
        walls = (
            wall_like(layer, ground)[0] if layer.name not in choices.centreline_layers else np.empty((0, 2))
        )
        why = " It is frozen or off." * layer.hidden
        if layer.name in choices.ground_layers:
            if len(walls):
                what = "Lines that cross a roadway from rib to rib may be stoppings, but were not used"
                yield replace(
                    _note(what, layer.name, ground.frame.to_drawing(walls), ground.frame), doubt=True
                )
        elif role in (*_WALL_ROLES, "gob_layers") or len(walls):
            what = ROLES[role or "stopping_layers"].lower()
            text = (
                f"Layer {layer.name} looks like {what}, but was not used, so the map may be too hopeful.{why}"
            )
            yield Note(text, layer.name, point_tuple(walls), doubt=True)


def _unpaired(drawing: Drawing, choices: Choices, ground: Ground) -> ByLayers:
    return [
        (
            (layer.name,),
            {"Skipped lines that bound no opening": places(layer.lines[ground.leaves(layer.lines)])},
        )
        for layer in drawing.named(choices.rib_layers)
    ]


def _crossings(ground: Ground) -> Iterator[Note]:
    for joined, text in (
        (True, "Roadways are drawn through each other, and were taken to join. Click any that passes over"),
        (False, "One roadway passes over another. Click any crossing where they join"),
    ):
        if where := tuple(each.at for each in ground.crossings if each.joined == joined):
            yield Note(f"{text}: {len(where):,} on the map.", "", where, doubt=joined)
    overpasses = tuple(each for each in ground.crossings if not each.joined)
    if tangled := tuple(each.at for each in compress(overpasses, levels.are_tangled(overpasses))):
        text = "A roadway passes under a junction or a bend, where the two levels may not be kept apart"
        yield Note(f"{text}: {len(tangled):,} on the map.", "", tangled, doubt=True)


def _assumed(choices: Choices) -> Iterator[Note]:
    if choices.centreline_layers and choices.width_assumed:
        unnamed = [name for name in choices.centreline_layers if not names.CENTRELINES.search(name)]
        text = f"The lines on {', '.join(choices.centreline_layers)} were taken as centrelines, of roadways"
        yield Note(f"{text} assumed to be {both_units(choices.room_width)} wide.", doubt=bool(unnamed))
    if choices.sheet is not None:
        yield Note(
            f"The file holds several sheets. This one was read: {choices.sheets[choices.sheet].title}."
        )


def _skipped(layer: DrawnLayer, choices: Choices, frame: Frame) -> Iterator[Note]:
    """What could not be read on a layer of ground or walls is a doubt: a missing pillar passes for open."""
    if layer.name not in choices.layers and len(layer.lines):
        if layer.hidden:
            yield Note(f"Skipped layer {layer.name}, which is frozen or off.", layer.name)
        return
    drawn = replace(choices, label_layers=()).layers
    found: dict[tuple[str, bool], list[Floats]] = defaultdict(list)
    for spot in layer.spots:
        if spot.kind == "unread":
            found[spot.words, layer.name in drawn or bool(names.PILLARS.search(layer.name))].append(
                spot.at[:2]
            )
        elif (
            layer.name in drawn
            and len(layer.lines)
            and (spot.kind != "text" or layer.name not in choices.label_layers)
        ):
            found["text" if spot.kind == "text" else spot.words, False].append(spot.at[:2])
    for (what, doubt), where in found.items():
        yield replace(_note(f"Skipped {what}", layer.name, np.array(where), frame), doubt=doubt)


def _by_layer(drawing: Drawing, findings: ByLayers, frame: Frame) -> Iterator[Note]:
    """Layers are worked on together, so each place is put down to the layer of the line nearest to it."""
    for together, found in findings:
        layers = drawing.named(together)
        found = {what: where for what, where in found.items() if len(where)}
        if len(layers) < 2 or not found:
            yield from (
                _note(what, layers[0].name if layers else "", at, frame) for what, at in found.items()
            )
            continue
        owners = np.repeat(np.arange(len(layers)), [len(layer.lines) for layer in layers])
        tree = shapely.STRtree(drawing.lines(together))
        for what, where in found.items():
            owner = owners[tree.nearest(shapely.points(where))]
            yield from (
                _note(what, layers[each].name, where[owner == each], frame) for each in np.unique(owner)
            )


def _note(what: str, layer: str, drawn: Floats, frame: Frame) -> Note:
    known = drawn[np.isfinite(drawn).all(axis=1)][:_MOST_PLACES]
    return Note(
        f"{what}: {len(drawn):,}{f' on layer {layer}' * bool(layer)}.",
        layer,
        point_tuple(frame.to_local(known)),
    )
