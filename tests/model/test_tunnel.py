import numpy as np
import pytest

from uhfplanner.model import presets, tunnel

ROOM, HAULAGEWAY = presets.scenario(), presets.scenario("limestone-haulageway")


@pytest.mark.parametrize(
    ("scenario", "feet", "fraction"),
    [
        (ROOM, 40, 0.467),  # section III.A
        (HAULAGEWAY, 15, 0.816),  # section II.D
        (HAULAGEWAY.changed(ribs="solid"), 20, 1),
        (ROOM.changed(ribs="given", reflecting_fraction=0.3), 40, 0.3),
        (ROOM.changed(pillar_length=15.0, crosscut_width=5.0), 40, 0.75),
        (ROOM.changed(rib_correction=0.5), 40, 0.233),
        (ROOM.changed(rib_correction=5.0), 40, 1),
    ],
)
def test_the_ribs_give_the_width_and_reflecting_fraction(scenario, feet, fraction):
    guide = tunnel.entry_guide(scenario)
    assert guide.width == pytest.approx(feet * 0.3048)
    assert guide.reflecting_fraction == pytest.approx(fraction, abs=5e-4)


def test_the_crosscut_runs_between_the_pillars_other_sides():
    section = tunnel.crosscut_section(ROOM.changed(width=10.0, crosscut_width=5.0, pillar_width=30.0))
    assert (section.width, section.standing) == (5, 0.75)


def test_an_antenna_keeps_its_place_across_a_narrower_crosscut():
    scenario = ROOM.changed(width=10.0, crosscut_width=5.0, rx_offset=4.0)
    assert tunnel.antennas(scenario, tunnel.crosscut_section(scenario))[1].offset == 2


@pytest.mark.parametrize("scenario", [ROOM, HAULAGEWAY, ROOM.changed(crosscut_width=6.0)])
def test_a_sweep_gives_what_each_frequency_gives_alone(scenario):
    def gains(scenario, frequency=None):
        corner, distance = tunnel.corner(scenario, frequency), np.array([0.0, 5, 50, 500])
        paths = tunnel.straight(scenario, frequency), corner.reflected(tunnel.reflector(scenario))
        return np.stack([corner.bare_db(distance), *(path.db(distance) for path in paths)], axis=-2)

    frequencies = np.array([200e6, 915e6, 10e9])
    alone = [gains(scenario.changed(frequency=each)) for each in frequencies.tolist()]
    assert gains(scenario, frequencies) == pytest.approx(np.array(alone), abs=0.01)


def test_an_array_of_reflectors_gives_what_each_gives_alone():
    corner, past, yaws = tunnel.corner(ROOM), np.array([100.0]), [-0.2, 0.0, 0.1]
    alone = [corner.reflected(tunnel.reflector(ROOM.changed(reflector_yaw=yaw))).db(past) for yaw in yaws]
    together = corner.reflected(tunnel.reflector(ROOM, yaw=np.array(yaws))).db(past)
    assert together == pytest.approx(np.array(alone), abs=0.01)
