"""Checks a tracing against itself, and says what may be wrong and where."""

from dataclasses import dataclass

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.files.picture.growing import WIDEST
from uhfplanner.mine.plan import Note
from uhfplanner.mine.plan.underlay import Tracing
from uhfplanner.model.units import LENGTH, System

_ESCAPED = 4.0  # times the usual width, on average
_OFF_BY = 1.6  # times, either way
_COARSE = 9  # pixels across a roadway
_SMALL_PILLAR = 0.25  # of the usual pillar's area
_STOUT = 21.0  # its perimeter squared, over its area: 16 for a square, and 21 for one three times as long
_MOST_PLACES = 2000


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """Places are in local metres."""

    at_edge: Floats
    wide: Floats
    leaks: Floats
    passed: Floats  # lines across roadways
    stopped: Floats
    missed: Floats  # clicks
    cleared: Floats  # islands too small for pillars
    pixels_across: float
    grid: float  # its spacing, or zero
    from_paths: bool


def notes_on(
    openings: shapely.MultiPolygon, found: Evidence, tracing: Tracing, system: System
) -> tuple[tuple[Note, ...], float, bool]:
    """The notes, gravest first; the roadways' mean width; and whether the trace has left the mine."""
    notes, width = [], _mean_width(openings)

    def say(text: str, places: Floats | None = None, *, doubt: bool = True) -> None:
        if places is None or len(places):
            positions = () if places is None else tuple(map(tuple, places[:_MOST_PLACES].round(2).tolist()))
            count = f"{len(places):,} place{'s' * (len(places) > 1)}" if places is not None else ""
            notes.append(Note(text.format(places=count), positions=positions, doubt=doubt))

    def length(metres: float) -> str:
        return LENGTH.write(metres, system, 2)

    def said() -> tuple[Note, ...]:
        return tuple(sorted(notes, key=lambda note: not note.doubt))

    if len(found.wide) and (
        2 * openings.area / openings.length > _ESCAPED * tracing.width or _surrounds(openings, found, tracing)
    ):
        if len(found.leaks):
            say(
                "The trace has leaked out of the mine, or began in rock. Close each portal or broken rib "
                "with a line: it may get out at {places}.",
                found.leaks,
            )
        else:
            say("This is far too wide for a roadway. Undo a click in rock, or check the scale.", found.wide)
        return said(), width, True
    say(
        "A click traced only a closed patch, such as a pillar, in {places}. If it is rock, undo that click.",
        _patches(openings),
    )
    say(
        f"Open ground is more than {length(WIDEST * tracing.width)} across in {{places}}. "
        "If it is a pillar or solid rock, close the break in its rib with a line.",
        found.wide,
    )
    say("Roadways run into that wide ground at {places}.", found.leaks, doubt=False)
    if not 1 / _OFF_BY < width / tracing.width < _OFF_BY:
        say(
            f"The roadways come out about {length(width)} wide, not {length(tracing.width)}. "
            "Check the scale and the roadway width."
        )
    say("Roadways run off the edge of the picture in {places}, and end there on this plan.", found.at_edge)
    say("A click found no opening, in {places}.", found.missed)
    say(
        "The trace stops at a line in {places} where the roadway may go on. If it does, click beyond.",
        found.stopped,
    )
    say(
        "A line across a roadway was taken as open in {places}. "
        "Put a stopping wherever one is a stopping or a door.",
        found.passed,
    )
    say(
        "What may be text or a symbol was taken as a small pillar in {places}. Erase any that is not rock.",
        _small_pillars(openings, tracing),
    )
    if found.pixels_across < _COARSE:
        say(
            f"A roadway is only {found.pixels_across:.0f} pixels wide, so widths are rough. "
            "A finer scan would help."
        )
    say("A mark too small for a pillar was left out in {places}.", found.cleared, doubt=False)
    if found.grid:
        spacing = LENGTH.write(found.grid, system, 3)
        say(
            f"Grid lines {spacing} apart were left out. Check that against the map's own figures.",
            doubt=False,
        )
    how = "the PDF's vector paths, without its text" if found.from_paths else "the picture's pixels"
    say(f"Traced from {how}. Stoppings, levels and gob are not read from a picture.", doubt=False)
    return said(), width, False


def _mean_width(openings: shapely.MultiPolygon) -> float:
    """Roadways of width w have w/2 of area for each metre of rib, and w² more for each intersection."""
    pillars, half = shapely.get_num_interior_rings(shapely.get_parts(openings)).sum(), openings.length / 2
    return float(2 * openings.area / (half + np.sqrt(half**2 + 4 * pillars * openings.area)))


def _patches(openings: shapely.MultiPolygon) -> Floats:
    """Separate openings that are no longer than a pillar."""
    parts = shapely.get_parts(openings)
    return shapely.get_coordinates(
        shapely.point_on_surface(parts[shapely.length(parts) ** 2 < _STOUT * shapely.area(parts)])
    )


def _surrounds(openings: shapely.MultiPolygon, found: Evidence, tracing: Tracing) -> bool:
    """Whether wide ground runs along the picture's edge, or fills the plan's corners as a margin does."""
    corners = np.array(openings.bounds)[[[0, 1], [0, 3], [2, 1], [2, 3]]]
    inward = corners + np.sign(corners.mean(axis=0) - corners) * WIDEST * tracing.width
    discs = shapely.buffer(
        shapely.points(np.vstack((inward, found.at_edge))), WIDEST * tracing.width / 2, quad_segs=2
    )
    shapely.prepare(openings)
    if shapely.contains(openings, discs[:4]).sum() >= 2:
        return True
    near = shapely.intersection(discs[4:24], openings)
    return bool((shapely.area(near) > 0.45 * shapely.area(discs[4:24])).any())


def _small_pillars(openings: shapely.MultiPolygon, tracing: Tracing) -> Floats:
    """Those that would fit in a roadway, and are far smaller than most."""
    pillars = shapely.polygons(
        [ring for part in openings.geoms for ring in part.interiors] or np.empty(0, object)
    )
    if not len(pillars):
        return np.empty((0, 2))
    area = shapely.area(pillars)
    thin = 4 * area / shapely.length(pillars) < tracing.width
    usual = np.median(area[~thin]) if (~thin).any() else np.median(area) if len(area) > 5 else np.inf
    return shapely.get_coordinates(shapely.point_on_surface(pillars[thin & (area < _SMALL_PILLAR * usual)]))
