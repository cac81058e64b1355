"""The controls of what a layout must do."""

from dataclasses import replace
from typing import Any

from uhfplanner.mine.plan import Goal
from uhfplanner.model.parameters import Parameter, declared
from uhfplanner.model.scenario import PARAMETERS
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Text
from uhfplanner.views.session import Session

_GOAL = declared(Goal)
_PARAMETERS: dict[str, Parameter] = {
    "target": _GOAL["target"],
    "reliability": PARAMETERS["reliability"],
    **_GOAL,
}


class GoalForm(Form):
    """The plan's goal, with the scenario's reliability beside its target."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, _PARAMETERS, self._set)
        self._assumed = Text(session.theme, "The starting costs are assumed. Enter your own.", "faint")
        self.add_footnote(self._assumed)

    def refresh(self) -> None:
        plan, usual = self.session.project.plan, Goal()
        goal = plan.goal if plan else usual
        self.setEnabled(plan is not None)
        self.show_values({**vars(goal), "reliability": self.session.scenario.reliability})
        self._assumed.setVisible(
            goal.repeater_cost == usual.repeater_cost or goal.reflector_cost == usual.reflector_cost
        )

    def _set(self, name: str, value: Any) -> None:
        text = f"change {_PARAMETERS[name].label.lower()}"
        if name not in _GOAL:
            self.session.set_values(text, **{name: value})
        elif plan := self.session.project.plan:
            self.session.edit(text, plan=replace(plan, goal=replace(plan.goal, **{name: value})))
