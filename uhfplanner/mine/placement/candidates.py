"""Where a repeater or a reflector may go."""

import math

import numpy as np

from uhfplanner.arrays import Bools, Floats
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.coverage.aiming import LEAST_TURN, azimuth_joining
from uhfplanner.mine.groups import spread
from uhfplanner.mine.passages.layout import Layout, in_outline
from uhfplanner.mine.placement.ribside import by_the_rib, height_for
from uhfplanner.mine.plan import Barred, Goal, Plan, Point, Radio, Reflector
from uhfplanner.mine.propagation import ReflectorSites
from uhfplanner.model.scenario import Scenario

_SITE_SPACING = 25.0  # m, at most, along a passage of twice that or more
_SAME_AIM = math.radians(1)
_SLACK = 1e-6  # m


def barred(plan: Plan, points: Floats, *bars: str) -> Bools:
    """Whether each point is in an area that is barred for one of these reasons."""
    inside = np.zeros(len(points), dtype=bool)
    for area in plan.active(Barred):
        if area.bars in bars:
            inside |= in_outline(area.points, points)
    return inside


def elevation_under(roof: Floats, scenario: Scenario, goal: Goal) -> Floats:
    """A panel's centre: as near to mid-height, where the lowest mode is strongest, as clearance allows."""
    lowest = (
        scenario.reflector_elevation
        if goal.clearance is None
        else goal.clearance + scenario.reflector_height / 2
    )
    return np.maximum(roof / 2, lowest)


def _taken(coverage: Coverage) -> list[int]:
    """The nodes at which reflectors already hang."""
    return [each.junction for each in coverage.propagation.hung if each.junction >= 0]


def _point(pair: Floats) -> Point:
    return float(pair[0]), float(pair[1])


class Sites:
    """Where radios may hang. Those already on the plan come first, in the order of `Coverage.radios`."""

    def __init__(self, coverage: Coverage, *, allowed: bool) -> None:
        map_spot = coverage.propagation.spot_of_cell
        layout, self.installed = coverage.layout, len(coverage.radios)
        self.height = height_for(coverage.scenario, coverage.plan.goal)
        standing = np.array([radio.at for radio in coverage.radios])
        free = np.concatenate([layout.network.nodes[np.unique(layout.node)], _along_passages(layout)])
        free = by_the_rib(layout, coverage.scenario, free[layout.inside(free)])
        free = free[~barred(coverage.plan, free, "all", "repeaters") & allowed]
        free = free[~np.isin(layout.cell_node[layout.nearest_cell(free)], _taken(coverage))]
        points = np.concatenate([standing, free])
        first = np.unique(map_spot[layout.nearest_cell(points)], return_index=True)[1]
        self.points = points[np.union1d(first, np.arange(self.installed))]
        self.cell = layout.nearest_cell(self.points)
        self.node = layout.cell_node[self.cell]  # the intersection that each is in, or -1
        self.of_map_spot = np.full(map_spot.max() + 1, -1)
        self.of_map_spot[map_spot[self.cell]] = np.arange(len(self.cell))
        self.site_of_cell = self.of_map_spot[map_spot]  # or -1

    def __len__(self) -> int:
        return len(self.points)

    def at(self, site: int) -> Point:
        return _point(self.points[site])

    def repeater(self, site: int, name: str) -> Radio:
        return Radio(name=name, points=(self.at(site),), role="repeater", height=self.height)


def _along_passages(layout: Layout) -> Floats:
    pieces = np.where(layout.length >= 2 * _SITE_SPACING, np.ceil(layout.length / _SITE_SPACING), 1).astype(
        int
    )
    passage, rank = spread(pieces - 1)
    return layout.position(passage, (rank + 1) * (layout.length / pieces)[passage])


class Mounts:
    """The scenario's reflector at each free junction that it fits, aimed to join each two of its arms."""

    def __init__(self, coverage: Coverage, *, allowed: bool) -> None:
        self._scenario, self._layout = scenario, layout = coverage.scenario, coverage.layout
        one, other = layout.meetings
        feed, served = np.r_[one, other], np.r_[other, one]
        roof = _least_at_nodes(layout, coverage.propagation.roof)
        elevation = elevation_under(roof, scenario, coverage.plan.goal)
        fits = elevation + scenario.reflector_height / 2 <= roof + _SLACK
        fits &= self._span() <= 1.01 * _least_at_nodes(layout, coverage.propagation.clear_width)
        self.any_fit = bool(fits[layout.junctions].any()) or not len(layout.junctions)
        free = fits & ~barred(coverage.plan, layout.network.nodes, "all") & allowed
        free[_taken(coverage)] = False
        node = layout.node[feed]
        turning = (
            free[node] & np.isin(node, layout.junctions) & (np.abs(layout.turn(feed, served)) > LEAST_TURN)
        )
        pairs = zip(feed[turning].tolist(), served[turning].tolist(), strict=True)
        azimuth = np.array([azimuth_joining(layout, *pair, scenario.reflector_shape) for pair in pairs])
        aims = round((math.pi if scenario.reflector_shape == "plate" else math.tau) / _SAME_AIM)
        distinct = np.unique(node[turning] * aims + np.rint(azimuth / _SAME_AIM) % aims, return_index=True)[1]
        self.node, self.azimuth = node[turning][distinct], azimuth[distinct]
        self.elevation = elevation[self.node]
        size = scenario.reflector_shape, scenario.reflector_width, scenario.reflector_height
        self.sites = ReflectorSites(*size, self.node, self.azimuth, self.elevation)

    def _span(self) -> float:
        """How much of a passage's width the reflector takes up."""
        panels = 2 if self._scenario.reflector_shape == "pair" else 1
        return panels * self._scenario.reflector_width / math.sqrt(2)

    def __len__(self) -> int:
        return len(self.node)

    def reflector(self, mount: int, name: str) -> Reflector:
        return Reflector(
            name=name,
            points=(_point(self._layout.network.nodes[self.node[mount]]),),
            azimuth=float(self.azimuth[mount]),
            shape=self._scenario.reflector_shape,
            width=self._scenario.reflector_width,
            height=self._scenario.reflector_height,
            elevation=float(self.elevation[mount]),
        )


def _least_at_nodes(layout: Layout, by_passage: Floats) -> Floats:
    least = np.full(len(layout.network.nodes), by_passage.max())
    np.minimum.at(least, layout.node, by_passage.repeat(2))
    return least
