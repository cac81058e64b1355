"""Who hears whom: the radios' links, and where the crew can talk. docs/coverage.md gives the method."""

from uhfplanner.mine.coverage.aiming import aim
from uhfplanner.mine.coverage.handhelds import Handheld, between_handhelds, calling_from
from uhfplanner.mine.coverage.links import Link
from uhfplanner.mine.coverage.result import Coverage, Estimate, cover, gain_at
from uhfplanner.mine.coverage.routes import SignalRoute, Turn, route_to
from uhfplanner.mine.coverage.servers import Node, Server
from uhfplanner.mine.coverage.surveying import where_to_survey
from uhfplanner.mine.propagation import SILENT_DB

__all__ = [
    "SILENT_DB",
    "Coverage",
    "Estimate",
    "Handheld",
    "Link",
    "Node",
    "Server",
    "SignalRoute",
    "Turn",
    "aim",
    "between_handhelds",
    "calling_from",
    "cover",
    "gain_at",
    "route_to",
    "where_to_survey",
]
