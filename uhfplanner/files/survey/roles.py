"""What a column of a survey sheet can hold, the units that it can be in, and the headings that say so."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from uhfplanner.files.survey.vocabulary import english
from uhfplanner.model import units as u


@dataclass(frozen=True)
class SheetUnit:
    label: str
    spellings: tuple[str, ...]
    convert: Callable[[float], float]  # to metres, hertz, dBm or path gain


def _like(unit: u.Unit, *more: str) -> SheetUnit:
    symbol = unit.symbol.lower().replace("µ", "u")
    return SheetUnit(unit.symbol, (symbol, *unit.spellings, *more), unit.to_si)


def _microvolts(value: float) -> float:
    if value < 0:
        return math.nan
    return 20 * math.log10(value) - u.DBUV_ABOVE_DBM if value else -math.inf


LENGTHS = {"ft": _like(u.FEET), "m": _like(u.METRES)} | {
    unit.symbol: _like(unit) for unit in u.LENGTH.others if unit.symbol in ("yd", "km", "mi")
}
CROSSCUTS = {  # each converts what follows the plus of “12+30”
    "crosscuts": SheetUnit("crosscuts", (), lambda plus: math.nan if plus else 0.0),
    "crosscuts+ft": SheetUnit("crosscut + ft", (), u.FEET.to_si),
    "crosscuts+m": SheetUnit("crosscut + m", (), u.METRES.to_si),
}
_ALONG = LENGTHS | CROSSCUTS
LEVELS = {
    "dBm": _like(u.LEVEL.metric),
    "dBuV": _like(u.LEVEL.others[0]),
    "uV": SheetUnit("µV", ("uv", "microvolt", "microvolts"), _microvolts),
    "loss": SheetUnit("path loss, dB", ("loss", "pathloss", "attenuation"), lambda value: -value),
    "gain": SheetUnit("path gain, dB", ("gain",), float),
    "unsigned-dBm": SheetUnit("dBm without the minus", (), lambda value: -abs(value)),
}
PATH_UNITS = ("loss", "gain")
FREQUENCIES = {unit.symbol: _like(unit) for unit in (u.FREQUENCY.metric, *u.FREQUENCY.others)}


@dataclass(frozen=True)
class Role:
    label: str
    headings: tuple[str, ...]  # patterns, the surest first
    units: dict[str, SheetUnit] = field(default_factory=dict)
    never: str = "$^"  # what rules a heading out


# A heading goes to the first role here that it fits.
ROLES = {
    "past": Role("Distance past corner", (r"\b(past|from|beyond|after|round|around) (the )?corner",), _ALONG),
    "reflector": Role("Reflector", (r"^reflector\b",), never=r"\b(dbm?|dbuv|uv|width|height|size|signal)\b"),
    "corner": Role("Radio to corner", (r"\bcorner\b",), _ALONG, r"\b(dbm?|dbuv|uv|signal|angle)\b"),
    "x": Role("X", (r"^(x|eastings?|east)\b", r"\b(x|easting)\b"), LENGTHS, r"\b(tx|radio|dbm)\b"),
    "y": Role("Y", (r"^(y|northings?|north)\b", r"\b(y|northing)\b"), LENGTHS, r"\b(tx|radio|dbm)\b"),
    "level": Role(
        "Level",
        (
            r"\b(dbm|dbuv|uv|microvolts?|rssi|path ?(loss|gain))\b",
            r"\b(signal|level|rsl|rss|loss|strength|attenuation|(rx|received) power)\b",
            r"\b(reading|power|db)\b",
            r"^(measured|amplitude|rsrp|max|min|avg|mean|median|peak)$",
        ),
        LEVELS,
        r"\b(tx|transmit\w*|noise|floor|snr|sinr|sensitivity|antenna|cable|battery|margin|predicted|no|id)\b|#",
    ),
    "crosscut": Role("Crosscut number", (r"^(no\.? )?crosscut( (no|nr|num|number)\.?| ?#)?$",)),
    "distance": Role(
        "Distance",
        (
            r"\b(dist\w*|chainage|footage)\b",
            r"\b(station|sta|range)\b",
            r"^(position|location|length|d|z|ft|feet|m|met(er|re)s)\b",
            r"^crosscut ?(\+|&|/|plus|and|from)|^odometer",
        ),
        _ALONG,
        r"\b(rib|wall|roof|floor|name|id|base)\b(?<!from base)(?<!to base)",
    ),
    "band": Role("Band", (r"^(frequency |radio |rf )?band( name)?$", r"^(radio |rf )?channel$")),
    "frequency": Role(
        "Frequency", (r"\b(freq\w*|[kmg]?hz)\b", r"^f$"), FREQUENCIES, r"\b(bandwidth|rbw|span)\b"
    ),
    "handheld": Role("Handheld's polarisation", (r"^(rx|receiver?|handheld)( antenna)? pol(arization)?\b",)),
    "polarization": Role(
        "Polarisation", (r"^((tx|transmit\w*|fixed|base) )?(ant(enna)?\.? )?pol(arization)?\b",)
    ),
    "radio": Role(
        "Radio heard",
        (
            r"^(fixed radio|radio heard|heard( from)?|transmitter|tx(?= ))( name| id)?$",
            r"^(radio|node|repeater|base( station)?|access point|ap|gateway)( name| id)?$",
        ),
    ),
    "run": Role("Run", (r"^(run|walk|traverse|trial|pass|series)\b",)),
}
IGNORED = "ignored"


def words(heading: str) -> str:
    """A heading in lower-case words, however it was joined up: “Signal_dBµV” is “signal dbuv”."""
    heading = re.sub(r"(?<=[a-z]{2})(?=(dbm|dbuv|mhz)\b)", " ", re.sub(r"[_()\[\],:]", " ", heading))
    return " ".join(english(re.sub(r"\bd ?b ?\W?(m|uv)\b", r"db\1", heading)).lstrip("#").split())


def role_of(heading: str) -> tuple[str, int] | None:
    """The role that a heading in `words` suggests, and its rank: 0 is the surest."""
    for name, role in ROLES.items():
        if not re.search(role.never, heading):
            for rank, pattern in enumerate(role.headings):
                if re.search(pattern, heading):
                    return name, rank
    return None


def unit_in(heading: str, role: str) -> str | None:
    """The one unit of the role's that a heading in `words` names. Field strength is none of them."""
    if re.search(r"v ?/ ?m\b", heading):
        return None
    parts = set(re.findall(r"[a-z]+|'", heading))
    named = [key for key, unit in ROLES[role].units.items() if parts & set(unit.spellings)]
    return named[0] if len(named) == 1 else None
