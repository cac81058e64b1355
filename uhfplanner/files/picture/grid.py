"""Finds a map's coordinate grid, and rubs it out.

A grid is two families of long unbroken lines, square to each other and at one even spacing. Rows of
pillars are as regular, but every crosscut breaks their lines, and each rib faces another.
Lengths are in roadway widths.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import ndimage

from uhfplanner.arrays import Bools, Floats
from uhfplanner.files.picture.sheet import Box

_STRIP = 0.25  # across a line
_LONGEST_BREAK, _SHORTEST_RUN = 0.7, 7.0
_LEAST_COVER, _PARTIAL_COVER = 0.6, 0.15  # of the way across the picture
_FACING, _AS_LONG = (0.7, 2.0), 0.75  # a line with another this far off, and this share as long, is a rib
_CLOSEST = 4.0  # spacing
_MOST_VOTERS, _MOST_ANGLES, _ANGLES_TRIED = 12_000, 6000, 10
_HEAVIER = 1.55  # times a line's usual ink, from which something else is drawn there too


@dataclass(frozen=True)
class Family:
    """Parallel lines."""

    angle: float  # of their normal
    offsets: Floats  # along it, rising
    partial: Floats  # those of all its lines, with the ones that dense workings mostly hide

    def on_lattice(self, spacing: float) -> "Family":
        turns = (self.offsets[:, None] - self.offsets) / spacing
        fits = np.abs(turns - turns.round()) < 0.02
        return Family(self.angle, self.offsets[fits[fits.sum(axis=1).argmax()]], self.partial)

    def completed(self, spacing: float) -> "Family":
        """With each partial line that lies where the spacing says that one should."""
        spacing, first = np.polyfit(((self.offsets - self.offsets[0]) / spacing).round(), self.offsets, 1)
        turns = (self.partial - first) / spacing
        fitting = self.partial[np.abs(turns - turns.round()) * spacing < 1.5 * _STRIP]
        return Family(self.angle, fitting if len(fitting) > len(self.offsets) else self.offsets, self.partial)


def find_grid(points: Floats, size: Floats) -> tuple[Family, ...]:
    """Among samples of the picture's lines: both families, or none."""
    if len(points) < 100:
        return ()
    families = [
        each for angle in _angles(points, size) if len((each := _family(points, size, angle)).offsets) > 1
    ]
    best: tuple[Family, ...] = ()
    most = 4  # lines, which a rectangle has too
    for one, other in combinations(families, 2):
        if abs(np.cos(one.angle - other.angle)) < 0.01:
            for spacing in np.concatenate((np.diff(one.offsets), np.diff(other.offsets))):
                both = one.on_lattice(spacing), other.on_lattice(spacing)
                # Only neighbours count, or a fine enough spacing would fit any lines.
                steps = [int((np.abs(np.diff(each.offsets) / spacing - 1) < 0.04).sum()) for each in both]
                if spacing >= _CLOSEST and min(steps) and sum(steps) + 2 > most:
                    best, most = tuple(each.completed(spacing) for each in both), sum(steps) + 2
    return best


def grid_spacing(grid: tuple[Family, ...]) -> float:
    """Zero if there is no grid."""
    return float(np.median(np.concatenate([np.diff(each.offsets) for each in grid]))) if grid else 0.0


def rub_out(grid: tuple[Family, ...], planes: Floats, ink: Floats, box: Box, width: float) -> None:
    """Paints over each line with the ground beside it, wherever it has no more `ink` than it usually has.

    So a rib that crosses a line, or runs along it, stays. `width` is a roadway's, in pixels.
    """
    reach, sections = max(round(_STRIP * width), 2), []
    for family in grid:
        normal, corner = np.array([np.cos(family.angle), np.sin(family.angle)]), np.array(box[:2])
        levels, marks = planes, ink
        if abs(normal[0]) > abs(normal[1]):  # so that the lines run along the rows
            levels, marks, normal, corner = planes.swapaxes(1, 2), ink.T, normal[::-1], corner[::-1]
        lines = (family.offsets * width - normal @ corner)[:, None]
        middles = np.floor((lines - (np.arange(marks.shape[1]) + 0.5) * normal[0]) / normal[1]).astype(int)
        line, columns = np.nonzero((middles >= reach) & (middles < marks.shape[0] - reach))
        rows = middles[line, columns] + np.arange(-reach, reach + 1)[:, None]
        sections.append((levels, rows, columns, marks[rows, columns]))
    weights = np.concatenate([across.sum(axis=0) for *_, across in sections])
    if not len(weights):
        return
    usual = float(np.percentile(weights, 30))
    for levels, rows, columns, across in sections:
        alone = _alone(across, usual, width)
        rows, columns = rows[:, alone], columns[alone]
        levels[:, rows[:reach], columns] = levels[:, rows[:1], columns]
        levels[:, rows[reach:], columns] = levels[:, rows[-1:], columns]


