"""Gathers forks into intersections, and finds which passages look straight across each."""

import math
from dataclasses import dataclass, replace

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.groups import bounds, match, means, pairs_within, partners, sums
from uhfplanner.mine.passages.tracing.chains import Chains
from uhfplanner.mine.passages.tracing.stations import PARALLEL, Stations
from uhfplanner.mine.vectors import angle_between, cross, meeting_points, norm, unit

_MOUTH_DEPTH = 2.5  # in widths
_WIDEST_TURN = math.radians(35)
_LARGEST_JOG = 0.25  # in widths
_HEADING_DOUBT = math.radians(25)  # shared among the stations that gave the heading
_DOUBT_FROM_AFAR = math.radians(10)  # across open ground
_BASELINE = 10.0  # the stations that a line from one pillar to the next is worth

# Forks are one intersection if they are closer than this share of the sum of their radii.
_ALWAYS = 0.5
_CROWDED = 0.6  # with no rib between them; the gaps between thin posts are at 0.71
_STAGGERED = 0.78  # two lone forks with no rib between them; a stagger of one width is at 0.8
_SKEWED = 2.5  # two lone forks whose other arms aim at one spot


@dataclass(frozen=True, eq=False)
class Junctions:
    ends: Ints  # (chains, 2): the junction at the start and at the end, or -1
    centre: Floats
    radius: Floats


@dataclass(frozen=True, eq=False)
class Mouths:
    """Both ends of every chain: mouth `2c` starts chain `c`, and `2c + 1` ends it."""

    middle: Floats
    inward: Floats  # away from the junction
    width: Floats
    weight: Floats


def find_junctions(chains: Chains, stations: Stations) -> tuple[Stations, Junctions]:
    """The intersections, and the stations of the chains that do not lie inside one."""
    ribbed = np.bincount(stations.chain, stations.weight == PARALLEL) > 0
    crossing = _crossings(chains, _mouths(stations), ribbed)
    ends, centre, radius = chains.forks, chains.centre.copy(), chains.radius.copy()
    forks, kept = np.ones(len(centre)), np.ones(len(ends), bool)
    while True:
        links = np.flatnonzero((ends >= 0).all(axis=1) & (ends[:, 0] != ends[:, 1]))
        a, b = ends[links].T
        apart = norm(centre[a] - centre[b]) / (radius[a] + radius[b])
        lone = forks[a] + forks[b] == 2
        cost = apart / np.where(ribbed[links], _ALWAYS, np.where(lone, _STAGGERED, _CROWDED))
        cost = np.where(lone & (apart < _SKEWED), np.minimum(cost, crossing[links]), cost)
        links, cost = links[cost < 1], cost[cost < 1]
        if not len(links):
            return stations.on_chains(kept), Junctions(ends[kept], centre, radius)
        inside = links[match(ends[links], cost, len(centre))]
        kept[inside] = False
        a, b = ends[inside].T
        forks[a] += forks[b]
        centre[a] += (centre[b] - centre[a]) * (forks[b] / forks[a])[:, None]
        radius[a] = np.maximum(radius[a], radius[b])
        merged = np.append(np.arange(len(centre)), -1)
        merged[b] = a
        ends = merged[ends]


def _crossings(chains: Chains, mouths: Mouths, ribbed: Bools) -> Floats:
    """For each chain, how many widths lie between the spots where the other arms at its two ends meet.

    The forks of a skewed crossing lie far apart, but their arms all aim at its middle.
    """
    fork = chains.forks.ravel()
    if not len(chains.centre):
        return np.full(len(ribbed), np.inf)
    pairs = pairs_within(fork)
    mouth, other = np.concatenate([pairs, pairs[:, ::-1]]).T
    spots = meeting_points(chains.centre[fork], mouth, mouths.middle[other], mouths.inward[other], pull=0.01)
    widest, narrowest = np.full(len(ribbed), 1e-9), np.full(len(ribbed), np.inf)
    np.maximum.at(widest, mouth // 2, mouths.width[other])
    np.minimum.at(narrowest, mouth // 2, mouths.width[other])
    return norm(spots[0::2] - spots[1::2]) / (0.98 * np.where(ribbed, narrowest, widest))


def pair_mouths(mouths: Mouths, junctions: Junctions) -> Ints:
    """Pairs of chain ends that face each other across a junction, and so may be one straight entry."""
    pairs = pairs_within(junctions.ends.ravel())
    a, b = pairs.T
    turn = angle_between(-mouths.inward[a], mouths.inward[b])
    trusted = mouths.inward * mouths.weight[:, None]
    apart = mouths.middle[b] - mouths.middle[a]
    narrow, wide = np.sort(mouths.width[pairs], axis=1).T
    slack = np.minimum(wide - narrow, narrow / 2) / 2  # one rib may step back while the other runs on
    jog = np.maximum(np.abs(cross(unit(trusted[b] - trusted[a]), apart)) - slack, 0) / wide
    doubt = _HEADING_DOUBT / np.maximum(mouths.weight[a] + mouths.weight[b], 2) * norm(apart) / wide
    doubt += _DOUBT_FROM_AFAR * np.maximum(norm(apart) / wide - 2 * _MOUTH_DEPTH, 0)
    facing = (turn < _WIDEST_TURN) & (jog < _LARGEST_JOG + doubt)
    cost = turn + jog + np.log(wide / narrow) / 2
    return pairs[facing][match(pairs[facing], cost[facing], len(mouths.width))]


def find_mouths(stations: Stations, junctions: Junctions) -> Mouths:
    """A short rib gives a poor heading, so it is steadied by the line to the next rib along the entry."""
    mouths = _mouths(stations)
    own = np.arange(len(mouths.width))
    beyond = partners(pair_mouths(mouths, junctions), len(own))[own ^ 1]
    line = unit(mouths.middle[beyond] - mouths.middle)
    short = norm(mouths.middle - mouths.middle[own ^ 1]) < mouths.width
    steadied = short & (beyond >= 0) & (angle_between(line, mouths.inward) < _HEADING_DOUBT)
    inward = unit(mouths.inward * mouths.weight[:, None] + line * _BASELINE * steadied[:, None])
    return replace(mouths, inward=inward)


def _mouths(stations: Stations) -> Mouths:
    """The mean of the stations near each end, as far as the first corner."""
    leg = np.concatenate([[0], np.cumsum(~stations.carries_on)])
    outermost = bounds(stations.chain)[stations.chain]
    distance = norm(stations.middle[outermost] - stations.middle[:, None])
    near = (leg[outermost] == leg[:, None]) & (distance <= _MOUTH_DEPTH * stations.width[outermost])
    station, end = np.nonzero(near)
    mouth, weight = 2 * stations.chain[station] + end, stations.weight[station]
    return Mouths(
        means(mouth, stations.middle[station], weight),
        unit(sums(mouth, stations.heading[station] * (weight * (1 - 2 * end))[:, None])),
        means(mouth, stations.width[station], weight),
        sums(mouth, weight),
    )
