import numpy as np
import pytest
from scipy.stats import linregress

from tests.survey.synthetic import DB_PER_100FT, FOOT, straight_walk, survey_of
from uhfplanner.model import presets
from uhfplanner.survey.slope import slopes
from uhfplanner.survey.walk import walk_of

FEET = np.arange(300, 2201, 10)
TRUTH = 4 * DB_PER_100FT


def slopes_of(survey):
    walk = walk_of(survey, presets.scenario())
    return slopes(walk, walk.level, walk.level)


def test_clean_readings_give_the_ordinary_least_squares_slope_and_interval():
    feet, levels = np.arange(300, 801, 100), np.array([-50, -56, -57, -63, -65, -71.0])
    (found,) = slopes_of(survey_of({"distance": feet * FOOT, "level": levels}))
    line = linregress(feet / 100, -levels)
    half = 2.776 * line.stderr  # Student's t for four degrees of freedom
    assert np.array(found.interval) / DB_PER_100FT == pytest.approx(
        [line.slope - half, line.slope + half], 1e-3
    )


@pytest.mark.parametrize("seed", range(10))
def test_the_slope_is_within_5_percent_despite_fading_outliers_and_a_floor(seed):
    (found,) = slopes_of(straight_walk(np.random.default_rng(seed), 1000))
    assert found.rate == pytest.approx(TRUTH, rel=0.05)


@pytest.mark.parametrize("walk", [{"count": 40}, {"floor": -85}, {"count": 600, "fade_length": 10}])
def test_intervals_hold_the_truth_in_about_95_percent_of_runs(walk):
    found = [slopes_of(straight_walk(np.random.default_rng(seed), **walk))[0] for seed in range(300)]
    assert 0.92 <= np.mean([each.interval[0] <= TRUTH <= each.interval[1] for each in found]) <= 0.98
    assert np.mean([each.rate for each in found]) == pytest.approx(TRUTH, rel=0.02)


def test_dropping_no_signal_would_flatten_the_slope_and_using_it_does_not():
    survey = straight_walk(np.random.default_rng(0), 4000, floor=-75)
    heard = ~np.isnan(survey.column("level"))
    dropped = -linregress(survey.column("distance")[heard] / FOOT / 100, survey.column("level")[heard]).slope
    assert dropped < 0.8 * 4
    assert slopes_of(survey)[0].rate == pytest.approx(TRUTH, rel=0.05)


def test_a_meter_that_rests_on_its_lowest_figure_is_saying_no_signal():
    levels = -45 - 0.04 * (FEET - 300) + np.random.default_rng(0).normal(0, 3, len(FEET))
    (found,) = slopes_of(survey_of({"distance": FEET * FOOT, "level": np.maximum(levels.round(), -95)}))
    assert found.rate == pytest.approx(TRUTH, rel=0.05)


def test_a_stray_reading_far_down_is_not_taken_for_the_floor():
    survey = straight_walk(np.random.default_rng(0), 1000, floor=-85)
    strayed = survey_of({"distance": survey.distance, "level": (-140.0, *survey.level[1:])})
    walk = walk_of(strayed, presets.scenario())
    assert walk.level[walk.silent] == pytest.approx(-85, abs=1)


def test_each_run_and_frequency_has_its_own_slope():
    runs = [("east", 450e6, 4), ("west", 450e6, 3), ("east", 900e6, 2)]
    survey = survey_of(
        *({"distance": FEET * FOOT, "level": -FEET * s / 100, "run": r, "frequency": f} for r, f, s in runs)
    )
    assert [(s.run, s.path.frequency, round(s.rate / DB_PER_100FT, 6)) for s in slopes_of(survey)] == runs
