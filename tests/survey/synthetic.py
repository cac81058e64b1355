"""Synthetic readings, made with none of the code that fits them."""

import numpy as np
from scipy.signal import lfilter

from uhfplanner.mine.coverage import gain_at
from uhfplanner.mine.plan import Plan, Radio, Route
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.model.link import budget
from uhfplanner.survey.readings import Survey

FOOT = 0.3048
DB_PER_100FT = np.log(10) / 10 / (100 * FOOT)  # as a rate of power per metre


def wander(rng, distance, length):
    """Unit normal noise along evenly spaced distances, that stays alike over `length` metres."""
    alike = np.exp(-(distance[1] - distance[0]) / length) if length else 0.0
    start = [alike * rng.normal()]
    return lfilter([np.sqrt(1 - alike**2)], [1, -alike], rng.normal(size=len(distance)), zi=start)[0]


def rayleigh_db(rng, distance, length=0.0):
    return 10 * np.log10((wander(rng, distance, length) ** 2 + wander(rng, distance, length) ** 2) / 2)


def spoiled(rng, levels, floor, outliers=0.05):
    """With some readings 15 to 35 dB out either way, and None for those below the floor."""
    stray = (rng.random(len(levels)) < outliers) * rng.choice([-1, 1], len(levels))
    levels = levels + stray * rng.uniform(15, 35, len(levels))
    return tuple(float(each) if each >= floor else None for each in levels)


def straight_walk(rng, count=200, fade_length=0.0, shadow_db=0.0, floor=-105.0, slope=4.0):
    """From 300 to 2,200 ft down a line of `slope` dB/100 ft, the last fifth of it below the floor."""
    distance = np.linspace(300, 2200, count) * FOOT
    levels = -45 - slope * (distance / FOOT - 300) / 100
    levels += rayleigh_db(rng, distance, fade_length) + shadow_db * wander(rng, distance, 15.0)
    return Survey(distance=tuple(distance.tolist()), level=spoiled(rng, levels, floor), synthetic=True)


def mapped_walk(rng, truth, count):
    """A plan, readings along three of its entries, and their local means. Those are the map's own."""
    radio = Radio(name="Base", points=((0.0, 0.0),))
    plan = Plan(
        title="Grid", workings=generate(Grid(entries=4, crosscuts=16)), marks=(radio,), synthetic=True
    )
    x = np.tile(np.linspace(20, 1100, count // 3), 3)
    y = np.repeat([0, 75, 225], count // 3) + rng.uniform(-5, 5, len(x))
    mean = budget(truth).signal_dbm(gain_at(truth, plan, np.column_stack([x, y]) * FOOT))
    levels = spoiled(rng, mean + rayleigh_db(rng, x), -120)
    return plan, Survey(x=tuple(x.tolist()), y=tuple(y.tolist()), level=levels, synthetic=True), mean


def coal_section():
    """A plan with two radios, of which one has its own power; and an escapeway with a turn in it."""
    grid = Grid(entries=4, crosscuts=12, pillar_length=18, pillar_width=18, entry_width=6, crosscut_width=6)
    marks = (
        Radio(name="Base", points=((0.0, 0.0),)),
        Radio(name="Face node", points=((216.0, 48.0),), role="cabled", power=25.0),
        Route(name="Primary escapeway", points=((0.0, 0.0), (120.0, 0.0), (120.0, 72.0), (264.0, 72.0))),
    )
    return Plan(title="Section", workings=generate(grid), marks=marks, synthetic=True)


def heard(truth, plan, radio, points):
    """The map's own local mean from one radio, in dBm."""
    alone = plan.without(*(each for each in plan.active(Radio) if each != radio))
    return budget(truth).signal_dbm(gain_at(truth, alone, points))


def survey_of(*runs, **more):
    """Joins runs, each a dict of columns in which a single value stands for the whole run."""
    columns = {}
    for run in runs:
        for name, values in run.items():
            many = isinstance(values, tuple | np.ndarray)
            columns.setdefault(name, []).extend(
                np.asarray(values).tolist() if many else [values] * len(run["level"])
            )
    return Survey(**{name: tuple(values) for name, values in columns.items()}, **more)
