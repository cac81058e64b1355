"""Cuts the stations into runs, each of one straight axis and one width, through any number of junctions."""

import math
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.groups import bounds, least, means, spread, string_together, sums
from uhfplanner.mine.passages.tracing.stations import NECK, Stations, running_median
from uhfplanner.mine.vectors import angle_between, cross, dot, norm, travelled, unit

_WANDER = 0.15  # in widths: how far the middle may stray from the axis
_WIDTH_CHANGE = 1.2
_BEND = math.radians(4)  # between the halves of a run
_BEND_OFFSET = 0.12  # in widths: the least sideways shift that shows a bend to be real
_SKEW = math.radians(6)  # between a run's axis and its ribs, as when it cuts across a jog
_SKEW_OFFSET = 0.35  # in widths
_PLAINLY_STRAIGHT = 8  # in widths: a run this long that never strays is straight, whatever its ribs do
_CORNER = math.radians(25)
_SHORTEST = 0.5  # in widths
_CLEAR_VIEW = 0.4  # in widths: the band that must be open from end to end for a run to be in plain sight
_NOTICEABLE = 2.2  # times the scatter of the ribs
_UNEXPLAINED = 0.25  # the most of the misfit that a cut at a real bend or jog leaves


@dataclass(frozen=True, eq=False)
class Runs:
    of_station: Ints
    middle: Floats  # (runs, 2): a point on the axis
    heading: Floats
    width: Floats
    weight: Floats


def find_runs(stations: Stations, mouth_pairs: Ints) -> Runs:
    order, line, breaks = _strokes(stations, mouth_pairs)
    strokes = _Strokes(line, breaks)
    cuts = strokes.split(breaks)
    for _ in range(2):
        cuts = strokes.split(strokes.tidy(strokes.tidy(cuts, 0), 1))
    run = np.repeat(np.arange(len(cuts) - 1), np.diff(cuts))
    middle, heading, width, weight = _fit(line, np.arange(len(run)), run)
    return Runs(run[np.argsort(order)], middle, strokes.aligned(cuts, heading, width), width, weight)


def _strokes(stations: Stations, mouth_pairs: Ints) -> tuple[Ints, Stations, Ints]:
    """The stations in order along strokes that end only at corners, and where each stroke starts."""
    onward = np.flatnonzero(stations.carries_on)
    chain_ends = (2 * bounds(stations.chain) + np.array([0, 1])).ravel()
    joints = np.concatenate([2 * onward[:, None] + np.array([1, 2]), chain_ends[mouth_pairs]])
    turn = np.concatenate([stations.turn[onward], np.zeros(len(mouth_pairs))])
    order, backwards, stroke = string_together(joints, turn, len(stations.chain))
    heading = np.where(backwards[:, None], -1, 1) * stations.heading[order]
    line = Stations(
        stations.chain[order], stations.middle[order], heading, stations.width[order], stations.weight[order]
    )
    return order, line, np.append(bounds(stroke)[:, 0], len(order))


