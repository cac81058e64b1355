"""A fit's plots, one of its `Walk.paths` at a time."""

import math

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.model.link import budget
from uhfplanner.model.units import LENGTH, PERCENT, RATE, System
from uhfplanner.survey.fit import Fit
from uhfplanner.survey.prediction import signal_along
from uhfplanner.survey.walk import Path
from uhfplanner.views.charts.figure import (
    Axis,
    Band,
    Curve,
    Figure,
    Rule,
    Span,
    round_span,
    round_up,
    samples,
)
from uhfplanner.views.charts.levels import Levels, distance_axis
from uhfplanner.views.theme import Colour

_MANY_DOTS = 400
_MOST_DOTS = 2000  # more paint slowly and show no more
_MOST_LINES = 4


def paths_of(fit: Fit) -> list[Path]:
    """Those that the fit saw readings on. The first is the one to show if there is room for only one."""
    paths = [fit.walk.paths[index] for index in np.unique(fit.walk.path)]
    main = fit.main_slope
    return sorted(paths, key=lambda path: not (main and path == main.path))


def readings_figure(
    fit: Fit, system: System, path: Path | None = None, span: Span | None = None, scale: str = "dbm"
) -> Figure:
    """The readings over the model's curves, before and after the fit."""
    along = _Along(fit, system, path, span)
    walk, path, unit = fit.walk, along.path, LENGTH.unit(system)
    bare = budget(fit.start.changed(level_offset=0.0))
    levels = Levels(bare, scale)

    def shown(dbm: Floats) -> Floats:
        return levels.of(dbm - bare.signal_above_gain_db)

    x, (before, after) = along.means()
    link = budget(path.tuned(fit.scenario))
    share = PERCENT.write(fit.scenario.reliability, system)
    band = Band(f"{share} above its foot", x, shown(after - link.fade_db), shown(after + link.crest_db))
    lines = [each for each in fit.slopes if each.path == path]
    curves = [
        Curve("Model after", x, shown(after), width=2.5),
        Curve("Model before", x, shown(before), "orange", "dash"),
    ]
    for each in lines if len(lines) <= _MOST_LINES else ():
        name = f"Slope{f' of {each.run[:16]}' * (len(lines) > 1)}: {RATE.write(each.rate, system, 3)}"
        distance, level = np.transpose(each.ends)
        curves.append(Curve(name, distance / unit.size, shown(level), "purple", "dashdot"))
    near = fit.near.only((fit.near.path == along.index) & ~fit.near.silent)
    dots = [
        along.dots(
            "Readings" + f", 1 in {along.stride}" * (along.stride > 1),
            shown(walk.level),
            ~walk.silent & ~fit.outliers,
            "ink",
        ),
        along.dots("No signal", shown(walk.level), walk.silent, "green"),
        along.dots("Outliers", shown(walk.level), ~walk.silent & fit.outliers, "alarm"),
        along.curve("Near zone", near.distance / unit.size, shown(near.level), "faint"),
    ]
    modelled = [each[along.own].max() for each in fit.means]  # so that both curves show
    every = shown(np.concatenate([walk.level[along.own], near.level, modelled]))
    like = levels.axis(0.0)
    axis = Axis(like.name, like.unit, round_span(every.min() - 4, every.max() + 4), inverted=like.inverted)
    return Figure(along.axis, axis, [*curves, *filter(None, dots)], [band], along.rules)


def errors_figure(fit: Fit, system: System, path: Path | None = None, span: Span | None = None) -> Figure:
    """Each reading that counts towards the errors, less the model."""
    along = _Along(fit, system, path, span)
    counted = ~fit.walk.silent & ~fit.outliers
    dots = [
        along.dots("After, held out", fit.after.each, counted, "blue"),
        along.dots("Before", fit.before.each, counted, "orange"),
    ]
    every = np.concatenate([[-5, 5], *(each.each[along.own & counted] for each in (fit.before, fit.after))])
    axis = Axis("Error", "dB", round_span(every.min() - 1, every.max() + 1))
    return Figure(along.axis, axis, list(filter(None, dots)), rules=[Rule("", 0.0, dash="solid")])


class _Along:
    """The x axis of one path. Readings on the plan that have no distance keep the order of their sheet."""

    def __init__(self, fit: Fit, system: System, path: Path | None, span: Span | None) -> None:
        self._fit, self.path, self._unit = fit, path or paths_of(fit)[0], LENGTH.unit(system)
        self.index = fit.walk.paths.index(self.path)
        self.own = fit.walk.path == self.index
        if np.isnan(fit.walk.distance[self.own]).any():
            self._x = np.cumsum(self.own, dtype=float)
            self.axis = Axis("Reading on the plan, in order", "", span or (0.0, round_up(self._x[-1] + 1)))
        else:
            self._x = fit.walk.distance / self._unit.size
            farthest = max(float(fit.walk.distance[self.own].max()), 1.0)
            self.axis = distance_axis("Distance walked", system, span, farthest)
        self.stride = max(math.ceil(len(self._in_view(self._x[self.own])) / _MOST_DOTS), 1)
        corner = self.path.corner
        self.rules = [Rule("Corner", self._unit.from_si(corner), True, "faint")] if corner else []

    def means(self) -> tuple[Floats, list[Floats]]:
        """Values of x, and the local mean at them before and after the fit."""
        fit, (low, high) = self._fit, self.axis.span
        if self.path.on_plan:
            own = np.flatnonzero(self.own)[self._in_view(self._x[self.own])[:: self.stride]]
            own = own[np.argsort(self._x[own], kind="stable")]
            return self._x[own], [each[own] for each in fit.means]
        x = samples((max(low, self._unit.from_si(self.path.corner or 0)), high))
        return x, [signal_along(each, self.path, x * self._unit.size) for each in (fit.start, fit.scenario)]

    def dots(self, name: str, y: Floats, chosen: Bools, colour: Colour) -> Curve | None:
        return self.curve(name, self._x[self.own & chosen], y[self.own & chosen], colour)

    def curve(self, name: str, x: Floats, y: Floats, colour: Colour) -> Curve | None:
        """Every kind of dot is thinned alike, so that a rare kind looks rare."""
        kept = self._in_view(x)[:: self.stride]
        size = 1.4 if self.own.sum() > _MANY_DOTS else 2.0
        return Curve(name, x[kept], y[kept], colour, width=size, dots=True) if x.size else None

    def _in_view(self, x: Floats) -> Ints:
        low, high = self.axis.span
        return np.flatnonzero((x >= low - 1) & (x <= high + 1))
