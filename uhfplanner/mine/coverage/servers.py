"""What the handheld talks to: a radio with its antennas, or anything else that has a budget and a signal."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.mine.equipment.patterns import pattern_of
from uhfplanner.mine.equipment.wiring import Outlet, Wiring
from uhfplanner.mine.plan import Point
from uhfplanner.mine.propagation import (
    SILENT_DB,
    Antenna,
    Detail,
    Levels,
    Propagation,
    Receivers,
    Signal,
    Source,
)
from uhfplanner.model.link import Budget
from uhfplanner.physics.constants import Polarization, from_db, to_db
from uhfplanner.progress import Progress, unwatched

_FLOOR_DEPTH_DB = 5.0  # below the weakest usable signal
_FLOOR_STEP_DB = 5.0  # so that a small change of the link budget keeps the signals
DEEP_FLOOR_DB = -260.0


class Server(Protocol):
    """Its levels are the path gains that its own budget is for."""

    @property
    def name(self) -> str: ...
    @property
    def at(self) -> Point: ...
    @property
    def budget(self) -> Budget: ...
    @property
    def on_map(self) -> Levels:
        """(cells,)"""

    def levels_at(self, points: Floats) -> Levels: ...


def floor_below(weakest_db: float) -> float:
    """How far down a signal is followed for a map."""
    return max(_FLOOR_STEP_DB * math.floor((weakest_db - _FLOOR_DEPTH_DB) / _FLOOR_STEP_DB), DEEP_FLOOR_DB)


class Node:
    """A radio. Its levels hold each pattern's shape, and its budget the peak of its strongest antenna."""

    def __init__(self, wiring: Wiring, budget: Budget, waves: Propagation, detail: Detail) -> None:
        self.wiring, self.budget, self.detail, self._waves = wiring, budget, detail, waves
        self.radio, self.name, self.at = wiring.radio, wiring.radio.name, wiring.radio.at
        self.sources = tuple(Source((each.at,), _antenna(each, waves.fixed)) for each in wiring.outlets)
        self.weights_db = tuple(each.net_db - wiring.net_db for each in wiring.outlets)
        self._signals: dict[Polarization, list[Signal]] = {}

    def signals(self, heard_by: Polarization | None = None, progress: Progress = unwatched) -> list[Signal]:
        """Of each antenna, to the handheld or to a fixed antenna of that polarisation."""
        waves, own = self._waves, self._waves.handheld.polarization
        if (heard_by := heard_by or own) not in self._signals:
            hearer = None if heard_by == own else replace(waves.fixed, polarization=heard_by)
            self._signals[heard_by] = [
                waves.signal(each, self.detail, hearer, progress) for each in self.sources
            ]
        return self._signals[heard_by]

    @property
    def on_spots(self) -> Levels:
        return summed([each.on_map for each in self.signals()], self.weights_db)

    @cached_property
    def on_map(self) -> Levels:
        return Levels(*(each[self._waves.spot_of_cell] for each in self.on_spots))

    def levels_at(
        self, points: Floats, detail: Detail | None = None, progress: Progress = unwatched
    ) -> Levels:
        found = [
            self._waves.levels_at(each, detail or self.detail, points, progress) for each in self.sources
        ]
        return summed(found, self.weights_db)

    def to(self, receivers: Receivers) -> Levels:
        signals = self.signals(receivers.antenna.polarization)
        return summed([each.to(receivers) for each in signals], self.weights_db)

    def strongest_antenna(self, cell: int) -> Point:
        spot = self._waves.spot_of_cell[cell]
        levels = [each.on_map.gain_db[spot] for each in self.signals()]
        return self.wiring.outlets[int(np.add(levels, self.weights_db).argmax())].at

    @property
    def plain(self) -> bool:
        """Whether its levels are already those between isotropic antennas."""
        return len(self.sources) == 1 and self.sources[0].antenna.pattern is None

    def isotropic_gain_db(
        self, points: Floats | None = None, detail: Detail | None = None, progress: Progress = unwatched
    ) -> Floats:
        """At some points or in every cell, with no patterns and no coax: from the best of its places."""
        waves, detail = self._waves, detail or self.detail

        def gains() -> Iterator[Floats]:
            for source in self.sources:
                bare = replace(source, antenna=replace(source.antenna, pattern=None, aim=0.0))
                if points is None:
                    yield waves.signal(bare, detail, None, progress).on_map.gain_db[waves.spot_of_cell]
                else:
                    yield waves.levels_at(bare, detail, points, progress).gain_db

        return np.max(list(gains()), axis=0)


def _antenna(outlet: Outlet, usual: Antenna) -> Antenna:
    hung = replace(usual, height=outlet.height, polarization=outlet.polarization)
    return replace(hung, pattern=pattern_of(outlet.kind), aim=outlet.azimuth) if outlet.kind else hung


def summed(levels: Sequence[Levels], weights_db: Sequence[float]) -> Levels:
    """Antennas of one radio stand many wavelengths apart, so their local means add as powers."""
    if len(levels) == 1:
        return levels[0]
    gain, turned, scatterings = np.array(levels, dtype=float).swapaxes(0, 1)
    power = from_db(gain + np.reshape(weights_db, (-1, 1)))
    total = np.where((gain > SILENT_DB).any(axis=0), to_db(power.sum(axis=0)), SILENT_DB)
    return Levels(total, *(np.average(each, axis=0, weights=power) for each in (turned, scatterings)))
