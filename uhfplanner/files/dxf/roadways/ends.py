"""The free ends of ribs, and what lies near them."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.roadways.pieces import TOUCHING, Pieces
from uhfplanner.files.dxf.roadways.sides import NARROWEST, WIDEST
from uhfplanner.files.dxf.shapes import marked
from uhfplanner.mine.groups import components
from uhfplanner.mine.vectors import dot, left_of, unit

SLACK, SHORT_OF_RIB = 0.2, 0.4  # widths by which an end may overshoot, or fall short
IN_LINE = np.cos(np.radians(30))


def free_ends(ribs: Pieces, width: float) -> tuple[Ints, Ints]:
    """The pieces at which a rib starts (0) or stops (1), with no other to carry it on."""
    keys = np.round((ribs.fence.pieces - ribs.middle[0]) / (1e-4 * width)) @ (1, 1j)
    carried = [keys == np.roll(keys[:, ::-1], each, axis=0) for each in (1, -1)]
    piece, end = np.nonzero(~np.logical_or(*carried))
    tips, outward = ribs.fence.pieces[piece, end], ribs.tangent[piece] * (2 * end - 1)[:, None]
    one, other = KDTree(tips).query_pairs(TOUCHING * width, output_type="ndarray").T
    meeting = end[one] != end[other]
    doubled = ~meeting & (dot(outward[one], outward[other]) > IN_LINE)
    tip, beyond = ribs.fence.tree.query(
        shapely.points(tips + 2 * TOUCHING * width * outward), "dwithin", TOUCHING * width
    )
    overlapped = tip[dot(ribs.tangent[piece[tip]], ribs.tangent[beyond]) > IN_LINE]
    free = ~marked(len(tips), np.r_[one[meeting], other[meeting | doubled], overlapped])
    return piece[free], end[free]


def are_faced(points: Floats, along: Floats, ribs: Pieces, width: float) -> Bools:
    """Whether a drawn rib faces each point of a gap across a roadway."""
    faced, gone = ribs.fence.first(points, WIDEST * width * left_of(unit(along)))
    return (faced >= 0) & (dot(ribs.tangent[faced], unit(along)) < -IN_LINE) & (gone * WIDEST > NARROWEST)


def nearby_groups(points: Floats, width: float) -> Ints:
    return components(KDTree(points).query_pairs(WIDEST * width, output_type="ndarray"), len(points))


def one_each(points: Floats, width: float, fewest: int = 1) -> Floats:
    """One point for both ribs of a roadway."""
    _, first, count = np.unique(nearby_groups(points, width), return_index=True, return_counts=True)
    return points[first[count >= fewest]]
