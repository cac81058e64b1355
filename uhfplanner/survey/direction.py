"""Which way a walk went, judged by whether its signal falls with distance."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.survey.readings import Survey

_FEWEST = 5  # places along a stretch whose trend is judged
_MOST_LEGS = 6  # with more, the rows are merely out of order
_MOST_PLACES = 120  # a denser walk is averaged down to this
_GROWTH_DB, _SURE = 3.0, 2.5  # of a whole leg; and in standard errors
_RETURN_DB, _SURER = 10.0, 4.0  # of a part, whose ends were chosen to suit
_SHORTEST_PART = 0.12
_AS_STEEP = 0.45  # of the other part's slope: a way back climbs about as fast as the way out fell

Way = Literal["away", "towards", "out-and-back", "past"]


@dataclass(frozen=True, eq=False)
class Leg:
    """Readings of one run and band, over which the distance counts one way."""

    readings: Ints
    way: Way
    at: float  # the distance about which the levels are most alike on both sides, m
    end: float  # the greatest distance


def legs_of(survey: Survey) -> list[Leg]:
    distance, level = survey.column("distance"), survey.column("level")
    if np.isnan(level).all():
        return []
    level = np.nan_to_num(level, nan=float(np.nanquantile(level, 0.02)))
    return [_judged(own, distance[own], level[own]) for run in _runs(survey) for own in _legs(run, distance)]


def _runs(survey: Survey) -> Iterator[Ints]:
    distance = survey.column("distance")
    turned = distance > survey.column("corner")
    group = np.zeros(len(distance), int)
    columns = survey.run, survey.radio, survey.polarization, survey.reflector, survey.corner
    bands = np.nan_to_num(np.round(np.log(survey.column("frequency")) * 20))  # 5 % wide
    for column in (*filter(None, columns), bands.tolist(), turned.tolist()):
        names = {name: index for index, name in enumerate(dict.fromkeys(column))}
        group = np.unique(group * len(names) + [names[each] for each in column], return_inverse=True)[1]
    placed = np.flatnonzero(~np.isnan(distance))
    if group.max() > len(placed) / _FEWEST:  # a column numbers the readings, and names no walks
        group[:] = 0
    placed = placed[np.argsort(group[placed], kind="stable")]
    return filter(len, np.split(placed, np.flatnonzero(np.diff(group[placed])) + 1))


def _legs(run: Ints, distance: Floats) -> list[Ints]:
    """A run is cut where its counter was set back."""
    resets = np.flatnonzero(np.diff(distance[run]) < -np.ptp(distance[run]) / 2) + 1
    legs = np.split(run, resets)
    return legs if len(legs) <= _MOST_LEGS and min(map(len, legs)) >= _FEWEST else [run]


def _judged(readings: Ints, distance: Floats, level: Floats) -> Leg:
    end = float(distance.max())
    x, y = _places(distance, level)
    if len(x) < _FEWEST:
        return Leg(readings, "away", end, end)
    at = _fold(x, y)
    way: Way = "towards" if _grows(x, y, _GROWTH_DB, _SURE) else "away"
    out, back = x <= at, x >= at
    if min(out.sum(), back.sum()) >= max(_FEWEST, _SHORTEST_PART * len(x)):
        first, second = (_trend(x[part], y[part])[0] for part in (out, back))
        if (
            _grows(x[back], y[back], _RETURN_DB, _SURER)
            and second > -_AS_STEEP * first > _AS_STEEP**2 * second
        ):
            way = "out-and-back"
        elif _grows(x[out], y[out], _RETURN_DB, _SURER) and first > -_AS_STEEP * second > 0.1 * first:
            way = "past"
    return Leg(readings, way, at, end)


def _places(distance: Floats, level: Floats) -> tuple[Floats, Floats]:
    """The mean level at each distance, with lone strays drawn in to their neighbours."""
    places, place = np.unique(distance, return_inverse=True)
    place = place * min(len(places), _MOST_PLACES) // len(places)
    x, y = (np.bincount(place, each) / np.bincount(place) for each in (distance, level))
    around = np.median(np.lib.stride_tricks.sliding_window_view(np.pad(y, 2, "reflect"), 5), axis=1)
    reach = max(4 * float(np.median(np.abs(y - around))), 8.0)
    return x, np.clip(y, around - reach, around + reach)


def _fold(x: Floats, y: Floats) -> float:
    """The tip of the V that fits best, either way up."""
    tips = np.linspace(x[1], x[-2], 400)
    away = np.abs(x - tips[:, None])
    away -= away.mean(axis=1, keepdims=True)
    return float(tips[np.argmax(np.square(away @ y) / np.square(away).sum(axis=1))])


def _trend(x: Floats, y: Floats) -> tuple[float, float]:
    """The least-squares slope, and its standard error."""
    x, y = x - x.mean(), y - y.mean()
    slope = float(x @ y / (x @ x))
    return slope, float(np.sqrt(np.sum(np.square(y - slope * x)) / (len(x) - 2) / (x @ x)))


def _grows(x: Floats, y: Floats, least_db: float, errors: float) -> bool:
    slope, error = _trend(x, y)
    return slope * float(np.ptp(x)) > least_db and slope > errors * error
