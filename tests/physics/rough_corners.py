"""Simulated walks round a corner with rough ribs (tests/data/README.md), beside the Corner view's levels."""

from itertools import groupby

import numpy as np

from tests.physics.printed import read_rows
from uhfplanner.model import presets
from uhfplanner.model.studies.corner import CornerStudy

WALKS = {
    name: list(rows) for name, rows in groupby(read_rows("corner-fullwave.csv"), lambda row: row["case"])
}


def study_of(name):
    """The simulated bumps and plates run from floor to roof, so all that they scatter stays in the seam."""
    case = {key: float(value) for key, value in WALKS[name][0].items() if key not in ("case", "set")}
    lengths = {key: case[f"{key}_m"] for key in ("width", "height", "roughness", "tx_height", "rx_height")}
    scenario = presets.scenario().changed(
        **lengths,
        ribs="solid",
        tilt=0.0,
        rib_scatter=1.0,
        frequency=case["frequency_mhz"] * 1e6,
        permittivity=case["permittivity"],
        corner_distance=case["corner_m"],
        reflector_shape="plate",
        reflector_width=case["plate_m"] or 1.0,
        reflector_height=case["height_m"],
    )
    return CornerStudy(scenario)


def errors_db(name):
    """The model less the full wave."""
    plate, past, truth = np.array(
        [[float(row[key]) for row in WALKS[name]] for key in ("plate_m", "past_m", "path_gain_db")]
    )
    return study_of(name).gains_db(past)[bool(plate[0])] - truth
