"""What the crew calls a place, from the drawing's labels: "3 Left, XC 42".

A label names the *roadway* that it stands in, or in line with: all the passages that run on from one another.
One that is in line with none names the ground about it.
"""

import re
from functools import lru_cache
from itertools import product

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Complexes, Floats, Ints
from uhfplanner.mine.groups import components, least
from uhfplanner.mine.passages.layout import Layout, as_complex, as_points, layout_of
from uhfplanner.mine.plan import Label, Point, Workings

_RUNS_ON = np.radians(20)
_ACROSS = 0.5  # the sine of the least angle between two roadways that cross
_ASIDE, _BEYOND = 1.5, 8.0  # room widths that a label may stand from its roadway's axis, and from its end
_NEIGHBOURS = 24  # of a series, since one name may stand at every intersection of its roadway
_AT = 0.75  # room widths from an axis
_NEAR_ROADWAY, _NEAR_LABEL = 40.0, 100.0  # m
_CROSSCUT = re.compile(r"(?<![a-z])(x-?c|cross-?cut|c/?t(?![a-z])|break|brk)", re.IGNORECASE)


def place_name(workings: Workings, point: Point) -> str:
    """Empty if no label is near. If there are labels, the workings are traced, unless they have been."""
    return _names(workings).of(point) if workings.labels and not workings.openings.is_empty else ""


def crosscut_name(workings: Workings, point: Point) -> str:
    """The part of `place_name` that names a crosscut, such as "XC 42" or "near XC 42"; or nothing."""
    return _names(workings).crosscut(point) if workings.labels and not workings.openings.is_empty else ""


def whereabouts(workings: Workings, point: Point) -> str:
    """The drawing's coordinates, after the place's name if it has one."""
    x, y = np.rint(workings.frame.to_drawing(point)).astype(int)
    name = place_name(workings, point)
    return f"{name} (X {x}, Y {y})" if name else f"X {x}, Y {y}"


def located(workings: Workings, point: Point) -> str:
    """`whereabouts` as it follows a verb: "at XC 7 (X 1, Y 2)", or "near XC 7 (X 1, Y 2)"."""
    where = whereabouts(workings, point)
    return where if where.startswith("near ") else f"at {where}"


def find_labels(labels: tuple[Label, ...], typed: str) -> list[Label]:
    """Those that are what was typed; or else those that hold it. Case, spaces and signs do not count."""
    wanted, keys = _key(typed), [_key(each.text) for each in labels]
    same = [each for each, key in zip(labels, keys, strict=True) if key == wanted]
    return (same or [each for each, key in zip(labels, keys, strict=True) if wanted in key]) if wanted else []


def _key(text: str) -> str:
    return re.sub(r"[\W_]|(?<!\d)0+(?=\d)", "", text.casefold())


