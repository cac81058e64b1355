"""What must hold for every scenario. Any numpy warning fails a test (see pyproject.toml)."""

import numpy as np
from hypothesis import example, given, reject

from tests.physics.scenarios import distances, scenarios, seeded
from uhfplanner.errors import InputError
from uhfplanner.model import link, presets, tunnel, validity
from uhfplanner.model.scenario import FARTHEST
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.physics import pillar
from uhfplanner.physics.corner import NORTH, WEST
from uhfplanner.physics.junction import bare_turn, turned_share
from uhfplanner.physics.reflector import reflection

EVERYWHERE = np.array([0, 1e-3, 0.1, 1, 3, 10, 30, 100, 1e3, 30e3, FARTHEST])
NOTHING_DB = -200.0  # a level this low is rounding, and no radio hears it
AT_CUT_OFF = presets.scenario().changed(
    width=1.062,
    height=1.062,
    ribs="solid",
    frequency=200e6,
    conductivity=0.0,
    tx_height=0.53,
    rx_height=0.53,
    corner_distance=0.0,
    reflector_shape="plate",
    reflector_width=1.5,
    reflector_height=1.062,
)


def swapped(scenario, **more):
    """The two antennas in each other's places."""
    places = {
        "polarization": scenario.rx_polarization,
        "rx_polarization": scenario.polarization,
        "tx_height": scenario.rx_height,
        "rx_height": scenario.tx_height,
        "tx_offset": scenario.rx_offset,
        "rx_offset": scenario.tx_offset,
    }
    return scenario.changed(**places | more)


def from_the_crosscut(scenario, past):
    """The same corner as the handheld sees it: mirrored, so that the crosscut is the entry."""
    width = scenario.crosscut_width or scenario.width
    return swapped(
        scenario,
        width=width,
        crosscut_width=scenario.width,
        pillar_length=scenario.pillar_width,
        pillar_width=scenario.pillar_length,
        corner_distance=past,
        tx_offset=scenario.rx_offset * width / scenario.width,
        rx_offset=scenario.tx_offset * width / scenario.width,
        reflector_elevation=scenario.reflector_elevation,
        reflector_yaw=-scenario.reflector_yaw,
        reflector_shift=-scenario.reflector_shift,
    )


def both_ways(scenario, past):
    try:
        return scenario, from_the_crosscut(scenario, past)
    except InputError:  # a pillar may be thinner than it may be short
        reject()


def assert_same(one, other):
    np.testing.assert_allclose(np.maximum(one, NOTHING_DB), np.maximum(other, NOTHING_DB), atol=0.01)


def assert_a_loss(gain_db):
    assert np.isfinite(gain_db).all()
    assert gain_db.max() <= 0, gain_db


def coherent(scenario, distance):
    return DistanceStudy(scenario).coherent_db(distance)


@seeded
@given(scenarios())
@example(AT_CUT_OFF)
def test_the_mean_is_a_finite_loss_and_reciprocal(scenario):
    gain = tunnel.straight(scenario).db(EVERYWHERE)
    assert_a_loss(gain)
    assert_same(gain, tunnel.straight(swapped(scenario)).db(EVERYWHERE))


@seeded
@given(scenarios(), distances)
def test_the_coherent_sum_is_a_finite_loss_and_reciprocal(scenario, distance):
    if scenario.width * scenario.height > 5e4 * scenario.wavelength**2:  # millions of modes take seconds
        scenario = scenario.changed(frequency=scenario.frequency / 6)
    gain = coherent(scenario, np.array([distance]))
    assert_a_loss(gain)
    assert_same(gain, coherent(swapped(scenario), np.array([distance])))


@seeded
@given(scenarios())
@example(AT_CUT_OFF)
def test_every_path_at_a_corner_is_a_finite_loss(scenario):
    corner, hung = tunnel.corner(scenario), tunnel.reflector(scenario)
    assert_a_loss(corner.bare_db(EVERYWHERE))
    assert_a_loss(corner.reflected(hung).db(EVERYWHERE))
    assert_a_loss(corner.shaded_db(hung, EVERYWHERE))


@seeded
@given(scenarios(belt_width=0.0), distances)
def test_a_bare_corner_is_reciprocal(scenario, past):
    out, back = both_ways(scenario, past)
    assert_same(
        tunnel.corner(out).bare_db(np.array([back.corner_distance])),
        tunnel.corner(back).bare_db(np.array([out.corner_distance])),
    )


@seeded
@given(scenarios(belt_width=0.0, reflector_shape="plate"), distances)
def test_a_reflector_is_reciprocal(scenario, past):
    out, back = both_ways(scenario, past)
    assert_same(
        tunnel.corner(out).reflected(tunnel.reflector(out)).db(np.array([back.corner_distance])),
        tunnel.corner(back).reflected(tunnel.reflector(back)).db(np.array([out.corner_distance])),
    )


@seeded
@given(scenarios())
@example(AT_CUT_OFF)
def test_no_mode_gains_power_at_a_corner(scenario):
    corner = tunnel.corner(scenario)
    a, b = corner.entry.modes, corner.crosscut.modes
    rays, waves = bare_turn(
        a.across, a.guide.ribs, b.across, b.guide.ribs, scenario.polarization, scenario.corner_correction
    )
    assert turned_share(a.across, b.across, rays + waves).max() <= 0.5 + 1e-6
    arms = corner.entry.arm(WEST), corner.crosscut.arm(NORTH)
    across, up = reflection(tunnel.reflector(scenario)[0], *arms, scenario.wavelength)
    assert turned_share(a.across, b.across, across).max() <= 1 + 1e-6
    assert turned_share(a.up, b.up, up).max() <= 1 + 1e-6


@seeded
@given(scenarios())
@example(AT_CUT_OFF)
def test_the_path_through_a_pillar_is_a_finite_loss(scenario):
    rock = pillar.rock_rate(scenario.wavelength, scenario.permittivity, scenario.conductivity)
    loss_db = 4.343 * rock * pillar.path_length(scenario.pillar_width, scenario.permittivity)
    onward = pillar.onward_share(scenario.pillar_width, scenario.pillar_length, scenario.permittivity)
    standing = tunnel.entry_section(scenario).standing
    assert loss_db >= 0
    assert 0 <= onward <= 1
    assert_a_loss(pillar.parallel_db(tunnel.straight(scenario), standing, onward, loss_db, EVERYWHERE))


@seeded
@given(scenarios())
def test_every_scenario_has_a_range_and_can_be_judged(scenario):
    needed = link.budget(scenario).needed_db
    corner = tunnel.corner(scenario)
    for gain in (
        tunnel.straight(scenario).db,
        corner.bare_db,
        corner.reflected(tunnel.reflector(scenario)).db,
    ):
        assert 0 <= link.reach(gain, needed) <= FARTHEST
    assert all(sentence.endswith(".") for sentence in validity.cautions(scenario))