def _ranges(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """For every index in these ranges: which range it is in, and the index."""
    group, place = spread(stop - start)
    return group, start[group] + place


def _fit(line: Stations, station: Ints, group: Ints) -> tuple[Floats, Floats, Floats, Floats]:
    """Each group's least-squares axis, its width and its weight. Headings settle a short group's axis."""
    weight, heading = line.weight[station], line.heading[station]
    middle = means(group, line.middle[station], weight)
    offset = line.middle[station] - middle[group]
    doubled = sums(group, (_doubled(offset) + _doubled(heading)) * weight[:, None])
    angle = np.arctan2(doubled[:, 1], doubled[:, 0]) / 2
    axis = np.stack([np.cos(angle), np.sin(angle)], axis=1)
    return middle, axis, means(group, line.width[station], weight), sums(group, weight)


def _doubled(vectors: Floats) -> Floats:
    """Each vector squared as a complex number, so that opposite directions add up."""
    x, y = vectors.T
    return np.stack([x * x - y * y, 2 * x * y], axis=1)


class _Strokes:
    """Finds the cuts: indices of the stations that start a run, followed by the number of stations."""

    def __init__(self, line: Stations, breaks: Ints) -> None:
        self.line, self.breaks = line, breaks
        self.along = travelled(line.middle)
        first, last = bounds(line.chain).T
        chain, place = spread(last - first + 1)
        self.at_junction = place == 0
        gap = np.diff(self.along) > np.minimum(line.width[:-1], line.width[1:])
        self.at_corner = np.append(False, gap | (line.turn > _CORNER))
        self.clear_of_junctions = self._has_room(np.arange(len(chain)), first[chain], last[chain])
        self.scatter = self._scatter()

    def _scatter(self) -> Floats:
        """How much the half-width varies by chance on each station's stroke. A median ignores real steps."""
        stroke, _ = spread(np.diff(self.breaks))
        later = np.searchsorted(self.along, self.along + 2 * self.line.width)
        paired = later < self.breaks[stroke + 1]
        change = np.abs(self.line.width.take(later, mode="clip") - self.line.width) / 2
        ranked = change[np.lexsort((change, ~paired, stroke))]
        count = np.bincount(stroke[paired], minlength=len(self.breaks) - 1)
        return np.where(count >= 3, ranked[self.breaks[:-1] + count // 2], 0)[stroke]

    def split(self, cuts: Ints) -> Ints:
        """Cut every run in two, again and again, until each is straight and of one width."""
        start, stop = cuts[:-1], cuts[1:]
        found = [cuts]
        while len(start):
            crooked, best = self._judge(start, stop)
            found.append(best[crooked])
            start, stop = np.append(start[crooked], best[crooked]), np.append(best[crooked], stop[crooked])
        return np.sort(np.concatenate(found))

    def tidy(self, cuts: Ints, parity: int) -> Ints:
        """Drop or move every second cut, now that its neighbours are known."""
        inner = np.flatnonzero(~np.isin(cuts, self.breaks))
        inner = inner[inner % 2 == parity]
        if not len(inner):
            return cuts
        crooked, best = self._judge(cuts[inner - 1], cuts[inner + 1])
        return np.union1d(np.delete(cuts, inner), best[crooked])

    def aligned(self, cuts: Ints, heading: Floats, width: Floats) -> Floats:
        """Runs that are in line share a heading, so that a change of width is not a bend as well."""
        reach = (self.along[cuts[1:] - 1] - self.along[cuts[:-1]]) / 2
        heading, lines = heading.copy(), np.arange(len(cuts))  # the run that starts each line
        for parity in (0, 1, 0, 1):
            inner = np.flatnonzero(~np.isin(cuts[lines], self.breaks))
            inner = inner[inner % 2 == parity]
            if not len(inner):
                continue
            first, beyond = lines[inner - 1], lines[inner + 1]
            group, station = _ranges(cuts[first], cuts[beyond])
            middle, axis, mean_width, _ = _fit(self.line, station, group)
            aside = cross(axis[group], self.line.middle[station] - middle[group])
            joined = self._in_plain_sight(station, group, aside, mean_width)
            line, run = _ranges(first, beyond)
            swung = np.abs(cross(axis[line], heading[run])) * reach[run] > _WANDER * width[run]
            joined &= np.bincount(line, swung) == 0
            heading[run[joined[line]]] = axis[line[joined[line]]]
            lines = np.delete(lines, inner[joined])
        return heading

    def _judge(self, start: Ints, stop: Ints) -> tuple[Bools, Ints]:
        """Whether each range of stations needs cutting, and where a cut would do most good."""
        group, station = _ranges(start, stop)
        middle, axis, width, weight = _fit(self.line, station, group)
        offset = self.line.middle[station] - middle[group]
        aside = cross(axis[group], offset)
        ratio = self.line.width[station] / width[group]
        ratio = np.where(self.line.weight[station] == NECK, np.minimum(ratio, 1), ratio)

        misfit = _misfit_if_cut(group, dot(axis[group], offset), aside, ratio * width[group] / 2)
        allowed = self.clear_of_junctions[station] & self._has_room(station, start[group], stop[group] - 1)
        allowed = (station > start[group]) & (allowed | self.at_junction[station] | self.at_corner[station])
        best = least(group, np.where(allowed, misfit * np.where(self.at_junction[station], 0.8, 1), np.inf))

        wander = running_median(group * len(self.along) + self.line.chain[station], aside)
        strays = np.abs(wander) > _WANDER * np.maximum(width[group], self.line.width[station])
        strays |= np.abs(np.log(ratio)) > math.log(_WIDTH_CHANGE)
        crooked = (np.bincount(group, strays) > 0) | self._skewed(station, group, axis, width, weight)
        can = allowed[best]
        crooked[can] |= self._halves_differ(start[can], station[best][can], stop[can])
        by_chance = self._in_plain_sight(station, group, aside, width)
        by_chance &= ~self._has_pattern(station, group, aside, width, misfit[best])
        return crooked & can & ~by_chance, station[best]

    def _in_plain_sight(self, station: Ints, group: Ints, aside: Floats, width: Floats) -> Bools:
        """Whether one can see right along each range, which is long or passes a junction."""
        first, last = bounds(group).T
        half = self.line.width[station] / 2
        left, right = np.minimum.reduceat(half + aside, first), np.minimum.reduceat(half - aside, first)
        first, last = station[first], station[last]
        long = self.along[last] - self.along[first] > _PLAINLY_STRAIGHT * width
        long |= self.line.chain[first] != self.line.chain[last]
        return long & (left + right > _CLEAR_VIEW * width) & (np.minimum(left, right) > 0)

    def _has_pattern(self, station: Ints, group: Ints, aside: Floats, width: Floats, if_cut: Floats) -> Bools:
        """Whether each range changes width, or has one bend or jog, beyond what ragged ribs would give."""
        chance = sums(group, (_NOTICEABLE * self.scatter[station]) ** 2)
        of_width = sums(group, ((self.line.width[station] - width[group]) / 2) ** 2)
        misfit = of_width + sums(group, aside**2)
        return (of_width > chance) | ((misfit > 2 * chance) & (if_cut < _UNEXPLAINED * misfit))

    def _has_room(self, station: Ints, first: Ints, last: Ints) -> Bools:
        """Whether a cut before each station leaves a passage worth the name on both sides."""
        room = np.minimum(self.along[station - 1] - self.along[first], self.along[last] - self.along[station])
        return room >= _SHORTEST * np.minimum(self.line.width[station - 1], self.line.width[station])

    def _skewed(self, station: Ints, group: Ints, axis: Floats, width: Floats, weight: Floats) -> Bools:
        ribs = unit(sums(group, self.line.heading[station] * self.line.weight[station, None]))
        skew, length = np.abs(cross(axis, ribs)), np.diff(self.along[station[bounds(group)]])[:, 0]
        short = length < _PLAINLY_STRAIGHT * width
        return short & (weight >= 4) & (skew > _SKEW) & (skew * length > _SKEW_OFFSET * width)

    def _halves_differ(self, start: Ints, cut: Ints, stop: Ints) -> Bools:
        if not len(start):
            return np.zeros(0, bool)
        first, beyond = np.append(start, cut), np.append(cut, stop)
        group, station = _ranges(first, beyond)
        _, axis, width, weight = _fit(self.line, station, group)
        length = norm(self.line.middle[beyond - 1] - self.line.middle[first]).reshape(2, -1).min(axis=0)
        narrow, wide = np.sort(width.reshape(2, -1), axis=0)
        turn = angle_between(*np.split(axis, 2))
        turn = np.minimum(turn, math.pi - turn)
        bent = (turn > _BEND) & (length > 1.5 * wide) & (turn * length / 2 > _BEND_OFFSET * wide)
        return (bent | (wide > _WIDTH_CHANGE * narrow)) & (weight.reshape(2, -1).min(axis=0) >= 1)


def _misfit_if_cut(group: Ints, x: Floats, y: Floats, half_width: Floats) -> Floats:
    """For a cut before each station: the squared error left by one line and one width on each side."""
    terms = np.stack([np.ones_like(x), x, y, half_width, x * x, x * y, y * y, half_width**2])
    running = np.cumsum(terms, axis=1)
    first, last = bounds(group)[group].T
    before = running - terms
    return _misfit(before - before[:, first]) + _misfit(running[:, last] - before)


def _misfit(moments: Floats) -> Floats:
    count, x, y, w, xx, xy, yy, ww = moments
    count = np.maximum(count, 1)
    xx, xy, yy, ww = xx - x * x / count, xy - x * y / count, yy - y * y / count, ww - w * w / count
    return np.maximum((xx + yy - np.hypot(xx - yy, 2 * xy)) / 2 + ww, 0)
