"""Everything that the user describes: a tunnel, its rock, two radios, a corner and a reflector."""

import math
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any, Literal

from uhfplanner.errors import InputError
from uhfplanner.model import units as u
from uhfplanner.model.calibration import Calibration
from uhfplanner.model.parameters import Choice, Number, Switch, check_declared, declare, declared
from uhfplanner.physics.constants import LIGHT_SPEED, Polarization
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.rates import axial_squared
from uhfplanner.physics.reflector import Shape

FARTHEST = 100e3  # m
LOWEST_GUIDED = 200e6  # Hz: below it an entry is too few wavelengths across for the model
_SIZES = (0.5, 40.0)
_ANYWHERE = (-100.0, 100.0)  # `room_for` gives the real limits
_HIGHEST_HANDHELD = 0.8  # of the height, when the roof comes down on it
_SMALLEST_PANEL = 0.02


def _length(label: str, help: str, limits: tuple[float, float], *slider: float, **more: Any) -> Number:
    return Number(label, help, u.LENGTH, limits, (slider[0], slider[1]) if slider else None, **more)


def _loss(label: str, help: str) -> Number:
    return Number(label, help, u.DECIBELS, (0, 60), (0, 20))


def _power(whose: str) -> Number:
    return Number("Power", f"What the {whose} transmits. 5 W is 37 dBm.", u.POWER, (-30, 60), (0, 50))


def _gain(whose: str) -> Number:
    help = f"Gain of the {whose}'s antenna along the tunnel, over isotropic. 0 dBd is 2.15 dBi."
    return Number("Antenna gain", help, u.GAIN, (-30, 40), (-10, 20))


