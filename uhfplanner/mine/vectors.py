"""Plane geometry on arrays of vectors, shaped (..., 2)."""

import numpy as np

from uhfplanner.arrays import Floats, Ints, Values
from uhfplanner.mine.groups import sums


def dot(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]


def cross(a: Floats, b: Floats) -> Floats:
    """For a unit vector `a`, how far `b` reaches to its left."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def norm(a: Floats) -> Floats:
    return np.sqrt(dot(a, a))


def unit(a: Floats) -> Floats:
    return a / np.maximum(norm(a), 1e-12)[..., None]


def left_of(a: Floats) -> Floats:
    return np.stack([-a[..., 1], a[..., 0]], axis=-1)


def angle_between(a: Floats, b: Floats) -> Floats:
    return np.arctan2(np.abs(cross(a, b)), dot(a, b))


def travelled(points: Floats) -> Floats:
    """Distance from the first point, by way of all the others."""
    return np.concatenate([[0.0], np.cumsum(norm(np.diff(points, axis=0)))])


def meeting_points(
    near: Floats, group: Ints, points: Floats, headings: Floats, weight: Values = 1.0, pull: float = 0.002
) -> Floats:
    """Where each group of lines comes closest to meeting. `pull` holds parallel lines' answer to `near`."""
    normal = left_of(headings)
    weighted = normal * np.reshape(weight, (-1, 1))
    stiffness = sums(group, weighted[:, :, None] * normal[:, None, :], len(near)) + pull * np.eye(2)
    for _ in range(2):  # the second pass takes out what the pull did to lines that do cross
        force = sums(group, weighted * dot(normal, points - near[group])[:, None], len(near))
        near = near + np.linalg.solve(stiffness, force[..., None])[..., 0]
    return near
