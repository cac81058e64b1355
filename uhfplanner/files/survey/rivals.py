"""Which columns could be the level, by their headings and by what they hold."""

import re
import statistics

from uhfplanner.files.survey.cells import Cell, written
from uhfplanner.files.survey.codes import USUAL_CODES

_WORKED_OUT = re.compile(
    r"\b(model\w*|pred\w*|calc\w*|sim|theor\w+|expected|estimated?|fit(ted)?|forecast|planned|design|"
    r"trend\w*|free space|fspl|target|required|limit|threshold)\b"
)
_EXTREME = re.compile(r"\b(max|min|peak|pk|best|worst|highest|lowest)(hold)?\b")
_MIDDLE = re.compile(r"\b(avg|ave|mean|median|rms|smooth\w*|filtered)\b")
_NO_LEVEL = re.compile(
    r"\b(tx|transmit\w*|noise|floor|snr|sinr|sensitivity|margin|lat\w*|lon\w*|elev\w*|z)\b"
)
_ALIKE_DB = 30.0
_IN_STEP = 0.5  # the correlation of two columns that follow one signal


def is_worked_out(heading: str) -> bool:
    return bool(_WORKED_OUT.search(heading))


def is_extreme(heading: str) -> bool:
    return bool(_EXTREME.search(heading))


def qualifiers(heading: str) -> tuple[str, ...]:
    """The words by which a heading in `words` is of a prediction or a statistic, not of a plain reading."""
    return tuple(found[0] for each in (_WORKED_OUT, _EXTREME, _MIDDLE) if (found := each.search(heading)))


def may_be_level(heading: str) -> bool:
    return bool(heading) and not _NO_LEVEL.search(heading)


def rivals_it(heading: str, cells: list[Cell], level_heading: str, levels: list[Cell]) -> bool:
    """Whether a column could as well be the level as the one whose heading says so most surely."""
    if not may_be_level(heading):
        return False
    if qualifiers(level_heading):
        return alike(cells, levels, in_step=not qualifiers(heading) and not is_worked_out(level_heading))
    return not qualifiers(heading) and alike(cells, levels, in_step=True)


def alike(one: list[Cell], other: list[Cell], *, in_step: bool = False) -> bool:
    """Whether two columns hold figures of one size and sign; and if `in_step`, that move together."""
    pairs = [
        (a.if_point, b.if_point)
        for a, b in zip(map(written, one), map(written, other), strict=True)
        if a and b and USUAL_CODES.isdisjoint((a.if_point, b.if_point))
    ]
    if not pairs or not all(abs(each) < 1e6 for pair in pairs for each in pair):
        return False
    first, second = zip(*pairs, strict=True)
    a, b = statistics.median(first), statistics.median(second)
    if abs(a - b) > _ALIKE_DB or a * b < 0:
        return False
    varied = min(len(set(first)), len(set(second))) > 2
    return not in_step or (varied and statistics.correlation(first, second) > _IN_STEP)
