"""An antenna's pattern in every direction, from its cut across and its cut upward."""

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.mine.plan.products import AntennaType, Cuts, Table
from uhfplanner.model.units import FREQUENCY
from uhfplanner.physics.constants import from_db, to_db

_TURN = np.radians(np.arange(360.0))
_OMNI_NULL_DB = 30.0  # straight up and down
_ROUND_DB = 3.0  # a cut that varies by less has no aim to speak of
_BAND = 0.15  # to each side of the frequency of a pattern
_DIRECTIVITY_SLACK_DB = 1.5  # two cuts give the whole shape only roughly


class Pattern:
    """Power against the peak's, by the angles clockwise from the aim and up from level.

    The losses of the two cuts add. Of the vertical cut only the half with the main beam is used, since
    the horizontal cut already says how much weaker the other side is.
    """

    def __init__(self, cuts: Cuts) -> None:
        self._cuts, self._hash = cuts, hash(cuts)
        self._across, self._down = np.array(cuts.horizontal).T, np.array(cuts.vertical).T
        down = np.linspace(-np.pi / 2, np.pi / 2, 361)
        ahead, behind = self.vertical_db(down), self.vertical_db(np.pi - down)
        self._behind = bool(behind.min() < ahead.min() - _ROUND_DB)
        half = behind if self._behind else ahead
        # What both cuts hold is charged once. A maker cuts a tilted beam on the level, or through its peak.
        self._shared_db = float(np.clip(self._across[1].min(), half.min(), half[len(half) // 2]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pattern) and self._cuts == other._cuts

    def __hash__(self) -> int:
        return self._hash

    def horizontal_db(self, clockwise: Values) -> Floats:
        return _around(self._across, clockwise)

    def vertical_db(self, down: Values) -> Floats:
        return _around(self._down, down)

    def __call__(self, clockwise: Floats, up: Floats) -> Floats:
        vertical = self.vertical_db(np.pi + up if self._behind else -up) - self._shared_db
        return from_db(-np.maximum(self.horizontal_db(clockwise) + vertical, 0))

    @property
    def aimed(self) -> bool:
        return bool(np.ptp(self._across[1]) > _ROUND_DB)

    @cached_property
    def directivity_db(self) -> float:
        """The most gain that an antenna of this shape can have."""
        up = np.radians(np.arange(-89.75, 90, 0.5))
        return -float(to_db(np.average(self(_TURN[:, None], up).mean(axis=0), weights=np.cos(up))))


def _around(cut: Floats, angle: Values) -> Floats:
    angles, losses = cut
    return np.asarray(np.interp(angle, angles, losses, period=math.tau))


@lru_cache(64)
def pattern_of(antenna: AntennaType) -> Pattern:
    return Pattern(antenna.cuts or _cuts(antenna))


def antenna_cautions(antenna: AntennaType, frequency: float) -> Iterator[str]:
    measured = antenna.cuts and antenna.cuts.frequency
    if measured and abs(frequency / measured - 1) > _BAND:
        at, used = (FREQUENCY.write(each, "m") for each in (measured, frequency))
        yield f"The pattern of “{antenna.name}” is for {at}, not {used}. Check that the antenna works here."
    if antenna.gain > (most := pattern_of(antenna).directivity_db) + _DIRECTIVITY_SLACK_DB:
        yield (
            f"“{antenna.name}” has a gain of {antenna.gain:.1f} dBi, but its pattern allows only about "
            f"{most:.1f} dBi, so its coverage may be overstated. Check its data sheet."
        )


def _cuts(antenna: AntennaType) -> Cuts:
    if antenna.form == "omni":
        return Cuts(horizontal=((0.0, 0.0),), vertical=_rows(_lobes(antenna.beam_up, _OMNI_NULL_DB, True)))
    across, up = (
        _lobes(beam, antenna.front_to_back, antenna.form == "pair")
        for beam in (antenna.beam_across, antenna.beam_up)
    )
    return Cuts(horizontal=_rows(across), vertical=_rows(up))


def _lobes(beam: float, deepest_db: float, both_ways: bool) -> Floats:
    """A parabola in decibels, 3 dB down at half the beam's width, and level beyond `deepest_db`."""
    off = np.minimum(_TURN, math.tau - _TURN)
    off = np.minimum(off, np.pi - off) if both_ways else off
    return np.minimum(12 * (off / beam) ** 2, deepest_db)


def _rows(losses: Floats) -> Table:
    return tuple(zip(_TURN.tolist(), losses.tolist(), strict=True))
