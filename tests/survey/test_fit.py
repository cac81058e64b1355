from dataclasses import replace

import numpy as np
import pytest

from tests.survey.synthetic import FOOT, mapped_walk, rayleigh_db, spoiled, straight_walk, survey_of, wander
from uhfplanner.errors import InputError
from uhfplanner.model import presets, tunnel, validity
from uhfplanner.model.link import budget
from uhfplanner.model.studies.corner import corner_budget
from uhfplanner.model.units import RATE
from uhfplanner.progress import Cancelled
from uhfplanner.survey import words
from uhfplanner.survey.fit import calibrate
from uhfplanner.survey.readings import Survey

HAULAGEWAY, COAL = (
    presets.scenario("limestone-haulageway"),
    presets.scenario("coal-entry").changed(polarization="h"),
)
DISTANCE = np.linspace(300, 2200, 400) * FOOT
TABLE_I = {466e6: 4.02, 812e6: 2.03}


def signal(scenario, distance=DISTANCE):
    return budget(scenario).signal_dbm(tunnel.straight(scenario).db(distance))


def fall(scenario, farthest_ft=2200):
    """The model's slope from 300 ft, in dB/100 ft. Its curve bends, so the stretch matters."""
    feet = np.linspace(300, farthest_ft)
    return -np.polyfit(feet / 100, signal(scenario, feet * FOOT), 1)[0]


def fit_to(levels, scenario=COAL, **more):
    return calibrate(scenario, survey_of({"distance": DISTANCE, "level": levels}, **more))


@pytest.mark.parametrize("starts", [(-45, -45), (-20, -35)])
@pytest.mark.parametrize("as_printed", [False, True])
def test_one_fit_reproduces_both_slopes_of_table_i(starts, as_printed):
    lines = [
        {"distance": DISTANCE, "level": start - slope * DISTANCE / FOOT / 100, "frequency": frequency}
        for start, (frequency, slope) in zip(starts, TABLE_I.items(), strict=True)
    ]
    fit = calibrate(HAULAGEWAY.changed(as_printed=as_printed), survey_of(*lines))
    for frequency, slope in TABLE_I.items():
        assert fall(fit.scenario.changed(frequency=frequency)) == pytest.approx(slope, rel=0.02)


@pytest.mark.parametrize("seed", range(5))
def test_the_fitted_model_follows_a_line_that_it_did_not_make(seed):
    fit = calibrate(HAULAGEWAY, straight_walk(np.random.default_rng(seed), 1000, slope=5))
    assert fall(fit.scenario, 1500) == pytest.approx(5, rel=0.05)  # where the line meets the floor
    assert fit.after.rms_db < 6.5 < fit.before.rms_db


def test_one_slope_fixes_one_parameter_and_says_what_would_settle_more():
    fit = fit_to(signal(COAL.changed(tilt=np.radians(1.3))))
    assert len({"roughness", "tilt", "rib_correction", "clutter_loss"} - set(words.held(fit))) == 1
    assert "corner_correction" in words.held(fit)
    assert "2,000 MHz" in words.advice(fit, "ft")[0]


def test_two_frequencies_tell_tilt_from_the_ribs():
    truth = COAL.changed(tilt=np.radians(0.7), rib_correction=0.5, level_offset=-6)
    runs = [
        {"distance": DISTANCE, "level": signal(truth.changed(frequency=f)), "frequency": f}
        for f in (5e8, 1e9)
    ]
    fit = calibrate(COAL, survey_of(*runs))
    for name in ("roughness", "tilt", "rib_correction", "level_offset"):
        assert getattr(fit.scenario, name) == pytest.approx(getattr(truth, name), rel=0.03)
    assert "tape" in words.advice(fit, "ft")[0]


def round_corner(truth, start=COAL, with_straight=True):
    past = np.linspace(10, 100, 30)
    levels = budget(truth).signal_dbm(tunnel.corner(truth).bare_db(past))
    runs = [{"distance": truth.corner_distance + past, "level": levels, "corner": truth.corner_distance}]
    runs += [{"distance": DISTANCE, "level": signal(truth), "corner": None}] * with_straight
    return calibrate(start, survey_of(*runs))


@pytest.mark.parametrize("with_straight", [True, False])
@pytest.mark.parametrize("scatter", [0.15, 0.9])
def test_a_bare_corner_fixes_the_rib_scatter(scatter, with_straight):
    fit = round_corner(COAL.changed(rib_scatter=scatter), with_straight=with_straight)
    assert fit.scenario.rib_scatter == pytest.approx(scatter, rel=0.05)
    assert (fit.scenario.corner_correction, fit.scenario.level_offset) == pytest.approx((0, 0), abs=0.3)
    assert ("level_offset" in words.held(fit)) != with_straight
    assert fit.at_limit == ()


