"""The overlap of two tunnels' modes across an aperture, along one axis.

A reflector, a bend, a jog and a change of size are all this one integral (eq. 19 is a case of it):

    X(n, m) = 2 √|Δa Δb| ∫₀¹ sin(nπ(a + Δa t)) sin(mπ(b + Δb t)) exp(j phase t) dt

The aperture runs from `a` to `a + Δa` as a share of one tunnel and from `b` to `b + Δb` of the other.
"""

from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats, Values
from uhfplanner.physics.bands import SINGLES, Bands
from uhfplanner.physics.guide import trailing

LEAST_SPAN = 1e-9


@dataclass(frozen=True, eq=False)
class Aperture:
    """An aperture as one tunnel sees it, in shares of that tunnel's size. It may reach past the walls."""

    bands: Bands
    centre: Values
    span: Values  # negative if the aperture runs the other way

    def inside(self) -> tuple[Floats, Floats]:
        """The stretch of the aperture, within ±1/2, that lies between the walls."""
        span = np.where(np.abs(self.span) < LEAST_SPAN, LEAST_SPAN, self.span)
        one, other = np.negative(self.centre) / span, np.subtract(1, self.centre) / span
        return np.clip(np.minimum(one, other), -0.5, 0.5), np.clip(np.maximum(one, other), -0.5, 0.5)

    def cut(self, start: Floats, stop: Floats) -> "Aperture":
        return Aperture(self.bands, self.centre + self.span * (start + stop) / 2, self.span * (stop - start))

    def brightness(self) -> Floats:
        """Each band's mean intensity on the aperture, against its mean over the tunnel."""
        number = self.bands.number
        single = 1 - np.cos(2 * np.pi * number * trailing(self.centre)) * np.sinc(
            number * trailing(self.span)
        )
        return np.where(np.arange(number.shape[-1]) < SINGLES, single, 1.0)

    def caught(self) -> Floats:
        """The share of each band's power that falls on the aperture."""
        within = self.cut(*self.inside())
        return np.clip(trailing(np.abs(within.span)) * within.brightness(), 0, 1)


def overlap(a: Aperture, b: Aperture, phase: Values = 0.0) -> Floats:
    """The matrix (..., bands of a, bands of b) that turns a state in one tunnel into one in the other.

    It is exact between single modes. Shared bands take the integral's envelope, held by Parseval's
    theorem to the power that the aperture catches, so that none is gained.
    """
    (start_a, stop_a), (start_b, stop_b) = a.inside(), b.inside()
    start = np.maximum(start_a, start_b)
    stop = np.maximum(np.minimum(stop_a, stop_b), start)
    a, b, phase = a.cut(start, stop), b.cut(start, stop), phase * (stop - start)

    bright_a, bright_b = a.brightness(), b.brightness()
    summed = _envelope(a, b, phase) * bright_a[..., :, None] * bright_b[..., None, :]
    summed[..., :SINGLES, :SINGLES] = 0
    exact = np.zeros_like(summed)
    exact[..., :SINGLES, :SINGLES] = _exact(a, b, phase)
    spare_a = trailing(np.abs(a.span)) * bright_a * a.bands.count - exact.sum(axis=-1)
    spare_b = trailing(np.abs(b.span)) * bright_b * b.bands.count - exact.sum(axis=-2)
    scale_a = np.clip(spare_a / (summed.sum(axis=-1) + 1e-30), 0, 1)
    scale_b = np.clip(spare_b / (summed.sum(axis=-2) + 1e-30), 0, 1)
    return a.bands.per_mode(
        b.bands, exact + summed * np.minimum(scale_a[..., :, None], scale_b[..., None, :])
    )


def _exact(a: Aperture, b: Aperture, phase: Values) -> Floats:
    """|X|² between single modes. Each sine is two plane waves, and each pair of those gives a sinc."""
    n, m = np.arange(1, SINGLES + 1)[:, None], np.arange(1, SINGLES + 1)
    steer = trailing(phase, 2) / (2 * np.pi)
    real, imaginary = 0.0, 0.0
    for sign in (-1, 1):
        middle = np.pi * (n * trailing(a.centre, 2) + sign * m * trailing(b.centre, 2))
        slope = (n * trailing(a.span, 2) + sign * m * trailing(b.span, 2)) / 2
        ahead, behind = np.sinc(steer + slope), np.sinc(steer - slope)
        real = real + sign * np.cos(middle) * (ahead + behind)
        imaginary = imaginary + sign * np.sin(middle) * (ahead - behind)
    return trailing(np.abs(np.multiply(a.span, b.span)), 2) * (np.square(real) + np.square(imaginary)) / 4


def _envelope(a: Aperture, b: Aperture, phase: Values) -> Floats:
    """|X|² summed over the modes of each pair of bands, with the plane waves added as powers."""
    p = (np.pi / 2 * trailing(np.abs(a.span)) * a.bands.edges)[..., :, None]
    q = (np.pi / 2 * trailing(np.abs(b.span)) * b.bands.edges)[..., None, :]
    half, both, apart = trailing(phase, 2) / 2, p + q, p - q
    if np.abs(half).max(initial=0) < 1e-9:
        corners = 2 * (_sinc_squared_area(both) - _sinc_squared_area(apart))
    else:
        ahead, behind = (_sinc_squared_area(h + both) - _sinc_squared_area(h + apart) for h in (half, -half))
        corners = ahead + behind
    return np.maximum(np.diff(np.diff(corners, axis=-1), axis=-2), 0) / np.pi**2


def _sinc_squared_area(x: Floats) -> Floats:
    """The second integral of ½/(1 + x²) + ½/(1 + x²/4)², which has the peak, area and tail of sinc²x."""
    return (x * (np.arctan(x) + np.arctan(x / 2)) - np.log1p(np.square(x)) / 2) / 2
