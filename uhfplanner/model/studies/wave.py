"""A picture of the wave at the corner."""

import math

import numpy as np

from uhfplanner.arrays import Complexes
from uhfplanner.model import tunnel
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.wave import plan_field

_FEWEST_POINTS = 14  # from one crest to the next, to be seen from the back of a room
_WIDTHS_SHOWN = 2.9  # from the south of the picture to its north


class WaveStudy:
    """Points lie on a grid of `columns` by `rows`, from the north-west, with the intersection low in it."""

    def __init__(self, scenario: Scenario, columns: int, rows: int) -> None:
        self.scenario, corner = scenario, tunnel.corner(scenario)
        self._entry, self._crosscut = corner.entry.modes, corner.crosscut.modes
        self.widths = float(self._entry.guide.width), float(self._crosscut.guide.width)
        self.step = _WIDTHS_SHOWN * max(self.widths) / rows
        self.east = self.step * (np.arange(columns) - (columns - 1) / 2)
        self.north = self.step * (0.66 * rows - np.arange(rows) - 0.5)
        self.stretch = math.ceil(_FEWEST_POINTS * self.step / scenario.wavelength)

    def field(self, reflector: bool) -> Complexes:
        hung = tunnel.reflector(self.scenario) if reflector else []
        return plan_field(self._entry, self._crosscut, hung, self.east, self.north, self.stretch)
