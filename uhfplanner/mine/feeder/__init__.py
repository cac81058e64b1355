"""Leaky feeder as a circuit. docs/feeder.md gives the method and its checks.

`courses` lays each cable along the entries, and `cabling` parts them at their joints. `circuit` works out the
level and the noise in the cable. What reaches a handheld is `coverage.feeds`.
"""

from uhfplanner.mine.feeder.amplifiers import with_amplifiers
from uhfplanner.mine.feeder.cabling import Cable, Cabling, Head, Joint
from uhfplanner.mine.feeder.circuit import Circuit, Span, Stage
from uhfplanner.mine.feeder.courses import Course, course_of
from uhfplanner.mine.feeder.datasheet import DataSheet
from uhfplanner.mine.feeder.parts import Part, parts_of

__all__ = [
    "Cable",
    "Cabling",
    "Circuit",
    "Course",
    "DataSheet",
    "Head",
    "Joint",
    "Part",
    "Span",
    "Stage",
    "course_of",
    "parts_of",
    "with_amplifiers",
]
