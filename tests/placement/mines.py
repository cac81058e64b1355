"""Synthetic mines to plan for."""

import math

from uhfplanner.mine.generate import Grid, generate
from uhfplanner.mine.plan import Goal, Plan, Radio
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
