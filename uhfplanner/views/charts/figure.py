"""What a plot shows, in the units that it is shown in."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.files.tables import Cell
from uhfplanner.views.theme import Colour, Dash

Span = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    name: str
    unit: str
    span: Span
    log: bool = False
    inverted: bool = False

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def place(self, values: Floats | Span | float) -> Floats:
        """Values as they lie along the axis."""
        return np.log10(np.maximum(values, 1e-30)) if self.log else np.asarray(values, dtype=float)

    def value(self, place: float) -> float:
        return 10**place if self.log else place

    def ticks(self, low: float, high: float, room: float) -> tuple[float, list[float]]:
        """A round step, and the places of round values between two places: `room` of them at most."""
        step = round_up(max(high - low, 1e-9) / room, (1, 2, 5))
        if self.log:
            within = np.log10([1, 2, 5]) if high - low < 0.3 * room else [0]
            ticks = np.add.outer(np.arange(math.floor(low), high + 1, math.ceil(step)), within).ravel()
        else:
            ticks = step * np.arange(math.floor(low / step), high / step + 1)
        return step, [each for each in ticks.tolist() if low - 1e-9 <= each <= high + 1e-9]


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    x: Floats  # rising, unless `dots`
    y: Floats
    colour: Colour = "blue"
    dash: Dash = "solid"
    width: float = 2.0  # a ragged curve paints slowly unless this is 1
    dots: bool = False


@dataclass(frozen=True, eq=False)
class Band:
    name: str
    x: Floats
    low: Floats
    high: Floats
    colour: Colour = "blue"


@dataclass(frozen=True)
class Rule:
    """A labelled line right across the plot: upright at an x, or level at a y."""

    label: str
    value: float
    upright: bool = False
    colour: Colour = "ink"
    dash: Dash = "dash"


@dataclass(frozen=True)
class Stripe:
    """A shaded stretch of x."""

    label: str
    span: Span
    colour: Colour = "green"


@dataclass(frozen=True, eq=False)
class Figure:
    x: Axis
    y: Axis
    curves: Sequence[Curve]  # the first is the answer: it is drawn on top, and is the one that is pinned
    bands: Sequence[Band] = ()
    rules: Sequence[Rule] = ()
    stripes: Sequence[Stripe] = ()

    def readings(self, x: float) -> list[tuple[Curve, float]]:
        """Each curve's value at `x`."""
        crossed = [c for c in self.curves if not c.dots and c.x.size and c.x[0] <= x <= c.x[-1]]
        places = (np.interp(self.x.place(x), self.x.place(c.x), self.y.place(c.y)) for c in crossed)
        return [(curve, self.y.value(float(place))) for curve, place in zip(crossed, places, strict=True)]

    def table(self) -> tuple[list[str], Iterator[tuple[Cell, ...]]]:
        """A header and rows: one row for each point of each curve."""
        series = [(curve.name, curve.x, curve.y) for curve in self.curves]
        for band in self.bands:
            series += [(f"{band.name}, low", band.x, band.low), (f"{band.name}, high", band.x, band.high)]
        rows = ((name, *point) for name, x, y in series for point in zip(x.tolist(), y.tolist(), strict=True))
        return ["Curve", self.x.title, self.y.title], rows


def round_up(value: float, steps: Sequence[float] = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)) -> float:
    """The next round figure, so that an axis keeps its span through small changes."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (*steps, 10) if step * decade >= value * (1 - 1e-9))


def round_span(low: float, high: float, step: float = 10.0) -> Span:
    return step * math.floor(low / step), step * max(math.ceil(high / step), math.floor(low / step) + 1)


def decades(low: float, high: float) -> Span:
    """A round span for a logarithmic axis."""
    return 1 / round_up(1 / low, (1, 2, 5)), round_up(max(high, 2 * low), (1, 2, 5))


def samples(span: Span, points: int = 90) -> Floats:
    """Distances over `span`, closest together at its start, where a signal falls fastest."""
    low = max(span[0], 0.0)
    return low + (max(span[1], low) - low) * np.linspace(0, 1, points) ** 2
