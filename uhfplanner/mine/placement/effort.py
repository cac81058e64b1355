"""How long the search goes on. Work is counted, not timed, so that any computer finds the same layout."""

from uhfplanner.progress import Progress

# One unit is about a millisecond of one core.
_LEAST, _MOST = 2400.0, 60_000.0
_PASSAGES_AT_LEAST = 840  # a mine of 400 pillars
_GROWTH = 1.3
SEARCH_SHARE = 0.85  # of the progress bar; the rest puts the devices in order


class Effort:
    def __init__(self, passages: int, progress: Progress) -> None:
        self._allowed = min(_LEAST * max(passages / _PASSAGES_AT_LEAST, 1) ** _GROWTH, _MOST)
        self._spent, self._progress = 0.0, progress
        self.step = "Finding where devices may go"

    def within(self, share: float) -> bool:
        """Whether less than this share of the allowance has been spent."""
        return self._spent < share * self._allowed

    def after(self, units: float) -> float:
        """The share that will have been spent after so many more."""
        return (self._spent + units) / self._allowed

    def spend(self, units: float) -> None:
        self._spent += units
        self.watch(0.0, "")

    def watch(self, _share: float, _step: str) -> None:
        """The `Progress` for inner work, which stays cancellable and unseen."""
        self._progress(SEARCH_SHARE * min(self._spent / self._allowed, 1), self.step)
