"""The map against the tunnel views and against ray tracing."""

import numpy as np
import pytest

from tests.mine import comparisons, fullwave, shapes
from tests.mine.comparisons import DRY
from tests.mine.mines import HAULAGEWAY, PITCH, ROOMS, bent, grid_of, line, plan_of, radio
from tests.mine.rays import traced_db
from uhfplanner.mine.coverage import gain_at
from uhfplanner.mine.plan import Belt
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.model.units import FOOT


def each_of(group):
    miss = pytest.mark.xfail(reason="3.2 dB too high within a width of the corner", strict=True)
    cases = [
        pytest.param(each, id=name, marks=[miss] * ("small pair" in name)) for name, each in group.items()
    ]
    return pytest.mark.parametrize("compare", cases)


@each_of(comparisons.STRAIGHT)
def test_an_entry_is_within_1_db_of_the_distance_view(compare):
    assert np.abs(compare()).max() < 1


@each_of(comparisons.REFLECTED)
def test_a_reflector_is_within_3_db_of_the_corner_view(compare):
    assert np.abs(compare()).max() < 3


@each_of(comparisons.BARE)
def test_a_lone_bare_corner_is_within_5_db_of_the_corner_view(compare):
    assert np.median(np.abs(compare())) < 5


def test_among_pillars_the_other_ways_round_add_to_the_corner_view():
    assert np.median(comparisons.AMONG_PILLARS["rooms"]()) > 0


@each_of(comparisons.THROUGH_ROCK)
def test_the_next_entry_is_typically_within_3_db_of_the_pillar_view(compare):
    assert np.median(np.abs(compare())) < 3


@pytest.mark.parametrize("name", ["ragged grid with them", "conversion", "dry rock", "region and belt"])
def test_swapping_radio_and_receiver_changes_a_level_by_under_1_db(name):
    assert np.abs(comparisons.SWAPPED[name](spots=3)).max() < 1


def test_near_a_radio_the_median_is_within_5_db_of_sionna():
    assert np.median(np.abs(comparisons.sionna())) < 5


@each_of(comparisons.RAYS)
def test_other_shapes_are_within_5_db_of_traced_rays(compare):
    assert np.median(np.abs(compare())) < 5


@pytest.mark.parametrize("case", fullwave.CASES, ids=lambda path: path.stem)
def test_a_whole_plan_agrees_with_the_wave_equation_and_knows_how_well(case):
    at_spots, uncertainty, of_cells = fullwave.errors(case)
    for error in (at_spots, of_cells):
        assert abs(np.median(error)) <= 2.5
        assert np.median(np.abs(error)) <= 4
        assert np.percentile(np.abs(error), 90) <= (12 if case.stem == "old-workings" else 9)
        assert np.mean(np.abs(error) <= uncertainty) >= 0.9
    assert np.median(uncertainty) <= 12


def test_the_traced_rays_meet_free_space_between_walls_of_air():
    distance = np.array([10.0, 40.0])
    level = traced_db(
        shapes.tunnel(200, (-100, 0), (100, 0)),
        (0, 0),
        line((0, 0), 1, distance),
        radius=1,
        height=1e7,
        wavelength=1,
        permittivity=1.0001,
    )
    # Averaged over so tall a room, a point source is a line source: π/(distance × height) for 1/distance².
    assert level == pytest.approx(10 * np.log10(np.pi / (distance * 1e7) / (4 * np.pi) ** 2), abs=0.5)


def test_the_haulageway_falls_as_measured_only_with_its_belt():
    bare = plan_of(shapes.tunnel(20 * FOOT, (-50, 0), (800, 0)), radio((0, 0)))
    belted = bare.adding(Belt(name="Belt", points=((-50, 0), (800, 0)), width=5 * FOOT, reflecting=2 / 3))
    feet = np.linspace(300, 2200, 20)
    without, measured = (
        -100 * np.polyfit(feet, gain_at(HAULAGEWAY, plan, line((0, 0), 1, feet * FOOT)), 1)[0]
        for plan in (bare, belted)
    )
    assert measured == pytest.approx(4.02, rel=0.15)  # Table I of the report
    assert without < 0.75 * measured


def test_dry_rock_lights_the_next_entry_and_damp_rock_does_not():
    plan, spot = plan_of(grid_of(ROOMS, 4, 40), radio((4.5 * PITCH, PITCH))), [(30.5 * PITCH, 2 * PITCH)]
    dry, damp = (gain_at(each.changed(rib_scatter=0), plan, spot) for each in (DRY, ROOMS))
    assert dry > damp + 20


def test_a_dead_end_is_lit_to_its_face_and_sends_nothing_back():
    distance = np.array([20, 100, 149.5])
    level = gain_at(
        ROOMS.changed(ribs="solid"), plan_of(bent(0, ROOMS.width), radio((0, 0))), line((0, 0), 1, distance)
    )
    assert level == pytest.approx(DistanceStudy(ROOMS.changed(ribs="solid")).gain_db(distance), abs=0.1)
