"""Next month's drawing, and the doubts that it leaves."""

from dataclasses import replace

import numpy as np
import pytest
import shapely.affinity

from uhfplanner.mine import doubts
from uhfplanner.mine.editing import alternatives, crossings, ground
from uhfplanner.mine.editing.matching import match
from uhfplanner.mine.editing.renewal import renew
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Frame, Label, Note, Plan, Radio, Route, Stopping
from uhfplanner.mine.plan.generate import Grid, generate

FOOT = 0.3048
ORIGIN = (500_000.0, 200_000.0)  # ft


def drawing(crosscuts=6, west=0, frame=None, walls=(1, 2), pillar=18):
    """It has grown `west` crosscuts to the west, which moves its local origin."""
    shift = 24 * west
    workings = generate(Grid(4, crosscuts + west, 6, 6, pillar, pillar), "m")
    frame = frame or Frame((ORIGIN[0] - shift / FOOT, ORIGIN[1]), FOOT)
    marks = [
        Stopping(name=f"Stopping {number}", points=((24 * each + shift, 12),), drawn=True)
        for number, each in enumerate(walls, 1)
    ]
    way = Route(name="Escapeway 1", points=((0, 0), (24 * (crosscuts + west - 1), 0)), drawn=True)
    return Plan(
        title="Mine",
        workings=replace(workings, frame=frame, labels=(Label("XC 1", (shift, -9)),)),
        marks=(*marks, way),
    )


def in_use():
    plan = drawing()
    plan = plan.replacing(1, replace(plan.marks[1], material="steel", on=False))
    plan = plan.replacing(2, replace(plan.marks[2], name="Primary"))
    return plan.adding(Radio(name="Base", points=((96, 48),)))


def renewed(new, old):
    return renew(new, old, match(new, old))


def named(plan):
    return {mark.name: mark for mark in plan.marks}


def test_what_the_user_set_stays_with_the_thing_and_not_with_its_number():
    plan = renewed(drawing(9, west=2, walls=(2, 3, 4)), in_use())
    marks = named(plan)
    assert len(marks) == len(plan.marks) == 5
    assert marks["Base"].at == pytest.approx((96 + 48, 48))
    assert (marks["Stopping 2"].at, marks["Stopping 2"].material, marks["Stopping 2"].on) == (
        (96, 12),
        "steel",
        False,
    )
    assert marks["Primary"].points[-1] == (240, 0)
    assert "Stopping 1" not in marks
    assert [note.text.rpartition(": ")[2] for note in plan.notes] == ["Stopping 1."]
    assert doubts.doubts(plan) == ()


def test_a_wall_put_in_by_hand_is_not_doubled_once_the_drawing_has_it():
    old = drawing(walls=()).adding(Stopping(name="Mine", points=((24, 13),), material="block"))
    assert [each.name for each in renewed(drawing(walls=(1,)), old).active(Stopping)] == ["Mine"]


@pytest.mark.parametrize(
    ("frame", "doubted"),
    [(Frame((ORIGIN[0] * FOOT, ORIGIN[1] * FOOT), 1.0), False), (Frame((0, 0), FOOT), True)],
    ids=["in metres", "another origin"],
)
def test_equipment_stays_put_when_the_coordinates_change(frame, doubted):
    plan = renewed(drawing(9, frame=frame), in_use())
    assert named(plan)["Base"].at == pytest.approx((96, 48))
    assert ["origin has moved" in each.text for each in doubts.doubts(plan)] == [True] * doubted


def test_with_no_labels_a_moved_origin_is_found_by_the_ribs_and_doubted():
    new = drawing(frame=Frame((0, 0), FOOT))
    openings = shapely.affinity.translate(new.workings.openings, 7, 5)
    plan = renewed(replace(new, workings=replace(new.workings, openings=openings, labels=())), in_use())
    assert named(plan)["Base"].at == pytest.approx((103, 53))
    assert "matching the ribs" in doubts.doubts(plan)[0].text


def test_equipment_follows_a_drawing_that_was_read_in_the_wrong_units():
    new = drawing()
    wrong = shapely.affinity.scale(new.workings.openings, 1 / FOOT, 1 / FOOT, origin=(0, 0))
    old = Plan(title="Mine", workings=replace(new.workings, openings=wrong, frame=Frame(ORIGIN, 1.0)))
    plan = renewed(new, old.adding(Radio(name="Base", points=((96 / FOOT, 48 / FOOT),))))
    assert named(plan)["Base"].at == pytest.approx((96, 48))


def test_another_mine_keeps_everything_and_doubts_it():
    new = drawing(frame=Frame((0, 0), FOOT), pillar=31)
    assert not match(new, in_use()).same_mine
    plan = renewed(new, in_use())
    assert "Base" in named(plan)
    assert "does not match" in doubts.doubts(plan)[0].text


def test_what_lies_in_rock_is_a_doubt_until_it_is_moved():
    new = drawing()
    new = replace(new, workings=ground.cave(new.workings, [(80, 30), (130, 30), (130, 90), (80, 90)]))
    plan = renewed(new, in_use())
    (doubt,) = doubts.doubts(plan)
    assert (doubt.text, doubt.positions) == ("Base lies in rock or gob.", ((96, 48),))
    assert doubts.doubts(plan.replacing(0, replace(plan.marks[0], points=((0, 0),)))) == ()


