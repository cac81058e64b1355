"""The report's first page: the answer, four figures, and what they assume."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from uhfplanner import origins
from uhfplanner.files.equipment_tables import bill_of, wirings_of
from uhfplanner.findings.escapeways import distance
from uhfplanner.findings.gathering import Findings
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage, where_to_survey
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.feeder import words as feeder_words
from uhfplanner.mine.placement import covered_share
from uhfplanner.mine.placement import words as layout_words
from uhfplanner.mine.plan import Belt, Plan, Region, Stopping, Vehicle
from uhfplanner.mine.whatif import Failure, worst
from uhfplanner.mine.whatif import words as failure_words
from uhfplanner.model import validity
from uhfplanner.model.link import budget
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.model.units import FREQUENCY, LENGTH, PERCENT, POWER, RATE
from uhfplanner.text import counted

SOURCES = ("base", "head end")
"""The kinds of failure that no layout of other devices can make up for."""

_ORIGINS: dict[origins.Kind, str] = {
    "survey": "fitted to the survey",
    "typed": "as given",
    "drawing": "measured on the plan",
    "unknown": "source not recorded",
}


class Figure(NamedTuple):
    title: str
    value: str
    note: str
    standing: Literal["good", "bad", ""] = ""


def answers(findings: Findings, *, failures: bool = True) -> Iterator[str]:
    """The most important first. To try all the `failures` takes time."""
    coverage = findings.coverage
    if findings.blank:
        yield "The plan has no roadways yet, so it shows no coverage."
    elif not coverage:
        yield from ranges(findings)
    elif not coverage.servers:
        yield "No radio or feeder is working on this plan, so it shows no coverage."
    else:
        yield layout_words.sentence(coverage, findings.verdicts)
        if failures:
            yield " ".join(single_failures(findings, coverage))
        yield f"{shading.sentence(coverage)} {shading.detail(coverage, findings.bare_share)}"
        if coverage.circuit.cabling.cables:
            yield feeder_words.sentence(coverage.circuit, findings.system)


def ranges(findings: Findings) -> Iterator[str]:
    if findings.has_ranges:
        yield DistanceStudy(findings.typical.scenario).sentence(findings.system)
        yield CornerStudy(findings.typical.scenario).sentence(findings.system)


def single_failures(findings: Findings, coverage: Coverage) -> Iterator[str]:
    others = [each for each in findings.failures if each.kind not in SOURCES]
    met = all(each.met for each in findings.verdicts)
    if met and others:
        missed = sum(not each.loss.goal_met for each in others)
        tried = f"({_kinds(others)}{_aside(findings)})"
        yield (
            f"Of the single failures {tried}, {missed:,} would miss the target."
            if missed
            else f"The target holds through any one failure {tried}."
        )
    if (first := gravest(findings)) and first.kind not in SOURCES and first.loss.length:
        yield failure_words.failure_sentence(first, findings.system)
    if source := next((each for each in findings.failures if each.kind in SOURCES), None):
        everything = 0 < len(source.loss.cells) == coverage.covered.sum()
        yield (
            f"If {source.name} fails, there is no talk anywhere."
            if everything
            else failure_words.failure_sentence(source, findings.system)
        )


def gravest(findings: Findings) -> Failure | None:
    """`worst`, but one that cuts a place off or misses the target comes before one that only loses more."""
    return worst(sorted(findings.failures, key=lambda each: (not each.loss.places, each.loss.goal_met)))


def _kinds(failures: Sequence[Failure]) -> str:
    counts = Counter("cable cut" if each.kind == "cut" else each.kind for each in failures)
    return ", ".join(counted(count, kind) for kind, count in counts.items())


def _aside(findings: Findings) -> str:
    counts = Counter(each.kind for each in findings.failures if each.kind in SOURCES)
    kinds = " and ".join(kind + "s" * (counts[kind] > 1) for kind in sorted(counts))
    return f"; the {kinds} aside" * bool(kinds)


def figures(findings: Findings) -> list[Figure]:
    if not (findings.coverage and findings.installed):
        return []
    shown = _covered(findings, findings.coverage), _failure(findings), _cost(findings.installed)
    return [*filter(None, shown), _calibration(findings)]


def _covered(findings: Findings, coverage: Coverage) -> Figure:
    verdicts, target = findings.verdicts, PERCENT.write(coverage.plan.goal.target, "m")
    met, faulty = sum(each.met for each in verdicts), sum(bool(each.fault) for each in verdicts)
    note = f"of the mine; the target is {target}"
    if verdicts[0].mark:
        judged = "could be judged" if faulty else "is marked"
        note = f"of what {judged}; target met for {met:,} of {len(verdicts):,}"
    share = shading.percent(covered_share(coverage))
    return Figure("Talk in", share, note, "good" if met == len(verdicts) else "bad")


def _failure(findings: Findings) -> Figure | None:
    if not (first := gravest(findings)):
        return None
    loss, title = first.loss, "Worst single failure"
    aside = _aside(findings) * (first.kind not in SOURCES)
    standing: Literal["good", "bad"] = "good" if loss.goal_met else "bad"
    if not loss.length:
        return Figure(title, "No loss", f"of what must be covered{aside}", "good" if loss.goal_met else "")
    event = "the feeder is cut" if first.kind == "cut" else f"{first.name} fails"
    if loss.places:
        return Figure(title, counted(len(loss.places), "place"), f"cut off if {event}{aside}", standing)
    what = "of what is marked" if findings.verdicts[0].mark else "of the mine"
    return Figure(
        title, distance(loss.length, findings.system), f"{what} is lost if {event}{aside}", standing
    )


def _cost(installed: Coverage) -> Figure:
    bill = bill_of(installed)
    if not bill.lines:
        return Figure("Total cost", "None", "nothing on the plan has a price")
    assumed = [line.assumed for line in bill.lines]
    basis = "assumed" if all(assumed) else "partly assumed" if any(assumed) else "given"
    without = "; base radio not priced" * bool(unpriced(installed))
    return Figure("Total cost", layout_words.money(round(bill.total, 2)), f"at {basis} prices{without}")


def unpriced(installed: Coverage) -> str:
    """The bases that the bill leaves out."""
    bases = [each.radio for each in wirings_of(installed) if each.radio.role == "base" and not each.kind]
    return listed(bases) if bases else ""


def _calibration(findings: Findings) -> Figure:
    scenario, standing = findings.scenario, validity.standing(findings.scenario)
    if not scenario.calibration:
        return Figure("Calibration", "Uncalibrated", "no survey has checked it", "bad")
    if validity.trusted(scenario):
        return Figure("Calibration", "Calibrated", standing.removeprefix("calibrated, "), "good")
    return Figure("Calibration", "Check the fit", standing, "bad")


def assumptions(findings: Findings) -> list[tuple[str, str]]:
    """Each is a subject, and what is taken to be so of it."""
    scenario, system, coverage = findings.scenario, findings.system, findings.coverage
    found = origins.of(findings.project)

    def source(name: str) -> str:
        return _ORIGINS.get(found[name].kind, "assumed")

    held = shading.antennas_held(coverage) if coverage else validity.antennas_held(scenario)
    rooms = f"An entry {LENGTH.write(scenario.width, system, 3)} wide ({source('width')})"
    if coverage:
        rooms = f"Usually {LENGTH.write(coverage.plan.workings.room_width, system, 3)} wide, as drawn"
    clutter = "None: the entries are taken to be empty, which is the best case"
    if scenario.clutter_loss:
        clutter = f"An extra loss of {RATE.write(scenario.clutter_loss, system, 3)}"
    rows = {
        "Talk": f"Both ways at {FREQUENCY.write(scenario.frequency, system)}, at "
        f"{PERCENT.write(scenario.reliability, system)} of spots even at the edge: at least "
        f"{budget(scenario).margin_db:.1f} dB is held back for fading and the model's uncertainty.",
        "Radios": f"{held.capitalize()}. The handheld sends {POWER.write(scenario.rx_power, system, 3)} "
        f"from {LENGTH.write(scenario.rx_height, system, 3)} above the floor.",
        "Entries": f"{rooms}, under a roof {LENGTH.write(scenario.height, system, 3)} high "
        f"({source('height')}).",
        "Clutter": f"{clutter} ({source('clutter_loss')}).",
    }
    if coverage:
        rows["Talk"] += " Marginal has a signal, but not that margin."
        rows["Entries"] += _regions(coverage.plan, "height", "roof")
        rows["Clutter"] += _regions(coverage.plan, "clutter_loss", "clutter") + _obstacles(coverage.plan)
        rows["Feeder"] = feeder_words.further_heads(coverage.circuit)
        rows["Walls"] = _walls(coverage.plan)
        rows["How sure"] = shading.survey_advice(coverage, where_to_survey(coverage, 1))
    return [(subject, text) for subject, text in rows.items() if text]


def _regions(plan: Plan, name: str, what: str) -> str:
    own = [each for each in plan.active(Region) if getattr(each, name) is not None]
    return f" The {what} differs in {listed(own, 3)}." if own else ""


def _obstacles(plan: Plan) -> str:
    counts = (len(plan.active(Belt)), "belt"), (len(plan.active(Vehicle)), "parked vehicle")
    marked = " and ".join(counted(*each) for each in counts if each[0])
    return f" Marked besides: {marked}." if marked else ""


def _walls(plan: Plan) -> str:
    if not (walls := plan.active(Stopping)):
        return "No stopping, door or seal is on the plan, so none stands in the signal's way."
    kinds = ", ".join(counted(count, use) for use, count in Counter(each.use for each in walls).items())
    losses = [each.loss_db for each in walls]
    span = " to ".join(dict.fromkeys(f"{each:g}" for each in (min(losses), max(losses))))
    given = sum(each.loss is not None for each in walls)
    basis = "as given" if given == len(walls) else "partly given" if given else "none measured in a mine"
    return f"{kinds}; {span} dB lost through each ({basis})."
