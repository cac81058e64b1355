"""The Mine and radios view: it asks for what no drawing shows."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from uhfplanner import origins
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.plan import Radio, Region
from uhfplanner.model import presets
from uhfplanner.model.parameters import Choice
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.text import counted
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.panel import Panel, ScenarioForm
from uhfplanner.views.controls.presets import choose_mine
from uhfplanner.views.controls.widgets import button
from uhfplanner.views.mine.map_page import MapPage
from uhfplanner.views.mine.selecting import Select
from uhfplanner.views.mine.tools import Put
from uhfplanner.views.page import Options
from uhfplanner.views.session import Session
from uhfplanner.views.start import steps
from uhfplanner.views.start.asking import Question, onward

_ROCK = Choice(
    "Rock",
    "Coal and limestone also bring the roughness and antenna heights that are usual in such a mine.",
    {key: each.title for key, each in presets.shelf("rocks").items()},
)
_HEIGHT = replace(NUMBERS["height"], label="Floor to roof", help="The usual height. A Region can differ.")
_BASE = "Base radio"


class Questions(QWidget):
    def __init__(self, page: MapPage) -> None:
        super().__init__()
        session = self._session = page.session
        self._rock = Form(session, {"rock": _ROCK}, lambda _, rock: choose_mine(self, session, rock))
        self._height = Form(session, {"height": _HEIGHT}, self._set_height)
        self._radios = ScenarioForm(session, ["frequency", "radios"])
        asked: dict[origins.Question, tuple[str, QWidget]] = {
            "rock": ("What rock is the mine in?", self._rock),
            "height": ("How high is the roof?", self._height),
            "frequency": ("What frequency do the radios use?", self._radios),
        }
        self.asked = {
            name: Question(session, words, form, button("That is right", partial(self._confirm, name)))
            for name, (words, form) in asked.items()
        }
        self.base = Question(
            session, "Where is the base radio?", None, button("Place it", lambda: page.use(_BASE))
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 6)
        column.setSpacing(0)
        for each in (*self.asked.values(), self.base, onward(session, steps.NEEDS)):
            column.addWidget(each)

    def refresh(self) -> None:
        project, scenario = self._session.project, self._session.scenario
        self._rock.show_values({"rock": presets.fitting("rocks", scenario)})
        self._height.show_values(vars(scenario))
        self._radios.refresh()
        left = origins.unanswered(project)
        for name, question in self.asked.items():
            question.show_state(name not in left, "Only assumed so far." * (name in left))
        placed = steps.has_base(project)
        self.base.show_state(placed, "Drag it to move it." if placed else "Click it on the map.")
        self.base.setEnabled(project.plan is not None)

    def _set_height(self, name: str, height: Any) -> None:
        self._session.set_values("change height", height=height)

    def _confirm(self, question: origins.Question) -> None:
        session = self._session
        if question == "rock" and (rock := presets.fitting("rocks", session.scenario)):
            choose_mine(self, session, rock)
        else:
            name = "permittivity" if question == "rock" else question
            session.set_values(f"confirm the {question}", **{name: getattr(session.scenario, name)})


class MineAndRadiosPage(MapPage):
    folded = ("Radios", "Fixed radio", "Handheld", "Tunnel", "Advanced")

    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_tools(
            Select(self, "Drag a radio to move it. The wheel zooms."),
            Put(self, Radio, "Click where the base radio is: the one that is joined to the surface.", _BASE),
            Put(self, Region, "Click round a part with its own roof or rock; double-click ends it."),
        )
        self.questions = Questions(self)

    def add_sections(self, panel: Panel) -> None:
        panel.add("What no drawing shows", lambda: self.questions)
        super().add_sections(panel)

    def draw(self) -> None:
        super().draw()
        self.questions.refresh()

    def tell(self, coverage: Coverage) -> None:
        if left := steps.questions_left(self.session.project):
            headline = (
                f"Answer {counted(left, 'question')} on the left: a drawing does not show these things."
            )
            detail = "Until then the map rests on assumed values, and may be far out."
        else:
            headline, detail = shading.sentence(coverage), "That is with what is on the plan so far."
        self.say(headline, detail, self.map_cautions(coverage))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.session.project.plan:
            self.use("Select" if steps.has_base(self.session.project) else _BASE)
