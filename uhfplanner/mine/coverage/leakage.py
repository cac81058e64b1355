"""What one span of leaky feeder gives a handheld, against the power at the span's strong end.

Beside the cable that is the data sheet's level. Anywhere else the cable is a row of weak sources, which the
mine's model carries on. The model is never allowed to promise more than the data sheet does.
"""

from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache
from threading import Lock
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial import KDTree

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.feeder import Course, DataSheet, Span
from uhfplanner.mine.propagation import SILENT_DB, Antenna, Detail, Levels, Propagation, Signal, Source
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import from_db

_OFF_CENTRE = 0.3  # of the width: the cable hangs toward a rib
_DEEPEST_DB = 150.0  # below its strong end, a span radiates nothing that counts
_DEEPEST_IN_DRAFT_DB = 23.5  # so that a span with no amplifier is as quick as one with
_KEPT = 200  # spans
_NEIGHBOURS = np.arange(-2, 3)  # cells of the cable, by which the model is compared with the data sheet


class Heard(NamedTuple):
    """At some of the places that were asked about."""

    places: Ints
    gain_db: Floats
    scatterings: Floats


_ON_MAP: WeakKeyDictionary[object, dict[Hashable, Heard]] = WeakKeyDictionary()  # by mine, the latest last
_LOCK = Lock()


class Row:
    """A span as a source in each cell that it passes."""

    def __init__(self, course: Course, start: float, stop: float, sheet: DataSheet) -> None:
        self._sheet = sheet
        self.cells, lengths, along, points = course.passed(start, stop)
        # Rounded, so that a span is not worked out again when only the cable before it has changed.
        self._lengths, self._points = lengths.round(2), points.round(2)
        self._fallen_db = (sheet.loss_db_per_m * along).round(2)
        self.beside_db = sheet.beside_db - self._fallen_db

    def source(self, scenario: Scenario, detail: Detail) -> Source:
        """The data sheet's figure is for an antenna held any way, so the cable has the handheld's."""
        deepest = _DEEPEST_IN_DRAFT_DB if detail.quality == "draft" else _DEEPEST_DB
        strong = self._fallen_db <= max(deepest, self._fallen_db[0])
        points = tuple((x, y) for x, y in self._points[strong].tolist())
        powers = self._lengths * from_db(-self._fallen_db)
        powers = powers[strong] * self._sheet.radiated(scenario.wavelength)
        antenna = Antenna(scenario.tx_height, scenario.rx_polarization, _OFF_CENTRE)
        return Source(points, antenna, tuple(powers.tolist()))

    def on_map(self, waves: Propagation, asked: Hashable, signal: Callable[[], Signal]) -> Heard:
        """By cell. It is kept without its signal, which is many times larger. `asked` says which that is."""
        reflectors = tuple(each.reflector for each in waves.hung)
        key = asked, waves.handheld, reflectors, self.beside_db.tobytes(), self._points.tobytes()
        with _LOCK:
            known = _ON_MAP.setdefault(waves.mine, {})
            heard = known.pop(key, None)
        if heard is None:
            found = signal()
            levels = Levels(*(each[waves.spot_of_cell] for each in found.on_map))
            heard = self.held_down(found, levels, waves.layout.cell_centre)
        with _LOCK:
            known[key] = heard
            if len(known) > _KEPT:
                del known[next(iter(known))]
        return heard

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
        return Heard(places, np.minimum(gain, most).astype(np.float32), levels.scatterings[places])

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._points)


def row_of(span: Span) -> Row:
    return _row(span.piece.cable.course, span.start, span.stop, span.sheet)


_row = lru_cache(maxsize=256)(Row)
