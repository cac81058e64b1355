"""Synthetic plans that are the tunnel views' tunnels, and marks to put on them. Everything is in metres."""

import math
from functools import cache

import numpy as np
import shapely

from tests.mine import shapes
from uhfplanner.mine.plan import AnyMark, Plan, Point, Radio, Reflector, Stopping
from uhfplanner.mine.plan.workings import Frame, Workings
from uhfplanner.model import presets
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.units import FOOT

ROOMS = presets.scenario("limestone-room-and-pillar")
HAULAGEWAY = presets.scenario("limestone-haulageway")
COAL = presets.scenario("coal-entry").changed(polarization="h")
COAL_GRID = COAL.changed(ribs="crosscuts")
PITCH = 75 * FOOT  # of `ROOMS`


def plan_of(openings: shapely.Geometry, *marks: AnyMark) -> Plan:
    return Plan(title="Synthetic", workings=_workings(openings), marks=marks)


@cache
def _workings(openings: shapely.Geometry) -> Workings:
    return Workings(shapes.whole(openings), Frame())


def pitches(scenario: Scenario) -> tuple[float, float]:
    """From one intersection to the next, east and north."""
    crosscut = scenario.crosscut_width or scenario.width
    return scenario.pillar_length + crosscut, scenario.pillar_width + scenario.width


def grid_of(scenario: Scenario, entries: int, crosscuts: int, **more: float) -> shapely.MultiPolygon:
    """The scenario's rooms and pillars, with the first intersection at the origin."""
    return shapes.grid(
        entries=entries,
        crosscuts=crosscuts,
        entry_width=scenario.width,
        crosscut_width=scenario.crosscut_width or scenario.width,
        pillar_length=scenario.pillar_length,
        pillar_width=scenario.pillar_width,
        **more,
    )


def crossing(width: float, arm: float) -> shapely.MultiPolygon:
    """Two solid-ribbed tunnels that cross at the origin."""
    return shapes.whole(shapes.tunnel(width, (-arm, 0), (arm, 0)), shapes.tunnel(width, (0, -arm), (0, arm)))


def bent(degrees: float, width: float = 6) -> shapely.Polygon:
    """A tunnel from the west that turns left at the origin, with 150 m on each side."""
    end = 150 * np.exp(1j * math.radians(degrees))
    return shapes.tunnel(width, (-150, 0), (0, 0), (end.real, end.imag))


def uneven_grid(seed: int = 0) -> shapely.MultiPolygon:
    """13 m pillars on 25 m centres, each up to 2 m out of place, and each corner up to 1 m more."""
    random = np.random.default_rng(seed)
    corners = np.array([[6, 6], [19, 6], [19, 19], [6, 19]]) + 25 * np.argwhere(np.ones((7, 4)))[:, None]
    corners = corners + random.uniform(-2, 2, (28, 1, 2)) + random.uniform(-1, 1, (28, 4, 2))
    return shapes.whole(shapely.box(-6, -6, 181, 106) - shapely.union_all(shapely.polygons(corners)))


def radio(at: Point, name: str = "Base", role: str = "base") -> Radio:
    return Radio(name=name, points=((float(at[0]), float(at[1])),), role=role)


def door(at: Point, loss: float, name: str = "Door") -> Stopping:
    return Stopping(name=name, points=(at,), loss=loss)


def reflector(scenario: Scenario, at: Point, azimuth: float = 315, name: str = "Reflector") -> Reflector:
    """The scenario's reflector. At 315° it turns a wave from the west to the north, as in the Corner view."""
    return Reflector(
        name=name,
        points=(at,),
        azimuth=math.radians(azimuth),
        shape=scenario.reflector_shape,
        width=scenario.reflector_width,
        height=scenario.reflector_height,
        elevation=scenario.reflector_elevation,
    )


def line(start: Point, heading: complex, distances: np.ndarray) -> np.ndarray:
    places = complex(*start) + heading * np.asarray(distances)
    return np.column_stack([places.real, places.imag])


def points_in(openings: shapely.MultiPolygon, count: int, seed: int = 0) -> np.ndarray:
    """Anywhere in the openings: against ribs and inside intersections too."""
    drawn = np.random.default_rng(seed).uniform(openings.bounds[:2], openings.bounds[2:], (200 * count, 2))
    return drawn[shapely.intersects_xy(openings, *drawn.T)][:count]
