"""A mine plan, and everything that the user has put on it."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.mine.plan.alternative import Alternative
from uhfplanner.mine.plan.damage import Cut, Damage, Fall, Outage
from uhfplanner.mine.plan.equipment import Equipment, standard_equipment, types_named
from uhfplanner.mine.plan.feeder import Amplifier, Feeder
from uhfplanner.mine.plan.goal import Goal
from uhfplanner.mine.plan.marks import (
    Area,
    Barred,
    Belt,
    M,
    Mark,
    Place,
    Radio,
    Reflector,
    Region,
    Route,
    Stopping,
    Vehicle,
)
from uhfplanner.mine.plan.notes import Note
from uhfplanner.mine.plan.underlay import Underlay
from uhfplanner.mine.plan.workings import Workings

AnyMark = (
    (Radio | Reflector | Feeder | Amplifier | Stopping | Vehicle | Region | Belt)
    | (Route | Area | Place | Barred)
    | (Outage | Cut | Fall)
)


@dataclass(frozen=True, kw_only=True)
class Plan:
    title: str
    workings: Workings
    marks: tuple[AnyMark, ...] = ()
    goal: Goal = field(default_factory=Goal)
    synthetic: bool = False  # generated, not surveyed
    notes: tuple[Note, ...] = ()  # on how its drawing was read, the doubts first
    underlay: Underlay | None = None
    equipment: Equipment = field(default_factory=standard_equipment)
    alternatives: tuple[Alternative, ...] = ()
    dismissed: tuple[AnyMark, ...] = ()  # the drawing's marks that the user deleted or moved, as they were

    def __post_init__(self) -> None:
        for name, times in Counter(each.name for each in self.alternatives).items():
            if times > 1:
                raise InputError(f"There is a layout called “{name}” already. Give each its own name.")
        for where, mark in self.with_those_kept():
            try:
                for shelf, name in types_named(mark):
                    self.equipment.find(shelf, name)
                if isinstance(mark, Radio) and mark.fed:
                    self.equipment.coax(mark.coax)
                    self.equipment.splitter_for(len(mark.mountings))
            except InputError as error:
                raise InputError(f"{mark.name}{where}: {error}") from None

    def with_those_kept(self) -> Iterator[tuple[str, AnyMark]]:
        """Every mark, on the plan or in a kept layout, after the words that say which."""
        yield from (("", mark) for mark in self.marks)
        yield from ((f" of “{each.name}”", mark) for each in self.alternatives for mark in each.marks)

    def remade(self, change: Callable[[Any], Any], **parts: Any) -> "Plan":
        """With one change made to every mark, those of its kept layouts too, and with other `parts`."""
        kept = tuple(replace(each, marks=tuple(map(change, each.marks))) for each in self.alternatives)
        return replace(self, marks=tuple(map(change, self.marks)), alternatives=kept, **parts)

    def active(self, kind: type[M]) -> tuple[M, ...]:
        """The marks of one kind that are switched on."""
        return tuple(mark for mark in self.marks if isinstance(mark, kind) and mark.on)

    def adding(self, *marks: AnyMark) -> "Plan":
        return replace(self, marks=(*self.marks, *marks))

    def without(self, *marks: Mark) -> "Plan":
        gone = {id(mark) for mark in marks}
        return replace(self, marks=tuple(mark for mark in self.marks if id(mark) not in gone))

    def undamaged(self) -> "Plan":
        return self.without(*(mark for mark in self.marks if isinstance(mark, Damage)))

    def deleting(self, *marks: AnyMark) -> "Plan":
        """Without them for good: the next drawing does not bring them back."""
        drawn = (mark for mark in marks if mark.drawn)
        return replace(self.without(*marks), dismissed=(*self.dismissed, *drawn))

    def replacing(self, index: int, mark: AnyMark) -> "Plan":
        return replace(self, marks=(*self.marks[:index], mark, *self.marks[index + 1 :]))

    def switched_off(self, kind: type[Mark]) -> "Plan":
        marks = (replace(mark, on=False) if isinstance(mark, kind) else mark for mark in self.marks)
        return replace(self, marks=tuple(marks))

    def changing(self, index: int, **values: Any) -> "Plan":
        return self.changing_each({index: values})

    def changing_each(self, changes: dict[int, dict[str, Any]]) -> "Plan":
        """A drawn mark that is moved, or made another thing, is the user's own from then on.

        A reflector that is given a type takes that type's size.
        """
        marks, dismissed = list(self.marks), list(self.dismissed)
        for index, values in changes.items():
            mark = marks[index]
            if isinstance(mark, Reflector) and values.get("model"):
                kind = self.equipment.find("reflectors", values["model"])
                values = {"shape": kind.shape, "width": kind.width, "height": kind.height} | values
            same = all(values[name] == getattr(mark, name) for name in ("points", "use") if name in values)
            marks[index] = replace(mark, **values, drawn=mark.drawn and same)
            dismissed += [mark] * (mark.drawn and not same)
        return replace(self, marks=tuple(marks), dismissed=tuple(dismissed))

    def building_alike(self, wall: Stopping) -> "Plan":
        """With every stopping, every door or every seal made as this one is."""
        marks = (
            replace(mark, material=wall.material, loss=wall.loss)
            if isinstance(mark, Stopping) and mark.use == wall.use
            else mark
            for mark in self.marks
        )
        return replace(self, marks=tuple(marks))

    def free_name(self, stem: str) -> str:
        taken = {mark.name for mark in self.marks}
        return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)
