"""What a leaky feeder takes to build."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from uhfplanner.mine.feeder.cabling import Cabling
from uhfplanner.mine.feeder.datasheet import type_of
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Amplifier, Feeder, Mark, Plan, Point
from uhfplanner.mine.plan.products import Product

_UNPRICED = "Assumed to come with the cable."
_LOAD, _ANTENNA = (
    Product(name=name, price=0, price_assumed=True, note=_UNPRICED) for name in ("Load", "End antenna")
)


class Part(NamedTuple):
    name: str
    at: Point  # a cable's start
    product: Product
    quantity: float = 1  # a cable's metres


def parts_of(plan: Plan, layout: Layout, marks: Iterable[Mark] | None = None) -> Iterator[Part]:
    """Of the feeders and amplifiers among `marks`, or else on the whole plan, whatever is damaged."""
    own = (each for each in (plan.marks if marks is None else marks) if isinstance(each, Feeder | Amplifier))
    cabling, equipment = Cabling(layout, replace(plan, marks=tuple(own))), plan.equipment
    for head in cabling.heads:
        yield Part(head.name, head.at, type_of(equipment, "head_ends", head.feeder.head_end))
    for cable in cabling.cables:
        yield Part(cable.feeder.name, cable.course.at(0), cabling.kind(cable), cable.course.length)
    for amplifier in cabling.plan.active(Amplifier):
        yield Part(amplifier.name, amplifier.at, type_of(equipment, "amplifiers", amplifier.model))
    for joint in cabling.joints:
        name = joint.pieces[-1].cable.feeder.name
        if joint.ways > 1:
            yield Part(f"{name} splitter", joint.at, equipment.splitter(joint.ways))
        for feeder in (each.feeder for each in joint.antennas):
            kind = equipment.find("antennas", feeder.antenna) if feeder.antenna else _ANTENNA
            yield Part(f"{feeder.name} antenna", joint.at, kind)
        if joint.loaded:
            yield Part(f"{name} load", joint.at, _LOAD)
