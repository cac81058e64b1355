"""A survey as a table again, to edit; and a fit's readings with their errors, to export."""

import math
from collections.abc import Iterable

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.files.survey.cells import Cell
from uhfplanner.files.survey.tables import Table
from uhfplanner.files.tables import to_csv_file
from uhfplanner.model.units import FREQUENCY, LENGTH, System, Unit
from uhfplanner.survey.fit import Fit
from uhfplanner.survey.readings import Survey


def table_of(survey: Survey, system: System) -> Table:
    """It has every column, so that there is room to fill in what the sheet lacked."""
    length, scale = LENGTH.unit(system), survey.metres_per_unit
    mapped = Unit(f" ({length.symbol})", length.size / scale) if scale else Unit("")
    level = "signal (dBm)" if survey.measure == "signal" else "path gain (dB)"
    blank = [""] * len(survey.level)
    columns: dict[str, Iterable[Cell]] = {
        f"distance ({length.symbol})": _numbers(survey.column("distance"), length),
        level: ["no signal" if each is None else each for each in survey.level],
        "frequency (MHz)": _numbers(survey.column("frequency"), FREQUENCY.metric),
        f"corner ({length.symbol})": _numbers(survey.column("corner"), length),
        "reflector": ["on" if each else "" for each in survey.reflector] or blank,
        "run": survey.run or blank,
        "radio": survey.radio or blank,
        "polarisation": [(each or "").upper() for each in survey.polarization] or blank,
        f"x{mapped.symbol}": _numbers(survey.column("x"), mapped),
        f"y{mapped.symbol}": _numbers(survey.column("y"), mapped),
    }
    return Table(survey.title, [list(columns), *map(list, zip(*columns.values(), strict=True))])


def blank_table(system: System) -> Table:
    header, _ = table_of(Survey(distance=(0.0,), level=(None,)), system).rows
    return Table("Typed readings", [header])


def errors_csv(fit: Fit, system: System) -> bytes:
    """Each reading beyond the near zone. "No signal" has no level, and so no error."""
    walk, length = fit.walk, LENGTH.unit(system)
    labels = [path.label(system) for path in walk.paths]
    heard = np.where(walk.silent, np.nan, 0)
    decibels = {
        "signal (dBm)": walk.level + heard,
        "model before (dBm)": fit.means[0],
        "model after (dBm)": fit.means[1],
        "error before (dB)": fit.before.each + heard,
        "error after, held out (dB)": fit.after.each + heard,
    }
    columns: dict[str, Iterable[Cell]] = {
        "walk": [labels[index] for index in walk.path],
        "run": [walk.runs[index] for index in walk.run],
        f"distance ({length.symbol})": _numbers(walk.distance, length),
        "x": _numbers(walk.points[:, 0], Unit("")),
        "y": _numbers(walk.points[:, 1], Unit("")),
        **{heading: _numbers(values.round(2), Unit("")) for heading, values in decibels.items()},
        "used as": np.select([fit.outliers, walk.silent], ["outlier", "no signal"], "reading").tolist(),
    }
    return to_csv_file(list(columns), zip(*columns.values(), strict=True))


def _numbers(values: Floats, unit: Unit) -> list[Cell]:
    return ["" if math.isnan(value) else unit.from_si(value) for value in values.tolist()]
