"""Every input of a project with where it came from, and how its drawing was read."""

from collections import Counter
from collections.abc import Iterable

from uhfplanner import origins
from uhfplanner.files.equipment_tables import antenna_table
from uhfplanner.findings.gathering import Findings
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.naming import located, whereabouts
from uhfplanner.mine.plan import Goal, Mark, Plan, Radio, Reflector, Stopping
from uhfplanner.model.parameters import declared, written
from uhfplanner.model.scenario import PARAMETERS, unused_by_ribs
from uhfplanner.model.units import System

_MOST_PLACES = 3  # that are listed for a note

Row = tuple[str, str, str]


def parameters(findings: Findings, names: Iterable[str]) -> list[Row]:
    """The label, value and origin of those that count."""
    scenario, found = findings.typical.scenario, origins.of(findings.typical)
    rows = []
    for name in names:
        if name in PARAMETERS and name not in unused_by_ribs(scenario):
            digits = 3 if found[name].kind == "drawing" else 4
            value = written(PARAMETERS[name], getattr(scenario, name), findings.system, digits)
            rows.append((PARAMETERS[name].label, value, found[name].words))
    return rows


def antennas(installed: Coverage, system: System) -> tuple[list[str], list[list[str]]]:
    """A header and rows, without the columns that are empty or that the installation sheet has."""
    whole = antenna_table(installed, system)
    rows, others = whole.text_rows, ("X", "Y", "Coax", "Length", "Height")
    kept = [
        place
        for place, title in enumerate(whole.header)
        if title.split()[0] not in others and any(row[place] for row in rows)
    ]
    return [whole.header[each] for each in kept], [[row[each] for each in kept] for row in rows]


def marks(plan: Plan, system: System) -> list[Row]:
    """The goal, and all that is not on the installation sheet. Like walls are only counted: they are many."""
    rows, walls = [], Counter[tuple[str, str, str]]()
    for mark in plan.marks:
        off = ", switched off" * (not mark.on)
        if isinstance(mark, Stopping):
            source = "from the drawing" if mark.drawn else "added by hand"
            walls[source, mark.use.capitalize() + off, _values(mark, system)] += 1
        elif not (mark.on and isinstance(mark, Radio | Reflector)):
            where = f", {located(plan.workings, mark.at)}" if mark.form == "point" else ""
            rows.append((mark.name + where, mark.title + off, _values(mark, system)))
    rows += [(f"{count:,} {source}", kind, values) for (source, kind, values), count in walls.items()]
    return [*rows, ("Layout goal", "", _values(plan.goal, system))]


def _values(owner: Mark | Goal, system: System) -> str:
    return "; ".join(
        f"{each.label}: {written(each, getattr(owner, name), system)}"
        for name, each in declared(owner).items()
        if name != "use" and getattr(owner, name) not in (None, "")  # its kind; and what is left to follow
    )


def notes(findings: Findings) -> list[Row]:
    """The standing, text and places of each note on the plan, the open doubts first."""
    if not (plan := findings.project.plan):
        return []
    rows = []
    for note in (*findings.doubts, *(each for each in plan.notes if each not in findings.doubts)):
        places = [whereabouts(plan.workings, at) for at in note.positions[:_MOST_PLACES]]
        more = len(note.positions) - len(places)
        standing = "Checked" if note.checked else "In doubt" if note.doubt else "Note"
        rows.append((standing, note.text, "; ".join(places + [f"and {more:,} more"] * bool(more))))
    return rows
