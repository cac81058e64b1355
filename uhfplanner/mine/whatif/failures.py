"""What if any one thing fails?"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.feeder import Cabling, Circuit
from uhfplanner.mine.naming import located
from uhfplanner.mine.plan import Amplifier, Cut, Outage, Point, Reflector
from uhfplanner.mine.whatif.losses import Accounts, Loss
from uhfplanner.progress import Progress, stage, unwatched

Kind = Literal["base", "repeater", "reflector", "head end", "amplifier", "cut"]
_SOURCES = ("base", "head end")
_CLEAR_OF_JOINT = 1.5  # m


@dataclass(frozen=True, eq=False)
class Failure:
    kind: Kind
    name: str  # of the device, or where the cut is
    damage: Outage | Cut  # which, added to the plan, gives the map without it
    loss: Loss


class Fault(NamedTuple):
    """One thing wrong with a leaky feeder, and the cells that are then covered."""

    kind: Kind
    name: str
    damage: Outage | Cut
    by_feeder: Bools
    covered: Bools  # by radios too


_FAULTS = WeakKeyDictionary[Coverage, tuple[Fault, ...]]()


def failures(coverage: Coverage, progress: Progress = unwatched) -> tuple[Failure, ...]:
    """What is lost by each radio, reflector, head end, amplifier and worst-placed cut alone, worst first."""
    return _failures(coverage, coverage.plan.active(Reflector), progress)


def worst_failure(coverage: Coverage, progress: Progress = unwatched) -> Failure | None:
    """The `worst` of `failures`, sooner: coarse maps pick the one reflector that may be it."""
    return worst(_failures(coverage, _worst_reflector(coverage, progress), progress))


def _worst_reflector(coverage: Coverage, progress: Progress) -> tuple[Reflector, ...]:
    """If it is worse than any repeater. They are taken out in groups, and a group that matters is halved."""
    if len(reflectors := coverage.plan.active(Reflector)) < 2:
        return reflectors
    rough = Coverage(coverage.scenario, coverage.plan, progress, draft=True)
    accounts = Accounts(rough)
    most = max((each.loss.length for each in _radios(rough, accounts) if each.kind != "base"), default=-1.0)
    found, groups = tuple[Reflector, ...](), [reflectors]
    while groups:
        group = groups.pop()
        without = Coverage(rough.scenario, rough.plan.without(*group), progress, draft=True)
        if (lost := accounts.loss((), without.covered).length) > most:
            if len(group) == 1:
                found, most = group, lost
            else:
                groups += group[len(group) // 2 :], group[: len(group) // 2]
    return found


def _failures(coverage: Coverage, reflectors: Sequence[Reflector], progress: Progress) -> tuple[Failure, ...]:
    accounts, faults = Accounts(coverage), feeder_faults(coverage, progress)
    found = [
        *_radios(coverage, accounts),
        *(Failure(e.kind, e.name, e.damage, accounts.loss([e.damage], e.covered)) for e in faults),
        *_reflectors(coverage, reflectors if coverage.scenario.guided else (), accounts, progress),
    ]
    return tuple(
        sorted(found, key=lambda each: (-each.loss.length, -len(each.loss.places), -each.loss.mine_length))
    )


def worst(found: Sequence[Failure]) -> Failure | None:
    """The first of `failures`, passing over a base or head end if anything else can fail."""
    return min(found, key=lambda each: each.kind in _SOURCES, default=None)


def covered_without(coverage: Coverage, losses: Iterable[int]) -> Iterator[tuple[Bools, Bools]]:
    """With each of these radios dead in turn: those that serve, and the cells that they cover."""
    lit, working = coverage.by_server.spare_db >= 0, coverage.working()
    count = lit[working].sum(axis=0)
    for serving in map(coverage.serving_without, losses):
        yield serving, count > lit[working & ~coverage.working(serving)].sum(axis=0)


def _radios(coverage: Coverage, accounts: Accounts) -> Iterator[Failure]:
    radios = coverage.radios
    for index, (serving, covered) in enumerate(covered_without(coverage, range(len(radios)))):
        radio, damage = radios[index], Outage.of(radios[index])
        cut_off = [radios[each] for each in np.flatnonzero(coverage.serving & ~serving) if each != index]
        loss = accounts.loss([damage], covered, cut_off)
        yield Failure("base" if radio.role == "base" else "repeater", radio.name, damage, loss)


def _reflectors(
    coverage: Coverage, reflectors: Sequence[Reflector], accounts: Accounts, progress: Progress
) -> Iterator[Failure]:
    for done, reflector in enumerate(reflectors):
        watch = stage(progress, done / len(reflectors), f"Trying it without {reflector.name}")
        without = Coverage(coverage.scenario, coverage.plan.without(reflector), watch, draft=coverage.draft)
        silenced = np.flatnonzero(coverage.serving & ~without.serving)
        damage, cut_off = Outage.of(reflector), [coverage.radios[each] for each in silenced]
        yield Failure("reflector", reflector.name, damage, accounts.loss([damage], without.covered, cut_off))


def feeder_faults(coverage: Coverage, progress: Progress = unwatched) -> tuple[Fault, ...]:
    """Each head end and amplifier dead, and each worst-placed cut. They are kept with their coverage."""
    if coverage not in _FAULTS:
        _FAULTS[coverage] = tuple(_faults(coverage, progress))
    return _FAULTS[coverage]


def _faults(coverage: Coverage, progress: Progress) -> Iterator[Fault]:
    """Only the circuit is worked out again: what each span of cable radiates is already known."""
    plan, cabling, radios = coverage.plan, coverage.circuit.cabling, len(coverage.radios)
    by_radios = (coverage.by_server.spare_db[:radios][coverage.serving] >= 0).sum(axis=0) > 0
    trials: list[tuple[Kind, str, Outage | Cut]] = []
    trials += [("head end", each.name, Outage.of(each)) for each in cabling.heads]
    fitted = (each for each in plan.active(Amplifier) if each not in cabling.strays)
    trials += [("amplifier", each.name, Outage.of(each)) for each in fitted]
    for at in dict.fromkeys(_weak_points(coverage.circuit)):
        trials.append(("cut", f"Cut {located(plan.workings, at)}", Cut(name=Cut.title, points=(at,))))
    for done, (kind, name, damage) in enumerate(trials):
        watch = stage(progress, done / len(trials), f"Trying each failure: {name}")
        watch(0.0, "")
        circuit = Circuit(coverage.scenario, Cabling(coverage.layout, plan.adding(damage)))
        covered = np.zeros_like(by_radios)
        for feed in coverage.feeds_of(circuit, watch):
            covered = covered | (coverage.estimate(feed).spare_db >= 0)
        yield Fault(kind, name, damage, covered, covered | by_radios)


def _weak_points(circuit: Circuit) -> Iterator[Point]:
    """Just beyond each head end and splitter, and each end of where two cables share a passage.

    A cut anywhere else does no more harm than one of these, or than a dead amplifier.
    """
    cabling = circuit.cabling
    for piece in cabling.pieces:
        inset = min(_CLEAR_OF_JOINT, piece.length / 2)
        for joint, station in zip(piece.joints, np.add(piece.stations, (inset, -inset)), strict=True):
            leaves = any(
                each.piece is piece and abs(each.start - station) < 2 * inset for each in circuit.spans
            )
            if joint.head or (joint.ways > 1 and leaves):
                yield piece.cable.course.at(station)
    passed = [cable.course.passed(0, cable.course.length) for cable in cabling.cables]
    passes = Counter(cell for each in passed for cell in each.cells.tolist())
    seen: set[int] = set()
    for each in passed:
        between = cabling.layout.cell_node[each.cells] < 0
        cells, points = each.cells[between].tolist(), each.points[between].tolist()
        edges = np.flatnonzero(np.diff([passes[cell] > 1 for cell in cells], prepend=False, append=False))
        for end in (edges.reshape(-1, 2) - (0, 1)).ravel():
            if cells[end] not in seen:
                seen.add(cells[end])
                yield points[end][0], points[end][1]
