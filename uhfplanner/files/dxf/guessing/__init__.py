"""Which layers are the mine, and in what units. Names are hints: a layer must also look the part.

The ground is read as outlines (`pillars`) and as roadways (`roadways`), and the reading that explains more
of the drawn lines is taken. `features` then finds what stands in it.
"""

from dataclasses import replace

import shapely

from uhfplanner.files.dxf.nesting import FEW
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import names
from uhfplanner.files.dxf.checks import fit_of, share_on_ribs, wide_share
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.ground import dig
from uhfplanner.files.dxf.guessing import pillars, roadways
from uhfplanner.files.dxf.guessing.features import with_features
from uhfplanner.files.dxf.sheets import find_sheets
from uhfplanner.files.dxf.units import ROOMS, weigh_units
from uhfplanner.progress import Progress, unwatched

__all__ = ["guess"]

_TOO_WIDE = 0.02  # of the open ground
_LARGE_FIELD = 200  # pillars
_CLEAR_LEAD = 1.02


def guess(drawing: Drawing, sheet: int | None = None, progress: Progress = unwatched) -> Choices:
    """The likeliest reading. If nothing looks like a mine it names no layers, and `build` says so."""
    choices = drawing.once("ground", lambda: _ground(drawing, progress))
    sheets = find_sheets(drawing, dig(drawing, choices, progress))
    if sheet is not None:
        if not 0 <= sheet < max(len(sheets), 1):
            raise InputError(
                f"{drawing.name} has no sheet {sheet + 1}: it has {max(len(sheets), 1)} to choose from."
            )
        if sheets:
            drawing = drawing.within(sheets[sheet].bounds)
            choices = _ground(drawing, progress)
    return replace(with_features(drawing, choices), sheets=sheets, sheet=sheet if sheets else None)


def _ground(drawing: Drawing, progress: Progress) -> Choices:
    drawn = [layer for layer in drawing.layers if len(layer.lines)]
    likely = tuple(layer.name for layer in drawn if names.may_be_ground(layer.name))
    shown = tuple(layer.name for layer in drawn if not layer.hidden and layer.name in likely)
    for layers in dict.fromkeys((shown, likely)):
        if choices := _reading(drawing, layers, progress):
            return choices
    # A misleading name hides no pillars or ribs, but a coordinate grid must never pass for centrelines.
    everything = tuple(layer.name for layer in drawn)
    fallback = pillars.room_and_pillar(drawing, everything) or roadways.by_ribs(drawing, everything, progress)
    return fallback or Choices().in_units(weigh_units(drawing.unit_code, 0.0, ROOMS))


def _reading(drawing: Drawing, layers: tuple[str, ...], progress: Progress) -> Choices | None:
    outlined = pillars.room_and_pillar(drawing, layers) or pillars.drifts(drawing, layers)
    if not outlined:
        return roadways.by_lines(drawing, layers, progress)
    own = drawing.lines(outlined.ground_layers)
    outlined = roadways.extended(drawing, outlined, layers, progress)
    as_outlines = dig(drawing, outlined, progress)
    sound = wide_share(as_outlines) < _TOO_WIDE
    count = shapely.get_num_interior_rings(as_outlines.openings).sum()
    plain = count >= _LARGE_FIELD or (count >= FEW and shapely.is_closed(own).all())
    if sound and plain and not outlined.rib_layers and not roadways.shows_levels(drawing, outlined):
        return outlined
    if not (lined := roadways.by_lines(drawing, layers, progress)):
        return outlined
    as_lines = dig(drawing, lined, progress)
    if not as_lines.has_drawn_ribs:
        apart = not set(lined.ground_layers) & set(outlined.ground_layers)
        return outlined if sound and (apart or (count >= FEW and share_on_ribs(as_outlines, own) > 0.5)) else lined
    lines = drawing.lines({*outlined.ground_layers, *lined.ground_layers})
    room = as_lines.room / as_lines.frame.metres_per_unit
    lead = 1 / _CLEAR_LEAD**3 if len(as_lines.crossings) > len(as_outlines.crossings) else _CLEAR_LEAD
    # Among a few outlines, the longwall blocks of a mine with open portals can pass for pillars.
    lead = lead if count >= FEW or shapely.is_closed(own).all() else min(lead, 1 / _CLEAR_LEAD)
    return lined if fit_of(as_lines, lines, room) > lead * fit_of(as_outlines, lines, room) else outlined
