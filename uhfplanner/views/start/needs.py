"""The What must be covered view: the routes, areas and places that a layout is for."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from uhfplanner import origins
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.plan import Area, Barred, Goal, Place, Route
from uhfplanner.model.parameters import declared
from uhfplanner.model.units import PERCENT
from uhfplanner.text import counted
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.panel import Panel
from uhfplanner.views.controls.widgets import Segments
from uhfplanner.views.mine.map_page import MapPage
from uhfplanner.views.mine.selecting import Select
from uhfplanner.views.mine.tools import Put
from uhfplanner.views.page import Options
from uhfplanner.views.session import Session
from uhfplanner.views.start import steps
from uhfplanner.views.start.asking import Question, onward

_MOST_NAMED = 3


class Needs(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.choice = Segments({"yes": "Yes, if any one fails", "no": "No"})
        for answer in self.choice.buttons.values():
            answer.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.choice.chosen.connect(self._answer)
        self._target = Form(session, {"target": declared(Goal)["target"]}, self._set)
        self._where = Question(session, "Where must the crew be heard?", self._target)
        self._failure = Question(session, "Even if a repeater fails?", self.choice)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 6)
        column.setSpacing(4)
        for each in (self._where, self._failure, onward(session, "Layout")):
            column.addWidget(each)

    def refresh(self) -> None:
        project = self._session.project
        goal, answered = project.plan.goal if project.plan else Goal(), steps.goal_answered(project)
        self.setEnabled(project.plan is not None)
        self._target.show_values(vars(goal))
        marked = " and ".join(counted(count, kind) for kind, count in steps.demands(project).items())
        remark = f"Marked: {marked}." if marked else "Nothing is marked, so it is the whole mine."
        self._where.show_state(bool(marked) or answered, f"{remark} Mark more with the tools beside the map.")
        self.choice.show_choice(("yes" if goal.survive_one else "no") if answered else None)
        self._failure.show_state(answered, "Yes takes more repeaters. The base itself must not fail.")

    def _set(self, name: str, value: Any) -> None:
        if plan := self._session.project.plan:
            self._session.edit(
                "change the goal", plan=replace(plan, goal=replace(plan.goal, **{name: value}))
            )

    def _answer(self, key: str) -> None:
        project, survive = self._session.project, key == "yes"
        if plan := project.plan:
            project = replace(project, plan=replace(plan, goal=replace(plan.goal, survive_one=survive)))
            self._session.take(
                "change the goal", origins.recording(project, ("survive_one", survive, "typed"))
            )


class WhatMustBeCoveredPage(MapPage):
    def __init__(self, session: Session, options: Options | None = None) -> None:
        super().__init__(session, options)
        self.add_tools(
            Select(self, "Drag a mark to move it. The tools on the left mark what must be covered."),
            Put(self, Route, "Click both ends of an escapeway or other route. It follows the passages."),
            Put(self, Place, "Click a refuge chamber or other spot that must have talk."),
            Put(self, Area, "Click round a section that must be covered; double-click or Enter ends it."),
            Put(
                self,
                Barred,
                "Click round a part with no power, or where nothing may go; Enter ends it.",
                "Barred",
            ),
        )
        self.needs = Needs(session)

    def add_sections(self, panel: Panel) -> None:
        panel.add("The goal", lambda: self.needs)
        super().add_sections(panel)

    def draw(self) -> None:
        super().draw()
        self.needs.refresh()

    def tell(self, coverage: Coverage) -> None:
        plan = coverage.plan
        names = [mark.name[:40] for mark in (*plan.active(Route), *plan.active(Area), *plan.active(Place))]
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
        listed = " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:]))) or "the whole mine"
        target = PERCENT.write(plan.goal.target, self.session.system)
        detail = (
            f"Talk must be reliable along {target} of each route and area, and at each place."
            if names
            else "Mark each escapeway with Route and each refuge with Place, to plan for those alone."
        )
        spare = ", even if a repeater fails" * plan.goal.survive_one
        self.say(f"The layout must cover {listed}{spare}.", detail, self.map_cautions(coverage))
