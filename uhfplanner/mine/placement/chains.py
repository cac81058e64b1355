"""Which radios still serve, and what they still cover, when one of them is lost."""

from collections.abc import Iterable, Iterator

from uhfplanner.arrays import Bools
from uhfplanner.mine.coverage import Coverage


def covered_without(coverage: Coverage, losses: Iterable[int]) -> Iterator[tuple[Bools, Bools]]:
    """With each of these radios dead in turn: those that serve, and the cells that they cover."""
    lit, working = coverage.by_server.spare_db >= 0, coverage.working()
    count = lit[working].sum(axis=0)
    for serving in map(coverage.serving_without, losses):
        yield serving, count > lit[working & ~coverage.working(serving)].sum(axis=0)


def repeaters_of(coverage: Coverage) -> list[int]:
    """The radios that a layout must be able to do without, one at a time: all but the bases."""
    return [index for index, radio in enumerate(coverage.radios) if radio.role != "base"]
