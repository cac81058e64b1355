"""Where each of a project's values came from, and what no drawing shows that is still to be answered.

A preset's value is known by being the preset's, and a survey's by being in the calibration. The project's
`records` hold the rest. A record counts only while the value is still the one recorded, so no edit can
leave a false one behind.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any, Literal

from uhfplanner.model import presets
from uhfplanner.model.parameters import written
from uhfplanner.model.scenario import FROM_THE_PLAN, PARAMETERS, Scenario
from uhfplanner.model.units import System
from uhfplanner.project import Project, Record

Kind = Literal["survey", "typed", "drawing", "preset", "followed", "default", "unknown"]
Question = Literal["rock", "height", "frequency"]


@dataclass(frozen=True)
class Origin:
    kind: Kind
    words: str
    assumed: bool = False


_RECORDED = {
    "typed": Origin("typed", "Set by the user"),
    "drawing": Origin("drawing", "Measured on the plan"),
    "followed": Origin("followed", "Assumed: it followed a change to another value", assumed=True),
}
_FITTED = Origin("survey", "Fitted to the survey")
_DEFAULT = Origin("default", "Default")
_UNKNOWN = Origin("unknown", "Came with the project; its source is not recorded")
_DEFAULTS = {each.name: each.default for each in fields(Scenario)}


def of(project: Project) -> Mapping[str, Origin]:
    """The origin of each of the scenario's parameters."""
    return _of(project.scenario, project.records)


@lru_cache(1)  # each section of a panel asks, at every move of a slider
def _of(scenario: Scenario, records: tuple[Record, ...]) -> Mapping[str, Origin]:
    values = vars(scenario)
    found = {name: _DEFAULT if values[name] == _DEFAULTS[name] else _UNKNOWN for name in PARAMETERS}
    for name, entry in presets.origins(scenario).items():
        found[name] = Origin(
            "preset", f"{'Assumed' if entry.assumed else 'Preset'}: {entry.note}", entry.assumed
        )
    for name, value, how in records:
        if name in found and values[name] == value and (how != "followed" or found[name] is _UNKNOWN):
            found[name] = _RECORDED[how]
    for name, value in scenario.calibration.fitted if scenario.calibration else ():
        if name in found and values[name] == value:
            found[name] = _FITTED
    return found


def own(project: Project) -> dict[str, Any]:
    """The values that were or may have been given for this mine, which no preset could bring back."""
    names = [name for name, origin in of(project).items() if origin.kind in ("survey", "typed", "unknown")]
    for shelf in ("rocks", "radios", "clutter"):
        if preset := chosen(project, shelf):
            names += preset.values
    return {name: getattr(project.scenario, name) for name in PARAMETERS if name in names}


def chosen(project: Project, shelf: presets.Shelf) -> presets.Preset | None:
    """The rock, radios or clutter that the user chose, for as long as the scenario has them."""
    named = (presets.shelf(shelf).get(str(value)) for name, value, _ in project.records if name == shelf)
    return next((each for each in named if each and each.fits(project.scenario)), None)


# Edits that keep the records


def entering(project: Project, **values: Any) -> Project:
    """With values that the user gives. One that is the same as before is thereby confirmed."""
    return with_scenario(project, project.scenario.changed(**values), values)


def turning_fixed(project: Project, polarization: str) -> Project:
    """With the fixed antenna turned, and not the handheld."""
    held = project.scenario.rx_polarization
    turned = project.scenario.changed(polarization=polarization, rx_polarization=held)
    return with_scenario(project, turned, ["polarization"])


def with_scenario(
    project: Project, scenario: Scenario, typed: Collection[str] = (), kinds: Mapping[str, str] | None = None
) -> Project:
    """The user gave the values named in `typed`, and chose `kinds` from shelves. All else followed."""
    was, now = vars(project.scenario), vars(scenario)
    new: list[Record] = [(name, now[name], "followed") for name in PARAMETERS if now[name] != was[name]]
    new += [(name, now[name], "typed") for name in typed if name in PARAMETERS]
    new += [(shelf, name, "typed") for shelf, name in (kinds or {}).items()]
    return recording(replace(project, scenario=scenario), *new)


def recording(project: Project, *records: Record) -> Project:
    latest = {each[0]: each for each in (*project.records, *records)}
    return replace(project, records=tuple(latest[name] for name in sorted(latest)))


def on_plan(project: Project) -> Project:
    """With the scenario as the plan has it. Every range that is quoted for a plan is of this."""
    if project.plan is None:
        return project

    from uhfplanner.mine.typical import as_planned, tunnel_of  # slow to load

    measured = {name: value for name, value in tunnel_of(project.plan.workings).items() if value is not None}
    project = with_scenario(project, as_planned(project.scenario, project.plan))
    return recording(project, *((name, value, "drawing") for name, value in measured.items()))


def following_plan(project: Project) -> Project:
    """`on_plan`, unless the tunnel is one that the user described or surveyed."""
    found = of(project)
    described = any(found[name].kind == "typed" for name in FROM_THE_PLAN)
    return project if described or project.scenario.calibration or project.survey else on_plan(project)


# What no drawing shows


def unanswered(project: Project) -> list[Question]:
    """What is still only assumed. Having a preset's value is no answer until the user confirms it."""
    given = {name for name, origin in of(project).items() if origin.kind in ("survey", "typed")}
    radios = chosen(project, "radios")
    answered: dict[Question, bool] = {
        "rock": "permittivity" in given or chosen(project, "rocks") is not None,
        "height": "height" in given,
        "frequency": "frequency" in given or bool(radios and "frequency" in radios.values),
    }
    return [question for question, done in answered.items() if not done]


def assumption(scenario: Scenario, question: Question, system: System) -> str:
    """What stands in for an answer, in a few words."""
    if question == "rock":
        rock = presets.fitting("rocks", scenario)
        return presets.find("rocks", rock).title.lower() if rock else "the rock"
    value = written(PARAMETERS[question], getattr(scenario, question), system)
    return f"a roof {value} high" if question == "height" else value


def cautions(project: Project, system: System) -> list[str]:
    """A real plan that is worked out with a preset's roof can be wrong by a mile."""
    if not project.plan or project.plan.synthetic or not (questions := unanswered(project)):
        return []
    assumed = "; ".join(assumption(project.scenario, each, system) for each in questions)
    return [f"Nobody has confirmed these for this mine: {assumed}. Answer them in Mine and radios."]
