"""The usual width of a roadway: the distance at which lines most often run in pairs."""

from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.files.dxf.roadways.sides import NARROWEST, WIDEST, cross_sections
from uhfplanner.mine.geometry import Fence, Shapes, segments
from uhfplanner.mine.groups import sums
from uhfplanner.mine.vectors import norm, unit

_SAMPLES = 150  # on each layer
_ALONE = 0.75  # a pair is closer than this share of the way to the next line
_ALIKE = 0.15  # as a logarithm
_LONGEST = 30  # reaches: a longer line counts for no more
_CLEAR = 0.3  # of the length


class Gauge(NamedTuple):
    width: float  # in drawing units; 0 if no lines run in pairs
    shares: Floats  # of each layer's length that has a partner about so far away
    close: Floats  # the share of each that has a partner within the span


def gauge(layers: list[Shapes], trust: Floats, spans: list[tuple[float, float]]) -> Gauge:
    """The width lies within one of `spans`, the likeliest first. `trust` weighs each layer."""
    pieces = [segments(lines) for lines in layers]
    layer = np.repeat(np.arange(len(layers)), [len(each) for each in pieces])
    best, most = Gauge(0.0, *np.zeros((2, len(layers)))), -1.0
    if not len(layer):
        return best
    fence = Fence(np.concatenate(pieces))
    for least, reach in spans:
        found, share = _within(fence, layer, trust, least, reach)
        if share > most:
            best, most = found, share
        if most > _CLEAR:
            break
    return best


def _within(fence: Fence, layer: Ints, trust: Floats, least: float, reach: float) -> tuple[Gauge, float]:
    along = fence.pieces[:, 1] - fence.pieces[:, 0]
    length = np.minimum(norm(along), _LONGEST * reach)
    total = np.bincount(layer, length, len(trust))
    random = np.random.default_rng(0)
    spaced = (np.arange(_SAMPLES) + random.random((len(trust), _SAMPLES))) / _SAMPLES
    gone = (np.cumsum(total)[:, None] - total[:, None] * spaced)[total > 0].ravel()
    piece = np.minimum(np.searchsorted(np.cumsum(length), gone), len(length) - 1)
    feet = fence.pieces[piece, 0] + along[piece] * random.uniform(0.05, 0.95, (len(piece), 1))
    tangent, owner = unit(along), layer[piece]
    offset, met = cross_sections(fence, tangent, feet, tangent[piece], least / 3, 1.4 * reach)
    # A belt or a centreline between the ribs is usually on another layer, so a layer's own lines come first.
    own = _pair_width(np.where(layer[met] == owner[:, None], offset, np.nan))
    width = np.where(own < reach, own, _pair_width(offset))
    beside = ((np.abs(offset) > least) & (np.abs(offset) < reach)).any(axis=1)
    weight = (total * trust)[owner]
    close = sums(owner, np.where(beside, 1 / _SAMPLES, 0), len(trust))
    paired = (weight > 0) & (width > least) & (width < reach)
    if not paired.any():
        return Gauge(0.0, np.zeros(len(trust)), close), 0.0
    size = np.log(width[paired])
    order = np.argsort(size)
    size, summed = size[order], np.r_[0, np.cumsum(weight[paired][order])]
    low, high = (np.searchsorted(size, size + each * _ALIKE) for each in (-1, 1))
    peak = np.argmax(summed[high] - summed[low])
    usual = float(np.exp(np.median(size[low[peak] : high[peak]])))
    partnered = ((np.abs(offset) > NARROWEST * usual) & (np.abs(offset) < WIDEST * usual)).any(axis=1)
    shares = np.bincount(owner, partnered, len(trust)) / _SAMPLES
    return Gauge(usual, shares, close), float((summed[high] - summed[low])[peak] / weight.sum())


def _pair_width(offset: Floats) -> Floats:
    """Across two lines, or two with a third midway, that stand apart from others. Otherwise infinity."""
    near, next_, third = np.take_along_axis(offset, np.argsort(np.abs(offset), axis=1)[:, :3], axis=1).T
    one, two, three = (
        np.nan_to_num(np.abs(each), nan=np.inf, posinf=np.inf) for each in (near, next_, third)
    )
    behind = np.nan_to_num(np.abs(np.where(offset * near[:, None] < 0, offset, np.nan)), nan=np.inf).min(
        axis=1
    )
    halved = (np.abs(next_ / near - 2) < 0.3) & (two < _ALONE * np.minimum(three, behind))
    return np.where(halved, two, np.where(one < _ALONE * behind, one, np.inf))
