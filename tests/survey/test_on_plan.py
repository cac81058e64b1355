"""The walk-test sheet, walks laid on the plan, and several radios in one fit."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from tests.files.test_survey_sheets import opened, read
from tests.survey.synthetic import coal_section, heard
from uhfplanner.errors import InputError
from uhfplanner.files.survey import tables, walk_sheet
from uhfplanner.files.survey.answers import Answers
from uhfplanner.files.survey.preview import preview
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.plan import Radio
from uhfplanner.model import presets
from uhfplanner.model.units import RATE
from uhfplanner.survey import laying, words
from uhfplanner.survey.fit import calibrate
from uhfplanner.survey.readings import Survey
from uhfplanner.survey.site import Site
from uhfplanner.survey.walk_sheet import UNSURE, spots_to_test

START = presets.scenario("coal-entry").changed(frequency=900e6)
PLAN = coal_section()
BASE, FACE = PLAN.active(Radio)


@pytest.fixture(scope="module")
def coverage():
    return cover(START, PLAN, draft=True)


def test_the_spots_follow_the_escapeway_and_then_the_doubts(coverage):
    spots = spots_to_test(coverage)
    on_route = np.array([each.at for each in spots if each.purpose == "Primary escapeway"])
    assert [each.number for each in spots] == list(range(1, len(spots) + 1))
    assert len({each.at for each in spots}) == len(spots) >= 35
    assert on_route[[0, -1]] == pytest.approx(np.array([[0, 0], [264, 72]]), abs=15)
    assert np.hypot(*on_route[0]) > 8  # clear of the radio
    assert (np.diff(on_route.sum(axis=1)) > 0).all()
    assert coverage.layout.inside([each.at for each in spots]).all()
    assert UNSURE in {each.purpose for each in spots[len(on_route) :]}
    assert (spots[0].radio, spots[len(on_route) - 1].radio) == (BASE, FACE)


def test_a_filled_in_sheet_of_two_radios_gives_back_the_mine(coverage, tmp_path):
    truth = START.changed(clutter_loss=RATE.metric.to_si(10), rib_scatter=0.25, level_offset=-5)
    lines = list(csv.reader(walk_sheet.to_csv("Section", walk_sheet.rows_of(coverage)).decode().splitlines()))
    for radio in (BASE, FACE):
        rows = [row for row in lines if row[5:6] == [radio.name]]
        at = PLAN.workings.frame.to_local([(float(row[3]), float(row[4])) for row in rows])
        for row, level in zip(rows, heard(truth, PLAN, radio, at), strict=True):
            row[8] = f"{level:.1f}"
    with (path := tmp_path / "walk.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(lines)
    fit = calibrate(START, opened(path).survey, PLAN)
    assert fit.scenario.clutter_loss == pytest.approx(truth.clutter_loss, rel=0.1)
    assert fit.scenario.rib_scatter == pytest.approx(0.25, abs=0.05)
    assert fit.scenario.level_offset == pytest.approx(-5, abs=1)
    assert fit.calibration.turned
    assert "2 radios" in " ".join(words.remarks(fit, "m"))


def test_names_stay_text_in_the_workbook(tmp_path):
    (path := tmp_path / "walk.xlsx").write_bytes(
        walk_sheet.to_xlsx("Mine", [(1, "=A1", "XC 4", 1.5, 2.5, "=B1", 900.0, "V", -70, "")])
    )
    assert opened(path).survey.radio == ("=B1",)


def along_the_entry(levels, radio="Base"):
    survey = Survey(distance=tuple(range(20, 220, 10)), level=tuple(levels))
    course = laying.course_through(PLAN, BASE, [(240, 0)])
    return replace(laying.laid_along(survey, np.arange(20), course, BASE, PLAN, "m"), radio=(radio,) * 20)


def test_a_walk_laid_the_wrong_way_round_is_not_calibrated():
    with pytest.raises(InputError, match="grows with distance from Base"):
        calibrate(START, along_the_entry(range(-90, -50, 2)), PLAN)


def test_a_laid_walk_that_never_turns_says_how_far_it_went_and_claims_no_corner():
    levels = heard(START, PLAN, BASE, [(east, 0) for east in range(20, 220, 10)])
    calibration = calibrate(START, replace(along_the_entry(levels), near_zone=45), PLAN).calibration
    assert (calibration.readings, calibration.walked, calibration.turned) == (17, 210, False)


def test_a_radio_that_the_plan_lacks_is_named():
    with pytest.raises(InputError, match=r"“Face node 2”.*Base, Face node"):
        calibrate(START, along_the_entry(range(-50, -90, -2), "Face node 2"), PLAN)


def test_columns_that_are_headed_by_the_plans_radios_are_each_a_walk():
    text = "x,y,BASE (dBm),face_node RSSI\n10,0,-40,-90\n90,0,-50,-80"
    assert read(text).problem.about == "roles"
    survey = preview([tables.from_text(text, "")], Answers(), "", Site(PLAN)).survey
    assert survey.radio == ("Base", "Base", "Face node", "Face node")
