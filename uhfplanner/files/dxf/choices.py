"""What has to be decided about a drawing before it is a mine."""

import math
from dataclasses import dataclass

from uhfplanner.model.units import FOOT, LENGTH

ASSUMED_ROOM_WIDTH = 20 * FOOT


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


ROLES = {
    "pillar_layers": "Pillars",
    "perimeter_layers": "Perimeter",
    "rib_layers": "Roadway ribs",
    "centreline_layers": "Centrelines",
    "stopping_layers": "Stoppings",
    "door_layers": "Doors",
    "seal_layers": "Seals",
    "belt_layers": "Belts",
    "escapeway_layers": "Escapeways",
    "gob_layers": "Gob or sealed area",
    "refuge_layers": "Refuges",
    "label_layers": "Labels",
}
"""What a layer can be, by the field of `Choices` that lists such layers."""


@dataclass(frozen=True)
class Sheet:
    """One of several plans that stand side by side in a file."""

    title: str
    bounds: tuple[float, float, float, float]  # west, south, east and north, in the drawing's coordinates


@dataclass(frozen=True)
class Choices:
    """A layer that holds both pillars and their perimeter is named in both lists."""

    pillar_layers: tuple[str, ...] = ()
    perimeter_layers: tuple[str, ...] = ()
    centreline_layers: tuple[str, ...] = ()
    rib_layers: tuple[str, ...] = ()  # both ribs of each roadway
    stopping_layers: tuple[str, ...] = ()
    door_layers: tuple[str, ...] = ()
    seal_layers: tuple[str, ...] = ()
    belt_layers: tuple[str, ...] = ()
    escapeway_layers: tuple[str, ...] = ()
    gob_layers: tuple[str, ...] = ()
    refuge_layers: tuple[str, ...] = ()
    label_layers: tuple[str, ...] = ()
    sheets: tuple[Sheet, ...] = ()  # if the file holds several
    sheet: int | None = None  # which of them to read. None is a question still to be answered
    units: str = "ft"  # a key of UNITS
    units_reason: str = ""
    units_in_doubt: bool = False
    room_width: float = ASSUMED_ROOM_WIDTH  # m, given to centrelines


# Assumed odds, as minus their logarithm. Sizes in mines are taken to be log-normal about the usual one.
_SPREAD = 0.5
_DECLARED = -1.2
_UNUSUAL = 2.5  # a mine map in anything but feet or metres
_CLEAR_LEAD = 1.5
_USUAL_UNITS = ("ft", "us-ft", "m")


def weigh_units(unit_code: int, size: float, usual: float, what: str) -> tuple[str, str, bool]:
    """The likeliest units, why, and whether they are in doubt.

    `size` is that of `what` in drawing units (0 if unknown), and `usual` its usual size in metres.
    """
    declared = next((key for key, unit in UNITS.items() if unit.code == unit_code), None)
    says = f"The drawing says {UNITS[declared].name}" if declared else "The drawing gives no units"
    if not size:
        return declared or "ft", f"{says}, and nothing in it shows the scale.", True
    priors = {"us-ft" if declared == "us-ft" else "ft": 0.0, "m": 0.0, "in": _UNUSUAL, "mm": _UNUSUAL}
    if declared:  # inches and millimetres count for less: templates say so when nobody has chosen
        priors[declared] = _DECLARED if declared in _USUAL_UNITS else 0.0
    costs = {
        key: prior + (math.log(size * UNITS[key].metres / usual) / _SPREAD) ** 2 / 2
        for key, prior in priors.items()
    }
    best, second = sorted(costs, key=costs.__getitem__)[:2]
    doubt = costs[second] - costs[best] < _CLEAR_LEAD or costs[best] > 2 * _CLEAR_LEAD

    def result(key: str) -> str:
        return "about {} ({})".format(
            *(LENGTH.write(size * UNITS[key].metres, each, 2) for each in ("m", "ft"))
        )

    if declared and best != declared:
        reason = (
            f"{says}, which would make {what} {result(declared)}; {UNITS[best].name} give {result(best)}."
        )
        return best, reason, doubt or declared in _USUAL_UNITS
    reason = f"{says}, which makes" if declared else f"{says}; {UNITS[best].name} make"
    rival = f", but {UNITS[second].name} would give {result(second)}" if doubt else ""
    return best, f"{reason} {what} {result(best)}{rival}.", doubt
