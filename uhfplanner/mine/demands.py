"""What must be covered, as cells of the map."""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Area, Place, Plan, Route, Stopping

ROUNDING = 1e-9  # of a share
_SHORTEST = 1e-6  # m
_END = 30.0  # m of a route; assumed


@dataclass(frozen=True, eq=False)
class Demand:
    mark: Route | Area | Place | None  # None for the whole mine
    cells: Ints  # a route's are in the order that they are walked
    lengths: Floats  # how much of each cell counts
    target: float
    fault: str = ""  # why it has no cells

    @property
    def name(self) -> str:
        return self.mark.name if self.mark else "Whole mine"

    def share(self, covered: Bools) -> float:
        return float(np.average(covered[self.cells], weights=self.lengths)) if len(self.cells) else 0.0

    def met(self, covered: Bools) -> bool:
        return self.share(covered) >= self.target - ROUNDING


def demands_of(layout: Layout, plan: Plan) -> tuple[Demand, ...]:
    """The routes, areas and places that are switched on; or, with none, the whole mine."""
    target = plan.goal.target
    marked = (
        *(_route(layout, route, plan.active(Stopping), target) for route in plan.active(Route)),
        *(_area(layout, area, target) for area in plan.active(Area)),
        *(_place(layout, place, 1.0) for place in plan.active(Place)),
    )
    return marked or (Demand(None, np.arange(len(layout.cell_length)), layout.cell_length, target),)


def ends_of(demands: tuple[Demand, ...]) -> tuple[Demand, ...]:
    """The whole of both ends of each route, where the crew works. A share alone would leave them out."""
    found = []
    for each in demands:
        if isinstance(each.mark, Route) and len(each.cells):
            before = each.lengths.cumsum() - each.lengths
            near = np.minimum(before, before[-1] + each.lengths[-1] - before - each.lengths) < _END
            found.append(Demand(each.mark, each.cells[near], each.lengths[near], 1.0))
    return tuple(found)


def demanded_length(layout: Layout, demands: tuple[Demand, ...]) -> Floats:
    """(cells,): how much of each must be covered. Where two demands overlap, it counts once."""
    length = np.zeros(len(layout.cell_length))
    for demand in demands:
        np.maximum.at(length, demand.cells, demand.lengths)
    return length


def _route(layout: Layout, route: Route, stoppings: tuple[Stopping, ...], target: float) -> Demand:
    try:
        path = layout.followed(route, stoppings)
    except InputError as error:
        return Demand(route, np.zeros(0, dtype=int), np.zeros(0), target, str(error))
    passed = path.lengths > _SHORTEST
    return (
        Demand(route, path.cells[passed], path.lengths[passed], target)
        if passed.any()
        else _place(layout, route, 1.0)
    )


def _area(layout: Layout, area: Area, target: float) -> Demand:
    cells = layout.cells_in(area.points)
    fault = "" if len(cells) else "It takes in no passage. Draw it larger."
    return Demand(area, cells, layout.cell_length[cells], target, fault)


def _place(layout: Layout, mark: Route | Place, target: float) -> Demand:
    cells = layout.nearest_cell(mark.at)
    return Demand(mark, cells, layout.cell_length[cells], target)
