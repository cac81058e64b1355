"""Where to take readings that test the map: along each route, and where the map is least sure."""

import math
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import SILENT_DB, Coverage, where_to_survey
from uhfplanner.mine.demands import Demand, demands_of
from uhfplanner.mine.naming import place_name
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Place, Point, Radio, Route

UNSURE, SPREAD = "The map is unsure here", "To fill in"
_ALONG_ROUTES = 40  # spots, shared among the routes by length
_FEWEST_ON_ROUTE = 4
_MOST_UNSURE = 8
_OVERLOAD = 8.0  # m: nearer a radio than this, a meter may be off its scale
_ENOUGH = 35  # where a radio should be heard: a fit to fewer than 30 is doubted


@dataclass(frozen=True)
class Spot:
    number: int
    purpose: str  # the name of its route or place, `UNSURE` or `SPREAD`
    place: str  # as the drawing names it; empty if no label is near
    at: Point  # in local metres
    radio: Radio  # to listen to: the strongest there, or the nearest if none is heard


def spots_to_test(coverage: Coverage) -> list[Spot]:
    """In the order of walking: each route from its start, and then the rest, each the nearest to the last."""
    if not coverage.radios:
        raise InputError("A walk test needs a radio on the plan. Place one in the Mine view.")
    layout, plan = coverage.layout, coverage.plan
    demands = [each for each in demands_of(layout, plan) if len(each.cells)]
    routes = [each for each in demands if isinstance(each.mark, Route)]
    whole = sum(each.lengths.sum() for each in routes)
    purposes: dict[Point, str] = {}
    for route in routes:
        count = max(round(_ALONG_ROUTES * route.lengths.sum() / whole), _FEWEST_ON_ROUTE)
        for at in _points(layout, _along(layout, route, count)):
            purposes.setdefault(at, route.name)
    others = {each.mark.at: each.name for each in demands if isinstance(each.mark, Place)}
    if unsure := where_to_survey(coverage, _MOST_UNSURE):
        others |= dict.fromkeys(_points(layout, layout.nearest_cell(unsure)), UNSURE)
    taken = [at for at in purposes | others if _clear_of_radios(coverage, at)]
    others |= dict.fromkeys(_spread(coverage, taken), SPREAD)
    here = next(reversed(purposes), coverage.radios[0].at)
    while left := [at for at in others if at not in purposes]:
        here = left[int(np.hypot(*(np.array(left) - here).T).argmin())]
        purposes[here] = others[here]
    kept = {at: each for at, each in purposes.items() if _clear_of_radios(coverage, at)}
    return [
        Spot(number, purpose, place_name(plan.workings, at), at, _radio_for(coverage, at))
        for number, (at, purpose) in enumerate(kept.items(), 1)
    ]


def _along(layout: Layout, route: Demand, count: int) -> Ints:
    """Evenly spaced cells, each moved to an intersection if one is near, since that is easy to find."""
    walked = np.cumsum(route.lengths) - route.lengths / 2
    wanted, step = np.linspace(walked[0], walked[-1], count, retstep=True)
    penalty = (layout.cell_node[route.cells] < 0) * step / 2
    return route.cells[(np.abs(walked - wanted[:, None]) + penalty).argmin(axis=1)]


def _centres(layout: Layout, cells: Ints) -> Floats:
    node = layout.cell_node[cells]
    return np.where(node[:, None] >= 0, layout.network.nodes[node], layout.cell_centre[cells])


def _points(layout: Layout, cells: Ints) -> list[Point]:
    return [(east, north) for east, north in _centres(layout, cells).tolist()]


def _spread(coverage: Coverage, taken: list[Point]) -> list[Point]:
    """More spots where a radio is heard, each as far as can be from the rest, until there are enough."""
    layout, radios = coverage.layout, len(coverage.radios)
    audible = coverage.by_server.gain_db[:radios].max(axis=0) > coverage.budget.talk_out_db
    heard = np.flatnonzero(audible)
    wanted = _ENOUGH - (audible[layout.nearest_cell(taken)].sum() if taken else 0)
    centres, more = _centres(layout, heard), list[Point]()
    away = np.full(len(heard), np.inf)
    for at in (*taken, *(each.at for each in coverage.radios)):
        away = np.minimum(away, np.hypot(*(centres - at).T))
    while len(more) < wanted and away.max(initial=0) > _OVERLOAD:
        more += _points(layout, heard[[away.argmax()]])
        away = np.minimum(away, np.hypot(*(centres - more[-1]).T))
    return more


def _clear_of_radios(coverage: Coverage, at: Point) -> bool:
    return all(math.dist(each.at, at) > _OVERLOAD for each in coverage.radios)


def _radio_for(coverage: Coverage, at: Point) -> Radio:
    gain = coverage.by_server.gain_db[: len(coverage.radios), coverage.layout.nearest_cell(at)[0]]
    if gain.max() > SILENT_DB:
        return coverage.radios[int(gain.argmax())]
    return min(coverage.radios, key=lambda each: float(np.hypot(*np.subtract(each.at, at))))
