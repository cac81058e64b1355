"""From one handheld to another, with nothing installed: as after a power cut."""

from dataclasses import dataclass, replace
from typing import Any

from uhfplanner.mine.plan import Amplifier, Cut, Feeder, Outage, Plan, Point, Radio, Reflector
from uhfplanner.model.scenario import Scenario

_POWERED = (Radio, Feeder, Amplifier, Cut, Outage)  # and the damage that only they can suffer


@dataclass(frozen=True, kw_only=True)
class Handheld(Radio):
    """The one that calls. It is never stored."""

    title = "Handheld"


def calling_from(point: Point, plan: Plan, *, reflectors: bool = False) -> Plan:
    """With a handheld there, and all else switched off. Work it out in `between_handhelds`."""
    down = _POWERED if reflectors else (*_POWERED, Reflector)
    marks = (replace(mark, on=False) if isinstance(mark, down) else mark for mark in plan.marks)
    return replace(plan, marks=(*marks, Handheld(name=Handheld.title, points=(point,))))


def between_handhelds(scenario: Scenario) -> Scenario:
    """The fixed radio is made a handheld, with its body loss.

    A survey's spread and its fit of the mine still hold. A level offset above zero does not, since that may
    have been the fixed radio's doing.
    """
    names = ("height", "offset", "power", "gain", "sensitivity")
    values: dict[str, Any] = {f"tx_{name}": getattr(scenario, f"rx_{name}") for name in names} | {
        "tx_cable_loss": scenario.rx_body_loss,
        "polarization": scenario.rx_polarization,
        "level_offset": min(scenario.level_offset, 0.0),
    }
    if fit := scenario.calibrated:
        fitted, held = (
            tuple((name, values.get(name, was)) for name, was in each) for each in (fit.fitted, fit.held)
        )
        values["calibration"] = replace(fit, fitted=fitted, held=held)
    return replace(scenario, **values)
