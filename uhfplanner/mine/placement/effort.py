"""How long the search goes on. Work is counted, not timed, so that any computer finds the same layout."""

from uhfplanner.mine.placement.task import Task

# One unit is about two milliseconds of one core.
_LEAST, _MOST = 1400.0, 30_000.0
_PASSAGES_AT_LEAST = 840  # a mine of 400 pillars
_GROWTH = 1.3
_SEARCH_SHARE = 0.7  # of its progress; the rest confirms a layout


class Effort:
    def __init__(self, passages: int, task: Task) -> None:
        self._allowed = min(_LEAST * max(passages / _PASSAGES_AT_LEAST, 1) ** _GROWTH, _MOST)
        self._spent, self._task = 0.0, task

    def within(self, share: float) -> bool:
        """Whether less than this share of the allowance has been spent."""
        return self._spent < share * self._allowed

    def after(self, units: float) -> float:
        """The share that will have been spent after so many more."""
        return (self._spent + units) / self._allowed

    def leave(self, share: float) -> None:
        """Just that share of the allowance is now unspent."""
        self._spent = (1 - share) * self._allowed

    def spend(self, units: float) -> None:
        self._spent += units
        self.watch(0.0, "")

    def watch(self, _share: float, _step: str) -> None:
        """The `Progress` for inner work, which stays cancellable and unseen."""
        self._task.watch(_SEARCH_SHARE * min(self._spent / self._allowed, 1), "")
