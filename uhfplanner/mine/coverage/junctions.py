"""The couplings that the rock itself makes: straight on, round bends and corners, and through pillars."""

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.coverage.couplings import Couplings
from uhfplanner.mine.coverage.passages import Passages
from uhfplanner.mine.coverage.tables import Table, classify, compute_rows, tabulate
from uhfplanner.mine.passages.layout import SHARPEST_BEND, Layout
from uhfplanner.physics import pillar
from uhfplanner.physics.constants import DB_PER_NEPER
from uhfplanner.physics.junction import bare_turn, turned_share
from uhfplanner.physics.reflector import continuation

OPAQUE_ROCK_DB = 60.0
_CORNER_STEP = np.radians(3)
_BEND_STEP = np.radians(0.02)  # the lowest mode at 10 GHz is only a tenth of a degree wide
_JOG_STEP = 0.05  # m


def junction_couplings(passages: Passages) -> tuple[Couplings, Couplings, Couplings, Floats]:
    """Straight on in the same modes; bends, jogs and changes of size; and bare corners.

    Last comes the share of each arm's bands that takes no corner, (arms, 1, bands across, 1).
    """
    layout = passages.layout
    one, other = layout.meetings
    straight = layout.network.straight
    in_line = straight[one ^ 1] == other
    alike = (passages.clutter[one // 2] == passages.clutter[other // 2]) & (
        passages.height[one // 2] == passages.height[other // 2]
    )
    gentle = np.abs(layout.turn(one, other)) <= SHARPEST_BEND
    onward = in_line | (gentle & (straight[one ^ 1] < 0) & (straight[other ^ 1] < 0))
    plain, bent = in_line & alike, onward & ~(in_line & alike)
    corners, unturned = _corners(passages, one[~onward], other[~onward])
    return (
        _straight_on(passages, one[plain], other[plain], unturned),
        _bends(passages, one[bent], other[bent], unturned),
        corners,
        unturned,
    )


def _corners(passages: Passages, one: Ints, other: Ints) -> tuple[Couplings, Floats]:
    scenario = passages.scenario
    swap = passages.size_class[one // 2] > passages.size_class[other // 2]  # halves the kinds of corner
    one, other = np.where(swap, other, one), np.where(swap, one, other)
    angle = _turning(passages.layout, one, other)
    angle = np.clip(np.rint(angle / _CORNER_STEP) * _CORNER_STEP, _CORNER_STEP, np.pi - _CORNER_STEP)

    def matrix(pairs: Ints) -> Floats:
        a, b = (passages.arm(arm[pairs]).across for arm in (one, other))
        ribs_a, ribs_b = (passages.guide(passages.kind[arm[pairs] // 2]).ribs for arm in (one, other))
        correction = scenario.corner_correction
        return np.add(*bare_turn(a, ribs_a, b, ribs_b, scenario.polarization, correction, angle[pairs]))

    chosen, kind = classify(passages.size_class[one // 2], passages.size_class[other // 2], angle)
    across = Table(compute_rows(matrix, chosen), kind)
    a, b = passages.arm(one[chosen]).across, passages.arm(other[chosen]).across
    turned: Floats = np.zeros((len(passages.layout.node), across.rows.shape[-1]))
    np.add.at(turned, one, turned_share(a, b, across.rows)[kind])
    np.add.at(turned, other, turned_share(b, a, across.rows.swapaxes(-1, -2))[kind])
    turned = turned.astype(np.float32)[:, None, :, None]
    # Where five or more arms meet, the corners can ask for more than there is.
    crowded = Table(1 / np.maximum(turned, 1), np.arange(len(turned))) if turned.max() > 1.001 else None
    up = _roof_steps(passages, one, other)
    corners = Couplings("bare corner", passages, one, other, across=across, up=up, sides=crowded)
    return corners, np.maximum(1 - turned, 0)


def _turning(layout: Layout, one: Ints, other: Ints) -> Floats:
    """All the turning from one mouth to the other. It exceeds the change of heading if their axes miss."""
    mouth = layout.origin + layout.heading * np.maximum(layout.mouth, layout.network.width.repeat(2) / 2)
    across = mouth[other] - mouth[one]
    swerving = np.abs(np.angle(-across / layout.heading[one])) + np.abs(
        np.angle(across / layout.heading[other])
    )
    return np.maximum(swerving, np.abs(layout.turn(one, other)))


def _straight_on(passages: Passages, one: Ints, other: Ints, unturned: Floats) -> Couplings:
    def factor(pairs: Ints) -> Floats:
        a, b = one[pairs], other[pairs]
        left = passages.past_openings(a) * passages.past_openings(b)
        return np.minimum(left, np.minimum(unturned[a], unturned[b]))

    keys = (passages.length_class.repeat(2), unturned.sum(axis=(1, 2, 3)))  # of each arm
    alike = tabulate(factor, *(key[arm] for key in keys for arm in (one, other)))
    return Couplings("straight on", passages, one, other, factor=alike)


def _bends(passages: Passages, one: Ints, other: Ints, unturned: Floats) -> Couplings:
    layout = passages.layout
    skew = layout.network.straight[one ^ 1] != other  # what is in plain sight is straight, however it wobbles
    angle = np.rint(skew * layout.turn(one, other) / _BEND_STEP) * _BEND_STEP
    jog = skew * (layout.origin[other] - layout.origin[one]) / -layout.heading[one]
    jog = np.round(jog / _JOG_STEP) * _JOG_STEP
    same_width = ~skew & (passages.clutter[one // 2] == passages.clutter[other // 2])

    def matrix(pairs: Ints) -> Floats:
        a = passages.arm(one[pairs], 0j, -1 + 0j)
        b = passages.arm(other[pairs], jog[pairs], np.exp(1j * angle[pairs]))
        return _unless(same_width[pairs], continuation(a, b, passages.scenario.wavelength)[0])

    sizes = passages.size_class[one // 2], passages.size_class[other // 2]
    across = tabulate(matrix, *sizes, angle, jog.real, jog.imag, same_width.astype(int))
    forks = np.bincount(np.r_[one, other], minlength=len(unturned))
    shares = np.maximum(forks[one], forks[other])  # a fork shares the wave among its branches
    chosen, kind = classify(across.index, shares)
    across = Table(np.divide(across[chosen], shares[chosen, None, None], dtype=np.float32), kind)
    sides = compute_rows(
        lambda arms: np.minimum(passages.past_openings(arms), unturned[arms]), np.flatnonzero(forks)
    )
    up = _roof_steps(passages, one, other)
    return Couplings(
        "bend", passages, one, other, across=across, up=up, sides=Table(sides, np.cumsum(forks > 0) - 1)
    )


def _roof_steps(passages: Passages, one: Ints, other: Ints) -> Table | None:
    """The vertical modes' matrices, unless every pair of arms is of one height."""
    heights = passages.height[one // 2], passages.height[other // 2]
    level = np.equal(*heights)

    def matrix(pairs: Ints) -> Floats:
        a, b = passages.arm(one[pairs], 0j, -1 + 0j), passages.arm(other[pairs], 0j, 1 + 0j)
        return _unless(level[pairs], continuation(a, b, passages.scenario.wavelength)[1])

    return None if level.all() else tabulate(matrix, *heights)


def _unless(unchanged: Bools, matrices: Floats) -> Floats:
    return np.where(unchanged[:, None, None], np.eye(matrices.shape[-1]), matrices)


def pillar_couplings(passages: Passages) -> Couplings:
    """What crosses a pillar anywhere along it is handed over at the pillar's two ends."""
    network, wavelength = passages.layout.network, passages.scenario.wavelength
    facing = np.sort(network.facing, axis=1).reshape(-1, 2)
    facing, listed = np.unique(facing ^ (facing[:, :1] & 1), axis=0, return_index=True)
    thickness, length = network.facing_rock[listed], network.facing_length[listed]
    permittivity = passages.permittivity[facing // 2].mean(axis=1)
    rate = pillar.rock_rate(wavelength, permittivity, passages.conductivity[facing // 2].mean(axis=1))
    loss = rate * pillar.path_length(thickness, permittivity)
    onward = pillar.onward_share(thickness, np.maximum(length, 1e-3), permittivity)

    clear = np.flatnonzero(DB_PER_NEPER * loss <= OPAQUE_ROCK_DB)
    a, b = np.r_[facing[clear], facing[clear] ^ 1].T
    pair = np.tile(clear, 6)
    one, other = np.r_[a, a, b] ^ 1, np.r_[b ^ 1, network.straight[b], network.straight[a]]
    share = np.where(np.arange(len(pair)) < len(a), 1 - onward[pair], onward[pair] / 2) * np.exp(-loss[pair])
    pair, one, other, share = (each[other >= 0] for each in (pair, one, other, share))
    crossing = pillar.crossing_rate(passages.modes).astype(np.float32)
    kinds = passages.kind[facing[pair] // 2].T

    def factor(pairs: Ints) -> Floats:
        rate = np.sqrt(crossing[kinds[0, pairs]] * crossing[kinds[1, pairs]])
        return -np.expm1(-rate * length[pair[pairs], None, None, None]) * share[pairs, None, None, None]

    steps = (np.rint(10 * np.log(each + 1e-30)) for each in (length[pair], share))  # of 0.4 dB
    return Couplings("pillar", passages, one, other, factor=tabulate(factor, *kinds, *steps))
