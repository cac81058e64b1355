"""The rays that leave a source."""

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.mine.propagation.antennas import Source
from uhfplanner.mine.propagation.records import RAY, Records

_ALONG_RUNS, _BESIDE_RUNS = 0.5, 0.06  # so many of them are launched within about this angle of a run
_MOST_HEADINGS = 2048
_SEQUENCE = (0.7548776662466927, 0.5698402909980532)  # steps that fill a square evenly


def launched(source: Source, discs: Records, run_lines: Floats, shares: Floats, each: int) -> Records:
    """(discs, `each`): from all over each disc, half evenly round the compass and half along its runs.

    `shares` are those of the power in each polarisation.
    """
    rays, rank, place = np.zeros((len(discs), each), RAY), np.arange(each), np.arange(len(discs))[:, None]
    heading, density = _headings(discs, run_lines, (rank + (0.5 + place * _SEQUENCE[0]) % 1) / each)
    power = np.reshape(source.powers, (-1, 1)) * source.antenna.toward(heading) * 2 * np.pi / (each * density)
    within = np.sqrt(rank * _SEQUENCE[0] % 1) * np.exp(2j * np.pi * rank * _SEQUENCE[1])
    within = within * discs["radius"][:, None]
    rays["x"], rays["y"] = discs["x"][:, None] + within.real, discs["y"][:, None] + within.imag
    rays["dx"], rays["dy"] = np.cos(heading), np.sin(heading)
    rays["h"], rays["v"] = shares[:, None, None] * power
    rays["origin"], rays["level"] = place, discs["level"][:, None]
    rays["guided"] = np.packbits(discs["runs"] >= 0, axis=1, bitorder="little")
    rays["seed"] = (place * each + rank) << 8
    return rays


def _headings(discs: Records, run_lines: Floats, chance: Floats) -> tuple[Floats, Floats]:
    """For chances that run evenly from 0 to 1; and how thick the rays lie at each, against an even spread."""
    normals = run_lines[discs["runs"], :2] @ (1, 1j)
    runs = np.angle(np.where(discs["runs"] >= 0, normals, normals[:, :1])) + np.pi / 2
    count, place = min(chance.shape[1], _MOST_HEADINGS), np.arange(len(discs))[:, None]
    compass = (np.arange(count + 1) / count - 0.5) * 2 * np.pi + 0.01
    off = np.sin((compass[1:] + compass[:-1]) / 2 - runs[..., None])
    density = (1 / (_BESIDE_RUNS**2 + off**2)).sum(axis=1)
    density = 1 - _ALONG_RUNS + _ALONG_RUNS * density / density.mean(axis=1, keepdims=True)
    edges = np.pad(density.cumsum(axis=1) / count, ((0, 0), (1, 0)))
    apart = 2 * place  # so that one interpolation serves every disc
    steps = np.interp(chance + apart, (edges + apart).ravel(), np.tile(np.arange(count + 1), len(discs)))
    return compass[0] + steps * (compass[1] - compass[0]), density[place, steps.astype(int)]
