"""The Frequency view: loss rate and range across the spectrum."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from uhfplanner.model import validity
from uhfplanner.model.scenario import GUIDED_FREQUENCY, Scenario
from uhfplanner.model.studies.sweep import BANDS, SweepStudy, lowest_mode_rates, spectrum, tuned_sentence
from uhfplanner.model.units import FREQUENCY, LENGTH, RATE, System
from uhfplanner.physics.constants import POLARIZATIONS
from uhfplanner.views.charts.figure import Axis, Curve, Figure, Rule, Span, Stripe, decades
from uhfplanner.views.page import Options, Page
from uhfplanner.views.session import Session

_MHZ = FREQUENCY.metric.size
_LOWEST, _HIGHEST = GUIDED_FREQUENCY.limits
_AXIS = Axis("Frequency", "MHz", (_LOWEST / _MHZ, _HIGHEST / _MHZ), log=True)
_STRIPES = [
    Stripe("", (validity.HIGHEST_MEASURED / _MHZ, _HIGHEST / _MHZ), "rock"),
    *(Stripe(name, (low / _MHZ, high / _MHZ)) for name, low, high in BANDS),
]
_POINTS, _POINTS_WHILE_DRAGGING, _RATE_POINTS = 41, 9, 30


@lru_cache(maxsize=12)
def _study(scenario: Scenario, points: int) -> SweepStudy:
    return SweepStudy(scenario, spectrum(scenario, points))


def _now(scenario: Scenario) -> list[Rule]:
    return [Rule(FREQUENCY.write(scenario.frequency, "m"), scenario.frequency / _MHZ, upright=True)]


def range_figure(study: SweepStudy, tuned: Scenario, system: System) -> Figure:
    unit, x = LENGTH.unit(system), study.frequency / _MHZ
    straight, bare, helped = (each / unit.size for each in (study.straight, *study.round_corner))
    curves = [
        Curve("Straight ahead", x, straight, "green", width=2.5),
        Curve("Past the reflector", x, helped, "blue", "dashdot"),
        Curve("Past the bare corner", x, bare, "orange", "dash"),
    ]
    axis = Axis("Range", unit.symbol, decades(10, 1.3 * float(straight.max())), log=True)
    return Figure(_AXIS, axis, curves, rules=_now(tuned), stripes=_STRIPES)


class FrequencyPage(Page):
    of_a_tunnel = True
    unfolded = ("Radios", "Tunnel", "Corner and reflector")
    folded = ("Fixed radio", "Handheld", "Rock", "Polarisation change", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.tools.addWidget(
            self.note("In the shaded part, above 1,000 MHz, the model is untried in any mine."), 1
        )
        self.add_pins()
        self.body.addWidget(self.add_chart("range by frequency", self._range_figure), 1)
        self.add_side(1).addWidget(self.add_chart("loss rate by frequency", self._rate_figure))
        self._settled: Scenario | None = None  # the last that was swept finely

    def draw(self) -> None:
        scenario, system = self.session.scenario, self.session.system
        if not self.session.holding:
            self._settled = _untuned(scenario)
        study = self._sweep(scenario)
        headline = tuned_sentence(scenario, system) if self.presenting else study.sentence(system)
        self.say(headline, study.detail(system), validity.cautions(scenario))

    def _sweep(self, scenario: Scenario) -> SweepStudy:
        untuned = _untuned(scenario)
        moving = scenario == self.session.scenario and untuned != self._settled
        return _study(untuned, _POINTS_WHILE_DRAGGING if moving else _POINTS)

    def _range_figure(self, scenario: Scenario, span: Span | None) -> Figure:
        return range_figure(self._sweep(scenario), self.session.scenario, self.session.system)

    def _rate_figure(self, scenario: Scenario, span: Span | None) -> Figure:
        frequency, unit = spectrum(_untuned(scenario), _RATE_POINTS), RATE.unit(self.session.system)
        h, v = (lowest_mode_rates(scenario, frequency, each) for each in POLARIZATIONS)
        x = frequency / _MHZ
        totals = [
            Curve("Total, vertical", x, v.total / unit.size, "blue", width=2.5),
            Curve("Total, horizontal", x, h.total / unit.size, "orange", "dash", 2.5),
        ]
        parts = [
            Curve("Into the rock, vertical", x, v.refraction / unit.size, "blue", width=1),
            Curve("Into the rock, horizontal", x, h.refraction / unit.size, "orange", "dash", 1),
            Curve("Wall tilt", x, h.tilt / unit.size, "green", "dashdot", 1),
            Curve("Roughness", x, h.roughness / unit.size, "faint", "dot", 1),
        ]
        both = np.concatenate([each.y for each in totals])
        low = max(min(float(both.min()) / 5, float(parts[-1].y.max()) / 3), float(both.min()) / 300)
        axis = Axis("Loss far down the entry", unit.symbol, decades(low, 1.3 * float(both.max())), log=True)
        if scenario.clutter_loss:
            parts.append(Curve("Clutter", x, np.full(len(x), h.clutter / unit.size), "faint", "dash", 1))
        curves = [*(totals if scenario.polarization == "v" else totals[::-1]), *parts]
        return Figure(_AXIS, axis, curves, rules=_now(self.session.scenario), stripes=_STRIPES)


def _untuned(scenario: Scenario) -> Scenario:
    """A sweep is the same whichever frequency is chosen."""
    return replace(scenario, frequency=_HIGHEST)
