"""Where a scenario is possible but outside what the model can be trusted for."""

import math
from collections.abc import Collection

from uhfplanner.model import tunnel
from uhfplanner.model.calibration import Calibration, Doubt
from uhfplanner.model.parameters import written
from uhfplanner.model.scenario import PARAMETERS, Scenario
from uhfplanner.model.units import LENGTH, RATE
from uhfplanner.physics.constants import POLARIZATIONS
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.pillar import loss_tangent
from uhfplanner.physics.rates import mode_rates, wall_softness

FEWEST_WAVELENGTHS = 3.0
SOFTEST_WALL = 0.1
LOSSIEST = RATE.imperial.to_si(3)
HIGHEST_MEASURED = 1e9  # Hz
_UNCHECKED = "No survey of this mine has checked these figures. Walk the route before relying on them."
_ANTENNAS = ("polarization", "rx_polarization")
SPOTTY = (
    "Away from a radio's own entry, one spot in ten can be over 10 dB better or worse than the map shows."
)


def guide_cautions(guide: Guide, scenario: Scenario) -> list[str]:
    """What is wrong with the size of one tunnel for this wave."""
    across = min(float(guide.width), float(guide.height)) / scenario.wavelength
    if across < FEWEST_WAVELENGTHS:
        return [
            f"The tunnel is only {across:.1f} wavelengths across, and the model needs several. "
            "Do not rely on these figures; a higher frequency suits this tunnel."
        ]
    held = {scenario.polarization, scenario.rx_polarization}
    if all(
        wall_softness(guide.ribs if each == "h" else guide.roof_and_floor) > SOFTEST_WALL for each in held
    ):
        way = {"v": "vertical", "h": "horizontal"}[scenario.polarization] if len(held) == 1 else "these"
        return [
            f"The tunnel is too tight for {way} antennas at this frequency. "
            "Far along a clear entry the real signal may be 10 dB or more stronger than shown. "
            "Try a higher frequency."
        ]
    carried = POLARIZATIONS if scenario.conversion else held
    if all(mode_rates(guide, 1, 1, each).refraction[0] > LOSSIEST for each in carried):
        return [
            "The tunnel is so small that the model overstates what its walls take. "
            "Far along a clear entry the real signal may be several dB stronger than shown."
        ]
    return []


def cautions(scenario: Scenario, *, on_plan: bool = False) -> list[str]:
    """Plain sentences, the gravest first. `on_plan` leaves the tunnel's size to the plan's own cautions."""
    if not scenario.guided:
        return []  # the model is not used
    found = [] if on_plan else guide_cautions(tunnel.entry_guide(scenario), scenario)
    if not found and not on_plan and scenario.crosscut_width:
        crosscut = tunnel.crosscut_section(scenario).guide(scenario)
        found = [f"In the crosscut: {each}" for each in guide_cautions(crosscut, scenario)]
    fitted = dict(scenario.calibration.fitted) if scenario.calibration else {}
    checks = [
        (
            scenario.roughness > min(scenario.clear_width, scenario.height) / 6,
            "Roughness is large for this tunnel. The model takes the bumps to be small beside its size.",
        ),
        (scenario.tilt > math.radians(3), "Wall tilt above 3° is beyond the model's small angles."),
        (
            loss_tangent(scenario.wavelength, scenario.permittivity, scenario.conductivity) > 1,
            "This rock conducts so well that its walls reflect differently from the model's.",
        ),
        (
            scenario.permittivity < 2,
            "Permittivity below 2 is lower than rock has, and lets rays out of pillars.",
        ),
        (
            scenario.frequency > HIGHEST_MEASURED,
            "The model has met no mine above 1,000 MHz. It needs a clear line of sight: "
            "an undulating seam costs more, most of all at high frequencies.",
        ),
        (
            scenario.polarization != scenario.rx_polarization,
            "The two antennas are crossed. They hear each other only as neither is held true, "
            "so these figures are rough.",
        ),
        (
            scenario.corner_correction > 0 and "corner_correction" not in fitted,
            "No survey stands behind the corner correction, and it raises every level round a corner.",
        ),
        (
            scenario.as_printed,
            "“As printed in 1979” is on: the rates follow the report's tables, not its eq. 13.",
        ),
    ]
    return doubts(scenario) + found + [sentence for applies, sentence in checks if applies]


