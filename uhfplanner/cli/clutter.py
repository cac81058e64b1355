"""The flags that put clutter and vehicles in a plan's passages."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from uhfplanner.cli.points import add_points, local, rectangle
from uhfplanner.model.scenario import NUMBERS

if TYPE_CHECKING:
    from uhfplanner.mine.plan import Plan


def add_arguments(parser: ArgumentParser) -> None:
    add_points(parser, "--vehicle", "X,Y", "one parked there, 3 m wide and 1.5 m high (assumed); repeatable")
    help = "a rectangle with its own clutter loss, in dB/100 m; repeatable"
    add_points(parser, "--clutter-area", "X1,Y1,X2,Y2,LOSS", help)


def cluttered(args: Namespace, plan: Plan) -> Plan:
    from uhfplanner.mine.plan import Region, Vehicle

    for at in args.vehicle:
        plan = plan.adding(
            Vehicle(name=plan.free_name(Vehicle.title), points=(local(plan, "--vehicle", at),))
        )
    for *corners, loss in args.clutter_area:
        points, rate = rectangle(plan, "--clutter-area", corners), NUMBERS["clutter_loss"].kind
        region = Region(
            name=plan.free_name(Region.title), points=points, clutter_loss=rate.unit("m").to_si(loss)
        )
        plan = plan.adding(region)
    return plan
