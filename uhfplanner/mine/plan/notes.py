"""What the user should know of how a drawing was read."""

from dataclasses import dataclass

from uhfplanner.mine.plan.workings import Point


@dataclass(frozen=True)
class Note:
    """Something that was skipped, repaired or assumed; or, as a `doubt`, a sign that the plan is wrong."""

    text: str  # a whole sentence, with the layer and the count
    layer: str = ""  # empty if it concerns the whole drawing
    positions: tuple[Point, ...] = ()
    doubt: bool = False
    checked: bool = False  # the user has looked into the doubt
