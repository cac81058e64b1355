"""The `uhfplanner` command: the window, or one view's numbers for scripts and spreadsheets."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from uhfplanner import __version__
from uhfplanner.cli import calibrate, coverage, flags, place, report, tunnel
from uhfplanner.cli.command import Command, Parser
from uhfplanner.errors import InputError

__all__ = ["main"]

_COMMANDS: tuple[Command, ...] = (
    tunnel.RATES,
    tunnel.DISTANCE,
    tunnel.CORNER,
    tunnel.SWEEP,
    tunnel.PILLAR,
    coverage.COVERAGE,
    calibrate.CALIBRATE,
    place.PLACE,
    report.REPORT,
)
_NEGATIVE = re.compile(r"-\.?\d")


def main(argv: Sequence[str] | None = None) -> int:
    words = _join_negatives(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page has no Greek letters
            stream.reconfigure(errors="replace")
    try:
        command = next((each for each in _COMMANDS if words[:1] == [each.name]), None)
        return _run(command, words[1:]) if command else _open_window(words)
    except InputError as error:
        print(f"uhfplanner: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # piped into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _run(command: Command, words: list[str]) -> int:
    parser = Parser(prog=f"uhfplanner {command.name}", description=command.help)
    command.add_arguments(parser)
    flags.add_output(parser)
    flags.add_scenario(parser)
    args = parser.parse_args(words)
    command.run(args).show(args.form, args.units)
    return 0


def _open_window(words: list[str]) -> int:
    listing = "\n".join(f"  {each.name:<11}{each.help}" for each in _COMMANDS)
    parser = Parser(
        prog="uhfplanner",
        usage="uhfplanner [PROJECT]\n       uhfplanner COMMAND [flags]",
        description="Predicts where a UHF radio works underground. With no command, opens the window.",
        epilog=f"commands:\n{listing}\n\n`uhfplanner COMMAND --help` lists a command's flags.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("project", nargs="?", type=Path, metavar="PROJECT", help="a project or plan to open")
    parser.add_argument("--version", action="version", version=f"UHF Planner {__version__}")
    if words and not words[0].startswith("-") and not Path(words[0]).exists():
        names = ", ".join(each.name for each in _COMMANDS)
        raise InputError(f"“{words[0]}” is neither a file nor a command. The commands are: {names}.")
    project = parser.parse_args(words).project

    from uhfplanner.views.launch import launch

    return launch(project)


def _join_negatives(argv: Sequence[str]) -> list[str]:
    """argparse would take the value in `--tx-offset -3ft` for a flag."""
    words: list[str] = []
    for word in argv:
        if words and words[-1].startswith("--") and "=" not in words[-1] and _NEGATIVE.match(word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
