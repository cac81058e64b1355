"""What to hang where, and how good a layout is. docs/placement.md gives the method and its checks.

`verdicts` and `failures` judge a layout. To suggest one, `search` fills a `pool` of repeater sites, draws
`skeletons` from it, and has `finishing` add the reflectors that `beams` and `picking` propose. The `bench`
tries each layout on the full coverage model. `words` and `shades` put the results in text and on the map.
"""

from uhfplanner.mine.placement.failures import Failure, failures, survives
from uhfplanner.mine.placement.proposal import Proposal, Step, suggest
from uhfplanner.mine.placement.reasons import Unmet
from uhfplanner.mine.placement.verdicts import Verdict, covered_share, goal_met, judge

__all__ = [
    "Failure",
    "Proposal",
    "Step",
    "Unmet",
    "Verdict",
    "covered_share",
    "failures",
    "goal_met",
    "judge",
    "suggest",
    "survives",
]
