"""The steps of a crew briefing."""

from dataclasses import dataclass, replace
from typing import Literal

from uhfplanner.errors import InputError
from uhfplanner.model.calibration import Setting
from uhfplanner.model.scenario import PARAMETERS, Scenario

MOST_CONTROLS = 2
TUNNEL_VIEWS = ("Distance", "Corner", "Frequency", "Modes", "Pillar", "Wave")  # which know no plan
View = Literal[
    "Distance",
    "Corner",
    "Frequency",
    "Modes",
    "Pillar",
    "Mine",
    "Survey",
    "Layout",
    "Feeder",
    "What if",
    "Alternatives",
    "Wave",
    "Crew map",
    "Escapeways",
    "Holding",
    "Failure",
    "Remember",
]


@dataclass(frozen=True, kw_only=True)
class Step:
    """One screen. All that it does not name follows the project, so that a briefing is never out of date."""

    caption: str
    view: View
    options: tuple[tuple[str, str | bool], ...] = ()  # how the view is set
    controls: tuple[str, ...] = ()  # each is one of the view's options, or a parameter of the scenario
    values: tuple[Setting, ...] = ()  # where those parameters start, if not at the project's values
    whole: bool = False  # all of the view, and not only its main plot

    def __post_init__(self) -> None:
        if len(self.controls) > MOST_CONTROLS:
            raise InputError(f"The briefing step “{self.caption}” may have {MOST_CONTROLS} controls at most.")
        for name, value in self.values:
            if name not in PARAMETERS:
                raise InputError(f"The briefing step “{self.caption}” sets “{name}”, which is no parameter.")
            PARAMETERS[name].check(value)

    def controlling(self, controls: tuple[str, ...], scenario: Scenario) -> "Step":
        """This with other controls. New ones start where `scenario` has them."""
        known = {**vars(scenario), **dict(self.values)}
        values = tuple((name, known[name]) for name in controls if name in PARAMETERS)
        return replace(self, controls=controls, values=values)

    def applied_to(self, scenario: Scenario) -> Scenario:
        try:
            return scenario.changed(**dict(self.values))
        except InputError:  # the tunnel has since shrunk
            return scenario


_BARE_CORNER = Step(
    caption="At a crosscut the signal runs straight past, and very little turns",
    view="Wave",
    options=(("reflector", False),),
    controls=("reflector", "frequency"),
)
_REFLECTOR = Step(
    caption="A sheet of metal turns some of it, as a mirror turns light",
    view="Wave",
    controls=("reflector", "reflector_yaw"),
)
MINE_STORY = (
    Step(caption="Where you can talk, and where you cannot", view="Crew map"),
    Step(caption="Along each escapeway", view="Escapeways"),
    Step(caption="How to hold the radio", view="Holding"),
    Step(caption="If something fails", view="Failure"),
    _BARE_CORNER,
    _REFLECTOR,
    Step(caption="Remember", view="Remember"),
)
"""The briefing of a project that has a plan, and no steps of its own."""

STORY = (
    Step(
        caption="The ribs, roof and floor guide the signal along an entry",
        view="Distance",
        options=(("fading", False),),
        controls=("frequency", "height"),
    ),
    _BARE_CORNER,
    Step(
        caption="So a corner can kill a signal that was strong",
        view="Corner",
        options=(("reflector", False),),
        controls=("reflector", "corner_distance"),
    ),
    _REFLECTOR,
    Step(
        caption="A reflector needs no power, but its height matters",
        view="Corner",
        controls=("reflector", "reflector_elevation"),
    ),
    Step(
        caption="Choose the frequency for the corners too",
        view="Frequency",
        controls=("frequency", "polarization"),
    ),
    Step(
        caption="Where you can talk, and where you cannot", view="Mine", controls=("reflectors", "frequency")
    ),
)
"""The same, of one that has no plan."""


def mine_story(*, routes: bool, guided: bool) -> tuple[Step, ...]:
    """Without the steps that would have nothing to show."""
    idle = {"Escapeways": not routes, "Wave": not guided}
    return tuple(step for step in MINE_STORY if not idle.get(step.view))