def _alone(across: Floats, usual: float, width: float) -> Bools:
    """Of cross-sections along a line, those with only the line in them.

    A rib that has closed in on the line, and not left it sideways, is hidden under what follows.
    """
    alone = across.sum(axis=0) <= _HEAVIER * usual
    doubled = ndimage.binary_opening(
        ~alone & (across[0] + across[-1] < usual / 4), np.ones(round(width / 3), bool)
    )
    run, _ = ndimage.label(alone)
    hiding = np.zeros(run.max(initial=0) + 1, bool)
    hiding[run[ndimage.binary_dilation(doubled)]] = True
    return alone & ~(hiding & (np.bincount(run, minlength=1) < _SHORTEST_RUN * width))[run]


def _across(points: Floats, angle: float) -> Floats:
    return points[:, 0] * np.cos(angle) + points[:, 1] * np.sin(angle)


def _angles(points: Floats, size: Floats) -> Floats:
    """Those at which the samples line up best: a Hough transform's strongest columns."""
    reach = float(np.hypot(*size))
    voters = np.random.default_rng(0).permutation(points)[:_MOST_VOTERS]
    angles = np.linspace(0, np.pi, min(round(np.pi * reach / _STRIP), _MOST_ANGLES), endpoint=False)

    def strength(angle: float, among: Floats, strip: float) -> float:
        votes = np.bincount(((_across(among, angle) + reach) / strip).astype(int)).astype(float)
        return float(((votes[2:] - votes[:-2]) ** 2).sum())

    strengths = np.array([strength(each, voters, max(2 * _STRIP, angles[1] * reach / 2)) for each in angles])
    peaks = np.flatnonzero(strengths == ndimage.maximum_filter1d(strengths, 7, mode="wrap"))
    many, nearby = points[:: len(points) // 100_000 + 1], np.linspace(-1.5, 1.5, 13) * angles[1]
    best = angles[peaks[np.argsort(-strengths[peaks])[:_ANGLES_TRIED]]]
    return np.array([max(each + nearby, key=lambda angle: strength(angle, many, _STRIP)) for each in best])


def _family(points: Floats, size: Floats, angle: float) -> Family:
    """The lines at this angle that run unbroken over much of the picture."""
    across, along = _across(points, angle), _across(points, angle + np.pi / 2)
    row = ((across - across.min()) / _STRIP).astype(int)
    column = ((along - along.min()) / (_LONGEST_BREAK / 2)).astype(int)
    marked = np.zeros((row.max() + 1, column.max() + 1), bool)
    marked[row, column] = True
    marked[:-1] |= marked[1:]  # a row is now two strips wide, so that no line falls between rows
    marked[:, :-1] |= marked[:, 1:]
    run = round(2 * _SHORTEST_RUN / _LONGEST_BREAK) | 1
    unbroken = ndimage.maximum_filter1d(ndimage.minimum_filter1d(marked, run, mode="constant"), run)
    cover = unbroken.sum(axis=1) * _LONGEST_BREAK / 2
    away = np.abs(np.arange(-round(_FACING[1] / _STRIP), round(_FACING[1] / _STRIP) + 1)) * _STRIP
    facing = ndimage.maximum_filter(cover, footprint=away >= _FACING[0], mode="constant")
    offsets: list[float] = []
    sure: list[bool] = []
    for peak in np.flatnonzero((cover == ndimage.maximum_filter1d(cover, 5)) & (cover > 0)):
        middle = across.min() + (peak + 1) * _STRIP
        chord = _chord(size, angle, middle)
        if cover[peak] >= _PARTIAL_COVER * chord and middle > max(offsets, default=-np.inf) + 2 * _STRIP:
            offsets.append(float(np.median(across[(row == peak) | (row == peak + 1)])))
            sure.append(cover[peak] >= _LEAST_COVER * chord and _AS_LONG * cover[peak] > facing[peak])
    return Family(angle, np.array(offsets)[sure], np.array(offsets))


def _chord(size: Floats, angle: float, offset: float) -> float:
    """The length of a line within the picture."""
    normal = np.array([np.cos(angle), np.sin(angle)])
    heading = np.array([-normal[1], normal[0]]) + 1e-12
    ends = np.sort((np.array([[0, 0], size]) - offset * normal) / heading, axis=0)
    return float(ends[1].min() - ends[0].max())
