"""The flags that damage a plan, and what the commands say is lost."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from uhfplanner.cli.feeder import on_cable
from uhfplanner.cli.points import add_path, add_points, typed
from uhfplanner.errors import InputError
from uhfplanner.files import tables

if TYPE_CHECKING:
    from uhfplanner.mine.coverage import Coverage
    from uhfplanner.mine.plan import Plan, Point
    from uhfplanner.mine.whatif import Loss


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("what if", "With any damage, the answer is for the damaged mine.")
    add_points(group, "--cut", "X,Y", "the leaky feeder is broken there; repeatable")
    help = "this radio, reflector, amplifier or head end is dead; repeatable"
    group.add_argument("--fail", action="append", default=[], metavar="NAME", help=help)
    add_path(group, "--fall", 2, "a roof fall in this outline, or between two opposite corners; repeatable")
    group.add_argument("--failures", action="store_true", help="say what is lost by each single failure")


def damaged(args: Namespace, plan: Plan) -> Plan:
    from uhfplanner.mine import damage
    from uhfplanner.mine.passages.layout import layout_of
    from uhfplanner.mine.plan import Cut, Fall, Outage

    for drawn in args.cut:
        plan = plan.adding(Cut(name=plan.free_name(Cut.title), points=(on_cable(plan, "--cut", drawn),)))
    for drawn in args.fall:
        corners = list(zip(drawn[::2], drawn[1::2], strict=True))
        if len(corners) == 2:
            (west, south), (east, north) = corners
            corners = [(west, south), (east, south), (east, north), (west, north)]
        points = tuple((x, y) for x, y in plan.workings.frame.to_local(corners).tolist())
        fall = Fall(name=plan.free_name(Fall.title), points=points)
        if not damage.walls(layout_of(plan.workings), fall):
            raise InputError(f"--fall {typed(drawn)} closes no passage. Draw it right across one.")
        plan = plan.adding(fall)
    for name in args.fail:
        devices = damage.devices(plan, layout_of(plan.workings))
        if not (found := [each for each in devices if each.name.casefold() == name.casefold()]):
            names = ", ".join(each.name for each in devices[:20]) + ", …" * (len(devices) > 20)
            raise InputError(f"--fail: the plan has no device called “{name}”. It has: {names or 'none'}.")
        plan = plan.adding(*map(Outage.of, found))
    return plan


def told(args: Namespace, coverage: Coverage) -> tuple[list[str], dict[str, Any]]:
    """Sentences, and values for the JSON."""
    from uhfplanner.mine.plan import Damage
    from uhfplanner.mine.whatif import failures, loss_from_damage, words

    plan, system, sentences, values = coverage.plan, args.units, list[str](), dict[str, Any]()
    if plan.active(Damage):
        loss = loss_from_damage(coverage)
        sentences += filter(None, (words.sentence(loss, system), words.detail(loss, system)))
        if rows := words.loss_rows(plan, loss, system):
            sentences.append(f"\n{tables.to_text(words.LOSS_HEADER, [row for _, row in rows])}\n")
        values["lost"] = _lost(plan, loss)
    if args.failures:
        found = failures(coverage)
        sentences.append(f"\n{tables.to_text(words.FAILURE_HEADER, words.failure_rows(found, system))}\n")
        values["failures"] = [
            {"name": each.name, "kind": each.kind, **_lost(plan, each.loss)} for each in found
        ]
    return sentences, values


def _lost(plan: Plan, loss: Loss) -> dict[str, Any]:
    def drawn(point: Point) -> list[float]:
        return plan.workings.frame.to_drawing(point).round(1).tolist()

    return {
        "lost_m": loss.length,
        "lost_fraction": loss.share,
        "places": [each.name for each in loss.places],
        "routes": [
            {
                "name": mark.name,
                "lost_m": length,
                "stretches": [
                    {"from": drawn(a), "to": drawn(b), "length_m": each} for a, b, each in stretches
                ],
            }
            for mark, length, stretches in loss.parts
        ],
        "radios_cut_off": [each.name for each in loss.cut_off],
    }
