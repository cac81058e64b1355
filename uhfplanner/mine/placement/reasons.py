"""Why part of a goal cannot be met."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from uhfplanner.arrays import Bools, Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.demands import Demand, demanded_length, demands_of
from uhfplanner.mine.groups import components
from uhfplanner.mine.placement.candidates import barred
from uhfplanner.mine.placement.chains import after_each_failure

Reason = Literal[
    "below cut-off", "not connected", "barred", "no power", "no link", "out of reach", "no spare"
]

_WORDS: dict[Reason, str] = {
    "below cut-off": "The passage is too small to carry this frequency. Raise the frequency.",
    "not connected": "No passage joins it to a base. Open one, or put a cabled radio there.",
    "barred": "Nothing may go here, and no signal gets in from outside. Make the barred area smaller.",
    "no power": "There is no power for a repeater, and reflectors do not reach. Bring power nearer.",
    "no link": "A repeater would cover it, but no chain of links to one was found. Put a cabled radio there.",
    "out of reach": "Nothing that was tried reaches it. Allow more kinds of equipment, or place one by hand.",
    "no spare": "One failure loses it, and no second way in was found. Add a cabled radio or a head end.",
}


@dataclass(frozen=True, eq=False)
class Unmet:
    reason: Reason
    cells: Ints
    length: float

    @property
    def why(self) -> str:
        """The reason and its remedy, in plain sentences."""
        return _WORDS[self.reason]


def unmet_parts(coverage: Coverage, unlinked: Bools | None = None) -> tuple[Unmet, ...]:
    """Longest first. `unlinked` marks the cells that a repeater would light if only it had a link."""
    layout, plan = coverage.layout, coverage.plan
    demands = demands_of(layout, plan)
    left = _wanting(demands, coverage.covered)
    found: dict[Reason, Bools] = {}
    suspects: dict[Reason, Bools] = {
        "below cut-off": coverage.propagation.below_cutoff[layout.cell_passage] & coverage.scenario.guided,
        "not connected": ~_connected(coverage),
        "barred": barred(plan, layout.cell_centre, "all"),
        "no power": barred(plan, layout.cell_centre, "repeaters"),
        "no link": np.zeros_like(left) if unlinked is None else unlinked,
        "out of reach": left,
    }
    for reason, cells in suspects.items():
        found[reason], left = left & cells, left & ~cells
    if plan.goal.survive_one:
        losses = after_each_failure(coverage)
        frail = np.any([left, *(_wanting(demands, covered) for covered in losses)], axis=0)
        found["no spare"] = frail & coverage.covered
    length = demanded_length(layout, demands)
    parts = (
        Unmet(reason, np.flatnonzero(cells), float(length[cells].sum())) for reason, cells in found.items()
    )
    return tuple(sorted((each for each in parts if len(each.cells)), key=lambda each: -each.length))


def _wanting(demands: tuple[Demand, ...], covered: Bools) -> Bools:
    """The uncovered cells of the demands that are not met."""
    wanting = np.zeros(len(covered), dtype=bool)
    for demand in demands:
        wanting[demand.cells] |= not demand.met(covered)
    return wanting & ~covered


def _connected(coverage: Coverage) -> Bools:
    """(cells,): whether passages lead there from a radio or a head end that serves."""
    layout = coverage.layout
    ends = layout.network.ends
    part = components(ends, len(layout.network.nodes))[ends[layout.cell_passage, 0]]
    servers = layout.nearest_cell([server.at for server in coverage.servers])
    return np.isin(part, part[servers[coverage.working()]])
