"""`uhfplanner place`."""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uhfplanner.cli import equipment, feeder, flags, whatif
from uhfplanner.cli import plan as plan_flags
from uhfplanner.cli.answer import Answer
from uhfplanner.cli.command import Command
from uhfplanner.cli.points import add_path, add_points, local_path, rectangle
from uhfplanner.errors import InputError
from uhfplanner.files import disk, tables
from uhfplanner.files import project as project_file
from uhfplanner.model.parameters import declared

if TYPE_CHECKING:
    from uhfplanner.mine.placement import Offer, Proposal, Verdict
    from uhfplanner.mine.plan import Plan
    from uhfplanner.mine.plan.goal import Kind
    from uhfplanner.model.units import System

_TWO_POINTS = "X1,Y1,X2,Y2"


def _add_arguments(parser: ArgumentParser) -> None:
    from uhfplanner.mine.plan.goal import KINDS, Goal

    plan_flags.add_arguments(parser)
    add_path(parser, "--route", 2, "cover the shortest way by these points, round stoppings; repeatable")
    for flag, form, help in (
        ("--cabled", equipment.AIMED, "a repeater that a cable joins to the base"),
        ("--area", _TWO_POINTS, "cover the rectangle with these corners"),
        ("--place", "X,Y", "cover this spot, whatever the target"),
        ("--barred", _TWO_POINTS, "put nothing in this rectangle"),
        ("--no-power", _TWO_POINTS, "put no repeater in this rectangle"),
    ):
        add_points(parser, flag, form, f"{help}; repeatable")
    help = "switch off the project's own routes, areas and places"
    parser.add_argument("--whole-mine", action="store_true", help=help)
    flags.add_parameters(parser.add_argument_group("goal (the figures show the form)"), declared(Goal))
    help = f"what may be suggested and compared, of {','.join(KINDS)}; without it, the first two"
    parser.add_argument("--allow", metavar="KINDS", help=help)
    parser.add_argument("--list", type=Path, metavar="FILE", help="write what is to be installed, as CSV")


def _run(args: Namespace) -> Answer:
    from uhfplanner.files import installation
    from uhfplanner.mine.placement import compare, judge, suggest, words
    from uhfplanner.mine.shading import antennas_held

    flags.keep_whole(args.plan, "--list", args.list)
    project, plan, cautions = plan_flags.read(args)
    plan = _with_goal(args, plan)
    comparison = None if args.allow is None else compare(project.scenario, plan)
    proposal = comparison.best if comparison else suggest(project.scenario, plan)
    coverage, plan, system = proposal.coverage, proposal.plan(), args.units
    added = installation.items(coverage, proposal.devices())
    if args.output:
        project_file.save(replace(project, plan=plan), args.output)
    if args.list:
        disk.write_bytes(args.list, installation.to_csv_file(added, system))

    verdicts = judge(coverage)
    values: dict[str, Any] = {
        "target_met": proposal.target_met,
        "covered_fraction": coverage.covered_fraction,
        "goal_fraction": proposal.share,
        "cost": _cost(proposal.cost),
        "demands": [_demand(plan, each) for each in verdicts],
        "unmet": [
            {"reason": each.reason, "length_m": each.length, "why": each.why} for each in proposal.unmet
        ],
    }
    sentences = [words.offer(proposal, system), words.sentence(coverage, verdicts)]
    sentences += filter(None, [words.proviso(coverage)])
    sentences += words.unmet_sentences(proposal, system)
    sentences += [f"\n{tables.to_text(words.VERDICT_HEADER, words.verdict_rows(plan, verdicts, system))}", ""]
    if comparison:
        values["comparison"] = [_offer(each, system) for each in comparison.offers]
        if rows := words.offer_rows(comparison, system):
            sentences += [tables.to_text(words.OFFER_HEADER, rows), ""]
    values |= equipment.told(args, coverage)[1]
    for said, found in (feeder.told(coverage.circuit, system), whatif.told(args, coverage)):
        sentences, values = sentences + said, values | found
    cautions = [*proposal.cautions, *coverage.cautions, *cautions]
    return Answer(
        project.scenario,
        sentences,
        values,
        _devices(proposal),
        cautions,
        on_plan=True,
        held=antennas_held(coverage),
        doubts=plan_flags.doubts(plan),
    )


