"""The columns that hold words: the run, the polarisation, and whether a reflector hung."""

import re
import unicodedata

from uhfplanner.files.survey.cells import Cell, plain, shown
from uhfplanner.files.survey.numbers import Unusable
from uhfplanner.files.survey.roles import ROLES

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
_POLARIZATIONS = {"": None, "hv": "hv", "vh": "vh"} | {
    word: key
    for key, full in (("h", "horizontal"), ("v", "vertical"))
    for word in (key, key * 2, full[:3], full[:4], full[:5], full)
}

Label = str | bool | Unusable | None


def label(role: str, cell: Cell) -> Label:
    text = plain(cell)
    if role == "run":
        return unicodedata.normalize("NFC", " ".join(shown(cell).split())) or None
    if role == "reflector" and text in YES | NO:
        return text in YES
    if role == "polarization" and text in _POLARIZATIONS:
        return _POLARIZATIONS[text]
    wanted = "on or off" if role == "reflector" else "H or V"
    return Unusable(f"{ROLES[role].label} “{shown(cell)[:40]}” is not {wanted}")


def reflector_in(heading: str) -> bool:
    """Whether the heading of a column of levels says that a reflector hung."""
    return "reflector" in heading and not re.search(r"\b(off|no|without|bare)\b", heading)
