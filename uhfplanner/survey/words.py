"""A fit in plain sentences: what it found, what it left alone, and what to distrust."""

from collections.abc import Sequence

import numpy as np

from uhfplanner.model import tunnel, validity
from uhfplanner.model.scenario import NUMBERS, Scenario
from uhfplanner.model.units import FREQUENCY, LENGTH, RATE, System, significant
from uhfplanner.survey.fit import FITTABLE, Fit
from uhfplanner.survey.readings import Survey
from uhfplanner.survey.slope import Slope
from uhfplanner.survey.spread import RAYLEIGH_SHORTFALL_DB
from uhfplanner.survey.unknowns import SLOPE_NAMES

_FEW = 30
_MANY_OUTLIERS = 0.12
_BANDS_APART_DB = 5.0
_RADIOS_APART_DB, _FEW_OF_A_RADIO = 6.0, 8
_LARGE_OFFSET_DB = 20.0


def headline(fit: Fit) -> str:
    return (
        f"The model typically misses a reading by {fit.before.rms_db:.1f} dB before the fit, "
        f"and {fit.after.rms_db:.1f} dB after."
    )


def bias(fit: Fit) -> str:
    way = "strong" if fit.before.mean_db < 0 else "weak"
    return (
        f"It was {abs(fit.before.mean_db):.1f} dB too {way} on average. It is now "
        f"{fit.after.mean_db:+z.1f} dB out, tested on stretches that the fit did not see."
    )


def contents(survey: Survey) -> str:
    silent = survey.level.count(None)
    count = f"{len(survey.level):,} {'synthetic ' * survey.synthetic}reading{'s' * (len(survey.level) > 1)}"
    return count + f", {silent:,} of them “no signal”" * bool(silent)


def assumed(survey: Survey, scenario: Scenario, system: System) -> list[str]:
    """What the sheet left to the scenario."""
    taken = {
        "frequency": FREQUENCY.write(scenario.frequency, system),
        "polarization": validity.antennas_held(scenario),
    }
    unsaid = [text for name, text in taken.items() if not all(getattr(survey, name) or [None])]
    return [f"Where the sheet does not say, the radios' setting is used: {', '.join(unsaid)}."] * bool(unsaid)


def slope(found: Slope, system: System) -> str:
    unit = RATE.unit(system)
    rate, low, high, before, after = (
        f"{unit.from_si(each):z.2f}" for each in (found.rate, *found.interval, found.before, found.after)
    )
    return f"{rate} {unit.symbol} (95 % interval {low} to {high}). The model gave {before}, and now {after}."


def errors(fit: Fit) -> list[tuple[str, ...]]:
    """A table, under its header."""
    rows = (("Before", fit.before), ("After", fit.after))
    return [
        ("Error", "Average", "Typical"),
        *((name, f"{each.mean_db:+z.1f} dB", f"{each.rms_db:.1f} dB") for name, each in rows),
    ]


def values(fit: Fit, system: System) -> list[tuple[str, ...]]:
    """A table, under its header, of what was fitted and what was held."""
    unfitted = held(fit)
    labels = {name: _label(name) for name in FITTABLE} | {
        "clutter_loss": f"Clutter, {RATE.unit(system).symbol}"
    }
    rows = [
        (labels[name], _value(fit.start, name, system), _value(fit.scenario, name, system))
        for name in FITTABLE
        if name not in unfitted
    ]
    rows += [(labels[name], _value(fit.start, name, system), "held") for name in unfitted]
    return [("Value", "Before", "Fitted"), *rows]


def _label(name: str) -> str:
    return NUMBERS["reflecting_fraction" if name == "rib_correction" else name].label


def _value(scenario: Scenario, name: str, system: System) -> str:
    """One of the `FITTABLE`. The rib correction is shown as the reflecting share that it gives."""
    if name == "rib_correction":
        return significant(float(tunnel.entry_guide(scenario).reflecting_fraction), 3)
    if name == "clutter_loss":
        return significant(RATE.unit(system).from_si(scenario.clutter_loss), 3)
    return NUMBERS[name].kind.write(getattr(scenario, name), system, 3)


def held(fit: Fit) -> list[str]:
    return [name for name in FITTABLE if name not in dict(fit.calibration.fitted)]


def advice(fit: Fit, system: System) -> list[str]:
    """Why each held parameter was held, and what measurement would settle it."""
    unfitted, said = held(fit), []
    walls = [name for name in SLOPE_NAMES if name in unfitted]
    if len(SLOPE_NAMES) - len(walls) < fit.distinct_slopes:
        said.append(f"These readings cannot fix {_listed(walls, 'or')}. Walk further, and take more.")
    elif walls and fit.distinct_slopes == 1:
        walked = fit.calibration.frequencies[0]
        other = FREQUENCY.write(2 * walked if walked < 2e9 else walked / 2, system, 2)
        said.append(f"One slope fixes one cause of loss. To settle a second, walk again at about {other}.")
    elif walls:
        said.append(
            "Two slopes fix two causes of loss. No frequency tells roughness from reflecting share: "
            "measure one of them with a tape."
        )
    if {"rib_scatter", "corner_correction"} <= set(unfitted):
        said.append("To settle the rib scatter, take readings before and after a corner with no reflector.")
    if "level_offset" in unfitted:
        said.append("To settle the level offset, take readings in line of sight of the radio too.")
    return said


