"""How loss and range change with frequency."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.model import tunnel
from uhfplanner.model.link import Budget, budget, reach
from uhfplanner.model.scenario import GUIDED_FREQUENCY, Scenario
from uhfplanner.model.studies.corner import CornerStudy, corner_budget
from uhfplanner.model.studies.distance import DistanceStudy, reach_in_words
from uhfplanner.model.units import FREQUENCY, System
from uhfplanner.model.validity import HIGHEST_MEASURED
from uhfplanner.physics.constants import Polarization
from uhfplanner.physics.rates import Rates, mode_rates

BANDS = (
    ("UHF voice", 403e6, 470e6),
    ("900 ISM", 902e6, 928e6),
    ("Wi-Fi 2.4", 2400e6, 2483.5e6),
    ("Wi-Fi 5", 5150e6, 5850e6),
)
"""Where mine radios are usually found. Licences differ from country to country."""


def spectrum(scenario: Scenario, points: int) -> Floats:
    """Frequencies in even ratios over all that this tunnel carries."""
    low, high = GUIDED_FREQUENCY.limits
    return np.geomspace(min(max(low, 1.1 * scenario.cutoff), scenario.frequency), high, points)


def lowest_mode_rates(scenario: Scenario, frequency: Floats, polarization: Polarization) -> Rates:
    rates = mode_rates(tunnel.entry_guide(scenario, frequency), 1, 1, polarization)
    return Rates(rates.refraction[..., 0], rates.roughness[..., 0], rates.tilt[..., 0], scenario.clutter_loss)


def tuned_sentence(scenario: Scenario, system: System) -> str:
    """All three ranges at the scenario's own frequency."""
    bare, helped = (reach_in_words(each, system) for each in CornerStudy(scenario).ranges)
    straight = reach_in_words(DistanceStudy(scenario).range, system)
    return f"Talk reaches {straight} ahead, {helped} past a reflector, {bare} past a bare corner."


class SweepStudy:
    """The link budget and the reflector stay as they are at every frequency."""

    def __init__(self, scenario: Scenario, frequency: Floats) -> None:
        self.scenario, self.frequency = scenario, frequency
        self._corner = CornerStudy(scenario, frequency)

    def _needed_db(self, link: Callable[[Scenario], Budget]) -> float | Floats:
        if self.scenario.calibration is None:
            return link(self.scenario).needed_db
        tuned = (replace(self.scenario, frequency=each) for each in self.frequency.tolist())
        return np.array([[link(each).needed_db] for each in tuned])

    @cached_property
    def straight(self) -> Floats:
        return reach(self._corner.entry_db, self._needed_db(budget))

    @cached_property
    def round_corner(self) -> tuple[Floats, Floats]:
        """Ranges past the corner: bare, and with the reflector."""
        return self._corner.reaches(self._needed_db(corner_budget))

    def sentence(self, system: System) -> str:
        best = int(self.straight.argmax())
        frequency = FREQUENCY.write(self.frequency[best], system, 2)
        untried = ", untried in a mine" if self.frequency[best] > HIGHEST_MEASURED else ""
        reach = reach_in_words(self.straight[best], system)
        return f"Straight ahead, range is best near {frequency}: {reach}{untried}."

    def detail(self, system: System) -> str:
        bare, helped = self.round_corner
        if helped.max() < 1:
            return "No frequency reaches the corner with these radios."
        best_bare, best_helped = (
            FREQUENCY.write(self.frequency[each.argmax()], system, 2) for each in (bare, helped)
        )
        return (
            f"Past the corner it is best near {best_helped} with the reflector and {best_bare} without, "
            "for the same power, antenna gains and sensitivity. "
            "Every range allows for fading and the model's uncertainty."
        )
