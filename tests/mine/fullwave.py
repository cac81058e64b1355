"""Whole plans against simulations of the wave equation: `python -m tests.mine.fullwave [CASE.json ...]`.

tests/data/README.md says how the cases were made. They go through the command, as a user's drawing would.
"""

import io
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.spatial import KDTree

from uhfplanner.cli import main
from uhfplanner.mine.coverage import SILENT_DB

CASES = sorted(
    each for each in (Path(__file__).parents[1] / "data/fullwave").glob("*.json") if "corner" not in each.stem
)
USABLE_DB = -150


def errors(path: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """`--at` less the simulation at each spot, the uncertainty claimed, and the nearest cell's error."""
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
    with redirect_stdout(io.StringIO()) as printed, TemporaryDirectory() as folder:
        main(["coverage", str(path.with_name(case["dxf"])), *words, "--json", f"--export={folder}/map.csv"])
        cells = np.genfromtxt(f"{folder}/map.csv", delimiter=",", skip_header=1, usecols=(0, 1, 3))
    coloured = np.nan_to_num(cells[KDTree(cells[:, :2]).query(truth[:, :2])[1], 2], nan=SILENT_DB)
    points = json.loads(printed.getvalue())["points"]
    gain, uncertainty = (
        np.array([each[key] for each in points]) for key in ("path_gain_db", "uncertainty_db")
    )
    return gain - truth[:, 2], uncertainty, coloured - truth[:, 2]


def _figures(error: np.ndarray) -> str:
    return "{:+.1f} / {:.1f} / {:.1f}".format(np.median(error), *np.percentile(abs(error), [50, 90]))


if __name__ == "__main__":
    print(
        "| Case | At the spot | Nearest cell | Typical uncertainty | Spots, cells within it |\n"
        + "|---" * 5
        + "|"
    )
    for path in [*map(Path, sys.argv[1:])] or CASES:
        error, uncertainty, of_cells = errors(path)
        within = ", ".join(f"{100 * np.mean(abs(each) <= uncertainty):.0f} %" for each in (error, of_cells))
        figures = _figures(error), _figures(of_cells), f"{np.median(uncertainty):.1f}", within
        print(f"| {path.stem} | {' | '.join(figures)} |", flush=True)
