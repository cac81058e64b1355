"""What has gone wrong, for asking what if. While it is switched on, every answer is for the damaged mine."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Protocol, TypeVar

from uhfplanner.mine.plan.marks import Mark
from uhfplanner.mine.plan.workings import Point
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Number, declare


class Device(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def at(self) -> Point: ...


D = TypeVar("D", bound=Device)


@dataclass(frozen=True, kw_only=True)
class Damage(Mark):
    """Any of the three below."""


@dataclass(frozen=True, kw_only=True)
class Outage(Damage):
    """A radio, reflector, amplifier or head end is dead. No signal passes a dead amplifier."""

    title = "Failure"
    kind: Literal["outage"] = "outage"
    device: str  # its name

    @classmethod
    def of(cls, device: Device) -> "Outage":
        return cls(name=f"{device.name} fails", points=(device.at,), device=device.name)

    def victim(self, devices: Iterable[D]) -> D | None:
        """The nearest of those that have the name."""
        named = (each for each in devices if each.name == self.device)
        return min(named, key=lambda each: math.dist(each.at, self.at), default=None)


@dataclass(frozen=True, kw_only=True)
class Cut(Damage):
    """Every leaky feeder that passes here is broken."""

    title = "Cut"
    kind: Literal["cut"] = "cut"


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Fall(Damage):
    """It closes the passages inside its outline, and destroys the devices and cables there."""

    title, form = "Roof fall", "outline"
    kind: Literal["fall"] = "fall"
    loss: float = declare(Number(
        "Loss", "What it takes from a signal that passes right through it. Assumed: a fall to the roof "
        "stops all of it.", u.DECIBELS, (0, 400), (0, 200)), 200.0)


# fmt: on
