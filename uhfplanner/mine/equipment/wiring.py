"""A radio with every value settled, and what its splitter and coax leave for each antenna."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Equipment, Point, Radio
from uhfplanner.mine.plan.products import AntennaType, CoaxType, RadioType, SplitterType
from uhfplanner.model.link import Budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import DB_PER_NEPER, Polarization

SHORTEST_COAX = 2.0  # m: up to the roof and across it


@dataclass(frozen=True, eq=False)
class Coax:
    kind: CoaxType
    route: Floats  # (n, 2), from the radio to the antenna
    length: float

    def loss_db(self, frequency: float) -> float:
        return DB_PER_NEPER * self.kind.loss(frequency) * self.length + 2 * self.kind.connector_loss


@dataclass(frozen=True, eq=False)
class Outlet:
    """One antenna of a radio."""

    name: str
    place: int  # in the radio's points
    at: Point
    kind: AntennaType | None  # None is the scenario's, which sends alike every way
    azimuth: float
    height: float
    polarization: Polarization
    gain_db: float  # at its peak
    loss_db: float  # between it and the radio, the same both ways
    coax: Coax | None

    @property
    def net_db(self) -> float:
        return self.gain_db - self.loss_db


@dataclass(frozen=True, eq=False)
class Wiring:
    radio: Radio
    kind: RadioType | None
    power: float
    sensitivity: float
    splitter: SplitterType | None
    outlets: tuple[Outlet, ...]

    @property
    def listed(self) -> bool:
        """Whether any of it is from the equipment list."""
        return bool(self.kind or any(each.kind or each.coax for each in self.outlets))

    @property
    def net_db(self) -> float:
        """The gain of its strongest antenna, less what is lost on the way there."""
        return max(each.net_db for each in self.outlets)


def wire(radio: Radio, scenario: Scenario, equipment: Equipment, layout: Layout) -> Wiring:
    """A value is the radio's own, or else its type's, or else the scenario's."""
    kind, mountings = equipment.find("radios", radio.model) if radio.model else None, radio.mountings
    splitter = equipment.splitter_for(len(mountings))
    shared_db = _first(radio.cable_loss, scenario.tx_cable_loss) + (splitter.loss_db if splitter else 0)
    outlets = []
    for place, mounting in mountings.items():
        antenna = equipment.find("antennas", mounting.antenna) if mounting.antenna else None
        coax = coax_to(radio, place, equipment, layout) if place else None
        outlet = Outlet(
            name=antenna_name(radio, place),
            place=place,
            at=radio.points[place],
            kind=antenna,
            azimuth=mounting.azimuth,
            height=_first(mounting.height, scenario.tx_height),
            polarization=mounting.polarization or scenario.polarization,
            gain_db=antenna.gain if antenna else scenario.tx_gain,
            loss_db=shared_db + (coax.loss_db(scenario.frequency) if coax else 0),
            coax=coax,
        )
        outlets.append(outlet)
    power = _first(radio.power, kind and kind.power, scenario.tx_power)
    sensitivity = _first(radio.sensitivity, kind and kind.sensitivity, scenario.tx_sensitivity)
    return Wiring(radio, kind, power, sensitivity, splitter, tuple(outlets))


def own_budget(wiring: Wiring, scenario: Scenario, usual: Budget) -> Budget:
    """`usual`, which is the scenario's, for this radio. Its links are to one like itself."""
    net = wiring.net_db - (scenario.tx_gain - scenario.tx_cable_loss)
    louder, deafer = wiring.power - scenario.tx_power, wiring.sensitivity - scenario.tx_sensitivity
    return replace(
        usual,
        signal_above_gain_db=usual.signal_above_gain_db + louder + net,
        talk_out_db=usual.talk_out_db - louder - net,
        talk_back_db=usual.talk_back_db + deafer - net,
        backbone_db=usual.backbone_db + deafer - louder - 2 * net,
    )


def least_link_db(wirings: Sequence[Wiring], scenario: Scenario) -> Floats:
    """(radios, radios): the least path gain at which each of two hears the other, with no margin."""
    sent = np.array([each.power + each.net_db for each in wirings])
    needed = np.array([each.sensitivity - each.net_db for each in wirings])
    one_way = np.subtract.outer(needed, sent) - scenario.level_offset
    return np.maximum(one_way, one_way.T)


def antenna_name(radio: Radio, place: int) -> str:
    return f"{radio.name}, antenna {place + radio.own_antenna}" if place else radio.name


def coax_to(radio: Radio, place: int, equipment: Equipment, layout: Layout) -> Coax:
    """By the shortest way along the entries. It may pass through a stopping."""
    name, start, end = antenna_name(radio, place), radio.at, radio.points[place]
    try:
        route = _route(layout, start, end)
    except InputError:
        raise InputError(f"{name} cannot be reached by coax along the entries. Move or remove it.") from None
    length = math.fsum(np.hypot(*np.diff(route, axis=0).T))
    return Coax(equipment.coax(radio.coax), route, max(length, SHORTEST_COAX))


@lru_cache(64)
def _route(layout: Layout, start: Point, end: Point) -> Floats:
    return np.vstack([start, layout.path(start, end).points, end])


def _first(*values: float | None) -> float:
    return next(each for each in values if each is not None)
