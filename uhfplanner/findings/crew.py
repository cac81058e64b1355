"""What the crew is told, on the notice and in the briefing. None of it sends anyone anywhere."""

from collections.abc import Sequence

from uhfplanner.findings.escapeways import Gap, Walk, distance
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.naming import place_name
from uhfplanner.mine.placement import covered_share
from uhfplanner.mine.plan import Area, Damage, Place, Point, Reflector, Route
from uhfplanner.model.scenario import NUMBERS, Scenario
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.model.units import LENGTH, System
from uhfplanner.project import Project

ESCAPE_PLAN_FIRST = "The mine's escape plan comes first. Never leave an escapeway to look for signal."
IF_UNHEARD = "If nobody answers, keep to the escape plan and call again as you go."
PREDICTION = "This map is a prediction. There can be dead spots even where the radio should work."
STATES = ("No radio", "Do not rely on it", "Radio should work")  # in the order of `shading`'s


def holding(scenario: Scenario, system: System) -> str:
    way = "upright, with its antenna pointing at the roof"
    if scenario.rx_polarization == "h":
        way = "flat, with its antenna level and pointing at a rib"
    return f"Hold the radio {way}, about {LENGTH.write(scenario.rx_height, system, 2)} above the floor."


def corner_in_reach(scenario: Scenario) -> Scenario:
    """With the corner brought nearer, if too little would reach it to show what a reflector does."""
    if not scenario.guided or scenario.corner_distance <= (far := DistanceStudy(scenario).range) / 2:
        return scenario
    return scenario.changed(corner_distance=max(far / 3, NUMBERS["corner_distance"].limits[0]))


def reach(coverage: Coverage) -> str:
    """How much has talk, of what must be covered."""
    plan = coverage.plan
    marked = {"routes": Route, "areas": Area, "places": Place}
    kinds = " and ".join(name for name, kind in marked.items() if plan.active(kind))
    what = f"the marked {kinds.replace(' and ', ', ', kinds.count(' and ') == 2)}" if kinds else "the mine"
    return f"{shading.percent(covered_share(coverage))} of {what}"


def routes(walks: Sequence[Walk]) -> str:
    gaps = sum(bool(each.gaps) for each in walks)
    if not walks:
        said = "No escapeway can be shown on this plan."
    elif gaps:
        which = "this route" if len(walks) == 1 else f"{gaps} of the {len(walks)} routes"
        said = f"The signal has gaps on {which}. Stay on the escapeway through a gap."
    else:
        said = f"The radio should work all along {'this route' if len(walks) == 1 else 'each route shown'}."
    return said


def unknown(names: Sequence[str]) -> str:
    """Of what could not be judged."""
    return f"Nothing is known of: {', '.join(names)}." if names else ""


def rules(project: Project, system: System) -> list[str]:
    plan = project.plan
    hung = "Do not move, turn or park in front of a reflector or an antenna."
    if not (plan and plan.active(Reflector)):
        hung = "Do not move an antenna or a cable, or park in front of one."
    return [
        holding(project.scenario, system),
        IF_UNHEARD,
        f"{hung} Report any damage.",
        "A fall or a loss of power can take the signal away anywhere.",
    ]


def places(coverage: Coverage) -> list[str]:
    """Refuges and the like: first those that have no reliable talk."""
    marks = coverage.plan.active(Place)
    talk = coverage.covered[coverage.layout.nearest_cell([each.at for each in marks])] if marks else ()
    return [
        f"{words} {listed(found)}."
        for words, wanted in (("Do not rely on the radio at", False), ("The radio should work at", True))
        if (found := [mark for mark, has in zip(marks, talk, strict=True) if has == wanted])
    ]


def along(walk: Walk, system: System, most: int) -> list[str]:
    """A sentence for each gap, in the order that they are met. Of more than `most`, the longest."""
    if not walk.gaps:
        return ["The radio should work all the way."]
    if not (walk.states == shading.TALK).any():
        return ["There is no reliable signal anywhere along it."]
    longest = sorted(walk.gaps, key=lambda gap: -gap.length)[:most]
    said = [_gap(walk, gap, system) for gap in walk.gaps if gap in longest]
    if rest := [gap.length for gap in walk.gaps if gap not in longest]:
        said.append(f"Other gaps: {len(rest)}, of up to {distance(max(rest), system)}.")
    return said


def _gap(walk: Walk, gap: Gap, system: System) -> str:
    before, after = walk.bounds(gap, system)
    lost = f"No reliable signal for {distance(gap.length, system)} between {before} and {after}."
    if gap.before and gap.after:
        return f"{lost} It returns at either."
    return f"{lost} It returns at {before if gap.before else after}." if gap.before or gap.after else lost


def readout(coverage: Coverage, point: Point) -> str:
    """What holds at one spot, with no word of where a better one is."""
    if not coverage.layout.inside(point)[0]:
        return ""
    state = shading.cell_states(coverage)[coverage.layout.nearest_cell(point)[0]]
    return f"{STATES[state]}\n{place_name(coverage.plan.workings, point)}".strip()


def damage_warning(damage: Sequence[Damage]) -> str:
    return f"Not the mine as it stands: this supposes damage ({listed(damage)})." if damage else ""


def caution_count(count: int) -> str:
    """An engineer's cautions name remedies, which a crew might take for orders."""
    return f"The report has {count} caution{'s' * (count > 1)} about this prediction." if count else ""
