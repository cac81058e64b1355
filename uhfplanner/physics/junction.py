"""How power turns into a side opening with no reflector to help it.

The report describes this and gives no formula; docs/model.md gives the reasoning and the checks. Each
function gives a matrix (..., bands in, bands out) across the tunnel; the vertical mode is kept. `turn`
is the change of heading, in radians.
"""

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.bands import Bands
from uhfplanner.physics.constants import Polarization, from_db
from uhfplanner.physics.guide import Walls, trailing
from uhfplanner.physics.rates import reflectance
from uhfplanner.physics.rough_turn import rough_turn

# Fitted to full-wave intersections in rock of K = 5 (tests/data/junction-fullwave.csv).
EDGE_STRENGTH_DB = {"v": -11.5, "h": -13.0}
EDGE_SATURATION = 2.0
FITTED_PERMITTIVITY = 5.0
GENTLEST_TURN = np.radians(30)  # the edge's angular factor has a pole straight ahead


def steep_turn(a: Bands, b: Bands, turn: Values = np.pi / 2) -> Floats:
    """Rays steep enough to pass from one mouth to the other, where they go on at `turn` less their angle.

    The beam that does so is as wide as the narrower mouth looks along it. At a square crossing of equal
    tunnels this is the share tan φ, at most all, half to each side.
    """
    turn = trailing(turn, 2)
    angles_a, angles_b = a.angles[..., :, None], b.angles[..., None, :]
    low = np.maximum(angles_a[..., :-1, :], turn - angles_b[..., 1:])
    high = np.minimum(angles_a[..., 1:, :], turn - angles_b[..., :-1])
    before = (low + high) / 2
    after = turn - before
    size_a, size_b = a.cutoff[..., None] / 2, b.cutoff[..., None] / 2  # in wavelengths
    mouths = np.minimum(size_b * np.sin(before), size_a * np.sin(after)) / np.maximum(np.sin(turn), 1e-6)
    beam = np.minimum(mouths, np.minimum(size_a * np.cos(before), size_b * np.cos(after)))
    fan = 2 * np.sin(np.maximum(high - low, 0) / 2)  # integrates each sine exactly, so no power is gained
    return a.per_mode(b, np.maximum(beam, 0) * fan)


def diffraction(
    a: Bands, b: Bands, permittivity: Values, polarization: Polarization, turn: Values = np.pi / 2
) -> Floats:
    """Scatter from the pillar corner across the intersection, which both tunnels can see.

    A mode has a null on the rib. It spreads by √(λd) as it crosses the opening, and so lights that
    corner with an intensity of about φ²d/λ, up to a limit. The corner is a line source to the other
    tunnel, whose modes take it in by the same law. So the low modes couple as (λ/d)⁴. Steeper
    ones have less far to bend, and an edge sends most where the bend is least.
    """

    def lit(bands: Bands) -> Floats:
        spread = np.square(bands.number) / (2 * bands.cutoff)
        return np.sqrt(bands.count) * spread / (1 + EDGE_SATURATION * spread) * 2 / bands.cutoff

    contrast = reflectance(1.0, permittivity, field_into_wall=False)
    contrast = contrast / reflectance(1.0, FITTED_PERMITTIVITY, field_into_wall=False)
    bend = np.abs(trailing(turn, 2) - a.grazing[..., :, None] - b.grazing[..., None, :])
    angular = 0.5 / np.square(np.sin(np.maximum(bend, GENTLEST_TURN) / 2))
    strength = from_db(EDGE_STRENGTH_DB[polarization]) * contrast
    return trailing(strength, 2) * angular * lit(a)[..., :, None] * lit(b)[..., None, :]


def bare_turn(
    a: Bands,
    ribs_a: Walls,
    b: Bands,
    ribs_b: Walls,
    polarization: Polarization,
    correction_db: float,
    turn: Values = np.pi / 2,
) -> tuple[Floats, Floats]:
    """The rays, mirrored or scattered, and the diffracted waves, with a survey's correction.

    The steep rays are bounded by geometry, so a correction can only lower them. It cannot raise the rest
    past the half of a mode's power that one side can take.
    """
    permittivity = np.sqrt(np.multiply(ribs_a.guide.permittivity, ribs_b.guide.permittivity))
    steep = steep_turn(a, b, turn) * from_db(min(correction_db, 0.0))
    waves = diffraction(a, b, permittivity, polarization, turn) * from_db(correction_db)
    scattered = rough_turn(a, ribs_a, b, ribs_b, polarization) * from_db(correction_db)
    whole = steep + waves + scattered
    room_a, room_b = _room(a, b, whole), _room(b, a, np.swapaxes(whole, -1, -2))
    room = np.minimum(room_a[..., :, None], room_b[..., None, :])
    return (steep + scattered) * room, waves * room


def _room(a: Bands, b: Bands, matrix: Floats) -> Floats:
    return 0.5 / np.maximum(turned_share(a, b, matrix), 0.5)


def turned_share(a: Bands, b: Bands, matrix: Floats) -> Floats:
    """The share of the power in each band of `a` that `matrix` delivers to `b`."""
    delivered = (matrix * np.sqrt(b.count)[..., None, :]).sum(axis=-1)
    return delivered / np.sqrt(np.where(a.count > 0, a.count, 1.0))
