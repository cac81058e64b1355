"""The Corner view: signal and range round a corner, with and without a reflector."""

from functools import lru_cache
from typing import cast

import numpy as np

from uhfplanner.model import validity
from uhfplanner.model.scenario import NUMBERS, Scenario
from uhfplanner.model.studies.corner import CornerStudy, Lever
from uhfplanner.model.units import LENGTH, about
from uhfplanner.views.charts.figure import Axis, Curve, Figure, Rule, Span, round_span, samples
from uhfplanner.views.charts.levels import SCALES, SCALES_HELP, Levels, distance_axis
from uhfplanner.views.page import Options, Page
from uhfplanner.views.session import Session
from uhfplanner.views.tunnel.corner_sketch import CornerSketch

_study = lru_cache(maxsize=8)(CornerStudy)
_LEVERS = {"width": "Size", "elevation": "Elevation", "yaw": "Aim"}
_LEVER_POINTS = 25
_GAIN_AT = {"ft": 500, "m": 150}  # past the corner, in each system's own unit
_SHORTEST_PAST = 60.0  # m


class CornerPage(Page):
    of_a_tunnel = True
    defaults = {"reflector": True, "scale": "dbm", "lever": "elevation"}
    unfolded = ("Corner and reflector", "Tunnel", "Radios")
    folded = ("Fixed radio", "Handheld", "Rock", "Polarisation change", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_switch("reflector", "Reflector on", "Hangs the reflector, or takes it down.")
        self.add_choice("scale", SCALES, SCALES_HELP)
        self.add_pins()
        self.sketch = CornerSketch(session)
        self.body.addWidget(self.add_chart("signal round the corner", self._figure), 5)
        side = self.add_side(3)
        side.addWidget(self.sketch, 1)
        levers = self.add_choice(
            "lever", _LEVERS, "What the small plot varies. Size keeps the panel's shape."
        )
        side.addWidget(self.captioned("Reflector's gain by", levers))
        side.addWidget(self.add_chart("reflector gain", self._lever_figure, pinnable=False), 1)

    def draw(self) -> None:
        study, system, hung = (
            _study(self.session.scenario),
            self.session.system,
            bool(self.options["reflector"]),
        )
        cautions = validity.cautions(study.scenario) + validity.reflector_cautions(study.scenario)
        self.say(study.sentence(system, hung), study.detail(system), cautions)
        self.sketch.hung = hung
        self.sketch.update()

    def _figure(self, scenario: Scenario, span: Span | None) -> Figure:
        study, system, hung = _study(scenario), self.session.system, bool(self.options["reflector"])
        levels, unit = Levels(study.budget, str(self.options["scale"])), LENGTH.unit(system)
        corner = scenario.corner_distance
        axis = distance_axis(
            "Walked from the radio", system, span, corner + max(1.15 * study.ranges[1], _SHORTEST_PAST)
        )
        near, far = (each * unit.size for each in axis.span)
        before, past = (
            samples((min(near, corner), min(far, corner)), 30),
            samples((near - corner, far - corner), 61),
        )
        x, entry = (corner + past) / unit.size, study.entry_db(before)
        bare, helped = study.gains_db(past)
        reference = study.lowest_mode_db(past[[0, -1]])
        reference += (helped if hung else bare)[-1] - reference[-1]

        with_it = Curve(
            "With reflector", x, levels.of(helped), "blue", "solid" if hung else "dot", 3 if hung else 1.5
        )
        without = Curve(
            "Bare corner", x, levels.of(bare), "orange", "dash" if hung else "solid", 1.5 if hung else 3
        )
        ahead = study.behind_db(past[::4]) if hung else study.entry_db(corner + past[::4])
        curves = [
            *((with_it, without) if hung else (without, with_it)),
            Curve(
                "Along the entry",
                np.append(before / unit.size, x[::4]),
                levels.of(np.append(entry, ahead)),
                "green",
            ),
            Curve("Slope far down the crosscut", x[[0, -1]], levels.of(reference), "faint", "dashdot", 1),
        ]
        reach = study.ranges[hung]
        rules = [
            Rule("Corner", unit.from_si(corner), True, "faint", "solid"),
            Rule(f"{about(reach, system)} past", unit.from_si(corner + reach), True, curves[0].colour),
        ]
        return Figure(axis, levels.axis(float(entry.max())), curves, rules=[*levels.limits(), *rules])

    def _lever_figure(self, scenario: Scenario, span: Span | None) -> Figure:
        lever, system = cast(Lever, self.options["lever"]), self.session.system
        number, past = NUMBERS[f"reflector_{lever}"], LENGTH.unit(system).to_si(_GAIN_AT[system])
        settings, gain = _study(scenario).lever_gain_db(lever, past, _LEVER_POINTS)
        unit, now = number.kind.unit(system), getattr(scenario, f"reflector_{lever}")
        x = settings / unit.size
        return Figure(
            Axis(number.label, unit.symbol, (float(x[0]), max(float(x[-1]), float(x[0]) + 0.1))),
            Axis(f"Gain at {LENGTH.write(past, system)}", "dB", round_span(0, float(gain.max()) + 5)),
            [Curve("", x, gain)],
            rules=[Rule(f"Now +{np.interp(now, settings, gain):.0f} dB", unit.from_si(now), upright=True)],
        )
