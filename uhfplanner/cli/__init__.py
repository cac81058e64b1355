"""The `uhfplanner` command: the window, or one view's numbers for scripts and spreadsheets."""

import argparse
import io
import re
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr
from pathlib import Path

from uhfplanner import __version__
from uhfplanner.cli import calibrate, console, coverage, flags, place, report, tunnel
from uhfplanner.cli.command import Command, Parser
from uhfplanner.errors import InputError
from uhfplanner.files import disk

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
    windowed = console.absent()
    with console.opened() as unheard:
        command = next((each for each in _COMMANDS if words[:1] == [each.name]), None)
        try:
            return _run(command, words[1:]) if command else _open_window(words, windowed)
        except InputError as error:
            console.warn(f"uhfplanner: {error}")
            return 2
        except KeyboardInterrupt:
            return 130
        finally:
            if windowed and unheard.getvalue():
                from uhfplanner.views.launch import show_output

                show_output(unheard.getvalue())


def _run(command: Command, words: list[str]) -> int:
    parser = Parser(prog=f"uhfplanner {command.name}", description=command.help)
    command.add_arguments(parser)
    flags.add_output(parser)
    flags.add_scenario(parser, takes_vhf=command.takes_vhf)
    args = parser.parse_args(words)
    with console.explaining_waits():
        command.run(args).show(args.form, args.units)
    return 0


def _open_window(words: list[str], windowed: bool) -> int:
    """With no console, it is left to the window to say that a file is missing."""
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
    if words and not (windowed or words[0].startswith("-") or disk.exists(Path(words[0]))):
        names = ", ".join(each.name for each in _COMMANDS)
        raise InputError(f"“{words[0]}” is neither a file nor a command. The commands are: {names}.")
    project = parser.parse_args(words).project

    from uhfplanner.views.launch import launch

    with redirect_stderr(io.StringIO() if windowed else sys.stderr):  # libraries' chatter is no answer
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
