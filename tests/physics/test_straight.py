"""The mode sums against the image sum, free space, a plain sum of modes and the haulageway's slopes."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.physics.printed import DB, MEASURED_SLOPES, haulageway_slope
from tests.physics.smooth import REPORT_TUNNELS, average_db, low_tunnels, random_tunnels
from uhfplanner.model import presets, tunnel
from uhfplanner.physics.coherent import coherent_db
from uhfplanner.physics.fading import level_exceeded_db
from uhfplanner.physics.rates import mode_rates

MOUNTINGS = [
    pytest.param(mounted, id=f"{each}, {where}")
    for each in REPORT_TUNNELS
    for where, mounted in {
        "clear": each,
        "rib": each.with_tx_on_rib(),
        "roof": each.with_tx_on_roof(),
    }.items()
]


@pytest.mark.parametrize(("mhz", "measured"), MEASURED_SLOPES.items())
def test_the_haulageway_preset_falls_as_measured(mhz, measured):
    assert haulageway_slope(mhz) == pytest.approx(measured, rel=0.15)


@pytest.mark.parametrize("smooth", MOUNTINGS)
def test_the_coherent_sum_follows_the_image_sum(smooth):
    assert smooth.loss < 3
    assert smooth.coherent_error_db() < 1.5


@pytest.mark.parametrize("smooth", list(random_tunnels(12, least_loss=1.2)), ids=str)
def test_the_coherent_sum_follows_the_image_sum_in_lossy_tunnels(smooth):
    assert smooth.coherent_error_db() < 1.5


@pytest.mark.parametrize("smooth", REPORT_TUNNELS, ids=str)
def test_the_mean_is_the_image_sum_without_its_fades(smooth):
    assert abs(smooth.mean_error_db()) < 2


def test_under_a_low_roof_the_edge_of_range_errs_low_as_the_caution_says():
    assert max(each.edge_error_db() for each in low_tunnels(20)) < 0


def test_the_mean_meets_free_space_near_the_antenna_wherever_it_is_mounted():
    for smooth in (*REPORT_TUNNELS, *random_tunnels(40)):
        on_rib = smooth.with_tx_on_rib()
        for mounted in (smooth, on_rib, smooth.with_tx_on_roof(), on_rib.with_tx_on_roof()):
            assert mounted.near_error_db() < 3, mounted


@pytest.mark.parametrize("mhz", [450, 2400])
def test_bands_of_modes_give_the_plain_sum_of_every_mode(mhz):
    scenario = presets.scenario().changed(frequency=mhz * 1e6, tx_offset=1.0, rx_offset=-2.3, rx_height=4.0)
    width, height, length = scenario.width, scenario.height, scenario.wavelength
    n1, n2 = (each.ravel() for each in np.mgrid[1:200, 1:200])
    axial = 1 - (n1 * length / (2 * width)) ** 2 - (n2 * length / (2 * height)) ** 2
    n1, n2, cosine = n1[axial > 0], n2[axial > 0], np.sqrt(axial[axial > 0])
    amplitude = length**2 / (np.pi * width * height * cosine)
    for antenna in tunnel.antennas(scenario):
        amplitude *= np.sin(n1 * np.pi * (0.5 + antenna.offset / width))
        amplitude *= np.sin(n2 * np.pi * antenna.height / height)
    rate = mode_rates(tunnel.entry_guide(scenario), n1, n2, "v").total / cosine
    distance = np.array([100.0, 300, 1000, 3000])
    expected = 10 * np.log10(np.exp(-np.outer(distance, rate)) @ amplitude**2)
    assert tunnel.straight(scenario).db(distance) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("name", presets.shelf("tunnels"))
def test_the_fades_stay_about_the_mean_however_far_one_goes(name):
    scenario = presets.scenario(name)
    for start in (100, 30e3):
        distance = start + np.linspace(0, 1500, 300)
        guide, antennas = tunnel.entry_guide(scenario), tunnel.antennas(scenario)
        fades = coherent_db(guide, scenario.polarization, *antennas, distance)
        assert abs(average_db(fades - tunnel.straight(scenario).db(distance))) < 1.5


def test_far_away_the_mean_falls_at_the_rate_of_the_lowest_mode():
    scenario = presets.scenario()
    near, far = tunnel.straight(scenario).db(np.array([20e3, 30e3]))
    rate = mode_rates(tunnel.entry_guide(scenario), 1, 1, "v").total[0]
    assert (near - far) / 10e3 == pytest.approx(rate * DB, rel=0.002)


def test_a_trace_of_conversion_changes_nothing_nearby():
    scenario, distance = presets.scenario(), np.array([10.0, 100, 500])
    traced = tunnel.straight(replace(scenario, conversion=1e-9)).db(distance)
    assert traced == pytest.approx(tunnel.straight(scenario).db(distance), abs=1e-3)


def test_the_fading_margin_holds_for_many_waves_of_random_phase():
    phases = np.random.default_rng(1).uniform(0, 2 * math.pi, (20_000, 40))
    level = 10 * np.log10(np.abs(np.exp(1j * phases).sum(axis=1)) ** 2 / 40)
    for share in (0.5, 0.9, 0.99):
        assert np.mean(level > level_exceeded_db(share)) == pytest.approx(share, abs=0.01)


@pytest.mark.parametrize("share", [0.9, 0.95, 0.99])
def test_the_margin_allows_for_fading_and_a_surveyed_spread_together(share):
    random = np.random.default_rng(1)
    level = 10 * np.log10(random.exponential(size=200_000)) + random.normal(0, 4, 200_000)
    assert level_exceeded_db(share, 4) == pytest.approx(np.quantile(level, 1 - share), abs=1)
