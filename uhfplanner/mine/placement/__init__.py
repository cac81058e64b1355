"""What to hang where, and how good a layout is. docs/placement.md gives the method and its checks.

`verdicts` and `chains` judge a layout. To suggest one, `search` works out the signal from some
`tried_sites`, chooses `repeater_sets` among them, and has `finishing` add the reflectors that `picking`
proposes. `trials` puts each layout to the coverage model. `words` and `shades` show the results.
"""

from uhfplanner.mine.placement.chains import survives
from uhfplanner.mine.placement.ordering import Step
from uhfplanner.mine.placement.proposal import Proposal, suggest
from uhfplanner.mine.placement.reasons import Unmet
from uhfplanner.mine.placement.verdicts import Verdict, covered_share, goal_met, judge

__all__ = [
    "Proposal",
    "Step",
    "Unmet",
    "Verdict",
    "covered_share",
    "goal_met",
    "judge",
    "suggest",
    "survives",
]