def remarks(fit: Fit, system: System) -> list[str]:
    """What became of the readings."""
    counts = {
        "“no signal”, used as below the floor": np.sum(fit.walk.silent & ~fit.outliers),
        f"in the near zone of {LENGTH.write(fit.near_zone, system, 3)}": len(fit.near.level),
        "left out as outliers": np.sum(fit.outliers),
        "off the plan": fit.off_plan,
    }
    parts = "".join(f"; {count:,} {what}" for what, count in counts.items() if count)
    said = [f"{fit.calibration.readings:,} of {len(fit.survey.level):,} readings used{parts}."]
    if len(heard := sorted({fit.walk.paths[each].radio for each in np.unique(fit.walk.path)} - {""})) > 1:
        said.append(f"They are of {len(heard)} radios, fitted together: {', '.join(heard)}.")
    said += assumed(fit.survey, fit.start, system)
    if fit.faded:
        said.append(
            f"The readings fade from spot to spot, and so average {RAYLEIGH_SHORTFALL_DB:.1f} dB below the "
            "local mean that the curves show. The errors allow for that."
        )
    if walked := fit.calibration.walked:
        said.append(f"Beyond {LENGTH.write(walked, system, 3)}, the fitted model is untested.")
    spread = fit.calibration.spread_db
    return [*said, f"Once applied, the margin allows for a measured spread of {spread:.1f} dB beside fading."]


def cautions(fit: Fit) -> list[str]:
    """The gravest first."""
    walk, calibration = fit.walk, fit.calibration
    departure = calibration.departure(fit.scenario)
    departure = "polarisation" if departure in ("polarization", "rx_polarization") else departure
    counted = ~walk.silent & ~fit.outliers
    means = [fit.after.each[counted & (walk.band == band)].mean() for band in np.unique(walk.band[counted])]
    offset, apart = fit.scenario.level_offset, _radios_apart(fit)
    check = "Check that the tunnel and the radios are set as they were surveyed."
    checks = [
        ("longer" in calibration.doubts, validity.doubt("longer", calibration)),
        (
            fit.off_plan > _MANY_OUTLIERS * len(fit.survey.level),
            f"{fit.off_plan:,} readings lie off the plan's openings. Check that X and Y are the drawing's.",
        ),
        (
            _levels_off(fit),
            "The far readings level off. If that is the meter's own noise, set the floor just above it.",
        ),
        (
            any(map(_too_hopeful, fit.slopes)),
            f"A run falls faster than the fitted model, which may overstate the range there. {check}",
        ),
        ("poor" in calibration.doubts, f"Even fitted, the model is far from these readings. {check}"),
        (
            bool(fit.at_limit),
            f"The fit drove {_listed(fit.at_limit, 'and')} to the limit. {check}",
        ),
        (
            np.ptp(means) > _BANDS_APART_DB,
            f"The frequencies or polarisations differ in level by {np.ptp(means):.0f} dB more than the model "
            "explains, and share one offset. If their radios differed, calibrate each alone.",
        ),
        (bool(apart), apart),
        (abs(offset) > _LARGE_OFFSET_DB, f"A level offset of {offset:+.0f} dB is large. {check}"),
        (
            fit.outliers.mean() > _MANY_OUTLIERS,
            f"{fit.outliers.mean():.0%} of the readings are outliers. Look for a dip, a bend or an obstacle.",
        ),
        (
            fit.after.rms_db > fit.before.rms_db + 0.5,
            "The fit predicts held-out readings worse than no fit does.",
        ),
        (
            "few" in calibration.doubts,
            f"With only {calibration.readings} readings, the errors are rough figures.",
        ),
        (
            departure is not None,
            f"The survey was walked at another {departure}. The calibration holds once that is set.",
        ),
        (walk.pegged.any(), "The lowest level repeats so often that it was taken as “no signal”."),
        (calibration.synthetic, "These readings are synthetic. They say nothing about a real mine."),
    ]
    said = [sentence for applies, sentence in checks if applies]
    first = next((each for each in said if each.endswith(check)), None)
    return [each if each is first else each.removesuffix(f" {check}") for each in said]


def _radios_apart(fit: Fit) -> str:
    """The radios share one level offset, so a fault in one shows as an error of its own."""
    walk, counted = fit.walk, ~fit.walk.silent & ~fit.outliers
    heard = np.array([path.radio for path in walk.paths])[walk.path]
    errors = {name: fit.after.each[counted & (heard == name)] for name in np.unique(heard[counted]) if name}
    means = {name: each.mean() for name, each in errors.items() if len(each) >= _FEW_OF_A_RADIO}
    if len(means) < 2 or (gap := max(means.values()) - min(means.values())) <= _RADIOS_APART_DB:
        return ""
    weak, strong = min(means, key=means.__getitem__), max(means, key=means.__getitem__)
    return (
        f"{weak} reads {gap:.0f} dB weaker beside {strong} than the model explains. "
        "Check the power, cable and antenna of each on the plan."
    )


def _listed(names: Sequence[str], joint: str) -> str:
    return f" {joint} ".join(", ".join(_label(name).lower() for name in names).rsplit(", ", 1))


def _too_hopeful(slope: Slope) -> bool:
    return slope.after < min(slope.interval[0], 0.85 * slope.rate)


def _levels_off(fit: Fit) -> bool:
    """Whether a straight walk falls steeply, and then lies flat as a receiver's noise does."""
    walk = fit.walk
    for path in np.unique(walk.path[~walk.where("corner") & ~walk.where("on_plan")]):
        own = walk.only(walk.path == path)
        if len(own.level) >= _FEW and own.silent.mean() < 0.05:
            first, second, *_, last_but_one, last = map(
                np.median, np.array_split(own.level[own.distance.argsort()], 6)
            )
            if first - second > 8 and last_but_one - last < (first - second) / 5:
                return True
    return False
