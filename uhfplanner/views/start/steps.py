"""The steps from a drawing to a printed plan, and how far a project has come."""

from collections import Counter
from dataclasses import dataclass

from uhfplanner import origins
from uhfplanner.model import validity
from uhfplanner.model.units import FREQUENCY, LENGTH, System
from uhfplanner.project import Project
from uhfplanner.text import counted

START, QUESTIONS, NEEDS, REPORT = "Start", "Mine and radios", "What must be covered", "Report and briefing"
UNMET = "Meet the goal"
_DEMANDS = ("route", "area", "place")


@dataclass(frozen=True)
class Step:
    title: str
    view: str
    done: bool
    note: str  # what was done, or what is to do, in two or three words
    help: str


@dataclass(frozen=True)
class Seen:
    """What the window has found of the project as it stands. None of it is stored."""

    goal_met: bool | None = None  # None until it has been worked out
    failures: bool = False  # they have been looked at
    printed: bool = False


def steps(project: Project, system: System, seen: Seen) -> tuple[Step, ...]:
    plan, scenario = project.plan, project.scenario
    drawn = plan is not None and not plan.workings.openings.is_empty
    doubts = sum(note.doubt and not note.checked for note in plan.notes) if plan else 0
    drawing = (
        f"{counted(doubts, 'doubt')} to check" if doubts else plan.title if plan and drawn else "Open one"
    )
    left = questions_left(project)
    answers = f"{LENGTH.write(scenario.height, system, 3)}, {FREQUENCY.write(scenario.frequency, system)}"
    marked = ", ".join(counted(count, kind) for kind, count in demands(project).items()) or "The whole mine"
    goal = goal_answered(project)
    layout = {None: "What to hang", False: UNMET, True: "Goal met"}[seen.goal_met]
    return (
        Step(
            "Drawing",
            "Mine",
            drawn and not doubts,
            drawing,
            "The mine's plan and its coverage map, with tools to mend it.",
        ),
        Step(
            QUESTIONS,
            QUESTIONS,
            not left,
            counted(left, "question") if left else answers,
            "What no drawing shows: the rock, the roof height, the frequency and where the base radio is.",
        ),
        Step(
            NEEDS,
            NEEDS,
            goal,
            marked if goal else "Set the goal",
            "Where the crew must be able to talk.",
        ),
        Step(
            "Layout", "Layout", bool(seen.goal_met), layout, "Suggests what to hang where, to meet the goal."
        ),
        Step(
            "What if",
            "What if",
            seen.failures,
            "Looked at" if seen.failures else "Try a failure",
            "What is lost if something fails.",
        ),
        Step(
            REPORT,
            REPORT,
            seen.printed,
            "Written" if seen.printed else "Print and brief",
            "A report, a notice-board map and a crew briefing.",
        ),
    )


def extras(project: Project) -> tuple[Step, ...]:
    """What a plan can do without."""
    scenario, fed = project.scenario, "feeder" in _kinds(project)
    standing = (
        "Calibrated"
        if validity.trusted(scenario)
        else "Check the fit"
        if scenario.calibration
        else "To calibrate"
    )
    kept = len(project.plan.alternatives) if project.plan else 0
    return (
        Step(
            "Alternatives",
            "Alternatives",
            False,
            f"{kept:,} kept" if kept else "To compare",
            "Keeps several layouts, and compares their cost and coverage.",
        ),
        Step(
            "Feeder",
            "Feeder",
            False,
            "Laid" if fed else "If any",
            "A leaky feeder: its cable, amplifiers and coverage.",
        ),
        Step(
            "Survey",
            "Survey",
            validity.trusted(scenario),
            standing,
            "Fits the model to readings walked in your own mine.",
        ),
    )


def questions_left(project: Project) -> int:
    return len(origins.unanswered(project)) + (not has_base(project))


def has_base(project: Project) -> bool:
    """A leaky feeder's head end is one."""
    marks = project.plan.marks if project.plan else ()
    return any(mark.on and getattr(mark, "role", "") == "base" for mark in marks) or "feeder" in _kinds(
        project
    )


def demands(project: Project) -> dict[str, int]:
    """How many there are of each kind of thing that must be covered."""
    kinds = _kinds(project)
    return {kind: kinds[kind] for kind in _DEMANDS if kinds[kind]}


def goal_answered(project: Project) -> bool:
    """Whether the user has said if the layout must outlast a failure."""
    plan = project.plan
    return plan is not None and (plan.goal.survive_one or ("survive_one", False, "typed") in project.records)


def _kinds(project: Project) -> Counter[str]:
    return Counter(mark.kind for mark in (project.plan.marks if project.plan else ()) if mark.on)
