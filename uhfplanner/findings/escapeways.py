"""Each route as someone walks it: where talk is lost, and at which crosscut it returns."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.demands import Demand, demands_of
from uhfplanner.mine.naming import crosscut_name, place_name
from uhfplanner.mine.plan import Point, Route
from uhfplanner.model.units import LENGTH, System

GAP_HEADER = ("Last talk at", "Talk returns at", "Apart", "With no talk", "Of that, dead")
_SHORTEST_RETURN = 30.0  # m: less talk than this, at no named crosscut, could not be found in the dark
_NEAREST_CROSSCUT = 60.0  # m from where talk ends, beyond which a distance says more than its name
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class Landmark(NamedTuple):
    along: float  # from the route's start
    name: str  # empty if the drawing gives none


class Run(NamedTuple):
    """Cells of a route that are alike: those from `first` up to, but not with, `last`."""

    first: int
    last: int
    value: int


class Gap(NamedTuple):
    """Between two spots that have talk. Either is None where the gap runs to the route's end."""

    before: Landmark | None
    after: Landmark | None
    apart: float
    length: float  # with no reliable talk
    dead: float


@dataclass(frozen=True, eq=False)
class Walk:
    route: Route
    cells: Ints
    points: Floats  # (cells, 2)
    edges: Floats  # (cells + 1,): how far along each begins and ends
    states: Ints  # of `shading`
    crosscuts: tuple[Landmark, ...]
    gaps: tuple[Gap, ...]
    ends: tuple[str, str]  # such as "west end"

    @property
    def length(self) -> float:
        return float(self.edges[-1])

    def where(self, mark: Landmark, system: System) -> str:
        return mark.name or f"{distance(mark.along, system)} from the {self.ends[0]}"

    def bounds(self, gap: Gap, system: System) -> tuple[str, str]:
        before, after = (
            self.where(mark, system) if mark else f"the {end}"
            for mark, end in zip((gap.before, gap.after), self.ends, strict=True)
        )
        return before, after

    def gap_rows(self, system: System) -> list[list[str]]:
        """Text for the columns of `GAP_HEADER`."""
        return [
            [
                self.where(gap.before, system) if gap.before else f"None from the {self.ends[0]}",
                self.where(gap.after, system) if gap.after else f"Not before the {self.ends[1]}",
                *(distance(each, system) if each else "none" for each in (gap.apart, gap.length, gap.dead)),
            ]
            for gap in self.gaps
        ]


def distance(length: float, system: System) -> str:
    return LENGTH.write(length, system, 3 if length > 30 else 2)


def runs(values: Ints) -> list[Run]:
    cuts = [0, *(np.flatnonzero(np.diff(values)) + 1).tolist(), len(values)]
    return [Run(first, last, int(values[first])) for first, last in pairwise(cuts)]


def walks(coverage: Coverage) -> tuple[Walk, ...]:
    """Of the routes that can be walked. `judge` says why another cannot."""
    states = shading.cell_states(coverage)
    return tuple(
        _walk(coverage, each.mark, each, states[each.cells])
        for each in demands_of(coverage.layout, coverage.plan)
        if isinstance(each.mark, Route) and not each.fault
    )


def _walk(coverage: Coverage, route: Route, demand: Demand, states: Ints) -> Walk:
    points, edges = coverage.layout.cell_centre[demand.cells], np.r_[0, demand.lengths.cumsum()]
    crosscuts = _crosscuts(coverage, demand.cells, edges)
    talking = [mark for run, mark in crosscuts if (states[run.first : run.last] == shading.TALK).all()]
    gaps = tuple(_gaps(edges, states, talking))
    named = tuple(mark for _, mark in crosscuts)
    return Walk(route, demand.cells, points, edges, states, named, gaps, _ends(points[0], points[-1]))


def _crosscuts(coverage: Coverage, cells: Ints, edges: Floats) -> list[tuple[Run, Landmark]]:
    """The intersections that have a name of their own. One name for two would send people wrong."""
    layout, workings = coverage.layout, coverage.plan.workings
    met = [run for run in runs(layout.cell_node[cells]) if run.value >= 0]
    spots: list[Point] = [tuple(layout.network.nodes[run.value].tolist()) for run in met]
    names = [crosscut_name(workings, at) for at in spots]
    counts = Counter(names)
    names = [
        name if name and counts[name] == 1 else place_name(workings, at)
        for name, at in zip(names, spots, strict=True)
    ]
    counts = Counter(names)
    return [
        (run, Landmark(float(edges[run.first] + edges[run.last]) / 2, name))
        for run, name in zip(met, names, strict=True)
        if name and counts[name] == 1 and "near " not in name
    ]


def _gaps(edges: Floats, states: Ints, crosscuts: list[Landmark]) -> Iterator[Gap]:
    """A gap's bounds are always moved outward, to a crosscut that has talk, and never into the gap."""
    lengths, before, since = np.diff(edges), None, 0

    def gap(after: Landmark | None, until: int) -> Gap:
        apart = (after.along if after else edges[-1]) - (before.along if before else 0.0)
        own, state = lengths[since:until], states[since:until]
        silent, dead = own[state != shading.TALK].sum(), own[state == shading.DEAD].sum()
        return Gap(before, after, float(apart), float(silent), float(dead))

    for first, last, talk in runs((states == shading.TALK).astype(int)):
        start, stop = float(edges[first]), float(edges[last])
        named = [each for each in crosscuts if start <= each.along <= stop]
        if talk and (named or stop - start >= _SHORTEST_RETURN or first == 0 or last == len(states)):
            if first:
                yield gap(_nearest(named, start), first)
            before, since = _nearest(named, stop), last
    if since < len(states):
        yield gap(None, len(states))


def _nearest(crosscuts: list[Landmark], along: float) -> Landmark:
    near = (each for each in crosscuts if abs(each.along - along) <= _NEAREST_CROSSCUT)
    return min(near, key=lambda each: abs(each.along - along), default=Landmark(along, ""))


def _ends(start: Floats, finish: Floats) -> tuple[str, str]:
    """By the compass, since a drawing does not say which way its escapeways run."""
    east, north = finish - start
    if math.hypot(east, north) < _SHORTEST_RETURN:
        return "start", "finish"
    point = round(math.atan2(east, north) / math.tau * len(_COMPASS))
    return f"{_COMPASS[(point + 4) % 8]} end", f"{_COMPASS[point % 8]} end"
