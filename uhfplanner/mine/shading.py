"""A coverage sorted into a few named colours, the same on screen, on paper and in CAD."""

from dataclasses import dataclass
from itertools import cycle, pairwise

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.naming import whereabouts
from uhfplanner.mine.plan import Point
from uhfplanner.model.link import Budget
from uhfplanner.model.units import LENGTH, System

DEAD, MARGINAL, TALK = range(3)
MEASURES = {"talk": "Talk", "signal": "Signal", "margin": "Margin", "best": "Best radio"}

# The three states differ in lightness as well as hue. The ramp is viridis.
_STATES = (("Dead", "#6e1f24"), ("Marginal", "#f6c945"), ("Talk", "#2f96d8"))
_RAMP = ("#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725")
_BLUES = ("#a9d7f2", "#6fb9e6", "#2f96d8", "#176fae", "#0b4778")
_RADIOS = ("#2f96d8", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0b4778", "#d55e00", "#a9d7f2")
_STEP_DB = 10


@dataclass(frozen=True, eq=False)
class Shading:
    title: str
    keys: tuple[tuple[str, str], ...]  # a label and a colour
    cells: Ints  # each cell's key
    edges: Floats | None = None  # the path gains between keys, if they go by gain

    def colours(self, gain_db: Floats) -> list[str]:
        """The colours that these gains would have."""
        keys = np.zeros(len(gain_db), int) if self.edges is None else np.digitize(gain_db, self.edges)
        return [self.keys[each][1] for each in keys]


def states(link: Budget, gain_db: Floats) -> Ints:
    """Talk is reliable; marginal is above the sensitivity but without the margin; the rest is dead."""
    marginal, talk = _state_edges(link)
    return (gain_db >= marginal).astype(int) + (gain_db >= talk)


def state_name(state: int) -> str:
    return _STATES[state][0]


def _whole_percents(coverage: Coverage) -> list[int]:
    """Dead, marginal and talk, by length of passage. They add to 100, and rounding favours the worse."""
    lengths = np.bincount(states(coverage.budget, coverage.gain), coverage.layout.cell_length, len(_STATES))
    return np.diff(np.ceil(100 * lengths.cumsum() / lengths.sum() - 1e-9).astype(int), prepend=0).tolist()


def shade(coverage: Coverage, measure: str = "talk") -> Shading:
    link, gain = coverage.budget, coverage.gain
    if measure == "best":
        serving = np.flatnonzero(coverage.serving)
        keys = (
            ("No talk", _STATES[DEAD][1]),
            *zip((coverage.radios[each].name for each in serving), cycle(_RADIOS)),
        )
        return Shading(
            "Best radio",
            keys,
            np.where(gain >= link.needed_db, np.searchsorted(serving, coverage.best) + 1, 0),
        )
    if measure == "signal":
        weakest = _STEP_DB * np.floor((link.limit_db + link.signal_above_gain_db) / _STEP_DB)
        levels = weakest + _STEP_DB * np.arange(len(_RAMP) - 1)
        labels = [
            f"below {levels[0]:.0f}",
            *(f"{each:.0f}" for each in levels[:-1]),
            f"{levels[-1]:.0f} and up",
        ]
        keys = tuple(zip((each.replace("-", "−") for each in labels), _RAMP, strict=True))
        title, edges = "Signal (dBm)", levels - link.signal_above_gain_db
    elif measure == "margin":
        steps = _STEP_DB * np.arange(len(_BLUES))
        labels = [*(f"{low} to {high}" for low, high in pairwise(steps)), f"over {steps[-1]}"]
        keys = (*_STATES[:TALK], *zip(labels, _BLUES, strict=True))
        title, edges = "In hand (dB)", np.append(_state_edges(link), link.needed_db + steps[1:])
    else:
        title, keys, edges = "", _STATES, _state_edges(link)
    return Shading(title, keys, np.digitize(gain, edges), edges)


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
    gain = coverage.gain[cell : cell + 1]
    if gain[0] <= coverage.floor_db:
        return f"Dead: no signal\n{place}" if coverage.radios else place
    level = f"{state_name(states(link, gain)[0])}: {link.signal_dbm(gain)[0]:.0f} dBm".replace("-", "−")
    radio = coverage.radios[coverage.best[cell]].name
    return f"{level}, {in_hand(float(gain[0]) - link.needed_db)}\nFrom {radio}\n{place}"


def in_hand(margin_db: float) -> str:
    return f"{abs(margin_db):.1f} dB {'in hand' if margin_db >= 0 else 'short'}"


def _state_edges(link: Budget) -> Floats:
    return np.array([min(link.limit_db, link.needed_db), link.needed_db])
