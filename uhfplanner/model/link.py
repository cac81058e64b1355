"""The link budget: from path gain to signal, and from signal to range."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.model.scenario import FARTHEST, Scenario
from uhfplanner.model.uncertainty import uncertainty_db
from uhfplanner.model.units import PERCENT
from uhfplanner.physics.fading import NINE_IN_TEN, level_exceeded_db

_RANGE_STEPS = (17, 13)  # points in each of the ever finer tables that a range is read from


@dataclass(frozen=True)
class Budget:
    """Path gains are between isotropic antennas; signals are local means at the handheld."""

    signal_above_gain_db: float
    talk_out_db: float  # the least path gain at which the handheld hears the fixed radio
    talk_back_db: float  # and at which the fixed radio hears the handheld
    backbone_db: float  # and at which two fixed radios hear each other
    reliability: float
    extra_margin_db: float
    surveyed_spread_db: float  # of the local mean about the model; zero with no survey
    uncertainty_db: float  # of the model, on the path that the budget is for

    def margin_for(self, uncertainty_db: Values) -> Floats:
        """What is held back for fading and the model's uncertainty together, with the extra margin.

        A survey that found the model further out than `uncertainty_db` overrules it.
        """
        spread = np.maximum(np.divide(uncertainty_db, NINE_IN_TEN), self.surveyed_spread_db)
        return self.extra_margin_db - level_exceeded_db(self.reliability, spread)

    @property
    def margin_db(self) -> float:
        """The margin on that path."""
        return float(self.margin_for(self.uncertainty_db))

    @property
    def fade_db(self) -> float:
        """How far below its mean the signal may fade, at the chosen reliability."""
        return -float(level_exceeded_db(self.reliability, self.surveyed_spread_db))

    @property
    def crest_db(self) -> float:
        """How far above it may rise, as rarely."""
        return float(level_exceeded_db(1 - self.reliability, self.surveyed_spread_db))

    @property
    def limit_db(self) -> float:
        """The least path gain for the weaker direction, with no margin."""
        return max(self.talk_out_db, self.talk_back_db)

    @property
    def needed_db(self) -> float:
        """The least mean path gain at which talk is reliable both ways, on that path."""
        return self.limit_db + self.margin_db

    @property
    def link_db(self) -> float:
        """The least mean path gain at which two fixed radios link reliably, on that path."""
        return self.backbone_db + self.margin_db

    def margin_in_words(self) -> str:
        doubt = max(self.uncertainty_db, NINE_IN_TEN * self.surveyed_spread_db)
        return (
            f"{self.margin_db:.1f} dB is held back for fading and the model's uncertainty (±{doubt:.0f} dB), "
            f"so that talk works at {PERCENT.write(self.reliability, 'm')} of spots at that range."
        )

    def signal_dbm(self, path_gain_db: Floats) -> Floats:
        return path_gain_db + self.signal_above_gain_db


def budget(scenario: Scenario, turned: float = 0.0, scatterings: float = 0.0) -> Budget:
    """For a path along the radio's own entry, or for another as `uncertainty_db` describes it."""
    fixed = scenario.tx_gain - scenario.tx_cable_loss
    both = fixed + scenario.rx_gain - scenario.rx_body_loss + scenario.level_offset
    return Budget(
        signal_above_gain_db=scenario.tx_power + both,
        talk_out_db=scenario.rx_sensitivity - scenario.tx_power - both,
        talk_back_db=scenario.tx_sensitivity - scenario.rx_power - both,
        backbone_db=scenario.tx_sensitivity - scenario.tx_power - 2 * fixed - scenario.level_offset,
        reliability=scenario.reliability,
        extra_margin_db=scenario.extra_margin,
        surveyed_spread_db=fit.spread_db if (fit := scenario.calibrated) else 0.0,
        uncertainty_db=float(uncertainty_db(scenario, turned, scatterings)),
    )


def reach(gain_db: Callable[[Floats], Floats], needed_db: Values) -> Floats:
    """Where a falling gain first drops below `needed_db`, for every curve that `gain_db` gives at once.

    It is 0 if the gain is never enough, and `FARTHEST` at most.
    """
    low, high = np.zeros(1), np.full(1, np.log1p(FARTHEST))
    for points in _RANGE_STEPS:
        distance = np.expm1(low + (high - low) * np.linspace(0, 1, points))
        spare = gain_db(distance) - needed_db
        distance = np.broadcast_to(distance, spare.shape)
        failed = spare < 0
        after = np.where(failed.any(axis=-1), failed.argmax(axis=-1), points - 1)[..., None]
        ends = np.concatenate([np.maximum(after - 1, 0), after], axis=-1)
        span, spare = np.take_along_axis(distance, ends, -1), np.take_along_axis(spare, ends, -1)
        low, high = np.log1p(span[..., :1]), np.log1p(span[..., 1:])
    share = np.clip(spare[..., 0] / np.maximum(spare[..., 0] - spare[..., 1], 1e-12), 0, 1)
    return np.minimum(span[..., 0] + share * (span[..., 1] - span[..., 0]), FARTHEST)
