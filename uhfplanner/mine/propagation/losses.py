"""What the modes lose along one run: to the rock, to steps in the roof, to stoppings and to panels."""

import math
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.propagation.compiled import compiled, inlined
from uhfplanner.mine.propagation.sections import Sections

PANEL_DEPTH = 0.5  # m: a reflector takes the wave this far before its centre, and gives it back as far after
_NEGLIGIBLE = 30.0  # nepers: a mode that has lost so much more than another is gone


class Losses(NamedTuple):
    """In nepers from the start of the run, for each entry of a state. They are linear between stations."""

    stations: Floats
    lost: Floats  # (stations, entries): just past each
    rate: Floats  # (stations, entries): from there on

    def at(self, stations: Floats) -> Floats:
        last = np.maximum(self.stations.searchsorted(stations) - 1, 0)
        return self.lost[last] + self.rate[last] * (stations - self.stations[last])[:, None]


def losses_along(
    sections: Sections,
    passages: tuple[Floats, Ints],
    stoppings: tuple[Floats, Floats],
    panels: list[tuple[float, Floats]],
) -> Losses:
    """Each has its station: passages their kinds, stoppings their nepers, and panels the shares let by."""
    starts, kind = passages
    new = np.r_[True, kind[1:] != kind[:-1]]
    starts, kind = starts[new], kind[new]
    edges = np.array([along for along, _ in panels])[:, None] + (-PANEL_DEPTH / 2, PANEL_DEPTH / 2)
    stations = np.unique(np.concatenate([starts, stoppings[0], edges.ravel()]))
    rate = sections.decay[kind[np.maximum(starts.searchsorted(stations, "right") - 1, 0)]]
    for (first, last), (_, unshaded) in zip(stations.searchsorted(edges), panels, strict=True):
        rate[first:last] -= np.log(np.maximum(unshaded, 1e-6)) / PANEL_DEPTH
    rate = rate.reshape(len(stations), -1)
    steps = np.concatenate([np.abs(np.diff(np.log(sections.height[kind]))), stoppings[1]])
    places = stations.searchsorted(np.concatenate([starts[1:], stoppings[0]]))
    lost = np.bincount(places, steps, len(stations))[:, None] + np.zeros_like(rate)
    lost[1:] += rate[:-1] * np.diff(stations)[:, None]
    return Losses(stations, lost.cumsum(axis=0), rate)


def carried(losses: Losses, starts: Floats, sent: Floats, last: Ints, stations: Floats) -> Floats:
    """The states at some stations, of those `sent` from `starts`. `last` is the last start before each."""
    held = np.array(sent, dtype=float).reshape(len(sent), -1)
    arrived = np.zeros((len(stations), held.shape[1]))
    _carry(losses, np.ascontiguousarray(starts), held, last, stations, arrived, np.empty(held.shape[1]))
    return arrived.reshape(len(stations), *sent.shape[1:])


@compiled
def _carry(
    losses: Losses, starts: Floats, held: Floats, last: Ints, stations: Floats, arrived: Floats, spare: Floats
) -> None:
    for each in range(1, len(starts)):
        _add(losses, starts[each - 1], held[each - 1], starts[each], held[each], spare)
    for each in range(len(stations)):
        _add(losses, starts[last[each]], held[last[each]], stations[each], arrived[each], spare)


@inlined
def _add(losses: Losses, start: float, state: Floats, stop: float, total: Floats, lost: Floats) -> None:
    """Adds what is left of a state between two stations to `total`. `lost` is room to work in."""
    stations, before, rate = losses
    one, other = _last_before(stations, start), _last_before(stations, stop)
    first, second, least = start - stations[one], stop - stations[other], math.inf
    for entry in range(len(state)):
        lost[entry] = abs(
            before[other, entry] + rate[other, entry] * second - before[one, entry] - rate[one, entry] * first
        )
        if state[entry] and lost[entry] < least:
            least = lost[entry]
    for entry in range(len(state)):
        if state[entry] and lost[entry] < least + _NEGLIGIBLE:
            total[entry] += state[entry] * math.exp(-lost[entry])


@inlined
def _last_before(stations: Floats, station: float) -> int:
    low, high = 0, len(stations)
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if stations[middle] < station else (low, middle)
    return low
