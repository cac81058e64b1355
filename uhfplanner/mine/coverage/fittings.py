"""Reflectors and stoppings: what can be moved without working the rest of the mine out again."""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.coverage.couplings import Couplings
from uhfplanner.mine.coverage.passages import Passages
from uhfplanner.mine.coverage.tables import Table
from uhfplanner.mine.layout import Groups, Layout
from uhfplanner.mine.plan import Door, Reflector
from uhfplanner.physics.constants import from_db
from uhfplanner.physics.reflector import Panel, panels, reflection, shade

_CLEAR_OF_MOUTH = 1e-4  # m


@dataclass(frozen=True, eq=False)
class Hung:
    """A reflector where it hangs."""

    reflector: Reflector
    node: int
    arms: Ints
    panels: list[Panel]
    lowered: bool  # to fit under the roof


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
    height = min(reflector.height, roof)
    elevation = min(max(reflector.elevation, height / 2), roof - height / 2)
    facing = complex(np.sin(reflector.azimuth), np.cos(reflector.azimuth))
    hung = panels(reflector.shape, centre, facing, reflector.width, height, elevation)
    return Hung(reflector, node, arms, hung, reflector.elevation + reflector.height / 2 > roof + 0.01)


class Reflectors:
    def __init__(self, passages: Passages, reflectors: tuple[Reflector, ...]) -> None:
        self.hung = [each for reflector in reflectors if (each := hang(passages, reflector))]
        self._row = np.full(len(passages.layout.node), -1)
        self.couplings: Couplings | None = None
        self.owners: list[Reflector] = []  # of each pair of arms in `couplings`
        if self.hung:
            self._cast_shade(passages)
            self._couple(passages)

    def _cast_shade(self, passages: Passages) -> None:
        self._arms = np.unique(np.concatenate([each.arms for each in self.hung]))
        self._row[self._arms] = np.arange(len(self._arms))
        self._unshaded = np.ones((len(self._arms), 1, *passages.fixed.shape[2:]), dtype=np.float32)
        for each in self.hung:
            self._unshaded[self._row[each.arms], 0] *= np.sqrt(shade(each.panels, passages.arm(each.arms)))

    def _couple(self, passages: Passages) -> None:
        heading = passages.layout.heading
        joined = [
            (each.reflector, panel, one, other)
            for each in self.hung
            for panel in each.panels
            for one in each.arms
            for other in each.arms[each.arms > one]
            if panel.joins(heading[one], heading[other])
        ]
        if not joined:
            return
        owners, faces, ones, others = zip(*joined, strict=True)
        one, other, pairs = np.array(ones), np.array(others), np.arange(len(joined))
        sizes = (np.array([getattr(face, name) for face in faces]) for name in _PANEL_FIELDS)
        every = Panel(*sizes, two_sided=True)  # type: ignore[misc]
        across, up = reflection(every, passages.arm(one), passages.arm(other), passages.scenario.wavelength)
        self.owners = list(owners)
        self.couplings = Couplings(
            "reflector",
            passages,
            one,
            other,
            across=Table(across.astype(np.float32), pairs),
            up=Table(up.astype(np.float32), pairs),
            sides=Table(passages.past_openings(self._arms), self._row),
        )

    def shaded(self, arms: Ints, states: Floats) -> Floats:
        """What of each state is not caught by the panels at one arm. Passing by, it pays at two arms."""
        if not self.hung or not len(behind := np.flatnonzero(self._row[arms] >= 0)):
            return states
        states = states.copy()
        states[behind] *= self._unshaded[self._row[arms[behind]]]
        return states


_PANEL_FIELDS = ("centre", "facing", "width", "height", "elevation")


class Doors:
    """Stoppings and doors. One that is drawn in an intersection stands at the mouth of its passage."""

    def __init__(self, layout: Layout, doors: tuple[Door, ...]) -> None:
        self.marks = doors
        self.passage, station = layout.locate_all([door.at for door in doors])
        length, mouths = layout.length[self.passage], layout.mouth.reshape(-1, 2)[self.passage]
        station = np.clip(station, mouths[:, 0] + _CLEAR_OF_MOUTH, length - mouths[:, 1] - _CLEAR_OF_MOUTH)
        self._along = np.column_stack([station, length - station])  # each of its passage's two ways
        self._loss = np.array([door.loss for door in doors])
        self._by_passage = Groups(self.passage, len(layout.length))
        whole = np.bincount(self.passage, self._loss, len(layout.length))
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
        return np.bincount(place, self._loss[door], len(ways))

    def through(self, ways: Ints, states: Floats) -> Floats:
        """What is left of states that go from end to end of their ways."""
        return states * self._left[ways >> 1] if self.marks else states


@dataclass(frozen=True, eq=False)
class Fittings:
    reflectors: Reflectors
    doors: Doors

    def met(self, reached: Bools) -> tuple[Reflector | Door, ...]:
        """Those that matter to a signal which reaches only some passages."""
        hung = (each.reflector for each in self.reflectors.hung if reached[each.arms // 2].any())
        doors = zip(self.doors.marks, self.doors.passage, strict=True)
        return *hung, *(door for door, passage in doors if reached[passage])
