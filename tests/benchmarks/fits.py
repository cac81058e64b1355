"""How well a fit finds clutter and rib scatter in synthetic readings with Rayleigh fading."""

import numpy as np

from tests.survey.synthetic import rayleigh_db, survey_of
from uhfplanner.model import presets, tunnel
from uhfplanner.model.link import budget
from uhfplanner.model.units import RATE
from uhfplanner.survey.fit import calibrate

START = presets.scenario("coal-entry").changed(frequency=900e6)
PER_100M = RATE.metric.size
SEEDS = range(1000, 1200)


def short_walk(rng):
    distance = np.linspace(10, 90, 41)
    levels = -20 - 0.7 * distance + rayleigh_db(rng, distance)
    slope = calibrate(START, survey_of({"distance": distance, "level": levels})).main_slope
    return slope.after / PER_100M, slope.interval[0] < 70 * PER_100M < slope.interval[1]


def walk_round_a_corner(rng):
    truth = START.changed(rib_scatter=0.25, clutter_loss=10 * PER_100M, corner_distance=100, level_offset=-3)
    ahead, past, signal = np.linspace(20, 300, 100), np.linspace(5, 80, 50), budget(truth).signal_dbm
    runs = [
        {"distance": ahead, "level": signal(tunnel.straight(truth).db(ahead)), "corner": None},
        {"distance": 100 + past, "level": signal(tunnel.corner(truth).bare_db(past)), "corner": 100.0},
    ]
    for run in runs:
        run["level"] += rayleigh_db(rng, run["distance"])
    fitted = calibrate(START, survey_of(*runs)).scenario
    return fitted.clutter_loss / PER_100M, 100 * fitted.rib_scatter


def row(name, truth, values):
    print("| {} | {} | {:.1f} | {:.1f} to {:.1f} |".format(name, truth, *np.percentile(values, [50, 10, 90])))


if __name__ == "__main__":
    slopes, held = np.transpose([short_walk(np.random.default_rng(seed)) for seed in SEEDS])
    clutter, scatter = np.transpose([walk_round_a_corner(np.random.default_rng(seed)) for seed in SEEDS])
    print("| Fitted | Truth | Median | Eight fits in ten |\n|---|---|---|---|")
    row("Slope of 41 readings from 10 to 90 m, dB/100 m", 70, slopes)
    row("Clutter, from 100 readings ahead and 50 round a corner, dB/100 m", 10, clutter)
    row("Rib scatter, from the same walks, %", 25, scatter)
    print(f"\nThe short walk's 95 % interval holds the truth in {100 * held.mean():.1f} % of walks.")
