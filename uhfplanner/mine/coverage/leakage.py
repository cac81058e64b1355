"""What one span of leaky feeder gives a handheld, against the power at the span's strong end.

Beside the cable that is the data sheet's level. Anywhere else the cable is a row of weak sources, which the
mine's model carries on. The model is never allowed to promise more than the data sheet does.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.feeder import Course, DataSheet, Span
from uhfplanner.mine.propagation import SILENT_DB, Antenna, Levels, Signal, Source
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import from_db

_OFF_CENTRE = 0.3  # of the width: the cable hangs toward a rib
_DEEPEST_DB = 150.0  # below its strong end, a span radiates nothing that counts
_NEIGHBOURS = np.arange(-2, 3)  # cells of the cable, by which the model is compared with the data sheet


class Heard(NamedTuple):
    """At some of the places that were asked about."""

    places: Ints
    gain_db: Floats
    scatterings: Floats


class Row:
    """A span as a source in each cell that it passes."""

    def __init__(self, course: Course, start: float, stop: float, sheet: DataSheet) -> None:
        self._sheet = sheet
        self.cells, self._lengths, along, self._points = course.passed(start, stop)
        self._fallen_db = sheet.loss_db_per_m * along
        self.beside_db = sheet.beside_db - self._fallen_db
        self._on_map: WeakKeyDictionary[Signal, Heard] = WeakKeyDictionary()
        self.source = lru_cache(1)(self._source)

    def _source(self, scenario: Scenario) -> Source:
        """The data sheet's figure is for an antenna held any way, so the cable has the handheld's.

        It is rounded, so that a span is not worked out again when only the cable before it has changed.
        """
        strong = self._fallen_db <= max(_DEEPEST_DB, self._fallen_db[0])
        points = tuple((x, y) for x, y in self._points[strong].round(2).tolist())
        powers = self._lengths.round(2) * from_db(-self._fallen_db.round(2))
        powers = powers[strong] * self._sheet.radiated(scenario.wavelength)
        antenna = Antenna(scenario.tx_height, scenario.rx_polarization, _OFF_CENTRE)
        return Source(points, antenna, tuple(powers.tolist()))

    def on_map(self, signal: Signal) -> Heard:
        """By cell."""
        if signal not in self._on_map:
            levels = Levels(*(each[signal.among.spot_of_cell] for each in signal.on_map))
            self._on_map[signal] = self.held_down(signal, levels, signal.among.layout.cell_centre)
        return self._on_map[signal]

    def held_down(self, signal: Signal, levels: Levels, points: Floats) -> Heard:
        """The model's `levels` at some points, less whatever it has over the data sheet at the nearest cable.

        Nor does the air carry a signal further than more cable would.
        """
        places = np.flatnonzero(levels.gain_db > SILENT_DB)
        modelled = signal.on_map.gain_db[signal.among.spot_of_cell[self.cells]]
        over = np.maximum(modelled - self.beside_db, 0)
        away, nearest = self._tree.query(points[places])
        around = np.clip(np.arange(len(over))[:, None] + _NEIGHBOURS, 0, len(over) - 1)
        gain = levels.gain_db[places] - over[around].min(axis=1)[nearest]
        most = self.beside_db[nearest] - self._sheet.loss_db_per_m * away
        return Heard(places, np.minimum(gain, most), levels.scatterings[places])

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._points)


def row_of(span: Span) -> Row:
    return _row(span.piece.cable.course, span.start, span.stop, span.sheet)


_row = lru_cache(maxsize=256)(Row)
