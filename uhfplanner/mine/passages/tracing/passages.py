"""Places the nodes, and lays each passage between two of them on the axis of its run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.groups import bounds, match, pairs_within, partners, spread
from uhfplanner.mine.passages.tracing.junctions import Junctions
from uhfplanner.mine.passages.tracing.ribs import NO_PASSAGES, Ribs
from uhfplanner.mine.passages.tracing.runs import Runs
from uhfplanner.mine.passages.tracing.stations import Stations
from uhfplanner.mine.vectors import dot, meeting_points, norm, unit

_LONGEST = 60.0  # m
_SHORTEST = 0.25  # m
_EITHER_WAY = np.array([[-_SHORTEST], [_SHORTEST]])
_SHORT_OF_FACE = 0.1  # m, so that a dead end's node is in the opening
_FARTHEST_FACE = 500.0  # m beyond the last station
_LARGEST_MISS = 0.75  # in widths, by an axis that was measured at necks alone
_FARTHEST_MOVE = 2.0  # in radii, from the middle of a junction to where its axes meet


@dataclass(frozen=True, eq=False)
class Passages:
    """The fields of a `Network` that say where its passages lie."""

    nodes: Floats
    ends: Ints
    axes: Floats
    width: Floats
    straight: Ints

    @cached_property
    def length(self) -> Floats:
        return norm(self.axes[:, 1] - self.axes[:, 0])

    @cached_property
    def heading(self) -> Floats:
        return unit(self.axes[:, 1] - self.axes[:, 0])


@dataclass(frozen=True, eq=False)
class _Axes:
    """The line that each passage lies on."""

    tips: Floats  # (passages, 2, 2): abreast of its first and last station
    heading: Floats
    width: Floats
    weight: Floats

    def abreast(self, points: Floats) -> Floats:
        """Each passage's two points, moved sideways onto its line."""
        heading = self.heading[:, None]
        return self.tips + heading * dot(points - self.tips, heading)[..., None]

    def too_short(self, points: Floats) -> Bools:
        return dot(points[:, 1] - points[:, 0], self.heading) < _SHORTEST


def lay_passages(ribs: Ribs, stations: Stations, junctions: Junctions, runs: Runs) -> Passages:
    """A passage is the part of one chain that is in one run."""
    cut = (np.diff(stations.chain) != 0) | (np.diff(runs.of_station) != 0)
    outermost = bounds(np.concatenate([[0], np.cumsum(cut)]))
    chain, run = stations.chain[outermost[:, 0]], runs.of_station[outermost[:, 0]]
    lines = _lines(stations, runs, outermost)
    ends, rough, radius = _rough_nodes(ribs, junctions, chain, lines)
    nodes = _settled(ribs, ends, rough, radius, lines)

    # A passage may still have no length along its own axis. As a link in an entry it keeps a token length.
    # On its own it is a scrap between odd pillars, and goes from node to node.
    axes, short = lines.abreast(nodes[ends]), lines.too_short(nodes[ends])
    scrap = short & (np.bincount(run)[run] == 1)
    axes[short] = axes[short].mean(axis=1, keepdims=True) + lines.heading[short, None] * _EITHER_WAY
    axes[scrap] = nodes[ends[scrap]]
    loose = _loose_ends(ribs, lines, axes, nodes[ends], radius[ends]) & ~short[:, None]

    # A loose end is drawn back to the last station if the node shows from there, and a passage leads on.
    owner, end = np.nonzero(loose)
    elbows = len(nodes) + np.arange(len(owner))
    leads = np.stack([elbows, ends[owner, end]], axis=1)
    tips = lines.tips[owner, end]
    round_corner = ~ribs.in_sight(tips, nodes[leads[:, 1]]) & ribs.in_sight(tips, axes[owner, end])
    ends[owner, end], axes[owner, end] = elbows, np.where(round_corner[:, None], axes[owner, end], tips)
    nodes = np.concatenate([nodes, axes[owner, end]])
    return _linked(
        nodes,
        np.concatenate([ends, leads]),
        np.concatenate([axes, nodes[leads]]),
        np.append(lines.width, lines.width[owner]),
        np.append(np.where(scrap, -1, run), np.full(len(owner), -1)),
    )


