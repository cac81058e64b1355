"""Keeping several layouts in one plan, each under its name."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from uhfplanner.errors import InputError
from uhfplanner.mine.plan import Alternative, Installed, Mark, Plan, Radio
from uhfplanner.text import one_line

LONGEST_NAME = 60
ON_THE_PLAN = "On the plan"  # stands for the plan's own equipment, so no kept layout may have that name


def installed(marks: Iterable[Mark]) -> tuple[Installed, ...]:
    return tuple(mark for mark in marks if isinstance(mark, Installed))


def is_base(mark: Mark) -> bool:
    return isinstance(mark, Radio) and mark.role == "base"


def keep(plan: Plan, name: str = "", layout: Plan | None = None) -> Plan:
    """With the equipment of `layout`, or else its own, kept last. A name that is taken gains a number."""
    taken = {each.name for each in plan.alternatives}
    name = name or next(each for number in count(1) if (each := f"Layout {number}") not in taken)
    kept = Alternative(free_name(plan, name), installed((layout or plan).marks))
    return replace(plan, alternatives=(*plan.alternatives, kept))


def laid_out(plan: Plan, name: str) -> Plan:
    """With a kept layout's equipment in the place of its own."""
    others = (mark for mark in plan.marks if not isinstance(mark, Installed))
    return replace(plan, marks=(*find(plan, name).marks, *others))


def use(plan: Plan, name: str) -> Plan:
    """As `laid_out`, but equipment that no kept layout holds is kept first, so that none is lost."""
    return laid_out(_safe(plan, f"Before {name}"), name)


def start_another(plan: Plan) -> Plan:
    """With no equipment but its bases. What it had is kept first."""
    return _safe(plan).without(*(mark for mark in installed(plan.marks) if not is_base(mark)))


def _safe(plan: Plan, name: str = "") -> Plan:
    return keep(plan, name) if installed(plan.marks) and not in_use(plan) else plan


def in_use(plan: Plan) -> list[str]:
    """The names of those that are just what is on the plan."""
    own = installed(plan.marks)
    return [each.name for each in plan.alternatives if each.marks == own]


def update(plan: Plan, name: str) -> Plan:
    """With what is on the plan in the place of what that name held."""
    return _swapping(plan, name, Alternative(name, installed(plan.marks)))


def rename(plan: Plan, name: str, new: str) -> Plan:
    if _tidy(new) == ON_THE_PLAN:
        raise InputError(f"“{ON_THE_PLAN}” stands for the plan's own equipment. Choose another name.")
    return _swapping(plan, name, replace(find(plan, name), name=_tidy(new)))


def copy(plan: Plan, name: str) -> Plan:
    return keep(plan, name, laid_out(plan, name))


def delete(plan: Plan, name: str) -> Plan:
    return _swapping(plan, name)


def find(plan: Plan, name: str) -> Alternative:
    if found := next((each for each in plan.alternatives if each.name == name), None):
        return found
    names = ", ".join(each.name for each in plan.alternatives) or "none"
    raise InputError(f"The project keeps no layout “{name}”. It has: {names}.")


def free_name(plan: Plan, name: str) -> str:
    name, taken = _tidy(name), {each.name for each in plan.alternatives}
    numbered = (f"{name[: LONGEST_NAME - 5]} ({number})" for number in count(2))
    return name if name not in taken else next(each for each in numbered if each not in taken)


def _tidy(name: str) -> str:
    return one_line(name).strip()[:LONGEST_NAME]


def _swapping(plan: Plan, name: str, *new: Alternative) -> Plan:
    place = plan.alternatives.index(find(plan, name))
    return replace(plan, alternatives=(*plan.alternatives[:place], *new, *plan.alternatives[place + 1 :]))
