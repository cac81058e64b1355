"""A layout that is kept under a name, beside the one that is on the plan."""

from dataclasses import dataclass

from uhfplanner.errors import InputError
from uhfplanner.mine.plan.feeder import Amplifier, Feeder
from uhfplanner.mine.plan.marks import Radio, Reflector

Installed = Radio | Reflector | Feeder | Amplifier
"""What a layout is made of. The ground, its walls and what must be covered are the same for every layout."""


@dataclass(frozen=True)
class Alternative:
    name: str
    marks: tuple[Installed, ...] = ()

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("A layout needs a name. Type one.")
