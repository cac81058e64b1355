"""Sentences and tables about a layout, the same in the window, on the command line and on paper."""

from collections.abc import Iterable, Sequence

from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.feeder import course_of
from uhfplanner.mine.naming import place_name
from uhfplanner.mine.placement.chains import repeaters_of, survives, vital_sources
from uhfplanner.mine.placement.comparison import Comparison, Offer, Sort
from uhfplanner.mine.placement.proposal import Proposal
from uhfplanner.mine.placement.verdicts import Verdict, covered_share
from uhfplanner.mine.plan import Amplifier, Feeder, Place, Plan, Radio, Reflector, Route
from uhfplanner.mine.shading import in_hand, percent
from uhfplanner.mine.whatif import Failure
from uhfplanner.model.units import LENGTH, PERCENT, System

VERDICT_HEADER = ("Must be covered", "Length", "Covered", "Target", "Largest gap", "Weakest point (X, Y)")
OFFER_HEADER = ("Layout", "Cost", "Covered", "Target", "Spare", "Worst failure, base aside", "What it adds")
_SORTS: dict[Sort, str] = {
    "nodes": "Nodes",
    "antennas": "Nodes, aimed antennas",
    "reflectors": "Nodes with reflectors",
    "feeder": "Leaky feeder",
    "mixed": "Mixed",
}
_NONE: dict[Sort, str] = {
    "nodes": "None was found that helps",
    "antennas": "None was found that beats plain nodes",
    "reflectors": "None was found that saves anything",
    "feeder": "None was found that helps",
    "mixed": "None was found that beats its parts",
}


def sentence(coverage: Coverage, verdicts: Sequence[Verdict]) -> str:
    """Whether the plan's goal is met; and if not, what falls furthest short."""
    target = PERCENT.write(coverage.plan.goal.target, "m")
    missed = [each for each in verdicts if not each.met]
    if missed:
        worst = min(missed, key=lambda each: each.share)
        others = f", and {len(missed) - 1} more fall{'s' * (len(missed) == 2)} short" * (len(missed) > 1)
        return f"The {target} target is not met: {_shortcoming(worst)}{others}."
    failing = a_failure(coverage) if coverage.plan.goal.survive_one else ""
    if failing and not survives(coverage):
        return f"The {target} target is met, but not if {failing}."
    spare = f", even if {failing}" * bool(failing)
    return f"The {target} target is met{spare}: the crew can talk in {_reach(coverage, verdicts)}."


def proviso(coverage: Coverage) -> str:
    """What a layout that survives one failure still rests on, if anything."""
    if not (coverage.plan.goal.survive_one and survives(coverage)):
        return ""
    vital = vital_sources(coverage)
    said = [f"It is not met if {' or '.join(vital)} fails."] * bool(vital)
    return " ".join(said + ["Reflectors are taken to stand."] * bool(coverage.plan.active(Reflector)))


def a_failure(coverage: Coverage) -> str:
    """What this layout has to survive, if anything."""
    circuit = coverage.circuit
    failing = ["a repeater"] * bool(repeaters_of(coverage)) + ["an amplifier"] * bool(circuit.stages)
    events = [f"{' or '.join(failing)} fails"] * bool(failing) + ["the feeder is cut"] * bool(circuit.spans)
    return " or ".join(events)


def _shortcoming(verdict: Verdict) -> str:
    if verdict.fault:
        return f"{verdict.name} cannot be judged"
    if isinstance(verdict.mark, Place):
        return f"there is no reliable talk at {verdict.name}"
    return f"the crew can talk in {percent(verdict.share)} of {verdict.name if verdict.mark else 'the mine'}"


def _reach(coverage: Coverage, verdicts: Sequence[Verdict]) -> str:
    return f"{percent(covered_share(coverage))} of {'what is marked' if verdicts[0].mark else 'the mine'}"


def offer(proposal: Proposal, system: System, steps: int | None = None) -> str:
    """What the first so many steps of a proposal add and cost, or all of them."""
    taken = proposal.steps[:steps]
    if not proposal.steps:
        return "Nothing needs to be added." if proposal.target_met else "No device that helps was found."
    if not taken:
        return "Add nothing."
    return f"Add {devices(proposal, system, steps)}, at a cost of {money(round(taken[-1].cost))}."


