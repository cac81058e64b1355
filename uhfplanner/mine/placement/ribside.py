"""Where a suggested antenna hangs: toward a rib, and in an intersection at the corner of a pillar."""

from itertools import product

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.mine.groups import least
from uhfplanner.mine.passages.layout import SHARPEST_BEND, Layout, as_complex, as_points
from uhfplanner.mine.plan import Goal
from uhfplanner.model.scenario import Scenario

ASIDE = 0.3  # of the width, from the centreline: three fifths of the way to the rib
_UNDER_THE_ROOF = 0.15  # m


def height_for(scenario: Scenario, goal: Goal) -> float | None:
    """Above the clearance, if the roof allows. None is the scenario's own height."""
    wanted = goal.clearance or 0.0
    return wanted if scenario.tx_height < wanted <= scenario.height - _UNDER_THE_ROOF else None


def by_the_rib(layout: Layout, scenario: Scenario, centres: Floats) -> Floats:
    """For each point on a centreline, the nearest that is aside from every passage there.

    What the scenario already puts every antenna off centre counts toward it.
    """
    share = max(ASIDE - abs(scenario.tx_offset) / scenario.clear_width, 0.0)
    cell = layout.nearest_cell(centres)
    own = 2 * layout.cell_passage[cell]
    point, arm = layout.arms.of(layout.node[own + (layout.cell_node[cell] != layout.node[own])])
    crossing = np.abs(np.imag(layout.heading[arm] / layout.heading[own[point]]))
    kept = np.flatnonzero((layout.cell_node[cell][point] >= 0) & (crossing > np.sin(SHARPEST_BEND) / 2))
    kept = kept[least(np.unique(point[kept], return_inverse=True)[1], -crossing[kept])] if len(kept) else kept
    across, reach = 1j * layout.heading[own], np.zeros(len(own))
    across[point[kept]] = layout.heading[arm[kept]]
    reach[point[kept]] = layout.network.width[arm[kept] // 2]
    sine = np.abs(np.imag(across / layout.heading[own]))
    steps = across * layout.network.width[own // 2] / sine, layout.heading[own] * reach / sine
    shifts = np.array([one * steps[0] + other * steps[1] for one, other in product((1, -1), repeat=2)])
    # Where no corner is open ground, as in a narrow bend, it goes half as far, or stays.
    shifts = np.concatenate([share * shifts, share * shifts / 2, 0 * shifts[:1]])
    places = as_complex(centres) + shifts
    open_ground = layout.inside(as_points(places.ravel())).reshape(places.shape)
    order = np.arange(len(shifts))[:, None] // 4 * 1e6 + np.abs(shifts).round(3)
    return as_points(places[np.where(open_ground, order, 1e9).argmin(axis=0), np.arange(len(own))])
