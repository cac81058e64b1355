"""The level along the cable, and the noise that comes back to each head end.

Every bit of cable is fed by the nearest head end that an unbroken cable joins it to. Gains are in dB from
that head end, and are the same both ways.
"""

import heapq
import math
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from uhfplanner.mine.feeder.cabling import Cable, Cabling, Head, Joint, Piece
from uhfplanner.mine.feeder.datasheet import DataSheet, type_of
from uhfplanner.mine.plan import Amplifier, Point
from uhfplanner.mine.plan.products import AmplifierType, HeadEndType
from uhfplanner.model.link import Budget, budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.constants import from_db, to_db

HEAD_END_NOISE_FIGURE_DB = 8.0  # assumed
STARVED_DB = 6.0  # an amplifier whose output is this far below what it should be


@dataclass(frozen=True, eq=False)
class Span:
    """Cable with nothing in it, from its strong end to its weak one."""

    piece: Piece
    start: float  # stations
    stop: float
    head: Head
    distance: float  # from the head end to its start
    gain_db: float  # at its start
    sheet: DataSheet
    before: "Span | None"

    @property
    def length(self) -> float:
        return abs(self.stop - self.start)

    @property
    def end_db(self) -> float:
        return self.gain_db - self.sheet.loss_db_per_m * self.length

    @property
    def free_ends(self) -> list[tuple[Point, float]]:
        """Those where the cable itself ends, with the gain to each."""
        gains = {self.start: self.gain_db, self.stop: self.end_db}
        return [
            (joint.at, gains[station])
            for station, joint in zip(self.piece.stations, self.piece.joints, strict=True)
            if station in gains and len(joint.pieces) == 1 and not joint.broken
        ]

    def at(self, along: float) -> Point:
        return self.piece.cable.course.at(self.start + math.copysign(along, self.stop - self.start))


@dataclass(frozen=True, eq=False)
class Stage:
    """An amplifier at work. Levels are of one channel."""

    amplifier: Amplifier
    head: Head
    distance: float
    before_db: float  # the gain from the head end to its input
    input_dbm: float
    gain_db: float
    noise_figure: float
    excess_db: float  # how much more it is asked for than it can give
    short_db: float  # how much less it gives than it should

    @property
    def output_dbm(self) -> float:
        return self.input_dbm + self.gain_db

    @property
    def state(self) -> Literal["working", "starved", "overdriven"]:
        return (
            "overdriven" if self.excess_db > 0.05 else "starved" if self.short_db > STARVED_DB else "working"
        )

    @property
    def noise(self) -> float:
        """What it adds at the head end, against the noise of a plain load."""
        return max(float(from_db(self.noise_figure + self.gain_db)) - 1, 0) * float(from_db(self.before_db))


