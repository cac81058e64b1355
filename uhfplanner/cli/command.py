"""What a command is."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

from uhfplanner.cli import console
from uhfplanner.cli.answer import Answer
from uhfplanner.errors import InputError


@dataclass(frozen=True)
class Command:
    """Its module is imported at every launch, so `run` imports whatever is slow to load."""

    name: str
    help: str
    add_arguments: Callable[[argparse.ArgumentParser], object]
    run: Callable[[argparse.Namespace], Answer]
    takes_vhf: bool = False  # for a leaky feeder


class Parser(argparse.ArgumentParser):
    """Fails in one line, as all bad input does. Flags are spelt in full, so a new one breaks no script."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def _print_message(self, message: str, file: object = None) -> None:
        console.say(message)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.removeprefix('argument ').rstrip('.')}. See `{self.prog} --help`.")
