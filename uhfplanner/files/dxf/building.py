"""The plan that a drawing shows, given which layers to believe."""

from dataclasses import dataclass

import shapely

from uhfplanner.errors import InputError
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.features.marks import Features
from uhfplanner.files.dxf.ground import dig
from uhfplanner.files.dxf.notes import notes_on
from uhfplanner.files.dxf.units import UNITS
from uhfplanner.mine.plan import AnyMark, Note, Plan, Workings
from uhfplanner.progress import Progress, unwatched

_ROOM_WIDTHS = (0.5, 100.0)  # m
_LARGEST_MINE = 1e6  # m


@dataclass(frozen=True, eq=False)
class Imported:
    workings: Workings
    notes: tuple[Note, ...]  # the doubts first
    marks: tuple[AnyMark, ...] = ()

    @property
    def room_width(self) -> float:
        return self.workings.room_width

    def plan(self, title: str) -> Plan:
        return Plan(title=title, workings=self.workings, marks=self.marks, notes=self.notes)


def build(drawing: Drawing, choices: Choices, progress: Progress = unwatched) -> Imported:
    _check(drawing, choices)
    if choices.sheet is not None:
        drawing = drawing.within(choices.sheets[choices.sheet].bounds)
    ground = dig(drawing, choices, progress)
    if not len(ground.openings):
        raise InputError(
            f"The layers {', '.join(choices.ground_layers)} of {drawing.name} enclose no openings when "
            f"read in {UNITS[choices.units].name}. Check the units, and what each layer holds."
        )
    if max(map(abs, ground.whole.bounds)) > _LARGEST_MINE:
        raise InputError(
            f"{drawing.name} is over 1,000 km across when read in {UNITS[choices.units].name}. "
            "Check the units, or erase the far-off copy in CAD."
        )
    progress(0.8, "Reading stoppings, belts and gob")
    features = Features(drawing, choices, ground)
    progress(0.9, "Checking the plan against the drawing")
    openings = shapely.multipolygons(features.openings)
    crossings = tuple(each for each in ground.crossings if not shapely.contains_xy(features.gob, *each.at))
    workings = Workings(openings, ground.frame, crossings, features.gob, features.labels)
    return Imported(workings, notes_on(drawing, choices, ground, features), features.marks)


def _check(drawing: Drawing, choices: Choices) -> None:
    names = [layer.name for layer in drawing.layers]
    listed = ", ".join(names[:12]) + (" and more" if len(names) > 12 else "")
    if choices.sheets and choices.sheet is None:
        raise InputError(f"{drawing.name} holds {len(choices.sheets) - 1} sheets. Choose which to read.")
    if not choices.ground_layers:
        raise InputError(
            f"No mine workings were found in {drawing.name} (layers: {listed}). If it is a mine plan, choose "
            "the layers that hold the pillars, perimeter, ribs or centrelines, or name them PILLARS, PERIM, "
            "RIBS or CENTRELINES in CAD."
        )
    for name in choices.layers:
        if name not in names:
            raise InputError(f"{drawing.name} has no layer {name}. Choose from: {listed}.")
    if choices.units not in UNITS:
        raise InputError(f"The drawing units cannot be {choices.units}. Choose from: {', '.join(UNITS)}.")
    if choices.centreline_layers and not _ROOM_WIDTHS[0] <= choices.room_width <= _ROOM_WIDTHS[1]:
        raise InputError(f"The room width must be from {_ROOM_WIDTHS[0]:g} to {_ROOM_WIDTHS[1]:g} m.")
