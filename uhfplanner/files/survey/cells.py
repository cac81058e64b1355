"""One cell of a survey sheet, taken apart but not yet given a meaning."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

from uhfplanner.files.survey.vocabulary import english

Cell = str | float
Mark = Literal[".", ","]

_TYPOGRAPHY = str.maketrans("−–—‐‑‒′’μ≤≥", "------''u<>", "\ufeff\u200b\u200e\u200f\x00")
_SIMPLE = re.compile(r"-?\d{1,15}(\.(\d\d?|\d{4,}))?")
_NUMBER = re.compile(
    r"(?P<beyond>[<>]=?|below|under|less than)? ?(?P<sign>[-+(]?) ?"
    r"(?P<digits>\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)"
    r"(?P<exponent>e[-+]?\d+)?(?P<after>[-)]?) ?(?P<unit>[a-z'/%]*)\.?"
)
_STATION = re.compile(r"(?:sta\.? ?|ch\.? ?)?(\d+) ?\+ ?(\d{1,3})(?:[.,](\d+))? ?([a-z']*)")
_CROSSCUT = re.compile(
    r"(?:crosscut[ .#-]*(\d+(?:[.,]\d+)?)|(\d+(?:[.,]\d+)?) ?crosscut)"
    r"(?: ?([-+]) ?(\d+(?:[.,]\d+)?) ?([a-z']*))?"
)
_WORDY = re.compile(r"[^ -~]|c|br")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_SILENCE = re.compile(
    r"no[ _-]?(sig(nal)?|service|reception|copy|contact|sync|lock|link|carrier|coverage|comms?)|"
    r"n[./]?s|none|nil|nothing|dead|"
    r"(signal )?lost|not heard|out of range|(below|under|<) ?(the )?(noise|floor|noise floor|sensitivity)|"
    r"-inf(inity)?|-∞"
)


class Written(NamedTuple):
    """A number as it was written. “1,200” has two values, and only the rest of the sheet can choose."""

    if_point: float  # its value if the decimal mark is a point
    if_comma: float
    unit: str = ""
    mark: Mark | None = None  # the decimal mark that it proves
    beyond: str = ""  # "<" or ">" where it is only a limit
    station: int = 0  # the digits after the plus of “12+50”
    whole: float = 0.0  # what stands before that plus
    plus: float = 0.0  # and after it
    crosscuts: bool = False  # it says that it counts them


def plain(cell: Cell) -> str:
    """Lower case, with single spaces and the signs that a keyboard has."""
    text = unicodedata.normalize("NFKC", shown(cell)).translate(_TYPOGRAPHY)
    return " ".join(text.lower().split()).strip('"')


def shown(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:.12g}"


@lru_cache(maxsize=256)
def is_silence(cell: Cell) -> bool:
    return bool(_SILENCE.fullmatch(english(plain(cell)).strip(".!()[]")))


def written(cell: Cell) -> Written | None:
    if not isinstance(cell, str):
        return Written(cell, cell)
    if _SIMPLE.fullmatch(cell):
        value = float(cell)
        return Written(value, value, "", "." if "." in cell else None)
    text = plain(cell).lstrip("'~")
    text = english(text) if _WORDY.search(text) else text
    if station := _STATION.fullmatch(text):
        value = float(f"{station[1]}{station[2]}.{station[3] or 0}")
        plus = float(f"{station[2]}.{station[3] or 0}")
        return Written(value, value, station[4], None, "", len(station[2]), float(station[1]), plus)
    if crosscut := _CROSSCUT.fullmatch(text.replace(",", ".")):
        count, plus = (
            float(crosscut[1] or crosscut[2]),
            float(crosscut[3] + crosscut[4] if crosscut[3] else 0),
        )
        return Written(count, count, crosscut[5] or "", None, "", bool(crosscut[3]), count, plus, True)
    parts = _NUMBER.fullmatch(text)
    if not parts or parts["sign"] + parts["after"] not in ("", "+", "-", "()"):
        return None
    sign = "-" if parts["after"] or parts["sign"] == "-" else ""
    digits = parts["digits"].replace(" ", "").replace("'", "")
    point, comma = (_value(sign, digits, parts["exponent"] or "", mark) for mark in ".,")
    beyond = parts["beyond"] and (">" if parts["beyond"][0] == ">" else "<")
    if point is not None and comma is not None:
        return Written(point, comma, parts["unit"], None, beyond or "")
    if (only := comma if point is None else point) is None:
        return None
    return Written(only, only, parts["unit"], "," if point is None else ".", beyond or "")


def _value(sign: str, digits: str, exponent: str, mark: str) -> float | None:
    whole, _, fraction = digits.partition(mark)
    other = "," if mark == "." else "."
    grouping_fits = other not in whole or (_GROUPED[other].fullmatch(whole) and not exponent)
    if not grouping_fits or not (fraction or "0").isdigit():
        return None
    return float(f"{sign}{whole.replace(other, '')}.{fraction}{exponent}")
