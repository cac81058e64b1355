"""`uhfplanner coverage`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from uhfplanner.cli import equipment, feeder, flags, whatif
from uhfplanner.cli import plan as plan_flags
from uhfplanner.cli.answer import Answer, rows
from uhfplanner.cli.command import Command
from uhfplanner.cli.points import add_points, local
from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files import project as project_file
from uhfplanner.model.units import LENGTH, read_coordinates


def _add_arguments(parser: ArgumentParser) -> None:
    plan_flags.add_arguments(parser)
    add_points(parser, "--at", "X,Y", "a point to give the level at; repeatable")
    help = "say who can hear a handheld there, with nothing installed"
    parser.add_argument("--handheld", type=flags.reading(read_coordinates), metavar="X,Y", help=help)
    parser.add_argument("--export", type=Path, metavar="FILE", help="write the whole map, as .csv or .dxf")


def _run(args: Namespace) -> Answer:
    from uhfplanner.files import coverage as coverage_file
    from uhfplanner.mine import shading
    from uhfplanner.mine.coverage import between_handhelds, calling_from, cover, where_to_survey
    from uhfplanner.mine.plan import Damage, Reflector, Stopping

    if args.export and args.export.suffix.lower() not in coverage_file.KINDS:
        raise InputError(f"--export writes {' or '.join(coverage_file.KINDS)}, not “{args.export.name}”.")
    flags.keep_whole(args.plan, "--export", args.export)
    project, plan, cautions = plan_flags.read(args)
    scenario, points = project.scenario, [local(plan, "--at", each) for each in args.at]
    reflected = None
    if args.handheld:
        if args.failures or args.bill or args.antenna_list:
            raise InputError(
                "--handheld has nothing installed, so nothing to fail or to list. Give it alone."
            )
        scenario, caller = between_handhelds(scenario), local(plan, "--handheld", args.handheld)
        if plan.active(Reflector):
            reflected = cover(scenario, calling_from(caller, plan, reflectors=True)).covered_fraction
        plan = calling_from(caller, plan)
    coverage, lists = cover(scenario, plan), {}
    if points and not (coverage.servers or plan.active(Damage)):
        raise InputError("--at needs a radio, and the plan has none switched on. Give --radio or --feeder.")
    found, gain = coverage.with_path_gain_at(points)
    lists["points"] = rows(
        x=[x for x, _ in args.at],
        y=[y for _, y in args.at],
        path_gain_db=gain,
        signal_dbm=coverage.budget.signal_dbm(found.gain_db),
        state=[shading.state_name(each).lower() for each in shading.states(found)],
        uncertainty_db=found.uncertainty_db,
    )
    spots = where_to_survey(coverage)
    drawn = [plan.workings.frame.to_drawing(each).round(1).tolist() for each in spots]
    if args.export:
        disk.write_bytes(args.export, coverage_file.to_bytes(coverage, args.export.suffix.lower()))
    if args.output:
        project_file.save(project, args.output)
    walls = plan.active(Stopping)
    values = {
        "pillars": plan.workings.pillars,
        "stoppings": sum(each.use != "door" for each in walls),
        "doors": sum(each.use == "door" for each in walls),
        "room_width_m": coverage.layout.room_width,
        "covered_fraction": coverage.covered_fraction,
        "survey_at": [{"x": x, "y": y} for x, y in drawn],
    }
    hung, listed = equipment.told(args, coverage)
    values |= listed
    sentences = [
        shading.sentence(coverage),
        *([shading.who_hears(coverage, args.units, reflected)] if args.handheld else hung),
        *filter(None, [shading.survey_advice(coverage, spots)]),
        f"The roof is taken as {LENGTH.write(scenario.height, args.units)} high.",
    ]
    for said, found_too in (feeder.told(coverage.circuit, args.units), whatif.told(args, coverage)):
        sentences, values = sentences + said, values | found_too
    return Answer(
        scenario,
        sentences,
        values,
        lists,
        [*coverage.cautions, *cautions],
        on_plan=True,
        held=shading.antennas_held(coverage),
        doubts=plan_flags.doubts(plan),
    )


COVERAGE = Command(
    "coverage", "where the crew can talk, on a mine plan", _add_arguments, _run, takes_vhf=True
)
