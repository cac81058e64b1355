"""What the report, the notice and the briefing say of a project, as figures and sentences with no Qt.

`gathering` does the slow work. `summary` is the report's first page, `escapeways` walks each route, `sheets`
and `inputs` are its tables, and `crew` is what the crew is told.
"""

from uhfplanner.findings.gathering import Findings

__all__ = ["Findings"]
