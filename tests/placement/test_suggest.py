"""What a suggested layout promises, checked on the coverage model and against other ways to lay out."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tests.placement import mines, rivals
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.placement import judge, suggest, words
from uhfplanner.mine.plan import Area, Barred, Place, Radio, Reflector, Route, Stopping
from uhfplanner.mine.plan.generate import generate
from uhfplanner.model.units import FOOT
from uhfplanner.progress import Cancelled

MESH = mines.scenario(radios="mesh-900")
GRID = mines.grid(3, 9, pillar_ft=150)
TINY = mines.plan(mines.grid(2, 3, pillar_ft=150))
PLAN = mines.plan(GRID)
PITCH = 190 * FOOT
ENTRY = mines.grid(1, 20, room_ft=14, pillar_ft=200)  # one entry, 4,000 ft long
LINE = mines.plan(ENTRY)
COAL = mines.scenario("coal-entry", polarization="h", extra_margin=25)


def box(west, south, east, north):
    """In crossings of `GRID`."""
    return tuple(
        (x * PITCH, y * PITCH) for x, y in ((west, south), (east, south), (east, north), (west, north))
    )


def aiming(plan, **goal):
    """Plans with the same workings share the signals that have been worked out."""
    return replace(plan, goal=replace(plan.goal, **goal))


def added(proposal, kind=Radio | Reflector):
    return [each for each in proposal.devices() if isinstance(each, kind)]


@cache
def usual():
    return suggest(MESH, PLAN)


def test_the_cost_is_within_a_tenth_of_the_best():
    scenario, plan = mines.SMALL["one pillar"]
    proposal = suggest(scenario, plan)
    assert proposal.target_met
    assert 0 < proposal.cost <= 1.1 * rivals.exhaustive(scenario, plan) < math.inf


def test_it_is_no_dearer_than_either_baseline():
    plan = usual().start
    nodes, repeaters = suggest(MESH, plan, kinds=["repeaters"]), rivals.Repeaters(MESH, plan)
    assert usual().target_met
    assert nodes.target_met
    assert usual().cost < nodes.cost <= min(repeaters.greedy(), repeaters.even()) < math.inf


def test_every_step_is_a_working_layout_with_the_coverage_and_cost_that_it_promises():
    proposal = usual()
    assert added(proposal, Radio)
    assert added(proposal, Reflector)
    for count, step in enumerate(proposal.steps, 1):
        plan = proposal.plan(count)
        afresh = count == len(proposal.steps)
        coverage = cover(MESH, replace(plan, workings=generate(GRID)) if afresh else plan)
        assert coverage.serving.all()
        assert step.share == pytest.approx(coverage.covered_fraction, abs=1e-9)
        assert step.cost == 5000 * (len(plan.active(Radio)) - 1) + 300 * len(plan.active(Reflector))
    assert proposal.steps[-2].share < 0.95 <= proposal.share


@pytest.mark.usefixtures("hasty")
def test_the_same_input_gives_the_same_layout_whatever_was_worked_out_before():
    first = suggest(MESH, TINY)
    assert first.steps
    assert suggest(MESH, first.start).steps == first.steps


def test_what_is_installed_is_kept_and_not_bought_again():
    whole = usual()
    part = whole.plan(len(whole.steps) - 1)
    rest = suggest(MESH, part)
    assert rest.plan().marks[: len(part.marks)] == part.marks
    assert rest.cost <= whole.cost - whole.steps[-2].cost
    assert len({mark.name for mark in rest.plan().marks}) == len(rest.plan().marks)
    assert suggest(MESH, whole.plan()).steps == ()


@pytest.mark.usefixtures("hasty")
def test_barred_areas_get_nothing_and_areas_with_no_power_get_only_reflectors():
    nothing = Barred(name="Face", points=box(-1, 1.5, 9, 9))
    no_power = Barred(name="Old works", points=box(1.5, -1, 9, 9), bars="repeaters")
    proposal = suggest(MESH, PLAN.adding(nothing, no_power))
    assert any(each.at[0] > 1.5 * PITCH for each in added(proposal, Reflector))
    assert all(each.at[0] < 1.5 * PITCH for each in added(proposal, Radio))
    assert all(each.at[1] < 1.5 * PITCH for each in added(proposal))


@pytest.mark.parametrize(("clearance_ft", "centre_ft"), [(26, 28), (8, 17.5)])
@pytest.mark.usefixtures("hasty")
def test_reflectors_hang_as_near_mid_height_as_the_clearance_lets_them(clearance_ft, centre_ft):
    proposal = suggest(MESH, aiming(TINY, clearance=clearance_ft * FOOT))
    assert {round(each.elevation / FOOT, 6) for each in added(proposal, Reflector)} == {centre_ft}


def test_it_says_when_no_reflector_fits():
    proposal = suggest(MESH, aiming(TINY, clearance=32 * FOOT))
    assert proposal.target_met
    assert not added(proposal, Reflector)
    assert "No reflector fits" in proposal.cautions[0]


def test_only_what_is_marked_is_paid_for():
    marks = (
        Route(name="Escapeway", points=((0, 0), (0, 2 * PITCH))),
        Area(name="Shop", points=box(0.6, 0.6, 1.4, 1.4)),
        Place(name="Refuge", points=((4 * PITCH, 1.5 * PITCH),)),
    )
    proposal = suggest(MESH, PLAN.adding(*marks))
    assert [each.met for each in judge(cover(MESH, proposal.plan()))] == [True] * 3
    assert 0 < proposal.cost < usual().cost


@pytest.mark.usefixtures("hasty")
def test_both_ends_of_a_route_get_talk_though_its_share_is_met_without_them():
    plan = aiming(LINE, target=0.1).adding(Route(name="Escapeway", points=((0, 0), (900, 0))))
    before, proposal = cover(COAL, plan), suggest(COAL, plan)
    end = before.layout.nearest_cell([(875, 0), (899, 0)])
    assert judge(before)[0].met
    assert not before.covered[end].any()
    assert proposal.coverage.covered[end].all()
    barred = suggest(COAL, plan.adding(Barred(name="Gob", points=((9, -9), (999, -9), (999, 9), (9, 9)))))
    assert "an end of Escapeway" in barred.cautions[0]


@pytest.mark.usefixtures("hasty")
def test_a_refuge_comes_early_in_the_order_though_it_is_small():
    marks = (
        Area(name="Works", points=box(-1, -1, 2.5, 9)),
        Place(name="Refuge", points=((3 * PITCH, 0.5 * PITCH),)),
    )
    proposal = suggest(MESH, PLAN.adding(*marks))
    assert len(proposal.steps) > 2
    assert [each.met for each in judge(cover(MESH, proposal.plan(1)))] == [False, True]


@pytest.mark.usefixtures("hasty")
def test_a_far_place_gets_a_chain_of_linked_repeaters_unless_a_cable_runs_there():
    plan = LINE.adding(Place(name="Face", points=((4000 * FOOT, 0),)))
    chained = suggest(COAL, plan)
    assert chained.target_met
    assert len(chained.steps) > 1
    assert cover(COAL, chained.plan()).serving.all()
    radio = Radio(name="Far", points=((3900 * FOOT, 0),), role="repeater")
    assert suggest(COAL, plan.adding(radio)).steps
    assert not suggest(COAL, plan.adding(replace(radio, role="cabled"))).steps


@pytest.mark.usefixtures("hasty")
def test_a_layout_can_survive_the_loss_of_any_one_repeater():
    frail, sturdy = (suggest(COAL, aiming(LINE, survive_one=each)) for each in (False, True))

    def worst(plan):
        return min(cover(COAL, plan.without(each)).covered_fraction for each in plan.active(Radio)[1:])

    assert sturdy.target_met
    assert words.proviso(sturdy.coverage) == "It is not met if Base fails."
    assert worst(frail.plan()) < 0.95 <= worst(sturdy.plan())


FAR_HALF = ((600, -50), (2000, -50), (2000, 50), (600, 50))


@pytest.mark.parametrize(
    ("mark", "reason"),
    [
        (Barred(name="Gob", points=FAR_HALF), "barred"),
        (Barred(name="Gob", points=FAR_HALF, bars="repeaters"), "no power"),
        (Stopping(name="Seal", points=((600, 0),), loss=200), "no link"),
    ],
)
@pytest.mark.usefixtures("hasty")
def test_it_says_where_and_why_a_target_cannot_be_met(mark, reason):
    proposal = suggest(COAL, LINE.adding(mark))
    (part,) = proposal.unmet
    layout = proposal.coverage.layout
    assert (proposal.target_met, part.reason) == (False, reason)
    assert layout.cell_centre[part.cells, 0].min() > 595
    assert part.length == pytest.approx((1 - proposal.share) * layout.cell_length.sum())


def test_it_says_when_workings_are_not_joined_to_the_base():
    proposal = suggest(MESH, mines.two_entries())
    assert [part.reason for part in proposal.unmet] == ["not connected"]


def test_it_says_when_there_is_no_spare():

    plan = mines.plan(mines.grid(1, 10, room_ft=14, pillar_ft=200), survive_one=True)
    relay = Radio(name="Relay", points=((250, 0),), role="repeater")
    everywhere = Barred(name="Gob", points=((-99, -99), (999, -99), (999, 99), (-99, 99)))
    proposal = suggest(COAL, plan.adding(relay, everywhere))
    assert (proposal.target_met, proposal.share) == (False, 1)
    assert [part.reason for part in proposal.unmet] == ["no spare"]


@pytest.mark.usefixtures("hasty")
def test_progress_only_rises_and_any_step_can_be_cancelled():
    plan, reports = TINY, []
    suggest(MESH, plan, lambda share, step: reports.append((share, step)))
    assert np.diff([share for share, _ in reports]).min() >= 0
    assert reports[-1][0] == 1
    for stop in {step for _, step in reports}:

        def cancel(share, step, stop=stop):
            if step == stop:
                raise Cancelled

        with pytest.raises(Cancelled):
            suggest(MESH, plan, cancel)


def test_a_goal_that_makes_no_sense_is_refused():
    plan = PLAN
    with pytest.raises(InputError, match="no base radio"):
        suggest(MESH, plan.switched_off(Radio))
    with pytest.raises(InputError, match=r"Shop cannot be planned for.*Draw it larger"):
        suggest(MESH, plan.adding(Area(name="Shop", points=box(0.4, 0.4, 0.6, 0.6))))
    with pytest.raises(InputError, match=r"Way out cannot be planned for.*No passage joins"):
        suggest(MESH, mines.two_entries().adding(Route(name="Way out", points=((0, 0), (0, 500)))))
