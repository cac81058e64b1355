"""Which radios still serve, and what they still cover, when one of them is lost."""

from collections.abc import Iterable, Iterator

import numpy as np

from uhfplanner.arrays import Bools
from uhfplanner.mine.coverage import Coverage


def joined(links: Bools, roots: Bools) -> Bools:
    """The `roots`, and all that a chain of `links` (radios, radios) joins to one."""
    reached = new = roots
    while new.any():
        new = links[new].any(axis=0) & ~reached
        reached = reached | new
    return reached


def serving_without(coverage: Coverage, losses: Iterable[int]) -> Iterator[Bools]:
    """As `Coverage.serving`, with each of these radios dead in turn."""
    roots = np.array([radio.role != "repeater" for radio in coverage.radios])
    links = np.zeros((len(roots), len(roots)), dtype=bool)
    for link in coverage.links:
        links[link.one, link.other] = links[link.other, link.one] = link.margin_db >= 0
    for lost in losses:
        alive = np.arange(len(roots)) != lost
        yield joined(links & alive, roots & alive)


def covered_without(coverage: Coverage, losses: Iterable[int]) -> Iterator[tuple[Bools, Bools]]:
    """The same, each with the cells that are then covered."""
    lit = coverage.gain_by_radio >= coverage.budget.needed_db
    count = lit[coverage.serving].sum(axis=0)
    for serving in serving_without(coverage, losses):
        yield serving, count > lit[coverage.serving & ~serving].sum(axis=0)


def repeaters_of(coverage: Coverage) -> list[int]:
    """The radios that a layout must be able to do without, one at a time: all but the bases."""
    return [index for index, radio in enumerate(coverage.radios) if radio.role != "base"]
