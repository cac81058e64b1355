"""The loops that follow rays are compiled by numba on first use, and kept on disk for the next run."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}


def compiled(function: F) -> F:
    """Where the program's folder is read-only numba uses the user's cache; with neither, nothing is kept."""
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(F, numba.njit(**_OPTIONS)(function))


def inlined(function: F) -> F:
    """For a step of a compiled loop."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))
