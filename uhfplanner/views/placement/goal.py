"""The controls of what a layout must do."""

from dataclasses import replace
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import Goal
from uhfplanner.mine.plan.goal import KINDS, Kind
from uhfplanner.model.parameters import Parameter, Switch, declared
from uhfplanner.model.scenario import PARAMETERS
from uhfplanner.views.controls.form import Form
from uhfplanner.views.controls.widgets import Text
from uhfplanner.views.session import Session

_GOAL = declared(Goal)
_ALLOWING: dict[Kind, Switch] = {
    "repeaters": Switch("Allow repeaters", "Nodes that link to the base by radio."),
    "reflectors": Switch("Allow reflectors", "Metal panels that turn the signal round a corner."),
    "antennas": Switch("Allow aimed antennas", "On a new repeater, on its coax, or on the end of a feeder."),
    "feeder": Switch("Allow leaky feeder", "With the first cable and amplifier on the equipment list."),
}
_PARAMETERS: dict[str, Parameter] = {
    "target": _GOAL["target"],
    "reliability": PARAMETERS["reliability"],
    **_GOAL,
    **{f"allow_{kind}": switch for kind, switch in _ALLOWING.items()},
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
        allowed = {f"allow_{kind}": kind in goal.allowed for kind in KINDS}
        self.show_values({**vars(goal), **allowed, "reliability": self.session.scenario.reliability})
        self._assumed.setVisible(
            goal.repeater_cost == usual.repeater_cost or goal.reflector_cost == usual.reflector_cost
        )

    def _set(self, name: str, value: Any) -> None:
        text = f"change {_PARAMETERS[name].label.lower()}"
        if name in PARAMETERS:
            self.session.set_values(text, **{name: value})
        elif plan := self.session.project.plan:
            if name not in _GOAL:
                ticked = (e for e in KINDS if (value if name == f"allow_{e}" else e in plan.goal.allowed))
                name, value, text = "allowed", tuple(ticked), "change what may be suggested"
                if not value:
                    raise InputError("At least one kind must be allowed.")
            self.session.edit(text, plan=replace(plan, goal=replace(plan.goal, **{name: value})))
