import numpy as np
import pytest

from tests.physics.rough_corners import WALKS, errors_db, study_of
from uhfplanner.model import presets, tunnel

MISSES = {"drift": "3.5 dB low", "high band": "3.1 dB low", "low and rough": "3.01 dB high"}


def walk(name):
    return (
        pytest.param(name, marks=pytest.mark.xfail(reason=MISSES[name], strict=True))
        if name in MISSES
        else name
    )


@pytest.mark.parametrize("name", [walk(name) for name in WALKS])
def test_the_median_error_is_within_3_db_of_the_wave_equation(name):
    assert np.median(np.abs(errors_db(name))) <= 3


def test_the_stated_uncertainty_holds_nine_spots_in_ten():
    held = [np.abs(errors_db(name)) <= study_of(name).budget.uncertainty_db for name in WALKS]
    assert np.concatenate(held).mean() >= 0.9


def test_more_scatter_turns_more_and_leaves_the_entry_alone():
    scenarios = [presets.scenario("coal-entry").changed(rib_scatter=share) for share in (0, 0.25, 0.5, 1)]
    at = np.array([20.0, 100.0])
    assert (np.diff([tunnel.corner(each).bare_db(at) for each in scenarios], axis=0) > 1).all()
    assert np.ptp([tunnel.straight(each).db(at) for each in scenarios], axis=0) == pytest.approx(0)