def _loose_ends(ribs: Ribs, lines: _Axes, axes: Floats, nodes: Floats, radius: Floats) -> Bools:
    """Where an axis, carried on past its stations, runs into rock or passes far wide of its node."""
    width = lines.width[:, None]
    allowed = np.where(lines.weight[:, None] < 1, _LARGEST_MISS * width, 1.5 * np.maximum(width, radius))
    beyond = dot(axes - lines.tips, lines.heading[:, None]) * [-1, 1] > _SHORTEST
    blocked = beyond.copy()
    blocked[beyond] = ~ribs.in_sight(lines.tips[beyond], axes[beyond])
    return beyond & (blocked | (norm(axes - nodes) > allowed))


def _linked(nodes: Floats, ends: Ints, axes: Floats, width: Floats, run: Ints) -> Passages:
    """The passages that go anywhere, with their straight links."""
    nodes, ends = _merged(nodes, ends, axes, width, run)
    kept = (norm(axes[:, 1] - axes[:, 0]) > 1e-6) & (ends[:, 0] != ends[:, 1])
    if not kept.any():
        raise InputError(NO_PASSAGES)
    used, ends = np.unique(ends[kept], return_inverse=True)
    return Passages(nodes[used], ends, axes[kept], width[kept], _straight(ends, axes[kept], run[kept]))


def _merged(nodes: Floats, ends: Ints, axes: Floats, width: Floats, run: Ints) -> tuple[Floats, Ints]:
    """One node for both ends of a lone passage that is shorter than it is wide: it guides nothing."""
    shortness = norm(axes[:, 1] - axes[:, 0]) / width
    lone = (run < 0) | (np.bincount(run + 1)[run + 1] == 1)
    inner = (np.bincount(ends.ravel())[ends] > 1).all(axis=1) & (ends[:, 0] != ends[:, 1])
    short = np.flatnonzero(lone & inner & (shortness < 1))
    a, b = ends[short[match(ends[short], shortness[short], len(nodes))]].T
    nodes, merged = nodes.copy(), np.arange(len(nodes))
    nodes[a], merged[b] = (nodes[a] + nodes[b]) / 2, a
    return nodes, merged[ends]


def _lines(stations: Stations, runs: Runs, outermost: Ints) -> _Axes:
    run = runs.of_station[outermost[:, 0]]
    backwards = dot(runs.heading[run], stations.heading[outermost].sum(axis=1)) < 0
    heading = np.where(backwards[:, None], -1, 1) * runs.heading[run]
    middle = runs.middle[run, None]
    tips = middle + heading[:, None] * dot(stations.middle[outermost] - middle, heading[:, None])[..., None]
    tips += heading[:, None] * _EITHER_WAY  # so that a lone station spans something
    return _Axes(tips, heading, runs.width[run], np.clip(runs.weight[run], 0.05, 1))


def _rough_nodes(ribs: Ribs, junctions: Junctions, chain: Ints, lines: _Axes) -> tuple[Ints, Floats, Floats]:
    """Each passage's nodes, and a first place and a size for the junctions, bends and dead ends."""
    ends = junctions.ends[chain]
    bend = np.flatnonzero(np.diff(chain) == 0)
    ends[bend, 1] = ends[bend + 1, 0] = len(junctions.centre) + np.arange(len(bend))
    before, after = lines.tips[bend, 1], lines.tips[bend + 1, 0]
    widths = lines.width[[bend, bend + 1]]
    share = widths[0] ** 2 / (widths**2).sum(axis=0)  # a step in width is at the narrow side's last station
    bends = before + (after - before) * share[:, None]

    dead, end = np.nonzero(ends < 0)
    ends[dead, end] = len(junctions.centre) + len(bend) + np.arange(len(dead))
    faces = _faces(
        ribs, lines.tips[dead, end], lines.heading[dead] * (2 * end - 1)[:, None], lines.width[dead]
    )
    radius = [junctions.radius, (norm(after - before) + widths.max(axis=0)) / 2, lines.width[dead]]
    return ends, np.concatenate([junctions.centre, bends, faces]), np.concatenate(radius)


