"""Carries entries on across open ground, as where a pillar is missing and the skeleton swerves."""

import math

import numpy as np
import shapely
from scipy.spatial import KDTree

from uhfplanner.arrays import Bools, Ints
from uhfplanner.mine.groups import match, pairs_within, partners
from uhfplanner.mine.passages.tracing.junctions import Junctions, Mouths, find_mouths, pair_mouths
from uhfplanner.mine.passages.tracing.ribs import Ribs
from uhfplanner.mine.passages.tracing.stations import NECK, PARALLEL, Stations
from uhfplanner.mine.vectors import angle_between, cross, dot, left_of, norm, unit

_SURE = math.radians(15)  # mouths this well in line need no other partner
_WIDEST_TURN = math.radians(22)
_FARTHEST = 10.0  # in widths
_CANDIDATES = 24
_BAND = 0.2  # in widths: what must be clear to each side
_BESIDE = 0.6  # in widths: a junction this near a sightline is on it


def with_sightlines(ribs: Ribs, stations: Stations, junctions: Junctions) -> tuple[Stations, Junctions]:
    """With a chain of one station from junction to junction along each sightline, in place of any other."""
    mouths = find_mouths(stations, junctions)
    pairs = _in_sight(ribs, mouths, junctions, _unpaired(mouths, junctions))
    if not len(pairs):
        return stations, junctions
    line, ends = _links(mouths, junctions, pairs)
    start, stop = mouths.middle[pairs[line].T]
    heading, width = unit(stop - start), mouths.width[pairs[line]].mean(axis=1)
    middle = start + heading * dot(junctions.centre[ends].mean(axis=1) - start, heading)[:, None]
    links = Stations(np.arange(len(line)), middle, heading, width, np.full(len(line), NECK))
    kept = ~_replaced(mouths, junctions, links, ends)
    ends = np.concatenate([junctions.ends[kept], ends])
    return stations.on_chains(kept).followed_by(links), Junctions(ends, junctions.centre, junctions.radius)


def _unpaired(mouths: Mouths, junctions: Junctions) -> Ints:
    """The mouths where an entry seems to stop. A lone neck between two corners is no entry."""
    pairs = pair_mouths(mouths, junctions)
    a, b = pairs.T
    narrow, wide = np.sort(mouths.width[pairs], axis=1).T
    sure = (angle_between(-mouths.inward[a], mouths.inward[b]) < _SURE) & (wide < 2 * narrow)
    paired = partners(pairs[sure], len(mouths.width)) >= 0
    entry = (mouths.weight >= PARALLEL) | paired[np.arange(len(paired)) ^ 1]
    return np.flatnonzero(entry & ~paired & (junctions.ends.ravel() >= 0))


def _in_sight(ribs: Ribs, mouths: Mouths, junctions: Junctions, free: Ints) -> Ints:
    """Pairs of these mouths, at different junctions, that look straight into each other."""
    if len(free) < 2:
        return np.empty((0, 2), int)
    ahead = mouths.middle[free] - mouths.inward[free] * mouths.width[free, None] * _FARTHEST / 3
    _, near = KDTree(mouths.middle[free]).query(ahead, min(_CANDIDATES, len(free)))
    pairs = np.unique(np.sort(np.stack([free.repeat(near.shape[1]), free[near.ravel()]], axis=1)), axis=0)
    a, b = pairs.T
    apart, width = mouths.middle[b] - mouths.middle[a], mouths.width[pairs].min(axis=1)
    turn = np.maximum(angle_between(-mouths.inward[a], apart), angle_between(mouths.inward[b], apart))
    junction = junctions.ends.ravel()
    seen = (turn < _WIDEST_TURN) & (norm(apart) < _FARTHEST * width) & (junction[a] != junction[b])
    seen &= dot(junctions.centre[junction[b]] - junctions.centre[junction[a]], apart) > 0
    seen &= np.abs(cross(unit(mouths.inward[b] - mouths.inward[a]), apart)) < width / 2 + _SURE / 3 * norm(
        apart
    )
    for side in (-_BAND, _BAND):
        shift = (side * width[:, None] * left_of(unit(apart)))[seen]
        seen[seen] = ribs.in_sight(mouths.middle[a[seen]] + shift, mouths.middle[b[seen]] + shift)
    return pairs[seen][match(pairs[seen], (norm(apart) * (_SURE + turn))[seen], len(junction))]


def _links(mouths: Mouths, junctions: Junctions, pairs: Ints) -> tuple[Ints, Ints]:
    """Each step from junction to junction along the sightlines: which line it is on, and its two ends."""
    start, stop = mouths.middle[pairs.T]
    outer = junctions.ends.ravel()[pairs]
    standing = np.unique(junctions.ends[junctions.ends >= 0])
    line, near = shapely.STRtree(shapely.points(junctions.centre[standing])).query(
        shapely.linestrings(mouths.middle[pairs]), "dwithin", _BESIDE * mouths.width[pairs].mean(axis=1)
    )
    line, junction = np.append(line, np.arange(len(pairs)).repeat(2)), np.append(standing[near], outer)
    along = dot(junctions.centre[junction], (stop - start)[line])
    first, last = dot(junctions.centre[outer], (stop - start)[:, None])[line].T
    order = np.lexsort((along, line))
    order = order[((along >= first) & (along <= last))[order]]
    line, ends = line[order], np.stack([junction[order[:-1]], junction[order[1:]]], axis=1)
    steps = np.flatnonzero((np.diff(line) == 0) & (ends[:, 0] != ends[:, 1]))
    return line[steps], ends[steps]


def _replaced(mouths: Mouths, junctions: Junctions, links: Stations, ends: Ints) -> Bools:
    """The chains that join the same junctions as a link and lie along it, not across it or round a pillar."""
    count = len(junctions.ends)
    joins = np.sort(np.concatenate([junctions.ends, ends]), axis=1) @ [len(junctions.centre), 1]
    pairs = pairs_within(joins)
    chain, link = (pairs[(pairs[:, 0] < count) & (pairs[:, 1] >= count)] - [0, count]).T
    heading, both = links.heading[link, None], 2 * chain[:, None] + [0, 1]
    along = np.abs(cross(heading, mouths.middle[both] - links.middle[link, None]))
    along = (along < _BESIDE * links.width[link, None]) & (np.abs(cross(heading, mouths.inward[both])) < 0.8)
    return np.bincount(chain, along.all(axis=1), count) > 0
