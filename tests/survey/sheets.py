"""Synthetic sheets as loggers, analysers and people write them, made with none of the code that reads them.

Each kind gives a `Case`: the rows of a sheet, the questions that it must raise with their answers, and the
survey that it then holds.
"""

import csv
import io
from dataclasses import dataclass, field

import numpy as np
import openpyxl

from tests.survey.synthetic import FOOT, rayleigh_db
from uhfplanner.files.survey import tables
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.preview import preview

HEADINGS = [  # of the distance and the level; metres in the distance's unit; the code page
    ("distance (ft)", "signal (dBm)", FOOT, "cp1252"),
    ("Dist_m", "RSSI_dBm", 1, "cp1252"),
    ("Chainage [m]", "Rx level [dBm]", 1, "cp1252"),
    ("Entfernung (m)", "Empfangspegel (dBm)", 1, "cp1252"),
    ("Distancia (pies)", "Señal (dBm)", FOOT, "cp1252"),
    ("Distância (m)", "Nível (dBm)", 1, "cp1252"),
    ("Odległość [m]", "Poziom sygnału [dBm]", 1, "cp1250"),
    ("Расстояние, м", "Уровень, дБм", 1, "cp1251"),
    ("距离(米)", "电平(dBm)", 1, "gb18030"),
]
CHATTER = [
    ["Horizontal drift 3, by the vertical shaft"],
    ["Date", "2024-03-12", "Shift", 2],
    ["RBW", 30, "kHz"],
    ["Span (MHz)", 200],
    ["Ref Level", -20, "dBm"],
    ["Vertical scale", "10 dB/div"],
    ["Sample frequency 10 Hz"],
    ["Frequency offset", 0, "Hz"],
    ["Serial no. 450900"],
    [],
]


@dataclass
class Case:
    header: list
    rows: list
    expected: dict  # columns of the survey; a single value stands for all
    page: str = "utf-8"
    titles: list = field(default_factory=list)
    asks: dict = field(default_factory=dict)  # by what each question is about, its answers
    hidden: range = range(0)
    raw: bool = False  # joined by commas, with no quotes


def pick(rng, *options):
    return options[rng.integers(len(options))]


def plain(rng, english=False, count=None, step=None):
    """A walk away from the radio, over which the signal falls 30 to 70 dB."""
    distance, level, metres, page = pick(rng, *HEADINGS[: 3 if english else None])
    count, step = count or pick(rng, 30, 60, 150), step or pick(rng, 5, 10, 20, 25)
    along = step * (np.arange(count) + rng.integers(1, 8))
    levels = falling(rng, along, rng.uniform(30, 70))
    rows = [[*each] for each in zip(along.tolist(), levels, strict=True)]
    titles = [pick(rng, *CHATTER) for _ in range(rng.integers(3))]
    return Case([distance, level], rows, {"distance": along * metres, "level": levels}, page, titles)


def falling(rng, along, fall):
    noise = pick(rng, rng.uniform(-3, 3, len(along)), np.maximum(rayleigh_db(rng, along), -15))
    return np.round(-35 - fall * along / along.max() + noise, pick(rng, 0, 1)).tolist()


def with_column(case, heading, values, at=2):
    case.header.insert(at, heading)
    for row, value in zip(case.rows, np.broadcast_to(values, len(case.rows)).tolist(), strict=True):
        row.insert(at, value)


def clean(rng):
    case = plain(rng)
    level, count = np.array(case.expected["level"]), len(case.rows)
    others = {
        "Noise (dBm)": -115 + rng.integers(-2, 3, count),
        "SNR": np.round(level + 115),
        "Tx power (dBm)": 30,
        "Predicted (dBm)": np.round(level - 3),
        "No.": np.arange(count),
        "Band": "UHF",
        "Channel": rng.integers(1, 9, count),
        "Crosscut": np.arange(count) // 3,
        "Radio": "XPR 7550",
        "Temperature": 12,
        "Longitude": -80.1,
        "Notes": rng.choice(["", "wet", "belt, on left"], count),
    }
    for name in rng.choice(list(others), rng.integers(4), replace=False):
        with_column(case, str(name), others[name], pick(rng, 0, len(case.header)))
    case.expected |= {"frequency": (), "polarization": ()}
    return case


