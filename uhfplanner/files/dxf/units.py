"""A drawing's units. Those that it declares are often a template's, so they are weighed against its sizes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from uhfplanner.model.units import FOOT, LENGTH


@dataclass(frozen=True)
class DrawingUnit:
    name: str
    metres: float
    code: int  # its $INSUNITS


UNITS = {
    "ft": DrawingUnit("feet", FOOT, 2),
    "m": DrawingUnit("metres", 1.0, 6),
    "us-ft": DrawingUnit("US survey feet", 1200 / 3937, 21),
    "in": DrawingUnit("inches", FOOT / 12, 1),
    "yd": DrawingUnit("yards", 3 * FOOT, 10),
    "cm": DrawingUnit("centimetres", 0.01, 5),
    "mm": DrawingUnit("millimetres", 0.001, 4),
}


class Yardstick(NamedTuple):
    """Something whose size in a mine is roughly known, in metres. All these sizes are assumed."""

    name: str
    likeliest: float
    usual: tuple[float, float]
    spread: float = 0.5  # of its logarithm


ROOMS = Yardstick("the rooms", 7.5, (2.4, 18.5))  # between a coal entry and a limestone room
ROADWAYS = Yardstick("the roadways", 5.0, (2.0, 18.5))
CENTRES = Yardstick("the centres", 24.0, (10.0, 400.0), 1.2)


class Verdict(NamedTuple):
    units: str  # a key of UNITS
    reason: str
    in_doubt: bool


# Assumed odds, as minus their logarithm. Sizes in mines are taken to be log-normal about the likeliest.
_DECLARED = -1.2
_UNUSUAL = 2.5  # a mine map in anything but feet or metres
_CLEAR_LEAD = 1.5
_USUAL_UNITS = ("ft", "us-ft", "m")
_CREDIBLE = 4  # times larger or smaller than the likeliest


def weigh_units(unit_code: int, size: float, what: Yardstick) -> Verdict:
    """`size` is that of `what` in drawing units, or 0 if it is not known."""
    declared = next((key for key, unit in UNITS.items() if unit.code == unit_code), None)
    says = f"The drawing says {UNITS[declared].name}" if declared else "The drawing gives no units"
    if not size:
        units = declared if declared in _USUAL_UNITS else "ft"
        return Verdict(units or "ft", f"{says}, and nothing in it shows the scale.", True)
    priors = {"us-ft" if declared == "us-ft" else "ft": 0.0, "m": 0.0, "in": _UNUSUAL, "mm": _UNUSUAL}
    if declared:  # inches and millimetres count for less: templates say so when nobody has chosen
        priors[declared] = _DECLARED if declared in _USUAL_UNITS else 0.0
    costs = {
        key: prior + (math.log(size * UNITS[key].metres / what.likeliest) / what.spread) ** 2 / 2
        for key, prior in priors.items()
    }
    usual = {key for key in costs if what.usual[0] <= size * UNITS[key].metres <= what.usual[1]}
    best, second = sorted(costs, key=lambda key: (key != declared or key not in usual, costs[key]))[:2]
    lead = _CLEAR_LEAD * ROOMS.spread / what.spread
    doubt = best not in usual or (second in usual and costs[second] - costs[best] < lead)

    def result(key: str) -> str:
        return f"about {both_units(size * UNITS[key].metres)}"

    if not doubt and (best == declared or declared not in _USUAL_UNITS):  # the plan gives the exact size
        return Verdict(best, f"{says}. In {UNITS[best].name}, the size of {what.name} is a usual one.", False)
    if declared and best != declared:
        reason = f"{says}, which would make {what.name} {result(declared)}; "
        return Verdict(best, f"{reason}{UNITS[best].name} give {result(best)}.", True)
    reason = f"{says}, which makes" if declared else f"{says}; {UNITS[best].name} make"
    rival = f", but {UNITS[second].name} would give {result(second)}"
    return Verdict(best, f"{reason} {what.name} {result(best)}{rival}.", True)


def both_units(metres: float) -> str:
    return "{} ({})".format(*(LENGTH.write(metres, each, 2) for each in ("m", "ft")))


def is_credible(unit_code: int, size: float, what: Yardstick) -> bool:
    metres = size * UNITS[weigh_units(unit_code, size, what).units].metres
    return what.likeliest / _CREDIBLE < metres < max(what.likeliest * _CREDIBLE, what.usual[1])
