"""Follows a roadway on past a word, a stopping or a stray line that is drawn across it.

Such a line is about a roadway long. A rib is longer, even round the smallest pillar or a dead end.
Lengths are in roadway widths, and those of lines are measured in steps east and north.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np
from scipy import sparse, spatial

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.files.picture.faces import Faces
from uhfplanner.mine.groups import sums
from uhfplanner.progress import Progress

_SHORTEST, _LONGEST, _LONGEST_WORD = 0.4, 1.9, 5.0  # line across a roadway
_SCRAP = 0.8  # of area: less may be the corner of a pillar
_AREA_PER_LINE = 1.3  # that a roadway has beyond a word. Pillars are narrow too, but have more rib


@dataclass(frozen=True)
class Reach:
    chosen: Bools  # of each face
    passed: Floats  # the middle of each line that has opening on both sides
    stopped: Floats  # and of each that the opening ends at, though it may be no rib


def reach_from(faces: Faces, clicked: list[int], progress: Progress, *, through: bool) -> Reach:
    lines, waiting, chosen = _Lines(faces), deque(clicked), np.zeros(faces.count, bool)
    chosen[clicked] = True
    while waiting and through:
        progress(0.0, "Following the roadways")
        for other in lines.neighbours(waiting.popleft()):
            if faces.narrow[other] and not chosen[other] and _is_roadway(faces, lines, other, chosen):
                chosen[other] = True
                waiting.append(other)
    passed: list[Floats] = [np.empty((0, 2))]
    stopped = passed.copy()
    for face in np.flatnonzero(chosen).tolist():
        middle, length = lines.pieces(face, chosen[beyond := lines.beyond(face)] & (beyond < face))
        passed.append(middle[length >= _SHORTEST])
    sides = chosen[faces.between]
    for face in np.unique(faces.between[~sides & sides[:, ::-1]]).tolist():
        progress(1.0, "Following the roadways")
        if _may_be_roadway(faces, lines, face, chosen):
            middle, length = lines.pieces(face, chosen[lines.beyond(face)])
            stopped.append(middle[length >= _SHORTEST])
    return Reach(chosen, np.vstack(passed), np.vstack(stopped))


def _is_roadway(faces: Faces, lines: "_Lines", face: int, chosen: Bools) -> bool:
    """Of a narrow face beside those that are chosen."""
    area, beyond = faces.area[face], lines.beyond(face)
    if not lines.has_other_sides(face, chosen):
        return False
    _, length = lines.pieces(face, chosen[beyond])
    if area < _SCRAP:
        return len(length) > 1 and lines.spans(face, chosen)
    if length.max() <= _LONGEST:
        return bool(length.max() >= _SHORTEST)
    # Words at both ends make a surer crosscut than a word at one end does a stub.
    words = length.max() if (length >= _SHORTEST).sum() == 2 else length.sum()
    return bool(length.max() <= _LONGEST_WORD and area >= _AREA_PER_LINE * words)


def _may_be_roadway(faces: Faces, lines: "_Lines", face: int, chosen: Bools) -> bool:
    if not lines.has_other_sides(face, chosen):
        return False
    _, length = lines.pieces(face, chosen[lines.beyond(face)])
    if faces.area[face] < _SCRAP:
        return bool(length.max() >= _SHORTEST) and lines.spans(face, chosen)
    return bool(length.max() <= _LONGEST or (faces.narrow[face] and faces.area[face] >= 0.6 * length.sum()))


class _Lines:
    """The samples of the lines round each face."""

    def __init__(self, faces: Faces) -> None:
        self._faces, self._all = faces, faces.between.ravel()
        self._order = np.argsort(self._all, kind="stable")
        self._starts = np.searchsorted(self._all[self._order], np.arange(faces.count + 1))
        self._step = faces.step / faces.width

    def beyond(self, face: int) -> Ints:
        """The face across each of its samples."""
        return self._all[self._sides(face) ^ 1]

    def neighbours(self, face: int) -> list[int]:
        return np.unique(self.beyond(face)).tolist()

    def has_other_sides(self, face: int, chosen: Bools) -> bool:
        """A pillar has none: the chosen faces go all the way round it."""
        shared = chosen[self.beyond(face)]
        return not shared.all() or len(shared) * self._step < 3.5 * self._faces.area[face] ** 0.5

    def spans(self, face: int, chosen: Bools) -> bool:
        """Whether it touches two faces that are not chosen, as a wall from rib to rib does."""
        beyond = self.beyond(face)
        return len(np.unique(beyond[~chosen[beyond]])) > 1

    def pieces(self, face: int, which: Bools) -> tuple[Floats, Floats]:
        """Some of its samples as unbroken lines: the middle of each, in pixels, and its length."""
        points = self._faces.contacts[self._sides(face)[which] // 2]
        if not len(points):
            return np.empty((0, 2)), np.empty(0)
        pairs = spatial.KDTree(points).query_pairs(2.5 * self._faces.step, output_type="ndarray")
        graph = sparse.coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points), len(points)))
        line = sparse.csgraph.connected_components(graph, directed=False)[1]
        count = np.bincount(line)
        return sums(line, points.astype(float)) / count[:, None], count * self._step

    def _sides(self, face: int) -> Ints:
        return self._order[self._starts[face] : self._starts[face + 1]]
