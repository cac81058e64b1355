"""How fast surveys are read and fitted, and how well the slope is found. All readings are synthetic."""

import gc
import tempfile
import time
from pathlib import Path

import numpy as np
import openpyxl

from tests.survey.synthetic import DB_PER_100FT, FOOT, mapped_walk, straight_walk
from uhfplanner.files.survey import tables
from uhfplanner.files.survey.answers import Answers
from uhfplanner.files.survey.preview import preview
from uhfplanner.model import presets
from uhfplanner.survey.fit import calibrate
from uhfplanner.survey.slope import slopes
from uhfplanner.survey.walk import walk_of

HAULAGEWAY = presets.scenario("limestone-haulageway")
WALKS = {
    "40 readings": {"count": 40},
    "200 readings": {},
    "200 readings, half below the floor": {"floor": -85},
    "200 readings, and 3 dB of shadowing over 15 m": {"shadow_db": 3},
    "2,000 readings, fades 10 m long": {"count": 2000, "fade_length": 10},
    "200 readings, fades 40 m long": {"fade_length": 40},
}
SEEDS = 1000


def write(path, survey):
    places = (
        {"x": survey.x, "y": survey.y} if survey.x else {"distance (ft)": survey.column("distance") / FOOT}
    )
    rows = [(*places, "signal (dBm)")] + [
        (*(round(float(each), 2) for each in place), "no signal" if level is None else round(level, 1))
        for *place, level in zip(*places.values(), survey.level, strict=True)
    ]
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
        return
    book = openpyxl.Workbook()  # which records its size, as Excel's do; one that does not is read twice
    for row in rows:
        book.active.append(row)
    book.save(path)


def speed(folder):
    print("| Readings | File | Read (CPU s) | Fit (CPU s) | Both (s on the clock) |\n|---|---|---|---|---|")
    rng, rooms = np.random.default_rng(0), presets.scenario()
    mine, mapped, _ = mapped_walk(rng, rooms.changed(tilt=np.radians(1.6), level_offset=-6), 100_002)
    for kind, suffix, scenario, plan, walked in (
        ("CSV", ".csv", HAULAGEWAY, None, straight_walk(rng, 1000)),
        ("CSV", ".csv", HAULAGEWAY, None, straight_walk(rng, 100_000)),
        ("XLSX", ".xlsx", HAULAGEWAY, None, straight_walk(rng, 100_000)),
        (f"CSV of X, Y among {mine.workings.pillars} pillars", ".csv", rooms, mine, mapped),
    ):
        write(path := folder / f"walk{suffix}", walked)
        gc.collect()
        clock, start = time.perf_counter(), time.process_time()
        survey = preview(tables.load(path), Answers(), path.name).survey
        read = time.process_time()
        calibrate(scenario, survey, plan)
        fit, both = time.process_time() - read, time.perf_counter() - clock
        print(f"| {len(survey.level):,} | {kind} | {read - start:.2f} | {fit:.2f} | {both:.2f} |")


def accuracy():
    print("\n| Walk | Bias | RMS error | Within 5 % | Interval holds the truth |\n|---|---|---|---|---|")
    truth = 4 * DB_PER_100FT
    for name, options in WALKS.items():
        walks = (
            walk_of(straight_walk(np.random.default_rng(s), **options), HAULAGEWAY) for s in range(SEEDS)
        )
        found = [slopes(walk, walk.level, walk.level)[0] for walk in walks]
        errors = np.array([each.rate / truth - 1 for each in found])
        held = np.mean([each.interval[0] <= truth <= each.interval[1] for each in found])
        rms, within = np.sqrt(np.mean(errors**2)), np.mean(np.abs(errors) < 0.05)
        print(f"| {name} | {errors.mean():+.1%} | {rms:.1%} | {within:.0%} | {held:.1%} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        speed(Path(folder))
    accuracy()