def frequency(rng):
    case, mhz = plain(rng), pick(rng, 450, 466.125, 915, 2400)
    stated = pick(
        rng,
        [["Frequency (MHz)", mhz]],
        [["Freq:", mhz, "MHz"], ["Span:", 2, "MHz"]],
        [["Center Frequency", round(mhz * 1e6), "Hz"], ["Frequency Span", 100_000_000, "Hz"]],
        [["CenterFreq", f"{mhz * 1e6:.6E}"]],
        [[f"# freq_mhz={mhz} bw_khz=125"]],
        [[f"Walk 2 - {mhz} MHz (span 5 MHz, RBW 1 MHz)"]],
        [["Start Frequency", f"{mhz - 1} MHz"], ["Stop Frequency", f"{mhz + 1} MHz"]],
        [["Operator", "Frequency [MHz]", "Meter"], ["day shift", mhz, "A"], []],
        [[f"Frequenz: {mhz} MHz".replace(".", ",")]],
        [["Band", mhz]],
        [[f"Analyser to 6 GHz; f = {mhz / 1000:.6f} GHz"]],
        "heading",
        "footer",
    )
    if stated == "heading":
        case.header[1] += f" @ {mhz}MHz"
    elif stated == "footer":
        case.rows += [[], ["Frequency", f"{mhz} MHz"]]
    else:
        case.titles += stated
    case.expected["frequency"] = mhz * 1e6
    return case


def polarisation(rng):
    case = plain(rng)
    held, titles, heading, column = pick(
        rng,
        ("h", [["Polarization", "Horizontal"]], "", None),
        ("h", [["Pol: H"]], "", None),
        ("v", [["Both antennas vertical"]], "", None),
        ("h", [["450 MHz, horizontally polarised"]], "", None),
        ("h", [["Polarización: horizontal"]], "", None),
        ("vh", [["Tx antenna", "vertical"], ["Rx antenna", "horizontal"]], "", None),
        ("h", [], " horizontal", None),
        ("h", [], " H-pol", None),
        ("h", [], " (H)", None),
        ("hv", [], " HV", None),
        ("h", [], "", ("Antenna", "Horiz")),
        ("h", [], "", ("Tx pol", "H")),
    )
    case.titles += titles
    case.header[1] += heading
    if column:
        with_column(case, *column)
    case.expected["polarization"] = held
    return case


def bands(rng):
    case = plain(rng)
    along, count = np.array([row[0] for row in case.rows]), len(case.rows)
    second = falling(rng, along, 30)
    case.rows += [[*each] for each in zip(along.tolist(), second, strict=True)]
    case.expected = {
        "distance": np.tile(case.expected["distance"], 2),
        "level": case.expected["level"] + second,
        "frequency": np.repeat([450e6, 900e6], count),
    }
    names = pick(
        rng, (450, 900), ("450 MHz", "0.9 GHz"), ("UHF 450", "ISM 900"), ("low", "high"), None, "run"
    )
    if names is None:
        case.titles.append(["Frequency (MHz)", 450])
        case.rows.insert(count, ["Frequency (MHz)", 900])
    elif names == "run":
        with_column(case, "Run", np.repeat(["east, 450 MHz", "east, 900 MHz"], count))
    else:
        with_column(case, pick(rng, "band", "Frequency band", "Banda"), np.repeat(names, count))
    if names == ("low", "high"):
        case.asks = {"bands": {"bands": {"low": 450e6, "high": 900e6}}}
    return case


def several_levels(rng):
    case = plain(rng, english=True)
    level = np.array(case.expected["level"])
    case.header[1], others = pick(
        rng,
        ("Avg", {"Max (dBm)": 5, "Min": -9}),
        ("Mean (dBm)", {"Peak": 4}),
        ("Mittelwert", {"Maximum dBm": 6}),
        ("Measured", {"Model (dBm)": 7}),
        ("Meter", {"Calculated level (dBm)": -4}),
        ("Signal", {"Simulated RSSI dBm": 3}),
        ("Corrected", {"RSSI (dBm)": 2}),
    )
    case.asks = {"roles": {"roles": {case.header[1]: "level"}}}
    for heading, above in others.items():
        with_column(case, heading, np.round(level + above, 1), pick(rng, 1, len(case.header)))
    return case


