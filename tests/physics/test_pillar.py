"""The ray through a pillar against section V of the report."""

import math

import numpy as np
import pytest

from tests.physics.printed import DB, EVANESCENT, FOOT, ROCK, wavelength
from uhfplanner.model import presets, tunnel
from uhfplanner.physics import pillar


@pytest.mark.parametrize(("mhz", "printed"), EVANESCENT.items())
def test_table_7(mhz, printed):
    assert pillar.evanescent_rate(wavelength(mhz), 5) * DB * FOOT == pytest.approx(printed, rel=0.01)


@pytest.mark.parametrize(("case", "printed"), ROCK.items())
def test_table_8(case, printed):
    mhz, conductivity = case
    assert pillar.rock_rate(wavelength(mhz), 5, conductivity) * DB * FOOT == pytest.approx(printed, rel=0.01)


def test_the_ray_of_figure_12():
    assert math.degrees(pillar.critical_angle(5)) == pytest.approx(26.6, abs=0.05)
    assert pillar.path_length(35, 5) == pytest.approx(math.hypot(35, 35 / 2))


def test_an_end_face_reverses_the_rays_that_meet_it():
    assert pillar.onward_share(35, 35, 5) == pytest.approx(0.5)  # a ray moves half a pillar along
    assert pillar.onward_share(35, 17.5, 5) == pytest.approx(0)


def test_far_away_the_parallel_tunnel_gets_what_the_lowest_mode_leaks_through_two_faces():
    scenario = presets.scenario("coal-entry").changed(polarization="v", height=4.0)
    grazing, distance = scenario.wavelength / (2 * scenario.width), np.array([3000.0])
    root = math.sqrt(grazing**2 + 9)
    through_a_face = 4 * grazing * root / (grazing + root) ** 2
    hits = grazing * distance / scenario.width / 2
    straight = tunnel.straight(scenario)
    expected = straight.db(distance) + 10 * np.log10(hits * through_a_face**2) - 9
    assert pillar.parallel_db(straight, 1, 1, 9, distance) == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("name", presets.shelf("tunnels"))
def test_there_is_no_dead_spot_straight_across_an_unbroken_pillar(name):
    gain = pillar.parallel_db(tunnel.straight(presets.scenario(name)), 1, 1, 0, np.array([0.0, 30.0]))
    assert gain[0] > gain[1]
