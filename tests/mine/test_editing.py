import math

import pytest

from uhfplanner.errors import InputError
from uhfplanner.mine.editing import close_passage, open_passage
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan.generate import Grid, generate

ROOM, PILLAR = 6.0, 18.0


def mine(**more):
    workings = generate(Grid(4, 6, ROOM, ROOM, PILLAR, PILLAR, **more), "m")
    return workings, layout_of(workings)


@pytest.mark.parametrize("degrees", [90, 60])
def test_closing_a_crosscut_fills_it_and_leaves_the_entries_whole(degrees):
    angle = math.radians(degrees)
    workings, layout = mine(angle=angle)
    mouth = ROOM / math.sin(angle)
    middle = 2 * (PILLAR + mouth) + 36 / math.tan(angle), 36
    closed = close_passage(workings, layout, layout.locate(middle).passage)
    assert workings.openings.area - closed.openings.area == pytest.approx(mouth * PILLAR, rel=0.01)
    assert closed.pillars == workings.pillars - 1
    assert closed.frame is workings.frame


def test_a_drive_into_rock_that_is_nearly_square_is_made_so():
    workings, layout = mine()
    opened = open_passage(workings, layout, (49.5, -50), (48, 0))
    added = opened.openings.difference(workings.openings)
    assert added.bounds == pytest.approx((45, -50, 51, -3), abs=0.05)


def test_a_passage_needs_two_ends():
    with pytest.raises(InputError, match="two different ends"):
        open_passage(*mine(), (48, 0), (48.5, 0))
