"""What a survey has shown about a scenario, and for how long that stays true."""

from dataclasses import dataclass
from typing import Literal

FREQUENCY_SLACK = 0.05  # a neighbouring channel is still the surveyed band

Setting = tuple[str, float | str | bool | None]
"""The name of one of a scenario's parameters, and its value."""

Doubt = Literal["longer", "limit", "few", "poor"]
"""Why a fit is not to be trusted: `validity` has the words."""


@dataclass(frozen=True, kw_only=True)
class Calibration:
    fitted: tuple[Setting, ...]
    held: tuple[Setting, ...]  # what the fit took as given; the fitted values make up for errors in these
    frequencies: tuple[float, float]  # the lowest and highest surveyed, Hz
    rms_db: float  # on held-out stretches of the walk
    spread_db: float  # of the local mean about the model; the margin allows for this as well as for fading
    readings: int
    walked: float = 0.0  # to the farthest reading along a tunnel; zero if none has a distance
    turned: bool = False  # whether any reading was round a corner, along a tunnel or on the plan
    doubts: tuple[Doubt, ...] = ()
    synthetic: bool = False
    replaced: tuple[Setting, ...] = ()  # what the fitted parameters were before
    needs_refit: bool = False  # made by version 1, with values that stood in for clutter or rib scatter

    def departure(self, scenario: object) -> str | None:
        """The first parameter by which `scenario` has left what was surveyed."""
        settings = dict((*self.fitted, *self.held))
        settings.setdefault("clutter_loss", 0.0)  # version 1 names neither of these
        if "polarization" in settings:
            settings.setdefault("rx_polarization", settings["polarization"])
        for name, value in settings.items():
            if getattr(scenario, name, None) != value:
                return name
        low, high = self.frequencies
        inside = low * (1 - FREQUENCY_SLACK) <= vars(scenario)["frequency"] <= high * (1 + FREQUENCY_SLACK)
        return None if inside else "frequency"
