"""What must hold on any plan, and what each mark does."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.mine import shapes
from tests.mine.mines import (
    COAL_GRID,
    PITCH,
    ROOMS,
    bent,
    crossing,
    door,
    grid_of,
    line,
    plan_of,
    points_in,
    radio,
    reflector,
)
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import SILENT_DB, cover, gain_at
from uhfplanner.mine.plan import Belt, Region
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy

SOLID = ROOMS.changed(ribs="solid")
LARGE = ROOMS.changed(reflector_shape="plate", reflector_width=7, reflector_height=6, reflector_elevation=5)
IRREGULAR = shapes.irregular_mine()
GRID = grid_of(ROOMS, 9, 13)
TUNNEL = shapes.tunnel(ROOMS.width, (-100, 0), (900, 0))


def outline(west, south, east, north):
    return (west, south), (east, south), (east, north), (west, north)


def cluttered_mine():
    return plan_of(
        IRREGULAR,
        radio((60, 24)),
        reflector(ROOMS, (240, 24)),
        reflector(LARGE, (96, 24), 300),
        door((300, 24), 15),
        Region(name="Low", points=outline(130, -20, 200, 90), height=2, conductivity=0.0005),
        Belt(name="Belt", points=((0, 48), (200, 48)), width=5.8, reflecting=0.3),
    )


@pytest.mark.parametrize("frequency", [200e6, 450e6, 2.4e9, 10e9])
@pytest.mark.parametrize(
    "values",
    [
        {"height": 4, "polarization": "h", "conversion": 0.01},
        {"roughness": 0, "tilt": 0, "permittivity": 81, "conductivity": 0, "corner_correction": 40},
        {"roughness": 1, "permittivity": 1.1, "rib_correction": 10, "tx_height": 0, "rx_offset": 6},
    ],
)
def test_every_level_is_finite_and_no_gain(frequency, values):
    coverage = cover(ROOMS.changed(frequency=frequency, **values), cluttered_mine(), draft=True)
    levels = np.r_[coverage.gain, coverage.at(points_in(IRREGULAR, 200)).gain_db]
    assert ((levels >= SILENT_DB) & (levels < 0)).all()
    assert 0 < coverage.covered_fraction <= 1


def test_a_cell_reads_as_a_point_at_its_centre_does():
    plan = plan_of(grid_of(ROOMS, 4, 12), radio((1.5 * PITCH, PITCH)), reflector(ROOMS, (9 * PITCH, PITCH)))
    coverage = cover(ROOMS, plan)
    between = coverage.layout.cell_node < 0
    assert coverage.gain[between] == pytest.approx(
        gain_at(ROOMS, plan, coverage.layout.cell_centre[between]), abs=0.01
    )


def test_a_square_mine_is_lit_alike_in_every_direction():
    coverage = cover(ROOMS, plan_of(grid_of(ROOMS, 9, 9), radio((4 * PITCH, 4 * PITCH))))
    places = (coverage.layout.cell_centre - 4 * PITCH) @ (1, 1j)
    for image in (1j * places, places.conj()):
        cells = coverage.layout.nearest_cell(line((4 * PITCH, 4 * PITCH), 1, image))
        assert np.median(np.abs(coverage.gain[cells] - coverage.gain)) < 1  # the rays are random


def test_the_two_arms_of_a_t_junction_hear_what_a_crossing_gives():
    tee = shapes.whole(
        shapes.tunnel(ROOMS.width, (-500, 0), (0, 0)), shapes.tunnel(ROOMS.width, (0, -500), (0, 500))
    )
    plan, past = (
        plan_of(tee, radio((-ROOMS.corner_distance, 0)), reflector(ROOMS, (0, 0))),
        np.array([20, 99, 400]),
    )
    for heading in (1j, -1j):
        level = gain_at(SOLID, plan, line((0, 0), heading, past))
        assert level == pytest.approx(CornerStudy(SOLID).gains_db(past)[1], abs=1)


def test_nothing_leaks_through_damp_rock():
    apart = shapes.whole(TUNNEL, shapes.tunnel(ROOMS.width, (-100, PITCH), (900, PITCH)))
    coverage = cover(ROOMS, plan_of(apart, radio((0, 0))))
    beyond = coverage.layout.cell_centre[:, 1] > PITCH / 2
    assert (coverage.gain[beyond] == SILENT_DB).all()
    assert (coverage.best == np.where(beyond, -1, 0)).all()
    assert coverage.covered_fraction == pytest.approx(0.5)


def test_each_door_costs_its_loss_to_what_lies_behind_it():
    distance = np.array([-50, 10, 29, 31, 300, 399, 401, 800])
    plan = plan_of(
        TUNNEL, radio((0, 0)), door((30, 0), 15), door((400, 3), 7), replace(door((9, 0), 50), on=False)
    )
    lost = DistanceStudy(SOLID).gain_db(np.abs(distance)) - gain_at(SOLID, plan, line((0, 0), 1, distance))
    assert lost == pytest.approx([0, 0, 0, 15, 15, 15, 22, 22], abs=0.05)


@pytest.mark.parametrize("at", [(-100, 0), (-4, 0), (0, 4), (0, 30), (0, 190)])
def test_a_door_costs_its_loss_before_or_after_a_corner(at):
    plan = plan_of(crossing(ROOMS.width, 500), radio((-300, 0)), reflector(ROOMS, (0, 0)))
    shut, open_ = (gain_at(SOLID, each, [(0, 200)]) for each in (plan.adding(door(at, 20)), plan))
    assert open_ - shut == pytest.approx(20, abs=0.05)


def test_a_full_row_of_stoppings_seals_a_panel():
    row = [door((6.5 * PITCH, entry * PITCH), 200) for entry in range(9)]
    coverage = cover(ROOMS, plan_of(GRID, radio((5 * PITCH, 4 * PITCH)), *row))
    assert coverage.gain[coverage.layout.cell_centre[:, 0] > 6.6 * PITCH].max() < -200


def test_a_reflector_shades_the_entry_and_the_next_reflector():
    arms = (shapes.tunnel(ROOMS.width, (x, 0), (x, 400)) for x in (ROOMS.corner_distance, 800))
    plan = plan_of(shapes.whole(TUNNEL, *arms), radio((0, 0)), reflector(ROOMS, (800, 0), name="Second"))
    spots, study = [(790, 0), (800, 300)], CornerStudy(LARGE.changed(ribs="solid"))
    shaded = plan.adding(reflector(LARGE, (ROOMS.corner_distance, 0)))
    expected = study.entry_db(np.array([790.0])) - study.behind_db(np.array([790 - ROOMS.corner_distance]))
    assert expected > 5
    assert gain_at(SOLID, plan, spots) - gain_at(SOLID, shaded, spots) == pytest.approx(
        [*expected] * 2, abs=2
    )


def test_a_region_changes_only_its_own_stretch():
    rough = Region(name="Rough", points=outline(400, -20, 950, 20), roughness=0.5)
    plan, spots = plan_of(TUNNEL, radio((0, 0))), [(300, 0), (850, 0)]
    before, within = gain_at(SOLID, plan, spots) - gain_at(SOLID, plan.adding(rough), spots)
    far = np.array([850.0])
    throughout = DistanceStudy(SOLID).gain_db(far) - DistanceStudy(SOLID.changed(roughness=0.5)).gain_db(far)
    assert before == pytest.approx(0, abs=0.01)
    assert 0.3 * throughout < within < 0.8 * throughout


def chain(*stations_and_roles):
    """Radios along a coal entry, where a link holds for about 1,100 m."""
    marks = (radio((x, 0), f"At {x}", role) for x, role in stations_and_roles)
    return cover(
        COAL_GRID.changed(ribs="solid"), plan_of(shapes.tunnel(COAL_GRID.width, (0, 0), (9000, 0)), *marks)
    )


def test_a_link_is_the_distance_view_between_two_fixed_antennas():
    coverage = chain((100, "base"), (700, "repeater"))
    study = DistanceStudy(coverage.scenario.changed(rx_height=coverage.scenario.tx_height))
    (link,) = coverage.links
    gain = study.gain_db(np.array([600.0]))[0]
    assert (link.one, link.other, link.gain_db) == (0, 1, pytest.approx(gain, abs=0.05))
    # 37 dBm, two antennas of 2.15 dBi less 2 dB of cable, -116 dBm, and fading with 5 dB of doubt at 95 %.
    assert link.margin_db == pytest.approx(gain + 37 + 0.3 + 116 - np.hypot(12.9, 5), abs=0.05)


def test_a_repeater_serves_only_through_a_chain_of_links_or_a_cable():
    assert chain((100, "base"), (1900, "repeater")).serving.tolist() == [True, False]
    assert chain((100, "base"), (1900, "repeater"), (1000, "repeater")).serving.all()
    assert chain((100, "base"), (7000, "cabled"), (8000, "repeater")).serving.all()
    assert not chain((100, "repeater"), (700, "repeater")).serving.any()


def test_a_repeater_that_serves_nobody_lights_nothing_and_is_named():
    alone, cut_off = chain((100, "base")), chain((100, "base"), (5000, "repeater"))
    assert np.array_equal(cut_off.gain, alone.gain)
    assert any("At 5000 serves nobody" in each for each in cut_off.cautions)


def test_the_best_radio_is_the_nearer_one():
    coverage = chain((100, "base"), (1100, "repeater"))
    east = coverage.layout.cell_centre[:, 0]
    clear = (np.abs(east - 600) > 1) & (east < 2000)
    assert np.array_equal(coverage.best[clear], east[clear] > 600)


def test_the_share_covered_is_the_range_over_the_length():
    coverage = chain((4000, "base"))
    assert coverage.covered_fraction == pytest.approx(
        2 * DistanceStudy(coverage.scenario).range / 9000, rel=0.01
    )


def test_a_mine_with_no_radio_is_silent():
    coverage = cover(ROOMS, plan_of(GRID, replace(radio((0, 0)), on=False)))
    assert (coverage.covered_fraction, coverage.links) == (0, ())
    assert (np.r_[coverage.gain, coverage.at([(0, 0)]).gain_db] == SILENT_DB).all()


def test_a_point_that_is_no_number_is_refused():
    with pytest.raises(InputError, match="finite"):
        gain_at(ROOMS, plan_of(GRID, radio((0, 0))), [(np.nan, 0)])


@pytest.mark.parametrize(
    ("mark", "words"),
    [
        (radio((200, 40), "Lost"), "Lost is in rock"),
        (reflector(ROOMS, (300, 0)), "joins no passages. Move it"),
        (replace(reflector(ROOMS, (0, 0)), elevation=30), "does not fit under the roof"),
        (replace(reflector(ROOMS, (0, 0)), width=0.3), "less than a wavelength"),
        (Region(name="Speck", points=outline(0, 0, 1, 1), height=3), "Speck changes nothing"),
        (Region(name="Crawl", points=outline(-600, -9, 600, 9), height=0.5), "% of the passages"),
        (Belt(name="Belt", points=((0, 0), (0, 900)), width=1, reflecting=1), "Belt is left out"),
    ],
)
def test_a_mark_that_cannot_be_taken_as_drawn_gets_a_caution(mark, words):
    plan = plan_of(crossing(ROOMS.width, 500) | shapely.box(-90, 895, 90, 905), radio((-300, 0)))
    assert not cover(ROOMS, plan).cautions
    assert any(words in each for each in cover(ROOMS, plan.adding(mark)).cautions)


def test_a_sharper_bend_costs_more():
    def beyond(degrees):
        spot = line((0, 0), np.exp(1j * np.radians(degrees)), [100])
        return gain_at(ROOMS.changed(frequency=900e6), plan_of(bent(degrees), radio((-100, 0))), spot)[0]

    assert (np.diff([beyond(each) for each in (0, 5, 15, 30, 44, 48, 60, 90)]) < 0).all()