def test_the_users_crossings_are_kept_or_else_reported():
    old = drawing()
    for point in ((50, 24), (96, 50)):
        old = replace(old, workings=crossings.add_overcast(old.workings, layout_of(old.workings), point))
    new = drawing(west=1)
    new = replace(new, workings=ground.fill(new.workings, [(110, 40), (130, 40), (130, 60), (110, 60)]))
    plan = renewed(new, old)
    assert np.array([each.at for each in plan.workings.overpasses]) == pytest.approx(
        np.array([(72, 24)]), abs=0.1
    )
    (lost,) = doubts.doubts(plan)
    assert lost.positions[0] == pytest.approx((120, 48), abs=0.1)


def test_the_users_word_on_a_crossing_outranks_the_drawings():
    plan = drawing()
    drawn = crossings.add_overcast(plan.workings, layout_of(plan.workings), (50, 24))
    drawn = replace(drawn, crossings=(replace(drawn.crossings[0], by_user=False),))
    old = replace(plan, workings=crossings.set_crossing(drawn, 0, joined=False, swap=True))
    (crossing,) = renewed(replace(plan, workings=drawn), old).workings.crossings
    assert crossings.roadway_names(crossing) == ("north–south", "east–west")


def test_a_checked_doubt_gives_way_to_the_next():
    plan = replace(drawing(), notes=(Note("One.", doubt=True), Note("Two.", doubt=True), Note("Mended.")))
    assert doubts.sentence(doubts.doubts(plan)) == "Check the plan: One. (1 more doubt)"
    assert doubts.sentence(doubts.doubts(doubts.checking(plan, plan.notes[0]))) == "Check the plan: Two."


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def mended_plan():
    """A pillar erased, a passage filled, and a corner caved."""
    plan = drawing()
    workings = ground.fill(ground.erase(plan.workings, (36, 36)), box(80, 44, 88, 52))
    return replace(plan, workings=ground.cave(workings, box(-5, 65, 10, 80)))


def test_mends_are_made_again_on_each_new_drawing_and_doubted():
    plan = renewed(drawing(9, west=2), renewed(drawing(8, west=1), mended_plan()))
    is_open = shapely.intersects_xy(plan.workings.openings, [36 + 48, 84 + 48, 48, 60], [36, 48, 72, 48])
    assert is_open.tolist() == [True, False, False, True]
    assert plan.workings.gob.area == pytest.approx(15 * 15)
    (doubt,) = doubts.doubts(plan)
    assert ("mended again" in doubt.text, len(doubt.positions)) == (True, 3)


def test_a_mend_that_the_drawing_has_taken_up_is_no_doubt():
    new = mended_plan()
    plan = renewed(replace(new, workings=replace(new.workings, mends=())), mended_plan())
    assert (doubts.doubts(plan), plan.workings.mends) == ((), ())


def test_mends_that_are_not_made_again_are_shown():
    new, old = drawing(9), mended_plan()
    plan = renew(new, old, match(new, old), mends=False)
    assert plan.workings.openings.equals(new.workings.openings)
    assert [("not as you did" in each.text, len(each.positions)) for each in doubts.doubts(plan)] == [
        (True, 3)
    ]


def test_what_was_deleted_or_moved_stays_so_from_month_to_month():
    old = drawing(walls=(1, 2, 3))
    old = old.deleting(old.marks[0]).changing(0, points=((48, 36),))
    plan = renewed(drawing(9, west=2, walls=(1, 2, 3, 4)), renewed(drawing(7, walls=(1, 2, 3)), old))
    places = sorted(each.at for each in plan.active(Stopping))
    assert np.array(places) == pytest.approx(np.array([(96, 36), (120, 12), (144, 12)]))
    assert plan.notes[0].text.endswith("deleted or moved them: Stopping 1 and Stopping 2.")


def with_route(*points):
    return drawing(walls=()).adding(Route(name="Way out", points=points))


@pytest.mark.parametrize("order", [1, -1], ids=["laid inby", "laid outby"])
@pytest.mark.parametrize("end", [120, 110, 96])
def test_a_route_that_ended_at_the_face_follows_it(order, end):
    plan = renewed(drawing(9, walls=()), with_route(*((0, 48), (end, 48))[::order]))
    points = named(plan)["Way out"].points[::order]
    assert np.array(points) == pytest.approx(np.array([(0, 48), (end, 48), (192, 48)]), abs=3.1)
    assert ["is extended" in each.text for each in doubts.doubts(plan)] == [True]


def test_a_route_stays_if_it_ended_short_of_the_face_or_the_face_stood_still():
    for new, end in ((drawing(9, walls=()), 48), (drawing(walls=()), 120)):
        plan = renewed(new, with_route((0, 48), (end, 48)))
        assert (len(named(plan)["Way out"].points), doubts.doubts(plan)) == (2, ())


def test_a_route_that_cannot_follow_the_face_or_goes_another_way_is_doubted():
    across = renewed(drawing(9, walls=()), with_route((120, 24), (120, 48)))
    assert "has grown near an end of Way out" in doubts.doubts(across)[0].text
    walled = renewed(drawing(walls=(1,)), with_route((24, 0), (24, 48)))
    assert "takes another way" in doubts.doubts(walled)[0].text
    shut = renewed(drawing(walls=range(6)), with_route((24, 0), (24, 48)))
    assert "no way through" in doubts.doubts(shut)[0].text


def test_kept_layouts_move_with_the_drawing():
    plan = renewed(drawing(9, west=2), alternatives.keep(in_use(), "First"))
    assert alternatives.find(plan, "First").marks[0].at == pytest.approx((96 + 48, 48))
    assert alternatives.in_use(plan) == ["First"]
