"""The map of where the crew can talk, with some cells picked out in colours of their own."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import cycle

from uhfplanner.arrays import Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.placement.failures import Failure
from uhfplanner.mine.placement.proposal import Proposal
from uhfplanner.mine.shading import Shading, shade

_COLOURS = ("#ff4fc3", "#16191d", "#8de0b5", "#7a3fd1")  # each far from dead, marginal and talk


@lru_cache(maxsize=1)
def lost(coverage: Coverage, failure: Failure) -> Shading:
    return _picking_out(coverage, [("Lost if it fails", failure.lost_cells)])


@lru_cache(maxsize=1)
def unmet(proposal: Proposal) -> Shading:
    return _picking_out(
        proposal.coverage, ((part.reason.capitalize(), part.cells) for part in proposal.unmet)
    )


def _picking_out(coverage: Coverage, parts: Iterable[tuple[str, Ints]]) -> Shading:
    usual = shade(coverage)
    keys, cells = list(usual.keys), usual.cells.copy()
    for (label, picked), colour in zip(parts, cycle(_COLOURS)):
        cells[picked] = len(keys)
        keys.append((label, colour))
    return Shading(usual.title, tuple(keys), cells)
