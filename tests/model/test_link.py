from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from uhfplanner.model import presets, tunnel
from uhfplanner.model.calibration import Calibration
from uhfplanner.model.link import budget, reach
from uhfplanner.model.scenario import FARTHEST

RADIOS = presets.scenario().changed(
    tx_power=40.0, tx_gain=6.0, tx_cable_loss=2.0, tx_sensitivity=-118.0,
    rx_power=30.0, rx_gain=-3.0, rx_body_loss=5.0, rx_sensitivity=-110.0,
    reliability=0.9, extra_margin=3.0,
)  # fmt: skip


def test_a_budget_worked_by_hand():
    link = budget(RADIOS)
    assert link.signal_dbm(np.array(-100.0)) == -100 + 40 + 6 - 2 - 3 - 5
    assert (link.talk_out_db, link.talk_back_db, link.backbone_db) == (-146, -144, -166)
    assert link.fade_db == pytest.approx(9.77, abs=0.01)  # Rayleigh, 90 %
    assert link.crest_db == pytest.approx(3.62, abs=0.01)
    assert link.needed_db == pytest.approx(-144 + np.hypot(9.77, 1.2816 * 5 / 1.6449) + 3, abs=0.01)


def test_the_weaker_direction_sets_the_limit():
    assert budget(RADIOS.changed(tx_power=60.0)).limit_db == -144
    assert budget(RADIOS.changed(tx_power=20.0)).limit_db == -126


def test_a_level_offset_counts_once_on_every_link():
    link = budget(RADIOS.changed(level_offset=-4.0))
    assert (link.talk_out_db, link.talk_back_db, link.backbone_db) == (-142, -140, -162)


def test_a_survey_widens_the_fading_margin_while_it_holds():
    survey = Calibration(fitted=(), held=(), frequencies=(450e6, 450e6), rms_db=4, spread_db=4, readings=50)
    surveyed = replace(RADIOS, calibration=survey)
    assert budget(surveyed).fade_db == pytest.approx(np.hypot(9.77, 1.2816 * 4), abs=0.01)
    assert budget(surveyed.changed(frequency=900e6)).fade_db == pytest.approx(9.77, abs=0.01)


def test_reach_solves_many_straight_lines_at_once():
    slopes = np.array([[10], [0.1], [0.003]])
    assert reach(lambda distance: -40 - slopes * distance, -140) == pytest.approx(100 / slopes[:, 0])


def test_reach_runs_from_nothing_to_the_farthest():
    assert reach(lambda distance: -150 - distance, -140) == 0
    assert reach(lambda distance: -40 - 1e-6 * distance, -140) == pytest.approx(FARTHEST)


@pytest.mark.parametrize("name", presets.shelf("tunnels"))
def test_reach_agrees_with_a_root_finder(name):
    scenario = presets.scenario(name)
    needed = budget(scenario).needed_db
    for gain in (tunnel.straight(scenario).db, tunnel.corner(scenario).bare_db):
        root = brentq(lambda distance, gain=gain: gain(np.array([distance]))[0] - needed, 0, FARTHEST)
        assert reach(gain, needed) == pytest.approx(root, rel=0.005)
