"""A plan's leaky feeders at work: what each head end gives a handheld, anywhere in the mine."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage.leakage import Heard, Row, row_of
from uhfplanner.mine.equipment.patterns import pattern_of
from uhfplanner.mine.feeder import Cable, Circuit, Head
from uhfplanner.mine.propagation import SILENT_DB, Detail, Levels, Propagation, Signal, Source
from uhfplanner.physics.constants import from_db, to_db
from uhfplanner.progress import Progress, stage, unwatched

_AROUND = ((0.1, 0.0), (-0.1, 0.0), (0.0, 0.1), (0.0, -0.1))  # m
_SHORTEST = 2.0  # m: a stub of cable serves its own cell, and no more


class Feed:
    """One head end, with all the cable that it feeds. Its path gains are from the start of the cable."""

    def __init__(
        self, circuit: Circuit, head: Head, waves: Propagation, detail: Detail, progress: Progress = unwatched
    ) -> None:
        self.name, self.at, self.budget = head.name, head.at, circuit.budget(head)
        self._circuit, self._head, self._waves, self._detail = circuit, head, waves, detail
        self._spans = [(each, row_of(each)) for each in circuit.spans if each.head is head]
        self._progress, self._signals = progress, dict[Source, Signal]()

    def _radiating(self) -> Iterator[tuple[Row, float, Source, Callable[[], Signal]]]:
        """Each span that is strong enough to matter, with the gain to its start."""
        scenario = self._circuit.scenario
        for done, (span, row) in enumerate(self._spans if scenario.guided else ()):
            if span.length > _SHORTEST and span.gain_db + row.beside_db[0] > self._detail.floor_db:
                source = row.source(scenario, self._detail)
                yield row, span.gain_db, source, partial(self._signal, source, done / len(self._spans))

    def _signal(self, source: Source, share: float) -> Signal:
        if source not in self._signals:
            watch = stage(self._progress, share, f"Following the signal of {self.name}")
            self._signals[source] = self._waves.signal(source, self._detail, None, watch)
        return self._signals[source]

    @cached_property
    def _antennas(self) -> list[tuple[float, Signal]]:
        ends = self._circuit.antennas if self._circuit.scenario.guided else ()
        return [self._antenna(cable, gain_db) for cable, head, gain_db in ends if head is self._head]

    def _antenna(self, cable: Cable, fed_db: float) -> tuple[float, Signal]:
        antenna, gain_db = self._waves.fixed, self._circuit.scenario.tx_gain
        if name := cable.feeder.antenna:
            kind = self._circuit.cabling.plan.equipment.find("antennas", name)
            antenna = replace(antenna, pattern=pattern_of(kind), aim=cable.course.last_azimuth)
            gain_db = kind.gain
        source = Source((cable.course.at(cable.course.length),), antenna)
        return fed_db + gain_db, self._waves.signal(source, self._detail, None, self._progress)

    @cached_property
    def on_map(self) -> Levels:
        """By cell."""
        spots = self._waves.spot_of_cell
        spans = [
            (gain_db, row.on_map(self._waves, (source, self._detail), signal))
            for row, gain_db, source, signal in self._radiating()
        ]
        antennas = (
            (gain_db, Levels(*(each[spots] for each in signal.on_map))) for gain_db, signal in self._antennas
        )
        self._progress = unwatched
        return self._summed(spots, spans, antennas)

    def levels_at(self, points: ArrayLike) -> Levels:
        waves, places = self._waves, np.asarray(points, dtype=float).reshape(-1, 2)
        handhelds = waves.receivers(places, waves.handheld)
        spans = (
            (gain_db, row.held_down(signal(), signal().to(handhelds), places))
            for row, gain_db, _, signal in self._radiating()
        )
        antennas = ((gain_db, signal.to(handhelds)) for gain_db, signal in self._antennas)
        return self._summed(handhelds.spot, spans, antennas)

    @cached_property
    def _beside_db(self) -> Floats:
        """(spots,): the data sheet's level where live cable passes, and minus infinity elsewhere."""
        spots = self._waves.spot_of_cell
        beside = np.full(spots.max() + 1, -np.inf)
        for span, row in self._spans:
            np.maximum.at(beside, spots[row.cells], span.gain_db + row.beside_db)
            for at, gain_db in span.free_ends:  # one may lie just where a cell meets the next
                cells = self._waves.layout.nearest_cell(np.add(at, _AROUND))
                np.maximum.at(beside, spots[cells], gain_db + span.sheet.beside_db)
        return beside

    def _summed(
        self, spots: Ints, spans: Iterable[tuple[float, Heard]], antennas: Iterable[tuple[float, Levels]]
    ) -> Levels:
        """Whatever is not beside the cable counts as having turned, which makes it less sure."""
        turned, scattered = np.zeros((2, len(spots)))
        for gain_db, heard in spans:
            power = from_db(gain_db + heard.gain_db.astype(float))
            turned[heard.places] += power
            scattered[heard.places] += power * heard.scatterings
        beside = self._beside_db[spots]
        turned[np.isfinite(beside)] = scattered[np.isfinite(beside)] = 0
        total = turned + from_db(beside) + 1e-300
        for gain_db, levels in antennas:
            power = from_db(gain_db + levels.gain_db.astype(float)) * (levels.gain_db > SILENT_DB)
            total += power
            turned += power * levels.turned
            scattered += power * levels.scatterings
        found = np.maximum(to_db(total), SILENT_DB), turned / total, scattered / total
        return Levels(*(each.astype(np.float32) for each in found))
