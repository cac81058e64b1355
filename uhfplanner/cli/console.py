"""Printing, where the reader may have gone away, or there may be no console at all."""

import errno
import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from uhfplanner.errors import InputError
from uhfplanner.text import printable

_CLOSED = (errno.EPIPE, errno.EINVAL)  # piped into `head`; Windows gives the second


def say(text: str) -> None:
    try:
        _write(sys.stdout, text)
    except OSError as error:
        if error.errno not in _CLOSED:
            raise InputError(f"The output could not be written: {error.strerror}.") from None


def warn(line: str) -> None:
    with suppress(OSError):  # there is nowhere left to say so
        _write(sys.stderr, f"{line}\n")


def absent() -> bool:
    """Whether this is a program with a window only, as `pythonw` and a windowed build are."""
    return sys.stdout is None and sys.stderr is None


@contextmanager
def opened() -> Iterator[io.StringIO]:
    """Makes both streams safe to print to. Gives what is printed to one that does not exist."""
    unheard, streams = io.StringIO(), (sys.stdout, sys.stderr)
    for stream in streams:
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page has no Greek letters
            stream.reconfigure(errors="replace")
    sys.stdout, sys.stderr = (each or unheard for each in streams)
    try:
        yield unheard
    finally:
        sys.stdout, sys.stderr = streams


@contextmanager
def explaining_waits() -> Iterator[None]:
    """A person at a terminal is told why a command is slow. A script is not."""
    log, handler = logging.getLogger("uhfplanner"), logging.StreamHandler(sys.stderr)
    if sys.stderr.isatty():
        log.setLevel(logging.INFO)
        log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(printable(text))
        stream.flush()
    except OSError:
        with suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())  # or Python fails again as it ends
        raise
