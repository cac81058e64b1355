"""What the user should know before trusting a map, in plain sentences."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats
from uhfplanner.mine.coverage.fittings import Reflectors
from uhfplanner.mine.coverage.passages import Passages, passages_in
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Plan, Radio, Reflector, Region, Stopping
from uhfplanner.mine.plan.workings import Frame
from uhfplanner.model.validity import guide_cautions

_BELOW_CUTOFF = "The frequency is below cut-off, where no wave travels. Raise the frequency."
_NO_ROWS = "the pillars stand in no rows"
_STOPE = "there is a large open space"

_IN_LINE = np.radians(10)
_NEIGHBOURS = 9  # intersections
_FORKS_AMONG_THEM = 3  # that no passage runs straight through
_WIDEST_ROOM = 40.0  # m
_WIDEST_IN_ROOMS = 4.0
_ELSEWHERE = 150.0  # m


def doubtful_places(layout: Layout) -> dict[str, Floats]:
    """Where the workings are too unlike tunnels for the method, by the reason. The worst place is first."""
    network, (one, other) = layout.network, layout.meetings
    places = {}
    crossings = np.flatnonzero(layout.arms.count > 2)
    forks = ~np.isin(crossings, layout.node[one[np.abs(layout.turn(one, other)) < _IN_LINE]])
    if forks.any() and len(crossings) >= _NEIGHBOURS:
        centres = network.nodes[crossings]
        crowd = forks[KDTree(centres).query(centres[forks], _NEIGHBOURS)[1]].sum(axis=1)
        places[_NO_ROWS] = _from_worst(centres[forks], crowd, _FORKS_AMONG_THEM)
    widest = min(_WIDEST_ROOM, _WIDEST_IN_ROOMS * layout.room_width)
    places[_STOPE] = _from_worst(network.axes.mean(axis=1), network.width, widest)
    return {reason: each for reason, each in places.items() if len(each)}


def _from_worst(places: Floats, score: Floats, least: float) -> Floats:
    return places[np.argsort(-score, kind="stable")[: (score >= least).sum()]]


def shape_cautions(places: dict[str, Floats], frame: Frame) -> Iterator[str]:
    for reason, each in places.items():
        x, y = np.rint(frame.to_drawing(each[0])).astype(int)
        elsewhere = " and elsewhere" * bool(np.hypot(*(each - each[0]).T).max() > _ELSEWHERE)
        yield (
            f"Near X {x}, Y {y}{elsewhere}, {reason}. Levels there and beyond can be 20 dB too high, "
            "or far too low. Check them with a radio."
        )


def passage_cautions(passages: Passages) -> list[str]:
    """Each fault once, in the words of the narrowest passage that has it."""
    guide, travels = passages.modes.guide, passages.travels
    sentences: dict[str, str] = {}
    lengths: dict[str, float] = {}
    for kind in np.argsort(np.minimum(guide.width, guide.height), kind="stable"):
        found = guide_cautions(passages.guide(kind), passages.scenario) if travels[kind] else [_BELOW_CUTOFF]
        for sentence in found:
            fault = re.sub(r"[\d.]", "", sentence)
            sentences.setdefault(fault, sentence)
            lengths[fault] = lengths.get(fault, 0.0) + passages.kind_length[kind]
    total = passages.kind_length.sum()
    return [
        f"{_where(lengths[fault] / total)}: {each}" for fault, each in sentences.items()
    ] + passages.cautions


def _where(share: float) -> str:
    if share > 1 - 1e-9:
        return "In every passage"
    return f"In {min(100 * share, 99):.0f} % of the passages" if share >= 0.01 else "In a few passages"


def mark_cautions(layout: Layout, plan: Plan) -> Iterator[str]:
    marks = (*plan.active(Radio), *plan.active(Stopping))
    for mark, inside in zip(marks, layout.inside([mark.at for mark in marks]), strict=True):
        if not inside:
            yield f"{mark.name} is in rock, and is taken to be in the nearest passage. Move it into one."
    for region in plan.active(Region):
        if not passages_in(layout, region).any():
            yield f"{region.name} changes nothing: it takes in the middle of no passage. Draw it larger."


def reflector_cautions(plan: Plan, reflectors: Reflectors, wavelength: float) -> Iterator[str]:
    hung = {each.reflector: each for each in reflectors.hung}
    sharing, joining = Counter(each.node for each in reflectors.hung), set(reflectors.owners)
    named: dict[str, list[str]] = {}
    for reflector in plan.active(Reflector):
        at = hung.get(reflector)
        faults = {
            "joins no passages, and is left out. Move it to an intersection or a bend.": not at,
            "joins no passages: no two of them can see the same face. Aim it again.": at
            and reflector not in joining,
            "does not fit under the roof, and is taken as lowered until it does.": at and at.lowered,
            "shares its intersection with another reflector. Neither shades the other.": at
            and sharing[at.node] > 1,
            "is less than a wavelength across, so its gain is only a rough figure.": at
            and min(reflector.width, reflector.height) < wavelength,
        }
        for fault in filter(faults.get, faults):
            named.setdefault(fault, []).append(reflector.name)
    for fault, (first, *others) in named.items():
        more = f" and {len(others) - 5} more" * (len(others) > 5)
        yield f"{first} {fault}" + f" So too: {', '.join(others[:5])}{more}." * bool(others)
