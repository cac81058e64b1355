"""Distances that are counted in crosscuts: “12”, “XC 12” or “12+30”."""

import re
from collections.abc import Sequence
from itertools import pairwise

from uhfplanner.files.survey.cells import Cell, Written, written
from uhfplanner.files.survey.roles import LENGTHS, unit_in

OFFSET = re.compile(r"^(offset|plus|\+)|\b(past|from|beyond|after|inby) (the |last )?crosscut$")
_LANDMARK = re.compile(r"\b(from|to|past|at|along|down|into|beyond|after) (the )?crosscut")
_WIDEST = {"ft": 250.0, "m": 75.0}  # of any crosscut spacing
_FEWEST = 3


def in_heading(heading: str, numbers: Sequence[Written]) -> bool:
    """Whether a heading in `words` says that these numbers count crosscuts."""
    if "crosscut" not in heading or _LANDMARK.search(heading):
        return False
    unit = unit_in(re.sub(r"\d ?(ft|feet|m)\b", "", heading), "distance")  # “at 60 ft” is their spacing
    return any(each.station for each in numbers) or unit not in LENGTHS


def unlike_stations(numbers: Sequence[Written]) -> bool:
    """A surveyor's “12+50” has all of 00 to 99 after the plus. Feet past a crosscut stop short of that."""
    stations = [each for each in numbers if each.station]
    digits = {each.station for each in stations}
    if digits not in ({2}, {3}):
        return 1 in digits or (len(digits) > 1 and max(each.plus for each in stations) < _WIDEST["ft"])
    whole, plus = {each.whole for each in stations}, sorted({each.plus for each in stations})
    places = len({(each.whole, each.plus) for each in stations})
    if len(whole) <= _FEWEST or len(plus) < 2 or (places < 1.5 * len(whole) and len(plus) < 10):
        return False
    length = 10 ** digits.pop()
    unused = length - plus[-1] + plus[0]
    by_chance = len(plus) * (1 - unused / length) ** (places - 1)
    return unused > 1.4 * max(b - a for a, b in pairwise(plus)) and by_chance < 3e-3


def are_offsets(crosscuts: list[Cell], distances: list[Cell], heading: str) -> bool:
    """Whether a column of lengths starts afresh at each crosscut, and so does not run from the radio."""
    if OFFSET.search(re.sub(r" (ft|feet|m)$", "", heading)):
        return True
    by_crosscut: dict[float, list[float]] = {}
    latest = None
    for crosscut, distance in zip(map(written, crosscuts), map(written, distances), strict=True):
        latest = crosscut.if_point if crosscut else latest
        if latest is not None and distance:
            by_crosscut.setdefault(latest, []).append(min(distance[:2], key=abs))
    if len(by_crosscut) < _FEWEST:
        return False
    spans = [by_crosscut[each] for each in sorted(by_crosscut)]
    overlaps = sum(min(b) <= max(a) and min(a) <= max(b) for a, b in pairwise(spans))
    steps = [min(b) > min(a) for a, b in pairwise(spans)]
    afresh = overlaps >= len(steps) / 2 or len(steps) / 5 < sum(steps) < len(steps) * 4 / 5
    return afresh and max(map(max, spans)) <= _WIDEST.get(unit_in(heading, "distance") or "", _WIDEST["ft"])
