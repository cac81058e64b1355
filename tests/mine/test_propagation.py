"""The front door of propagation: antennas, cables, overpasses, clutter, and steadiness."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from types import SimpleNamespace

import numpy as np
import pytest
import shapely

from tests.mine import shapes
from tests.mine.mines import COAL, PITCH, ROOMS, crossing, grid_of, line, plan_of, radio
from uhfplanner.mine.coverage import SILENT_DB, cover, gain_at, where_to_survey
from uhfplanner.mine.plan import Crossing, Region, Vehicle
from uhfplanner.mine.propagation import Detail, Propagation, Source
from uhfplanner.model.studies.distance import DistanceStudy

SOLID = ROOMS.changed(ribs="solid")
TUNNEL = plan_of(shapes.tunnel(ROOMS.width, (-100, 0), (900, 0)))
GRID = plan_of(grid_of(ROOMS, 4, 6))
DETAIL = Detail(-170)


@dataclass(frozen=True)
class Half:
    """Twice an isotropic antenna's power over the half that it faces, and next to none behind."""

    def __call__(self, azimuth, elevation):
        return np.where(np.abs(azimuth) < np.pi / 2, 2.0, 1e-6) + 0 * elevation


def levels(plan, points, places=((0.0, 0.0),), powers=(1.0,), **antenna):
    waves = Propagation(ROOMS, plan)
    return waves.levels_at(Source(places, replace(waves.fixed, **antenna), powers), DETAIL, points).gain_db


def test_two_halves_back_to_back_are_twice_an_isotropic_antenna():
    place, points = ((1.5 * PITCH, PITCH),), PITCH * np.array([(4.5, 1), (0, 1), (3, 1.5), (0.5, 2), (4, 2)])
    east, west = (levels(GRID, points, place, pattern=Half(), aim=each) for each in (np.pi / 2, -np.pi / 2))
    whole = levels(GRID, points, place)
    assert 10 * np.log10(10 ** (east / 10) + 10 ** (west / 10)) == pytest.approx(whole + 3, abs=1)
    assert east[0] == pytest.approx(whole[0] + 3, abs=0.1)
    assert east[1] < whole[1] - 20
    assert east[2] > west[2] + 10


def test_a_row_of_sources_is_the_sum_of_their_powers():
    places, powers = tuple((x * PITCH, PITCH) for x in (0.5, 1, 2.5, 4.5)), (1.0, 0.5, 0.1, 2.0)
    points = PITCH * np.array([(0.6, 1), (3.5, 1), (1, 2.5), (3.5, 2), (2, 1.5)])
    alone = [levels(GRID, points, (place,)) for place in places]
    expected = 10 * np.log10(np.array(powers) @ 10 ** (np.array(alone) / 10))
    assert levels(GRID, points, places, powers) == pytest.approx(expected, abs=1)


def test_a_link_between_unlike_antennas_is_the_same_both_ways():
    waves, ends = Propagation(ROOMS, GRID), ((0.5 * PITCH, PITCH), (3 * PITCH, 2 * PITCH))
    antennas = (
        replace(waves.fixed, height=3.0, pattern=Half(), aim=np.pi / 2),
        replace(waves.fixed, height=8.0, polarization="h", pattern=Half(), aim=-2.4),
    )
    there, back = (
        waves.signal(Source((ends[a],), antennas[a]), Detail(-170, "fine"))
        .to(waves.receivers([ends[b]], antennas[b]))
        .gain_db
        for a, b in ((0, 1), (1, 0))
    )
    assert there == pytest.approx(back, abs=2)


@pytest.mark.parametrize("values", [{"rx_polarization": "h"}, {"rx_polarization": "h", "conversion": 0.004}])
def test_crossed_antennas_are_the_distance_view(values):
    scenario, distance = SOLID.changed(**values), np.array([3.0, 30, 600])
    level = gain_at(scenario, TUNNEL.adding(radio((0, 0))), line((0, 0), 1, distance))
    assert level == pytest.approx(DistanceStudy(scenario).gain_db(distance), abs=0.1)


@pytest.mark.parametrize("start", [(-40, 0), (0, -40)], ids=["upper", "lower"])
def test_nothing_passes_between_the_roadways_of_an_overpass(start):
    half, joined = ROOMS.width / 2, plan_of(crossing(ROOMS.width, 150), radio(start))
    over = Crossing(((-half, -half), (half, -half), (half, half), (-half, half)), (0, 2), (1, 3))
    plan = replace(joined, workings=replace(joined.workings, crossings=(over,)))
    scenario, heading = SOLID.changed(conductivity=1e-4), -complex(*start) / 40
    onward, aside = (line((0, 0), heading * turn, [8, 30, 100]) for turn in (1, 1j))
    assert (gain_at(scenario, plan, aside) == SILENT_DB).all()
    assert (gain_at(scenario, joined, aside) > -130).all()
    expected = DistanceStudy(scenario).gain_db(40 + np.array([8.0, 30, 100]))
    assert gain_at(scenario, plan, onward) == pytest.approx(expected, abs=0.5)


