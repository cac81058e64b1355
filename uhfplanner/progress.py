"""How long work reports on itself and is stopped."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done (0 to 1) and the step in hand. It raises `Cancelled` to stop the work."""


class Cancelled(Exception):
    """The result is no longer wanted."""


def unwatched(share: float, step: str) -> None:
    """The `Progress` of work that nobody is watching."""
