"""Which layers are the mine, and in what units. Names are hints: a layer must also look the part.

Centrelines are set aside first (`axes`). The rest is read as outlines (`pillars`) and as pairs (`ribs`), and
the reading that explains more of the drawn lines is taken. `features` then finds what stands in it.
"""

import math
from dataclasses import replace

import numpy as np
import shapely

from uhfplanner.errors import InputError
from uhfplanner.files.dxf import names
from uhfplanner.files.dxf.checks import fit_of, share_on_ribs, wide_share
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing
from uhfplanner.files.dxf.ground import Ground, dig
from uhfplanner.files.dxf.guessing import axes, pillars, ribs
from uhfplanner.files.dxf.guessing.features import with_features
from uhfplanner.files.dxf.nesting import FEW
from uhfplanner.files.dxf.roadways import HALF_SEEN
from uhfplanner.files.dxf.sheets import find_sheets
from uhfplanner.files.dxf.units import ROOMS, UNITS, Verdict, weigh_units
from uhfplanner.progress import Progress, unwatched

__all__ = ["guess", "guess_rest"]

_TOO_WIDE = 0.02  # of the open ground
_LARGE_FIELD = 200  # pillars
_CLEAR_LEAD = 1.08
_SPARSE = 0.12  # of the ground that it spans: a longwall mine
_BLOCK = 25  # rooms of roadway to each pillar
_SLIGHT = 0.2  # of the length of the centrelines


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


def guess_rest(drawing: Drawing, choices: Choices, units: str | None = None) -> Choices:
    """The units and the other layers, once the user has said which layers are the ground."""
    if choices.sheet is not None:
        drawing = drawing.within(choices.sheets[choices.sheet].bounds)
    if not set(choices.ground_layers) <= {layer.name for layer in drawing.layers}:
        return choices  # which `build` refuses
    return with_features(drawing, replace(choices, units=units) if units else _in_own_units(drawing, choices))


def _in_own_units(drawing: Drawing, choices: Choices) -> Choices:
    """By the size of what the chosen layers show, if they show any."""
    own = (
        pillars.room_and_pillar(drawing, (*choices.pillar_layers, *choices.perimeter_layers))
        or pillars.drifts(drawing, choices.perimeter_layers)
        or axes.by_axes(drawing, (*choices.rib_layers, *choices.centreline_layers))
        or ribs.by_ribs(drawing, choices.rib_layers, unwatched)
    )
    return choices.in_units(Verdict(own.units, own.units_reason, own.units_in_doubt)) if own else choices


def _ground(drawing: Drawing, progress: Progress) -> Choices:
    drawn = [layer for layer in drawing.layers if len(layer.lines)]
    likely = tuple(layer.name for layer in drawn if names.may_be_ground(layer.name))
    shown = tuple(layer.name for layer in drawn if not layer.hidden and layer.name in likely)
    for layers in dict.fromkeys((shown, likely)):
        if choices := _reading(drawing, layers, progress):
            return choices
    # A misleading name hides no pillars or ribs, but a coordinate grid must never pass for centrelines.
    everything = tuple(layer.name for layer in drawn)
    fallback = pillars.room_and_pillar(drawing, everything) or ribs.by_ribs(drawing, everything, progress)
    return fallback or Choices().in_units(weigh_units(drawing.unit_code, 0.0, ROOMS))


def _reading(drawing: Drawing, layers: tuple[str, ...], progress: Progress) -> Choices | None:
    axial = axes.by_axes(drawing, layers)
    rest = tuple(name for name in layers if not axial or name not in axial.ground_layers)
    drawn = _by_drawn_ribs(drawing, rest, progress)
    if not (axial and drawn):
        return axial or drawn
    ground, lines = dig(drawing, drawn, progress), drawing.lines(axial.ground_layers)
    if _count(ground) < FEW:  # with no pillars to vouch for them, pairs of lines may be contours or rules
        same_scale = math.isclose(UNITS[axial.units].metres, ground.frame.metres_per_unit, rel_tol=0.01)
        if (
            not (same_scale or axial.units_in_doubt)
            or share_on_ribs(ground, drawing.lines(drawn.ground_layers)) < 0.4
        ):
            return axial
    if axes.leads_on(lines, ground):
        return replace(
            drawn,
            rib_layers=(*drawn.rib_layers, *axial.rib_layers),
            centreline_layers=axial.centreline_layers,
        )
    slight = shapely.length(ground.drawn).sum() / 2 < _SLIGHT * shapely.length(lines).sum()
    return axial if slight or wide_share(ground) > _TOO_WIDE else drawn


