"""The columns that hold names and words, such as the run, the band and the polarisation."""

import re
import unicodedata

from uhfplanner.files.survey.cells import Cell, plain, shown, written
from uhfplanner.files.survey.numbers import Unusable
from uhfplanner.files.survey.roles import ROLES
from uhfplanner.files.survey.vocabulary import english

YES = {"yes", "y", "true", "on", "1", "1.0", "x", "with", "in", "up", "reflector", "installed", "✓"}
NO = {
    "",
    "no",
    "n",
    "false",
    "off",
    "0",
    "0.0",
    "-",
    "without",
    "out",
    "down",
    "none",
    "bare",
    "n/a",
    "straight",
}
_POLARIZATIONS = {"": None, "hv": "hv", "vh": "vh", "flat": "h", "upright": "v"} | {
    word: key
    for key, full in (("h", "horizontal"), ("v", "vertical"))
    for word in (key, key * 2, full[:3], full[:4], full[:5], full)
}

Label = str | float | bool | Unusable | None


def label(role: str, cell: Cell) -> Label:
    text = plain(cell)
    if role in ("run", "radio", "band"):
        return unicodedata.normalize("NFC", " ".join(shown(cell).split())) or None
    if role == "reflector" and text in YES | NO:
        return text in YES
    if role == "crosscut" and (not text or (number := written(cell))):
        return min(number[:2]) if text and number else None
    if role in ("polarization", "handheld") and is_polarization(cell):
        return _POLARIZATIONS[_way(cell)]
    wanted = {"reflector": "on or off", "crosscut": "a number"}.get(role, "H or V")
    return Unusable(f"{ROLES[role].label} “{shown(cell)[:40]}” is not {wanted}")


def is_polarization(cell: Cell) -> bool:
    return _way(cell) in _POLARIZATIONS


def _way(cell: Cell) -> str:
    return re.sub(r"(?<=[hvl])[- /.]*(pol(arization)?|(?=[hv]$))", "", english(plain(cell)))


def reflector_in(heading: str) -> bool:
    """Whether the heading of a column of levels says that a reflector hung."""
    return "reflector" in heading and not re.search(r"\b(off|no|without|bare)\b", heading)
