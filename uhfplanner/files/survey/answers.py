"""What a sheet leaves open, and what the user has said about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from uhfplanner.errors import InputError
from uhfplanner.files.survey.cells import Mark


@dataclass(frozen=True, kw_only=True)
class Answers:
    """Each overrides a guess."""

    sheet: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)  # by a column's heading, or its number from 1
    units: Mapping[str, str] = field(default_factory=dict)  # by role
    decimal: Mark | None = None
    corner: float | None = None  # from the radio, m, where the sheet does not say

    def corner_distance(self) -> float:
        if self.corner is None:
            raise Question("The sheet has readings round a corner. How far is that from the radio?", "corner")
        return self.corner


class Question(InputError):
    """An ambiguity that only the user can settle."""

    def __init__(self, text: str, about: str, role: str = "") -> None:
        super().__init__(text)
        self.about = about  # the field of `Answers` that settles it
        self.role = role
