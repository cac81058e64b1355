"""The coverage of a whole mine by all of its radios."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage.cautions import mark_cautions, reflector_cautions, shape_cautions
from uhfplanner.mine.coverage.engine import engine_for
from uhfplanner.mine.coverage.receivers import SILENT_DB, Receivers
from uhfplanner.mine.coverage.routes import SignalRoute, strongest_route
from uhfplanner.mine.coverage.sites import sites_at
from uhfplanner.mine.groups import joined
from uhfplanner.mine.plan import Plan, Point, Radio, Reflector
from uhfplanner.model.link import Budget, budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.validity import room_cautions
from uhfplanner.progress import Progress, unwatched

DEEP_FLOOR_DB = -260.0
_FLOOR_DEPTH_DB = 5.0  # below the weakest usable signal
_FLOOR_STEP_DB = 5.0  # so that a small change of the link budget keeps the floods
_POINTS_AT_ONCE = 10_000


@dataclass(frozen=True)
class Link:
    """Two fixed radios that hear something of each other, by their places in `Coverage.radios`."""

    one: int
    other: int
    gain_db: float
    margin_db: float  # the link holds, both ways, if this is not negative


def floor_for(link_budget: Budget) -> float:
    """How far down the signal is followed for a map."""
    weakest = min(link_budget.limit_db, link_budget.link_db)
    return max(_FLOOR_STEP_DB * math.floor((weakest - _FLOOR_DEPTH_DB) / _FLOOR_STEP_DB), DEEP_FLOOR_DB)


class Coverage:
    """Gains are local means between isotropic antennas, in dB, and `SILENT_DB` where nothing arrives.

    Paths weaker than `floor_db` are dropped, so a gain near or below it is understated.
    """

    def __init__(self, scenario: Scenario, plan: Plan, floor_db: float, progress: Progress) -> None:
        self.scenario, self.plan, self.floor_db = scenario, plan, floor_db
        self.budget = budget(scenario)
        self.engine = engine_for(scenario, plan, progress)
        self.layout, self.fittings = self.engine.layout, self.engine.fittings(plan)
        self.radios = plan.active(Radio)
        self.signals = [
            self.engine.signal(
                self.fittings, radio.at, floor_db, progress, 0.3 + 0.7 * done / len(self.radios)
            )
            for done, radio in enumerate(self.radios)
        ]

    @cached_property
    def gain_by_radio(self) -> Floats:
        """(radios, cells)"""
        return np.array([each.cell_gain_db for each in self.signals]).reshape(
            -1, len(self.layout.cell_length)
        )

    @cached_property
    def links(self) -> tuple[Link, ...]:
        if len(self.radios) < 2:
            return ()
        gain = self._gain_by_radio_at(np.array([radio.at for radio in self.radios]), fixed=True)
        gain = np.minimum(gain, gain.T)
        margin = gain - self.budget.link_db
        pairs = np.argwhere(np.triu(gain > self.floor_db, 1)).tolist()
        return tuple(Link(a, b, float(gain[a, b]), float(margin[a, b])) for a, b in pairs)

    @cached_property
    def serving(self) -> Bools:
        """Whether each radio is the base, is cabled to it, or has a chain of links to one that is."""
        return self.serving_without(None)

    def serving_without(self, lost: int | None) -> Bools:
        """The same, with one of `radios` dead."""
        alive = np.arange(len(self.radios)) != lost
        wired = np.array([radio.role != "repeater" for radio in self.radios], dtype=bool)
        return joined(self._holding & alive, wired & alive)

    @cached_property
    def _holding(self) -> Bools:
        """(radios, radios): the links that keep their margin."""
        holding = np.zeros((len(self.radios), len(self.radios)), dtype=bool)
        for link in self.links:
            holding[link.one, link.other] = holding[link.other, link.one] = link.margin_db >= 0
        return holding

    @cached_property
    def gain(self) -> Floats:
        """(cells,): from the best radio that serves."""
        return self.gain_by_radio[self.serving].max(axis=0, initial=SILENT_DB)

    @cached_property
    def best(self) -> Ints:
        """(cells,): that radio's place in `radios`, or -1 where none is heard."""
        best = np.full(len(self.gain), -1)
        for radio in np.flatnonzero(self.serving)[::-1]:
            best[(self.gain_by_radio[radio] == self.gain) & (self.gain > SILENT_DB)] = radio
        return best

    @cached_property
    def covered_fraction(self) -> float:
        """The share of the passages, by length, where talk is reliable."""
        return float(np.average(self.gain >= self.budget.needed_db, weights=self.layout.cell_length))

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        return (
            *shape_cautions(self.engine.doubtful, self.plan.workings.frame),
            *self.engine.cautions,
            *self._unlinked(),
            *room_cautions(self.scenario, self.layout.room_width),
            *mark_cautions(self.layout, self.plan),
            *reflector_cautions(self.plan, self.fittings.reflectors, self.scenario.wavelength),
        )

    def _unlinked(self) -> Iterator[str]:
        for radio, serves in zip(self.radios, self.serving, strict=True):
            if not serves:
                yield f"{radio.name} serves nobody: no chain of links joins it to a base. Move or cable it."

    def at(self, points: ArrayLike) -> Floats:
        """The gain from the best serving radio at each point itself, not at its cell."""
        return self._gain_by_radio_at(points)[self.serving].max(axis=0, initial=SILENT_DB)

    def _gain_by_radio_at(self, points: ArrayLike, *, fixed: bool = False) -> Floats:
        points = np.asarray(points, dtype=float).reshape(-1, 2)
        gain = np.empty((len(self.signals), len(points)))
        for start in range(0, len(points), _POINTS_AT_ONCE):
            some = slice(start, start + _POINTS_AT_ONCE)
            receivers = Receivers(self.engine.medium, sites_at(self.layout, points[some]), fixed=fixed)
            for radio, signal in enumerate(self.signals):
                gain[radio, some] = receivers.gain_db(signal.flood, self.fittings.doors)
        return gain

    def as_hung(self, reflector: Reflector) -> Reflector:
        """With the height and elevation that it is taken to have, under the roof that is there."""
        hung = next((each for each in self.fittings.reflectors.hung if each.reflector == reflector), None)
        return (
            replace(reflector, height=hung.height, elevation=hung.elevation)
            if hung and hung.lowered
            else reflector
        )

    def antenna_height(self, radio: Radio) -> float:
        passages = self.engine.passages
        fixed, _ = passages.antennas(passages.kind[self.layout.locate(radio.at).passage])
        return float(fixed.height)

    def route_to(self, point: Point) -> SignalRoute:
        """The strongest route from the best serving radio."""
        gain = np.where(self.serving, self._gain_by_radio_at(point)[:, 0], SILENT_DB)
        if gain.max(initial=SILENT_DB) <= SILENT_DB:
            raise InputError("No signal reaches this spot. Pick one nearer to a radio.")
        best = int(gain.argmax())
        return strongest_route(
            self.engine.medium, self.fittings, self.signals[best].flood, self.radios[best], point
        )


def cover(scenario: Scenario, plan: Plan, progress: Progress = unwatched) -> Coverage:
    """The map. The long work is all done here, so the result can be handed to another thread."""
    coverage = Coverage(scenario, plan, floor_for(budget(scenario)), progress)
    for result in ("gain_by_radio", "best", "covered_fraction", "cautions"):
        progress(1.0, "Reading the signal")
        getattr(coverage, result)
    return coverage


def gain_at(scenario: Scenario, plan: Plan, points: ArrayLike, progress: Progress = unwatched) -> Floats:
    """As `Coverage.at`, with no map, and right far below what any radio can hear."""
    return Coverage(scenario, plan, DEEP_FLOOR_DB, progress).at(points)
