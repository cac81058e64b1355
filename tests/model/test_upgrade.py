"""Scenarios that version 1 saved."""

import json

import numpy as np
import pytest

from tests.files.samples import SAMPLES
from uhfplanner.files import project as project_file
from uhfplanner.model import tunnel, validity
from uhfplanner.survey.fit import calibrate

PAST = np.array([100.0])


@pytest.fixture
def saved(tmp_path):
    def saved(fitted=(), **calibration):
        """The version 1 sample, with more `fitted` values: (name, before, after)."""
        document = json.loads(SAMPLES[0].read_bytes())
        fit = document["scenario"]["calibration"]
        fit |= calibration
        for name, before, after in fitted:
            document["scenario"][name] = after
            fit["held"] = [each for each in fit["held"] if each[0] != name]
            fit["fitted"].append([name, after])
            fit["replaced"].append([name, before])
        (path := tmp_path / "old.uhfplan").write_text(json.dumps(document))
        return project_file.load(path)

    return saved


def test_its_polarisation_is_that_of_both_antennas(saved):
    assert saved([("polarization", "h", "h")]).scenario.rx_polarization == "h"


def test_a_fit_along_a_tunnel_holds_until_clutter_is_added_or_the_handheld_turns(saved):
    scenario = saved([("roughness", 0.06, 0.02)]).scenario
    assert validity.standing(scenario).startswith("calibrated")
    assert not scenario.changed(clutter_loss=0.01).calibrated
    assert not scenario.changed(rx_polarization="h").calibrated


@pytest.mark.parametrize(
    "fit", [{"turned": True}, {"doubts": ["limit"]}, {"fitted": [("roughness", 0.06, 0.3)]}], ids=str
)
def test_a_fit_that_stood_in_for_scatter_or_clutter_is_marked_until_it_is_refitted(saved, tmp_path, fit):
    project_file.save(saved(**fit), tmp_path / "new")
    project = project_file.load(tmp_path / "new")
    assert validity.standing(project.scenario) == "calibration needs a refit"
    assert "needs a refit" in validity.cautions(project.scenario.changed(frequency=900e6))[0]
    assert validity.standing(calibrate(project.scenario, project.survey).scenario).startswith("calibrated")


@pytest.mark.parametrize(("stored", "applied"), [(12.0, 0.0), (-6.0, -6.0)])
def test_its_corner_correction_is_kept_but_cannot_raise_a_level(saved, stored, applied):
    scenario = saved([("corner_correction", 0.0, stored)], turned=True).scenario
    by_hand = scenario.changed(calibration=None, corner_correction=applied)
    assert scenario.corner_correction == stored
    assert tunnel.corner(scenario).bare_db(PAST) == pytest.approx(tunnel.corner(by_hand).bare_db(PAST))
    assert ("not applied" in validity.cautions(scenario)[0]) == (stored != applied)
