"""Where the radios on a plan can be heard. docs/coverage.md gives the method and its checks.

`passages` gives each passage its modes, `junctions` couples them, and `fittings` adds reflectors and
stoppings. A `flood` follows one radio's power through all that, and `receivers` read it.
"""

from uhfplanner.mine.coverage.aiming import aim
from uhfplanner.mine.coverage.receivers import SILENT_DB
from uhfplanner.mine.coverage.result import Coverage, Link, cover, gain_at
from uhfplanner.mine.coverage.routes import SignalRoute, Turn

__all__ = ["SILENT_DB", "Coverage", "Link", "SignalRoute", "Turn", "aim", "cover", "gain_at"]
