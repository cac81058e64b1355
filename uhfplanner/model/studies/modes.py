"""The tunnel's modes one by one: their rates, their shapes and their change of polarisation."""

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.model import tunnel
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import RATE, System, about
from uhfplanner.physics.constants import POLARIZATIONS, from_db, to_db
from uhfplanner.physics.conversion import couple, coupling_from_ratio, peak_distance
from uhfplanner.physics.rates import axial_squared, mode_rates


def mode_intensity(n1: float, n2: float, points: int = 48) -> Floats:
    """ψ² over the cross-section: (up, across)."""
    phase = np.pi * (np.arange(points) + 0.5) / points
    return np.square(np.outer(np.sin(n2 * phase), np.sin(n1 * phase)))


class ModesStudy:
    """The modes with n1 and n2 up to `most` that travel in this tunnel. A `row` is one of them."""

    def __init__(self, scenario: Scenario, most: int = 4) -> None:
        self.scenario, self.guide = scenario, tunnel.entry_guide(scenario)
        n1, n2 = (each.ravel() + 1.0 for each in np.indices((most, most)))
        travels = axial_squared(self.guide, n1, n2) > 0
        self.n1, self.n2 = n1[travels], n2[travels]
        self.names = [f"({a:.0f},{b:.0f})" for a, b in zip(self.n1.tolist(), self.n2.tolist(), strict=True)]
        self.rates = {each: mode_rates(self.guide, self.n1, self.n2, each) for each in POLARIZATIONS}

    def intensity(self, row: int) -> Floats:
        return mode_intensity(self.n1[row], self.n2[row])

    def _totals(self, row: int) -> tuple[float, float]:
        return float(self.rates["h"].total[row]), float(self.rates["v"].total[row])

    def converted_db(self, row: int, distance: Floats) -> tuple[Floats, Floats]:
        """The horizontal and vertical power in a mode that starts as the fixed antenna is hung."""
        vertical = float(self.scenario.polarization == "v")
        h, v = couple(*self._totals(row), self.scenario.conversion).carry(1 - vertical, vertical, distance)
        return to_db(h), to_db(v)

    def peak(self, row: int) -> float:
        """Where the converted wave is strongest."""
        return peak_distance(*self._totals(row), self.scenario.conversion)

    def sentence(self, system: System) -> str:
        h, v = (RATE.write(each, system, 3) for each in self._totals(0))
        clutter = RATE.write(self.scenario.clutter_loss, system, 3)
        share = f", {clutter} of it to clutter" * bool(self.scenario.clutter_loss)
        return f"Far away, the loss is {h} with antennas horizontal, and {v} vertical{share}."

    def detail(self, row: int, system: System) -> str:
        opening = (
            "A mode is one pattern that the signal takes across the tunnel; the first outlasts the rest."
        )
        if not self.scenario.conversion:
            return opening
        peak = about(self.peak(row), system)
        return f"{opening} Mode {self.names[row]} turns most to the other polarisation at {peak}."


def coupling_for(scenario: Scenario, ratio_db: float) -> float:
    """The H-V coupling that gives a V/H power ratio measured far down the tunnel (eq. 46)."""
    a_h, a_v = ModesStudy(scenario, 1)._totals(0)
    if not 0 < abs(ratio_db) <= 100 or (a_v - a_h) * ratio_db > 0:
        stronger, sign = ("horizontal", "below") if a_h < a_v else ("vertical", "above")
        raise InputError(
            f"Far down this tunnel the {stronger} wave is always the stronger, "
            f"so the V/H ratio must be {sign} 0 dB, by at most 100 dB."
        )
    return coupling_from_ratio(a_h, a_v, float(from_db(ratio_db)))
