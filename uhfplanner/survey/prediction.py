"""The signal that the model gives where the readings were taken."""

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.plan import Plan, Radio
from uhfplanner.model import tunnel
from uhfplanner.model.link import budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import add_db
from uhfplanner.survey.walk import Path, Walk

_MOST_SPOTS = 2000  # along all tunnels together


def signal_along(scenario: Scenario, path: Path, distance: Floats) -> Floats:
    """The local mean in dBm, at distances walked from the radio."""
    scenario = _tuned(scenario, path)
    if path.corner is None:
        return budget(scenario).signal_dbm(tunnel.straight(scenario).db(distance))
    corner = tunnel.corner(scenario.changed(corner_distance=path.corner))
    past = np.maximum(distance - path.corner, 0)
    gain = corner.bare_db(past)
    if path.reflector:
        gain = add_db(gain, corner.reflected(tunnel.reflector(scenario)).db(past))
    return budget(scenario).signal_dbm(gain)


def _tuned(scenario: Scenario, path: Path) -> Scenario:
    return scenario.changed(frequency=path.frequency, polarization=path.polarization)


class Spots:
    """The places at which the model is worked out. In a dense walk, neighbouring readings share one."""

    def __init__(self, walk: Walk, plan: Plan | None, metres_per_unit: float | None) -> None:
        self._plan = plan
        self._places: list[tuple[Path, Floats]] = []
        self.of_reading = np.zeros(len(walk.path), int)
        self.count = 0
        for index in np.unique(walk.path):
            own, path = walk.path == index, walk.paths[index]
            if path.on_plan:
                places, spot = _on_plan(walk.points[own], plan, metres_per_unit)
            else:
                places, spot = _along(walk.distance[own], max(_MOST_SPOTS // len(walk.paths), 100))
            self._places.append((path, places))
            self.of_reading[own] = self.count + spot
            self.count += len(places)

    def signal(self, scenario: Scenario) -> Floats:
        """The local mean at each spot in dBm; NaN where the plan has no opening or no way from a radio."""
        levels = np.concatenate([self._signal(scenario, *each) for each in self._places])
        return np.where(np.isfinite(levels), levels, np.nan)

    def _signal(self, scenario: Scenario, path: Path, places: Floats) -> Floats:
        if path.on_plan and self._plan:
            from uhfplanner.mine.coverage import gain_at  # slow to load, and most walks do without

            return budget(scenario).signal_dbm(gain_at(_tuned(scenario, path), self._plan, places))
        return signal_along(scenario, path, places)


def _along(distance: Floats, most: int) -> tuple[Floats, Ints]:
    places, spot = np.unique(distance, return_inverse=True)
    if len(places) <= most:
        return places, spot
    spot = spot * most // len(places)
    return np.bincount(spot, distance) / np.bincount(spot), spot


def _on_plan(points: Floats, plan: Plan | None, metres_per_unit: float | None) -> tuple[Floats, Ints]:
    if plan is None or not plan.active(Radio):
        raise InputError(
            "Readings at X, Y need a mine plan with the surveyed radio on it. "
            "Place the radio in the Mine view, or start from a project that has it."
        )
    frame = plan.workings.frame
    drawn = points * (metres_per_unit or frame.metres_per_unit) / frame.metres_per_unit
    return frame.to_local(drawn), np.arange(len(points))
