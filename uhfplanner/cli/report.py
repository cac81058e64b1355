"""`uhfplanner report`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from uhfplanner.cli import flags
from uhfplanner.cli.answer import Answer
from uhfplanner.cli.command import Command
from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files import project as project_file


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("subject", type=Path, metavar="PROJECT", help="the project to report on")
    parser.add_argument(
        "-o", dest="output", type=Path, metavar="FILE.pdf", help="default: beside the project"
    )
    parser.add_argument(
        "--paper", choices=["letter", "a4"], type=str.lower, help="default: letter with feet, a4 with metres"
    )
    parser.add_argument("--notice", action="store_true", help="write the one-page map for the notice board")


def _run(args: Namespace) -> Answer:
    if args.project:
        raise InputError("PROJECT already names the project. Leave out --project.")
    project = flags.project(args, project_file.load(args.subject))
    output = args.output or args.subject.with_name(f"{args.subject.stem}{' notice' * args.notice}.pdf")
    flags.keep_whole(args.subject, "-o", output)

    from uhfplanner.views.launch import application

    application(offscreen=True)

    from uhfplanner.findings import Findings, summary
    from uhfplanner.mine import doubts, shading
    from uhfplanner.views.report.document import report
    from uhfplanner.views.report.poster import poster

    findings = Findings(project, args.subject.stem, args.units)
    write = poster if args.notice else report
    disk.write_bytes(output, write(findings, args.paper or ("letter" if args.units == "ft" else "a4")))
    sentences = [doubts.sentence(findings.doubts)] if findings.doubts else []
    sentences += summary.answers(findings, failures=not args.notice)
    sentences += summary.ranges(findings) if findings.coverage else ()
    first = [each.text for each in findings.doubts]
    return Answer(
        findings.typical.scenario,
        sentences,
        {"file": str(output)},
        cautions=findings.cautions(),
        held=shading.antennas_held(findings.coverage) if findings.coverage else "",
        on_plan=bool(findings.coverage),
        doubts=first,
    )


REPORT = Command(
    "report", "a PDF report, or a map for the notice board", _add_arguments, _run, takes_vhf=True
)
