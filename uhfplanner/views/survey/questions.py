"""What can be said about a sheet of readings, beyond what each column holds."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from uhfplanner.files.survey.answers import CHOICES, SPACING, Answers, Question
from uhfplanner.files.survey.preview import Preview
from uhfplanner.files.survey.tables import Table
from uhfplanner.model.parameters import Choice, Number, Parameter
from uhfplanner.model.scenario import FARTHEST
from uhfplanner.model.units import FREQUENCY, LENGTH, NUMBER
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Combo
from uhfplanner.views.session import Session
from uhfplanner.views.survey.headings import unit_options

BY_HAND = "by hand"
_MARKS = {".": "Point: 1,200.5", ",": "Comma: 1.200,5"}
_UNSAID = {"": "As the sheet"}


def _place(label: str, where: str) -> Number:
    help = f"What the distance column would read {where}, in its own unit."
    return Number(label, help, NUMBER, (0, FARTHEST), (0, 5000), blank="not said")


_SETTINGS: dict[str, Parameter] = {
    "decimal": Choice("Decimal mark", "For figures that read either way.", _UNSAID | _MARKS),
    "corner": Number(
        "Radio to corner",
        "For readings round a corner, where the sheet does not say how far that is.",
        LENGTH,
        (0.1, FARTHEST),
        (10, 1000),
        blank="as sheet",
    ),
    "walk": Choice("Walked", "Which way the distances count.", _UNSAID | CHOICES["walk"]),
    "spacing": SPACING,
    "radio_at": _place("Radio at", "at the radio"),
    "turned_at": _place("Turned back at", "where the walk turned back"),
    "bands": Number(
        "Frequency", "Of the band that is asked about.", FREQUENCY, (1e6, 1e11), (2e8, 3e9), blank="?"
    ),
    "held": Choice("Antennas", "How they were held on the walk.", _UNSAID | CHOICES["held"]),
    "hidden_rows": Choice(
        "Hidden rows", "Those that the workbook does not show.", _UNSAID | CHOICES["hidden_rows"]
    ),
    "extra_cells": Choice("Extra cells", "In rows longer than the header.", _UNSAID | CHOICES["extra_cells"]),
}
_ALWAYS = {"decimal", "corner", "walk", "sheet"}


def options_for(question: Question, found: Preview, tables: list[Table], mapped: bool) -> dict[str, str]:
    """Empty if the answer is a number. If `mapped`, there is a plan with a radio on it."""
    if question.about == "roles":
        rivals = found.layout.having(question.subject)
        columns = rivals if len(rivals) > 1 else found.layout.columns
        options = {str(each.index): each.heading or f"Column {each.index + 1}" for each in columns}
        placeless = question.subject == "distance" and not rivals and mapped
        return options | ({BY_HAND: "None: I will click each spot on the plan"} if placeless else {})
    return {
        **CHOICES,
        "units": unit_options(question.subject),
        "sheet": {each.name: each.name for each in tables},
        "decimal": _MARKS,
        "no_signal": {question.subject.replace(",", ""): "It means “no signal”", "": "It is a level"},
    }.get(question.about, {})


class Reply(Combo):
    """An arrow key opens the list, where it would otherwise give the first answer unseen."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.showPopup()
        else:
            super().keyPressEvent(event)


class AnswersForm(Form):
    """A row is shown once its question has come up, so that the answer can be changed."""

    def __init__(self, session: Session, tables: list[Table], answer: Callable[[str, Any], object]) -> None:
        self._settings = dict(_SETTINGS)
        if len(tables) > 1:
            self._settings["sheet"] = Choice("Sheet", "Of the workbook.", {t.name: t.name for t in tables})
        super().__init__(session, self._settings, self._set)
        self._answer, self._said, self._band = answer, Answers(), ""
        self.show_values(dict.fromkeys(self.rows), hidden=self.rows.keys() - _ALWAYS)

    def show_answers(self, said: Answers, found: Preview) -> None:
        question = found.problem if isinstance(found.problem, Question) else None
        if question and question.about == "bands":
            self._band = question.subject
        self._said = said
        values = vars(said) | {"sheet": found.table.name, "bands": said.bands.get(self._band)}
        wanted = {name for name in self.rows if values[name] is not None} | _ALWAYS
        wanted |= {question.about} - CHOICES.keys() if question else set()
        wanted |= {"spacing", "radio_at"} if found.counts_crosscuts else set()
        wanted |= {"turned_at" if said.walk == "out-and-back" else "radio_at"} if said.walk else set()
        values |= {
            name: values[name] or "" for name, each in self._settings.items() if isinstance(each, Choice)
        }
        self.show_values(values, hidden=self.rows.keys() - wanted)

    def _set(self, name: str, value: Any) -> None:
        self._settings[name].check(value)
        if name == "bands":
            value = {band: each for band, each in {**self._said.bands, self._band: value}.items() if each}
        self._answer(name, None if value == "" else value)
