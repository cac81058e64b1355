"""What stands on a plan: equipment, walls, and the places that must be covered."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, NamedTuple, TypeVar

from uhfplanner.errors import InputError
from uhfplanner.mine.plan.products import listed, own, panel_size
from uhfplanner.mine.plan.workings import Point
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Choice, Number, Switch, check_declared, declare
from uhfplanner.model.scenario import NUMBERS, PARAMETERS
from uhfplanner.physics.reflector import Shape

_AS_TUNNEL = "as tunnel"
_FARTHEST_POINT = 1e7


@dataclass(frozen=True, kw_only=True)
class Mark:
    """Something at one point, along the passages through several, or inside an outline."""

    title: ClassVar[str]
    form: ClassVar[Literal["point", "path", "outline"]] = "point"

    kind: str
    name: str
    points: tuple[Point, ...]
    on: bool = True
    drawn: bool = False  # read from the drawing, so that the next drawing replaces it

    def __post_init__(self) -> None:
        try:
            check_declared(self)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        fewest, most = self.point_range
        if not fewest <= len(self.points) <= most:
            raise InputError(f"{self.name} needs {fewest} points, not {len(self.points)}.")
        if not all(abs(each) < _FARTHEST_POINT for point in self.points for each in point):
            raise InputError(f"{self.name} lies nowhere near the plan.")

    @property
    def point_range(self) -> tuple[float, float]:
        """The fewest and the most that it can have."""
        return {"point": (1, 1), "path": (2, math.inf), "outline": (3, math.inf)}[self.form]

    @property
    def at(self) -> Point:
        return self.points[0]


def _optional(name: str) -> Number:
    return replace(NUMBERS[name], blank=_AS_TUNNEL)


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Mounting:
    """An antenna as it is hung. What is left unset follows the scenario."""

    antenna: str = declare(listed(
        "Antenna", "With none chosen, it sends alike every way, with the gain under Radios.", "antennas",
        "As Radios"), "")
    azimuth: float = declare(Number(
        "Aim", "Where it looks, clockwise from north. Or drag its arrow on the map.", u.ANGLE,
        (0, math.tau)), 0.0)
    height: float | None = declare(replace(own("tx_height"), limits=(0, 40), slider=(0.3, 8)), None)
    polarization: Literal["", "v", "h"] = declare(Choice(
        "Polarisation", "An upright handheld hears a vertical antenna best.",
        {"": "As Radios", "v": "Vertical", "h": "Horizontal"}), "")

    def __post_init__(self) -> None:
        check_declared(self)


@dataclass(frozen=True, kw_only=True)
class Radio(Mark, Mounting):
    """It stands at its first point. Each further point is the place of one of the antennas in `fed`."""

    title = "Radio"
    parts: ClassVar = ("fed",)
    kind: Literal["radio"] = "radio"
    role: Literal["base", "repeater", "cabled"] = declare(Choice(
        "Joined by", "A repeater serves only if two-way links or a cable join it to a base.",
        {"base": "It is the base", "repeater": "Radio link", "cabled": "Cable"}), "base")
    model: str = declare(listed(
        "Type", "From the equipment list. It gives the power, the sensitivity and the price.", "radios",
        "As Radios"), "")
    power: float | None = declare(own("tx_power"), None)
    sensitivity: float | None = declare(own("tx_sensitivity"), None)
    cable_loss: float | None = declare(replace(
        own("tx_cable_loss"), help="Between the radio and its antenna, or its splitter."), None)
    coax: str = declare(listed(
        "Coax", "It follows the entries to each further antenna.", "coaxes", "First on the list"), "")
    own_antenna: bool = declare(Switch(
        "Has an antenna at the radio", "Without one, all of its power goes to the further antennas."), True)
    fed: tuple[Mounting, ...] = ()  # through coax

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (self.own_antenna or self.fed):
            raise InputError(f"{self.name} needs an antenna.")

    @property
    def point_range(self) -> tuple[float, float]:
        return 1 + len(self.fed), 1 + len(self.fed)

    @property
    def mountings(self) -> dict[int, Mounting]:
        """Its antennas, by their places in `points`."""
        return dict(list(enumerate((self, *self.fed)))[not self.own_antenna :])


@dataclass(frozen=True, kw_only=True)
class Reflector(Mark):
    title = "Reflector"
    kind: Literal["reflector"] = "reflector"
    azimuth: float = declare(Number(
        "Azimuth", "Where its face looks, clockwise from north. A pair's V points 45° anticlockwise of this.",
        u.ANGLE, (0, math.tau)))
    shape: Shape = declare(PARAMETERS["reflector_shape"])
    width: float = declare(panel_size("reflector_width"))
    height: float = declare(panel_size("reflector_height"))
    elevation: float = declare(panel_size("reflector_elevation"))
    model: str = declare(listed(
        "Type", "From the equipment list, with its size and price.", "reflectors", "Made to size"), "")


class Material(NamedTuple):
    label: str
    loss_db: float


# Block, concrete and timber follow NIST's tests of building materials at about 900 MHz, read at second hand:
# 11.4, 21 to 28 and 2.8 dB. None was measured in a mine. The rest are assumed.
MATERIALS = {
    "unknown": Material("Not known (15 dB, assumed)", 15.0),
    "block": Material("Hollow block (11.4 dB)", 11.4),
    "concrete": Material("Poured concrete (25 dB)", 25.0),
    "timber": Material("Timber (2.8 dB)", 2.8),
    "steel": Material("Steel (30 dB, assumed)", 30.0),
    "curtain": Material("Curtain (1 dB, assumed)", 1.0),
}


@dataclass(frozen=True, kw_only=True)
class Stopping(Mark):
    """A wall from rib to rib through its point."""

    title = "Stopping"
    kind: Literal["door"] = "door"
    use: Literal["stopping", "door", "seal"] = declare(Choice(
        "It is a", "People can pass a door, but not a stopping or a seal.",
        {"stopping": "Stopping", "door": "Door", "seal": "Seal"}), "stopping")
    material: str = declare(Choice(
        "Material", "The losses are from tests of building materials, or assumed. None is from a mine.",
        {key: each.label for key, each in MATERIALS.items()}), "unknown")
    loss: float | None = declare(Number(
        "Loss", "What it takes from a signal that passes it, if you have measured that.",
        u.DECIBELS, (0, 200), (0, 60), blank="as material"), None)
    azimuth: float | None = None  # of the wall's own line, clockwise from north; None is square across

    @property
    def loss_db(self) -> float:
        return MATERIALS[self.material].loss_db if self.loss is None else self.loss


@dataclass(frozen=True, kw_only=True)
class Vehicle(Mark):
    """Parked in a passage. The starting size, about a shuttle car's, is assumed."""

    title = "Vehicle"
    kind: Literal["vehicle"] = "vehicle"
    width: float = declare(Number("Width", "Across the passage.", u.LENGTH, (0.1, 30), (1, 8)), 3.0)
    height: float = declare(Number("Height", "With its load.", u.LENGTH, (0.1, 30), (0.5, 8)), 1.5)