def test_rays_pass_under_an_overpass_as_if_it_were_plain_roadway():
    lower = shapes.tunnel(6, (-60, -40), (0, -40), (0, 80))
    over = Crossing(((-3, -3), (3, -3), (3, 3), (-3, 3)), (0, 2), (1, 3))
    both = plan_of(lower | shapes.tunnel(6, (-90, 0), (90, 0)), radio((-30, -40)))
    plan = replace(both, workings=replace(both.workings, crossings=(over,)))
    expected = gain_at(ROOMS, plan_of(lower, radio((-30, -40))), [(0, 40)])
    assert gain_at(ROOMS, plan, [(0, 40), (30, 0)]) == pytest.approx([*expected, SILENT_DB], abs=1)


def test_a_radio_in_a_bay_is_not_in_the_entrys_line_of_sight():
    entry = shapes.tunnel(6, (-100, 0), (300, 0))
    bay = plan_of(entry | shapely.Point(0, 3).buffer(6).intersection(shapely.box(-9, 0, 9, 9)))
    within, set_back = (gain_at(SOLID, bay.adding(radio((0, north))), [(250, 0)]) for north in (0, 7))
    assert set_back < within - 10


def test_the_map_is_the_same_on_one_core_as_on_two(monkeypatch):
    waves, source = Propagation(ROOMS, GRID), Source(((PITCH / 2, 0),), Propagation(ROOMS, GRID).fixed)
    points = waves.layout.cell_centre[::7]
    together = waves.levels_at(source, DETAIL, points)
    in_turn = nullcontext(SimpleNamespace(map=lambda work, batches: [work(each) for each in batches]))
    monkeypatch.setattr("uhfplanner.mine.propagation.rays.ThreadPoolExecutor", lambda _: in_turn)
    assert np.array_equal(waves.levels_at(source, DETAIL, points), together)


def test_workings_that_lie_far_apart_take_no_room_for_the_rock_between():
    far = shapes.whole(*(shapes.tunnel(5, (each, each), (each + 200, each)) for each in (0, 20_000)))
    coverage = cover(COAL, plan_of(far, radio((100, 0))))
    assert coverage.covered_fraction == pytest.approx(0.5)
    assert len(coverage.signals[0].rays.crossed) < 5000


def test_clutter_costs_its_rate_in_its_own_region():
    rate = 10 / 100 * np.log(10) / 10  # 10 dB/100 m
    region = Region(name="Section", points=((400, -20), (950, -20), (950, 20), (400, 20)), clutter_loss=rate)
    plan, spots = TUNNEL.adding(radio((0, 0))), [(300, 0), (600, 0), (800, 0)]
    before, within, further = gain_at(SOLID, plan, spots) - gain_at(SOLID, plan.adding(region), spots)
    assert (before, within, further - within) == pytest.approx(
        (0, 20, 20), abs=3.1
    )  # it takes whole passages
    corner, spot = plan_of(crossing(ROOMS.width, 200), radio((-100, 0))), [(0, 100)]
    lost = gain_at(SOLID, corner, spot) - gain_at(SOLID.changed(clutter_loss=rate), corner, spot)
    assert 19 < lost < 25  # no ray's path is much under 200 m


def test_a_vehicle_shades_what_it_hides_of_the_lowest_mode():
    car = Vehicle(name="Car", points=((100, 0),), width=ROOMS.width, height=ROOMS.height / 2)
    plan, spots = TUNNEL.adding(radio((0, 0))), [(80, 0), (300, 0)]
    lost = gain_at(SOLID, plan, spots) - gain_at(SOLID, plan.adding(car), spots)
    assert lost == pytest.approx([0, 6.02], abs=0.05)  # half of the field is left


def test_a_small_move_of_a_radio_hardly_changes_the_map():
    plan = plan_of(shapes.ragged(GRID.workings.openings))
    before, after = (cover(ROOMS, plan.adding(radio((1.5 * PITCH + each, PITCH)))).gain for each in (0, 0.1))
    assert np.percentile(np.abs(after - before), 90) < 1


def test_the_map_is_less_sure_out_of_the_radios_sight():
    coverage = cover(ROOMS, GRID.adding(radio((0.5 * PITCH, 0))))
    own, round_one, round_two = coverage.at(PITCH * np.array([(4, 0), (4, 1.5), (4.5, 3)])).uncertainty_db
    assert own == pytest.approx(coverage.budget.uncertainty_db, abs=0.1)
    assert own + 2 < min(round_one, round_two) < max(round_one, round_two) < 14
    held_back = coverage.gain - coverage.cells.spare_db - coverage.budget.limit_db
    assert held_back == pytest.approx(np.hypot(12.9, coverage.cells.uncertainty_db), abs=0.05)  # at 95 %


def test_no_survey_is_proposed_beside_the_radio_where_talk_is_certain():
    entry = plan_of(shapes.tunnel(COAL.width, (0, 0), (2000, 0)), radio((10, 0)))
    coverage = cover(COAL, entry, draft=True)
    spare = coverage.cells.spare_db[coverage.layout.nearest_cell(where_to_survey(coverage))]
    assert 0 < len(spare) < 5
    assert np.abs(spare).max() < 20


def test_the_spots_to_survey_are_apart_and_off_the_radios_entry():
    coverage = cover(ROOMS, plan_of(grid_of(ROOMS, 9, 13), radio((0.5 * PITCH, 0))), draft=True)
    spots = where_to_survey(coverage)
    assert len(spots) == 5
    assert min(north for _, north in spots) > PITCH
    assert shapely.minimum_clearance(shapely.MultiPoint(spots)) > 2 * PITCH
    assert where_to_survey(cover(ROOMS, GRID)) == []
