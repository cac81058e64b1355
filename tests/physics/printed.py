"""What the 1979 report prints, beside what the model gives for it."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np

from uhfplanner.model import presets, tunnel
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.rates import mode_rates

FOOT = 0.3048
DB = 10 / np.log(10)
DB_PER_100_FT = 100 * FOOT * DB  # in a rate of 1/m
DATA = Path(__file__).parents[1] / "data"

MEASURED_SLOPES = {466: 4.02, 812: 2.03}  # Table I: MHz, dB/100 ft
PEAK_DISTANCES = {466: 84, 812: 223}  # section II.E: MHz, ft
EVANESCENT = {450: 43.3, 850: 81.6}  # Table VII: MHz, dB/ft
ROCK = {  # Table VIII: (MHz, S/m), dB/ft
    (450, 0.1): 20.89,
    (450, 0.01): 2.229,
    (450, 0.001): 0.2231,
    (850, 0.1): 21.843,
    (850, 0.01): 2.231,
    (850, 0.001): 0.2231,
}


@dataclass(frozen=True)
class Cell:
    name: str
    printed: str
    computed: float
    misprint: bool

    @property
    def agrees(self) -> bool:
        """Within 1 % or one unit of the last printed digit."""
        last_digit = 10.0 ** int(Decimal(self.printed).as_tuple().exponent)
        return abs(self.computed - float(self.printed)) <= max(0.01 * float(self.printed), last_digit)


def read_rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines()))


def wavelength(mhz: float) -> float:
    return 299.792458 / mhz


def haulageway(mhz: float, *, as_printed: bool) -> Guide:
    return Guide(15 * FOOT, 9.5 * FOOT, wavelength(mhz), 5, 0.2 * FOOT, 0.0122, 0.816, as_printed=as_printed)


def table_cells(*, as_printed: bool = True) -> list[Cell]:
    """Every cell of Tables II to VI."""
    return [cell for row in read_rows("report-1979-rates.csv") for cell in _cells(row, as_printed)]


def _cells(row: dict[str, str], as_printed: bool) -> list[Cell]:
    guide = Guide(
        float(row["width_ft"]) * FOOT,
        float(row["height_ft"]) * FOOT,
        wavelength(float(row["freq_mhz"])),
        float(row["permittivity"]),
        float(row["roughness_ft"]) * FOOT,
        float(row["tilt_rad"]),
        float(row["reflecting_fraction"]),
        as_printed=as_printed,
    )
    h, v = (mode_rates(guide, int(row["n1"]), int(row["n2"]), each) for each in ("h", "v"))
    columns = {
        "refraction_h": h.refraction,
        "refraction_v": v.refraction,
        "roughness": h.roughness,
        "tilt": h.tilt,
        "total_h": h.total,
        "total_v": v.total,
    }
    where = f"{row['table']} {row['freq_mhz']} MHz ({row['n1']},{row['n2']})"
    return [
        Cell(f"{where} {name}", row[name], rate[0] * DB_PER_100_FT, name in row["misprint"].split())
        for name, rate in columns.items()
        if row[name]
    ]


def haulageway_slope(mhz: float) -> float:
    """The preset's own curve fitted as the report fits its readings, in dB/100 ft."""
    feet = np.linspace(300, 2200, 96)
    scenario = presets.scenario("limestone-haulageway").changed(frequency=mhz * 1e6)
    return -100 * np.polyfit(feet, tunnel.straight(scenario).db(feet * FOOT), 1)[0]
