"""The strongest route from a radio to one spot.

It is found backwards. By reciprocity, what the handheld would send along a way, times what arrives
the other way, is the power that the handheld hears by that way. At each node the largest is followed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from uhfplanner.arrays import Complexes, Floats
from uhfplanner.mine.coverage.fittings import Fittings
from uhfplanner.mine.coverage.flood import Flood
from uhfplanner.mine.coverage.medium import Departures, Medium
from uhfplanner.mine.coverage.receivers import Receivers
from uhfplanner.mine.coverage.sites import sites_at
from uhfplanner.mine.passages.layout import Layout, as_points
from uhfplanner.mine.plan import Point, Radio
from uhfplanner.physics.constants import to_db

_SAMPLES_PER_WIDTH = 4
_LEAST_BEND_DB = 0.1  # a slighter bend or change of size is not worth a mention


@dataclass(frozen=True)
class Turn:
    kind: Literal["bare corner", "bend", "reflector", "pillar", "stopping"]
    name: str  # of the reflector or stopping; otherwise the kind again
    at: Point
    distance: float  # along the route
    loss_db: float  # how much more the spot would hear by this route, were this plain passage


@dataclass(frozen=True, eq=False)
class SignalRoute:
    radio: Radio
    points: Floats  # (n, 2), from the radio to the spot
    distance: Floats  # (n,)
    gain: Floats  # (n,): from this radio by all paths, as on the map
    turns: tuple[Turn, ...]


@dataclass(frozen=True)
class _Leg:
    way: int
    start: float
    stop: float
    kind: str = "straight on"  # how the route comes into it
    name: str = ""
    loss_db: float = 0.0


def strongest_route(
    medium: Medium, fittings: Fittings, flood: Flood, radio: Radio, point: Point
) -> SignalRoute:
    layout = medium.layout
    receiver = Receivers(medium, sites_at(layout, point))
    legs = _legs(medium, fittings, flood, receiver)
    ends = (_place(layout, leg.way, along) for leg in legs for along in (leg.start, leg.stop))
    before = np.abs(np.diff([complex(*radio.at), *ends])).cumsum()[::2]
    places = np.hstack([complex(*radio.at), *(_samples(layout, leg) for leg in legs), complex(*point)])
    places = places[np.r_[np.abs(np.diff(places)) > 1e-6, True]]
    points = as_points(places)
    gain = Receivers(medium, sites_at(layout, points)).gain_db(flood, fittings.doors)
    turns = (turn for each in zip(legs, before, strict=True) for turn in _turns(layout, fittings, *each))
    return SignalRoute(radio, points, np.r_[0, np.abs(np.diff(places)).cumsum()], gain, tuple(turns))


def _legs(medium: Medium, fittings: Fittings, flood: Flood, receiver: Receivers) -> list[_Leg]:
    sites, length = receiver.sites, medium.layout.length
    (direct_ports, direct), (ports, scattered) = (
        hear(flood, fittings.doors) for hear in (receiver.direct, receiver.scattered)
    )
    if sites.node[0] >= 0 and sites.node[0] == flood.source.node[0]:
        return []
    if direct.max(initial=0) >= scattered.max(initial=0):
        port = direct_ports[direct.argmax()]
        return _direct_legs(medium, flood, int(sites.way[port] ^ 1), sites.ahead[port])

    port = ports[[scattered.argmax()]]
    way, stop, sent = int(sites.way[port[0]] ^ 1), float(sites.ahead[port[0]]), receiver.sent[port]
    legs: list[_Leg] = []
    seen: set[int] = set()
    while True:
        seen.add(way)
        sent = sent / sent.max()
        step, from_direct, loss_db = _strongest_into(medium, fittings, flood, way, sent, seen)
        means = step.couplings.means
        owners = fittings.reflectors.owners
        name = owners[step.chosen[0] % len(owners)].name if means == "reflector" else means
        legs.insert(0, _Leg(way, 0.0, stop, means, name, loss_db))
        way = int(step.ways[0] ^ 1)
        stop = float(length[way // 2])
        if from_direct or way in seen:
            return _direct_legs(medium, flood, way, stop) + legs
        sent = medium.passages.along(step.ways, step.states / step.states.max())


def _strongest_into(
    medium: Medium, fittings: Fittings, flood: Flood, way: int, sent: Floats, seen: set[int]
) -> tuple[Departures, bool, float]:
    """The step back from the start of `way`, whether it joins the direct wave, and what it costs."""
    options = []
    for couplings, chosen, states in medium.departures(fittings, np.array([way ^ 1]), sent, 0.0):
        before = couplings.target[chosen] ^ 1
        waves = {False: flood.scattered_arrivals(medium, fittings, before)}
        if couplings is not medium.straight_on:
            waves[True] = flood.direct_arrivals(before)
        for direct, arrived in waves.items():
            heard, unturned = ((arrived.astype(float) * each).sum(axis=(1, 2, 3)) for each in (states, sent))
            for each, loss_db in enumerate(np.maximum(to_db(unturned) - to_db(heard), 0)):
                step = Departures(couplings, chosen[[each]], states[[each]])
                fresh = heard[each] > 0 and (direct or before[each] not in seen)
                options.append(((fresh, heard[each]), (step, direct, float(loss_db))))
    return max(options, key=lambda option: option[0])[1]


def _direct_legs(medium: Medium, flood: Flood, way: int, stop: float) -> list[_Leg]:
    direct, legs = flood.direct, []
    while (leg := direct.leg[way]) >= 0:
        legs.append(_Leg(way, float(direct.start[leg]), stop))
        if leg < len(flood.source.way):
            break
        way = int(medium.layout.network.straight[way ^ 1] ^ 1)
        stop = float(medium.layout.length[way // 2])
    return legs[::-1]


def _place(layout: Layout, way: int, along: float) -> complex:
    return complex(layout.origin[way] + layout.heading[way] * along)


def _samples(layout: Layout, leg: _Leg) -> Complexes:
    count = int(_SAMPLES_PER_WIDTH * abs(leg.stop - leg.start) / layout.network.width[leg.way // 2]) + 2
    return np.linspace(_place(layout, leg.way, leg.start), _place(layout, leg.way, leg.stop), count)


def _turns(layout: Layout, fittings: Fittings, leg: _Leg, before: float) -> Iterator[Turn]:
    def turn(kind: str, name: str, along: float, loss_db: float) -> Turn:
        place = _place(layout, leg.way, along)
        distance = float(before + along - leg.start)
        return Turn(kind, name, (place.real, place.imag), distance, loss_db)  # type: ignore[arg-type]

    if leg.kind != "straight on" and (leg.kind != "bend" or leg.loss_db >= _LEAST_BEND_DB):
        yield turn(leg.kind, leg.name, leg.start, leg.loss_db)
    _, doors, alongs = fittings.doors.between(*(np.array([each]) for each in (leg.way, leg.start, leg.stop)))
    for along, index in sorted(zip(alongs, doors, strict=True)):
        door = fittings.doors.marks[index]
        yield turn("stopping", door.name, along, door.loss_db)
