"""One tunnel that stands for a whole plan, so that a quoted range is for this mine's own rooms."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import Plan, Workings
from uhfplanner.model.scenario import NUMBERS, Scenario

_MOST_MEASURED = 400  # pillars
_BROKEN = 0.5  # the share of all rib that pillars must have, for the usual entry to run between them


def as_planned(scenario: Scenario, plan: Plan | None) -> Scenario:
    """The scenario as this plan has it: with the plan's usual width and pillars.

    A calibration stands as it does on the map, where every passage has the plan's own size too.
    The scenario is unchanged if there are no rooms, or if no wave fits in them.
    """
    if plan is None or not (values := tunnel_of(plan.workings)):
        return scenario
    if fit := scenario.calibration:
        held = (
            (name, values.get(name, was) if was == getattr(scenario, name, None) else was)
            for name, was in fit.held
        )
        values = {**values, "calibration": replace(fit, held=tuple(held))}
    try:
        return scenario.changed(**values)
    except InputError:
        return scenario


@lru_cache(maxsize=2)
def tunnel_of(workings: Workings) -> dict[str, Any]:
    """The scenario's parameters that a plan shows. Entries are taken to run along the pillars' long sides."""
    if workings.openings.is_empty:
        return {}
    values = {"width": workings.room_width, "crosscut_width": None, "ribs": "solid"}
    rings, owner = shapely.get_rings(shapely.get_parts(workings.openings), return_index=True)
    pillars = rings[np.diff(owner, prepend=-1) == 0]
    if shapely.length(pillars).sum() < _BROKEN * workings.openings.length:
        return values
    pillars = pillars[:: len(pillars) // _MOST_MEASURED + 1]
    corners = shapely.get_coordinates(shapely.oriented_envelope(pillars)).reshape(-1, 5, 2)
    sides = np.median(np.sort(np.linalg.norm(np.diff(corners[:, :3], axis=1), axis=2)), axis=0)
    for name, side in zip(("pillar_width", "pillar_length"), sides, strict=True):
        values[name] = float(np.clip(side, *NUMBERS[name].limits))
    return values | {"ribs": "crosscuts"}
