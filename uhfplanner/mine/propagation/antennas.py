"""What sends a signal, and what hears it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.mine.plan import Point
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import POLARIZATIONS, Polarization
from uhfplanner.physics.conversion import antenna_shares

Pattern = Callable[[Floats, Floats], Floats]
"""Power gain over isotropic, by the angles clockwise from the aim (within ±π) and up from level.

The two broadcast together. Equal patterns should compare and hash alike, so that their work is kept.
"""


@dataclass(frozen=True)
class Antenna:
    height: float  # above the floor; under a region's lower roof it is brought down
    polarization: Polarization
    off_centre: float = 0.0  # as a share of the passage's width, on top of where it stands on the plan
    pattern: Pattern | None = None  # None is isotropic
    aim: float = 0.0  # clockwise from north

    def toward(self, heading: Values, elevation: Values = 0.0) -> Floats:
        """Its gain along a heading (anticlockwise from east), averaged over that elevation up and down."""
        if self.pattern is None:
            return np.ones(np.broadcast(heading, elevation).shape)
        azimuth, up = (
            (1.5 * np.pi - np.asarray(heading) - self.aim) % (2 * np.pi) - np.pi,
            np.asarray(elevation),
        )
        return (self.pattern(azimuth, up) + self.pattern(azimuth, -up)) / 2

    def upward(self, elevation: Floats) -> Floats:
        """Its gain at an elevation against its gain on the level, where it is aimed."""
        heading = np.pi / 2 - self.aim
        return self.toward(heading, elevation) / np.maximum(self.toward(heading), 1e-6)

    def shares(self, other_end: Polarization) -> Floats:
        """Of its power, in each polarisation."""
        shares = antenna_shares(self.polarization, other_end)
        return np.array([shares[each] for each in POLARIZATIONS])


@dataclass(frozen=True)
class Source:
    """One antenna; or many alike whose powers add, as along a leaky cable."""

    points: tuple[Point, ...]
    antenna: Antenna
    powers: tuple[float, ...] = (1.0,)  # of each, against the power that path gains refer to


def fixed_antenna(scenario: Scenario) -> Antenna:
    return Antenna(scenario.tx_height, scenario.polarization, scenario.tx_offset / scenario.clear_width)


def handheld_antenna(scenario: Scenario) -> Antenna:
    return Antenna(scenario.rx_height, scenario.rx_polarization, scenario.rx_offset / scenario.clear_width)
