"""Cells, and finding one's way, on plans whose answers are known by construction."""

import numpy as np
import pytest
import shapely

from tests.mine import shapes
from tests.mine.mines import bent, plan_of, points_in
from uhfplanner.errors import InputError
from uhfplanner.mine.groups import Groups
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Belt, Route, Stopping

GRID = shapes.coal_grid(entries=4, crosscuts=6)  # 6 m rooms on 24 m centres


def laid_out(openings):
    return layout_of(plan_of(openings).workings)


@pytest.mark.parametrize("openings", [GRID, shapes.turned(GRID, 33), bent(30), bent(90)])
def test_the_cells_fill_the_openings_and_no_rock(openings):
    cells = shapely.polygons(laid_out(openings).cell_corners)
    assert shapely.is_ccw(shapely.get_exterior_ring(cells)).all()
    assert (shapely.union_all(cells, grid_size=0.001) ^ openings).area < 0.002 * openings.area


def test_the_cells_add_up_to_the_centrelines():
    layout = laid_out(GRID)
    assert layout.cell_length.sum() == pytest.approx(4 * 120 + 6 * 72, rel=0.001)
    assert layout.cell_length.max() < 6.1
    assert layout.room_width == pytest.approx(6, abs=0.01)


@pytest.mark.parametrize("openings", [GRID, shapes.coal_grid(pillar_width=1.5, crosscut_width=3)])
def test_a_point_is_found_in_the_cell_that_holds_it(openings):
    layout, points = laid_out(openings), points_in(openings, 500)
    cells = shapely.polygons(layout.cell_corners[layout.nearest_cell(points)])
    assert shapely.distance(cells, shapely.points(points)).max() < 0.05


def test_rock_is_told_from_openings_and_snaps_to_the_nearest_centreline():
    layout = laid_out(GRID)
    assert layout.inside([(12, 2), (12, 12), (-9, 0)]).tolist() == [True, False, False]
    assert layout.snap_to_passage((12, 20)) == pytest.approx((12, 24), abs=0.01)
    assert layout.nearest_junction((40, 30)) == pytest.approx((48, 24), abs=0.01)


def test_a_bend_is_a_junction_and_a_break_in_a_long_passage_is_not():
    assert laid_out(bent(20)).nearest_junction((-110, 0)) == pytest.approx((0, 0), abs=0.5)


def test_an_outline_takes_the_cells_inside_it():
    layout = laid_out(GRID)
    cells = layout.cells_in([(27, 21), (45, 21), (45, 27), (27, 27)])
    assert layout.cell_length[cells].sum() == pytest.approx(18, abs=0.01)


@pytest.mark.parametrize(
    ("start", "end", "distance"),
    [
        ((5, 0), (15, 1), 10),
        ((10, 0), (96, 60), 86 + 60),
        ((10, 0), (10, 24), 10 + 24 + 10),
        ((100, 72), (0, 0), 100 + 72),
        ((7, 0), (7, 0), 0),
    ],
)
def test_a_path_is_the_shortest_way_along_the_passages(start, end, distance):
    layout = laid_out(GRID)
    path = layout.path(start, end)
    assert path.distance == pytest.approx(distance, abs=0.05)
    assert np.hypot(*np.diff(path.points, axis=0).T).sum() == pytest.approx(distance, abs=0.05)
    assert path.points[[0, -1]] == pytest.approx(np.array([start, end]), abs=1.01)
    assert (np.hypot(*np.diff(layout.cell_centre[path.cells], axis=0).T) < 6.1).all()


def turns(path):
    steps = np.diff(path.points, axis=0) @ (1, 1j)
    steps = steps[np.abs(steps) > 1]
    return (np.abs(np.angle(steps[1:] / steps[:-1])) > 0.5).sum()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("start", "end", "fewest"),
    [
        ((12, 0), (216, 132), 1),
        ((12, 24), (204, 144), 2),
        ((24, 24), (192, 120), 1),
        ((192, 24), (24, 120), 1),
    ],
)
def test_of_the_staircases_through_a_ragged_grid_a_path_takes_the_fewest_turns(start, end, fewest, seed):
    layout = laid_out(shapes.ragged(shapes.coal_grid(entries=7, crosscuts=10), 0.5, 4, seed))
    for path in (layout.path(start, end), layout.path(end, start)):
        assert turns(path) == fewest
        assert path.distance == pytest.approx(np.abs(np.subtract(start, end)).sum(), abs=3)


def test_a_path_does_not_go_far_round_to_save_turns():
    stairs = shapes.tunnel(6, (0, 0), (30, 0), (30, 30), (60, 30), (60, 60), (90, 60), (90, 90))
    layout = laid_out(stairs | shapes.tunnel(6, (0, 0), (-30, 0), (-30, 90), (90, 90), (90, 80)))
    assert layout.path((5, 0), (90, 85)).distance == pytest.approx(170, abs=0.5)


def test_a_path_between_workings_that_nothing_joins_is_refused():
    layout = laid_out(shapes.whole(GRID, shapes.tunnel(6, (0, 200), (100, 200))))
    with pytest.raises(InputError, match="No passage joins"):
        layout.path((0, 0), (50, 200))


def wall(*point, use="stopping", **more):
    return Stopping(name="Wall", points=(point,), use=use, **more)


@pytest.mark.parametrize(
    ("points", "walls", "distance"),
    [
        ([(5, 0), (100, 0)], [wall(36, 0)], 95 + 48),
        ([(5, 0), (100, 0)], [wall(36, 0, use="seal"), wall(36, 24)], 95 + 96),
        ([(5, 0), (100, 0)], [wall(36, 0, use="door"), wall(60, 0, on=False)], 95),
        ([(30, 0), (42, 0)], [wall(36, 0)], 6 + 3 * 24 + 6),
        ([(30, 0), (5, 0)], [wall(36, 0)], 25),
        ([(5, 0), (60, 48), (100, 0)], [], 95 + 96),
        ([(5, 0), (40, 0), (30, 0)], [], 45),
    ],
    ids=["stopping", "seal", "door", "either side", "short of it", "via", "there and back"],
)
def test_a_route_goes_round_stoppings_through_doors_and_by_its_via_points(points, walls, distance):
    for order in (points, points[::-1]):
        path = laid_out(GRID).followed(Route(name="Way out", points=tuple(order)), walls)
        assert (path.distance, path.lengths.sum()) == pytest.approx((distance, distance), abs=0.05)


def test_a_walled_off_route_is_refused_but_a_belt_and_a_drawings_own_route_pass():
    layout, ends, walls = laid_out(GRID), ((5, 0), (100, 0)), [wall(36, 24 * each) for each in range(4)]
    with pytest.raises(InputError, match="Make one of them a door"):
        layout.followed(Route(name="Way out", points=ends), walls)
    for mark in (
        Route(name="Drawn", points=ends, drawn=True),
        Belt(name="Belt", points=ends, width=1, reflecting=1),
    ):
        assert layout.followed(mark, walls).distance == pytest.approx(95, abs=0.05)


def test_groups_find_every_item_of_each_key():
    place, item = Groups(np.array([2, 0, 2, 3]), 5).of(np.array([2, 1, 0, 2]))
    assert (place.tolist(), item.tolist()) == ([0, 0, 2, 3, 3], [0, 2, 1, 0, 2])
