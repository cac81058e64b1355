"""Whatever was worked out, or cancelled, before: the map is the one that a fresh start gives."""

import copy
import itertools
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from tests.mine.mines import COAL_GRID, PITCH, ROOMS, door, grid_of, pitches, plan_of, radio, reflector
from uhfplanner.mine import coverage
from uhfplanner.mine.plan import Belt, Region, Vehicle
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.progress import Cancelled

cover = partial(coverage.cover, draft=True)  # the same caches serve a draft, which is quicker
PLAN = plan_of(
    grid_of(ROOMS, 3, 6),
    radio((0.5 * PITCH, PITCH)),
    reflector(ROOMS, (4 * PITCH, PITCH)),
    door((2.5 * PITCH, 0), 10),
    radio((5 * PITCH, 0), "Repeater", "repeater"),
)


def unseen(plan):
    """The same plan, of which nothing is kept: open ground is known by its identity."""
    return replace(plan, workings=replace(plan.workings, openings=copy.copy(plan.workings.openings)))


def assert_fresh(scenario, plan):
    kept, fresh = cover(scenario, plan), cover(scenario, unseen(plan))
    assert np.array_equal(kept.by_server, fresh.by_server)
    assert (kept.links, kept.cautions) == (fresh.links, fresh.cautions)


def edited(index, **values):
    return PLAN.replacing(index, replace(PLAN.marks[index], **values))


EDITS = {
    "radio moved": edited(0, points=((PITCH, 0.0),)),
    "reflector moved": edited(1, points=((3 * PITCH, PITCH),)),
    "reflector turned": edited(1, azimuth=5.4),
    "reflector lowered": edited(1, elevation=5),
    "reflector off": edited(1, on=False),
    "door's loss": edited(2, loss=40),
    "door moved": edited(2, points=((2.5 * PITCH, PITCH),)),
    "region": PLAN.adding(Region(name="Low", points=((0, -9), (99, -9), (99, 99)), height=3)),
    "vehicle": PLAN.adding(Vehicle(name="Truck", points=((1.5 * PITCH, PITCH),), height=5)),
    "belt": PLAN.adding(Belt(name="Belt", points=((0, PITCH), (99, PITCH)), width=2, reflecting=0.5)),
}


@pytest.mark.parametrize("plan", EDITS.values(), ids=EDITS)
def test_an_edit_gives_the_fresh_map(plan):
    before = cover(ROOMS, PLAN)
    assert not np.array_equal(cover(ROOMS, plan).gain, before.gain)
    assert_fresh(ROOMS, plan)


CHANGES = [
    *(
        {name: 0.9 * (getattr(ROOMS, name) or 0.6)}
        for name in NUMBERS
        if name not in ("conversion", "clutter_loss")
    ),
    {"conversion": 0.004},
    {"clutter_loss": 0.01},
    *(
        {"polarization": "h"},
        {"as_printed": True},
        {"ribs": "belt"},
        {"conductivity": 0.001},
        {"rx_power": 0},
    ),
]


@pytest.mark.parametrize("values", CHANGES, ids=lambda values: next(iter(values)))
def test_a_change_to_any_parameter_gives_the_fresh_map(values):
    scenario = ROOMS.changed(tx_offset=1)
    cover(scenario, PLAN)
    assert_fresh(scenario.changed(**values), PLAN)


def test_a_radio_is_not_worked_out_again_for_a_reflector_that_it_cannot_reach():
    east, north = pitches(COAL_GRID)
    plan = plan_of(grid_of(COAL_GRID, 3, 120), radio((east, north)), radio((118 * east, north), "Far"))
    changed = plan.adding(reflector(COAL_GRID, (110 * east, north), 45))
    before, after = cover(COAL_GRID, plan), cover(COAL_GRID, changed)
    assert [one.rays is other.rays for one, other in zip(before.signals, after.signals, strict=True)] == [
        True,
        False,
    ]
    assert_fresh(COAL_GRID, changed)


def cancel_after(reports):
    count = itertools.count()

    def progress(share, step):
        assert 0 <= share <= 1
        if next(count) == reports:
            raise Cancelled

    return progress


def test_work_cancelled_at_any_step_leaves_nothing_half_done():
    expected = cover(ROOMS, PLAN).by_server
    for reports in itertools.count(0, 3):
        plan = unseen(PLAN)
        try:
            cover(ROOMS, plan, cancel_after(reports))
            break
        except Cancelled:
            assert np.array_equal(cover(ROOMS, plan).by_server, expected)
    assert reports > 10


def test_threads_that_share_a_mine_get_their_own_maps():
    workings = unseen(PLAN).workings
    with ThreadPoolExecutor(4) as pool:
        maps = list(pool.map(lambda plan: cover(ROOMS, replace(plan, workings=workings)), EDITS.values()))
    for found, plan in zip(maps, EDITS.values(), strict=True):
        assert np.array_equal(found.gain, cover(ROOMS, plan).gain)