def doubts(scenario: Scenario) -> list[str]:
    found = [doubt(each, fit) for each in fit.doubts] if (fit := scenario.calibrated) else []
    if not (scenario.calibration and scenario.calibration.needs_refit):
        return found
    refit = "The calibration needs a refit: an older model made it, without clutter or rib scatter."
    if scenario.applied_corner_correction != scenario.corner_correction:
        refit += f" Its corner correction of {scenario.corner_correction:+.0f} dB is kept but not applied."
    return [f"{refit} Fit the survey again, in the Survey view or with “calibrate”.", *found]


def doubt(kind: Doubt, calibration: Calibration) -> str:
    return {
        "longer": f"The fit lengthens the range, but the survey ends {_walked(calibration)} from the radio. "
        "Do not rely on a range beyond that: walk further.",
        "limit": "The fit drove a value to its limit, so the model may not suit the surveyed tunnel.",
        "few": f"The fit rests on only {calibration.readings} readings.",
        "poor": "Even fitted, the model is far from the survey's readings.",
    }[kind]


def _walked(calibration: Calibration) -> str:
    return "{} ({})".format(*(LENGTH.write(calibration.walked, system, 3) for system in ("ft", "m")))


def room_cautions(scenario: Scenario, room_width: float) -> list[str]:
    """Whether a fit along one tunnel is being used on a plan whose rooms are unlike it."""
    if scenario.calibrated and scenario.calibrated.walked and not 0.8 < room_width / scenario.width < 1.25:
        return [
            "This plan's rooms are not the width of the surveyed tunnel, so the calibration may not hold."
        ]
    return []


def reflector_cautions(scenario: Scenario) -> list[str]:
    if min(scenario.reflector_width, scenario.reflector_height) < scenario.wavelength:
        return ["The reflector is less than a wavelength across, so its gain is only a rough figure."]
    return []


def standing(scenario: Scenario) -> str:
    """Whether results have met a survey, in the words that go beside every one of them."""
    calibration = scenario.calibration
    if calibration is None:
        return "uncalibrated"
    if (name := calibration.departure(scenario)) == "frequency":
        return "calibration no longer holds: outside the surveyed frequencies"
    if name:
        return f"calibration no longer holds: {PARAMETERS[name].label.lower()} changed"
    if calibration.needs_refit:
        return "calibration needs a refit"
    survey = " on a synthetic survey" if calibration.synthetic else " with doubts" * bool(calibration.doubts)
    return f"calibrated{survey}, {calibration.rms_db:.1f} dB RMS error"


def antennas_held(scenario: Scenario, hung: Collection[str] = ()) -> str:
    """In the words that go beside every result. `hung` are the polarisations of a plan's own antennas."""
    fixed, handheld = (PARAMETERS[name] for name in _ANTENNAS)
    ways = [written(fixed, each, "m") for each in sorted(set(hung) or {scenario.polarization}, reverse=True)]
    held = written(handheld, scenario.rx_polarization, "m")
    return f"fixed antenna{'s' * (len(ways) > 1)} {' and '.join(ways)}, handheld {held}".lower()


def trusted(scenario: Scenario) -> bool:
    """Whether a real survey holds, with no doubts."""
    return bool((fit := scenario.calibrated) and not fit.synthetic and not fit.doubts and not fit.needs_refit)


def scope(scenario: Scenario) -> str:
    """What no survey has checked."""
    if not (fit := scenario.calibrated) or fit.synthetic:
        return _UNCHECKED
    reach = f"out to {_walked(fit)}" if fit.walked else "at spots on the plan"
    corners = "" if fit.turned else ", and round no corner"
    return f"Surveyed {reach}{corners}. Walk any other route before relying on it."


def standing_sentence(scenario: Scenario) -> str:
    words = standing(scenario)
    return f"{words[0].upper()}{words[1:]}. {scope(scenario)}"