def test_one_walk_round_a_corner_fixes_both_clutter_and_scatter():
    truth = COAL.changed(rib_scatter=0.25, clutter_loss=RATE.metric.to_si(8))
    fitted = round_corner(truth).scenario
    assert (fitted.rib_scatter, fitted.clutter_loss) == pytest.approx((0.25, truth.clutter_loss), rel=0.05)
    assert corner_budget(fitted).margin_db < corner_budget(truth).margin_db


@pytest.mark.parametrize(("roughness", "scatter"), [(0.1, 1.0), (0.0, 0.5)])
def test_the_corner_correction_takes_what_scatter_cannot(roughness, scatter):
    start = COAL.changed(roughness=roughness)
    fitted = round_corner(start.changed(rib_scatter=scatter, corner_correction=6), start).scenario
    assert (fitted.rib_scatter, fitted.corner_correction) == pytest.approx((scatter, 6), abs=0.3)


@pytest.mark.parametrize("preset", presets.shelf("tunnels"))
def test_a_short_steep_walk_is_fitted_by_clutter(preset):
    distance = np.linspace(10, 90, 81)
    survey = survey_of({"distance": distance, "level": -20 - 0.7 * distance})
    fit = calibrate(presets.scenario(preset).changed(frequency=900e6), survey)
    assert (fit.calibration.readings, fit.calibration.doubts) == (81, ())
    assert "clutter_loss" not in words.held(fit)
    assert -np.polyfit(distance, signal(fit.scenario, distance), 1)[0] == pytest.approx(0.7, rel=0.02)


def test_a_walk_with_crossed_antennas_stays_one_when_the_radios_change():
    crossed = COAL.changed(rx_polarization="v")
    survey = survey_of({"distance": DISTANCE, "level": signal(crossed) - 4}).walked_with(crossed)
    fitted = calibrate(COAL, survey).scenario
    assert fitted.level_offset == pytest.approx(-4, abs=0.1)
    assert not fitted.calibrated
    assert fitted.changed(rx_polarization="v").calibrated


@pytest.mark.parametrize("kind", ["single spots", "averaged"])
def test_the_fitted_curve_is_the_mean_power_however_the_readings_were_taken(kind):
    rng, mean = np.random.default_rng(1), signal(COAL) - 8
    noise = rayleigh_db(rng, DISTANCE) if kind == "single spots" else rng.normal(0, 3, len(DISTANCE))
    fit = fit_to(spoiled(rng, mean + noise, -120))
    assert fit.faded == (kind == "single spots")
    assert np.mean(signal(fit.scenario) - mean) == pytest.approx(0, abs=0.7)


def test_readings_on_the_plan_are_fitted_and_those_in_a_pillar_left_out():
    start = presets.scenario()
    truth = start.changed(tilt=np.radians(1.6), level_offset=-6, rib_scatter=0.2)
    plan, survey, mean = mapped_walk(np.random.default_rng(0), truth, 2400)
    fit = calibrate(start, survey.joined(Survey(x=(37.5,), y=(37.5,), level=(-50,))), plan)
    before, after = (np.sqrt(np.mean((each - mean)[~fit.walk.silent] ** 2)) for each in fit.means)
    assert (fit.off_plan, fit.slopes) == (1, ())
    assert after < 1.2 < 10 < before
    assert set(dict(fit.calibration.fitted)) == {"tilt", "rib_scatter", "level_offset"}
    with pytest.raises(InputError, match="drawing's coordinates"):
        calibrate(start, replace(survey, y=tuple(each + 5000 for each in survey.y)), plan)


def test_joined_surveys_keep_each_reading_with_its_own_columns():
    first = Survey(distance=(100,), level=(-50,), floor=-120).walked_with(COAL)
    both = first.joined(Survey(x=(1,), y=(2,), level=(None,), run=("west",), floor=-110, synthetic=True))
    assert (both.distance, both.x, both.run) == ((100, None), (None, 1), ("", "west"))
    assert (both.frequency, both.floor, both.synthetic) == ((1e9, None), -110, True)
    with pytest.raises(InputError, match="cannot be mixed"):
        first.joined(replace(first, measure="path_gain"))


def test_path_loss_does_not_depend_on_the_radios():
    gain = tunnel.straight(COAL).db(DISTANCE) - 5
    for power in (20, 40):
        fit = fit_to(gain, COAL.changed(tx_power=power), measure="path_gain")
        assert fit.scenario.level_offset == pytest.approx(-5, abs=0.05)


def test_the_error_after_the_fit_is_on_readings_that_it_did_not_see():
    levels = signal(COAL) + 4 * wander(np.random.default_rng(2), DISTANCE, 100)
    fit = fit_to(levels)
    assert fit.before.rms_db == pytest.approx(np.sqrt(np.mean((levels - signal(COAL)) ** 2)))
    assert fit.after.rms_db > 1.1 * np.sqrt(np.mean((levels - signal(fit.scenario)) ** 2))


