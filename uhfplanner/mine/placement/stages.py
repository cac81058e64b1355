"""Progress through work that calls other long work."""

from uhfplanner.progress import Progress


def stage(progress: Progress, share: float, step: str) -> Progress:
    """Reports a step, and gives a `Progress` that repeats it: inner work stays cancellable, and unseen."""
    progress(share, step)
    return lambda _share, _step: progress(share, step)
