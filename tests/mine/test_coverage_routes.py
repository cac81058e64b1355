"""The strongest route to a spot, and a reflector's first aim."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.mine import shapes
from tests.mine.mines import (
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
from uhfplanner.mine.coverage import aim, cover, gain_at, route_to
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy

SOLID = ROOMS.changed(ribs="solid")
CROSSING = plan_of(crossing(ROOMS.width, 500), radio((-ROOMS.corner_distance, 0)))


@pytest.mark.parametrize("hung", [False, True])
def test_a_turn_costs_what_the_corner_view_is_below_the_distance_view(hung):
    plan = CROSSING.adding(*[reflector(ROOMS, (0, 0), name="Sheet")] * hung, door((0, 100), 6, "Curtain"))
    route = route_to(cover(SOLID, plan), (0, 200))
    corner, stopping = route.turns
    total = ROOMS.corner_distance + 200
    aside = 1.5 * ROOMS.width
    loss = (
        DistanceStudy(SOLID).gain_db(np.array([ROOMS.corner_distance - aside]))
        - CornerStudy(SOLID).gains_db(np.array([aside]))[hung]
    )
    assert (corner.kind, corner.name) == (("reflector", "Sheet") if hung else ("bare corner", "bare corner"))
    assert corner.loss_db == pytest.approx(loss[0], abs=3)
    assert (*corner.at, corner.distance) == pytest.approx((0, 0, ROOMS.corner_distance), abs=0.1)
    assert (stopping.kind, stopping.name, stopping.loss_db) == ("stopping", "Curtain", 6)
    assert (stopping.distance, route.distance[-1]) == pytest.approx((total - 100, total), abs=0.1)


def test_a_route_goes_straight_down_the_entry_and_turns_at_the_reflector():
    marks = radio((0.5 * PITCH, 0)), reflector(ROOMS, (18 * PITCH, 0))
    coverage = cover(ROOMS, plan_of(grid_of(ROOMS, 8, 20), *marks))
    assert not route_to(coverage, (17.5 * PITCH, 0)).turns
    assert [turn.kind for turn in route_to(coverage, (18 * PITCH, 6.5 * PITCH)).turns] == ["reflector"]


def test_a_route_names_a_bend_and_a_pillar():
    spot = tuple(line((0, 0), np.exp(1j * math.radians(25)), [100])[0])
    assert [each.kind for each in route_to(cover(ROOMS, plan_of(bent(25), radio((-99, 0)))), spot).turns] == [
        "bend"
    ]
    apart = shapes.whole(*(shapes.tunnel(ROOMS.width, (0, y), (200, y)) for y in (0, PITCH)))
    dry = cover(ROOMS.changed(conductivity=0.001), plan_of(apart, radio((50, 0))), draft=True)
    assert [each.kind for each in route_to(dry, (150, PITCH)).turns] == ["pillar"]


@pytest.mark.parametrize(
    ("openings", "start", "conductivity"),
    [
        (grid_of(ROOMS, 5, 7), (PITCH, PITCH), 0.01),
        (grid_of(ROOMS, 5, 7), (1.5 * PITCH, PITCH), 0.001),
        (shapes.ragged(grid_of(ROOMS, 5, 7, stagger=8)), (PITCH, PITCH), 0.01),
        (shapes.irregular_mine(), (60, 24), 0.01),
    ],
    ids=["grid", "dry", "staggered", "irregular"],
)
def test_every_spot_that_hears_has_a_route_that_reads_as_the_map_does(openings, start, conductivity):
    coverage = cover(ROOMS.changed(conductivity=conductivity), plan_of(openings, radio(start)), draft=True)
    spots = np.r_[points_in(openings, 25), [start]]
    for spot in spots[coverage.gain[coverage.layout.nearest_cell(spots)] > coverage.floor_db]:
        route = route_to(coverage, tuple(spot))
        assert route.points[[0, -1]] == pytest.approx(np.array([start, spot]))
        assert route.gain == pytest.approx(coverage.gain[coverage.layout.nearest_cell(route.points)])
        assert (np.diff(route.distance) > 0).all()
        assert all(
            0 <= turn.loss_db < 100 and 0 <= turn.distance <= route.distance[-1] + 1 for turn in route.turns
        )
        assert coverage.layout.inside(route.points).mean() > 0.95


def test_a_route_starts_at_the_best_radio_and_is_refused_where_none_is_heard():
    coverage = cover(
        SOLID, CROSSING.adding(radio((0, 450), "North", "cabled"), door((100, 0), 200), door((200, 0), 200))
    )
    assert route_to(coverage, (0, -300)).server.name == "North"
    with pytest.raises(InputError, match="No signal"):
        route_to(coverage, (400, 0))


@pytest.mark.parametrize("shape", ["plate", "pair"])
@pytest.mark.parametrize(("feed", "served"), [(180, 90), (180, 270), (20, 80), (300, 60), (90, 225)])
def test_no_azimuth_serves_a_corner_better_than_the_aim(shape, feed, served):
    start, spot = (tuple(line((0, 0), np.exp(1j * math.radians(each)), [250])[0]) for each in (feed, served))
    ends = [(1.1 * east, 1.1 * north) for east, north in (start, spot)]
    plan = plan_of(shapes.tunnel(ROOMS.width, ends[0], (0, 0), ends[1]), radio(start))
    scenario = SOLID.changed(reflector_width=3, reflector_height=3, reflector_elevation=6, frequency=900e6)
    aimed = aim(scenario, plan, (3, -4), shape)
    assert aimed.at == pytest.approx((0, 0), abs=0.5)
    turned = (
        replace(aimed, azimuth=(aimed.azimuth + each) % math.tau) for each in np.radians([0, -4, 4, 45, 90])
    )
    best, *others = (gain_at(scenario, plan.adding(each), [spot])[0] for each in turned)
    assert best > max(others[:3])
    assert best > others[3] - 1  # a pair's other panel may do as well
    assert best > gain_at(scenario, plan, [spot])[0] + 10


@pytest.mark.parametrize(("entry", "azimuth"), [(1, 315), (8, 225)])
def test_a_plate_is_aimed_into_the_longer_crosscut(entry, azimuth):
    plan = plan_of(grid_of(ROOMS, 10, 30), radio((0.5 * PITCH, entry * PITCH)))
    aimed = aim(ROOMS, plan, (28 * PITCH, entry * PITCH), "plate")
    assert math.degrees(aimed.azimuth) == pytest.approx(azimuth, abs=0.1)
    assert cover(ROOMS, plan.adding(aimed)).covered_fraction > cover(ROOMS, plan).covered_fraction


def test_an_aim_is_rounded_to_a_tenth_of_a_degree():
    plan = plan_of(shapes.turned(crossing(ROOMS.width, 500), 23.03), radio((-92, -39)))
    azimuth = math.degrees(aim(ROOMS, plan, (0, 0), "plate").azimuth)
    assert azimuth % 90 == pytest.approx(22, abs=1e-9)  # 45° from the entries is 21.97°


def test_a_reflector_aimed_before_any_radio_is_placed_still_joins_two_passages():
    plan = plan_of(crossing(ROOMS.width, 500))
    assert not cover(ROOMS, plan.adding(aim(ROOMS, plan, (9, 9)))).cautions
