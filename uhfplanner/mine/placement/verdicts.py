"""How well each route, area and place is covered."""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.demands import Demand, demanded_length, demands_of
from uhfplanner.mine.groups import components
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Area, Place, Point, Route


@dataclass(frozen=True, eq=False)
class Verdict:
    name: str
    mark: Route | Area | Place | None  # None for the whole mine
    length: float  # of passage
    share: float  # of that length, where talk is reliable
    met: bool
    longest_gap: float  # along a route; elsewhere, the length of passage in the largest patch with no talk
    weakest_at: Point | None
    weakest_margin_db: float | None  # over what reliable talk needs; None where next to nothing arrives
    uncovered: Ints  # cells
    fault: str  # why it could not be judged, or nothing


def judge(coverage: Coverage) -> tuple[Verdict, ...]:
    """One for each route, area and place of the coverage's plan; or, with none, one for the whole mine."""
    return tuple(_verdict(coverage, demand) for demand in demands_of(coverage.layout, coverage.plan))


def goal_met(coverage: Coverage) -> bool:
    """Whether every verdict is met with all devices working. `survives` asks what happens if one is not."""
    covered = coverage.covered
    return all(demand.met(covered) for demand in demands_of(coverage.layout, coverage.plan))


def covered_share(coverage: Coverage) -> float:
    """The share of all that must be covered. With nothing marked, it is `Coverage.covered_fraction`."""
    length = demanded_length(coverage.layout, demands_of(coverage.layout, coverage.plan))
    return float(np.average(coverage.covered, weights=length)) if length.any() else 0.0


def _verdict(coverage: Coverage, demand: Demand) -> Verdict:
    if demand.fault:
        return Verdict(demand.name, demand.mark, 0.0, 0.0, False, 0.0, None, None, demand.cells, demand.fault)
    covered = coverage.covered
    dead = ~covered[demand.cells]
    uncovered = demand.cells[dead]
    gap = np.cumsum(~dead)[dead] if isinstance(demand.mark, Route) else _patches(coverage.layout, uncovered)
    weakest = demand.cells[coverage.cells.spare_db[demand.cells].argmin()]
    east, north = coverage.layout.cell_centre[weakest]
    gain, spare = coverage.gain[weakest], float(coverage.cells.spare_db[weakest])
    return Verdict(
        name=demand.name,
        mark=demand.mark,
        length=float(demand.lengths.sum()),
        share=demand.share(covered),
        met=demand.met(covered),
        longest_gap=float(np.bincount(gap, demand.lengths[dead]).max(initial=0)),
        weakest_at=(float(east), float(north)),
        weakest_margin_db=spare if gain > coverage.floor_db else None,
        uncovered=uncovered,
        fault="",
    )


def _patches(layout: Layout, cells: Ints) -> Ints:
    """A label for each of `cells`, shared by those that touch."""
    passage, count = layout.cell_passage, len(layout.cell_passage)
    # A cell joins the joints at its two ends: one between two cells of a passage, or else a node.
    joint = len(layout.network.nodes) + np.arange(count + 1)
    first, last = np.diff(passage, prepend=-1) > 0, np.diff(passage, append=-1) != 0
    start = np.where(first, layout.node[2 * passage], joint[:-1])[cells]
    stop = np.where(last, layout.node[2 * passage + 1], joint[1:])[cells]
    return components(np.column_stack([start, stop]), joint[-1] + 1)[start]
