import numpy as np
import pytest

from uhfplanner.physics.rates import reflectance
from uhfplanner.physics.scatter import CORRELATION_LENGTH, rough_rib

WAVELENGTHS = np.array([1.5, 0.67, 0.33, 0.125, 0.03])


@pytest.mark.parametrize("polarization", "hv")
@pytest.mark.parametrize("roughness", [0.0, 0.01, 0.06, 1.0])
@pytest.mark.parametrize("permittivity", [1.1, 5.0, 81.0])
def test_it_is_reciprocal_and_gains_no_power(polarization, roughness, permittivity):
    rib = rough_rib(WAVELENGTHS, permittivity, roughness, polarization, steps=40)
    flux = np.cos(rib.angles)[:, None] * rib.scattered
    assert flux == pytest.approx(np.swapaxes(flux, -1, -2), rel=1e-9)
    assert (rib.scattered >= 0).all()
    assert (rib.mirrored + rib.scattered.sum(axis=-1) <= 1).all()


@pytest.mark.parametrize("roughness", [0.0, 0.06, 0.3])
def test_what_a_vertical_wave_loses_from_the_mirror_is_scattered(roughness):
    rib = rough_rib(0.67, 5.0, roughness, "v")
    smooth = reflectance(np.cos(rib.angles), 5.0, field_into_wall=False)
    assert rib.mirrored + rib.scattered.sum(axis=-1) == pytest.approx(smooth, rel=0.02)


@pytest.mark.parametrize("polarization", "hv")
def test_long_shallow_bumps_take_the_rayleigh_factor(polarization):
    """Bumps many wavelengths long leave exp(-(2kh cos θ)²) in the mirrored ray."""
    wavelength = CORRELATION_LENGTH / 10
    rib = rough_rib(wavelength, 5.0, 0.002, polarization, steps=601)
    smooth = reflectance(1.0, 5.0, field_into_wall=False)
    assert -np.log(rib.mirrored[300] / smooth) == pytest.approx(
        (4 * np.pi * 0.002 / wavelength) ** 2, rel=0.05
    )
