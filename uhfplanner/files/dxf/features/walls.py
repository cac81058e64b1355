"""Stoppings, doors and seals, whether drawn as lines, hatches or symbols."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.drawing import DrawnLayer
from uhfplanner.files.dxf.ground import ON_RIB, Ground
from uhfplanner.files.dxf.shapes import marked, places, sample
from uhfplanner.mine.geometry import Shapes
from uhfplanner.mine.groups import components, least
from uhfplanner.mine.vectors import norm

# In rooms.
_ONE_SYMBOL = 0.45
_TOUCHING = 0.1
_LONG = 2.5  # a line that is longer runs through pillars, and is a wall wherever it crosses an opening
_WIDEST = 2.5

_HEADINGS = np.radians(np.arange(0, 180, 7.5))
_SLANT = 1.6  # a wall is at most so much longer than the shortest way across


@dataclass(frozen=True, eq=False)
class Walls:
    spans: Floats  # [wall, end, x or y], from rib to rib
    as_drawn: Bools  # a line from rib to rib, and not a symbol
    across: Bools  # whether both ends reach a rib
    lost: Floats  # the places of symbols that lie in no opening

    @property
    def middles(self) -> Floats:
        return self.spans.mean(axis=1)


def find_walls(lines: Shapes, ground: Ground) -> Walls:
    room = ground.room
    long = norm(np.diff(shapely.bounds(lines).reshape(-1, 2, 2), axis=1)[:, 0]) > _LONG * room
    cut = (
        shapely.get_parts(shapely.intersection(shapely.multilinestrings(lines[long]), ground.whole))
        if long.any()
        else lines[:0]
    )
    cut = cut[(shapely.length(cut) > room / 3) & (shapely.length(cut) < _WIDEST * room)]
    unused = ~marked(long.sum(), shapely.STRtree(cut).query(lines[long], "dwithin", room / 100)[0])
    symbols = symbols_among(np.concatenate((lines[~long], cut)), room)
    centre, near = into_openings(shapely.get_coordinates(shapely.centroid(symbols)), ground)
    lost = np.concatenate((places(symbols[~near]), places(lines[long][unused])))
    symbols, centre = symbols[near], centre[near]
    length, breadth, own = _long_axes(symbols)
    headings = np.column_stack((own, np.broadcast_to(_HEADINGS, (len(own), len(_HEADINGS)))))
    ways = np.stack((np.sin(headings), np.cos(headings)), axis=2)[:, :, None] * np.array([[-1], [1]])
    reach = _WIDEST * room * ways
    gone = ground.fence.first(np.repeat(centre, 2 * headings.shape[1], axis=0), reach.reshape(-1, 2))[1]
    gone = gone.reshape(*headings.shape, 2)
    chord = np.minimum(gone, 1).sum(axis=2) * _WIDEST * room
    drawn = (
        (length > 2.5 * breadth) & (length > 0.5 * chord[:, 0]) & (chord[:, 0] < _SLANT * chord.min(axis=1))
    )
    best = np.arange(len(own)), np.where(drawn, 0, chord.argmin(axis=1))
    spans = centre[:, None] + np.minimum(gone[best], 1)[:, :, None] * reach[best]
    across = np.isfinite(gone[best].sum(axis=1))
    return Walls(spans, drawn & across & (np.abs(length / chord[:, 0] - 1) < 0.35), across, lost)


def wall_like(layer: DrawnLayer, ground: Ground) -> tuple[Floats, float]:
    """Where the layer's short lines run from rib to rib, and their share of all its lines."""
    room = ground.room / ground.frame.metres_per_unit
    length = shapely.length(layer.lines)
    short = layer.lines[(length > 0.4 * room) & (length < 5 * room)]
    middles = ground.frame.to_local(shapely.get_coordinates(shapely.centroid(short)))
    inside = shapely.contains_xy(ground.whole, middles)
    inside[inside] = ~shapely.dwithin(ground.ribs, shapely.points(middles[inside]), ON_RIB * ground.room)
    if not inside.any():
        return np.empty((0, 2)), 0.0
    walls = find_walls(shapely.transform(sample(short[inside]), ground.frame.to_local), ground)
    share = (
        shapely.length(short[inside]).sum() / length.sum() * walls.as_drawn.sum() / max(len(walls.spans), 1)
    )
    return walls.middles[walls.as_drawn], float(share)


def symbols_among(shapes: Shapes, room: float) -> Shapes:
    """The hull of each group of shapes that share a middle, with the small strokes that touch them."""
    if not len(shapes):
        return shapes
    middles = shapely.bounds(shapes).reshape(-1, 2, 2).mean(axis=1)
    pairs = KDTree(middles).query_pairs(_ONE_SYMBOL * room, output_type="ndarray")
    small = np.flatnonzero(shapely.length(shapes) < 0.6 * room)
    stroke, other = shapely.STRtree(shapes).query(shapes[small], "dwithin", _TOUCHING * room)
    group = components(np.concatenate((pairs, np.column_stack((small[stroke], other)))), len(shapes))
    order = np.argsort(group, kind="stable")
    return shapely.convex_hull(shapely.geometrycollections(shapes[order], indices=group[order]))


def into_openings(points: Floats, ground: Ground) -> tuple[Floats, Bools]:
    """Points moved out of the rib, and whether each was within a room of an opening."""
    points, spots = points.copy(), shapely.points(points)
    near = shapely.dwithin(ground.whole, spots, ground.room)
    outside = near & ~shapely.contains_xy(ground.whole, points)
    spot, piece = ground.fence.tree.query(spots[outside], "dwithin", ground.room)
    ways = shapely.shortest_line(spots[outside][spot], ground.fence.tree.geometries[piece])
    nearest: Ints = least(spot, shapely.length(ways))
    along = np.diff(ground.fence.pieces[piece[nearest]], axis=1)[:, 0]
    inward = along[:, ::-1] * (-1, 1) / norm(along)[:, None]
    points[outside] = shapely.get_coordinates(ways[nearest])[1::2] + ground.room / 4 * inward
    return points, near


def _long_axes(symbols: Shapes) -> tuple[Floats, Floats, Floats]:
    """The length, breadth and azimuth of each."""
    boxes = shapely.oriented_envelope(shapely.buffer(symbols, 1e-3, quad_segs=1))
    corners = shapely.get_coordinates(boxes).reshape(-1, 5, 2)
    sides = np.diff(corners[:, :3], axis=1)
    longer = sides[np.arange(len(sides)), norm(sides).argmax(axis=1)]
    return norm(longer), norm(sides).min(axis=1), np.arctan2(*longer.T) % np.pi
