"""Sentences and tables about a layout, the same in the window, on the command line and on paper."""

from collections.abc import Iterable, Sequence

from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.naming import place_name
from uhfplanner.mine.placement.chains import repeaters_of, survives
from uhfplanner.mine.placement.proposal import Proposal
from uhfplanner.mine.placement.verdicts import Verdict, covered_share
from uhfplanner.mine.plan import Mark, Place, Plan, Radio, Route
from uhfplanner.mine.shading import in_hand, percent
from uhfplanner.model.units import LENGTH, PERCENT, System

VERDICT_HEADER = ("Must be covered", "Length", "Covered", "Target", "Largest gap", "Weakest point (X, Y)")


def sentence(coverage: Coverage, verdicts: Sequence[Verdict]) -> str:
    """Whether the plan's goal is met; and if not, what falls furthest short."""
    target = PERCENT.write(coverage.plan.goal.target, "m")
    missed = [each for each in verdicts if not each.met]
    if missed:
        worst = min(missed, key=lambda each: each.share)
        others = f", and {len(missed) - 1} more fall{'s' * (len(missed) == 2)} short" * (len(missed) > 1)
        return f"The {target} target is not met: {_shortcoming(worst)}{others}."
    if coverage.plan.goal.survive_one and not survives(coverage):
        return f"The {target} target is met, but not if a repeater fails."
    spare = ", even if a repeater fails" * bool(coverage.plan.goal.survive_one and repeaters_of(coverage))
    return f"The {target} target is met{spare}: the crew can talk in {_reach(coverage, verdicts)}."


def _shortcoming(verdict: Verdict) -> str:
    if verdict.fault:
        return f"{verdict.name} cannot be judged"
    if isinstance(verdict.mark, Place):
        return f"there is no reliable talk at {verdict.name}"
    return f"the crew can talk in {percent(verdict.share)} of {verdict.name if verdict.mark else 'the mine'}"


def _reach(coverage: Coverage, verdicts: Sequence[Verdict]) -> str:
    return f"{percent(covered_share(coverage))} of {'what is marked' if verdicts[0].mark else 'the mine'}"


def offer(proposal: Proposal, steps: int | None = None) -> str:
    """What the first so many steps of a proposal add and cost, or all of them."""
    taken = proposal.steps[:steps]
    if not proposal.steps:
        return "Nothing needs to be added." if proposal.target_met else "No device that helps was found."
    if not taken:
        return "Add nothing."
    return f"Add {devices(step.device for step in taken)}, at a cost of {money(taken[-1].cost)}."


def devices(marks: Iterable[Mark]) -> str:
    """How many there are of each kind."""
    kinds = ["repeater" if isinstance(mark, Radio) else "reflector" for mark in marks]
    counts = {kind: kinds.count(kind) for kind in ("repeater", "reflector") if kind in kinds}
    return " and ".join(f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items())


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
