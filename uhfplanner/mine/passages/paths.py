"""The cheapest way along the passages between two spots. A *way* is a passage with a direction."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from uhfplanner.arrays import Floats, Ints

SHORTEST = 1e-3  # m


class Spot(NamedTuple):
    passage: int
    station: float


class Stretch(NamedTuple):
    """Part of a passage, walked from one station to another."""

    passage: int
    start: float
    stop: float


class Ways(NamedTuple):
    """What there is to walk along, and what stands in it."""

    length: Floats  # (passages,)
    weight: Floats  # (passages,): the cost of a metre
    wall_passage: Ints  # (walls,)
    wall_station: Floats

    def cost(self, stretch: Stretch) -> float:
        """Infinite through a wall."""
        low, high = sorted(stretch[1:])
        stations = self.wall_station[self.wall_passage == stretch.passage]
        walled = ((low < stations) & (stations < high)).any()
        return np.inf if walled else (high - low + SHORTEST) * float(self.weight[stretch.passage])

    def whole(self, way: int) -> Stretch:
        length = float(self.length[way // 2])
        return Stretch(way // 2, length, 0.0) if way % 2 else Stretch(way // 2, 0.0, length)


def cheapest(ways: Ways, turns: tuple[Ints, Ints, Floats], start: Spot, end: Spot) -> list[Stretch]:
    """Nothing, if there is no way. Each of `turns` has a way in, a way out, and the metres that it adds."""
    direct = Stretch(start.passage, start.station, end.station)
    if start.passage == end.passage and ways.cost(direct) < np.inf:
        return [direct]
    # A vertex is a way, reached at its far end. Three more are `start`, and `end` as reached by either way.
    (arriving, leaving, turning), source = turns, 2 * len(ways.length)
    first = [ways.whole(2 * start.passage + back)._replace(start=start.station) for back in (0, 1)]
    last = [ways.whole(2 * end.passage + back)._replace(stop=end.station) for back in (0, 1)]
    through, turning = ways.length * ways.weight, turning * ways.weight[leaving // 2]
    through[ways.wall_passage] = np.inf
    ending = np.flatnonzero(leaving // 2 == end.passage)
    back = leaving[ending] % 2
    tails = np.r_[arriving, source, source, arriving[ending]]
    heads = np.r_[leaving, 2 * start.passage + np.arange(2), source + 1 + back]
    ends = np.array([[ways.cost(each) for each in pair] for pair in (first, last)])
    costs = np.r_[through[leaving // 2] + turning, ends[0], ends[1, back] + turning[ending]]
    clear = np.isfinite(costs)
    graph = csr_array((costs[clear], (tails[clear], heads[clear])), (source + 3,) * 2)
    total, previous = dijkstra(graph, indices=source, return_predecessors=True)
    into = int(total[-2:].argmin())
    if np.isinf(total[source + 1 + into]):
        return []
    stretches, way = [last[into]], int(previous[source + 1 + into])
    while previous[way] != source:
        stretches.append(ways.whole(way))
        way = int(previous[way])
    stretches = [first[way % 2], *reversed(stretches)]
    return [each for each in stretches if abs(each.stop - each.start) > SHORTEST] or stretches[:1]