@dataclass(frozen=True, kw_only=True)
class Region(Mark):
    """Passages whose roof or rock differs from the scenario's. Of two regions, the later one holds."""

    title, form = "Region", "outline"
    kind: Literal["region"] = "region"
    height: float | None = declare(_optional("height"), None)
    roughness: float | None = declare(_optional("roughness"), None)
    permittivity: float | None = declare(_optional("permittivity"), None)
    conductivity: float | None = declare(_optional("conductivity"), None)
    clutter_loss: float | None = declare(_optional("clutter_loss"), None)


@dataclass(frozen=True, kw_only=True)
class Belt(Mark):
    """A belt or other clutter along one rib."""

    title, form = "Belt", "path"
    kind: Literal["belt"] = "belt"
    width: float = declare(NUMBERS["belt_width"])
    reflecting: float = declare(NUMBERS["belt_reflecting"])


@dataclass(frozen=True, kw_only=True)
class Route(Mark):
    """An escapeway or other way that must be covered."""

    title, form = "Route", "path"
    kind: Literal["route"] = "route"


@dataclass(frozen=True, kw_only=True)
class Area(Mark):
    """Passages that must be covered."""

    title, form = "Area", "outline"
    kind: Literal["area"] = "area"


@dataclass(frozen=True, kw_only=True)
class Place(Mark):
    """A refuge chamber or other spot that must be covered, whatever the target share."""

    title = "Place"
    kind: Literal["place"] = "place"


@dataclass(frozen=True, kw_only=True)
class Barred(Mark):
    """Where a suggested layout may not put things."""

    title, form = "Barred area", "outline"
    kind: Literal["barred"] = "barred"
    bars: Literal["all", "repeaters"] = declare(Choice(
        "Because", "A reflector needs no power, so it may go where a repeater may not.",
        {"all": "Nothing may go here", "repeaters": "There is no power"}), "all")


# fmt: on

M = TypeVar("M", bound=Mark)
