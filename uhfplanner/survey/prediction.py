"""The signal that the model gives where the readings were taken."""

from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.plan import Feeder, Plan, Radio
from uhfplanner.model import tunnel
from uhfplanner.model.link import budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import add_db
from uhfplanner.progress import Progress
from uhfplanner.survey.readings import Survey
from uhfplanner.survey.site import Site
from uhfplanner.survey.walk import Path, Walk

_MOST_SPOTS = 2000  # along all tunnels together
_PLAN_SPOT = 1.0  # m: the square of the plan that the readings of a dense walk share
_STRAY = 1.5  # m: how far inside a rib a paced position may fall


def signal_along(scenario: Scenario, path: Path, distance: Floats) -> Floats:
    """The local mean in dBm, at distances walked from the radio."""
    scenario = path.tuned(scenario)
    if path.corner is None:
        return budget(scenario).signal_dbm(tunnel.straight(scenario).db(distance))
    corner = tunnel.corner(scenario.changed(corner_distance=path.corner))
    past = np.maximum(distance - path.corner, 0)
    gain = corner.bare_db(past)
    if path.reflector:
        gain = add_db(gain, corner.reflected(tunnel.reflector(scenario)).db(past))
    return budget(scenario).signal_dbm(gain)


class Spots:
    """The places at which the model is worked out. In a dense walk, neighbouring readings share one."""

    def __init__(self, walk: Walk, plan: Plan | None, survey: Survey) -> None:
        self._plans: dict[Path, Plan] = {}
        self._places: list[tuple[Path, Floats]] = []
        self.of_reading = np.zeros(len(walk.path), int)
        self.count = 0
        for index in np.unique(walk.path):
            own, path = walk.path == index, walk.paths[index]
            if path.on_plan:
                places, spot = _on_plan(_local(walk.points[own], _mapped(plan), survey.metres_per_unit))
                self._plans[path] = _as_heard(_mapped(plan), path, survey)
            else:
                places, spot = _along(walk.distance[own], max(_MOST_SPOTS // len(walk.paths), 100))
            self._places.append((path, places))
            self.of_reading[own] = self.count + spot
            self.count += len(places)

    def signal(self, scenario: Scenario, *, draft: bool = False) -> Floats:
        """The local mean at each spot, in dBm. On the plan, a `draft` follows fewer rays."""
        return np.concatenate([self._signal(scenario, *each, draft) for each in self._places])

    def _signal(self, scenario: Scenario, path: Path, places: Floats, draft: bool) -> Floats:
        if not path.on_plan:
            return signal_along(scenario, path, places)
        from uhfplanner.mine.coverage import Coverage  # slow to load, and most walks do without

        coverage = Coverage(path.tuned(scenario), self._plans[path], draft=draft)
        return coverage.budget.signal_dbm(coverage.at(places).gain_db)


def _as_heard(plan: Plan, path: Path, survey: Survey) -> Plan:
    """With the path's radio alone, or else all that are on. A meter hears a repeater, linked or not."""
    site, radios = Site(plan), plan.active(Radio)
    if named := site.radio(path.radio) if path.radio else None:
        radios, plan = (named,), plan.switched_off(Feeder)
    elif path.radio and len(site.radios) > 1 and (len(set(survey.radio)) > 1 or _like_one(path.radio, site)):
        raise InputError(
            f"The survey names the radio “{path.radio}”, and the plan has no one radio of that name. "
            f"Its radios are {', '.join(each.name for each in site.radios)}. Correct the name, or leave "
            "that column out."
        )
    if survey.measure == "path_gain":  # which does not depend on a radio's power or antenna
        radios = tuple(Radio(name=r.name, points=(r.at,), height=r.height) for r in radios)
    heard = (replace(each, role="base", on=True) for each in radios)
    return plan.without(*site.radios).adding(*heard)


def _like_one(name: str, site: Site) -> bool:
    """Whether a name may be a slip for a radio's, and not the make of the handheld."""
    return bool(get_close_matches(name.casefold(), [each.name.casefold() for each in site.radios]))


def _along(distance: Floats, most: int) -> tuple[Floats, Ints]:
    places, spot = np.unique(distance, return_inverse=True)
    if len(places) <= most:
        return places, spot
    spot = spot * most // len(places)
    return np.bincount(spot, distance) / np.bincount(spot), spot


def placed(walk: Walk, plan: Plan | None, metres_per_unit: float | None, progress: Progress) -> Bools:
    """The readings along a tunnel, and those on the plan that lie in an opening."""
    from uhfplanner.mine.passages.layout import layout_of

    plan, kept = _mapped(plan), ~walk.where("on_plan")
    layout, points = layout_of(plan.workings, progress), _local(walk.points, plan, metres_per_unit)
    for step in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)):
        kept[~kept] = layout.inside(points[~kept] + _STRAY * np.array(step))
    return kept


def _mapped(plan: Plan | None) -> Plan:
    if plan is None or not plan.active(Radio):
        raise InputError(
            "Readings at X, Y need a mine plan with the surveyed radio on it. "
            "Place the radio in the Mine view, or start from a project that has it."
        )
    return plan


def _local(points: Floats, plan: Plan, metres_per_unit: float | None) -> Floats:
    frame = plan.workings.frame
    return frame.to_local(points * (metres_per_unit or frame.metres_per_unit) / frame.metres_per_unit)


def _on_plan(local: Floats) -> tuple[Floats, Ints]:
    if len(local) <= _MOST_SPOTS:
        return local, np.arange(len(local))
    _, first, spot = np.unique(np.round(local / _PLAN_SPOT) @ np.array([1, 1j]), True, True)
    return local[first], spot
