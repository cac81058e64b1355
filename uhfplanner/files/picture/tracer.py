"""From a page and the user's clicks to the openings, with all that is in doubt about them."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from uhfplanner.arrays import Bools, Floats
from uhfplanner.errors import InputError
from uhfplanner.files.picture import outlines
from uhfplanner.files.picture.checks import Evidence, notes_on
from uhfplanner.files.picture.crossing import reach_from
from uhfplanner.files.picture.faces import Faces
from uhfplanner.files.picture.grid import grid_spacing
from uhfplanner.files.picture.growing import Grown, grow
from uhfplanner.files.picture.masks import Tile
from uhfplanner.files.picture.paper import Colour, Paper
from uhfplanner.files.picture.sheet import Page
from uhfplanner.mine.plan import Note, Underlay
from uhfplanner.mine.plan.underlay import Tracing
from uhfplanner.model.units import System
from uhfplanner.progress import Progress, unwatched

FEWEST_PIXELS = 5  # across a roadway
_ENOUGH_PIXELS = 20  # a finer picture is halved until it has under twice as many
_STRAIGHT = 0.05  # roadway widths that a rib may stray and still be one line
_STAIRCASE, _SNAPPED = 1.2, 0.8  # pixels, likewise; and where corners are then put on a PDF's paths
_LEAST_PILLAR = 0.5  # widths along the side of a square of the same area


@dataclass(frozen=True)
class Traced:
    """In local metres."""

    openings: shapely.MultiPolygon
    notes: tuple[Note, ...]  # the doubts first
    width: float  # of its roadways, on average
    escaped: bool  # into the paper round the mine, so that it is no plan at all


class Tracer:
    """Keeps what it found in each tile, so that a further click or closure costs little. For one thread."""

    def __init__(self, page: Page) -> None:
        self._page, self._papers = page, dict[int, Paper]()
        self._paths = outlines.Paths(page.paths) if len(page.paths) else None
        self._found: tuple[object, Faces] | None = None
        self._grown: dict[Tile, tuple[object, Grown]] = {}

    def trace(self, underlay: Underlay, system: System = "m", progress: Progress = unwatched) -> Traced:
        sheet, tracing = self._page.traced, underlay.tracing
        assert tracing
        across = tracing.width / underlay.span * sheet.width
        if not FEWEST_PIXELS <= across <= min(sheet.width, sheet.height) / 3:
            raise InputError(
                f"At this scale a roadway would be {across:,.1f} pixels wide, in a picture of "
                f"{sheet.width:,}. Check the distance and the roadway width"
                + (
                    f", or use a picture with at least {FEWEST_PIXELS} to a roadway."
                    if across < FEWEST_PIXELS
                    else "."
                )
            )
        level = sheet.level_for(across / _ENOUGH_PIXELS)
        shrink = 2**level
        clicks, closures = (sheet.to_pixels(each) / shrink for each in (tracing.clicks, tracing.closures))

        def to_local(pixels: ArrayLike) -> Floats:
            return underlay.to_local(sheet.to_spots(np.multiply(pixels, shrink)))

        faces = self._faces(level, across / shrink, tracing, clicks)
        faces.find(closures.reshape(-1, 2, 2), progress)
        clicked = [faces.at(each) for each in clicks]
        reach = reach_from(
            faces, [each for each in clicked if each is not None], progress, through=tracing.through
        )
        parts = self._parts(faces, reach.chosen, progress)
        tolerance = _SNAPPED if self._paths else max(_STRAIGHT * faces.width, _STAIRCASE)
        rings = outlines.straightened(
            outlines.contours(faces.paper.size, parts, progress), tolerance, progress
        )
        if self._paths and len(rings):
            rings = self._paths.snapped(
                shapely.transform(rings, lambda each: each * shrink), 4 * tolerance * shrink
            )
            rings = shapely.transform(rings, lambda each: each / shrink)
        outer = shapely.is_ccw(rings)
        small = shapely.area(shapely.polygons(rings)) < (_LEAST_PILLAR * faces.width) ** 2
        if not (outer & ~small).any():
            raise InputError(
                "No opening was found there. Click on clear ground in a roadway, or bridge smaller gaps."
            )
        progress(1.0, "Checking the plan")
        placed = shapely.transform(rings, to_local)
        openings = outlines.assembled(placed[outer & ~small], placed[~outer & ~small])
        evidence = Evidence(
            at_edge=to_local(np.vstack([each.at_edge for each in parts.values()])),
            wide=to_local(np.vstack([each.wide for each in parts.values()])),
            leaks=to_local(np.vstack([each.leaks for each in parts.values()])),
            passed=to_local(reach.passed),
            stopped=to_local(reach.stopped),
            missed=to_local(clicks[[each is None for each in clicked]]),
            cleared=shapely.get_coordinates(shapely.centroid(placed[~outer & small])),
            pixels_across=across,
            grid=grid_spacing(faces.grid or ()) * tracing.width,
            from_paths=self._paths is not None,
        )
        return Traced(openings, *notes_on(openings, evidence, tracing, system))

    def _faces(self, level: int, width: float, tracing: Tracing, clicks: Floats) -> Faces:
        """A click on anything but bare paper names a colour that openings are filled with."""
        paper = self._papers[level] = self._papers.get(level) or Paper(self._page.traced, level)
        if not ((clicks >= 0) & (clicks < paper.size)).all():
            raise InputError("A click lies off the picture. Undo it.")
        fills: tuple[Colour, ...] = ()
        for colour in (paper.colour_at(each, width / 4) for each in clicks):
            if not any(paper.alike(colour, each) for each in (paper.colour, *fills)):
                fills += (colour,)
        key = level, fills, width, tracing.gap / tracing.width * width, tracing.through
        if self._found is None or self._found[0] != key:
            self._found = key, Faces(paper, *key[1:])
            self._grown.clear()
        return self._found[1]

    def _parts(self, faces: Faces, chosen: Bools, progress: Progress) -> dict[Tile, Grown]:
        parts = {}
        for done, tile in enumerate(faces.tiles):
            progress(done / len(faces.tiles), "Filling the openings")
            if (own := chosen[faces.numbers[tile]]).any():
                key = faces.pieces[tile], own.tobytes()
                if tile not in self._grown or self._grown[tile][0] != key:
                    self._grown[tile] = key, grow(faces, tile, own)
                parts[tile] = self._grown[tile][1]
        return parts
