"""Turns the distances of a walk that did not go straight away from the radio into distances from it."""

from dataclasses import replace

import numpy as np

from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.columns import Columns
from uhfplanner.survey.direction import Leg, legs_of
from uhfplanner.survey.readings import Survey

_SEEN = {
    "towards": "The signal grows with distance{of}, as if the walk went towards the radio.",
    "out-and-back": "The signal{of} falls as far as {at} and then grows, as if the walk went out and back.",
    "past": "The signal{of} grows as far as {at} and then falls, as if the walk went past the radio.",
}


def from_the_radio(survey: Survey, columns: Columns, answers: Answers, notes: list[str]) -> Survey:
    if not survey.distance or survey.x:
        return survey
    distance = survey.column("distance")
    radio, turn = (None if at is None else columns.metres(at) for at in (answers.radio_at, answers.turned_at))
    walk = answers.walk or ("out-and-back" if turn is not None else None if radio is None else "away")
    legs = legs_of(survey)
    odd = [leg for leg in legs if leg.way != "away"]
    if walk is None and odd:
        of = f" in “{survey.run[odd[0].readings[0]]}”" if survey.run and len(legs) > 1 else ""
        seen = _SEEN[odd[0].way].format(of=of, at=columns.written(odd[0].at))
        raise Question(f"{seen} Which way did it go?", "walk")
    if walk is None or walk == "away":
        if radio is None:
            _check_numbering(survey, columns, notes)
            return survey
        return replace(survey, distance=tuple(np.abs(distance - radio).tolist()))
    for leg in odd or legs:
        own = distance[leg.readings]
        if walk == "out-and-back":
            at = _taken(turn, leg, walk, "The walk was taken to turn back at", columns, notes)
            distance[leg.readings] = np.abs(at - np.abs(own - at) - (radio or 0))
        else:
            at = _taken(radio, leg, walk, "The radio was taken to stand at", columns, notes)
            distance[leg.readings] = np.abs(own - at)
    return replace(survey, distance=tuple(distance.tolist()))


def _taken(said: float | None, leg: Leg, walk: str, what: str, columns: Columns, notes: list[str]) -> float:
    if said is not None:
        return said
    at, why = leg.end, "the end of the walk"
    if walk != "towards":
        at, why = leg.at, "from the levels"
    notes.append(f"{what} {columns.written(at)}, {why}. That is a guess: correct it if you can.")
    return at


def _check_numbering(survey: Survey, columns: Columns, notes: list[str]) -> None:
    """A mine numbers its crosscuts from the portal or the mouth of the section, not from the radio."""
    if not columns.numbers_crosscuts:
        return
    nearest, farthest = np.nanmin(survey.column("distance")), np.nanmax(survey.column("distance"))
    if nearest > farthest / 2:
        text = f"The walk starts at {columns.written(float(nearest))}. At which crosscut is the radio?"
        raise Question(text, "radio_at")
    notes.append("The crosscuts were taken to be counted from the radio.")
