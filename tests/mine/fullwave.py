"""Whole plans against simulations of the wave equation: `python -m tests.mine.fullwave [CASE.json ...]`.

tests/data/README.md says how the cases were made. They go through the command, as a user's drawing would.
"""

import io
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np

from uhfplanner.cli import main

CASES = sorted(
    each for each in (Path(__file__).parents[1] / "data/fullwave").glob("*.json") if "corner" not in each.stem
)
USABLE_DB = -150


def errors(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """The map less the simulation at each spot, and the uncertainty that the map claims there."""
    case, truth = (
        json.loads(path.read_text()),
        np.loadtxt(path.with_suffix(".csv"), delimiter=",", skiprows=1),
    )
    truth, height = truth[truth[:, 2] > USABLE_DB], case["height_m"]
    flags = {
        "height": f"{height}m",
        "frequency": f"{case['frequency_mhz']}MHz",
        "polarization": "v",
        "permittivity": case["permittivity"],
        "conductivity": f"{case['conductivity_s_per_m']}S/m",
        "roughness": f"{case['roughness_m']}m",
        "tilt": "0rad",
        "tx-height": f"{case['tx_height_m']}m",
        "rx-height": f"{case['rx_height_m']}m",
        "rib-scatter": "100%",  # the simulated bumps run from floor to roof
        "radio": "{},{}".format(*case["radio"]),
    }
    for x, y, azimuth, width in case["plates"]:
        flags |= {
            "reflector": f"{x},{y},{azimuth}",
            "reflector-shape": "plate",
            "reflector-width": f"{width}m",
        }
        flags |= {"reflector-height": f"{height}m", "reflector-elevation": f"{height / 2}m"}
    words = [*(f"--{name}={value}" for name, value in flags.items()), *(f"--at={x},{y}" for x, y, _ in truth)]
    with redirect_stdout(io.StringIO()) as printed:
        main(["coverage", str(path.with_name(case["dxf"])), *words, "--json"])
    points = json.loads(printed.getvalue())["points"]
    gain, uncertainty = (
        np.array([each[key] for each in points]) for key in ("path_gain_db", "uncertainty_db")
    )
    return gain - truth[:, 2], uncertainty


if __name__ == "__main__":
    print(
        "| Case | Median | Median size | 90th percentile | Typical uncertainty | Spots within it |\n"
        + "|---" * 6
        + "|"
    )
    for path in [*map(Path, sys.argv[1:])] or CASES:
        error, uncertainty = errors(path)
        sizes = " | ".join(
            f"{each:.1f}" for each in (*np.percentile(abs(error), [50, 90]), np.median(uncertainty))
        )
        within = 100 * np.mean(abs(error) <= uncertainty)
        print(f"| {path.stem} | {np.median(error):+.1f} | {sizes} | {within:.0f} % |")
