"""Corners and reflectors against full-wave simulation and against integrals done the long way."""

import math

import numpy as np
import pytest

from tests.physics.fullwave import (
    FITTED,
    HELD_OUT,
    LEG,
    Case,
    bare_coupling_db,
    cases,
    lowest_mode_coupling_db,
)
from tests.physics.printed import FOOT, read_rows
from uhfplanner.model import presets, tunnel
from uhfplanner.physics.bands import SINGLES
from uhfplanner.physics.corner import NORTH, WEST
from uhfplanner.physics.junction import steep_turn, turned_share
from uhfplanner.physics.overlap import Aperture, overlap
from uhfplanner.physics.reflector import continuation, reflection
from uhfplanner.physics.rough_turn import rough_turn

PLATES = cases(FITTED, plate=True) + cases(HELD_OUT, plate=True)
BARE = cases(FITTED, plate=False) + cases(HELD_OUT, plate=False)
BEHIND = [Case(row) for row in read_rows(FITTED) if row["port"] == "through" and row["plate_ft"] != "0"]
ALONG = (np.arange(4000) + 0.5) / 4000 - 0.5  # across an aperture
NUMBERS = np.arange(1, SINGLES + 1)[:, None]


def integral(across_a, across_b, phase):
    """|X|² for an aperture whose points lie these shares of the way across each tunnel."""
    a, b = (np.sin(NUMBERS * np.pi * each) * ((each > 0) & (each < 1)) for each in (across_a, across_b))
    spans = abs((across_a[1] - across_a[0]) * (across_b[1] - across_b[0]))
    return 4 * spans * np.abs((a * np.exp(1j * phase)) @ b.T) ** 2


@pytest.mark.parametrize("case", PLATES, ids=str)
def test_a_plate_couples_the_lowest_modes_as_in_full_wave(case):
    assert lowest_mode_coupling_db(case.scenario) == pytest.approx(case["mode1_db"], abs=2)


@pytest.mark.parametrize("case", BARE, ids=str)
def test_a_bare_corner_feeds_the_first_four_modes_as_in_full_wave(case):
    assert bare_coupling_db(case.scenario) == pytest.approx(case["first4_db"], abs=6)


@pytest.mark.parametrize("case", BEHIND, ids=str)
def test_a_plate_shades_the_entry_as_in_full_wave(case):
    scenario, past = case.scenario, np.array([LEG])
    behind = tunnel.corner(scenario).shaded_db(tunnel.reflector(scenario), past)
    assert behind - tunnel.straight(scenario).db(past + LEG) == pytest.approx([case["mode1_db"]], abs=0.5)


@pytest.mark.parametrize("yaw", [-0.15, 0.15])
@pytest.mark.parametrize("shift", [-3.0, 3.0])
def test_yaw_is_anticlockwise_and_shift_is_toward_the_far_corner(yaw, shift):
    scenario = presets.scenario().changed(
        crosscut_width=7.0,
        reflector_shape="plate",
        reflector_width=5.0,
        reflector_yaw=yaw,
        reflector_shift=shift,
    )
    along = shift + 5 * ALONG
    east, north = along * math.cos(math.pi / 4 + yaw), along * math.sin(math.pi / 4 + yaw)
    expected = integral(
        0.5 + north / scenario.width, 0.5 + east / 7, 2 * np.pi / scenario.wavelength * (east - north)
    )
    corner = tunnel.corner(scenario)
    arms = corner.entry.arm(WEST), corner.crosscut.arm(NORTH)
    (plate,) = tunnel.reflector(scenario)
    across, _ = reflection(plate, *arms, scenario.wavelength)
    assert across[:SINGLES, :SINGLES] == pytest.approx(expected, abs=1e-4)
    assert plate.centre.real * shift > 0


@pytest.mark.parametrize(
    ("a", "b", "phase"), [((0.5, 1), (0.5, 1), 0), ((0.3, 0.2), (0.6, -0.5), 4), ((0.9, 0.6), (0.2, 0.7), -9)]
)
def test_the_overlap_of_single_modes_is_their_integral(a, b, phase):
    bands = tunnel.straight(presets.scenario()).modes.across
    matrix = overlap(Aperture(bands, *a), Aperture(bands, *b), phase)
    expected = integral(a[0] + a[1] * ALONG, b[0] + b[1] * ALONG, phase * ALONG)
    assert matrix[:SINGLES, :SINGLES] == pytest.approx(expected, abs=1e-4)


def test_a_tunnel_that_runs_straight_on_keeps_its_low_modes():
    scenario = presets.scenario()
    entry = tunnel.corner(scenario).entry
    for matrix in continuation(entry.arm(WEST), entry.arm(-WEST), scenario.wavelength):
        assert matrix[:SINGLES, :SINGLES] == pytest.approx(np.eye(SINGLES), abs=1e-9)


@pytest.mark.parametrize("elevation", [17.5, 30, 33])
def test_a_short_plate_couples_by_the_share_of_the_mode_at_its_height(elevation):
    whole = PLATES[0].scenario.changed(height=35 * FOOT, reflector_height=35 * FOOT)
    short = whole.changed(reflector_height=4 * FOOT, reflector_elevation=elevation * FOOT)
    share = 4 / 35 * np.mean(2 * np.sin(np.pi * (elevation + 4 * ALONG) / 35) ** 2)
    lost = lowest_mode_coupling_db(short) - lowest_mode_coupling_db(whole)
    assert lost == pytest.approx(20 * math.log10(share), abs=0.1)


def test_a_pair_turns_as_one_of_its_panels_and_shades_as_both():
    pair = PLATES[0].scenario.changed(reflector_shape="pair")
    one = pair.changed(reflector_shape="plate", reflector_shift=pair.reflector_width / 2)
    both = pair.changed(reflector_shape="plate", reflector_width=2 * pair.reflector_width)
    assert lowest_mode_coupling_db(pair) == pytest.approx(lowest_mode_coupling_db(one))
    corner, past = tunnel.corner(pair), np.array([LEG])
    shaded = corner.shaded_db(tunnel.reflector(pair), past)
    assert shaded == pytest.approx(corner.shaded_db(tunnel.reflector(both), past))


def test_steep_modes_send_the_share_tan_phi_into_the_two_openings():
    bands = tunnel.straight(presets.scenario().changed(frequency=900e6)).modes.across
    low, high = bands.angles[SINGLES:-1], bands.angles[SINGLES + 1 :]
    expected = np.minimum(np.tan((low + high) / 2), 1) / 2
    turned = turned_share(bands, bands, steep_turn(bands, bands))[SINGLES:]
    steep = low > math.radians(10)
    assert turned[steep] == pytest.approx(expected[steep], rel=0.05)


def test_smooth_ribs_scatter_nothing_round_a_corner():
    modes = tunnel.straight(presets.scenario().changed(roughness=0.0)).modes
    assert not rough_turn(modes.across, modes.guide.ribs, modes.across, modes.guide.ribs, "v").any()


def test_the_corner_correction_moves_a_distant_bare_corner_by_its_own_amount():
    scenario, past = presets.scenario(), np.array([300.0])
    raised = tunnel.corner(scenario.changed(corner_correction=6.0)).bare_db(past)
    assert raised - tunnel.corner(scenario).bare_db(past) == pytest.approx([6], abs=0.01)
