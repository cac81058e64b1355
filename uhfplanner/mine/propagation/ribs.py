"""What a rough rib does to a ray, as tables for the compiled loops."""

from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.physics.constants import POLARIZATIONS, from_db
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.scatter import kept_out_of_rock, rough_rib

_ANGLES = 120
_GRAZING = 0.3  # a cosine: rays that leave so flat are weak but go far, so more of them are followed


class Ribs(NamedTuple):
    """`physics.scatter.rough_rib` for each ground. Angles are from the normal, in even steps."""

    mirrored: Floats  # (ground, polarisation, angle), with a step more at each end for grazing rays
    total: Floats  # (ground, angle in): the share scattered, for choosing how many rays to send
    chances: Floats  # (ground, angle in, angle out): cumulative, for choosing their angles
    scattered: Floats  # (ground, angle in, angle out, polarisation): the share scattered, over its chance
    cosines: Floats  # (angle,)
    correction: float  # a survey's, for power that has been scattered at all


def ribs_of(grounds: Guide, correction_db: float) -> Ribs:
    rock = grounds.wavelength, grounds.permittivity, grounds.roughness
    ribs = [rough_rib(*rock, each, grounds.rib_scatter, _ANGLES) for each in POLARIZATIONS]
    mirrored = np.stack([each.mirrored for each in ribs], axis=1)
    cosines = np.cos(ribs[0].angles)
    kept = kept_out_of_rock(grounds.wavelength, grounds.roughness, cosines)
    mirrored = mirrored * kept[:, None]
    # A grazing ray is mirrored whole. The tables' ends are half a step from it.
    mirrored = np.concatenate([2 - mirrored[..., :1], mirrored, 2 - mirrored[..., -1:]], axis=-1)
    scattered = np.stack([each.scattered for each in ribs], axis=-1)
    scattered = scattered * np.sqrt(kept[:, :, None] * kept[:, None, :])[..., None]
    either = scattered.max(axis=-1) + 1e-30
    total = either.sum(axis=-1)
    chance = np.sqrt(either / total[..., None]) / (cosines + _GRAZING) + 1e-9
    chance /= chance.sum(axis=-1, keepdims=True)
    chances = np.pad(chance.cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
    shares = scattered / chance[..., None]
    return Ribs(mirrored, total, chances, shares, cosines, float(from_db(correction_db)))
