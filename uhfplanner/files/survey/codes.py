"""The numbers that loggers write where they heard nothing."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from uhfplanner.files.survey.answers import Question
from uhfplanner.model.units import significant

_LIMITS = (99, 127, 128, 200, 255, 256, 999, 999.9, 1000, 9999, 99999, 32767, 32768, 65535, 2**31 - 1, 2**31)
USUAL_CODES = frozenset({0.0, -1.0, -99.9, *_LIMITS, *(-each for each in _LIMITS)})
_MISTYPED = 130  # one such figure above zero may be a level that has lost its minus
_THERMAL_NOISE = -174.0  # dBm in one hertz
_APART_DB = 6.0  # from all other levels, for a number that repeats
_FAR_APART_DB = 12.0  # for one that does not
_BESIDE_DB = 5.0
_REPEATS = 3


class Figure(NamedTuple):
    """A number in a column of levels."""

    level: float | None  # in dBm or as path gain; None if no level could be so high or low
    places: int  # how many it stands at
    nearest: bool  # it stands only among the readings nearest the radio


def codes_among(figures: Mapping[float, Figure], signals: bool, column: str) -> set[float]:
    """A code lies apart from the levels, or stands far more often than its neighbours do."""
    codes = {number for number, each in figures.items() if _impossible(number, each, signals)}
    ranked = sorted(
        (each.level, n) for n, each in figures.items() if each.level is not None and n not in codes
    )
    for end in (ranked, ranked[::-1]):
        codes.update(_apart(end, figures, strongest=end is not ranked))
    levels = [(level, number) for level, number in ranked if number not in codes]
    for rank, (level, number) in enumerate(levels):
        figure = figures[number]
        if (number in USUAL_CODES or number == -100) and figure.places >= _REPEATS and not figure.nearest:
            near = Counter[int]({0: 0})  # by whole decibels; a coarse meter's next steps count too
            for index, (other, each) in enumerate(levels):
                beside = abs(other - level) <= _BESIDE_DB or abs(index - rank) <= 2
                near[round(other)] += figures[each].places * (beside and each != number)
            if figure.places < 3 * max(near.values()) + 2:
                continue
            if level == levels[0][0]:  # a meter that rests on its floor also repeats the weakest level
                codes.update({number} & USUAL_CODES)
            elif figure.places >= 2 * _REPEATS:
                written = significant(number, 12)
                text = f"{column} holds {written} far more often than the levels beside it."
                raise Question(f"{text} Does it mean “no signal”?", "no_signal", written)
    return codes


def _impossible(number: float, figure: Figure, signals: bool) -> bool:
    if figure.level is not None:
        return signals and figure.level < _THERMAL_NOISE and (number in USUAL_CODES or figure.places > 1)
    if number in USUAL_CODES:
        return figure.places > 1 or not 0 < number < _MISTYPED
    return figure.places >= _REPEATS and abs(number) > _MISTYPED


def _apart(
    ranked: list[tuple[float, float]], figures: Mapping[float, Figure], strongest: bool
) -> Iterator[float]:
    """Of the first two in `ranked`, those that a gap parts from the rest."""
    gaps = [abs(one[0] - other[0]) for one, other in pairwise(ranked[:12])]
    for count in range(1, min(3, len(gaps) - 1)):
        gap, ahead = gaps[count - 1], [number for _, number in ranked[:count]]
        if gap >= max(_APART_DB, 2.5 * median(gaps[count:])) and all(
            _coded(number, figures[number], gap, strongest) for number in ahead
        ):
            yield from ahead


def _coded(number: float, figure: Figure, gap: float, strongest: bool) -> bool:
    repeats, usual = figure.places >= _REPEATS, number in USUAL_CODES
    if strongest:
        return (usual or (repeats and gap > 2 * _FAR_APART_DB)) and abs(number) != 99 and not figure.nearest
    return repeats or (usual and abs(number) > 100 and gap >= _FAR_APART_DB)