def _sensitivity(whose: str) -> Number:
    help = f"The weakest signal that the {whose} can use. Raise it near electrical noise."
    return Number("Sensitivity", help, u.LEVEL, (-150, -30), (-130, -70))


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Immutable, valid by construction, and in SI units (levels in dB). Start from `presets.scenario`."""

    preset: str  # the tunnel preset that the values are traced to

    width: float = declare(_length("Width", "Rib to rib (d1, once a belt is taken off).", _SIZES, 2, 20))
    height: float = declare(_length("Height", "Floor to roof (d2).", _SIZES, 1, 20))
    ribs: Literal["crosscuts", "belt", "solid", "given"] = declare(Choice(
        "Ribs", "What breaks the ribs. Openings and clutter swallow the wave instead of reflecting it.",
        {"crosscuts": "Pillars and crosscuts", "belt": "Belt along one rib", "solid": "Solid",
         "given": "Known share"}))
    pillar_length: float = declare(_length(
        "Pillar length", "Length of rib between two crosscuts.", (1, 1000), 3, 60))
    crosscut_width: float | None = declare(_length(
        "Crosscut width", "Rib to rib in the crosscuts.", _SIZES, 2, 20, blank="as entry"))
    belt_width: float = declare(_length(
        "Belt width", "Width taken up by a belt or other clutter along one rib.", (0, 20), 0, 4))
    belt_reflecting: float = declare(Number(
        "Rib clear of belt", "Share of the belt-side rib that still reflects.", u.FRACTION, (0.01, 1)))
    reflecting_fraction: float = declare(Number(
        "Reflecting share", "Share of rib left standing and clear (F): the geometric mean of the two ribs.",
        u.FRACTION, (0.01, 1)), 1.0)
    roughness: float = declare(Number(
        "Roughness", "RMS depth of the bumps in the ribs, roof and floor (h).", u.SMALL_LENGTH, (0, 1),
        (0, 0.3)))
    tilt: float = declare(Number(
        "Wall tilt", "RMS angle by which long stretches of wall stray from straight (θ0).", u.ANGLE,
        (0, math.radians(10)), (0, math.radians(3))))
    rib_scatter: float = declare(Number(
        "Rib scatter", "Share of what rough ribs scatter that stays level in the seam, and so can turn "
        "corners. Assumed to be half; a survey round a corner can fit it.", u.PERCENT, (0, 1)), 0.5)
    clutter_loss: float = declare(Number(
        "Clutter loss", "Extra loss along an entry, for equipment and an uneven seam, on top of any belt. "
        "A survey can fit it.", u.RATE, (0, u.RATE.metric.to_si(200)), (0, u.RATE.metric.to_si(80))), 0.0)

    permittivity: float = declare(Number(
        "Permittivity", "The rock's dielectric constant (K). Results depend on it only a little.", u.NUMBER,
        (1.1, 81), (2, 20)))
    conductivity: float = declare(Number(
        "Conductivity", "Decides whether a signal gets through a pillar (σ). Wet rock conducts more.",
        u.CONDUCTIVITY, (0, 10), (1e-5, 0.1), log=True))
    pillar_width: float = declare(_length(
        "Pillar width", "Thickness of rock between this entry and the next.", (0.3, 1000), 2, 40))

    frequency: float = declare(Number(
        "Frequency", "The radios' channel. Below 200 MHz only a leaky feeder is worked out.", u.FREQUENCY,
        (136e6, 10e9), log=True))
    polarization: Polarization = declare(Choice(
        "Fixed antenna", "How the fixed antenna is hung. Under a low roof, horizontal carries much further, "
        "if the handheld is held flat too.", {"v": "Vertical", "h": "Horizontal"}))
    rx_polarization: Polarization = declare(Choice(
        "Handheld", "How the handheld is held. People hold it upright, so its antenna is vertical.",
        {"v": "Upright", "h": "Flat"}), "v")
    conversion: float = declare(Number(
        "H-V coupling", "How fast struts and slanted rock turn one polarisation into the other (a_hv).",
        u.RATE, (0, u.RATE.metric.to_si(100)), (0, u.RATE.metric.to_si(6))), 0.0)
    as_printed: bool = declare(Switch(
        "As printed in 1979", "Put F on the roof and floor, as the report's tables do. Its eq. 13, the "
        "default, puts F on the ribs."), False)

    tx_height: float = declare(_length("Antenna height", "The fixed antenna, above the floor.", _ANYWHERE))
    tx_offset: float = declare(_length(
        "Off centre", "The fixed antenna, from the centreline of the clear width.", _ANYWHERE))
    tx_power: float = declare(_power("fixed radio"))
    tx_gain: float = declare(_gain("fixed radio"))
    tx_cable_loss: float = declare(_loss("Cable loss", "Between the fixed radio and its antenna."))
    tx_sensitivity: float = declare(_sensitivity("fixed radio"))

    rx_height: float = declare(_length("Held at height", "The handheld, above the floor.", _ANYWHERE))
    rx_offset: float = declare(_length(
        "Off centre", "The handheld, from the centreline of the clear width.", _ANYWHERE))
    rx_power: float = declare(_power("handheld"))
    rx_gain: float = declare(_gain("handheld"))
    rx_body_loss: float = declare(_loss("Body loss", "What the person who carries the handheld blocks."))
    rx_sensitivity: float = declare(_sensitivity("handheld"))

    reliability: float = declare(Number(
        "Reliability", "Share of spots at the edge of range where talk must work, allowing for fading and "
        "for the model's uncertainty.", u.PERCENT, (0.5, 0.9999), (0.5, 0.999)))
    extra_margin: float = declare(_loss(
        "Extra margin", "Held back on top of the margin for fading and for the model's uncertainty."), 0.0)

    corner_distance: float = declare(_length(
        "Radio to corner", "From the fixed radio to the centre of the intersection.", (0, FARTHEST),
        10, 3000, log=True))
    reflector_shape: Shape = declare(Choice(
        "Shape", "A pair is a V that points at the radio and feeds both arms of the crosscut.",
        {"pair": "Pair of panels (V)", "plate": "Single plate"}))
    reflector_width: float = declare(_length("Panel width", "The width of each metal panel.", _ANYWHERE))
    reflector_height: float = declare(_length("Panel height", "The height of each metal panel.", _ANYWHERE))
    reflector_elevation: float = declare(_length(
        "Elevation", "The panel's centre, above the floor. The signal is weak near the roof.", _ANYWHERE))
    reflector_yaw: float = declare(Number(
        "Aim off 45°", "How far the reflector is turned from 45°, anticlockwise seen from above.", u.ANGLE,
        (-math.pi / 4, math.pi / 4), (-math.radians(20), math.radians(20))), 0.0)
    reflector_shift: float = declare(_length(
        "Shift", "Moves the reflector along its own face, toward the far corner.", _ANYWHERE), 0.0)

    corner_correction: float = declare(Number(
        "Corner correction", "Added to what gets round a bare corner. A survey fits it where rib scatter "
        "alone cannot meet the readings.", u.DECIBELS,
        (-40, 40), (-20, 20)), 0.0)
    level_offset: float = declare(Number(
        "Level offset", "Added to every signal level, both ways. A survey can fit it.", u.DECIBELS,
        (-60, 60), (-20, 20)), 0.0)
    rib_correction: float = declare(Number(
        "Rib correction", "Multiplies the reflecting share, which stays at most 1. A survey can fit it.",
        u.NUMBER, (0.01, 10), (0.1, 3)), 1.0)
    calibration: Calibration | None = None

    def __post_init__(self) -> None:
        check_declared(self)
        if self.clear_width < _SIZES[0]:
            raise InputError("Belt width leaves no tunnel beside it. Narrow the belt or widen the tunnel.")
        for name in POSITIONS:
            parameter = replace(NUMBERS[name], label=full_label(name))
            parameter.check(getattr(self, name), room_for(self, name), " to fit in this tunnel")
        if self.guided and self.frequency <= self.cutoff:
            cutoff = u.FREQUENCY.write(self.cutoff, "m", 3)
            raise InputError(
                f"Frequency is below this tunnel's cut-off of {cutoff}, where no wave travels along it. "
                "Raise the frequency, or make the tunnel wider or higher."
            )

    @property
    def guided(self) -> bool:
        """Whether the model of waves along the entries holds at this frequency."""
        return self.frequency >= LOWEST_GUIDED * (1 - 1e-9)

    def require_guided(self) -> None:
        if not self.guided:
            raise InputError(
                "Frequency is below 200 MHz, where an entry is too few wavelengths across for the model, and "
                "only a leaky feeder can be worked out. Raise the frequency, or lay a feeder on a mine plan."
            )

    @property
    def wavelength(self) -> float:
        return LIGHT_SPEED / self.frequency

    @property
    def cutoff(self) -> float:
        """The frequency below which the entry or the crosscut carries no wave."""
        narrowest = min(self.clear_width, self.crosscut_width or math.inf)
        lowest_mode = Guide(narrowest, self.height, self.wavelength, self.permittivity)
        return self.frequency * math.sqrt(1 - float(axial_squared(lowest_mode, 1, 1)[0]))

    @property
    def clear_width(self) -> float:
        return _clear_width(self)

    @property
    def calibrated(self) -> Calibration | None:
        """The calibration, for as long as it holds."""
        return self.calibration if self.calibration and not self.calibration.departure(self) else None

    @property
    def applied_corner_correction(self) -> float:
        """The corner correction, unless version 1 fitted it upward for the rib scatter that it lacked."""
        fit = self.calibration
        stale = fit and fit.needs_refit and ("corner_correction", self.corner_correction) in fit.fitted
        return min(self.corner_correction, 0.0) if stale else self.corner_correction

    def changed(self, **values: Any) -> "Scenario":
        """This with `values`. Antennas and reflector follow the tunnel, unless they are among `values`.

        Likewise `polarization` alone turns both antennas.
        """
        if "polarization" in values:
            values.setdefault("rx_polarization", values["polarization"])
        for name, value in values.items():
            if name in PARAMETERS:
                PARAMETERS[name].check(value)
        new = SimpleNamespace(**{**vars(self), **values})
        taller, wider = new.height / self.height, _clear_width(new) / self.clear_width
        scales = {"tx_height": taller, "reflector_elevation": taller, "tx_offset": wider, "rx_offset": wider}
        for name in POSITIONS:
            if name not in values:
                low, high = room_for(new, name)
                if name == "rx_height" and taller < 1:
                    high *= _HIGHEST_HANDHELD
                if name == "reflector_height" and "reflector_elevation" in values:
                    high = max(2 * min(new.reflector_elevation, new.height - new.reflector_elevation), low)
                setattr(new, name, min(max(getattr(self, name) * scales.get(name, 1.0), low), high))
        return Scenario(**vars(new))


# fmt: on

PARAMETERS = declared(Scenario)
NUMBERS = {name: each for name, each in PARAMETERS.items() if isinstance(each, Number)}
GUIDED_FREQUENCY = replace(NUMBERS["frequency"], limits=(LOWEST_GUIDED, NUMBERS["frequency"].limits[1]))
POSITIONS = tuple(name for name, each in NUMBERS.items() if each.limits == _ANYWHERE)
"""What must fit inside the tunnel. Each one's room depends only on those before it."""
FROM_THE_PLAN = (
    *("width", "ribs", "crosscut_width", "pillar_length", "pillar_width"),
    *("reflecting_fraction", "belt_width", "belt_reflecting"),
)
"""What each passage of a mine plan has for itself."""
_RIBS_USE = {
    "crosscuts": {"pillar_length", "pillar_width"},
    "belt": {"belt_width", "belt_reflecting"},
    "solid": set(),
    "given": {"reflecting_fraction"},
}
_OWNERS = {"tx": "Fixed radio", "rx": "Handheld", "reflector": "Reflector"}