def codes(rng):
    case = plain(rng)
    code = pick(rng, 0, -128, -127, -140, -200, -255, -999, -9999, -32768, 99, 255, -150.5)
    silent = pick(rng, 3, 8, len(case.rows) // 3)
    levels = [max(each, -112) for each in case.expected["level"]]
    lost = pick(rng, range(-silent, 0), rng.choice(range(8, len(levels)), silent, replace=False))
    for index in lost:
        levels[index] = None
    for row, level in zip(case.rows, levels, strict=True):
        row[1] = code if level is None else level
    case.expected["level"] = levels
    return case


def crosscuts(rng):
    spacing = pick(rng, 60, 70, 80, 120)
    case = plain(rng, english=True, step=pick(rng, 10, 20, 25), count=60)
    feet = np.array([row[0] for row in case.rows])
    whole, plus = np.divmod(feet, spacing)
    case.asks = {"spacing": {"spacing": spacing * FOOT}}
    heading, form = pick(
        rng,
        ("Station (crosscut + ft)", "{}+{:02d}"),
        ("XC+feet", "{} + {}"),
        ("Location", "XC {} + {} ft"),
        ("distance (breaks)", None),
        ("X-cut", None),
        ("Crosscut no.", "apart"),
        ("Station", "{}+{:02d}"),
    )
    if heading == "Station":
        if spacing > 70:
            return crosscuts(rng)  # such a sheet can pass for a surveyor's stations
        case.asks = {"units": {"units": {"distance": "crosscuts+ft"}}} | case.asks
    case.header[0] = heading
    for row, count, rest in zip(case.rows, whole.tolist(), plus.tolist(), strict=True):
        row[0] = count if form == "apart" else form.format(count, rest) if form else count + rest / spacing
    if form == "apart":
        with_column(case, pick(rng, "ft", "Offset (ft)", "Distance (ft)"), plus, 1)
    if rng.random() < 0.3:
        case.titles.append(pick(rng, [f"Crosscuts on {spacing} ft centers"], ["XC spacing (ft)", spacing]))
        del case.asks["spacing"]
    case.expected["distance"] = feet * FOOT
    return case


def directions(rng):
    case = plain(rng)
    along, level = np.array([row[0] for row in case.rows]), case.expected["level"]
    metres, end = case.expected["distance"][0] / along[0], along[-1]
    way = pick(rng, "towards", "out-and-back", "past")
    back = along[::-1][1 : int(len(along) * pick(rng, 0.6, 1))]
    again = (np.polyval(np.polyfit(along, level, 1), back) + rng.uniform(-4, 4, len(back))).round().tolist()
    shown, true, levels = {
        "towards": (end - along[::-1], along[::-1], level[::-1]),
        "out-and-back": (np.r_[along, 2 * end - back], np.r_[along, back], level + again),
        "past": (np.r_[end - back, end + along], np.r_[back, along], again + level),
    }[way]
    case.rows = [[*each] for each in zip(shown.tolist(), levels, strict=True)]
    case.asks = {"walk": {"walk": way, "turned_at" if way == "out-and-back" else "radio_at": float(end)}}
    case.expected = {"distance": true * metres, "level": levels}
    return case


def extra_cells(rng):
    case = plain(rng, english=True)
    decimals = [f"{rng.integers(12)},{rng.choice([25, 5, 75, 1])}" for _ in case.rows]
    with_column(case, pick(rng, "snr", "battery (V)"), decimals, 0)
    if rng.random() < 0.5:
        with_column(case, "hops", 3, 3)
    case.raw, case.asks = True, {"extra_cells": {"extra_cells": "before"}}
    return case


def hidden_rows(rng):
    case, count = plain(rng), pick(rng, 1, 5, 20)
    at = rng.integers(len(case.rows))
    case.rows[at:at] = [[row[0], row[1] - 20] for row in case.rows[:count]]
    case.hidden, case.asks = range(at, at + count), {"hidden_rows": {"hidden_rows": "skip"}}
    return case


KINDS = [clean, frequency, polarisation, bands, several_levels, codes, crosscuts, directions]
KINDS += [extra_cells, hidden_rows]


def save(rng, case, path):
    rows = [*case.titles, case.header, *case.rows]
    separator = "," if case.raw else pick(rng, ",", ";", "\t", None)
    if case.hidden or not separator:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for index in case.hidden:
            book.active.row_dimensions[len(case.titles) + 2 + index].hidden = True
        book.save(path)
        return
    if separator == ";":
        rows = [[str(c).replace(".", ",") if isinstance(c, float) else c for c in row] for row in rows]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    content = text.getvalue().replace('"', "") if case.raw else text.getvalue()
    path.write_bytes(content.encode(pick(rng, "utf-8", "utf-16", case.page), "replace"))


def outcome(kind, seed, path):
    """ "right"; or else "misread", "not asked", "asked" needlessly or "refused", and the details."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    save(rng, case := kind(rng), path)
    sheets, said = tables.load(path), {}
    for about, answers in case.asks.items():
        problem = preview(sheets, Answers(**said), "").problem
        if getattr(problem, "about", None) != about:
            return "asked" if problem else "not asked", f"{problem}, for {about}"
        said |= answers
    found = preview(sheets, Answers(**said), "")
    if found.problem:
        return "asked" if isinstance(found.problem, Question) else "refused", str(found.problem)
    for name, expected in case.expected.items():
        got = getattr(found.survey, name)
        wanted = list(expected) if np.ndim(expected) else [expected] * len(found.survey.level)
        if len(got) != len(wanted) or not all(map(_same, got, wanted)):
            return "misread", f"{name}: {got[:3]}, not {wanted[:3]}"
    return "right", ""


def _same(one, other):
    return one == other or (isinstance(one, float) and other is not None and np.isclose(one, other))
