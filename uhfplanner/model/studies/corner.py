"""How far a radio reaches round a corner, with and without a reflector."""

import math
from functools import cached_property
from typing import Literal

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.model import tunnel
from uhfplanner.model.link import Budget, budget, reach
from uhfplanner.model.scenario import Scenario, room_for
from uhfplanner.model.studies.distance import reach_in_words
from uhfplanner.model.units import LENGTH, System
from uhfplanner.physics.constants import DB_PER_NEPER, add_db
from uhfplanner.physics.rates import mode_rates

Lever = Literal["width", "elevation", "yaw"]
_WIDEST_AIM = math.radians(30)


def corner_budget(scenario: Scenario) -> Budget:
    """Round one corner, where most of what is heard with no reflector has been scattered once."""
    return budget(scenario, turned=1.0, scatterings=1.0)


class CornerStudy:
    """Distances `past` are from the centre of the intersection. Give `frequency` to ask at many at once."""

    def __init__(self, scenario: Scenario, frequency: Floats | None = None) -> None:
        self.scenario, self.budget = scenario, corner_budget(scenario)
        self._corner, self._hung = tunnel.corner(scenario, frequency), tunnel.reflector(scenario)
        self._reflected = self._corner.reflected(self._hung)

    def entry_db(self, distance: Floats) -> Floats:
        """Along the entry, from the radio."""
        return self._corner.entry.straight.db(distance)

    def behind_db(self, past: Floats) -> Floats:
        """Straight on, in the reflector's shade."""
        return self._corner.shaded_db(self._hung, past)

    def gains_db(self, past: Floats) -> tuple[Floats, Floats]:
        """Round the corner: bare, and with the reflector."""
        bare = self._corner.bare_db(past)
        return bare, np.minimum(add_db(bare, self._reflected.db(past)), 0.0)

    def lowest_mode_db(self, past: Floats) -> Floats:
        """The fall of the crosscut's mode (1,1) from the corner."""
        guide, held = (
            self._corner.crosscut.modes.guide,
            (self.scenario.polarization, self.scenario.rx_polarization),
        )
        return -DB_PER_NEPER * np.minimum(*(mode_rates(guide, 1, 1, each).total for each in held)) * past

    def reaches(self, needed_db: float | Floats) -> tuple[Floats, Floats]:
        """How far past the corner talk holds: bare, and with the reflector."""
        known: dict[bytes, Floats] = {}  # both searches start from the same distances

        def bare_db(past: Floats) -> Floats:
            if (key := past.tobytes()) not in known:
                known[key] = self._corner.bare_db(past)
            return known[key]

        bare = reach(bare_db, needed_db)
        helped = reach(lambda past: add_db(bare_db(past), self._reflected.db(past)), needed_db)
        return bare, np.maximum(helped, bare)

    @cached_property
    def ranges(self) -> tuple[float, float]:
        bare, reflector = self.reaches(self.budget.needed_db)
        return float(bare), float(reflector)

    def lever_gain_db(self, lever: Lever, past: float, points: int) -> tuple[Floats, Floats]:
        """Settings of one lever, and what the reflector adds at each. Width scales the whole panel."""
        scenario = self.scenario
        span = (-_WIDEST_AIM, _WIDEST_AIM) if lever == "yaw" else room_for(scenario, f"reflector_{lever}")
        if lever == "width":
            span = span[0], min(span[1], 4 * scenario.reflector_width)
        settings = np.sort(np.append(np.linspace(*span, points), getattr(scenario, f"reflector_{lever}")))
        varied = {str(lever): settings}
        if lever == "width":
            varied["height"] = settings * scenario.reflector_height / scenario.reflector_width
        at = np.array([past])
        bare = self._corner.bare_db(at)
        reflected = self._corner.reflected(tunnel.reflector(scenario, **varied)).db(at)[..., 0]
        return settings, add_db(bare, reflected) - bare

    def sentence(self, system: System, reflector: bool = True) -> str:
        bare, helped = (reach_in_words(each, system) for each in self.ranges)
        if self.ranges[1] < 1:
            return "The signal is too weak to talk by the time it reaches the corner."
        if reflector:
            return f"Past the corner, talk reaches {helped} with the reflector, and {bare} without."
        return f"Past the bare corner, talk reaches {bare}; a reflector makes that {helped}."

    def detail(self, system: System) -> str:
        distance = LENGTH.write(self.scenario.corner_distance, system)
        return (
            f"The corner is {distance} from the radio. {self.budget.margin_in_words()} "
            "Corners are checked against simulation, not a mine."
        )
