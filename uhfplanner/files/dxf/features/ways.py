"""Belts and escapeways: drawn as a line, a pair of lines, a strip, dashes or a row of arrows."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats
from uhfplanner.files.dxf.features.walls import into_openings, symbols_among
from uhfplanner.files.dxf.ground import Ground
from uhfplanner.files.dxf.joining import merge, retraced
from uhfplanner.files.dxf.shapes import places
from uhfplanner.mine.geometry import Shapes
from uhfplanner.mine.groups import string_together
from uhfplanner.mine.vectors import norm

# In rooms.
_SHORTEST = 4
_BREAK = 1.5  # between two lines
_BETWEEN_ARROWS = 25
_STEP = 0.5

_NEIGHBOURS = 8


def find_ways(lines: Shapes, ground: Ground) -> tuple[list[Floats], Floats]:
    """The points that each way runs through, and the places of what lies in no opening."""
    room = ground.room
    lines = np.array([_opened(each, room) for each in merge(lines)], dtype=object)
    size = norm(np.diff(shapely.bounds(lines).reshape(-1, 2, 2), axis=1)[:, 0])
    long, short = lines[size >= _SHORTEST * room], lines[size < _SHORTEST * room]
    long = long[~retraced(long, room)] if len(long) else long
    on_line = shapely.STRtree(short).query(long, "dwithin", room)[1]
    arrows = shapely.get_coordinates(shapely.centroid(symbols_among(np.delete(short, on_line), room)))
    ways = _strung([shapely.get_coordinates(each) for each in long], _BREAK * room, ground, seen=False)
    ways += _strung([each[None] for each in arrows], _BETWEEN_ARROWS * room, ground, seen=True)
    found: list[Floats] = []
    lost: list[Floats] = [np.empty((0, 2))]
    for way in ways:
        points = (
            shapely.get_coordinates(shapely.segmentize(shapely.LineString(way), _STEP * room))
            if len(way) > 1
            else way
        )
        points, near = into_openings(points, ground)
        if near.mean() > 0.3 and norm(np.ptp(points[near], axis=0)) > room:
            found.append(shapely.get_coordinates(shapely.LineString(points[near]).simplify(_STEP * room)))
        else:
            lost.append(places(shapely.points(way[:1])))
    return found, np.concatenate(lost)


def _opened(line: shapely.LineString, room: float) -> shapely.LineString:
    """A closed strip, as a hatch gives, is walked along one side."""
    points = shapely.get_coordinates(line)
    if not line.is_closed or len(points) < 4 or shapely.Polygon(points).area > room * line.length / 2:
        return line
    start = int(norm(points - points[0]).argmax())
    points = np.concatenate((points[start:-1], points[: start + 1]))
    return shapely.LineString(points[: max(int(norm(points - points[0]).argmax()), 1) + 1])


def _strung(runs: list[Floats], gap: float, ground: Ground, *, seen: bool) -> list[Floats]:
    """Runs joined end to end, the nearest first. Arrows must be `seen` from each other, or close."""
    if not runs:
        return []
    ends = np.array([each[[0, -1]] for each in runs]).reshape(-1, 2)
    apart, near = KDTree(ends).query(ends, _NEIGHBOURS * 2, distance_upper_bound=gap)
    pairs = np.column_stack((np.nonzero(np.isfinite(apart))[0], near[np.isfinite(apart)]))
    pairs = pairs[pairs[:, 0] // 2 < pairs[:, 1] // 2]
    step = ends[pairs[:, 1]] - ends[pairs[:, 0]]
    cost = norm(step) * np.where(seen & (ground.fence.first(ends[pairs[:, 0]], step)[0] >= 0), 5, 1)
    joints: list[tuple[int, int]] = []
    chain, used = np.arange(len(runs)), np.zeros(len(ends), dtype=bool)
    for one, other in pairs[np.argsort(cost, kind="stable")[: (cost < gap).sum()]].tolist():
        if not (used[one] or used[other]) and chain[one // 2] != chain[other // 2]:
            chain[chain == chain[other // 2]], used[[one, other]] = chain[one // 2], True
            joints.append((one, other))
    order, backwards, way = string_together(
        np.array(joints, dtype=int).reshape(-1, 2), np.zeros(len(joints)), len(runs)
    )
    turned = [runs[index][:: -1 if back else 1] for index, back in zip(order, backwards, strict=True)]
    return [
        np.concatenate([turned[index] for index in np.flatnonzero(way == each)]) for each in np.unique(way)
    ]
