"""The way by which the signal mainly reaches a spot: through the passages where it is strongest."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage.result import Coverage
from uhfplanner.mine.coverage.servers import Node, Server
from uhfplanner.mine.geometry import Fence
from uhfplanner.mine.passages.layout import SHARPEST_BEND, Path, as_complex, as_points
from uhfplanner.mine.plan import Point

_TENFOLD_DB = 15.0  # a passage that is this much weaker counts as ten times as long
_GENTLEST_BEND = np.radians(8)
_EITHER_SIDE = 1.5  # room widths from a turn, where its levels are read


@dataclass(frozen=True)
class Turn:
    kind: Literal["bare corner", "bend", "reflector", "pillar", "stopping"]
    name: str  # of the reflector, stopping or vehicle; otherwise the kind again
    at: Point
    distance: float  # along the route
    loss_db: float  # how far the level falls there


@dataclass(frozen=True, eq=False)
class SignalRoute:
    server: Server
    points: Floats  # (n, 2), from the radio to the spot
    distance: Floats  # (n,)
    gain: Floats  # (n,): for the server's own budget, by all paths
    turns: tuple[Turn, ...]


def route_to(coverage: Coverage, point: Point) -> SignalRoute:
    """From the strongest server."""
    layout = coverage.layout
    cell = layout.nearest_cell(point)[0]
    if coverage.gain[cell] <= coverage.floor_db:
        raise InputError("No signal reaches this spot. Pick one nearer to a radio.")
    server = coverage.servers[coverage.best[cell]]
    start, gain = (
        server.strongest_antenna(cell) if isinstance(server, Node) else server.at,
        server.on_map.gain_db,
    )
    floor_db = coverage.floor_db + gain[cell] - coverage.gain[cell]
    ends, levels = np.array([start, point]), np.maximum(gain, floor_db).astype(float)
    strength = np.bincount(layout.cell_passage, levels) / np.bincount(layout.cell_passage)
    try:
        path = layout.path(start, point, weights=10 ** ((strength.max() - strength) / _TENFOLD_DB))
    except InputError:  # no passage leads there
        levels, length = gain[layout.nearest_cell(ends)], float(np.hypot(*(ends[1] - ends[0])))
        east, north = ends.mean(axis=0).tolist()
        through = Turn("pillar", "pillar", (east, north), length / 2, float(levels[0] - levels[1]))
        return SignalRoute(server, ends, np.array([0, length]), levels, (through,))
    corners = as_complex(np.r_[ends[:1], path.points, ends[1:]])
    pieces = (np.linspace(a, b, int(2 * abs(b - a) / layout.room_width) + 2) for a, b in pairwise(corners))
    places = np.concatenate(list(pieces))
    places = places[np.r_[np.abs(np.diff(places)) > 1e-3, True]]
    points, distance = as_points(places), np.r_[0, np.abs(np.diff(places)).cumsum()]
    plain = SignalRoute(server, points, distance, gain[layout.nearest_cell(points)], ())
    turns = sorted(
        (*_corners(coverage, path, plain), *_stoppings(coverage, plain)), key=lambda each: each.distance
    )
    return SignalRoute(server, points, distance, plain.gain, tuple(turns))


def _corners(coverage: Coverage, path: Path, route: SignalRoute) -> Iterator[Turn]:
    layout, aside = coverage.layout, _EITHER_SIDE * coverage.layout.room_width
    hung = {each.junction: each.reflector.name for each in coverage.propagation.hung if each.turns}
    for before, after in pairwise(2 * each.passage + (each.stop < each.start) for each in path.stretches):
        angle = abs(np.angle(layout.heading[after] / layout.heading[before]))
        east, north = as_points(layout.origin[after]).tolist()
        distance = float(route.distance[np.hypot(*(route.points - (east, north)).T).argmin()])
        if angle > _GENTLEST_BEND and layout.network.straight[before] != after and distance > aside / 3:
            first, last = np.interp([distance - aside, distance + aside], route.distance, route.gain)
            name = hung.get(int(layout.node[after]))
            where = (east, north), distance, max(float(first - last), 0.0)
            kind: Literal["bare corner", "bend"] = "bare corner" if angle > SHARPEST_BEND else "bend"
            yield Turn("reflector", name, *where) if name else Turn(kind, kind, *where)


def _stoppings(coverage: Coverage, route: SignalRoute) -> Iterator[Turn]:
    marks, lines = coverage.propagation.obstacles
    if marks and len(route.points) > 1:
        step, line, share = Fence(lines).hits(route.points[:-1], np.diff(route.points, axis=0))
        distances = route.distance[step] + share * np.diff(route.distance)[step]
        for number, distance in dict(zip(line.tolist(), distances.tolist(), strict=True)).items():
            yield Turn("stopping", marks[number].name, marks[number].at, distance, marks[number].loss_db)