@pytest.mark.parametrize("reliability", [0.9, 0.95, 0.99])
@pytest.mark.parametrize(("shadow_db", "averaged"), [(0, True), (0, False), (5, True), (5, False)])
def test_the_margin_keeps_its_promise_on_a_fresh_walk(shadow_db, averaged, reliability):
    rng, many = np.random.default_rng(3), np.arange(200_000)
    levels = (
        signal(COAL)
        + rng.normal(0, shadow_db, len(DISTANCE))
        + (0 if averaged else rayleigh_db(rng, DISTANCE))
    )
    fitted = fit_to(levels).scenario.changed(reliability=reliability)
    foot = np.mean(signal(fitted) - signal(COAL)) - budget(fitted).fade_db
    failing = np.mean(rng.normal(0, shadow_db, len(many)) + rayleigh_db(rng, many) < foot)
    assert failing == pytest.approx(1 - reliability, rel=0.3)


def test_a_dead_stretch_widens_the_margin_although_it_looks_like_outliers():
    levels = signal(COAL) - 25 * (np.abs(DISTANCE - 400) < 25)
    fit = fit_to(levels)
    assert fit.outliers.sum() == np.sum(np.abs(DISTANCE - 400) < 25)
    assert budget(fit.scenario).fade_db == pytest.approx(25, abs=0.5)


def test_the_calibration_holds_until_the_mine_or_the_band_changes():
    fit = fit_to(signal(COAL.changed(tilt=np.radians(1.3))))
    scenario = fit.scenario
    assert validity.standing(scenario).startswith("calibrated")
    assert scenario.changed(tx_power=20, reliability=0.99, frequency=1010e6, corner_distance=80).calibrated
    for change in (
        {"height": 3},
        {"permittivity": 4},
        {"tilt": 0},
        {"level_offset": 9},
        {"frequency": 450e6},
        {"polarization": "v"},
        {"rx_polarization": "v"},
        {"clutter_loss": 0.01},
    ):
        assert "no longer holds" in validity.standing(scenario.changed(**change))


def test_fitting_twice_is_fitting_once():
    survey = straight_walk(np.random.default_rng(0))
    once = calibrate(HAULAGEWAY, survey)
    twice = calibrate(once.scenario, survey)
    assert (twice.start, twice.scenario) == (HAULAGEWAY.changed(), once.scenario)


def test_readings_that_flatten_into_the_meters_noise_get_a_caution_and_a_floor_cures_them():
    noise = -85 + np.random.default_rng(0).normal(0, 0.5, len(DISTANCE))
    levels = np.maximum(-40 - 0.04 * (DISTANCE / FOOT - 300), noise)
    assert "level off" in words.cautions(fit_to(levels, HAULAGEWAY))[0]
    assert fall(fit_to(levels, HAULAGEWAY, floor=-83).scenario, 1375) == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize(
    ("survey", "message"),
    [
        (Survey(distance=(10, 20, 30, 40), level=(-30, -31, -32, -33), near_zone=50), "near zone"),
        (Survey(distance=(100, 200), level=(None, None)), "no signal"),
        (Survey(distance=(100, 200, 300, 400), level=(-200, -208, -216, -224)), "dB below the model"),
        (Survey(x=(1, 2, 3, 4), y=(1, 2, 3, 4), level=(-30, -31, -32, -33)), "plan"),
    ],
)
def test_a_survey_that_cannot_be_fitted_says_why(survey, message):
    with pytest.raises(InputError, match=message):
        calibrate(COAL, survey)


@pytest.mark.parametrize("seed", range(30))
def test_any_small_survey_gives_finite_figures_or_a_message(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(4, 16))

    def some(*values):
        return tuple(values[index] for index in rng.integers(0, rng.integers(1, len(values) + 1), count))

    survey = Survey(
        distance=some(100, 101, 200, 400, 900, 0),
        level=some(-60, -70, None, -61, -110),
        frequency=some(None, 450e6, 2.4e9),
        corner=some(None, 150),
        reflector=some(False, True),
    )
    try:
        fit = calibrate(COAL, replace(survey, near_zone=0))
    except InputError:
        return
    figures = [fit.before.rms_db, fit.after.rms_db, fit.calibration.spread_db, *(s.rate for s in fit.slopes)]
    assert np.isfinite(figures).all()
    assert all([*words.cautions(fit), *words.advice(fit, "m"), *words.remarks(fit, "m")])


def test_a_fit_can_be_cancelled():
    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        calibrate(HAULAGEWAY, straight_walk(np.random.default_rng(0)), progress=cancel)


@pytest.mark.parametrize("columns", [{"distance": (1,)}, {"distance": (1, float("nan"))}, {"x": (1, 2)}, {}])
def test_a_survey_is_valid_by_construction(columns):
    with pytest.raises(InputError):
        Survey(level=(-50, -60), **columns)
