"""A mine plan, and everything that the user has put on it."""

import math
from dataclasses import dataclass, field, replace
from itertools import count
from typing import ClassVar, Literal, TypeVar

from uhfplanner.errors import InputError
from uhfplanner.mine.workings import Workings
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Choice, Number, Switch, check_declared, declare
from uhfplanner.model.scenario import NUMBERS, PARAMETERS
from uhfplanner.physics.reflector import Shape

Point = tuple[float, float]
"""East and north, in local metres."""

_AS_TUNNEL = "as tunnel"
_FARTHEST_POINT = 1e7


@dataclass(frozen=True, kw_only=True)
class Mark:
    """Something at one point, along the passages between two, or inside an outline of three or more."""

    title: ClassVar[str]
    form: ClassVar[Literal["point", "path", "outline"]] = "point"

    kind: str
    name: str
    points: tuple[Point, ...]
    on: bool = True

    def __post_init__(self) -> None:
        try:
            check_declared(self)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        fewest, most = {"point": (1, 1), "path": (2, 2), "outline": (3, math.inf)}[self.form]
        if not fewest <= len(self.points) <= most:
            raise InputError(f"{self.name} needs {fewest} points, not {len(self.points)}.")
        if not all(abs(each) < _FARTHEST_POINT for point in self.points for each in point):
            raise InputError(f"{self.name} lies nowhere near the plan.")

    @property
    def at(self) -> Point:
        return self.points[0]


def _optional(name: str) -> Number:
    return replace(NUMBERS[name], blank=_AS_TUNNEL)


def _panel(name: str) -> Number:
    return replace(NUMBERS[name], limits=(0.01, 60), slider=(0.3, 12))


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Radio(Mark):
    title = "Radio"
    kind: Literal["radio"] = "radio"
    role: Literal["base", "repeater", "cabled"] = declare(Choice(
        "Joined by", "A repeater serves only if two-way links or a cable join it to a base.",
        {"base": "It is the base", "repeater": "Radio link", "cabled": "Cable"}), "base")


@dataclass(frozen=True, kw_only=True)
class Reflector(Mark):
    title = "Reflector"
    kind: Literal["reflector"] = "reflector"
    azimuth: float = declare(Number(
        "Azimuth", "Where its face looks, clockwise from north. A pair's V points 45° anticlockwise of this.",
        u.ANGLE, (0, math.tau)))
    shape: Shape = declare(PARAMETERS["reflector_shape"])
    width: float = declare(_panel("reflector_width"))
    height: float = declare(_panel("reflector_height"))
    elevation: float = declare(_panel("reflector_elevation"))


@dataclass(frozen=True, kw_only=True)
class Door(Mark):
    title = "Stopping"
    kind: Literal["door"] = "door"
    loss: float = declare(Number(
        "Loss (assumed)", "What the stopping or door takes from a signal that passes it. Measure your own.",
        u.DECIBELS, (0, 200), (0, 60)), 15.0)


@dataclass(frozen=True, kw_only=True)
class Region(Mark):
    """Passages whose roof or rock differs from the scenario's. Of two regions, the later one holds."""

    title, form = "Region", "outline"
    kind: Literal["region"] = "region"
    height: float | None = declare(_optional("height"), None)
    roughness: float | None = declare(_optional("roughness"), None)
    permittivity: float | None = declare(_optional("permittivity"), None)
    conductivity: float | None = declare(_optional("conductivity"), None)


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


def _cost(device: str) -> Number:
    return Number(f"{device} cost", "Installed, in any currency. The starting figure is assumed.", u.NUMBER,
                  (1, 1e9), (10, 100_000), log=True)


@dataclass(frozen=True, kw_only=True)
class Goal:
    """What a suggested layout must do. With no route, area or place marked, it is for the whole mine."""

    target: float = declare(Number(
        "Target share", "Share of each route and area, by length, where talk must be reliable.", u.PERCENT,
        (0.01, 1), (0.5, 1)), 0.95)
    repeater_cost: float = declare(_cost("Repeater"), 5000.0)
    reflector_cost: float = declare(_cost("Reflector"), 300.0)
    clearance: float | None = declare(Number(
        "Clearance", "Headroom that vehicles need under a reflector.", u.LENGTH, (0, 40), (0, 12),
        blank="as Corner"), None)
    survive_one: bool = declare(Switch(
        "Survive the loss of any one repeater", "Keep the target met whichever repeater fails."), False)

    def __post_init__(self) -> None:
        check_declared(self)


# fmt: on

AnyMark = Radio | Reflector | Door | Region | Belt | Route | Area | Place | Barred
M = TypeVar("M", bound=Mark)


@dataclass(frozen=True, kw_only=True)
class Plan:
    title: str
    workings: Workings
    marks: tuple[AnyMark, ...] = ()
    goal: Goal = field(default_factory=Goal)
    synthetic: bool = False  # generated, not surveyed

    def active(self, kind: type[M]) -> tuple[M, ...]:
        """The marks of one kind that are switched on."""
        return tuple(mark for mark in self.marks if isinstance(mark, kind) and mark.on)

    def adding(self, *marks: AnyMark) -> "Plan":
        return replace(self, marks=(*self.marks, *marks))

    def without(self, *marks: Mark) -> "Plan":
        gone = {id(mark) for mark in marks}
        return replace(self, marks=tuple(mark for mark in self.marks if id(mark) not in gone))

    def replacing(self, index: int, mark: AnyMark) -> "Plan":
        return replace(self, marks=(*self.marks[:index], mark, *self.marks[index + 1 :]))

    def switched_off(self, kind: type[Mark]) -> "Plan":
        marks = (replace(mark, on=False) if isinstance(mark, kind) else mark for mark in self.marks)
        return replace(self, marks=tuple(marks))

    def overlaps(self, other: "Plan") -> bool:
        """Whether the two cover any of the same ground. A synthetic plan and a real one do only by chance."""
        west, south, east, north = other.workings.openings.bounds
        drawn = other.workings.frame.to_drawing([(west, south), (east, south), (east, north), (west, north)])
        corners = self.workings.frame.to_local(drawn)
        return self.synthetic == other.synthetic and self.workings.reaches(corners, every=False)

    def inheriting(self, old: "Plan") -> "Plan":
        """This with `old`'s goal, and those of its marks whose drawing coordinates fall on this plan."""
        kept, workings = [], self.workings
        for mark in old.marks if self.overlaps(old) else ():
            drawn = old.workings.frame.to_drawing(mark.points)
            points = tuple(map(tuple, workings.frame.to_local(drawn).tolist()))
            if workings.reaches(points, every=mark.form != "outline"):
                kept.append(replace(mark, points=points))
        return replace(self, marks=tuple(kept), goal=old.goal)

    def free_name(self, stem: str) -> str:
        taken = {mark.name for mark in self.marks}
        return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)
