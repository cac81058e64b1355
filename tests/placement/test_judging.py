"""Verdicts, failures and their words, in one entry where tight doors put each gap at a known place."""

import csv
import io
import math
from dataclasses import replace

import pytest

from tests.placement import mines
from uhfplanner.files import installation
from uhfplanner.files import project as project_file
from uhfplanner.mine.coverage import cover, gain_at
from uhfplanner.mine.placement import covered_share, judge, survives, words
from uhfplanner.mine.plan import Area, Place, Radio, Reflector, Route, Stopping
from uhfplanner.mine.plan.workings import Frame
from uhfplanner.mine.whatif import failures
from uhfplanner.model import presets
from uhfplanner.model.link import budget
from uhfplanner.model.units import FOOT
from uhfplanner.project import EXAMPLE

SCENARIO = mines.scenario(radios="uhf-voice")
CELL = 40 * FOOT  # gaps are known to about a cell at each end
ENTRY = mines.plan(mines.grid(1, 41))  # 3,000 ft


def shut(east):
    return Stopping(name="Steel door", points=((east, 0),), use="door", loss=200)


def radio(name, east, role="cabled"):
    return Radio(name=name, points=((east, 0),), role=role)


# Talk from 0 to 200 m, 300 to 500 m and 700 m on.
SEALED = ENTRY.adding(*map(shut, (200, 300, 500, 700)), radio("Middle", 400), radio("Far", 800))
ROUTE = Route(name="Escapeway", points=((100, 0), (900, 0)))


def test_a_route_has_its_share_its_longest_gap_and_its_weakest_point():
    (verdict,) = judge(cover(SCENARIO, SEALED.adding(ROUTE)))
    assert verdict.length == pytest.approx(800)
    assert verdict.share == pytest.approx(500 / 800, abs=2 * CELL / 800)
    assert verdict.longest_gap == pytest.approx(200, abs=CELL)
    assert 200 < verdict.weakest_at[0] < 700
    assert (verdict.met, verdict.weakest_margin_db) == (False, None)


def test_the_weakest_point_of_a_covered_route_is_its_far_end():
    plan = ENTRY.adding(ROUTE)
    (verdict,) = judge(cover(SCENARIO, plan))
    assert (verdict.met, verdict.longest_gap) == (True, 0)
    assert verdict.weakest_at == pytest.approx((900, 0), abs=CELL)
    in_hand = gain_at(SCENARIO, plan, [(900, 0)])[0] - budget(SCENARIO).needed_db
    assert verdict.weakest_margin_db == pytest.approx(in_hand, abs=0.5)


def test_with_nothing_marked_the_whole_mine_is_judged():
    coverage = cover(SCENARIO, SEALED.adding(replace(ROUTE, on=False)))
    (verdict,) = judge(coverage)
    assert verdict.share == pytest.approx(coverage.covered_fraction) == covered_share(coverage)
    assert verdict.longest_gap == pytest.approx(200, abs=CELL)


def test_a_place_must_have_talk_whatever_the_target_and_the_sentence_names_the_worst():
    shop = Area(name="Shop", points=((100, -20), (400, -20), (400, 20), (100, 20)))
    plan = replace(SEALED, goal=replace(SEALED.goal, target=0.5)).adding(shop)
    coverage = cover(SCENARIO, plan)
    assert words.sentence(coverage, judge(coverage)).startswith(
        "The 50 % target is met: the crew can talk in 6"
    )
    coverage = cover(SCENARIO, plan.adding(Place(name="Refuge", points=((600, 0),))))
    assert [each.met for each in judge(coverage)] == [True, False]
    assert words.sentence(coverage, judge(coverage)).endswith("not met: there is no reliable talk at Refuge.")


def test_a_route_with_no_way_through_is_not_met_and_says_why():
    plan = mines.two_entries().adding(Route(name="Way out", points=((0, 0), (0, 500))))
    (row,) = words.verdict_rows(plan, judge(cover(SCENARIO, plan)), "m")
    assert (len(row), row[3]) == (len(words.VERDICT_HEADER), "not met")
    assert row[-1].startswith("No passage joins")


def test_failures_come_worst_first_with_what_each_loses():
    found = failures(cover(SCENARIO, SEALED.adding(Route(name="Escapeway", points=((150, 0), (800, 0))))))
    assert [each.name for each in found] == ["Middle", "Far", "Base"]
    assert [each.loss.length for each in found] == pytest.approx([200, 100, 50], abs=CELL)
    assert found[0].loss.share == pytest.approx(found[0].loss.length / 650)


def test_a_failure_is_what_the_map_loses_without_the_device():
    """The far repeater is linked through the near one, and the reflector lights a crosscut."""
    scenario, pitch = mines.scenario("coal-entry", polarization="h", extra_margin=25), 214 * FOOT
    size = {"shape": "pair", "width": 1.2, "height": 0.45, "elevation": 1.9}
    plan = mines.plan(mines.grid(2, 16, room_ft=14, pillar_ft=200)).adding(
        radio("Near", 6 * pitch, "repeater"),
        radio("Far", 12 * pitch, "repeater"),
        Reflector(name="Sheet", points=((pitch, 0),), azimuth=math.radians(315), **size),
    )
    coverage = cover(scenario, plan)
    found = {each.name: each for each in failures(coverage)}
    for failure in found.values():
        without = cover(scenario, plan.without(failure.damage.victim(plan.marks)))
        lost = coverage.covered & ~without.covered
        assert failure.loss.length == pytest.approx(coverage.layout.cell_length[lost].sum())
        assert failure.loss.length > 0
    assert [each.name for each in found["Near"].loss.cut_off] == ["Far"]


def test_a_layout_survives_only_with_a_spare():
    plan = ENTRY.adding(shut(400), radio("One", 600))
    plan = replace(plan, goal=replace(plan.goal, survive_one=True))
    frail, sturdy = cover(SCENARIO, plan), cover(SCENARIO, plan.adding(radio("Two", 700)))
    assert (survives(frail), survives(sturdy)) == (False, True)
    assert words.sentence(frail, judge(frail)) == "The 95 % target is met, but not if a repeater fails."


def test_the_installation_list_is_in_the_drawing_s_coordinates_and_runs_no_formula():
    sheet = Reflector(
        name="=1+1", points=((100 * FOOT, 0),), azimuth=math.radians(315), shape="plate", width=4 * FOOT,
        height=2 * FOOT, elevation=30 * FOOT,
    )  # fmt: skip
    plan = ENTRY.adding(sheet, radio("Far", 500 * FOOT), replace(radio("Off", 9), on=False))
    plan = replace(plan, workings=replace(plan.workings, frame=Frame((11_000_000, 2000), FOOT)))
    text = installation.to_csv_file(installation.items(cover(SCENARIO, plan)), "ft").decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(text)))[1:] == [
        ["Base", "base", "11000000", "2000", "21", "", "", "", ""],
        ["'=1+1", "reflector plate", "11000100", "2000", "30", "315", "4", "2", "300"],
        ["Far", "cabled repeater", "11000500", "2000", "21", "", "", "", "5000"],
    ]


def test_the_list_gives_heights_that_fit_under_a_low_roof():
    plan = project_file.load(EXAMPLE).plan
    base, sheet, *_ = installation.items(cover(presets.scenario("coal-entry"), plan))
    assert (sheet.elevation, sheet.size[1], base.elevation) == pytest.approx((3.5 * FOOT, 7 * FOOT, 4 * FOOT))
    assert "made to fit" in sheet.device
