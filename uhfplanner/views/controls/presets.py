"""Choosing a preset, which never replaces a value of the user's own without asking."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QMessageBox, QWidget

from uhfplanner import origins
from uhfplanner.errors import InputError
from uhfplanner.model import presets
from uhfplanner.model.parameters import written
from uhfplanner.model.scenario import PARAMETERS, Scenario, full_label
from uhfplanner.project import Project
from uhfplanner.views import dialogs
from uhfplanner.views.dialogs import Button
from uhfplanner.views.session import Session

_MOST_LISTED = 12


def choose_tunnel(parent: QWidget, session: Session, name: str) -> None:
    scenario = replace(presets.scenario(name, session.system), calibration=session.scenario.calibration)
    start_from(parent, session, "choose a preset", scenario)


def start_from(parent: QWidget, session: Session, text: str, scenario: Scenario, **parts: Any) -> None:
    """Replaces the whole scenario, and any other `parts` of the project."""
    if (kept := _ask(parent, session, origins.own(session.project), vars(scenario))) is not None:
        session.take(text, _rebased(session, replace(session.project, **parts), scenario, kept))


def choose_from_shelf(parent: QWidget, session: Session, shelf: presets.Shelf, name: str) -> None:
    """Fills in a kind of rock, radios or clutter."""
    session.take(f"choose {shelf}", _from_shelf(parent, session, shelf, name) or session.project)


def _from_shelf(parent: QWidget, session: Session, shelf: presets.Shelf, name: str) -> Project | None:
    project, values = session.project, presets.find(shelf, name).values
    last = origins.chosen(project, shelf)  # one kind replaces another with no question
    own = {key: value for key, value in origins.own(project).items() if not (last and key in last.values)}
    if (kept := _ask(parent, session, own, values)) is None:
        return None
    scenario = project.scenario.changed(**{key: kept.get(key, value) for key, value in values.items()})
    return origins.with_scenario(project, scenario, kinds={shelf: name})


def choose_mine(parent: QWidget, session: Session, rock: str) -> None:
    """A rock. Whatever is still only assumed then comes from a tunnel in that rock, if there is a preset.

    The frequency stays, since no rock implies one.
    """
    tunnels = {name: presets.scenario(name, session.system) for name in presets.shelf("tunnels")}
    like = [name for name, each in tunnels.items() if presets.find("rocks", rock).fits(each)]
    project = _from_shelf(parent, session, "rocks", rock)
    if project and like and project.scenario.preset not in like and not project.scenario.calibration:
        project = _rebased(session, project, tunnels[like[0]], origins.own(project))
        tuned = project.scenario.changed(frequency=session.scenario.frequency)
        project = origins.with_scenario(project, tuned)
    session.take("choose the rock", project or session.project)


def _ask(
    parent: QWidget, session: Session, own: dict[str, Any], new: Mapping[str, Any]
) -> dict[str, Any] | None:
    """The user's own values that are to stay; None to call it off."""
    if not (lost := [name for name, value in own.items() if new.get(name, value) != value]):
        return own
    lines = [
        "{}: {}, in place of your {}".format(
            full_label(name), *(written(PARAMETERS[name], each[name], session.system) for each in (new, own))
        )
        for name in lost[:_MOST_LISTED]
    ]
    more = [f"and {len(lost) - _MOST_LISTED} more"] * (len(lost) > _MOST_LISTED)
    answer = dialogs.message(
        parent,
        "\n".join(["This would replace values that are your project's own:\n", *lines, *more]),
        Button.Ok | Button.Discard | Button.Cancel,
        QMessageBox.Icon.Question,
        labels={Button.Ok: "&Keep mine", Button.Discard: "&Replace mine"},
    )
    if answer == Button.Discard:
        return {name: value for name, value in own.items() if name not in lost}
    return own if answer == Button.Ok else None


def _rebased(session: Session, project: Project, scenario: Scenario, kept: dict[str, Any]) -> Project:
    """`project` on a new scenario, with the `kept` values that fit in it, and the rooms of its own plan."""
    kept = dict(kept)
    if "polarization" in kept:
        kept.setdefault("rx_polarization", scenario.rx_polarization)
    fresh = replace(project, scenario=scenario)
    if project.plan is session.project.plan and not scenario.calibration:
        fresh = origins.on_plan(replace(fresh, records=()))
        drawn = [each for each in fresh.records if each[0] not in kept]
        fresh = origins.recording(replace(fresh, records=project.records), *drawn)
    scenario, unfit = _fitting(fresh.scenario, kept)
    if unfit:
        session.refused.emit(f"These do not fit the new tunnel, and were replaced: {', '.join(unfit)}.")
    mine = [each for each in project.records if each[0] in kept]
    records = [each for each in origins.with_scenario(fresh, scenario).records if each[0] not in kept]
    return origins.recording(replace(fresh, scenario=scenario, records=()), *records, *mine)


def _fitting(scenario: Scenario, values: dict[str, Any]) -> tuple[Scenario, list[str]]:
    """With as many of `values` as fit, and the names of the rest."""
    try:
        return scenario.changed(**values), []
    except InputError:
        taken, unfit = dict[str, Any](), []
    for name, value in values.items():
        try:
            scenario.changed(**taken, **{name: value})
            taken[name] = value
        except InputError:
            unfit.append(full_label(name).lower())
    return scenario.changed(**taken), unfit
