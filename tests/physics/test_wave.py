"""The picture of the wave, read as the full-wave runs were: mode by mode, 6 ft into the crosscut."""

import numpy as np
import pytest

from tests.physics.fullwave import FITTED, HELD_OUT, cases
from tests.physics.printed import FOOT
from uhfplanner.model import presets, tunnel
from uhfplanner.model.studies.wave import WaveStudy
from uhfplanner.physics.wave import plan_field


def lowest_mode_db(scenario, hung):
    modes, across = tunnel.straight(scenario).modes, np.linspace(-0.5, 0.5, 801)
    north = np.array([scenario.width / 2 + 6 * FOOT])
    field = plan_field(modes, modes, hung, across * scenario.width, north)[0]
    return 20 * np.log10(abs(2 * np.trapezoid(field * np.cos(np.pi * across), across)))


@pytest.mark.parametrize("case", [*cases(FITTED, plate=True), *cases(HELD_OUT, plate=True)], ids=str)
def test_a_plate_turns_what_it_does_in_full_wave(case):
    assert lowest_mode_db(case.scenario, tunnel.reflector(case.scenario)) == pytest.approx(
        case["mode1_db"], abs=2
    )


@pytest.mark.parametrize("name", presets.shelf("tunnels"))
@pytest.mark.parametrize("mhz", [200, 10_000])
def test_the_picture_is_finite_and_the_reflector_brightens_the_crosscut(name, mhz):
    study = WaveStudy(presets.scenario(name).changed(frequency=mhz * 1e6), 300, 100)
    bare, helped = (np.abs(study.field(hung)) for hung in (False, True))
    assert np.isfinite([bare, helped]).all()
    assert np.square(helped[0]).sum() > np.square(bare[0]).sum()
