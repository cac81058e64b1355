"""Which radios still serve when one of them is lost."""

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


def serving_without(coverage: Coverage, lost: int) -> Bools:
    """As `Coverage.serving`, with one radio dead."""
    alive = np.arange(len(coverage.radios)) != lost
    links = np.zeros((len(alive), len(alive)), dtype=bool)
    for link in coverage.links:
        links[link.one, link.other] = links[link.other, link.one] = link.margin_db >= 0
    roles = np.array([radio.role for radio in coverage.radios])
    return joined(links & alive, alive & (roles != "repeater"))


def covered_by(coverage: Coverage, serving: Bools) -> Bools:
    return (coverage.gain_by_radio >= coverage.budget.needed_db)[serving].any(axis=0)


def repeaters_of(coverage: Coverage) -> list[int]:
    """The radios that a layout must be able to do without, one at a time: all but the bases."""
    return [index for index, radio in enumerate(coverage.radios) if radio.role != "base"]
