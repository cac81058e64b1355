"""What a sheet leaves open, and what the user has said about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from uhfplanner.errors import InputError
from uhfplanner.files.survey.cells import Cell, Mark
from uhfplanner.model.parameters import Number
from uhfplanner.model.units import LENGTH
from uhfplanner.survey.readings import Held

SPACING = Number(
    "Crosscut spacing",
    "From the centre of one to the centre of the next.",
    LENGTH,
    (3, 500),
    (10, 60),
    blank="as plan",
)
CHOICES = {
    "walk": {
        "away": "Away from the radio",
        "towards": "Towards the radio",
        "out-and-back": "Out and back",
        "past": "Up to the radio and past it",
    },
    "hidden_rows": {"skip": "Leave them out", "use": "Use them"},
    "extra_cells": {
        "skip": "Leave those rows out",
        "before": "They come before the readings",
        "after": "They come after the readings",
    },
    "held": {
        "v": "Both vertical",
        "h": "Both horizontal",
        "vh": "Only the handheld horizontal",
        "hv": "Only the handheld vertical",
    },
}
"""The answers that are one of a few, and the words for each."""


@dataclass(frozen=True, kw_only=True)
class Answers:
    """Each overrides a guess."""

    sheet: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)  # by a column's heading, or its number from 1
    units: Mapping[str, str] = field(default_factory=dict)  # by role
    decimal: Mark | None = None
    corner: float | None = None  # from the radio, m, where the sheet does not say
    spacing: float | None = None  # of the crosscuts, centre to centre, m
    walk: str | None = None
    radio_at: Cell | None = None  # what the distance column would read at the radio
    turned_at: Cell | None = None  # and where the walk turned back
    hidden_rows: str | None = None
    extra_cells: str | None = None
    no_signal: tuple[float, ...] | None = None  # the numbers that stand for it
    bands: Mapping[str, float] = field(default_factory=dict)  # Hz by name; "" where the titles disagree
    held: Held | None = None  # where the titles disagree
    unplaced: bool = False  # the sheet gives no places, so the readings are numbered to be put on the plan

    def corner_distance(self) -> float:
        if self.corner is None:
            raise Question("The sheet has readings round a corner. How far is that from the radio?", "corner")
        return self.corner


class Question(InputError):
    """An ambiguity that only the user can settle."""

    def __init__(self, text: str, about: str, subject: str = "") -> None:
        super().__init__(text)
        self.about = about  # the field of `Answers` that settles it
        self.subject = subject  # the role, band or number that is in doubt
