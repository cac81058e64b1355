"""Where the crew could talk before some damage, and cannot after it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Bools, Ints
from uhfplanner.mine.coverage import Coverage, cover
from uhfplanner.mine.demands import Demand, demanded_length, demands_of
from uhfplanner.mine.plan import Area, Damage, Place, Point, Radio, Route
from uhfplanner.progress import Progress, unwatched


class Stretch(NamedTuple):
    """Part of a route, by the middles of its first and last cells."""

    start: Point
    end: Point
    length: float


class Part(NamedTuple):
    """What is lost of one route or area."""

    mark: Route | Area
    length: float
    stretches: tuple[Stretch, ...]  # of a route, in the order that they are walked


@dataclass(frozen=True, eq=False)
class Loss:
    damage: tuple[Damage, ...]
    cells: Ints  # anywhere in the mine
    mine_length: float  # of those cells
    length: float  # of what must be covered
    share: float  # the same, as a share
    places: tuple[Place, ...]  # refuges and other spots
    never_reached: tuple[Place, ...]  # that had no talk to lose
    parts: tuple[Part, ...]  # the longest first
    cut_off: tuple[Radio, ...]  # the repeaters that still work, but have lost their link
    goal_met: bool  # after it


def loss_of(whole: Coverage, damaged: Coverage) -> Loss:
    served = [radio for radio, serves in zip(whole.radios, whole.serving, strict=True) if serves]
    idle = (radio for radio, serves in zip(damaged.radios, damaged.serving, strict=True) if not serves)
    cut_off = [radio for radio in idle if radio in served]
    return Accounts(whole).loss(damaged.plan.active(Damage), damaged.covered, cut_off)


def loss_from_damage(damaged: Coverage, progress: Progress = unwatched) -> Loss:
    """What the damage on a coverage's own plan has cost."""
    return loss_of(cover(damaged.scenario, damaged.plan.undamaged(), progress, draft=damaged.draft), damaged)


class Accounts:
    """What a coverage has to lose."""

    def __init__(self, whole: Coverage) -> None:
        self._layout, self._before = whole.layout, whole.covered
        self._demands = demands_of(whole.layout, whole.plan)
        self._demanded = demanded_length(whole.layout, self._demands)

    def loss(self, damage: Sequence[Damage], covered: Bools, cut_off: Sequence[Radio] = ()) -> Loss:
        lost = self._before & ~covered
        length, demands = float(self._demanded[lost].sum()), self._demands
        places = [(each.mark, each.cells[0]) for each in demands if isinstance(each.mark, Place)]
        parts = (part for each in demands for part in self._part(each, lost[each.cells]))
        return Loss(
            damage=tuple(damage),
            cells=np.flatnonzero(lost),
            mine_length=float(self._layout.cell_length[lost].sum()),
            length=length,
            share=length / self._demanded.sum() if length else 0.0,
            places=tuple(place for place, cell in places if lost[cell]),
            never_reached=tuple(place for place, cell in places if not (self._before[cell] or covered[cell])),
            parts=tuple(sorted(parts, key=lambda each: -each.length)),
            cut_off=tuple(cut_off),
            goal_met=all(each.met(covered) for each in demands),
        )

    def _part(self, demand: Demand, lost: Bools) -> Iterator[Part]:
        if not (isinstance(demand.mark, Route | Area) and lost.any()):
            return
        edges = np.flatnonzero(np.diff(lost, prepend=False, append=False)).reshape(-1, 2)
        stretches = (
            Stretch(
                self._centre(demand.cells[a]), self._centre(demand.cells[b - 1]), demand.lengths[a:b].sum()
            )
            for a, b in (edges.tolist() if isinstance(demand.mark, Route) else ())
        )
        yield Part(demand.mark, float(demand.lengths[lost].sum()), tuple(stretches))

    def _centre(self, cell: int) -> Point:
        east, north = self._layout.cell_centre[cell].tolist()
        return east, north