def _is_longwall(ground: Ground) -> bool:
    """Long roadways with few intersections, and much rock between them."""
    length = ground.whole.area / ground.room**2
    sparse = ground.whole.area < _SPARSE * ground.whole.convex_hull.area
    return sparse and length > _BLOCK * _count(ground)


def _count(ground: Ground) -> int:
    """Of its pillars."""
    return int(shapely.get_num_interior_rings(ground.openings).sum())


def _by_drawn_ribs(drawing: Drawing, layers: tuple[str, ...], progress: Progress) -> Choices | None:
    """As outlines or as pairs of ribs, whichever explains more."""
    lines = drawing.lines(layers)
    loose = (
        len(lines) and shapely.is_closed(lines).mean() < 0.5 and not any(map(names.PILLARS.search, layers))
    )
    if loose and (paired := ribs.by_ribs(drawing, layers, progress)):
        ground = dig(drawing, paired)
        if _is_longwall(ground) and share_on_ribs(ground, drawing.lines(paired.rib_layers)) > 0.4:
            return paired  # outlines would take as long again, and could not do better
    outlined = pillars.room_and_pillar(drawing, layers) or pillars.drifts(drawing, layers)
    if not outlined or _is_chance(drawing, outlined, progress):
        return ribs.by_ribs(drawing, layers, progress)
    own = drawing.lines(outlined.ground_layers)
    outlined = ribs.with_more_ribs(drawing, _in_true_units(drawing, outlined, progress), layers, progress)
    as_outlines = dig(drawing, outlined, progress)
    count = _count(as_outlines)
    sound = wide_share(as_outlines) < _TOO_WIDE
    plain = count >= _LARGE_FIELD or shapely.is_closed(own).all()
    if sound and plain and not outlined.rib_layers and not ribs.shows_levels(drawing, outlined):
        return outlined
    if not (paired := ribs.by_ribs(drawing, layers, progress)):
        return outlined
    as_pairs = dig(drawing, paired, progress)
    lines = drawing.lines({*outlined.ground_layers, *paired.ground_layers})
    room = as_pairs.room / as_pairs.frame.metres_per_unit
    # Pairing sees crossings and open portals, where outlines see whole pillars through any amount of litter.
    unsure = sum(len(found.get(HALF_SEEN, ())) for _, found in as_pairs.doubts)
    passing = sum(not each.joined for each in as_pairs.crossings) - unsure > len(as_outlines.crossings)
    mixed = set(outlined.rib_layers) & {*outlined.pillar_layers, *outlined.perimeter_layers}
    sparse = _is_longwall(as_outlines)
    lead = 1 / _CLEAR_LEAD if passing or mixed or sparse or count < FEW else _CLEAR_LEAD
    return paired if fit_of(as_pairs, lines, room) > lead * fit_of(as_outlines, lines, room) else outlined


def _is_chance(drawing: Drawing, outlined: Choices, progress: Progress) -> bool:
    """Open lines with no telling name, such as contours, that were closed into outlines round no pillars."""
    named = any(names.PILLARS.search(each) or names.PERIMETER.search(each) for each in outlined.ground_layers)
    lines = drawing.lines(outlined.ground_layers)
    closed = np.average(shapely.is_closed(lines), weights=shapely.length(lines))
    return not named and closed < 0.5 and _count(dig(drawing, outlined, progress)) < FEW


def _in_true_units(drawing: Drawing, outlined: Choices, progress: Progress) -> Choices:
    """The gaps between a few outlines need not be rooms, so the rooms that result have the last word."""
    ground = dig(drawing, outlined, progress)
    verdict = weigh_units(drawing.unit_code, ground.room / ground.frame.metres_per_unit, ROOMS)
    return outlined.in_units(verdict) if outlined.units_in_doubt and not verdict.in_doubt else outlined