def unused_by_ribs(scenario: Scenario) -> set[str]:
    """The parameters that describe other kinds of rib than the scenario's."""
    return set().union(*_RIBS_USE.values()) - _RIBS_USE[scenario.ribs]


def full_label(name: str) -> str:
    """A parameter's label, for where no heading says whose it is."""
    owner, label = _OWNERS.get(name.split("_")[0]), PARAMETERS[name].label
    return f"{owner} {label.lower().removeprefix('held at ')}" if owner not in (None, label) else label


def _clear_width(tunnel: Scenario | SimpleNamespace) -> float:
    return tunnel.width - (tunnel.belt_width if tunnel.ribs == "belt" else 0.0)


def room_for(tunnel: Scenario | SimpleNamespace, name: str) -> tuple[float, float]:
    """The values that one of the `POSITIONS` can take in this tunnel."""
    width = _clear_width(tunnel)
    diagonal = math.sqrt(2) * min(width, tunnel.crosscut_width or width)
    pair = tunnel.reflector_shape == "pair"
    match name:
        case "tx_height" | "rx_height":
            return 0.0, tunnel.height
        case "tx_offset" | "rx_offset":
            return -width / 2, width / 2
        case "reflector_width":
            return _SMALLEST_PANEL, 1.01 * diagonal / (2 if pair else 1)  # 1 % lets a rounded diagonal in
        case "reflector_height":
            return _SMALLEST_PANEL, tunnel.height
        case "reflector_elevation":
            return tunnel.reflector_height / 2, tunnel.height - tunnel.reflector_height / 2
        case _:
            return -diagonal / 2, diagonal / 2
