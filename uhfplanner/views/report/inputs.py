"""Every input of a project, with where it came from."""

from collections import Counter

from uhfplanner import origins
from uhfplanner.findings import Findings
from uhfplanner.mine.naming import whereabouts
from uhfplanner.mine.plan import Goal, Mark, Plan, Radio, Reflector, Stopping
from uhfplanner.model.parameters import declared, written
from uhfplanner.model.scenario import PARAMETERS, unused_by_ribs
from uhfplanner.model.units import System
from uhfplanner.views.controls.panel import GROUPS
from uhfplanner.views.report.paper import Paper

_SHARES = (3, 3, 5)


def list_all(paper: Paper, findings: Findings) -> None:
    scenario, plan, system = findings.typical.scenario, findings.project.plan, findings.system
    found = origins.of(findings.typical)
    paper.heading("Inputs", "On the map, each passage has the plan's own width and ribs." if plan else "")
    for title, names in GROUPS.items():
        used = (name for name in names if name in PARAMETERS and name not in unused_by_ribs(scenario))
        rows = [
            (
                PARAMETERS[name].label,
                written(
                    PARAMETERS[name],
                    getattr(scenario, name),
                    system,
                    3 if found[name].kind == "drawing" else 4,
                ),
                found[name].words,
            )
            for name in used
        ]
        paper.table((title, "Value", "Where it comes from"), rows, _SHARES)
    if plan:
        rows = _marks(plan, system)
        paper.table(
            ("On the plan", "Kind", "Values"),
            [*rows, ("Layout goal", "", _values(plan.goal, system))],
            _SHARES,
        )


def _marks(plan: Plan, system: System) -> list[tuple[str, str, str]]:
    """All but what the installation list has. The drawing's walls are only counted: they are many."""
    rows, walls = [], Counter[tuple[str, str]]()
    for mark in plan.marks:
        kind = mark.title + ", switched off" * (not mark.on)
        if isinstance(mark, Stopping) and mark.drawn and mark.on:
            walls[kind, _values(mark, system)] += 1
        elif not (mark.on and isinstance(mark, Radio | Reflector)):
            where = f", at {whereabouts(plan.workings, mark.at)}" if mark.form == "point" else ""
            rows.append((mark.name + where, kind, _values(mark, system)))
    return rows + [(f"{count:,} from the drawing", *alike) for alike, count in walls.items()]


def _values(owner: Mark | Goal, system: System) -> str:
    return "; ".join(
        f"{each.label}: {written(each, getattr(owner, name), system)}"
        for name, each in declared(owner).items()
    )
