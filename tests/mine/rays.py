"""Rays bounced round a plan with smooth walls, a level roof and no diffraction.

It knows no modes and no passages, and shares no code with the program. Antennas are vertical.
"""

from collections.abc import Iterator

import numpy as np
import shapely

_ELEVATIONS = (np.arange(24) + 0.5) / 24  # squared, these are the sines: shallow rays carry furthest
_SPENT = 1e-7  # of a level ray's power


def _reflectance(sine: np.ndarray, permittivity: float, *, roof: bool) -> np.ndarray:
    """Fresnel's, of power, at the grazing angle with this sine."""
    within, without = np.sqrt(permittivity - 1 + sine**2), sine * (permittivity if roof else 1)
    return ((without - within) / (without + within)) ** 2


def _flights(
    openings: shapely.Geometry, source: complex, rays: int, permittivity: float
) -> Iterator[tuple[np.ndarray, ...]]:
    """From wall to wall: the start, heading, length, distance before, and what the ribs have left."""
    rings = [
        shapely.get_coordinates(ring) @ (1, 1j) for ring in shapely.get_rings(shapely.get_parts(openings))
    ]
    corner, wall = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([*map(np.diff, rings)])
    start, heading = np.full(rays, source), np.exp(2j * np.pi * (np.arange(rays) + 0.5) / rays)
    before, left = np.zeros(rays), np.ones((rays, len(_ELEVATIONS)))
    while len(start):
        along, apart = wall * heading[:, None].conj(), (corner - start[:, None]) * heading[:, None].conj()
        share = -apart.imag / (along.imag + 1e-30)
        reach = apart.real + share * along.real
        reach[(share < 0) | (share > 1) | (reach < 1e-7)] = np.inf
        length, met = reach.min(axis=1), wall[reach.argmin(axis=1)]
        length[np.isinf(length)] = 0  # it slipped through the very corner
        yield start, heading, length, before, left
        met = met / np.abs(met)
        grazing = np.abs((heading * met.conj()).imag)[:, None] * np.sqrt(1 - _ELEVATIONS**4)
        left = left * _reflectance(grazing, permittivity, roof=False)
        start, heading, before = start + heading * length, met**2 * heading.conj(), before + length
        alive = (left[:, 0] > _SPENT) & (length > 0)
        start, heading, before, left = start[alive], heading[alive], before[alive], left[alive]


def traced_db(
    openings: shapely.Geometry,
    source: tuple[float, float],
    points: np.ndarray,
    *,
    radius: float,
    height: float,
    wavelength: float,
    permittivity: float,
    rays: int = 4000,
) -> np.ndarray:
    """The path gain between isotropic antennas, averaged from floor to roof over a disc about each point."""
    sine = _ELEVATIONS**2
    cosine = np.sqrt(1 - sine**2)
    per_metre = -np.log(_reflectance(sine, permittivity, roof=True)) * sine / cosine / height
    weight = 2 * _ELEVATIONS / len(_ELEVATIONS) / rays / cosine  # a ray's power, times its slant
    flux = np.zeros(len(points))
    for start, heading, length, before, left in _flights(openings, complex(*source), rays, permittivity):
        centre = (points @ (1, 1j) - start[:, None]) * heading[:, None].conj()
        half = np.sqrt(np.maximum(radius**2 - centre.imag**2, 0))
        enters, leaves = (np.clip(centre.real + side * half, 0, length[:, None]) for side in (-1, 1))
        ray, point = np.nonzero(leaves > enters)
        power = (left[ray] * np.exp(-np.outer(before[ray] + centre.real[ray, point], per_metre))) @ weight
        np.add.at(flux, point, power * (leaves - enters)[ray, point])
    return 10 * np.log10(wavelength**2 / (4 * np.pi) * flux / (np.pi * radius**2 * height) + 1e-30)
