"""The map of where the crew can talk, with some cells picked out in colours of their own."""

from functools import lru_cache

from uhfplanner.mine.placement.proposal import Proposal
from uhfplanner.mine.shading import Shading, picking_out


@lru_cache(maxsize=1)
def unmet(proposal: Proposal) -> Shading:
    return picking_out(proposal.coverage, ((part.reason.capitalize(), part.cells) for part in proposal.unmet))
