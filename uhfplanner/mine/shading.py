"""A coverage sorted into a few named colours, the same on screen, on paper and in CAD."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle, pairwise

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.naming import whereabouts
from uhfplanner.mine.plan import Point
from uhfplanner.model.link import Budget
from uhfplanner.model.units import LENGTH, System

DEAD, MARGINAL, TALK = range(3)
MEASURES = {
    "talk": "Talk",
    "signal": "Signal",
    "margin": "Margin",
    "best": "Best radio",
    "uncertainty": "How sure",
}

# The three states differ in lightness as well as hue. The ramp is viridis.
_STATES = (("Dead", "#6e1f24"), ("Marginal", "#f6c945"), ("Talk", "#2f96d8"))
_RAMP = ("#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725")
_BLUES = ("#a9d7f2", "#6fb9e6", "#2f96d8", "#176fae", "#0b4778")
_RADIOS = ("#2f96d8", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0b4778", "#d55e00", "#a9d7f2")
_ORANGES = ("#fdeedb", "#fdc086", "#f58a3c", "#cf4f0a", "#7f2704")
_UNKNOWN = "#2b2f36"
_STEP_DB = 10
_DOUBT_STEPS_DB = (6, 9, 11, 13)


@dataclass(frozen=True, eq=False)
class Shading:
    title: str
    keys: tuple[tuple[str, str], ...]  # a label and a colour
    cells: Ints  # each cell's key
    sort: Callable[[Floats, Floats], Ints] | None = None  # the keys of path gains, by what each has to spare

    def colours(self, coverage: Coverage, points: Floats, gain_db: Floats) -> list[str]:
        """The colours that the map would have at these points, were these its gains."""
        cells = coverage.layout.nearest_cell(points)
        spare = gain_db + (coverage.cells.spare_db - coverage.gain)[cells]
        return [
            self.keys[each][1] for each in (self.sort(gain_db, spare) if self.sort else self.cells[cells])
        ]


def states(link: Budget, gain_db: Floats, spare_db: Floats) -> Ints:
    """Talk is reliable; marginal is above the sensitivity but without the margin; the rest is dead."""
    return np.where(spare_db >= 0, TALK, np.where(gain_db >= link.limit_db, MARGINAL, DEAD))


def cell_states(coverage: Coverage) -> Ints:
    return states(coverage.budget, coverage.gain, coverage.cells.spare_db)


def state_name(state: int) -> str:
    return _STATES[state][0]


def _whole_percents(coverage: Coverage) -> list[int]:
    """Dead, marginal and talk, by length of passage. They add to 100, and rounding favours the worse."""
    lengths = np.bincount(cell_states(coverage), coverage.layout.cell_length, len(_STATES))
    return np.diff(np.ceil(100 * lengths.cumsum() / lengths.sum() - 1e-9).astype(int), prepend=0).tolist()


def shade(coverage: Coverage, measure: str = "talk") -> Shading:
    if measure == "best":
        return _by_radio(coverage)
    if measure == "uncertainty":
        return _by_uncertainty(coverage)
    title, keys, sort = {"signal": _signal_keys, "margin": _margin_keys}.get(measure, _talk_keys)(
        coverage.budget
    )
    return Shading(title, keys, sort(coverage.gain, coverage.cells.spare_db), sort)


_Keys = tuple[str, tuple[tuple[str, str], ...], Callable[[Floats, Floats], Ints]]


def _talk_keys(link: Budget) -> _Keys:
    return "", _STATES, partial(states, link)


def _signal_keys(link: Budget) -> _Keys:
    weakest = _STEP_DB * np.floor((link.limit_db + link.signal_above_gain_db) / _STEP_DB)
    levels = weakest + _STEP_DB * np.arange(len(_RAMP) - 1)
    labels = [f"below {levels[0]:.0f}", *(f"{each:.0f}" for each in levels[:-1]), f"{levels[-1]:.0f} and up"]
    keys = tuple(zip((each.replace("-", "−") for each in labels), _RAMP, strict=True))
    return "Signal (dBm)", keys, lambda gain, _spare: np.digitize(link.signal_dbm(gain), levels)


def _margin_keys(link: Budget) -> _Keys:
    steps = _STEP_DB * np.arange(len(_BLUES))
    labels = [*(f"{low} to {high}" for low, high in pairwise(steps)), f"over {steps[-1]}"]
    keys = (*_STATES[:TALK], *zip(labels, _BLUES, strict=True))
    return "In hand (dB)", keys, lambda gain, spare: states(link, gain, spare) + np.digitize(spare, steps[1:])


def _by_radio(coverage: Coverage) -> Shading:
    serving = np.flatnonzero(coverage.serving)
    keys = (
        ("No talk", _STATES[DEAD][1]),
        *zip((coverage.radios[each].name for each in serving), cycle(_RADIOS)),
    )
    return Shading(
        "Best radio", keys, np.where(coverage.covered, np.searchsorted(serving, coverage.best) + 1, 0)
    )


def _by_uncertainty(coverage: Coverage) -> Shading:
    steps = _DOUBT_STEPS_DB
    labels = [
        f"under {steps[0]}",
        *(f"{low} to {high}" for low, high in pairwise(steps)),
        f"over {steps[-1]}",
    ]
    keys = (("No signal", _UNKNOWN), *zip(labels, _ORANGES, strict=True))
    known = coverage.gain > coverage.floor_db
    return Shading(
        "Uncertainty (± dB)", keys, known * (1 + np.digitize(coverage.cells.uncertainty_db, steps))
    )


def percent(share: float) -> str:
    """Rounded down, so that 100 % means all of it."""
    return f"{np.floor(100 * share + 1e-9):.0f} %"


def sentence(coverage: Coverage) -> str:
    if not coverage.radios:
        return "Place a radio to see where the crew can talk."
    return f"The crew can talk in {percent(coverage.covered_fraction)} of the mine."


def detail(coverage: Coverage, bare_share: float | None = None) -> str:
    """`bare_share` is what would be covered with no reflectors."""
    dead, marginal, _ = _whole_percents(coverage)
    bare = "" if bare_share is None else f" With no reflectors, talk would reach {percent(bare_share)}."
    return f"By length of passage, {marginal} % more is marginal and {dead} % is dead.{bare}"


def readout(coverage: Coverage, point: Point, system: System) -> str:
    """A few lines on one spot of the map, or nothing for a spot in rock."""
    layout, link = coverage.layout, coverage.budget
    if not layout.inside(point)[0]:
        return ""
    cell = int(layout.nearest_cell(point)[0])
    width = LENGTH.write(layout.network.width[layout.cell_passage[cell]], system, 3)
    place = f"{whereabouts(coverage.plan.workings, point)}; {width} wide"
    gain, doubt, spare = (each[cell : cell + 1] for each in coverage.cells)
    if gain[0] <= coverage.floor_db:
        return f"Dead: no signal\n{place}" if coverage.radios else place
    level = f"{link.signal_dbm(gain)[0]:.0f} dBm ± {doubt[0]:.0f} dB".replace("-", "−")
    state, radio = state_name(states(link, gain, spare)[0]), coverage.radios[coverage.best[cell]].name
    return f"{state}: {level}, {in_hand(float(spare[0]))}\nFrom {radio}\n{place}"


def survey_advice(coverage: Coverage, spots: Sequence[Point]) -> str:
    """`spots` are those of `where_to_survey`."""
    if not spots:
        return ""
    usable = coverage.gain >= coverage.budget.talk_out_db
    typical = np.median(coverage.cells.uncertainty_db[usable])
    return (
        f"A level is typically right within {typical:.0f} dB. "
        f"A reading would tell most at {whereabouts(coverage.plan.workings, spots[0])}."
    )


def in_hand(margin_db: float) -> str:
    return f"{abs(margin_db):.1f} dB {'in hand' if margin_db >= 0 else 'short'}"
