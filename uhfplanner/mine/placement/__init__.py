"""What to hang where, and how good a layout is. docs/placement.md gives the method and its checks."""

from uhfplanner.mine.placement.failures import Failure, failures, survives
from uhfplanner.mine.placement.verdicts import Verdict, covered_share, goal_met, judge

__all__ = ["Failure", "Verdict", "covered_share", "failures", "goal_met", "judge", "survives"]
