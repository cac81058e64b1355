"""The coverage of a whole mine by all of its radios."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.groups import joined
from uhfplanner.mine.plan import Plan, Point, Radio, Reflector, Stopping, Vehicle
from uhfplanner.mine.propagation import SILENT_DB, Antenna, Detail, Levels, Propagation, Signal, Source
from uhfplanner.model.link import Budget, budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.uncertainty import uncertainty_db
from uhfplanner.model.validity import room_cautions
from uhfplanner.progress import Progress, stage, unwatched

DEEP_FLOOR_DB = -260.0
_FLOOR_DEPTH_DB = 5.0  # below the weakest usable signal
_FLOOR_STEP_DB = 5.0  # so that a small change of the link budget keeps the signals


class Estimate(NamedTuple):
    """The signal at some spots, in dB."""

    gain_db: Floats  # the local mean between isotropic antennas, and `SILENT_DB` where nothing arrives
    uncertainty_db: Floats  # the true local mean is within this at nine spots in ten
    spare_db: Floats  # over what is needed, with fading and that uncertainty allowed for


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
    """Each result is worked out when first asked for. A `draft` is quick, and a few dB out at any cell."""

    def __init__(
        self, scenario: Scenario, plan: Plan, progress: Progress = unwatched, *, draft: bool = False
    ) -> None:
        self.scenario, self.plan, self.draft, self.progress = scenario, plan, draft, progress
        self.budget, self.radios = budget(scenario), plan.active(Radio)
        self.floor_db = floor_for(self.budget)  # a gain below it is not known
        self._detail = Detail(self.floor_db, "draft" if draft else "final")
        self.propagation = Propagation(scenario, plan, progress)
        self.layout = self.propagation.layout

    def signal_from(
        self, point: Point, hearer: Antenna | None = None, progress: Progress = unwatched
    ) -> Signal:
        """Of a fixed radio there, to the handheld or to another `hearer`."""
        waves = self.propagation
        if hearer and hearer.polarization == waves.handheld.polarization:
            hearer = None  # the same rays serve both
        return waves.signal(Source((point,), waves.fixed), self._detail, hearer, progress)

    def _signals(self, hearer: Antenna | None) -> Iterator[Signal]:
        for done, radio in enumerate(self.radios):
            watch = stage(self.progress, 0.1 + 0.9 * done / len(self.radios), "Following the signal")
            yield self.signal_from(radio.at, hearer, watch)

    @cached_property
    def signals(self) -> list[Signal]:
        return list(self._signals(None))

    @cached_property
    def link_signals(self) -> list[Signal]:
        return list(self._signals(self.propagation.fixed))

    def talk(self, levels: Levels) -> Estimate:
        """Between a fixed radio and the handheld."""
        return self._judged(levels, self.budget.limit_db)

    def link(self, levels: Levels) -> Estimate:
        """Between two fixed radios."""
        return self._judged(levels, self.budget.backbone_db)

    def _judged(self, levels: Levels, least_db: float) -> Estimate:
        doubt = uncertainty_db(self.scenario, levels.turned, levels.scatterings)
        return Estimate(levels.gain_db, doubt, levels.gain_db - least_db - self.budget.margin_for(doubt))

    @cached_property
    def by_radio(self) -> Estimate:
        """(radios, cells)"""
        spots = self.propagation.spot_of_cell
        found = np.array([self.talk(each.on_map) for each in self.signals], dtype=np.float32)
        return Estimate(*found.reshape(-1, 3, spots.max() + 1).swapaxes(0, 1)[..., spots])

    @cached_property
    def links(self) -> tuple[Link, ...]:
        """Each is the weaker of its two directions, which differ only by chance."""
        if len(self.radios) < 2:
            return ()
        ends = self.propagation.receivers([radio.at for radio in self.radios], self.propagation.fixed)
        found = np.array([self.link(each.to(ends)) for each in self.link_signals]).swapaxes(0, 1)
        gain, _, margin = np.minimum(found, found.swapaxes(1, 2))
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
        return alive if wired.all() else joined(self._holding & alive, wired & alive)

    @cached_property
    def _holding(self) -> Bools:
        """(radios, radios): the links that keep their margin."""
        holding = np.zeros((len(self.radios), len(self.radios)), dtype=bool)
        for link in self.links:
            holding[link.one, link.other] = holding[link.other, link.one] = link.margin_db >= 0
        return holding

    @cached_property
    def cells(self) -> Estimate:
        """(cells,): from the radios that serve."""
        return self._together(*(each[self.serving] for each in self.by_radio))

    def _together(self, gain: Floats, doubt: Floats, spare: Floats) -> Estimate:
        """The strongest radio's gain and uncertainty, and the most that any radio has to spare."""
        if not len(gain):
            silent = np.full(gain.shape[1], SILENT_DB)
            return self.talk(Levels(silent, np.ones_like(silent), np.zeros_like(silent)))
        strongest = gain.argmax(axis=0), np.arange(gain.shape[1])
        return Estimate(gain[strongest], doubt[strongest], spare.max(axis=0))

    @property
    def gain(self) -> Floats:
        return self.cells.gain_db

    @property
    def covered(self) -> Bools:
        """(cells,): where talk is reliable."""
        return self.cells.spare_db >= 0

    @cached_property
    def best(self) -> Ints:
        """(cells,): the strongest serving radio's place in `radios`, or -1 where none is heard."""
        best = np.full(len(self.gain), -1)
        for radio in np.flatnonzero(self.serving)[::-1]:
            best[(self.by_radio.gain_db[radio] == self.gain) & (self.gain > SILENT_DB)] = radio
        return best

    @cached_property
    def covered_fraction(self) -> float:
        """The share of the passages, by length, where talk is reliable."""
        return float(np.average(self.covered, weights=self.layout.cell_length))

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        return (
            *self._unlinked(),
            *self.propagation.cautions,
            *room_cautions(self.scenario, self.layout.room_width),
            *self._buried(),
        )

    def _unlinked(self) -> Iterator[str]:
        for radio, serves in zip(self.radios, self.serving, strict=True):
            if not serves:
                yield f"{radio.name} serves nobody: no chain of links joins it to a base. Move or cable it."

    def _buried(self) -> Iterator[str]:
        marks = (*self.radios, *self.plan.active(Stopping), *self.plan.active(Vehicle))
        for mark, inside in zip(marks, self.layout.inside([mark.at for mark in marks]), strict=True):
            if not inside:
                yield f"{mark.name} is in rock, and is taken to be in the nearest passage. Move it into one."

    def at(self, points: ArrayLike, *, fine: bool = False) -> Estimate:
        """At each point itself, not at its cell; and followed far below what any radio can hear.

        If `fine`, several times as many rays are followed as for the map.
        """
        points = np.asarray(points, dtype=float).reshape(-1, 2)
        detail = replace(self._detail, quality="fine") if fine else self._detail
        found = np.array(self._at(points, detail))
        if (faint := found[0] < self.floor_db).any():
            found[:, faint] = self._at(points[faint], replace(self._detail, floor_db=DEEP_FLOOR_DB))
        return Estimate(*found)

    def _at(self, points: Floats, detail: Detail) -> Estimate:
        waves = self.propagation
        sources = (Source((self.radios[each].at,), waves.fixed) for each in np.flatnonzero(self.serving))
        found = [self.talk(waves.levels_at(each, detail, points, self.progress)) for each in sources]
        return self._together(*np.reshape(found, (len(found), 3, len(points))).swapaxes(0, 1))

    def as_hung(self, reflector: Reflector) -> Reflector:
        """With the height and elevation that it is taken to have, under the roof that is there."""
        return next((each.fitted for each in self.propagation.hung if each.reflector == reflector), reflector)

    def antenna_height(self, radio: Radio) -> float:
        return self.propagation.antenna_height(self.propagation.fixed, radio.at)


def cover(scenario: Scenario, plan: Plan, progress: Progress = unwatched, *, draft: bool = False) -> Coverage:
    """The map. The long work is all done here, so the result can be handed to another thread."""
    coverage = Coverage(scenario, plan, progress, draft=draft)
    for result in ("signals", "links", "best", "covered_fraction", "cautions"):
        getattr(coverage, result)
    progress(1.0, "Reading the signal")
    coverage.progress = unwatched
    return coverage


def gain_at(scenario: Scenario, plan: Plan, points: ArrayLike, progress: Progress = unwatched) -> Floats:
    """The path gain from the strongest serving radio at each point, with no map."""
    return Coverage(scenario, plan, progress).at(points).gain_db
