"""The loops that follow rays are compiled by numba on first use, and kept on disk for the next run.

Numba notices a change only to the file that holds a loop. After editing a step or a constant that a loop
takes from another file, delete this folder's `__pycache__`.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}


def compiled(function: F) -> F:
    """For a loop that Python calls. Nothing that goes wrong with the copy on disk stops it.

    Where the program's folder is read-only numba uses the user's cache; with neither, nothing is kept.
    """
    unkept = numba.njit(**_OPTIONS)(function)
    try:
        loop = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        return cast(F, unkept)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal loop
        try:
            return loop(*arguments)
        except (OSError, EOFError, UnpicklingError):  # the disk is full, or the copy is cut short
            spoilt, loop = loop, unkept
            with suppress(OSError):
                spoilt.recompile()  # which discards the copy
            return unkept(*arguments)

    return cast(F, call)


def inlined(function: F) -> F:
    """For a step of a compiled loop."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))
