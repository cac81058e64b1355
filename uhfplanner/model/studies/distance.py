"""How far a radio reaches straight ahead."""

from functools import cached_property

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.model import presets, tunnel
from uhfplanner.model.link import budget, reach
from uhfplanner.model.scenario import FARTHEST, Scenario
from uhfplanner.model.units import FOOT, System, about
from uhfplanner.physics.coherent import coherent_db
from uhfplanner.physics.constants import DB_PER_NEPER
from uhfplanner.physics.straight import free_space_db
from uhfplanner.progress import Progress, unwatched

MEASURED_SPAN = (300 * FOOT, 2200 * FOOT)  # over which the report's slopes are compared


def reach_in_words(distance: float, system: System) -> str:
    if distance >= FARTHEST:
        return f"more than {about(FARTHEST, system)}"
    return f"about {about(distance, system)}" if distance >= 1 else "no distance at all"


class DistanceStudy:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.budget = scenario, budget(scenario)
        self._path = tunnel.straight(scenario)

    @cached_property
    def range(self) -> float:
        return float(reach(self.gain_db, self.budget.needed_db))

    def gain_db(self, distance: Floats) -> Floats:
        return self._path.db(distance)

    def free_space_db(self, distance: Floats) -> Floats:
        return free_space_db(self._path.modes.guide, self._path.tx, self._path.rx, distance)

    def coherent_db(self, distance: Floats, progress: Progress = unwatched) -> Floats:
        path, modes = self._path, self._path.modes
        return coherent_db(
            modes.guide, modes.polarization, path.tx, path.rx, distance, progress, modes.other_end
        )

    def measured_lines(self) -> list[tuple[float, float, Floats, Floats]]:
        """Frequency, rate, distances and gains of each slope measured in this tunnel.

        Only the slopes are known, so each line is laid through the model's own mean level.
        """
        slopes = presets.measured_slopes(self.scenario)
        if not slopes:
            return []
        distance = np.linspace(*MEASURED_SPAN, 12)
        levels = tunnel.straight(self.scenario, np.array([at for at, _ in slopes])).db(distance).mean(axis=-1)
        return [
            (frequency, rate, distance, level - DB_PER_NEPER * rate * (distance - distance.mean()))
            for (frequency, rate), level in zip(slopes, levels, strict=True)
        ]

    def sentence(self, system: System) -> str:
        return f"Straight ahead, a handheld can talk for {reach_in_words(self.range, system)}."

    def detail(self) -> str:
        link = self.budget
        weaker = "The handheld's reply" if link.talk_back_db > link.talk_out_db else "The fixed radio's call"
        return f"{weaker} fails first. {link.margin_in_words()}"
