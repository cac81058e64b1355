"""A survey as a table again, to show, to edit and to export."""

from collections.abc import Iterable

from uhfplanner.files.survey.cells import Cell
from uhfplanner.files.survey.tables import Table
from uhfplanner.model.units import FREQUENCY, LENGTH, System, Unit
from uhfplanner.survey.readings import Numbers, Survey


def table_of(survey: Survey, system: System) -> Table:
    length = LENGTH.unit(system)
    mapped = (
        Unit(f" ({length.symbol})", length.size / survey.metres_per_unit)
        if survey.metres_per_unit
        else Unit("")
    )
    level = "signal (dBm)" if survey.measure == "signal" else "path gain (dB)"
    columns: dict[str, Iterable[Cell]] = {
        f"distance ({length.symbol})": _numbers(survey.distance, length),
        f"x{mapped.symbol}": _numbers(survey.x, mapped),
        f"y{mapped.symbol}": _numbers(survey.y, mapped),
        level: ["no signal" if each is None else each for each in survey.level],
        "frequency (MHz)": _numbers(survey.frequency, FREQUENCY.metric),
        "polarisation": [(each or "").upper() for each in survey.polarization],
        f"corner ({length.symbol})": _numbers(survey.corner, length),
        "reflector": ["on" if each else "" for each in survey.reflector],
        "run": survey.run,
    }
    filled = {heading: cells for heading, cells in columns.items() if cells}
    return Table(survey.title, [list(filled), *map(list, zip(*filled.values(), strict=True))])


def _numbers(values: Numbers, unit: Unit) -> list[Cell]:
    return ["" if value is None else unit.from_si(value) for value in values]
