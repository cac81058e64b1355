"""The records that the compiled loops work on. Lengths are in metres, and rates are of power, per metre."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]

RIB, STOPPING, PANEL, UPPER, LOWER = range(5)
"""Kinds of wall. The last two are the ribs of an overpass, and also a ray's level inside it."""
OPEN, IN_ROCK = 0, -1
"""The other levels of a ray."""

MOST_RUNS = 4  # that one spot can look along
SECTORS = 12  # of the compass, by which a receiver sorts what it hears
LENGTH, SCATTERINGS = SECTORS, SECTORS + 1  # its other columns: each of these, times the power


def _record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# A rib has the open ground on its left, and an overpass's rib has the crossing there.
# `value` is a stopping's loss in nepers, or a panel's number.
WALL = _record(x0="f8", y0="f8", x1="f8", y1="f8", value="f4", kind="i4")

# An antenna, as the disc over which it takes the local mean.
DISC = _record(x="f8", y="f8", radius="f4", level="i2", ground="i2", runs=("i4", MOST_RUNS))

RAY = _record(
    x="f8", y="f8", dx="f8", dy="f8",
    h="f8", v="f8",  # power in each polarisation, as the lowest vertical mode would keep it
    seed="u8",
    length="f4",  # so far, stretched where the roof takes more than the scenario's
    roof="f4",  # the lowest so far
    wall="i4", square="i4",  # where its flight ended
    origin="i4",  # the source's place, or the panel, whose runs `guided` refers to
    guided="u1",  # a bit for each of those runs that it has never left
    level="i1",
    scatterings="u1",
)  # fmt: skip

# What one kind of passage does to a ray. Pairs are by polarisation.
PASSAGE = _record(
    rate=("f8", 2),  # roof, floor and clutter
    rib_rate=("f8", 2),  # of the lowest mode
    bounce_length="f8",  # of the lowest mode: a ray that flies further is that mode
    rib_share="f8",  # what tilt and belts leave of a bounce
    stretch="f8",
    height="f4",
    ground="i4",
    rock_rate="f8",  # zero where nothing is followed through the rock
    index="f8",  # the rock's refractive index
)

REFLECTOR = _record(turned="f8", passed="f8", spread="f8", two_sided="?")