class _Names:
    def __init__(self, layout: Layout, labels: tuple[Label, ...]) -> None:
        self._layout, self._texts = layout, [each.text for each in labels]
        self._at = as_complex([each.at for each in labels])
        self._is_crosscut = np.array([bool(_CROSSCUT.search(each)) for each in self._texts])
        one, other = layout.meetings
        on = np.abs(layout.turn(one, other)) < _RUNS_ON
        self._roadway = components(np.column_stack((one[on], other[on])) // 2, len(layout.length))
        self._axes = shapely.linestrings(layout.network.axes)
        self._tree = shapely.STRtree(self._axes)
        self._named = self._roadways_named()  # by each label, or -1
        self._has_name = np.isin(self._roadway, self._named)  # each passage

    def _roadways_named(self) -> Ints:
        layout, width = self._layout, self._layout.room_width
        spots = shapely.points(self._at.real, self._at.imag)
        label, passage = self._tree.query(spots, "dwithin", _BEYOND * width)
        back = np.conj(layout.heading[2 * passage]) / np.maximum(layout.network.width[passage], width)
        aside = np.abs(((self._at[label] - layout.origin[2 * passage]) * back).imag)
        away = shapely.distance(spots[label], self._axes[passage]) / width
        # A row of crosscut numbers runs along an entry, and none of them names that entry.
        in_row = np.abs((self._to_next_in_series()[label] * back).imag) < 1
        fits = np.flatnonzero((aside < _ASIDE) & ~in_row)
        best = fits[least(label[fits], (aside + away / _BEYOND)[fits])] if len(fits) else fits
        named = np.full(len(spots), -1)
        named[label[best]] = self._roadway[passage[best]]
        return named

    def _to_next_in_series(self) -> Complexes:
        """From each label to the nearest that differs from it only in its number; NaN if there is none."""
        texts = np.array(self._texts)
        stems = np.array([re.sub(r"\d+", "#", each) for each in self._texts])
        steps = np.full(len(texts), complex(np.nan, np.nan))
        for stem in np.unique(stems[np.char.find(stems, "#") >= 0]):
            series = np.flatnonzero(stems == stem)
            places, ranks = as_points(self._at[series]), list(range(1, min(_NEIGHBOURS, len(series)) + 1))
            near = series[KDTree(places).query(places, ranks)[1]]
            differs = texts[near] != texts[series, None]
            nearest = near[np.arange(len(series)), differs.argmax(axis=1)]
            steps[series] = np.where(differs.any(axis=1), self._at[nearest] - self._at[series], steps[series])
        return steps

    def of(self, point: Point) -> str:
        found = self._near(point)
        names = sorted(found, key=lambda name: (not found[name], bool(_CROSSCUT.search(name))))
        return ", ".join("near " * (not found[name]) + name for name in names)

    def crosscut(self, point: Point) -> str:
        """If two crosscuts meet there, the nearer label holds."""
        found, away = self._near(point), np.abs(self._at - complex(*point))

        def rank(name: str) -> tuple[bool, float]:
            return not found[name], away[np.equal(self._texts, name)].min()

        name = min(filter(_CROSSCUT.search, found), key=rank, default="")
        return name and "near " * (not found[name]) + name

    def _near(self, point: Point) -> dict[str, bool]:
        """Two names at most, and whether the point is right there."""
        layout, spot, away = self._layout, shapely.Point(point), np.abs(self._at - complex(*point))
        near = self._tree.query(spot, "dwithin", _NEAR_ROADWAY)
        near = near[self._has_name[near]]
        gaps = shapely.distance(spot, self._axes[near])
        labels, there = list[Ints](), list[bool]()
        while len(near) and len(labels) < 2:
            passage = near[gaps.argmin()]
            labels.append(np.flatnonzero(self._named == self._roadway[passage]))
            there.append(gaps.min() <= _AT * layout.network.width[passage])
            across = np.abs((layout.heading[2 * near] / layout.heading[2 * passage]).imag) > _ACROSS
            near, gaps = near[across], gaps[across]
        found: dict[str, bool] = {}
        for label, at in zip(self._one_of_each(labels, away), there, strict=True):
            found.setdefault(self._texts[label], at)
        loose = np.where(self._named < 0, away, np.inf)
        if len(found) < 2 and loose.min() < _NEAR_LABEL:
            found.setdefault(self._texts[loose.argmin()], False)
        return found

    def _one_of_each(self, roadways: list[Ints], away: Floats) -> tuple[int, ...]:
        """A label for each roadway: the nearest, but an entry and a crosscut rather than two of a kind.

        A panel's entry that is in line with a crosscut of the mains has the labels of both.
        """
        nearest = (
            [int(own[away[own].argmin()]) for own in (each[crosscut], each[~crosscut]) if len(own)]
            for each in roadways
            for crosscut in [self._is_crosscut[each]]
        )
        return min(
            product(*nearest),
            key=lambda pair: (-len(set(self._is_crosscut[list(pair)])), away[list(pair)].sum()),
        )


@lru_cache(maxsize=4)
def _names(workings: Workings) -> _Names:
    return _Names(layout_of(workings), workings.labels)
