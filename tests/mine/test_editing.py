import math

import pytest
import shapely

from uhfplanner.errors import InputError
from uhfplanner.mine.editing import crossings, ground
from uhfplanner.mine.editing.passages import close_passage, open_passage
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


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def test_a_blank_plan_takes_roadways_that_meet_in_a_whole_corner():
    workings = ground.draw_roadway(ground.blank_plan("m").workings, [(0, 0), (100, 0)], 4)
    workings = ground.draw_roadway(workings, [(100, 0), (100, 50), (150, 50)], 4)
    assert workings.openings.area == pytest.approx(4 * (200 + 4))
    assert layout_of(workings).path((0, 0), (150, 50)).distance == pytest.approx(200, abs=3)


def test_gob_and_open_ground_take_each_others_place():
    workings, _ = mine()
    caved = ground.cave(workings, box(60, -10, 130, 90))
    assert caved.openings.bounds[2] == 60
    driven = ground.draw_roadway(caved, [(50, 0), (98, 0)], 4)
    assert driven.gob.area == pytest.approx(70 * 100 - 40 * 4)
    assert driven.gob.intersection(driven.openings).area == 0
    assert ground.erase(driven, (100, 50)).gob.is_empty


def test_a_filled_line_parts_the_mine_and_the_piece_can_be_erased():
    parted = ground.fill(mine()[0], [(60, -10), (60, 90)])
    assert len(parted.openings.geoms) == 2
    assert ground.erase(parted, (96, 0)).openings.bounds[2] == 59.5


def test_erasing_a_pillar_opens_it_and_so_does_a_cut_whose_outline_crosses_itself():
    workings, _ = mine()
    assert ground.erase(workings, (12, 12)).openings.area - workings.openings.area == pytest.approx(PILLAR**2)
    bow = ground.cut(workings, [(3, 3), (21, 21), (21, 3), (3, 21)])
    assert bow.openings.area - workings.openings.area == pytest.approx(PILLAR**2 / 2)
    with pytest.raises(InputError, match="encloses nothing"):
        ground.cut(workings, [(0, 0), (5, 5), (9, 9)])
    with pytest.raises(InputError, match="nothing here"):
        ground.erase(workings, (500, 500))


@pytest.mark.parametrize("degrees", [90, 60])
def test_an_overcast_parts_two_roadways_until_they_are_joined(degrees):
    angle = math.radians(degrees)
    workings, layout = mine(angle=angle)
    x, up = 2 * (PILLAR + ROOM / math.sin(angle)) + 24 / math.tan(angle), 8 / math.tan(angle)
    over = crossings.add_overcast(workings, layout, (x + 5, 24))
    assert shapely.Polygon(over.crossings[0].outline).area == pytest.approx(
        ROOM**2 / math.sin(angle), rel=0.02
    )
    assert crossings.roadway_names(over.crossings[0])[0] == "east–west"

    def walk(workings):
        return layout_of(workings).path((x - 8, 24), (x + up, 32)).distance

    assert walk(over) > 3 * PILLAR > PILLAR > walk(crossings.set_crossing(over, 0, joined=True))
    swapped = crossings.set_crossing(over, 0, joined=False, swap=True)
    assert crossings.roadway_names(swapped.crossings[0])[1] == "east–west"
    assert ground.fill(over, box(x - 9, 15, x + 9, 33)).crossings == ()
    assert ground.fill(over, box(-9, -9, 9, 9)).crossings == over.crossings


def test_an_overcast_reaches_the_rock_where_pillars_have_lost_their_corners():
    workings = ground.cut(mine()[0], [(48 - 8, 24), (48, 16), (48 + 8, 24), (48, 32)])
    outline = crossings.add_overcast(workings, layout_of(workings), (50, 24)).crossings[0].outline
    assert shapely.distance(shapely.points(outline), workings.openings.boundary) == pytest.approx(0, abs=1e-6)


def test_no_edit_joins_two_levels_unasked():
    over = crossings.add_overcast(*mine(), (50, 24))
    assert ground.fill(over, [(48, 18), (48, 30)]).crossings == over.crossings
    assert ground.draw_roadway(over, [(0, 24), (200, 24)], ROOM).crossings == over.crossings
    with pytest.raises(InputError, match="would join the two roadways that cross at X 48, Y 24"):
        ground.cut(over, box(50, 26, 60, 36))
    with pytest.raises(InputError, match="would join"):
        ground.erase(over, (60, 36))


def test_a_tee_takes_no_overcast():
    with pytest.raises(InputError, match="four-way"):
        crossings.add_overcast(*mine(), (48, 0))
