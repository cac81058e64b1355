import math

import pytest
from hypothesis import given

from tests.physics.scenarios import scenarios, seeded
from uhfplanner.errors import InputError
from uhfplanner.model import presets
from uhfplanner.model.scenario import POSITIONS, room_for

ROOM = presets.scenario()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"width": -1.0}, "Width must be from"),
        ({"height": 0.0}, "Height must be from"),
        ({"width": math.nan}, "Width must be from"),
        ({"width": "wide"}, "Width must be a number"),
        ({"width": True}, "Width must be a number"),
        ({"frequency": 11e9}, "136 MHz to 10,000 MHz"),
        ({"polarization": "x"}, "one of v, h"),
        ({"as_printed": 1}, "true or false"),
        ({"tx_height": 11.0}, "Fixed radio antenna height .* to fit in this tunnel"),
        ({"rx_offset": 7.0}, "Handheld off centre .* to fit in this tunnel"),
        ({"reflector_height": 2.0, "reflector_elevation": 10.0}, "Reflector elevation"),
        ({"ribs": "belt", "belt_width": 12.0}, "Belt width leaves no tunnel"),
        ({"width": 0.6, "height": 0.8, "frequency": 300e6}, "cut-off of 312 MHz"),  # c/2 √(1/0.6² + 1/0.8²)
        ({"crosscut_width": 0.5, "frequency": 250e6}, "cut-off of 300 MHz"),
    ],
)
def test_an_impossible_value_is_refused_by_name(values, message):
    with pytest.raises(InputError, match=message):
        ROOM.changed(**values)


def test_a_lower_roof_brings_the_antennas_and_reflector_down():
    low = ROOM.changed(height=1.5)
    assert low.tx_height == pytest.approx(1.5 * 21 / 35)
    assert low.rx_height == pytest.approx(1.2)
    assert low.reflector_elevation + low.reflector_height / 2 == pytest.approx(1.5)


def test_a_higher_roof_does_not_lift_the_handheld():
    assert ROOM.changed(height=20.0).rx_height == ROOM.rx_height


def test_an_antenna_on_the_rib_stays_on_it():
    assert ROOM.changed(tx_offset=ROOM.width / 2).changed(width=4.0).tx_offset == pytest.approx(2)


def test_a_position_that_is_given_stays_as_given():
    assert ROOM.changed(height=5.0, tx_height=1.0).tx_height == 1


@seeded
@given(scenarios())
def test_any_scenario_follows_its_tunnel_to_another_size(scenario):
    resized = scenario.changed(width=scenario.belt_width + 2, height=1.5, crosscut_width=None)
    for name in POSITIONS:
        low, high = room_for(resized, name)
        assert low - 1e-9 <= getattr(resized, name) <= high + 1e-9
