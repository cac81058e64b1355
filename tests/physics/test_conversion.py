"""Polarisation conversion against the report's figures and its differential equations."""

import numpy as np
import pytest
from scipy.linalg import expm

from tests.physics.printed import FOOT, PEAK_DISTANCES, haulageway
from uhfplanner.physics.conversion import couple, coupling_from_ratio, peak_distance
from uhfplanner.physics.rates import mode_rates


@pytest.mark.parametrize(("mhz", "feet"), PEAK_DISTANCES.items())
def test_the_peak_distances_of_the_report(mhz, feet):
    a_h, a_v = (mode_rates(haulageway(mhz, as_printed=True), 1, 1, each).refraction[0] for each in "hv")
    assert peak_distance(a_h, a_v) / FOOT == pytest.approx(feet, rel=0.01)


@pytest.mark.parametrize(
    "rates", [(0.02, 0.05, 0.004), (0.05, 0.02, 0.1), (0.03, 0.03, 0.01), (0.05, 0.02, 0)]
)
def test_the_solution_satisfies_equations_29_and_30(rates):
    a_h, a_v, a_hv = rates
    expected = expm(70 * np.array([[-a_h - a_hv, a_hv], [a_hv, -a_v - a_hv]])) @ [0.3, 0.7]
    assert couple(*rates).carry(0.3, 0.7, 70) == pytest.approx(expected)


def test_the_converted_wave_is_strongest_at_the_peak_distance():
    distance = np.linspace(0, 100, 10_001)
    converted, _ = couple(0.02, 0.05, 0.01).carry(0, 1, distance)
    assert peak_distance(0.02, 0.05, 0.01) == pytest.approx(distance[converted.argmax()], abs=0.01)


def test_equal_rates_peak_at_the_limit_of_equation_43():
    assert peak_distance(0.02, 0.02) == pytest.approx(50)


@pytest.mark.parametrize(("a_h", "a_v"), [(0.02, 0.05), (0.05, 0.02)])
def test_a_measured_ratio_gives_back_the_coupling(a_h, a_v):
    h, v = couple(a_h, a_v, 0.01).carry(0, 1, 1000)
    assert coupling_from_ratio(a_h, a_v, v / h) == pytest.approx(0.01)


def test_a_small_ratio_follows_equation_46():
    assert coupling_from_ratio(0.02, 0.05, 0.01) == pytest.approx(0.01 * 0.03, rel=1e-3)


def test_no_coupling_makes_the_lossier_polarisation_the_stronger():
    assert coupling_from_ratio(0.02, 0.05, 2) < 0
