"""The mine's lines of sight. A *run* is a string of passages that one can see straight along."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uhfplanner.arrays import Bools, Complexes, Floats, Ints
from uhfplanner.mine.geometry import Fence
from uhfplanner.mine.groups import bounds, least, spread, string_together
from uhfplanner.mine.passages.layout import Layout, as_points
from uhfplanner.mine.propagation.records import MOST_RUNS

_RIB_SLACK = 0.05  # in widths: a drawn rib is this ragged
_BAY = 0.15  # in widths: an antenna that is set back further is out of the line of sight
_RIB_DEPTH = 0.25  # in widths: rock that is set back further is the wall of a side opening


@dataclass(frozen=True, eq=False)
class Sights:
    """Where spots stand in the runs that they look along: none in a bay, and several in an intersection."""

    own: Ints  # (spots,): the passage that each is in
    spot: Ints  # (sights,), and so are the rest
    run: Ints
    passage: Ints
    along: Floats  # the run
    aside: Floats  # left of the passage's centreline, as a share of its width

    def table(self) -> Ints:
        """(spots, `MOST_RUNS`): each spot's runs, and then -1."""
        table = np.full((len(self.own), MOST_RUNS), -1, dtype=np.int32)
        table[self.spot, spread(np.bincount(self.spot))[1]] = self.run
        return table


class Runs:
    def __init__(self, layout: Layout) -> None:
        self.layout, straight, count = layout, layout.network.straight, len(layout.length)
        joints = np.column_stack([np.arange(2 * count) ^ 1, straight])
        joints = joints[joints[:, 0] < joints[:, 1]]
        order, backwards, run = string_together(joints, np.zeros(len(joints)), count)
        ways, ends = 2 * order + backwards, bounds(run)
        self.passages: list[Ints] = np.split(order, ends[1:, 0])  # of each run, in order
        gaps = np.real((np.roll(layout.origin[ways], -1) - layout.origin[ways ^ 1]) / layout.heading[ways])
        gaps[ends[:, 1]] = 0
        steps = layout.length[order] + np.maximum(gaps, 0)  # there is a gap under an overpass
        before = steps.cumsum() - steps
        place = order.argsort()
        self.run, self.way = run[place], ways[place]  # (passages,); the way that runs forward
        self.start = (before - before[ends[run, 0]])[place]
        self.length = np.bincount(run, steps)  # (runs,)
        self.lines = self._lines(layout.origin[ways[ends[:, 0]]], layout.origin[ways[ends[:, 1]] ^ 1])
        deepest = np.zeros(len(layout.network.nodes))
        np.maximum.at(deepest, layout.node, layout.mouth)
        # (ways,): of the intersection or bend that each leaves.
        self._depth = np.maximum(layout.network.width.repeat(2) / 2, deepest[layout.node])

    def _lines(self, first: Complexes, last: Complexes) -> Floats:
        """(runs, 4): the normal, the centreline's distance along it, and how far aside the ribs may be."""
        layout, normal = self.layout, 1j * np.exp(1j * np.angle(last - first))
        run = self.run.repeat(2)
        wobble, reach = np.abs(np.real((layout.origin - first[run]) / normal[run])), np.zeros(len(first))
        np.maximum.at(reach, run, wobble + (0.5 + _RIB_DEPTH) * layout.network.width.repeat(2))
        return np.column_stack([as_points(normal), np.real(first / normal), reach])

    def heading(self, passage: Ints) -> Complexes:
        """Forward along the run."""
        return self.layout.heading[self.way[passage]]

    def station(self, ways: Ints) -> Floats:
        """Along its run, where each way starts."""
        passage = ways // 2
        return self.start[passage] + self.layout.length[passage] * (self.way[passage] != ways)

    def directed(self, ways: Ints) -> Ints:
        """Twice each way's run, and one more if it goes forward."""
        return 2 * self.run[ways // 2] + (self.way[ways // 2] == ways)

    def crossings(self, lines: Floats) -> tuple[Ints, Ints, Floats]:
        """Wherever a line [line, end, x or y] cuts a run: the line, the run, and how far along that."""
        line, passage, share = self._axes.hits(lines[:, 0], lines[:, 1] - lines[:, 0])
        once = np.unique(line * len(self.length) + self.run[passage], return_index=True)[1]
        line, passage, share = line[once], passage[once], share[once]
        places = (lines[line, 0] + share[:, None] * (lines[line, 1] - lines[line, 0])) @ (1, 1j)
        seen = (places - self.layout.origin[self.way[passage]]) / self.heading(passage)
        return line, self.run[passage], self.start[passage] + seen.real

    @cached_property
    def _axes(self) -> Fence:
        return Fence(self.layout.network.axes)

    def sights(self, places: Complexes, *, bays: bool = False) -> Sights:
        """Each place's own run, and those of a nearby junction whose ribs it stands between.

        One in a bay beside its passage, or beyond its end, looks along no run unless `bays` count.
        """
        layout = self.layout
        own, station = layout.locate_all(as_points(places))
        spot, arm = layout.arms.of(layout.node[2 * own + (station > layout.length[own] / 2)])
        seen = (places[spot] - layout.origin[arm]) / layout.heading[arm]
        between = np.abs(seen.imag) < (0.5 + _RIB_SLACK) * layout.network.width[arm // 2]
        near = between & (np.abs(seen.real) < self._depth[arm]) & (self.run[arm // 2] != self.run[own[spot]])
        lined = np.flatnonzero(bays | self._within(places, own))
        spot, passage = np.r_[lined, spot[near]], np.r_[own[lined], arm[near] // 2]
        behind = np.r_[np.zeros(len(lined)), -seen.real[near]]
        kept = least(np.unique(spot * len(self.length) + self.run[passage], return_inverse=True)[1], behind)
        kept = kept[spread(np.bincount(spot[kept]))[1] < MOST_RUNS]
        spot, passage = spot[kept], passage[kept]
        seen = (places[spot] - layout.origin[self.way[passage]]) / self.heading(passage)
        aside = seen.imag / layout.network.width[passage]
        return Sights(own, spot, self.run[passage], passage, self.start[passage] + seen.real, aside)

    def _within(self, places: Complexes, passage: Ints) -> Bools:
        layout, slack = self.layout, _BAY * self.layout.network.width[passage]
        seen = (places - layout.origin[2 * passage]) / layout.heading[2 * passage]
        before, beyond = -seen.real, seen.real - layout.length[passage]
        ends = np.maximum(before - self._depth[2 * passage], beyond - self._depth[2 * passage + 1])
        return np.maximum(ends, np.abs(seen.imag) - layout.network.width[passage] / 2) < slack


def map_spots(layout: Layout) -> tuple[Complexes, Ints]:
    """The places that the map is worked out at, and each cell's.

    An intersection's cells share its centre, unless that lies beside their passage, as it may in open ground.
    """
    cells, ways = np.arange(len(layout.cell_node)), 2 * layout.cell_passage
    centre = layout.network.nodes[layout.cell_node]
    aside = np.imag((centre @ (1, 1j) - layout.origin[ways]) / layout.heading[ways])
    shared = (layout.cell_node >= 0) & (np.abs(aside) < (0.5 + _RIB_SLACK) * layout.network.width[ways // 2])
    keys = np.where(shared, len(cells) + layout.cell_node, cells)
    _, chosen, spot = np.unique(keys, return_index=True, return_inverse=True)
    return np.where(shared[:, None], centre, layout.cell_centre)[chosen] @ (1, 1j), spot
