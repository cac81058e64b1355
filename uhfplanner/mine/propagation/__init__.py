"""The only part of a mine plan's code that knows waves. docs/coverage.md gives the method and its checks.

`signals` is the way in. Along a line of sight (`runs`) a signal is the report's `modes`, which `reflectors`
and the `edges` of pillars turn. Everywhere else it is `rays`: `launch` starts them, and `flight` and `bounce`
follow them among the `walls` of the plan's own outline. `mine` keeps what serves every signal.
"""

from uhfplanner.mine.propagation.antennas import Antenna, Pattern, Source
from uhfplanner.mine.propagation.first_use import get_ready, is_ready
from uhfplanner.mine.propagation.previews import ReflectorPreviews, ReflectorSites
from uhfplanner.mine.propagation.rays import Detail
from uhfplanner.mine.propagation.reflectors import under_roof
from uhfplanner.mine.propagation.signals import SILENT_DB, Levels, Propagation, Receivers, Signal

__all__ = [
    "SILENT_DB",
    "Antenna",
    "Detail",
    "Levels",
    "Pattern",
    "Propagation",
    "Receivers",
    "ReflectorPreviews",
    "ReflectorSites",
    "Signal",
    "Source",
    "get_ready",
    "is_ready",
    "under_roof",
]
