"""Fits to a walk test of a known mine: `python -m tests.benchmarks.plan_fits [FIRST_SEED] [COUNT]`."""

import sys
import time

import numpy as np

from tests.survey.synthetic import coal_section, heard, rayleigh_db, spoiled
from uhfplanner.mine.coverage import cover
from uhfplanner.model import presets
from uhfplanner.model.units import RATE
from uhfplanner.survey.fit import calibrate
from uhfplanner.survey.readings import Survey
from uhfplanner.survey.walk_sheet import spots_to_test

START = presets.scenario("coal-entry").changed(frequency=900e6)
TRUTH = START.changed(clutter_loss=RATE.metric.to_si(10), rib_scatter=0.25, level_offset=-5)

if __name__ == "__main__":
    first, count = map(int, sys.argv[1:] or (1000, 12))
    plan = coal_section()
    spots = spots_to_test(cover(START, plan))
    mean = np.array([heard(TRUTH, plan, spot.radio, [spot.at])[0] for spot in spots])
    x, y = plan.workings.frame.to_drawing([spot.at for spot in spots]).T.tolist()
    for kind, seeds in (("exact", 1), ("2 dB of noise", count), ("Rayleigh fading", count)):
        found = []
        for rng in map(np.random.default_rng, range(first, first + seeds)):
            noise = rayleigh_db(rng, np.arange(len(mean))) if "R" in kind else rng.normal(0, 2, len(mean))
            level = spoiled(rng, mean + noise * (kind != "exact"), -120, 0)
            survey = Survey(x=tuple(x), y=tuple(y), level=level, radio=tuple(s.radio.name for s in spots))
            began = time.process_time()
            fit = calibrate(START, survey, plan)
            miss = np.sqrt(np.mean((fit.means[1] - mean)[~fit.walk.silent] ** 2))
            clutter = RATE.metric.from_si(fit.scenario.clutter_loss)
            found.append((clutter, 100 * fit.scenario.rib_scatter, miss, time.process_time() - began))
        print(f"{len(spots)} spots, {kind}; the median, and eight fits in ten")
        names = "clutter (10 dB/100 m)", "rib scatter (25 %)", "RMS from the true mean, dB", "CPU seconds"
        for name, values in zip(names, np.transpose(found), strict=True):
            print(f"    {name}: {np.quantile(values, (0.5, 0.1, 0.9)).round(1)}", flush=True)