class Circuit:
    def __init__(self, scenario: Scenario, cabling: Cabling) -> None:
        self.scenario, self.cabling, self._equipment = scenario, cabling, cabling.plan.equipment
        self.heads = [each.head for each in cabling.joints if each.head and not each.broken]
        self.spans: list[Span] = []  # each comes after the one that feeds it
        self.stages: list[Stage] = []
        self.antennas: list[tuple[Cable, Head, float]] = []  # the cable that each ends, and the gain to it
        self._distance: dict[Joint, float] = {}
        self._follow()

    def sheet(self, cable: Cable) -> DataSheet:
        trunk = self.cabling.trunk.get(cable)
        if trunk and not cable.feeder.cable:
            return self.sheet(trunk).under(cable.feeder)
        return DataSheet.of(self.cabling.kind(cable), self.scenario.frequency).under(cable.feeder)

    def _head_end(self, head: Head) -> HeadEndType:
        return type_of(self._equipment, "head_ends", head.feeder.head_end)

    def amplifier_type(self, amplifier: Amplifier) -> AmplifierType:
        """With whatever figures it has of its own."""
        own = {name: getattr(amplifier, name) for name in ("gain", "most_output", "noise_figure")}
        own = {name: value for name, value in own.items() if value is not None}
        kind: AmplifierType = type_of(self._equipment, "amplifiers", amplifier.model)
        return replace(kind, **own) if own else kind

    def power_dbm(self, head: Head) -> float:
        """What a head end puts into the cable."""
        given = head.feeder.power, self._head_end(head).power, self.scenario.tx_power
        return next(each for each in given if each is not None) - self.scenario.tx_cable_loss

    def ceiling_db(self, head: Head, kind: AmplifierType) -> float:
        """An amplifier's largest output on each channel, against the head end's."""
        return kind.most_output - float(to_db(head.feeder.channels)) - self.power_dbm(head)

    def noise_rise_db(self, head: Head) -> float:
        """How much deafer its amplifiers make a head end: Friis's formula, over every branch."""
        added = sum(each.noise for each in self.stages if each.head is head)
        return float(to_db(1 + added / from_db(HEAD_END_NOISE_FIGURE_DB)))

    def budget(self, head: Head) -> Budget:
        """For path gains from the start of the cable to an isotropic handheld."""
        own = self._head_end(head).sensitivity
        plain = budget(self.scenario)
        stronger = self.power_dbm(head) + self.scenario.tx_cable_loss - self.scenario.tx_power
        deafer = self.noise_rise_db(head) + (0 if own is None else own - self.scenario.tx_sensitivity)
        no_antenna = self.scenario.tx_gain
        return replace(
            plain,
            signal_above_gain_db=plain.signal_above_gain_db - no_antenna + stronger,
            talk_out_db=plain.talk_out_db + no_antenna - stronger,
            talk_back_db=plain.talk_back_db + no_antenna + deafer,
        )

    @property
    def dead(self) -> list[Piece]:
        live = {each.piece for each in self.spans}
        return [each for each in self.cabling.pieces if each not in live]

    def _follow(self) -> None:
        """Outward from all head ends at once, so that two signals stop where they meet."""
        order, sheets = count(), {cable: self.sheet(cable) for cable in self.cabling.cables}
        waiting: list[tuple[float, int, Joint, Head, Span | None]]
        waiting = [
            (0.0, next(order), at, at.head, None) for at in self.cabling.joints if at.head and not at.broken
        ]
        sent: list[tuple[Span, Joint]] = []
        feeding: dict[Joint, Span | None] = {}
        while waiting:
            distance, _, joint, head, before = heapq.heappop(waiting)
            if joint in feeding:
                continue
            feeding[joint], self._distance[joint] = before, distance
            gain = self._through(joint, head, distance, before.end_db if before else 0.0)
            self.antennas += [(cable, head, gain) for cable in joint.antennas]
            for piece in dict.fromkeys(joint.pieces):
                for near in (0, 1):
                    if piece.joints[near] is joint and not (before and before.piece is piece):
                        ends, far = (piece.stations[near], piece.stations[1 - near]), piece.joints[1 - near]
                        span = Span(piece, *ends, head, distance, gain, sheets[piece.cable], before)
                        sent.append((span, far))
                        if not far.broken:
                            heapq.heappush(waiting, (distance + piece.length, next(order), far, head, span))
        for span, far in sent:
            if far.broken or feeding[far] is span:
                self.spans.append(span)
            elif (length := (self._distance[far] + span.length - span.distance) / 2) > 0:
                stop = span.start + math.copysign(length, span.stop - span.start)
                self.spans.append(replace(span, stop=stop))

    def _through(self, joint: Joint, head: Head, distance: float, gain_db: float) -> float:
        """The gain into each way out of a joint. An amplifier comes before a splitter."""
        for amplifier in joint.amplifiers:
            kind = self.amplifier_type(amplifier)
            ceiling = self.ceiling_db(head, kind)
            wanted = min(ceiling, 0.0) - gain_db
            asked = min(max(wanted, 0.0), kind.gain) if amplifier.gain is None else amplifier.gain
            excess = max(gain_db + asked - ceiling, 0.0)
            levels = gain_db, self.power_dbm(head) + gain_db, asked - excess
            self.stages.append(
                Stage(amplifier, head, distance, *levels, kind.noise_figure, excess, wanted - asked)
            )
            gain_db += asked - excess
        return gain_db - (self._equipment.splitter(joint.ways).loss_db if joint.ways > 1 else 0.0)
