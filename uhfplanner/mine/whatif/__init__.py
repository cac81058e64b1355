"""What is lost when something fails. docs/what-if.md gives the method.

`losses` compares a damaged mine with the whole one, `failures` tries each thing that can fail alone, and
`words` puts both in text and on the map.
"""

from uhfplanner.mine.whatif.failures import (
    Failure,
    covered_without,
    failures,
    feeder_faults,
    worst,
    worst_failure,
)
from uhfplanner.mine.whatif.losses import Loss, Stretch, loss_from_damage, loss_of

__all__ = [
    "Failure",
    "Loss",
    "Stretch",
    "covered_without",
    "failures",
    "feeder_faults",
    "loss_from_damage",
    "loss_of",
    "worst",
    "worst_failure",
]
