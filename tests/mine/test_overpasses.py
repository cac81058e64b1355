"""Roadways that cross without joining, and walls from rib to rib."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Crossing, Frame, Stopping, Workings


def crossing_at(degrees, *more):
    """The upper roadway runs east. Also gives the lower one's two ends."""
    end = 150 * np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])
    upper, lower = (
        shapely.box(-150, -2.5, 150, 2.5),
        shapely.LineString([-end, end]).buffer(2.5, cap_style="flat"),
    )
    corners = shapely.get_coordinates(upper & lower)
    level = np.abs(np.diff(corners[:, 1])) < 1e-9
    ribs = (tuple(np.flatnonzero(each).tolist()) for each in (level, ~level))
    ground = shapely.MultiPolygon([shapely.union_all([upper, lower, *more])])
    return (
        Workings(ground, Frame(), (Crossing(tuple(map(tuple, corners[:-1])), *ribs),)),
        -0.9 * end,
        0.9 * end,
    )


@pytest.mark.parametrize("degrees", [90, 60, 35, 20])
def test_each_roadway_goes_through_and_neither_joins_the_other(degrees):
    workings, start, end = crossing_at(degrees)
    layout = layout_of(workings)
    assert layout.path((-135, 0), (135, 0)).distance == pytest.approx(270, abs=3)
    assert layout.path(start, end).distance == pytest.approx(270, abs=16)
    with pytest.raises(InputError, match="No passage joins"):
        layout.path((-135, 0), end)
    joined = replace(workings, crossings=(replace(workings.crossings[0], joined=True),))
    assert layout_of(joined).path((-135, 0), end).distance == pytest.approx(270, abs=5)


def test_a_junction_of_the_lower_roadway_close_to_the_crossing():
    workings, start, _ = crossing_at(90, shapely.box(0, 4.5, 100, 9.5))
    layout = layout_of(workings)
    assert layout.path(start, (90, 7)).distance == pytest.approx(135 + 7 + 90, abs=10)
    with pytest.raises(InputError, match="No passage joins"):
        layout.path((135, 0), (90, 7))


def test_a_wall_reaches_both_ribs():
    layout = layout_of(crossing_at(90)[0])
    square, slanted = (Stopping(name="Wall", points=((50, 1),), azimuth=each) for each in (None, math.pi / 4))
    ends = np.sort(layout.spans([square, slanted]), axis=1)
    assert ends == pytest.approx(np.array([[(50, -2.5), (50, 2.5)], [(46.5, -2.5), (51.5, 2.5)]]), abs=0.1)
