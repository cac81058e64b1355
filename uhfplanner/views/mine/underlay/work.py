"""What the user has done to a picture so far, and the steps that Undo takes back."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtGui import QUndoCommand

from uhfplanner.errors import InputError
from uhfplanner.mine.plan.underlay import Spot, Tracing, Underlay


@dataclass(frozen=True)
class Work:
    underlay: Underlay
    tracing: Tracing
    scaled: bool
    ruler: tuple[Spot, ...] = ()
    distance: float | None = None  # between the ruler's two ends

    def changed(self, **tracing: Any) -> "Work":
        return replace(self, tracing=replace(self.tracing, **tracing))

    def measuring(self, spot: Spot) -> "Work":
        """With the ruler's second end here, or else a new ruler's first."""
        second = len(self.ruler) == 1 and spot not in self.ruler
        return replace(self, ruler=(*self.ruler, spot) if second else (spot,), distance=None)

    def scaled_to(self, distance: float | None) -> "Work":
        if len(self.ruler) < 2 or distance is None:
            raise InputError("Click two points on the picture, and then give the distance between them.")
        underlay = replace(self.underlay, edge=(distance / math.dist(*self.ruler), 0.0))
        return replace(self, underlay=underlay, distance=distance, scaled=True)

    def clicking(self, spot: Spot, reach: float) -> "Work":
        """With a click here, or else without those that were within reach."""
        clicks = self.tracing.clicks
        others = tuple(each for each in clicks if math.dist(each, spot) > reach)
        return self.changed(clicks=(*clicks, spot) if others == clicks else others)

    def unclosing(self, spot: Spot, reach: float) -> "Work":
        """Without the closures whose middles are within reach."""
        closures = self.tracing.closures
        return self.changed(
            closures=tuple(each for each in closures if math.dist(np.mean(each, axis=0), spot) > reach)
        )


class Step(QUndoCommand):
    """`dragged` names the slider that made it, if one did. Its run of steps is one to undo."""

    def __init__(self, show: Callable[[Work], None], before: Work, after: Work, dragged: str) -> None:
        super().__init__(dragged)
        self._show, self._before, self._after = show, before, after

    def id(self) -> int:
        return 0 if self.text() else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, Step)
        if same := other.text() == self.text():
            self._after = other._after
        return same

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)
