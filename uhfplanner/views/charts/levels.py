"""Path gains and distances in the units that the user has chosen."""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.model.link import Budget
from uhfplanner.model.units import DBUV_ABOVE_DBM, LENGTH, System
from uhfplanner.views.charts.figure import Axis, Rule, Span, round_span, round_up

SCALES = {"dbm": "dBm", "dbuv": "dBµV", "loss": "Path loss"}
SCALES_HELP = "The signal at the handheld, or the loss between isotropic antennas."
_BELOW_LIMIT_DB = 12


@dataclass(frozen=True)
class Levels:
    budget: Budget
    scale: str = "dbm"

    def of(self, gain_db: Values) -> Floats:
        if self.scale == "loss":
            return np.negative(gain_db)
        return self.budget.signal_dbm(np.asarray(gain_db)) + (DBUV_ABOVE_DBM if self.scale == "dbuv" else 0)

    def axis(self, strongest_db: float, weakest_db: float = 0.0) -> Axis:
        """From the strongest gain to below the one at which talk fails."""
        limit = self.budget.limit_db
        ends = self.of(np.array([max(strongest_db, limit + 30), min(weakest_db, limit - _BELOW_LIMIT_DB)]))
        span = round_span(float(ends.min()), float(ends.max()))
        if self.scale == "loss":
            return Axis("Path loss", "dB", span, inverted=True)
        return Axis("Signal", SCALES[self.scale], span)

    def limits(self) -> list[Rule]:
        """Where talk fails, and the mean level that keeps the margin above that."""
        link = self.budget
        label = "Sensitivity" + (", for the reply" if link.talk_back_db > link.talk_out_db else "")
        return [
            Rule(label, float(self.of(link.limit_db)), colour="alarm", dash="solid"),
            Rule("Needed, with margin", float(self.of(link.needed_db)), colour="faint"),
        ]


def distance_axis(name: str, system: System, span: Span | None, farthest: float) -> Axis:
    """Over `span`, which is in the units on show; or else from zero to a round figure past `farthest` m."""
    unit = LENGTH.unit(system)
    return Axis(name, unit.symbol, span or (0.0, round_up(unit.from_si(farthest))))
