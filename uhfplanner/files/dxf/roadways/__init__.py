"""Roadways from their ribs, drawn as loose lines with open ends and gaps. See docs/drawings.md.

All is in the drawing's own units, and every tolerance is a share of the usual `width` that `gauge` finds.
"""

from dataclasses import dataclass, field

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.files.dxf import levels
from uhfplanner.files.dxf.outlines import Findings
from uhfplanner.files.dxf.roadways.crossings import crossed_ribs, drawn_through
from uhfplanner.files.dxf.roadways.filling import fill
from uhfplanner.files.dxf.roadways.gaps import mend
from uhfplanner.files.dxf.roadways.gauge import gauge
from uhfplanner.files.dxf.roadways.pieces import Pieces, chained
from uhfplanner.files.dxf.roadways.sides import Chords, chords, ribs_among
from uhfplanner.files.dxf.roadways.strays import are_strays
from uhfplanner.files.dxf.shapes import places
from uhfplanner.mine.geometry import NOTHING, Shapes
from uhfplanner.mine.plan import Crossing
from uhfplanner.mine.vectors import unit
from uhfplanner.progress import Progress

__all__ = ["HALF_SEEN", "Roadways", "gauge", "read_roadways"]

HALF_SEEN = "Only one rib shows that a roadway passes under another"


@dataclass(frozen=True, eq=False)
class Roadways:
    openings: Shapes = field(default_factory=lambda: NOTHING)
    crossings: tuple[Crossing, ...] = ()
    findings: Findings = field(default_factory=dict)
    doubts: Findings = field(default_factory=dict)


def read_roadways(raised: Shapes, width: float, known: Shapes, progress: Progress) -> Roadways:
    """`raised` are the lines, with their elevations. `known` is ground that is already open."""
    progress(0.1, "Pairing the ribs")
    ribs = ribs_among(chained(raised, width), width, progress)
    if not len(ribs):
        return Roadways()
    progress(0.4, "Closing gaps in the ribs")
    mended = mend(ribs, known, width)
    crossed = crossed_ribs(ribs, width)
    whole = Pieces.joining(ribs, mended.pieces)
    across = chords(whole, width)
    progress(0.6, "Filling the roadways")
    openings = fill(whole, across, width)
    progress(0.8, "Looking for crossings")
    stray = are_strays(openings, known, width)
    kept = shapely.multipolygons(np.concatenate((openings[~stray], known)))
    shapely.prepare(kept)

    def in_mine(where: Floats) -> Floats:
        return where[shapely.dwithin(kept, shapely.points(where), width)]

    # Elevations are often stray. They count only where ribs really cross.
    raised_over = _by_elevation(raised, whole, across, width) if len(crossed) else []
    raised_over = [
        each
        for each in raised_over
        if shapely.dwithin(
            shapely.multipoints(each.outline).convex_hull, shapely.points(crossed), width / 4
        ).sum()
        > 2
    ]
    crossings = levels.without_repeats([*mended.overpasses, *raised_over, *drawn_through(crossed, width)])
    return Roadways(
        openings[~stray],
        tuple(each for each in crossings if len(in_mine(np.array([each.at])))),
        {
            "Closed gaps in ribs": in_mine(mended.gaps),
            "Skipped pairs of lines that stand apart from the mine": places(openings[stray]),
        },
        {
            "Both ribs of a roadway are missing, and it was taken to carry on": in_mine(mended.blanks),
            "A roadway ends against an unbroken rib, and was taken to join": in_mine(mended.abutments),
            HALF_SEEN: in_mine(mended.halves),
        },
    )


def _by_elevation(raised: Shapes, ribs: Pieces, across: Chords, width: float) -> list[Crossing]:
    level = across.typical & (
        np.abs(ribs.floor[across.piece] - ribs.floor[across.facing]) < levels.APART * width
    )
    piece, reach = across.piece[level], across.reach[level]
    if not level.any() or np.ptp(ribs.floor[piece]) < levels.APART * width:
        return []
    if not levels.elevations_agree(raised, width):
        return []
    axes = ribs.ends[piece].copy()
    axes[:, :, :2] += reach[:, None] / 2
    # Each strip runs on a width, to cover the intersections, where no rib faces another.
    onward = width * unit(ribs.tangent[piece])
    back, front = (axes[:, :, :2].mean(axis=1) + each * onward for each in (-1, 1))
    corners = np.stack([back - reach / 2, front - reach / 2, front + reach / 2, back + reach / 2], axis=1)
    return levels.overpasses(axes, shapely.polygons(corners), width)
