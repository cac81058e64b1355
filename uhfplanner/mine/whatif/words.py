"""What is lost, in words and colours: the same in the window, the commands and the report."""

import math
from collections.abc import Iterable, Iterator

from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.doubts import listed
from uhfplanner.mine.naming import whereabouts
from uhfplanner.mine.plan import Plan, Point, Route
from uhfplanner.mine.shading import Shading, picking_out
from uhfplanner.mine.whatif.failures import Failure
from uhfplanner.mine.whatif.losses import Loss
from uhfplanner.model.units import LENGTH, System

FAILURE_HEADER = ("If this fails", "Talk is lost in", "Share", "Target", "What is lost")
LOSS_HEADER = ("Name", "What is lost", "Where")
_MOST_IN_A_SENTENCE = 3


def failure_sentence(failure: Failure, system: System) -> str:
    event = (
        failure.name.replace("Cut", "the feeder is cut", 1) if failure.kind == "cut" else failure.damage.name
    )
    return f"If {event}, {_outcome(failure.loss, system)}."


def sentence(loss: Loss, system: System) -> str:
    return f"With this damage, {_outcome(loss, system)}."


def detail(loss: Loss, system: System) -> str:
    """What the sentence leaves out."""
    sentences = [f"In all, {_length(loss.mine_length, system)} of passage loses talk."] * bool(
        len(loss.cells)
    )
    if loss.cut_off:
        sentences.append(f"No link is left to {listed(loss.cut_off)}.")
    if loss.never_reached:
        sentences.append(f"{listed(loss.never_reached)} had no talk to begin with.")
    return " ".join(sentences)


def _outcome(loss: Loss, system: System) -> str:
    if not loss.length:
        return "nothing that must be covered is lost"
    if not (loss.places or loss.parts):
        return f"talk is lost in {_length(loss.length, system)} ({_share(loss)}) of the mine"
    where = [f"at {listed(loss.places, _MOST_IN_A_SENTENCE)}"] if loss.places else []
    where += [
        f"{'along' if isinstance(mark, Route) else 'in'} {_length(length, system)} of {mark.name}"
        for mark, length, _ in loss.parts[:_MOST_IN_A_SENTENCE]
    ]
    if more := len(loss.parts[_MOST_IN_A_SENTENCE:]):
        where.append(f"in {more} more")
    return "talk is lost " + ", and ".join(filter(None, (", ".join(where[:-1]), where[-1])))


def named(loss: Loss, system: System) -> str:
    """Every place, route, area and link that is lost."""
    parts = (f"{_length(each.length, system)} of {each.mark.name}" for each in loss.parts)
    return "; ".join(
        (*(each.name for each in loss.places), *parts, *(f"{each.name}'s link" for each in loss.cut_off))
    )


def failure_rows(failures: Iterable[Failure], system: System) -> list[list[str]]:
    """Text for the columns of `FAILURE_HEADER`. Lengths and shares are of what must be covered."""
    return [
        [
            each.name,
            _length(each.loss.length, system) if each.loss.length else "none",
            _share(each.loss),
            "still met" if each.loss.goal_met else "not met",
            named(each.loss, system),
        ]
        for each in failures
    ]


def loss_rows(plan: Plan, loss: Loss, system: System) -> list[tuple[Point, list[str]]]:
    """Text for the columns of `LOSS_HEADER`, each row with a point to show it by. Places come first."""
    return [
        (at, [name, what, where or whereabouts(plan.workings, at)])
        for at, name, what, where in _lost(plan, loss, system)
    ]


def _lost(plan: Plan, loss: Loss, system: System) -> Iterator[tuple[Point, str, str, str]]:
    yield from ((each.at, each.name, "cut off", "") for each in loss.places)
    for mark, length, stretches in loss.parts:
        for each in stretches:
            apart = math.dist(each.start, each.end) > plan.workings.room_width
            ends = (whereabouts(plan.workings, at) for at in (each.start, each.end)[: 1 + apart])
            yield each.start, mark.name, _length(each.length, system), " to ".join(ends)
        if not stretches:
            yield mark.at, mark.name, f"{_length(length, system)} of passage", "inside its outline"
    yield from ((each.at, each.name, "its link", "") for each in loss.cut_off)
    yield from ((each.at, each.name, "had no talk before", "") for each in loss.never_reached)


def shaded(damaged: Coverage, loss: Loss) -> Shading:
    """The damaged mine's own map, with what it has lost picked out."""
    return picking_out(damaged, [("Lost", loss.cells)])


def _share(loss: Loss) -> str:
    return "under 1 %" if 0 < loss.share < 0.01 else f"{100 * loss.share:.0f} %"


def _length(length: float, system: System) -> str:
    return LENGTH.write(length, system, 3 if length > 30 else 2)
