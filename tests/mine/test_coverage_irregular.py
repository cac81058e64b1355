"""Workings that are not neat grids: what the map must not promise there, and when it must warn."""

import math
import re

import numpy as np
import pytest
import shapely

from tests.mine import shapes
from tests.mine.mines import ROOMS, line, plan_of, radio, uneven_grid
from tests.mine.rays import traced_db
from tests.mine.shapes import coal_grid, ragged, tunnel, whole
from uhfplanner.files import project as project_file
from uhfplanner.mine.coverage import cover, gain_at
from uhfplanner.mine.plan import Plan
from uhfplanner.mine.plan.workings import Frame, Workings
from uhfplanner.project import EXAMPLE

SMOOTH = ROOMS.changed(
    width=6, height=5, frequency=900e6, roughness=0, tilt=0, tx_height=3.2, rx_height=1.7, tx_offset=1
)
STAGGERED = whole(tunnel(6, (-150, 0), (150, 0)), tunnel(6, (0, 0), (0, 150)), tunnel(6, (5, 0), (5, -150)))


@pytest.mark.parametrize(
    ("openings", "source", "points"),
    [
        (shapes.stope(), (20, 20), line((40, -20), 1, np.arange(20, 80, 10))),
        (STAGGERED, (0, 0), line((5, 0), -1j, np.arange(70, 140, 10))),
    ],
    ids=["stope", "staggered crosscut"],
)
def test_a_radio_in_an_intersection_does_not_see_down_an_arm_that_a_rib_hides(openings, source, points):
    traced = traced_db(openings, source, points, radius=2, height=5, wavelength=1 / 3, permittivity=5)
    assert (gain_at(SMOOTH, plan_of(openings, radio(source)), points) < traced + 3).all()


def test_a_rib_hides_as_much_from_a_receiver_as_from_a_radio():
    scenario, ends = SMOOTH.changed(tx_height=1.7, tx_offset=0, rx_offset=0), [(0, 0), (5, -100)]
    there, back = (gain_at(scenario, plan_of(STAGGERED, radio(a)), [b]) for a, b in (ends, ends[::-1]))
    assert there == pytest.approx(back, abs=0.1)


def test_entries_that_pass_either_side_of_a_missing_pillar_do_not_feed_each_other():
    openings, points = shapes.limestone(0), line((0, 212.5), 1, [250, 262, 275])
    level = gain_at(SMOOTH, plan_of(openings, radio((0, 187.5))), [*points, *(points - (0, 25))])
    assert level[:3].max() < level[3:].min() - 20  # pillars hide the first three, and the rest are in sight


@pytest.mark.parametrize(("seed", "start", "heading"), [(0, (237.5, 0), 1j), (3, (0, 37.5), 1)])
def test_an_entry_is_lit_from_the_open_ground_at_its_end(seed, start, heading):
    openings, distance = shapes.limestone(seed), np.arange(25, 200, 25)
    points = line(start, heading, distance)
    assert openings.contains(tunnel(5, start, points[-1]))
    free_space = -20 * np.log10(4 * np.pi * distance / SMOOTH.wavelength)
    assert (gain_at(SMOOTH, plan_of(openings, radio(start)), points) > free_space - 6).all()


@pytest.mark.parametrize("seed", range(3))
def test_the_cells_of_an_entry_stay_lit_past_missing_pillars(seed):
    openings = shapes.limestone(seed)
    for north in np.arange(-12.5, 215, 25):
        coverage = cover(SMOOTH, plan_of(openings, radio((0, north))))
        centres = coverage.layout.cell_centre
        cells = (np.abs(centres[:, 1] - north) < 1) & (centres[:, 0] > 25)
        assert (coverage.gain[cells] > coverage.at(centres[cells]) - 10)[
            coverage.at(centres[cells]) > -75
        ].all()


def doubts(plan):
    return [each for each in cover(ROOMS, plan).cautions if "Check them with a radio" in each]


ORDINARY = {
    "worn, at 45°": lambda: ragged(shapes.rounded(coal_grid(angle=math.pi / 4), 1.5), 0.5, 4),
    "staggered": lambda: ragged(coal_grid(stagger=12)),
    "worked coal": shapes.worked_coal,
    "uneven": uneven_grid,
    **{f"limestone {seed}": lambda seed=seed: shapes.limestone(seed) for seed in (0, 4, 8)},
}


@pytest.mark.parametrize("mine", ORDINARY)
def test_ordinary_workings_raise_no_doubt(mine):
    assert not doubts(plan_of(ORDINARY[mine]()))


def test_the_example_raises_no_doubt():
    assert not doubts(project_file.load(EXAMPLE).plan)


@pytest.mark.parametrize("seed", range(4))
def test_pillars_in_no_rows_are_warned_of(seed):
    (caution,) = doubts(plan_of(ragged(shapes.odd_pillars(seed))))
    assert "no rows" in caution


def test_a_stope_is_warned_of_even_if_it_is_the_whole_plan():
    (caution,) = doubts(plan_of(shapely.box(0, 0, 200, 60)))
    assert "open space" in caution


def test_a_warning_gives_the_place_in_the_drawing():
    workings = Workings(shapes.irregular_mine(), Frame((5000, 9000), 0.5))
    old_workings, shop = (
        shapely.Point(*map(int, re.search(r"X (\d+), Y (\d+)", each).groups()))
        for each in doubts(Plan(title="Synthetic", workings=workings))
    )
    assert shapely.box(5400, 9230, 5740, 9490).contains(old_workings)
    assert shapely.box(5120, 8768, 5240, 8840).contains(shop)
