"""Generated plans against arithmetic."""

import math

import pytest
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.plan.generate import Grid, generate

SIZES = {"entry_width": 6, "crosscut_width": 5, "pillar_length": 20, "pillar_width": 14}


@pytest.mark.parametrize("degrees", [45, 60, 90, 135])
def test_the_open_area_and_the_width_of_a_crosscut(degrees):
    workings = generate(Grid(entries=4, crosscuts=6, angle=math.radians(degrees), **SIZES))
    length = 5 * 20 + 6 * 5 / math.sin(math.radians(degrees))
    assert workings.pillars == 15
    assert workings.openings.area == pytest.approx(length * (4 * 6 + 3 * 14) - 15 * 20 * 14)
    in_first_crosscut = shapely.Point(10 / math.tan(math.radians(degrees)), 10)
    assert workings.openings.contains(in_first_crosscut)
    assert workings.openings.boundary.distance(in_first_crosscut) == pytest.approx(2.5)


@pytest.mark.parametrize("stagger", [12, 12 + 25])
def test_every_second_row_is_staggered(stagger):
    openings = generate(Grid(entries=4, crosscuts=6, stagger=stagger, **SIZES)).openings
    assert openings.is_valid
    assert shapely.contains_xy(openings, 25, [10, 30, 50]).tolist() == [True, False, True]
    assert shapely.contains_xy(openings, 37, [10, 30, 50]).tolist() == [False, True, False]


def test_one_entry_is_a_lone_tunnel():
    workings = generate(Grid(entries=1, crosscuts=3, **SIZES))
    assert workings.openings.equals(shapely.box(-2.5, -3, 52.5, 3))


@pytest.mark.parametrize(("system", "drawn"), [("ft", 100), ("m", 30.48)])
def test_drawing_coordinates_are_in_the_users_units(system, drawn):
    assert generate(Grid(), system).frame.to_drawing((30.48, 0)) == pytest.approx((drawn, 0))


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ({"entries": 500, "crosscuts": 500}, "249,001 pillars"),
        ({"entries": 2.5}, "Entries"),
        ({"entry_width": math.nan}, "Entry width"),
        ({"angle": 0.1}, "Crosscut angle"),
    ],
)
def test_impossible_grids_are_refused(sizes, message):
    with pytest.raises(InputError, match=message):
        Grid(**sizes)
