"""The passages as a graph of *stops*: one for each intersection, and one for each cell between them."""

from collections.abc import Collection, Mapping

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.geometry import Fence
from uhfplanner.mine.groups import Groups
from uhfplanner.mine.passages.layout import Layout, as_complex

_TURN_COST = 2.0  # room widths a radian, so that a cable keeps to one entry
_SHORTEST = 1e-3  # m


class Walks:
    """A *step* goes from a stop to the next."""

    def __init__(self, layout: Layout) -> None:
        cells, node = np.arange(len(layout.cell_node)), layout.cell_node
        keys = np.where(node >= 0, len(cells) + node, cells)
        _, first, self.of_cell = np.unique(keys, return_index=True, return_inverse=True)
        self.points = np.where(node[:, None] >= 0, layout.network.nodes[node], layout.cell_centre)[first]
        along = np.flatnonzero(np.diff(layout.cell_passage) == 0)
        met = (layout.cell_at(arm // 2, arm % 2 * layout.length[arm // 2]) for arm in layout.meetings)
        pairs = self.of_cell[np.r_[np.column_stack([along, along + 1]), np.column_stack(list(met))]]
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        self.tail, self.head = np.unique(np.r_[pairs, pairs[:, ::-1]], axis=0).T
        step = as_complex(self.points[self.head] - self.points[self.tail])
        self.length = np.maximum(np.abs(step), _SHORTEST)
        arriving, leaving = Groups(self.tail, len(first)).of(self.head)
        onward = self.head[leaving] != self.tail[arriving]
        self._arriving, self._leaving = arriving[onward], leaving[onward]
        turn = np.abs(np.angle(step[self._leaving] * step[self._arriving].conj()))
        self._turning = _TURN_COST * layout.room_width * turn

    def __len__(self) -> int:
        return len(self.points)

    def wholly(self, cells: Bools) -> Bools:
        """(stops,): those with every one of their cells among these."""
        return np.bincount(self.of_cell, ~cells) == 0

    def through(self, walls: Floats) -> Bools:
        """(steps,): those that pass any of some lines [wall, end, x or y]."""
        passing, start = np.zeros(len(self.tail), bool), self.points[self.tail]
        if len(walls) and len(start):
            passing[Fence(walls).hits(start, self.points[self.head] - start)[0]] = True
        return passing

    def graph(self, closed: Bools | None = None) -> csr_array:
        """(stops, stops): the length of each step that is not `closed`."""
        kept = slice(None) if closed is None else ~closed
        return csr_array((self.length[kept], (self.tail[kept], self.head[kept])), (len(self),) * 2)

    def distance(self, stops: list[int]) -> float:
        """Through these in turn."""
        return float(np.hypot(*np.diff(self.points[stops], axis=0).T).sum())

    def outward(self, starts: Mapping[int, float], weight: Floats, ending: Bools) -> "Outward":
        """The cheapest ways from some stops, each with what it costs to start there.

        A metre into a stop costs its `weight`, and no way goes on from one that is `ending`.
        """
        source, cost = len(self.tail), self.length * weight[self.head]
        first = np.full(len(self), np.inf)
        first[list(starts)] = list(starts.values())
        onward = np.where(ending[self.tail[self._leaving]], np.inf, cost[self._leaving] + self._turning)
        costs = np.r_[onward, first[self.tail] + cost]
        tails, heads = np.r_[self._arriving, np.full(source, source)], np.r_[self._leaving, np.arange(source)]
        clear = np.isfinite(costs)
        graph = csr_array((costs[clear], (tails[clear], heads[clear])), (source + 1,) * 2)
        return Outward(self, *dijkstra(graph, indices=source, return_predecessors=True))


class Outward:
    def __init__(self, walks: Walks, total: Floats, previous: Ints) -> None:
        self._walks, self._previous = walks, previous.tolist()
        dearest_first = np.argsort(-total[:-1], kind="stable")
        self._last = np.zeros(len(walks), int)
        self.cost = np.full(len(walks), np.inf)  # (stops,)
        self._last[walks.head[dearest_first]] = dearest_first
        self.cost[walks.head[dearest_first]] = total[dearest_first]

    def to(self, stop: int) -> list[int]:
        """The stops on the way, from its start."""
        steps = [int(self._last[stop])]
        while (before := self._previous[steps[-1]]) != len(self._walks.tail):
            steps.append(before)
        return [*self._walks.tail[steps[::-1]].tolist(), int(stop)]


def distances(graph: csr_array, stops: Collection[int], limit: float = np.inf) -> Floats:
    """(stops,): from the nearest of some, and infinite beyond the limit."""
    if not len(stops):
        return np.full(graph.shape[0], np.inf)
    return np.asarray(dijkstra(graph, indices=list(stops), min_only=True, limit=limit))