def _faces(ribs: Ribs, start: Floats, heading: Floats, width: Floats) -> Floats:
    """Where dead ends stop. Most are close by, and short rays are cheap."""
    clear = ribs.clear_ahead(start, heading, 4 * width)
    far = clear == 4 * width
    clear[far] = ribs.clear_ahead(start[far], heading[far], np.full(far.sum(), _FARTHEST_FACE))
    clear[(far & (clear == _FARTHEST_FACE)) | ~ribs.surround(start)] = 0
    for back in (0.05, 0.1, 0.3):  # the drawn face may stand proud of its samples
        clear -= back * width * ~ribs.surround(start + heading * (clear - _SHORT_OF_FACE)[:, None])
    return start + heading * np.maximum(clear - _SHORT_OF_FACE, 0)[:, None]


def _settled(ribs: Ribs, ends: Ints, rough: Floats, radius: Floats, lines: _Axes) -> Floats:
    """Nodes moved to where their passages' axes meet, unless that is far off, hidden, or turns one round."""
    arms = ends.ravel(), lines.tips.reshape(-1, 2), lines.heading.repeat(2, axis=0), lines.weight.repeat(2)
    nodes = meeting_points(rough, *arms)
    for pull in (0.05, 0.5, 1e9):
        astray = (norm(nodes - rough) > _FARTHEST_MOVE * radius) | ~ribs.surround(nodes)
        astray[ends[lines.too_short(nodes[ends])]] = True
        moved = (norm(nodes - rough) > radius / 2)[ends]
        astray[ends[moved][~ribs.in_sight(lines.tips[moved], nodes[ends[moved]])]] = True
        nodes[astray] = meeting_points(rough, *arms, pull=pull)[astray]
    return nodes


def _straight(ends: Ints, axes: Floats, run: Ints) -> Ints:
    """Way `w` leaves from `ends.flat[w]`, so two ways that leave one node on one run are back to back."""
    place = np.where(run[:, None] < 0, -1, ends * (run.max() + 1) + run[:, None])
    pairs = pairs_within(place.ravel())
    leaving = (axes[:, ::-1] - axes).reshape(-1, 2)
    pairs = pairs[dot(*leaving[pairs.T]) < 0]
    pairs = pairs[(np.bincount(pairs.ravel())[pairs] == 1).all(axis=1)]
    return partners(pairs, ends.size)[np.arange(ends.size) ^ 1]


def split_long(whole: Passages) -> Passages:
    """Long passages in equal pieces, so that a region or a belt can take in part of one."""
    counts = np.ceil(whole.length / _LONGEST - 1e-6).astype(int).clip(1)
    parent, place = spread(counts)
    return cut_up(whole, parent, (place[:, None] + [0, 1]) / counts[parent, None])


def cut_up(whole: Passages, parent: Ints, share: Floats) -> Passages:
    """Pieces, in order along each parent, each from one share of its length to another."""
    axes = whole.axes[parent, :1] + share[..., None] * np.diff(whole.axes, axis=1)[parent]

    ends = whole.ends[parent]
    inner = np.flatnonzero(share[:, 0] > 0)
    ends[inner - 1, 1] = ends[inner, 0] = len(whole.nodes) + np.arange(len(inner))
    leaves_by = (2 * bounds(parent) + [0, 1]).ravel()  # the first piece of each old way
    straight = np.full(2 * len(parent), -1)
    straight[leaves_by[np.arange(len(leaves_by)) ^ 1] ^ 1] = np.append(leaves_by, -1)[whole.straight]
    straight[2 * inner - 2], straight[2 * inner + 1] = 2 * inner, 2 * inner - 1
    return Passages(np.concatenate([whole.nodes, axes[inner, 0]]), ends, axes, whole.width[parent], straight)
