"""What is joined to what: a plan's feeders, in pieces between their ends, splitters, amplifiers and cuts."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress, pairwise

import numpy as np
import shapely
import shapely.ops

from uhfplanner.mine.feeder.courses import Course, course_of
from uhfplanner.mine.feeder.datasheet import type_of
from uhfplanner.mine.naming import whereabouts
from uhfplanner.mine.passages.layout import Layout, in_outline
from uhfplanner.mine.plan import Amplifier, Cut, Fall, Feeder, Outage, Plan, Point
from uhfplanner.mine.plan.products import FeederType
from uhfplanner.mine.plan.workings import RIB_SLACK

SAME_JOINT = 0.5  # m
_ON_THE_CABLE = 0.75  # of the passage's width: the corner of an intersection is still on it


@dataclass(frozen=True, eq=False)
class Cable:
    feeder: Feeder
    course: Course


@dataclass(frozen=True, eq=False)
class Head:
    """A head end, with the feeder that describes it."""

    name: str
    at: Point
    feeder: Feeder


@dataclass(eq=False)
class Joint:
    at: Point
    head: Head | None = None
    amplifiers: list[Amplifier] = field(default_factory=list)
    antennas: list[Cable] = field(default_factory=list)  # those that end in one here
    broken: bool = False
    pieces: list["Piece"] = field(default_factory=list)

    @property
    def ways(self) -> int:
        """How many ways the signal is split."""
        return max(len(self.pieces) + len(self.antennas) - (self.head is None), 1)

    @property
    def loaded(self) -> bool:
        return len(self.pieces) == 1 and not (self.head or self.antennas)


@dataclass(frozen=True, eq=False)
class Piece:
    cable: Cable
    stations: tuple[float, float]
    joints: tuple[Joint, Joint]

    @property
    def length(self) -> float:
        return self.stations[1] - self.stations[0]


_Place = tuple[Cable, float]  # and a station on it


class Cabling:
    """What cannot be connected is left out, and `faults` says so."""

    def __init__(self, layout: Layout, plan: Plan) -> None:
        self.layout, self.plan = layout, plan
        self.faults: list[str] = []
        self.strays: list[Amplifier | Cut] = []  # on no cable
        self.cables = [cable for feeder in plan.active(Feeder) if (cable := self._laid(feeder))]
        self.trunk: dict[Cable, Cable] = {}  # the one that each branch leaves
        self._joints: dict[Cable, dict[float, Joint]] = defaultdict(dict)
        self._connect()
        self._fit()
        self._damage()
        self.pieces = [
            Piece(cable, (start, stop), (one, other))
            for cable in self.cables
            for (start, one), (stop, other) in pairwise(sorted(self._joints[cable].items()))
        ]
        for piece in self.pieces:
            for joint in piece.joints:
                joint.pieces.append(piece)
        self.joints = list(dict.fromkeys(joint for piece in self.pieces for joint in piece.joints))

    @property
    def heads(self) -> list[Head]:
        return [each.head for each in self.joints if each.head]

    def kind(self, cable: Cable) -> FeederType:
        named = next((name for each in self.line_of(cable) if (name := each.feeder.cable)), "")
        return type_of(self.plan.equipment, "feeders", named)

    def places_at(self, point: Point, cables: list[Cable] | None = None) -> list[_Place]:
        """Where a point is on the nearest cable, and on any other that runs with it."""
        found = [(each, *each.course.nearest(point)) for each in (self.cables if cables is None else cables)]
        gap = min((gap for _, gap, _ in found), default=np.inf)
        if gap > _reach(self.layout, point):
            return []
        return [(cable, station) for cable, own, station in found if own <= gap + SAME_JOINT]

    def _laid(self, feeder: Feeder) -> Cable | None:
        course = course_of(self.layout, feeder.points)
        if course.reached < len(feeder.points):
            self.faults.append(
                f"{feeder.name} would have to go through rock: no passage leads to "
                f"{whereabouts(self.plan.workings, feeder.points[course.reached])}. It stops short of there. "
                "Move that point."
            )
        elif course.length <= 2 * SAME_JOINT:
            self.faults.append(f"{feeder.name} has no length, and is left out. Move one of its ends.")
        return Cable(feeder, course) if course.length > 2 * SAME_JOINT else None

    def _joint(self, cable: Cable, station: float) -> Joint:
        joints = self._joints[cable]
        nearest = min(joints, key=lambda each: abs(each - station), default=np.inf)
        if abs(nearest - station) <= SAME_JOINT:
            return joints[nearest]
        return joints.setdefault(station, Joint(cable.course.at(station)))

    def _connect(self) -> None:
        """Of cables that start on each other, the first on the plan has the head end."""
        taps: dict[Cable, _Place] = {}
        for cable in reversed(self.cables):
            others = [each for each in self.cables if cable not in self.line_of(each)]
            later = self.cables[self.cables.index(cable) :]
            for trunk, station in self.places_at(cable.course.at(0), others):
                if station > SAME_JOINT or trunk not in later:
                    taps[cable], self.trunk[cable] = (trunk, station), trunk
                    break
        for cable in sorted(self.cables, key=lambda each: len(self.line_of(each))):
            if cable in taps:
                self._joints[cable][0.0] = self._joint(*taps[cable])
            else:
                start = self._joint(cable, 0.0)
                start.head = Head(f"{cable.feeder.name} head end", start.at, cable.feeder)
            self._joint(cable, cable.course.length)
        for cable in self.cables:
            self._end(cable)

    def line_of(self, cable: Cable) -> list[Cable]:
        """It, its trunk, that one's trunk, and so on."""
        return [cable, *(self.line_of(self.trunk[cable]) if cable in self.trunk else ())]

    def _end(self, cable: Cable) -> None:
        feeder, end = cable.feeder, self._joints[cable][cable.course.length]
        end.antennas += [cable] * (feeder.far_end == "antenna")
        if feeder.far_end == "head" and not end.head:
            end.head = Head(f"{feeder.name} far head end", end.at, feeder)
        if feeder.far_end != "joined":
            return
        places = self.places_at(end.at, [each for each in self.cables if each is not cable])
        if not (places := places or self._on_itself(cable)):
            self.faults.append(
                f"{feeder.name} ends on no other cable, so it has a load there. Move its end onto one."
            )
            return
        if (met := self._joint(*places[0])) is end:
            return
        met.head, met.antennas = met.head or end.head, met.antennas + end.antennas
        for joints in self._joints.values():
            joints.update({station: met for station, each in joints.items() if each is end})

    def _on_itself(self, cable: Cable) -> list[_Place]:
        """Where a ring's end meets an earlier part of it."""
        reach = _reach(self.layout, end := cable.course.at(cable.course.length))
        before = shapely.ops.substring(cable.course.line, 0, max(cable.course.length - 3 * reach, 0))
        if not before.length or before.distance(shapely.Point(end)) > reach:
            return []
        return [(cable, before.project(shapely.Point(end)))]

    def _fit(self) -> None:
        for amplifier in self.plan.active(Amplifier):
            if places := self._under(amplifier):
                place = min(places, key=lambda each: each[0].feeder.name != amplifier.feeder)
                self._joint(*place).amplifiers.append(amplifier)

    def _under(self, mark: Amplifier | Cut) -> list[_Place]:
        if not (places := self.places_at(mark.at)):
            self.strays.append(mark)
            self.faults.append(f"{mark.name} is not on a leaky feeder, and does nothing. Move it onto one.")
        return places

    def _damage(self) -> None:
        for cut in self.plan.active(Cut):
            for cable, station in self._under(cut):
                passes = cable.course.within(shapely.Point(cable.course.at(station)).buffer(0.1))
                for each in (station, *passes):
                    self._joint(cable, each).broken = True
        for fall in self.plan.active(Fall):
            area = shapely.make_valid(shapely.Polygon(fall.points))
            for cable in self.cables:
                for station in cable.course.within(area):
                    self._joint(cable, station).broken = True
        joints = [joint for each in self._joints.values() for joint in each.values()]
        for fall in self.plan.active(Fall) if joints else ():
            for joint in compress(joints, in_outline(fall.points, np.array([each.at for each in joints]))):
                joint.broken = True
        devices = [device for each in joints for device in (each.head, *each.amplifiers) if device]
        for outage in self.plan.active(Outage):
            dead = outage.victim(devices)
            for joint in joints if dead else ():
                joint.broken |= any(dead is each for each in (joint.head, *joint.amplifiers))


@lru_cache(maxsize=1024)
def _reach(layout: Layout, point: Point) -> float:
    return float(_ON_THE_CABLE * layout.network.width[layout.locate(point).passage] + RIB_SLACK)
