"""A walk survey, as a project file keeps it."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.model.parameters import Number
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import DECIBELS, FREQUENCY, LENGTH, NUMBER

MOST_READINGS = 500_000
NEAR_ZONE = 91.44  # m: the 300 ft within which the 1979 report fitted no slope
LIMITS = {
    "level": (-300.0, 60.0),
    "distance": (0.0, 100e3),
    "corner": (0.0, 100e3),
    "x": (-1e9, 1e9),
    "y": (-1e9, 1e9),
    "frequency": (200e6, 10e9),
}
"""What each column of numbers can hold."""
BLANKS: dict[str, Any] = dict.fromkeys((*LIMITS, "polarization")) | {
    "reflector": False,
    "run": "",
    "radio": "",
}
"""Every column, and what it holds for a reading that says nothing there."""

_KINDS = {"frequency": FREQUENCY, "level": DECIBELS, "floor": DECIBELS} | dict.fromkeys(
    ("distance", "corner", "near zone"), LENGTH
)

Numbers = tuple[float | None, ...]
Held = Literal["h", "v", "hv", "vh"]
"""The polarisation of both antennas; or the fixed antenna's and then the handheld's."""


def held_in(scenario: Scenario) -> Held:
    if scenario.polarization == scenario.rx_polarization:
        return scenario.polarization
    return "hv" if scenario.polarization == "h" else "vh"


@dataclass(frozen=True, kw_only=True)
class Survey:
    """One entry a reading in each column. A column that the sheet lacked is empty.

    A reading is placed by `distance` along a tunnel, or by `x` and `y` on the plan.
    """

    title: str = ""
    synthetic: bool = False
    measure: Literal["signal", "path_gain"] = (
        "signal"  # dBm at the handheld, or dB between isotropic antennas
    )
    floor: float | None = None  # the weakest level that the meter shows; None is the weakest one read
    near_zone: float | None = None  # closer readings are not fitted, m; None suits the walk's length
    metres_per_unit: float | None = None  # of `x` and `y`; None is the drawing's own unit
    notes: tuple[str, ...] = ()  # on how its sheet was read: the level's column first, then each guess

    level: Numbers  # None is "no signal": below the floor
    distance: Numbers = ()  # walked from the radio, round the corner if there is one, m
    corner: Numbers = ()  # from the radio to where the walk turns, m; None is a straight walk
    reflector: tuple[bool, ...] = ()  # whether one hung in that corner
    x: Numbers = ()  # in the drawing's coordinates
    y: Numbers = ()
    frequency: Numbers = ()  # Hz; None is the scenario's
    polarization: tuple[Held | None, ...] = ()  # None is the scenario's
    run: tuple[str, ...] = ()
    radio: tuple[str, ...] = ()  # the name on the plan of the one that was heard; "" is the strongest

    def __post_init__(self) -> None:
        if not 0 < len(self.level) <= MOST_READINGS:
            raise InputError(f"A survey holds from 1 to {MOST_READINGS:,} readings, not {len(self.level):,}.")
        for name in BLANKS:
            if len(getattr(self, name)) not in (0, len(self.level)):
                raise InputError(f"The survey's {name} column must have one entry for each reading, or none.")
        for name, limits in LIMITS.items():
            _check(name, getattr(self, name), limits)
        _check("floor", (self.floor,), LIMITS["level"])
        _check("near zone", (self.near_zone,), LIMITS["distance"])
        _check("metres per unit", (self.metres_per_unit,), (1e-6, 1e6))
        lost = np.isnan(self.column("distance")) & np.isnan(self.column("x") + self.column("y"))
        if lost.any():
            raise InputError(f"Reading {lost.argmax() + 1} of the survey needs a distance, or an X and a Y.")

    def column(self, name: str) -> Floats:
        """A column of numbers as an array, with NaN where there is none."""
        values = getattr(self, name)
        return np.array(values, dtype=float) if values else np.full(len(self.level), np.nan)

    def walked_with(self, scenario: Scenario) -> "Survey":
        """With the frequency and polarisation written in, so that they no longer follow the scenario."""
        return replace(
            self,
            frequency=tuple(each or scenario.frequency for each in self.entries("frequency")),
            polarization=tuple(each or held_in(scenario) for each in self.entries("polarization")),
        )

    def extended(self, other: "Survey", scenario: Scenario) -> "Survey":
        """`joined`, each part keeping the frequency and polarisation that it has now."""
        return self.walked_with(scenario).joined(other.walked_with(scenario))

    def joined(self, other: "Survey") -> "Survey":
        """This with the readings of another walk. Of two stated floors, the higher holds."""
        if self.measure != other.measure:
            raise InputError(
                "Signals and path losses cannot be mixed in one survey. Calibrate on each alone."
            )
        if self.x and other.x and self.metres_per_unit != other.metres_per_unit:
            raise InputError("One survey names a unit for X and Y and the other does not. Name it in both.")
        both = self, other
        return replace(
            self,
            title=f"{self.title} + {other.title}",
            notes=tuple(dict.fromkeys(self.notes + other.notes)),
            synthetic=self.synthetic or other.synthetic,
            floor=max((each.floor for each in both if each.floor is not None), default=None),
            metres_per_unit=self.metres_per_unit if self.x else other.metres_per_unit,
            **{
                name: self.entries(name) + other.entries(name)
                for name in BLANKS
                if any(getattr(each, name) for each in both)
            },
        )

    def entries(self, name: str) -> Any:
        """A column, with its blanks written out if the sheet lacked it."""
        return getattr(self, name) or (BLANKS[name],) * len(self.level)

    def on_plan(self, drawing_metres_per_unit: float) -> tuple[Floats, Floats]:
        """The readings that have an X and a Y: drawing coordinates (n, 2), and levels (NaN is no signal)."""
        points = np.column_stack([self.column("x"), self.column("y")])
        placed = ~np.isnan(points).any(axis=1)
        scale = (self.metres_per_unit or drawing_metres_per_unit) / drawing_metres_per_unit
        return points[placed] * scale, self.column("level")[placed]


def _check(name: str, values: Numbers, limits: tuple[float, float]) -> None:
    low, high = limits
    for value in values:
        if value is not None and not low <= value <= high:
            Number(f"The survey's {name}", "", _KINDS.get(name, NUMBER), limits).check(value)
