"""Adding, aiming and taking down a radio's antennas. A `place` is an index into the radio's points."""

import cmath
import math
from dataclasses import replace
from typing import Any, NamedTuple

from uhfplanner.mine.equipment.patterns import pattern_of
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Equipment, Mounting, Point, Radio

_SNAP = math.radians(5)
_FIRST_COAX = 3.0  # room widths


class Way(NamedTuple):
    azimuth: float  # clockwise from north
    sight: float  # how far it runs straight


def ways_from(layout: Layout, point: Point) -> list[Way]:
    """The directions in which passages lead from a point, the longest first."""
    passage, station = layout.locate(point)
    if (node := layout.cell_node[layout.nearest_cell(point)])[0] >= 0:
        starts = [(int(way), 0.0) for way in layout.arms.of(node)[1]]
    else:
        starts = [(2 * passage, station), (2 * passage + 1, float(layout.length[passage]) - station)]
    ways = [Way(_azimuth(layout.heading[way]), _straight_on(layout, way) - behind) for way, behind in starts]
    return sorted(ways, key=lambda way: -way.sight)


def _straight_on(layout: Layout, way: int) -> float:
    passed: set[int] = set()
    while way >= 0 and way // 2 not in passed:
        passed.add(way // 2)
        way = int(layout.network.straight[way])
    return float(layout.length[list(passed)].sum())


def _azimuth(heading: complex) -> float:
    """To the degree that a compass can set."""
    return math.radians(round(90 - math.degrees(cmath.phase(heading))) % 360)


def _apart(one: float, other: float) -> float:
    return abs(math.remainder(one - other, math.tau))


def azimuth_toward(layout: Layout, at: Point, target: Point) -> float:
    """One that is nearly along a passage is made so."""
    azimuth = _azimuth(complex(*target) - complex(*at))
    nearest = min((way.azimuth for way in ways_from(layout, at)), key=lambda each: _apart(each, azimuth))
    return nearest if _apart(nearest, azimuth) <= _SNAP else azimuth


def is_aimed(mounting: Mounting, equipment: Equipment) -> bool:
    return bool(mounting.antenna) and pattern_of(equipment.find("antennas", mounting.antenna)).aimed


def mounted(radio: Radio, place: int, **values: Any) -> Radio:
    """With other values for one antenna."""
    if not place:
        return replace(radio, **values)
    return replace(
        radio, fed=(*radio.fed[: place - 1], replace(radio.fed[place - 1], **values), *radio.fed[place:])
    )


def with_antenna(radio: Radio, place: int, name: str, equipment: Equipment, layout: Layout) -> Radio:
    """Of another type. One that had no aim so far looks down the longest passage."""
    was = radio.mountings[place]
    if is_aimed(was, equipment) or was.azimuth or not is_aimed(Mounting(antenna=name), equipment):
        return mounted(radio, place, antenna=name)
    return mounted(radio, place, antenna=name, azimuth=ways_from(layout, radio.points[place])[0].azimuth)


def feeding(radio: Radio, at: Point, mounting: Mounting) -> Radio:
    return replace(radio, points=(*radio.points, at), fed=(*radio.fed, mounting))


def with_another_antenna(radio: Radio, equipment: Equipment, layout: Layout) -> Radio:
    """An aimed one, a little way down the longest passage that none of its antennas looks along."""
    aimed = [each for each in radio.mountings.values() if is_aimed(each, equipment)]
    way = min(
        ways_from(layout, radio.at),
        key=lambda way: sum(_apart(way.azimuth, each.azimuth) < math.pi / 6 for each in aimed),
    )
    names = [each.antenna for each in aimed] + [
        each.name for each in equipment.antennas if pattern_of(each).aimed
    ]
    along = min(_FIRST_COAX * layout.room_width, way.sight / 2)
    at = radio.at[0] + along * math.sin(way.azimuth), radio.at[1] + along * math.cos(way.azimuth)
    mounting = Mounting(
        antenna=names[0] if names else "",
        azimuth=way.azimuth,
        height=radio.height,
        polarization=radio.polarization,
    )
    return feeding(radio, layout.snap_to_passage(at), mounting)


def without_antenna(radio: Radio, place: int) -> Radio:
    """Once the last of the further ones has gone, the radio has its own again."""
    if not place:
        return replace(radio, own_antenna=False)
    points, fed = (
        (*radio.points[:place], *radio.points[place + 1 :]),
        (*radio.fed[: place - 1], *radio.fed[place:]),
    )
    return replace(radio, points=points, fed=fed, own_antenna=radio.own_antenna or not fed)