def devices(proposal: Proposal, system: System, steps: int | None = None) -> str:
    """How much there is of each kind."""
    added, layout = proposal.devices(steps), proposal.coverage.layout
    radios, feeders = ([each for each in added if isinstance(each, kind)] for kind in (Radio, Feeder))
    cabling = proposal.coverage.circuit.cabling
    cable = sum(course_of(layout, each.points).length for each in feeders)
    aimed = [each.antenna for radio in added if isinstance(radio, Radio) for each in radio.mountings.values()]
    aimed += [each.antenna for each in added if isinstance(each, Feeder)]
    counts = {
        "head end": sum(head.feeder in feeders for head in cabling.heads),
        "amplifier": sum(isinstance(each, Amplifier) for each in added),
        "repeater": len(radios),
        "aimed antenna": sum(map(bool, aimed)),
        "reflector": sum(isinstance(each, Reflector) for each in added),
    }
    parts = [f"{_length(cable, system)} of feeder"] * bool(cable)
    parts += (f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count)
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def title(offered: Offer) -> str:
    alone = offered.proposal and not any(isinstance(each, Radio) for each in offered.proposal.devices())
    return "Reflectors alone" if alone and offered.sort == "reflectors" else _SORTS[offered.sort]


def why_none(offered: Offer) -> str:
    return _NONE[offered.sort]


def offer_rows(comparison: Comparison, system: System) -> list[list[str]]:
    """Text for the columns of `OFFER_HEADER`."""
    return [[title(each), *_offer_row(each, system)] for each in comparison.offers]


def _offer_row(offered: Offer, system: System) -> list[str]:
    if not (proposal := offered.proposal):
        return ["", "", "", "", "", why_none(offered)]
    return [
        money(round(proposal.cost)),
        percent(proposal.share),
        "met" if proposal.target_met else "not met",
        "" if offered.spare_db is None else f"{offered.spare_db:.1f} dB",
        _worst(offered.worst, system),
        devices(proposal, system),
    ]


def _worst(failure: Failure | None, system: System) -> str:
    if not (failure and failure.loss.length):
        return "nothing"
    places = failure.loss.places
    named = f", {places[0].name}" if len(places) == 1 else f", {len(places)} places" * bool(places)
    return (
        f"{'A cut' if failure.kind == 'cut' else failure.name}: {_length(failure.loss.length, system)}{named}"
    )


def money(cost: float) -> str:
    return f"{cost:,.2f}".removesuffix(".00")


def unmet_sentences(proposal: Proposal, system: System) -> list[str]:
    """Where and why the whole proposal falls short, longest part first."""
    layout, plan, sentences = proposal.coverage.layout, proposal.start, []
    for part in proposal.unmet:
        centres = layout.cell_centre[part.cells]
        middle = centres[((centres - centres.mean(axis=0)) ** 2).sum(axis=1).argmin()]
        sentences.append(f"{_length(part.length, system)} near {_where(plan, middle.tolist())}: {part.why}")
    return sentences


def verdict_rows(plan: Plan, verdicts: Iterable[Verdict], system: System) -> list[list[str]]:
    """Text for the columns of `VERDICT_HEADER`."""
    return [_verdict_row(plan, each, system) for each in verdicts]


def _verdict_row(plan: Plan, verdict: Verdict, system: System) -> list[str]:
    if verdict.weakest_at is None:
        return [verdict.name, "", "", "not met", "", verdict.fault]
    spot, gap = isinstance(verdict.mark, Place), _length(verdict.longest_gap, system)
    gap += "" if isinstance(verdict.mark, Route) else " of passage, in one patch"
    return [
        verdict.name,
        "" if spot else _length(verdict.length, system),
        percent(verdict.share),
        "met" if verdict.met else "not met",
        "" if spot else gap if verdict.longest_gap else "none",
        f"{weakest(verdict)} at {_where(plan, verdict.weakest_at)}",
    ]


def weakest(verdict: Verdict) -> str:
    if (margin := verdict.weakest_margin_db) is None:
        return "no signal"
    return in_hand(margin)


def _length(length: float, system: System) -> str:
    return LENGTH.write(length, system, 3 if length > 30 else 2)


def _where(plan: Plan, point: Sequence[float]) -> str:
    drawn = "{}, {}".format(*(round(each) for each in plan.workings.frame.to_drawing(point).tolist()))
    name = place_name(plan.workings, (point[0], point[1]))
    return f"{drawn} ({name})" if name else drawn
