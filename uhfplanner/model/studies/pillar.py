"""Whether a signal gets through a pillar to the next entry."""

from functools import cached_property

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.model import tunnel
from uhfplanner.model.link import budget, reach
from uhfplanner.model.scenario import FARTHEST, Scenario
from uhfplanner.model.studies.distance import reach_in_words
from uhfplanner.model.units import LENGTH, System, significant
from uhfplanner.physics import pillar
from uhfplanner.physics.constants import DB_PER_NEPER, to_db


class PillarStudy:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.budget = scenario, budget(scenario, turned=1.0)
        wavelength, permittivity = scenario.wavelength, scenario.permittivity
        self.critical_angle = float(pillar.critical_angle(permittivity))
        self.path = float(pillar.path_length(scenario.pillar_width, permittivity))
        self.evanescent_db_per_m = DB_PER_NEPER * float(pillar.evanescent_rate(wavelength, permittivity))
        self.rock_db_per_m = float(self.rock_rate_db(scenario.conductivity))
        self._straight = tunnel.straight(scenario)
        ribs = self._straight.modes.guide.ribs
        self.faces_db = -float(to_db(pillar.faces_share(ribs, np.ones(1), scenario.polarization))[0])
        self.pillar_length = scenario.pillar_length if scenario.ribs == "crosscuts" else FARTHEST

    def rock_rate_db(self, conductivity: Values) -> Floats:
        return DB_PER_NEPER * pillar.rock_rate(
            self.scenario.wavelength, self.scenario.permittivity, conductivity
        )

    def entry_db(self, distance: Floats) -> Floats:
        return self._straight.db(distance)

    def parallel_db(self, distance: Floats) -> Floats:
        """In the next entry, by way of the rock alone."""
        scenario = self.scenario
        standing = float(tunnel.entry_section(scenario).standing)
        onward = float(pillar.onward_share(scenario.pillar_width, self.pillar_length, scenario.permittivity))
        return pillar.parallel_db(self._straight, standing, onward, self.rock_db_per_m * self.path, distance)

    @cached_property
    def range(self) -> float:
        """How far along the next entry talk holds without a break."""
        return float(reach(self.parallel_db, self.budget.needed_db))

    def sentence(self, system: System) -> str:
        if self.range < 1:
            return f"Do not count on talking through the pillar: its rock takes {self._rock_loss()}."
        return f"Through the pillar, talk reaches {reach_in_words(self.range, system)} along the next entry."

    def detail(self, system: System) -> str:
        path = LENGTH.write(self.path, system, 3)
        return (
            f"The ray crosses {path} of rock, losing {self._rock_loss()} in it and "
            f"{self.faces_db:.0f} dB at its faces. Paths by way of the crosscuts are on the mine's map."
            + f" {self.budget.margin_in_words()}"
            * (self.range >= 1)
        )

    def _rock_loss(self) -> str:
        return f"{significant(self.rock_db_per_m * self.path, 3)} dB"
