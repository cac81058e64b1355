"""The loss rates against the report's tables and its equations."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from tests.physics.printed import DB_PER_100_FT, FOOT, haulageway, table_cells, wavelength
from uhfplanner.physics.guide import Guide
from uhfplanner.physics.rates import mode_rates, reflectance, wall_softness


def test_as_printed_gives_every_cell_of_tables_2_to_6_but_the_five_misprints():
    cells = table_cells()
    misprints = [cell.name for cell in cells if cell.misprint]
    assert (len(cells), len(misprints)) == (188, 5)
    assert [cell.name for cell in cells if not cell.agrees] == misprints


def test_the_misprinted_totals_of_table_4_are_the_sums_of_their_printed_columns():
    computed = {cell.name: cell.computed for cell in table_cells()}
    assert computed["IV 450 MHz (2,2) total_h"] == pytest.approx(1.009 + 0.0032 + 0.517, rel=0.01)
    assert computed["IV 450 MHz (4,3) total_v"] == pytest.approx(2.240 + 0.0160 + 0.900, rel=0.01)


@pytest.mark.parametrize("polarization", ["h", "v"])
@pytest.mark.parametrize(("n1", "n2"), [(1, 1), (3, 1), (2, 4)])
def test_the_default_is_equation_13_as_written(polarization, n1, n2):
    d1, d2, fraction, k, length = 15, 9.5, 0.816, 5, wavelength(812) / FOOT

    def fresnel(angle, factor):
        root = math.sqrt(angle**2 + k - 1)
        return ((factor * angle - root) / (factor * angle + root)) ** 2

    r1 = fresnel(n1 * length / (2 * d1), k if polarization == "h" else 1)
    r2 = fresnel(n2 * length / (2 * d2), k if polarization == "v" else 1)
    expected = -500 * length * (n1 / d1**2 * math.log10(fraction * r1) + n2 / d2**2 * math.log10(r2))
    rates = mode_rates(haulageway(812, as_printed=False), n1, n2, polarization)
    assert rates.refraction * DB_PER_100_FT == pytest.approx([expected])


def test_the_two_forms_agree_when_the_ribs_are_solid():
    written, printed = (Guide(4, 2, 0.3, 10, 0.1, 0.02, as_printed=each) for each in (False, True))
    assert mode_rates(written, 2, 3, "v").total == pytest.approx(mode_rates(printed, 2, 3, "v").total)


def test_tilt_is_close_to_the_integral_that_equation_26_approximates():
    side, length, tilt = 4.0, 0.64, 0.0122

    def weighted(angle):  # eq. 20, 22
        density = math.exp(-((angle / tilt) ** 2) / 2) / (tilt * math.sqrt(2 * math.pi))
        return np.sinc(2 * angle * side / length) ** 2 * density

    expected = -2 * length / (2 * side**2) * math.log(quad(weighted, -8 * tilt, 8 * tilt)[0])
    rates = mode_rates(Guide(side, side, length, 5, tilt=tilt), 1, 1, "h")
    assert rates.tilt == pytest.approx([expected], rel=0.03)


def test_reflectance_at_grazing_brewster_and_normal_incidence():
    sines = np.array([0, 1 / math.sqrt(10), 1])
    assert reflectance(sines, 9, field_into_wall=True) == pytest.approx([1, 0, 0.25])
    assert reflectance(sines[::2], 9, field_into_wall=False) == pytest.approx([1, 0.25])


def test_wall_softness():
    assert wall_softness(Guide(4, 2, 0.5, 5).roof_and_floor) == pytest.approx(5 * 0.5 / (2 * math.pi * 2 * 2))
