"""How long work reports on itself and is stopped."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done (0 to 1) and the step in hand. It raises `Cancelled` to stop the work."""


class Cancelled(Exception):
    """The result is no longer wanted."""


def unwatched(share: float, step: str) -> None:
    """The `Progress` of work that nobody is watching."""


def stage(progress: Progress, share: float, step: str) -> Progress:
    """Reports a step, and gives a `Progress` that repeats it: inner work stays cancellable, and unseen."""
    progress(share, step)
    return lambda _share, _step: progress(share, step)
