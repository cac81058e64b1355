"""What the plan tells about a sheet of readings: the names of its radios, and its crosscut spacing."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from uhfplanner.mine.plan import Plan, Radio

_RUNS_ON = np.radians(20)
_NEARLY_LONGEST = 0.7
_EVEN, _MOST = 0.1, 0.75  # most of the spacings must lie within a tenth of their median


def same_name(one: str, other: str) -> bool:
    """Case, spaces and signs do not count."""
    return _key(one) == _key(other)


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


@dataclass(frozen=True)
class Site:
    plan: Plan | None = None

    @property
    def radios(self) -> tuple[Radio, ...]:
        """Those that are switched off too: they may have been on for the walk."""
        marks = self.plan.marks if self.plan else ()
        return tuple(mark for mark in marks if mark.kind == "radio")

    def radio(self, name: str) -> Radio | None:
        exact = [each for each in self.radios if each.name == name]
        found = exact or [each for each in self.radios if same_name(each.name, name)]
        return found[0] if len(found) == 1 else None

    def crosscut_spacing(self) -> float | None:
        """Centre to centre along the longest roadways; None if that is not the same nearly everywhere."""
        if not self.plan or self.plan.workings.openings.is_empty:
            return None
        from uhfplanner.mine.groups import components
        from uhfplanner.mine.passages.layout import as_complex, layout_of

        layout = layout_of(self.plan.workings)
        one, other = layout.meetings
        on = np.abs(layout.turn(one, other)) < _RUNS_ON
        roadway = components(np.column_stack((one[on], other[on])) // 2, len(layout.length))
        lengths, nodes = np.bincount(roadway, layout.length), as_complex(layout.network.nodes)
        arm, branch = np.r_[one[~on], other[~on]], np.r_[other[~on], one[~on]]
        gaps: list[float] = []
        for each in np.flatnonzero(lengths >= _NEARLY_LONGEST * lengths.max()):
            ahead = np.conj(layout.heading[2 * np.argmax(layout.length * (roadway == each))])
            own = roadway[arm // 2] == each
            left = (layout.heading[branch[own]] * ahead).imag > 0
            for side in (left, ~left):  # staggered crosscuts are counted along one rib
                gaps += np.diff(
                    np.sort((nodes[np.unique(layout.node[branch[own][side]])] * ahead).real)
                ).tolist()
        if len(gaps) < 3:
            return None
        even = np.abs(np.array(gaps) / np.median(gaps) - 1) < _EVEN
        return float(np.mean(gaps, where=even)) if even.mean() >= _MOST else None


NO_PLAN = Site()
