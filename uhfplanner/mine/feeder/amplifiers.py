"""Where the amplifiers go."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from uhfplanner.errors import InputError
from uhfplanner.mine.feeder.cabling import SAME_JOINT, Cabling
from uhfplanner.mine.feeder.circuit import Circuit, Span
from uhfplanner.mine.passages.layout import Layout, layout_of
from uhfplanner.mine.plan import Amplifier, Feeder, Plan, Point
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress, unwatched

SAG_DB = 20.0  # gives the 350 m between amplifiers that is usual at UHF
_LET_OFF_DB = 3.0  # the last of a cable may sag this much more, to save an amplifier
_CLOSEST = 4 * SAME_JOINT
_MOST = 500
_PLAIN = Amplifier(name=Amplifier.title, points=((0.0, 0.0),))


def with_amplifiers(
    scenario: Scenario,
    plan: Plan,
    progress: Progress = unwatched,
    *,
    like: Amplifier = _PLAIN,
    sag_db: float = SAG_DB,
) -> Plan:
    """The plan with an amplifier, `like` that one, wherever the level has sagged so far.

    Those on a cable stay, and those on none are used first. A cable that is fed from both ends gets what
    it needs from either end alone, and then whatever keeps its amplifiers from starving once it is joined.
    """
    if not plan.active(Feeder):
        raise InputError("There is no leaky feeder to put amplifiers on. Lay one first.")
    layout = layout_of(plan.workings, progress)
    first = Cabling(layout, _unjoined(plan))
    spare, tried = list(first.strays), set[tuple[str, Point]]()
    for alone in (*range(len(first.heads)), None):
        while True:
            progress(0.0, "Placing amplifiers")
            circuit = _circuit(scenario, layout, plan, alone)
            spans = _starving(circuit) if alone is None else circuit.spans
            found = [each for each in _wanted(circuit, spans, like, sag_db) if each not in tried]
            if not found:
                break
            tried.update(found)
            if len(tried) > _MOST:
                raise InputError(
                    f"This cable would need over {_MOST} amplifiers. Check its loss and their gain."
                )
            for feeder, at in found:
                if spare:
                    plan = plan.changing(plan.marks.index(spare.pop(0)), points=(at,), feeder=feeder)
                else:
                    name = plan.free_name(Amplifier.title)
                    plan = plan.adding(replace(like, name=name, points=(at,), feeder=feeder))
    return plan


def _circuit(scenario: Scenario, layout: Layout, plan: Plan, alone: int | None) -> Circuit:
    """Fed by one head end `alone`; or with none, as it is laid."""
    if alone is None:
        return Circuit(scenario, Cabling(layout, plan.undamaged()))
    cabling = Cabling(layout, _unjoined(plan))
    for number, joint in enumerate([each for each in cabling.joints if each.head]):
        joint.head = joint.head if number == alone else None
    return Circuit(scenario, cabling)


def _unjoined(plan: Plan) -> Plan:
    """Undamaged, and with each ring open at its end, as a cut would leave it."""
    marks = (
        replace(each, far_end="load") if isinstance(each, Feeder) and each.far_end == "joined" else each
        for each in plan.undamaged().marks
    )
    return replace(plan, marks=tuple(marks))


def _starving(circuit: Circuit) -> list[Span]:
    """The spans that lead to a starved amplifier from the one before it."""
    starved = {each.amplifier for each in circuit.stages if each.state == "starved"}
    leading: set[Span | None] = set()
    for span in reversed(circuit.spans):
        start, stop = span.piece.joints[:: -1 if span.start > span.stop else 1]
        if starved.intersection(stop.amplifiers):
            leading.add(span)
        if span in leading and not start.amplifiers:
            leading.add(span.before)
    return [each for each in circuit.spans if each in leading]


def _wanted(
    circuit: Circuit, spans: list[Span], like: Amplifier, sag_db: float
) -> Iterator[tuple[str, Point]]:
    """Along the first span of each branch that sags too far. What lies beyond must be worked out again."""
    kind = circuit.amplifier_type(like)
    lowest = {each: each.end_db for each in spans}  # before the next amplifier
    after: dict[Span, list[Span]] = defaultdict(list)
    for span in reversed(spans):
        if span.before and not span.piece.joints[span.start > span.stop].amplifiers:
            lowest[span.before] = min(lowest[span.before], lowest[span])
            after[span.before].append(span)
    changed: set[Span] = set()
    for span in spans:
        if span.before in changed:
            changed.add(span)
            continue
        restored = min(circuit.ceiling_db(span.head, kind), 0.0)
        sag = kind.gain if like.gain is not None else min(sag_db, kind.gain)
        needed = partial(_along, sag_db=sag)
        places = list(needed(span, span.gain_db - restored, span.end_db - lowest[span]))
        if not places and span.length > 2 * _CLOSEST:  # one before a splitter may save one on each branch
            branches = [(each, each.end_db - lowest[each]) for each in after[span]]
            without, with_one = (
                sum(len(list(needed(each, each.gain_db - start, further))) for each, further in branches)
                for start in (restored, span.end_db)
            )
            places = [span.length - _CLOSEST] * (len(branches) > 1 and with_one + 1 < without)
        for along in places:
            changed.add(span)
            yield span.piece.cable.feeder.name, span.at(along)


def _along(span: Span, gain_db: float, further_db: float, sag_db: float) -> Iterator[float]:
    """It starts at `gain_db` against what an amplifier gives, and falls `further_db` more beyond its end."""
    slope, along = max(span.sheet.loss_db_per_m, 1e-9), 0.0
    while gain_db - slope * (span.length - along) - further_db < -sag_db - _LET_OFF_DB:
        along += max((gain_db + sag_db) / slope, _CLOSEST)
        if along > span.length - _CLOSEST / 2:
            return
        gain_db = 0.0
        yield along
