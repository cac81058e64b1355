"""Reflectors and stoppings: what can be moved without working the rest of the mine out again."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.coverage.couplings import Couplings
from uhfplanner.mine.coverage.passages import Passages
from uhfplanner.mine.coverage.tables import Table
from uhfplanner.mine.groups import Groups
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Reflector, Stopping
from uhfplanner.physics.constants import from_db
from uhfplanner.physics.reflector import Panel, panels, reflection, shade

_CLEAR_OF_MOUTH = 1e-4  # m


class Join(NamedTuple):
    """Two arms that see the same face of a panel, and its matrices from one to the other."""

    one: int
    other: int
    across: Floats
    up: Floats


@dataclass(frozen=True, eq=False)
class Hung:
    """A reflector where it hangs."""

    reflector: Reflector
    node: int
    arms: Ints
    height: float  # of its panels, cut to the roof
    elevation: float
    lowered: bool  # to fit under the roof
    unshaded: Floats  # (arms, bands across, bands up): what the panels let by at each arm
    joins: list[Join]


def under_roof(height: float, elevation: float, roof: float) -> tuple[float, float]:
    """A panel's height and elevation, cut and moved no more than it takes to fit."""
    height = min(height, roof)
    return height, min(max(elevation, height / 2), roof - height / 2)


def hang(passages: Passages, reflector: Reflector) -> Hung | None:
    """None if the reflector is at no intersection or bend."""
    layout = passages.layout
    node = layout.junction_near(reflector.at)
    arms = layout.arms.of(np.array([node]))[1]
    centre = complex(*reflector.at)
    reach = max(layout.network.width[arms // 2].max(), layout.mouth[arms].max())
    if abs(centre - complex(*layout.network.nodes[node])) > reach:
        return None
    roof = float(passages.height[arms // 2].min())
    height, elevation = under_roof(reflector.height, reflector.elevation, roof)
    facing = complex(np.sin(reflector.azimuth), np.cos(reflector.azimuth))
    faces = panels(reflector.shape, centre, facing, reflector.width, height, elevation)
    lowered = reflector.elevation + reflector.height / 2 > roof + 0.01
    unshaded = np.sqrt(shade(faces, passages.arm(arms)))
    return Hung(
        reflector, node, arms, height, elevation, lowered, unshaded, list(_joins(passages, faces, arms))
    )


def _joins(passages: Passages, faces: list[Panel], arms: Ints) -> Iterator[Join]:
    pairs, heading = arms[np.array(np.triu_indices(len(arms), 1))], passages.layout.heading
    for panel in faces:
        one, other = pairs[:, np.flatnonzero(panel.joins(*heading[pairs]))]
        if len(one):
            matrices = reflection(panel, passages.arm(one), passages.arm(other), passages.scenario.wavelength)
            yield from map(Join, one, other, *(each.astype(np.float32) for each in matrices))


class Reflectors:
    def __init__(self, passages: Passages, hung: list[Hung]) -> None:
        self.hung = hung
        self.owners = [each.reflector for each in hung for _ in each.joins]  # of each pair in `couplings`
        self.couplings: Couplings | None = None
        if not hung:
            return
        arms = np.unique(np.concatenate([each.arms for each in hung]))
        self._row = np.full(len(passages.layout.node), -1)
        self._row[arms] = np.arange(len(arms))
        self._unshaded = np.ones((len(arms), 1, *passages.fixed.shape[2:]), dtype=np.float32)
        for each in hung:
            self._unshaded[self._row[each.arms], 0] *= each.unshaded
        if self.owners:
            joins = (join for each in hung for join in each.joins)
            one, other, across, up = (np.array(column) for column in zip(*joins, strict=True))
            pairs, sides = np.arange(len(one)), Table(passages.past_openings(arms), self._row)
            self.couplings = Couplings(
                "reflector",
                passages,
                one,
                other,
                across=Table(across, pairs),
                up=Table(up, pairs),
                sides=sides,
            )

    def shade(self, arms: Ints, states: Floats) -> Floats:
        """Takes from `states`, in place, what the panels catch at one arm. A wave passing by pays at two."""
        if self.hung and len(behind := (self._row[arms] >= 0).nonzero()[0]):
            states[behind] *= self._unshaded[self._row[arms[behind]]]
        return states


class Doors:
    """Stoppings and doors. One that is drawn in an intersection stands at the mouth of its passage."""

    def __init__(self, layout: Layout, doors: tuple[Stopping, ...]) -> None:
        self.marks = doors
        self.passage, station = layout.locate_all([door.at for door in doors])
        length, mouths = layout.length[self.passage], layout.mouth.reshape(-1, 2)[self.passage]
        station = np.clip(station, mouths[:, 0] + _CLEAR_OF_MOUTH, length - mouths[:, 1] - _CLEAR_OF_MOUTH)
        self._along = np.column_stack([station, length - station])  # each of its passage's two ways
        self._loss = np.array([door.loss_db for door in doors])
        self._by_passage = Groups(self.passage, len(layout.length))
        whole = np.bincount(self.passage, self._loss, len(layout.length)).astype(float)
        self._left = from_db(-whole).astype(np.float32)[:, None, None, None]

    def between(self, ways: Ints, start: Floats, stop: Floats) -> tuple[Ints, Ints, Floats]:
        """Each door between two distances along a way: that way's place in `ways`, the door, its distance."""
        place, door = self._by_passage.of(ways >> 1)
        along = self._along[door, ways[place] & 1]
        passed = (start[place] < along) & (along <= stop[place])
        return place[passed], door[passed], along[passed]

    def loss_db(self, ways: Ints, start: Floats, stop: Floats) -> Floats:
        if not self.marks:
            return np.zeros(len(ways))
        place, door, _ = self.between(ways, start, stop)
        return np.bincount(place, self._loss[door], len(ways)).astype(float)

    def through(self, ways: Ints, states: Floats) -> Floats:
        """What is left of states that go from end to end of their ways."""
        return states * self._left[ways >> 1] if self.marks else states


@dataclass(frozen=True, eq=False)
class Fittings:
    reflectors: Reflectors
    doors: Doors

    def met(self, reached: Bools) -> tuple[Reflector | Stopping, ...]:
        """Those that matter to a signal which reaches only some passages."""
        hung = (each.reflector for each in self.reflectors.hung if reached[each.arms // 2].any())
        doors = zip(self.doors.marks, self.doors.passage, strict=True)
        return *hung, *(door for door, passage in doors if reached[passage])
