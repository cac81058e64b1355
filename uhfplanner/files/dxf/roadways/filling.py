"""The ground between ribs: the triangles of their Delaunay mesh that lie on the open side and are small."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.dxf.roadways.pieces import Pieces
from uhfplanner.files.dxf.roadways.sides import Chords
from uhfplanner.files.dxf.shapes import marked
from uhfplanner.mine.geometry import Shapes, polygons_in, triangulate
from uhfplanner.mine.groups import components
from uhfplanner.mine.vectors import cross, norm

# In widths.
_SAME_POINT = 1e-3
_WIDEST_JUNCTION = 1.5  # the radius of the circle that fits in it
_WIDEST_CHAMBER = 6.0
_PINHOLE = 0.5

_SWEPT = 8  # triangles that are tried for each chord


def fill(ribs: Pieces, across: Chords, width: float) -> Shapes:
    ends, piece = _cut_at_crossings(ribs)
    drawn = ends.reshape(-1, 2)
    rounded = np.round((drawn - drawn[0]) / (_SAME_POINT * width)) @ (1, 1j)
    _, first, index = np.unique(rounded, return_index=True, return_inverse=True)
    shaken, triangles, neighbours = triangulate(drawn[first], _SAME_POINT * width / 10)
    corner = shaken[triangles]
    start, stop = index.reshape(-1, 2).T.astype(np.int64)
    # Edge i of a triangle is opposite its corner i, and has the triangle on its left.
    tail, head = (np.roll(triangles, -step, axis=1).astype(np.int64) for step in (1, 2))
    edges, forward, back = tail * len(shaken) + head, start * len(shaken) + stop, stop * len(shaken) + start
    lined, walled = np.isin(edges, forward), np.isin(edges, np.r_[forward, back])
    behind = (np.isin(edges, back[ribs.chain[piece] >= 0]) & ~lined).any(axis=1)

    sides = norm(np.roll(corner, -1, axis=1) - np.roll(corner, -2, axis=1))
    twice_area = cross(corner[:, 1] - corner[:, 0], corner[:, 2] - corner[:, 0])
    radius = sides.prod(axis=1) / np.maximum(2 * twice_area, 1e-12 * width**2) / width
    inner = (triangles < len(first)).all(axis=1)
    small = inner & (radius < _WIDEST_JUNCTION)
    crossed, surely = _in_strips(ribs, across, corner.mean(axis=1))
    able = small & (surely | ~behind)
    # A stray point can keep a piece of rib from being an edge of the mesh. It is a wall all the same.
    centre, (triangle, edge) = corner.mean(axis=1), np.nonzero((able & ~surely)[:, None] & ~walled)
    met = ribs.fence.first(centre[triangle], centre[neighbours[triangle, edge]] - centre[triangle])[0]
    over = (met >= 0) & (ribs.chain[met] >= 0) & able[neighbours[triangle, edge]]
    walled[triangle[over], edge[over]] = True
    group = _groups(able, neighbours, walled)
    is_open = able & np.isin(group, group[able & crossed])
    for _ in range(2):  # a slip of the pen at a joint can turn a sliver the wrong way
        is_open |= small & ((is_open[neighbours] & ~walled).sum(axis=1) > 1)
    is_open |= _chambers(
        ~is_open, ~inner | behind | (radius > _WIDEST_CHAMBER), neighbours, walled, is_open, sides
    )
    pieces = _groups(is_open, neighbours, np.zeros_like(walled))
    return _outline(drawn[first], triangles[is_open], pieces[is_open], width)


def _cut_at_crossings(ribs: Pieces) -> tuple[Floats, Ints]:
    """The ends of the pieces once they are cut where they cross, and the piece that each is part of."""
    start, step = ribs.fence.pieces[:, 0], ribs.fence.pieces[:, 1] - ribs.fence.pieces[:, 0]
    cut, other, gone = ribs.fence.hits(start, step)
    inner = (np.abs(gone - 0.5) < 0.49) & (np.abs(cross(ribs.tangent[cut], ribs.tangent[other])) > 0.1)
    every = np.arange(len(ribs))
    piece, gone = np.r_[every, cut[inner], every], np.r_[np.zeros(len(ribs)), gone[inner], np.ones(len(ribs))]
    order = np.lexsort((gone, piece))
    piece, points = piece[order], (start[piece] + gone[:, None] * step[piece])[order]
    within = piece[:-1] == piece[1:]
    return np.stack((points[:-1], points[1:]), axis=1)[within], piece[1:][within]


def _in_strips(ribs: Pieces, across: Chords, centres: Floats) -> tuple[Bools, Bools]:
    """Whether a chord sweeps over each centre, and whether a typical one does."""
    ends = ribs.ends[across.piece, :, :2]
    middles, sizes = ends.mean(axis=1) + across.reach / 2, norm(across.reach) + ribs.length[across.piece]
    gap, near = KDTree(centres, balanced_tree=False).query(
        middles, _SWEPT, distance_upper_bound=sizes.max(initial=0) / 2
    )
    strip, centre = np.nonzero(np.isfinite(gap))[0], near[np.isfinite(gap)]
    along, offset, reach = (
        (ends[:, 1] - ends[:, 0])[strip],
        centres[centre] - ends[strip, 0],
        across.reach[strip],
    )
    whole = cross(along, reach)
    inside = (cross(along, offset) > 0) & (cross(along, offset) < 0.9 * whole)
    inside &= (cross(offset, reach) >= 0) & (cross(offset, reach) <= whole)
    return marked(len(centres), centre[inside]), marked(len(centres), centre[inside & across.typical[strip]])


def _groups(among: Bools, neighbours: Ints, walled: Bools) -> Ints:
    """A label shared by those triangles `among` which meet with no rib between them."""
    triangle, edge = np.nonzero(among[:, None] & among[neighbours] & (neighbours >= 0) & ~walled)
    other = neighbours[triangle, edge]
    mutual = ~(walled[other] & (neighbours[other] == triangle[:, None])).any(axis=1)
    return components(np.column_stack((triangle, other))[mutual], len(among))


def _chambers(
    rest: Bools, rock: Bools, neighbours: Ints, walled: Bools, is_open: Bools, sides: Floats
) -> Bools:
    """Ground too wide for a junction, which has only the open side of ribs and other open ground round it."""
    group = _groups(rest, neighbours, walled)
    mouths = np.bincount(group, (sides * (is_open[neighbours] & ~walled)).sum(axis=1))
    return rest & ~marked(len(mouths), group[rest & rock])[group] & (mouths > 0)[group]


def _outline(points: Floats, triangles: Ints, labels: Ints, width: float) -> Shapes:
    if not len(triangles):
        return polygons_in(shapely.Polygon())
    edges = np.sort(np.stack((triangles, np.roll(triangles, -1, axis=1)), axis=2).reshape(-1, 2), axis=1)
    keys, count = np.unique(edges.astype(np.int64) @ (len(points), 1), return_counts=True)
    border = shapely.linestrings(points[np.column_stack(np.divmod(keys[count == 1], len(points)))])
    chains = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(border)))
    plain = shapely.simplify(chains, _SAME_POINT * width, preserve_topology=False)
    faces = polygons_in(shapely.polygonize(shapely.get_parts(shapely.union_all(plain))))
    # The largest triangle of each piece picks out its face.
    largest = np.argsort(
        -np.abs(cross(*(points[triangles[:, each]] - points[triangles[:, 0]] for each in (1, 2))))
    )
    tried = triangles[largest[np.unique(labels[largest], return_index=True)[1]]]
    areas = faces[
        np.unique(shapely.STRtree(faces).query(shapely.points(points[tried].mean(axis=1)), "within")[1])
    ]
    rings, owner = shapely.get_rings(areas, return_index=True)
    kept = (shapely.area(shapely.polygons(rings)) > (_PINHOLE * width) ** 2) | (
        np.diff(owner, prepend=-1) > 0
    )
    return shapely.polygons(rings[kept], indices=owner[kept]) if len(rings) else areas
