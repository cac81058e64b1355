from dataclasses import replace

import pytest

from uhfplanner.model import presets
from uhfplanner.model.calibration import Calibration
from uhfplanner.model.validity import cautions, reflector_cautions, standing

ROOM, COAL = presets.scenario(), presets.scenario("coal-entry").changed(polarization="h")


@pytest.mark.parametrize("scenario", [ROOM, presets.scenario("limestone-haulageway"), COAL])
def test_the_tunnels_of_the_report_raise_no_caution(scenario):
    assert cautions(scenario) == []
    assert reflector_cautions(scenario) == []


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (COAL.changed(frequency=200e6), "only 1.4 wavelengths across"),
        (COAL.changed(frequency=600e6, polarization="v"), "too tight for vertical antennas"),
        (COAL.changed(frequency=450e6), "several dB stronger"),
        (COAL.changed(frequency=450e6, conversion=1e-6), "several dB stronger"),
        (ROOM.changed(crosscut_width=1.5), "In the crosscut"),
        (COAL.changed(roughness=0.5), "Roughness is large"),
        (ROOM.changed(tilt=0.1), "tilt above 3°"),
        (ROOM.changed(conductivity=1.0), "conducts so well"),
        (ROOM.changed(permittivity=1.5), "Permittivity below 2"),
        (ROOM.changed(frequency=2.4e9), "line of sight"),
        (ROOM.changed(as_printed=True), "As printed"),
    ],
)
def test_leaving_the_model_raises_one_caution(scenario, words):
    (sentence,) = cautions(scenario)
    assert words in sentence


def test_a_reflector_under_a_wavelength_raises_a_caution():
    assert "less than a wavelength" in reflector_cautions(ROOM.changed(reflector_width=0.5))[0]


def test_results_say_whether_a_survey_stands_behind_them():
    survey = Calibration(
        fitted=(("tilt", ROOM.tilt),),
        held=(),
        frequencies=(450e6, 450e6),
        rms_db=4.2,
        spread_db=4,
        readings=50,
    )
    surveyed = replace(ROOM, calibration=survey)
    assert standing(ROOM) == "uncalibrated"
    assert standing(surveyed.changed(frequency=460e6)) == "calibrated, 4.2 dB RMS error"
    assert standing(surveyed.changed(tilt=0.02)) == "calibration no longer holds: wall tilt changed"
    assert "outside the surveyed frequencies" in standing(surveyed.changed(frequency=900e6))
    assert "synthetic" in standing(replace(ROOM, calibration=replace(survey, synthetic=True)))