def _with_goal(args: Namespace, plan: Plan) -> Plan:
    from uhfplanner.mine.plan import Area, Barred, Feeder, Goal, Place, Radio, Route

    if args.whole_mine:
        if args.route or args.area or args.place:
            raise InputError("--whole-mine leaves no use for --route, --area or --place. Give one or other.")
        plan = plan.switched_off(Route).switched_off(Area).switched_off(Place)
    if not (plan.active(Feeder) or any(radio.role == "base" for radio in plan.active(Radio))):
        raise InputError("The plan has no base radio switched on. Give one with --radio X,Y.")
    kinds: tuple[tuple[str, Any, dict[str, str]], ...] = (
        ("route", Route, {}),
        ("area", Area, {}),
        ("place", Place, {}),
        ("barred", Barred, {"bars": "all"}),
        ("no_power", Barred, {"bars": "repeaters"}),
    )
    for name, kind, values in kinds:
        read, flag = rectangle if kind.form == "outline" else local_path, f"--{name.replace('_', '-')}"
        for drawn in getattr(args, name):
            plan = plan.adding(
                kind(name=plan.free_name(kind.title), points=read(plan, flag, drawn), **values)
            )
    allowed = plan.goal.allowed if args.allow is None else _kinds(args.allow)
    return replace(plan, goal=replace(plan.goal, allowed=allowed, **flags.given(args, declared(Goal))))


def _kinds(text: str) -> tuple[Kind, ...]:
    from uhfplanner.mine.plan.goal import KINDS

    named = [each.strip().lower() for each in text.split(",")]
    for each in named:
        if each not in KINDS:
            raise InputError(f'--allow has no kind "{each}". Give any of {",".join(KINDS)}.')
    return tuple(each for each in KINDS if each in named)


def _devices(proposal: Proposal) -> dict[str, list[dict[str, Any]]]:
    """Each with its place in the order of installing, and the cost and coverage up to it."""
    from uhfplanner.files import installation
    from uhfplanner.mine.plan import Radio

    lists: dict[str, list[dict[str, Any]]] = {"repeaters": [], "reflectors": []}
    aimed = any(isinstance(each, Radio) and (each.antenna or each.fed) for each in proposal.devices())
    for number, step in enumerate(proposal.steps, 1):
        first = step.devices[0]
        for item in installation.items(proposal.coverage, step.devices):
            row = {"step": number, "name": item.name, "x": round(item.x, 3) + 0.0}
            row |= {"y": round(item.y, 3) + 0.0, "elevation_m": item.elevation}
            aim = {"azimuth_deg": None if item.azimuth is None else math.degrees(item.azimuth)}
            more: dict[str, Any]
            if isinstance(first, Radio):
                antennas = ", ".join(each.antenna or "plain" for each in first.mountings.values())
                kind, more = "repeaters", {**aim, "antennas": antennas} if aimed else {}
            else:
                kind, more = ("reflectors", aim) if item.size else ("feeder_parts", {"part": item.device})
            so_far = {"cost_so_far": _cost(step.cost), "goal_fraction": step.share}
            lists.setdefault(kind, []).append(row | more | so_far)
    return lists


def _offer(offer: Offer, system: System) -> dict[str, Any]:
    """A sort of which none was found has only its name and the reason."""
    from uhfplanner.mine.placement import words

    if not (proposal := offer.proposal):
        return {"layout": offer.sort, "why_none": words.why_none(offer)}
    worst = offer.worst
    return {
        "layout": offer.sort,
        "adds": words.devices(proposal, system),
        "cost": _cost(proposal.cost),
        "target_met": proposal.target_met,
        "goal_fraction": proposal.share,
        "covered_fraction": proposal.coverage.covered_fraction,
        "spare_db": offer.spare_db,
        "worst_failure": worst and {"name": worst.name, "kind": worst.kind, "lost_m": worst.loss.length},
    }


def _demand(plan: Plan, verdict: Verdict) -> dict[str, Any]:
    assert verdict.weakest_at
    x, y = plan.workings.frame.to_drawing(verdict.weakest_at).tolist()
    return {
        "name": verdict.name,
        "length_m": verdict.length,
        "covered_fraction": verdict.share,
        "target_met": verdict.met,
        "longest_gap_m": verdict.longest_gap,
        "weakest_x": x,
        "weakest_y": y,
        "weakest_margin_db": verdict.weakest_margin_db,
    }


def _cost(cost: float) -> float:
    """A whole sum is printed in full."""
    return round(cost) if cost % 1 == 0 else cost


PLACE = Command("place", "what to hang where, to cover a mine plan", _add_arguments, _run, takes_vhf=True)
