"""Quantities as people write them. Everything is stored in SI; only display changes with the units."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from uhfplanner.errors import InputError
from uhfplanner.physics.constants import DB_PER_NEPER

FOOT = 0.3048
DBUV_ABOVE_DBM = 107.0  # at 50 Ω
DBI_ABOVE_DBD = 2.15

System = Literal["ft", "m"]


@dataclass(frozen=True)
class Unit:
    symbol: str
    size: float = 1.0  # in SI
    zero: float = 0.0
    spellings: tuple[str, ...] = ()

    def to_si(self, value: float) -> float:
        return value * self.size + self.zero

    def from_si(self, value: float) -> float:
        return (value - self.zero) / self.size

    def write(self, value: float, digits: int = 4) -> str:
        """An SI value in this unit, to so many significant digits."""
        gap = "" if self.symbol in ("°", "") else " "
        return f"{significant(self.from_si(value), digits)}{gap}{self.symbol}"


@dataclass(frozen=True)
class Kind:
    """A kind of quantity: the units it is shown in, and the others that it may be typed in."""

    imperial: Unit
    metric: Unit
    others: tuple[Unit, ...] = ()
    example: str = ""

    def unit(self, system: System) -> Unit:
        return self.imperial if system == "ft" else self.metric

    def write(self, value: float, system: System, digits: int = 4) -> str:
        return self.unit(system).write(value, digits)

    def read(self, text: str, bare: Unit | None = None) -> float:
        """The SI value of `text`. A number with no unit is in `bare`, or is refused if there is a choice."""
        tidy = text.strip().translate(_TYPOGRAPHY)
        if self is LENGTH and (mixed := _FEET_AND_INCHES.fullmatch(tidy)):
            return int(mixed[1]) * FOOT + float(mixed[2]) * INCHES.size
        match = _QUANTITY.fullmatch(tidy)
        if not match:
            raise InputError(f"“{text}” is not a number. Write it like {self.example}.")
        number = _number(match[1], text)
        value = self._unit_named(match[2], bare if number else self.metric, text).to_si(number)
        if self is POWER and match[2].lower() in _WATTS:
            value = _watts_to_dbm(value, text)
        if not math.isfinite(value):
            raise InputError(f"“{text}” is too large. Write it like {self.example}.")
        return value

    def _unit_named(self, name: str, bare: Unit | None, text: str) -> Unit:
        if not name:
            if bare is None and (self.imperial != self.metric or self in (FREQUENCY, ANGLE)):
                raise InputError(f"“{text}” needs a unit. Write it like {self.example}.")
            return bare or self.metric
        for unit in (self.imperial, self.metric, *self.others):
            if _plain(name) in (_plain(unit.symbol), *unit.spellings):
                return unit
        raise InputError(f"“{name}” is not a unit that fits here. Write it like {self.example}.")


_TYPOGRAPHY = str.maketrans("−–′’″”º\u00a0\u202f", "--''\"\"°  ")
_QUANTITY = re.compile(r"([-+]?(?:\d[\d,]*\.?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*|)")
_FEET_AND_INCHES = re.compile(r"""(\d+)\s*(?:'|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:"|in)""")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_WATTS = {"w": 1e3, "mw": 1.0}


def _plain(name: str) -> str:
    return name.lower().replace(" ", "").replace("µ", "u").replace("μ", "u")


def _number(digits: str, text: str) -> float:
    """A comma before exactly three digits marks thousands, as this program writes it; any other, decimals."""
    try:
        return float(digits.replace(",", "" if _THOUSANDS.fullmatch(digits) else "."))
    except ValueError:
        raise InputError(f"“{text}” is not a number. Use one decimal point.") from None


def _watts_to_dbm(milliwatts: float, text: str) -> float:
    if milliwatts <= 0:
        raise InputError(f"“{text}” is no power at all. Give more than zero.")
    return 10 * math.log10(milliwatts)


def significant(value: float, digits: int = 4) -> str:
    """Plain digits with thousands marked, no exponent and no trailing zeros."""
    if abs(value) < 1e-12:
        return "0"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, decimals):,.{max(decimals, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def about(distance: float, system: System) -> str:
    """A predicted distance, rounded down to two digits: the model does not earn a third."""
    unit = LENGTH.unit(system)
    shown = unit.from_si(distance)
    step = 10 ** max(math.floor(math.log10(max(shown, 1))) - 1, 0)
    return f"{math.floor(shown / step + 1e-9) * step:,} {unit.symbol}"


def _only(unit: Unit, example: str, *others: Unit) -> Kind:
    return Kind(unit, unit, others, example)


FEET = Unit("ft", FOOT, spellings=("'", "feet", "foot"))
METRES = Unit("m", spellings=("metre", "metres", "meter", "meters"))
INCHES = Unit("in", FOOT / 12, spellings=('"', "inch", "inches"))
CENTIMETRES = Unit("cm", 0.01)
_LENGTHS = (FEET, METRES, INCHES, CENTIMETRES, Unit("mm", 1e-3), Unit("km", 1e3), Unit("yd", 3 * FOOT))

LENGTH = Kind(
    FEET, METRES, (*_LENGTHS, Unit("mi", 5280 * FOOT, spellings=("mile", "miles"))), "40ft or 12.2m"
)
SMALL_LENGTH = Kind(INCHES, CENTIMETRES, _LENGTHS, "4in or 10cm")
FREQUENCY = _only(Unit("MHz", 1e6), "450MHz", Unit("GHz", 1e9), Unit("kHz", 1e3), Unit("Hz"))
ANGLE = _only(Unit("°", math.pi / 180, spellings=("deg", "degree", "degrees")), "0.7deg", Unit("rad"))
RATE = Kind(
    Unit("dB/100 ft", 1 / (100 * FOOT * DB_PER_NEPER)),
    Unit("dB/100 m", 1 / (100 * DB_PER_NEPER)),
    (
        Unit("dB/m", 1 / DB_PER_NEPER),
        Unit("dB/ft", 1 / (FOOT * DB_PER_NEPER)),
        Unit("dB/km", 1e-3 / DB_PER_NEPER),
    ),
    "0.55dB/100ft",
)
"""Stored as the rate of power per metre."""
PRICE_BY_LENGTH = Kind(Unit("/ft", 1 / FOOT), Unit("/m"), (), "12/m or 3.50/ft")
CONDUCTIVITY = _only(Unit("S/m", spellings=("mho/m",)), "0.01S/m", Unit("mS/m", 1e-3))
NUMBER = _only(Unit(""), "5")
FRACTION = _only(Unit(""), "0.467 or 46.7%", Unit("%", 0.01))
PERCENT = _only(Unit("%", 0.01), "95%")
DECIBELS = _only(Unit("dB"), "3dB")
GAIN = _only(Unit("dBi"), "2dBi or 0dBd", Unit("dBd", zero=DBI_ABOVE_DBD))
LEVEL = _only(Unit("dBm"), "-116dBm", Unit("dBµV", zero=-DBUV_ABOVE_DBM))
POWER = _only(Unit("dBm"), "37dBm or 5W", Unit("dBW", zero=30), *(Unit(*each) for each in _WATTS.items()))


def read_coordinates(text: str, form: str = "X,Y") -> list[float]:
    """Plain numbers with commas between, as many as `form` names."""
    try:
        numbers = [float(each) for each in text.replace("−", "-").removesuffix("deg").split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != len(form.split(",")) or not all(abs(each) < 1e12 for each in numbers):
        raise InputError(f"“{text}” is not {form}. Give plain numbers with commas between.")
    return numbers
