"""Synthetic mines to plan for."""

import math
from dataclasses import replace

import shapely

from uhfplanner.mine.plan import Goal, Plan, Radio
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.mine.plan.workings import Frame, Workings
from uhfplanner.model import presets
from uhfplanner.model.units import FOOT


def scenario(preset="limestone-room-and-pillar", radios="low-power-voice", **values):
    return presets.scenario(preset).changed(**presets.find("radios", radios).values | values)


def grid(entries, crosscuts, room_ft=40, pillar_ft=35, angle_deg=90, stagger_ft=0):
    room, pillar = room_ft * FOOT, pillar_ft * FOOT
    return Grid(entries, crosscuts, room, room, pillar, pillar, math.radians(angle_deg), stagger_ft * FOOT)


def plan(grid, **goal):
    """With the base at the south-west crossing, and the whole mine to cover."""
    base = Radio(name="Base", points=((0.0, 0.0),))
    return Plan(title="Synthetic", workings=generate(grid), marks=(base,), goal=Goal(**goal), synthetic=True)


def two_entries():
    """With 500 m of solid rock between them."""
    openings = shapely.MultiPolygon([shapely.box(-6, north - 6, 200, north + 6) for north in (0, 500)])
    return replace(plan(grid(1, 2)), workings=Workings(openings, Frame()))


def _small(preset, radios, room_ft, pillar_ft, crosscuts=3, shape="plate", **goal):
    return scenario(preset, radios, reflector_shape=shape), plan(
        grid(2, crosscuts, room_ft, pillar_ft), **goal
    )


_ROOMS, _HAULAGE, _COAL = "limestone-room-and-pillar", "limestone-haulageway", "coal-entry"
SMALL = {
    "one pillar": _small(_ROOMS, "wifi", 40, 400, crosscuts=2, target=1.0, reflector_cost=2000),
    "two panels carry one link": _small(_HAULAGE, "wifi", 20, 400, target=0.8),
    "dear reflectors": _small(_ROOMS, "wifi", 40, 250, target=1.0, reflector_cost=1000),
    "coal": _small(_COAL, "mesh-900", 14, 400),
    "pairs of panels": _small(_ROOMS, "mesh-900", 40, 250, shape="pair", reflector_cost=2000),
    "surviving a failure": _small(_HAULAGE, "mesh-900", 20, 250, survive_one=True),
    "three pillars": _small(_COAL, "wifi", 14, 150, crosscuts=4, reflector_cost=2000),
}
"""Few enough crossings to try every layout."""
