"""What to hang where, and how good a layout is. docs/placement.md gives the method and its checks.

`verdicts` and `chains` judge a layout. To suggest one, `comparison` gives a `task` to each of the `recipes`
that the allowed kinds permit, and makes a `proposal` of what each finds:

- Repeaters and reflectors: `search` works out the signal from some `tried_sites`, chooses `repeater_sets`
  among them, and has `finishing` add the reflectors that `picking` proposes. `trials` puts each to the map.
- Aimed antennas: `aimed` estimates them from the same sites, and `aimed_sets` chooses.
- Leaky feeder: `cable/`.

`words` and `shades` show the results.
"""

from uhfplanner.mine.placement.chains import is_met, survives
from uhfplanner.mine.placement.comparison import Comparison, Offer, compare, suggest
from uhfplanner.mine.placement.proposal import Proposal, Step
from uhfplanner.mine.placement.reasons import Unmet
from uhfplanner.mine.placement.task import Device
from uhfplanner.mine.placement.verdicts import Verdict, covered_share, goal_met, judge

__all__ = [
    "Comparison",
    "Device",
    "Offer",
    "Proposal",
    "Step",
    "Unmet",
    "Verdict",
    "compare",
    "covered_share",
    "goal_met",
    "is_met",
    "judge",
    "suggest",
    "survives",
]
