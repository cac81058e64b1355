"""A coverage sorted into a few named colours, the same on screen, on paper and in CAD."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage import Coverage, Estimate, Handheld
from uhfplanner.mine.naming import located, whereabouts
from uhfplanner.mine.plan import Place, Point
from uhfplanner.model import validity
from uhfplanner.model.link import Budget
from uhfplanner.model.units import LENGTH, System, about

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
_PICKED = ("#ff4fc3", "#16191d", "#8de0b5", "#7a3fd1")  # each far from dead, marginal and talk
_UNKNOWN = "#2b2f36"
_STEP_DB = 10
_MOST_NAMED = 6
_DOUBT_STEPS_DB = (6, 9, 11, 13)


@dataclass(frozen=True, eq=False)
class Shading:
    title: str
    keys: tuple[tuple[str, str], ...]  # a label and a colour
    cells: Ints  # each cell's key
    sort: Callable[[Estimate], Ints] | None = None  # the keys of other levels than the map's

    def colours(self, coverage: Coverage, points: Floats, gain_db: Floats) -> list[str]:
        """The colours that the map would have at these points, were these its gains."""
        cells = coverage.layout.nearest_cell(points)
        gain, doubt, spare, clear = (each[cells] for each in coverage.cells)
        found = Estimate(gain_db, doubt, spare + gain_db - gain, clear + gain_db - gain)
        return [self.keys[each][1] for each in (self.sort(found) if self.sort else self.cells[cells])]


def states(found: Estimate) -> Ints:
    """Talk is reliable; marginal is above the sensitivity but without the margin; the rest is dead."""
    return np.where(found.spare_db >= 0, TALK, np.where(found.clear_db >= 0, MARGINAL, DEAD))


def cell_states(coverage: Coverage) -> Ints:
    return states(coverage.cells)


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
    title, keys, sort = (
        _signal_keys(coverage.budget)
        if measure == "signal"
        else _margin_keys()
        if measure == "margin"
        else _TALK
    )
    return Shading(title, keys, sort(coverage.cells), sort)


def picking_out(coverage: Coverage, parts: Iterable[tuple[str, Ints]]) -> Shading:
    """The map of talk, with some cells in colours of their own."""
    usual = shade(coverage)
    keys, cells = list(usual.keys), usual.cells.copy()
    for (label, picked), colour in zip(parts, cycle(_PICKED)):
        cells[picked] = len(keys)
        keys.append((label, colour))
    return Shading(usual.title, tuple(keys), cells)


_Keys = tuple[str, tuple[tuple[str, str], ...], Callable[[Estimate], Ints]]
_TALK: _Keys = "", _STATES, states


def _signal_keys(link: Budget) -> _Keys:
    weakest = _STEP_DB * np.floor((link.limit_db + link.signal_above_gain_db) / _STEP_DB)
    levels = weakest + _STEP_DB * np.arange(len(_RAMP) - 1)
    labels = [f"below {levels[0]:.0f}", *(f"{each:.0f}" for each in levels[:-1]), f"{levels[-1]:.0f} and up"]
    keys = tuple(zip((each.replace("-", "−") for each in labels), _RAMP, strict=True))
    return "Signal (dBm)", keys, lambda found: np.digitize(link.signal_dbm(found.gain_db), levels)


def _margin_keys() -> _Keys:
    steps = _STEP_DB * np.arange(len(_BLUES))
    labels = [*(f"{low} to {high}" for low, high in pairwise(steps)), f"over {steps[-1]}"]
    keys = (*_STATES[:TALK], *zip(labels, _BLUES, strict=True))
    return "In hand (dB)", keys, lambda found: states(found) + np.digitize(found.spare_db, steps[1:])


def _by_radio(coverage: Coverage) -> Shading:
    serving = np.flatnonzero(coverage.working())
    keys = (
        ("No talk", _STATES[DEAD][1]),
        *zip((coverage.servers[each].name for each in serving), cycle(_RADIOS)),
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
    if not coverage.servers:
        return "Place a radio to see where the crew can talk."
    if caller := _caller(coverage):
        where, share = located(coverage.plan.workings, caller.at), percent(coverage.covered_fraction)
        return f"With nothing installed, a handheld {where} reaches {share} of the mine."
    return f"The crew can talk in {percent(coverage.covered_fraction)} of the mine."


def _caller(coverage: Coverage) -> Handheld | None:
    return next(iter(coverage.plan.active(Handheld)), None)


def antennas_held(coverage: Coverage) -> str:
    if _caller(coverage):
        return f"both handhelds {'upright' if coverage.scenario.rx_polarization == 'v' else 'flat'}"
    hung = [outlet.polarization for node in coverage.nodes for outlet in node.wiring.outlets]
    return validity.antennas_held(coverage.scenario, hung)


def who_hears(coverage: Coverage, system: System, reflected_share: float | None = None) -> str:
    """Of one handheld. `reflected_share` is what it would reach with the plan's reflectors up."""
    layout, places = coverage.layout, coverage.plan.active(Place)
    apart = np.hypot(*(layout.cell_centre[coverage.covered] - coverage.plan.active(Handheld)[0].at).T)
    said = [f"The farthest spot is {about(float(apart.max(initial=0)), system)} away."]
    hear = coverage.covered[layout.nearest_cell([each.at for each in places])]
    for words, wanted in (("In reach", True), ("Out of reach", False)):
        if names := [each.name for each, hears in zip(places, hear, strict=True) if hears == wanted]:
            more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
            said.append(f"{words}: {', '.join(names[:_MOST_NAMED])}{more}.")
    if reflected_share is not None:
        said.append(f"With the reflectors, which need no power, it would reach {percent(reflected_share)}.")
    return " ".join(said)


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
    gain, doubt, spare, _ = found = Estimate(*(each[cell : cell + 1] for each in coverage.cells))
    if gain[0] <= coverage.floor_db:
        return f"Dead: no signal\n{place}" if coverage.servers else place
    level = f"{link.signal_dbm(gain)[0]:.0f} dBm ± {doubt[0]:.0f} dB".replace("-", "−")
    state, radio = state_name(states(found)[0]), coverage.servers[coverage.best[cell]].name
    return f"{state}: {level}, {in_hand(float(spare[0]))}\nFrom {radio}\n{place}"


def survey_advice(coverage: Coverage, spots: Sequence[Point]) -> str:
    """`spots` are those of `where_to_survey`."""
    if not spots:
        return ""
    usable = coverage.gain >= coverage.budget.talk_out_db
    least, most = np.percentile(coverage.cells.uncertainty_db[usable], [1, 90]).round()
    span = f"{least:.0f} dB at best, {most:.0f} dB round corners" if most > least else f"{most:.0f} dB"
    return (
        f"Levels are good to {span}. A reading would tell most {located(coverage.plan.workings, spots[0])}."
    )


def in_hand(margin_db: float) -> str:
    return f"{abs(margin_db):.1f} dB {'in hand' if margin_db >= 0 else 'short'}"
