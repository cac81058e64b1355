"""A survey's readings as arrays in dBm, sorted into the paths that the model draws one curve for."""

from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.model.link import budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import FREQUENCY, LENGTH, System
from uhfplanner.survey.readings import NEAR_ZONE, Held, Survey, held_in

MOST_PATHS = 100
_HELD: tuple[Held, ...] = get_args(Held)
_CHANNEL = 1e6  # Hz: the model cannot tell closer frequencies apart


@dataclass(frozen=True)
class Path:
    frequency: float
    polarization: Held
    corner: float | None = None  # from the radio to the corner that the readings lie beyond
    reflector: bool = False
    on_plan: bool = False
    radio: str = ""  # that was heard on the plan, if the survey names it

    def tuned(self, scenario: Scenario) -> Scenario:
        """The scenario with the radios set as they were on this path."""
        fixed, handheld = self.polarization[0], self.polarization[-1]
        return scenario.changed(frequency=self.frequency, polarization=fixed, rx_polarization=handheld)

    def label(self, system: System) -> str:
        words = [FREQUENCY.write(self.frequency, system), self.polarization.upper()]
        if self.corner is not None:
            kind = "reflector" if self.reflector else "bare corner"
            words.append(f"past {kind} at {LENGTH.write(self.corner, system)}")
        return " ".join(words) + " on the plan" * self.on_plan + f", from {self.radio}" * bool(self.radio)


@dataclass(frozen=True, eq=False)
class Walk:
    """Each array has one entry a reading."""

    paths: tuple[Path, ...]
    path: Ints  # which of the `paths`
    band: Ints  # shared by readings at one frequency and polarisation, and so from one pair of radios
    run: Ints  # which of the `runs`
    runs: tuple[str, ...]
    distance: Floats  # m
    points: Floats  # (n, 2), as the survey gives them
    level: Floats  # dBm; the floor where `silent`
    silent: Bools
    pegged: Bools  # silent, although the sheet gives a level: the meter rested on its lowest figure

    def only(self, chosen: Bools | Ints) -> "Walk":
        arrays: dict[str, Any] = {
            name: each[chosen] for name, each in vars(self).items() if isinstance(each, np.ndarray)
        }
        return Walk(**vars(self) | arrays)

    def where(self, name: str) -> Bools:
        """The readings whose path has a `corner`, has a `reflector`, or is `on_plan`."""
        return np.array([bool(getattr(path, name)) for path in self.paths])[self.path]

    def usual_near_zone(self) -> float:
        """The report's 300 ft; or a tenth of the walk, if the radio was not heard twice as far as that."""
        heard = self.distance[~self.silent & ~self.where("on_plan")]
        reach = float(np.quantile(heard, 0.9, method="higher")) if heard.size else np.inf
        return NEAR_ZONE if reach >= 2 * NEAR_ZONE else reach / 10


def walk_of(survey: Survey, scenario: Scenario, mapped: bool = False) -> Walk:
    """With `mapped`, a reading that has both an X, Y and a distance is taken to be on the plan."""
    count, distance = len(survey.level), survey.column("distance")
    points = np.column_stack([survey.column("x"), survey.column("y")])
    on_plan = ~np.isnan(points).any(axis=1) & (mapped | np.isnan(distance))
    frequency = np.nan_to_num(survey.column("frequency"), nan=scenario.frequency)
    held = np.array([_HELD.index(each or held_in(scenario)) for each in survey.polarization or [None]])
    _, first, band = np.unique(np.round(frequency / _CHANNEL) * len(_HELD) + held, True, True)
    corner = np.where((distance > survey.column("corner")) & ~on_plan, survey.column("corner"), 0.0)
    reflector = np.array(survey.reflector or [False]) & (corner > 0)
    turn = np.unique(np.round(corner, 1), return_inverse=True)[1]
    radios, radio = np.unique(np.where(on_plan, survey.radio or "", ""), return_inverse=True)
    kinds = ((band * count + turn) * 2 + reflector) * 2 + on_plan
    _, leaders, path = np.unique(kinds * len(radios) + radio, True, True)
    if len(leaders) > MOST_PATHS:
        raise InputError(
            f"The survey mixes {len(leaders):,} frequencies, radios and corners, and a fit takes "
            f"{MOST_PATHS}. Check those columns, or split the survey."
        )
    held = np.broadcast_to(held, count)
    paths = tuple(
        Path(
            float(frequency[first[band[i]]]),
            _HELD[held[i]],
            float(corner[i]) or None,
            bool(reflector[i]),
            bool(on_plan[i]),
            str(radios[radio[i]]),
        )
        for i in leaders
    )
    runs = {name: index for index, name in enumerate(dict.fromkeys(survey.run or [""]))}
    run = np.array([runs[name] for name in survey.run]) if survey.run else np.zeros(count, int)
    level, silent = _floored(survey, band)
    pegged = silent & ~np.isnan(survey.column("level")) & (survey.floor is None)
    level = level + dbm_above_levels(survey, scenario)
    return Walk(paths, path, band, run, tuple(runs), distance, points, level, silent, pegged)


def dbm_above_levels(survey: Survey, scenario: Scenario) -> float:
    """What turns the survey's levels into the signal at the scenario's handheld."""
    if survey.measure == "signal":
        return 0.0
    return budget(scenario).signal_above_gain_db - scenario.level_offset


def _floored(survey: Survey, band: Ints) -> tuple[Floats, Bools]:
    level = survey.column("level")
    if survey.floor is not None:
        return np.fmax(level, survey.floor), ~(level > survey.floor)
    silent = np.isnan(level)
    if silent.all():
        raise InputError("Every reading is “no signal”. Add readings from nearer the radio.")
    weakest = float(np.nanmin(level))
    for each in np.unique(band):
        own = band == each
        heard = np.sort(level[own & ~silent])
        floor = _floor(heard) if heard.size else weakest
        if _rests_on(heard, floor):
            silent |= own & (level == floor)
        level[own & silent] = floor
    return level, silent


def _floor(heard: Floats) -> float:
    """The weakest of the sorted levels, passing over a few strays that lie well below all the others."""
    per_db = len(heard) / 2 / max(heard[len(heard) // 2] - heard[len(heard) // 20], 1.0)
    lowest = heard[: len(heard) // 20 + 1]
    return float(lowest[np.argmax(lowest * per_db / 5 - np.arange(len(lowest)))])


def _rests_on(heard: Floats, floor: float) -> bool:
    """Whether the floor was read far more often than the levels just above it."""
    above = np.unique(heard[heard > floor], return_counts=True)[1][:5]
    return bool(above.size and np.sum(heard == floor) >= 2 * above.max() + 2)
