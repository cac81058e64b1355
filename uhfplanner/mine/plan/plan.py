"""A mine plan, and everything that the user has put on it."""

from dataclasses import dataclass, field, replace
from itertools import count

from uhfplanner.mine.plan.goal import Goal
from uhfplanner.mine.plan.marks import AnyMark, M, Mark
from uhfplanner.mine.plan.notes import Note
from uhfplanner.mine.plan.underlay import Underlay
from uhfplanner.mine.plan.workings import Workings


@dataclass(frozen=True, kw_only=True)
class Plan:
    title: str
    workings: Workings
    marks: tuple[AnyMark, ...] = ()
    goal: Goal = field(default_factory=Goal)
    synthetic: bool = False  # generated, not surveyed
    notes: tuple[Note, ...] = ()  # on how its drawing was read, the doubts first
    underlay: Underlay | None = None
    mended: bool = False  # its ground was changed by hand

    def active(self, kind: type[M]) -> tuple[M, ...]:
        """The marks of one kind that are switched on."""
        return tuple(mark for mark in self.marks if isinstance(mark, kind) and mark.on)

    def adding(self, *marks: AnyMark) -> "Plan":
        return replace(self, marks=(*self.marks, *marks))

    def without(self, *marks: Mark) -> "Plan":
        gone = {id(mark) for mark in marks}
        return replace(self, marks=tuple(mark for mark in self.marks if id(mark) not in gone))

    def replacing(self, index: int, mark: AnyMark) -> "Plan":
        return replace(self, marks=(*self.marks[:index], mark, *self.marks[index + 1 :]))

    def switched_off(self, kind: type[Mark]) -> "Plan":
        marks = (replace(mark, on=False) if isinstance(mark, kind) else mark for mark in self.marks)
        return replace(self, marks=tuple(marks))

    def overlaps(self, other: "Plan") -> bool:
        """Whether the two cover any of the same ground. A synthetic plan and a real one do only by chance."""
        west, south, east, north = other.workings.openings.bounds
        drawn = other.workings.frame.to_drawing([(west, south), (east, south), (east, north), (west, north)])
        corners = self.workings.frame.to_local(drawn)
        return self.synthetic == other.synthetic and self.workings.reaches(corners, every=False)

    def inheriting(self, old: "Plan") -> "Plan":
        """This with `old`'s goal, and those of its marks whose drawing coordinates fall on this plan."""
        kept, workings = [], self.workings
        for mark in old.marks if self.overlaps(old) else ():
            drawn = old.workings.frame.to_drawing(mark.points)
            points = tuple(map(tuple, workings.frame.to_local(drawn).tolist()))
            if workings.reaches(points, every=mark.form != "outline"):
                kept.append(replace(mark, points=points))
        return replace(
            self, marks=tuple(kept), goal=old.goal, underlay=self.underlay or self._underlay_of(old)
        )

    def _underlay_of(self, old: "Plan") -> Underlay | None:
        """`old`'s picture, at the same drawing coordinates. It did not trace this plan."""
        if old.underlay is None or not self.overlaps(old):
            return None
        spots = [(0.0, 0.0), (1.0, 0.0)]
        drawn = old.workings.frame.to_drawing(old.underlay.to_local(spots))
        return replace(old.underlay.matching(spots, self.workings.frame.to_local(drawn)), tracing=None)

    def free_name(self, stem: str) -> str:
        taken = {mark.name for mark in self.marks}
        return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)
