"""A first aim for a reflector."""

import cmath
import math

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage.result import Coverage, cover
from uhfplanner.mine.passages.layout import Layout
from uhfplanner.mine.plan import Plan, Point, Reflector
from uhfplanner.mine.propagation import under_roof
from uhfplanner.model.scenario import Scenario
from uhfplanner.physics.reflector import Shape
from uhfplanner.progress import Progress, unwatched

_AMPLE_DB = 20.0  # a passage with this much in hand has no need
_GREATEST_NEED_DB = 40.0
LEAST_TURN = math.radians(10)  # a panel cannot turn a wave that only grazes it


def aim(
    scenario: Scenario, plan: Plan, point: Point, shape: Shape | None = None, progress: Progress = unwatched
) -> Reflector:
    """The scenario's reflector at the nearest junction, turning the strongest signal where it is most needed.

    To aim one that is already on the plan, pass the plan without it.
    """
    shape = shape or scenario.reflector_shape
    coverage = cover(scenario, plan, progress, draft=True)
    layout = coverage.layout
    arms = layout.arms.of(np.array([layout.junction_near(point)]))[1]
    feed = int(arms[_arriving(coverage, arms).argmax()])
    turn = np.abs(layout.turn(np.full(len(arms), feed), arms))
    others = arms[arms != feed]
    sides = arms[(arms != feed) & (turn > LEAST_TURN)]
    served = max(sides if len(sides) else others, key=lambda arm: _need(coverage, arm), default=feed)
    roof = float(coverage.propagation.roof[arms // 2].min())
    height, elevation = under_roof(
        scenario.reflector_height, scenario.reflector_elevation * roof / scenario.height, roof
    )
    return Reflector(
        name=plan.free_name(Reflector.title),
        points=(layout.nearest_junction(point),),
        azimuth=azimuth_joining(layout, feed, int(served), shape),
        shape=shape,
        width=scenario.reflector_width,
        height=height,
        elevation=elevation,
    )


def azimuth_joining(layout: Layout, feed: int, served: int, shape: Shape) -> float:
    """The azimuth that mirrors one arm into another, to the tenth of a degree that can be set.

    A pair's V points down `feed`, as near as it can.
    """
    turn = cmath.phase(layout.heading[served] / layout.heading[feed])
    facing = cmath.phase(layout.heading[feed]) + turn / 2
    if shape == "pair" and turn > 0:  # that side is the second panel's
        facing -= math.pi / 2
    return math.radians(round(10 * (90 - math.degrees(facing))) % 3600 / 10)


def _arriving(coverage: Coverage, arms: Ints) -> Floats:
    """The level at the far end of each arm, which is highest toward the radio."""
    layout = coverage.layout
    return coverage.gain[layout.cell_at(arms // 2, layout.length[arms // 2] * (1 - arms % 2))]


def _need(coverage: Coverage, way: int) -> float:
    """How short of signal the straight run that starts with `way` is, in dB·m."""
    layout = coverage.layout
    in_run = np.zeros(len(layout.length), dtype=bool)
    while way >= 0 and not in_run[way // 2]:
        in_run[way // 2], way = True, layout.network.straight[way]
    cells = in_run[layout.cell_passage]
    short = np.clip(_AMPLE_DB - coverage.cells.spare_db[cells], 1, _GREATEST_NEED_DB)
    return float(short @ layout.cell_length[cells])
