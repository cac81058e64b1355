"""Writes the synthetic example survey: `python -m tests.survey.example`."""

import numpy as np

from tests.survey.synthetic import FOOT, rayleigh_db, spoiled
from uhfplanner.model import presets
from uhfplanner.resource_files import resource
from uhfplanner.survey.prediction import signal_along
from uhfplanner.survey.walk import Path

TRUTH = presets.scenario().changed(
    tilt=np.radians(1.5), rib_correction=0.4, level_offset=-7, rib_scatter=0.15
)
RUNS = (  # name, MHz, the corner, the reflector and the distances, in feet
    ("Main entry", 450, None, False, np.arange(50, 4001, 50)),
    ("Main entry", 900, None, False, np.arange(50, 4001, 50)),
    ("Crosscut", 450, 400, False, np.arange(425, 1201, 25)),
    ("Crosscut", 450, 400, True, np.arange(425, 1201, 25)),
)

if __name__ == "__main__":
    rng = np.random.default_rng(1979)
    lines = [
        "SYNTHETIC example for the limestone room and pillar preset. No mine was measured.",
        "Made from the model with other walls; with Rayleigh fading and 3 % stray readings. Floor -120 dBm",
        "",
        "distance (ft),signal (dBm),frequency (MHz),corner (ft),reflector,run",
    ]
    for name, mhz, corner, reflector, feet in RUNS:
        mean = signal_along(TRUTH, Path(mhz * 1e6, "v", corner and corner * FOOT, reflector), feet * FOOT)
        turn = f"{corner},{'on' if reflector else 'off'}" if corner else ","
        for at, level in zip(feet, spoiled(rng, mean + rayleigh_db(rng, feet), -119.5, 0.03), strict=True):
            lines.append(f"{at},{'no signal' if level is None else round(level)},{mhz},{turn},{name}")
    resource("surveys/synthetic-example.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
