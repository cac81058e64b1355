"""The Distance view: signal and range straight ahead."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QTimer

from uhfplanner.arrays import Floats
from uhfplanner.model import validity
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.studies.distance import MEASURED_SPAN, DistanceStudy
from uhfplanner.model.units import FREQUENCY, LENGTH, PERCENT, RATE, about
from uhfplanner.views.charts.figure import Band, Curve, Figure, Rule, Span, samples
from uhfplanner.views.charts.levels import SCALES, SCALES_HELP, Levels, distance_axis
from uhfplanner.views.page import Options, Page
from uhfplanner.views.runner import Runner
from uhfplanner.views.session import Session
from uhfplanner.views.theme import Dash

_study = lru_cache(maxsize=8)(DistanceStudy)
_HELD = {"h": "horizontal", "v": "vertical"}
_FADING_POINTS = 1500
_FADING_DELAY_MS = 80
_SHORTEST_PLOT = 30.0  # m


def _held(scenario: Scenario) -> str:
    return _HELD[scenario.polarization] if scenario.polarization == scenario.rx_polarization else "crossed"


class DistancePage(Page):
    of_a_tunnel = True
    defaults = {"scale": "dbm", "fading": True, "both": False}
    unfolded = ("Tunnel", "Radios")
    folded = ("Fixed radio", "Handheld", "Rock", "Polarisation change", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_choice("scale", SCALES, SCALES_HELP)
        self.add_switch(
            "fading", "Fading", "The peaks and nulls met on the way. Their exact places cannot be known."
        )
        self.add_switch(
            "both",
            "Both polarisations",
            "Also shows the handheld turned the other way, with a fixed antenna to match.",
        )
        self.add_pins()
        self.body.addWidget(self.add_chart("signal by distance", self._figure))
        self._runner, self._delay = Runner(session, self, quiet=True), QTimer(self, singleShot=True)
        self._delay.timeout.connect(self._sum_modes)
        self._wanted: tuple[Scenario, float, float] | None = None  # and the span, in metres
        self._fading: tuple[object, Floats, Floats] | None = None  # what was wanted, distances and gains

    @property
    def busy(self) -> bool:
        return self._delay.isActive() or self._runner.busy

    def draw(self) -> None:
        study = _study(self.session.scenario)
        self.say(study.sentence(self.session.system), study.detail(), validity.cautions(study.scenario))

    def _figure(self, scenario: Scenario, span: Span | None) -> Figure:
        study, system = _study(scenario), self.session.system
        levels, unit = Levels(study.budget, str(self.options["scale"])), LENGTH.unit(system)
        other = (
            _study(scenario.changed(polarization="h" if scenario.rx_polarization == "v" else "v"))
            if self.options["both"]
            else None
        )
        measured = study.measured_lines()
        farthest = max(study.range, other.range if other else 0, _SHORTEST_PLOT)
        axis = distance_axis(
            "Distance", system, span, max(1.15 * farthest, MEASURED_SPAN[1] * bool(measured))
        )
        x = samples(axis.span)
        at = x * unit.size
        mean = study.gain_db(at)

        curves = [Curve(f"Mean, antennas {_held(scenario)}", x, levels.of(mean), width=2.5)]
        if other:
            name = f"Mean, antennas {_held(other.scenario)}"
            curves.append(Curve(name, x, levels.of(other.gain_db(at)), "orange", "dash"))
        dashes: tuple[Dash, ...] = ("solid", "dashdot")
        for (frequency, rate, distance, gain), dash in zip(measured, dashes, strict=False):
            name = f"Slope measured at {FREQUENCY.write(frequency, system)}: {RATE.write(rate, system, 3)}"
            curves.append(Curve(name, distance / unit.size, levels.of(gain), "green", dash))
        curves.append(Curve("Free space", x, levels.of(study.free_space_db(at)), "faint", "dot", 1.5))
        if self.options["fading"] and scenario == self.session.scenario:
            distance, gain = self._fading_over(scenario, float(at[0]), float(at[-1]))
            curves.append(Curve("With fading", distance / unit.size, levels.of(gain), "faint", width=1))

        link = study.budget
        name = f"{PERCENT.write(scenario.reliability, system)} of spots are above this band's foot"
        band = Band(name, x, levels.of(mean - link.fade_db), levels.of(mean + link.crest_db))
        reach = Rule(f"Range {about(study.range, system)}", unit.from_si(study.range), True, "blue")
        return Figure(axis, levels.axis(float(mean.max())), curves, [band], [*levels.limits(), reach])

    def _fading_over(self, scenario: Scenario, near: float, far: float) -> tuple[Floats, Floats]:
        """Empty until the sum is ready: it is too slow to follow a slider."""
        self._wanted = scenario, near, far
        if self._fading and self._fading[0] == self._wanted:
            self._delay.stop()
            return self._fading[1:]
        self._runner.stop()
        self._delay.start(_FADING_DELAY_MS)
        return np.empty(0), np.empty(0)

    def _sum_modes(self) -> None:
        if (wanted := self._wanted) is None:
            return
        study, distance = _study(wanted[0]), np.linspace(*wanted[1:], _FADING_POINTS)

        def show(gain: Floats) -> None:
            self._fading = wanted, distance, gain
            self.refresh()

        self._runner.start(lambda progress: study.coherent_db(distance, progress), show)
