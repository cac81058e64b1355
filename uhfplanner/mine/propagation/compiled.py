"""The loops that follow rays are compiled by numba on first use, and kept on disk for the next run."""

import hashlib
import logging
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

FIRST_TIME = "Setting up for this computer, the first time only"
# No loop makes an array, so none needs numba's runtime; and only Python calls them. Both save compiling.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _Loops(event.Listener):
    """How far this run has got with them."""

    def __init__(self) -> None:
        self.called: dict[str, bool] = {}
        self.compiling = False  # as against loading from disk

    @property
    def ready(self) -> float:
        return sum(self.called.values()) / len(self.called)

    def on_start(self, _: event.Event) -> None:
        if not self.compiling:
            self.compiling = True
            logging.getLogger(__name__).info("%s. It takes about 20 seconds.", FIRST_TIME)

    def on_end(self, _: event.Event) -> None:
        pass


LOOPS = _Loops()
event.register("numba:compile", LOOPS)


def compiled(function: F) -> F:
    """For a loop that Python calls. Nothing that goes wrong with the copy on disk stops it.

    Where the program's folder is read-only numba uses the user's cache; with neither, nothing is kept.
    """
    _name_copy(function)
    unkept = numba.njit(**_OPTIONS)(function)
    try:
        loop = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        loop = unkept

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal loop
        try:
            result = loop(*arguments)
        except (OSError, EOFError, UnpicklingError):  # the disk is full, or the copy is cut short
            spoilt, loop = loop, unkept
            with suppress(OSError):
                spoilt.recompile()  # which discards the copy
            result = unkept(*arguments)
        LOOPS.called[function.__name__] = True
        return result

    LOOPS.called[function.__name__] = False
    return cast(F, call)


def inlined(function: F) -> F:
    """For a step of a compiled loop."""
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(F, numba.njit(**options)(function))


def _name_copy(function: Callable[..., Any]) -> None:
    """Numba files a copy by the loop's path and name, and notices a change only to the loop's own file.

    So the name gains a digest of the files that steps and constants come from. In a self-contained program
    numba watches the program itself; but there the paths are relative, and the program may have two names.
    """
    path = Path(function.__globals__["__file__"])
    if getattr(sys, "frozen", False):
        function.__code__ = function.__code__.replace(co_filename=str(path))
        sources = [Path(sys.executable).name.encode()]
    else:
        texts = {each.name: each.read_bytes() for each in sorted(path.parent.glob("*.py"))}
        sources = [text for name, text in texts.items() if name == "records.py" or b"@inlined" in text]
    function.__qualname__ += "_" + hashlib.sha256(b"".join(sources)).hexdigest()[:8]
