"""The equipment list that this user's new projects start with."""

from contextlib import suppress
from dataclasses import replace

from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Equipment, Plan
from uhfplanner.mine.plan.equipment import standard_equipment, types_named
from uhfplanner.project import EQUIPMENT_SUFFIX
from uhfplanner.views.session import Session

_NAME = f"usual{EQUIPMENT_SUFFIX}"


def usual_equipment(session: Session) -> Equipment:
    if session.home and (session.home / _NAME).exists():
        try:
            return project_file.load_equipment(session.home / _NAME)
        except InputError as error:
            session.refused.emit(f"Your own equipment list is left out, for the built-in one. {error}")
    return standard_equipment()


def make_usual(session: Session, equipment: Equipment) -> None:
    if session.home:
        with suppress(OSError):  # saving then says what is wrong
            session.home.mkdir(parents=True, exist_ok=True)
        project_file.save_equipment(equipment, session.home / _NAME)


def equipped(plan: Plan, session: Session) -> Plan:
    """A new plan with the project's own list, if that was ever changed, and else with the usual one."""
    old = session.project.plan
    if old and old.equipment != standard_equipment():
        return replace(plan, equipment=old.equipment)
    usual = usual_equipment(session)
    in_use = any(any(types_named(mark)) or getattr(mark, "fed", ()) for _, mark in plan.with_those_kept())
    return replace(plan, equipment=plan.equipment.merged(usual) if in_use else usual)
