"""Layouts of every kind, side by side. What each promises is checked on a plan that is made afresh."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import shapely

from tests.placement import mines
from uhfplanner.errors import InputError
from uhfplanner.files import installation
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.equipment.bill import bill
from uhfplanner.mine.placement import compare, judge, suggest, words
from uhfplanner.mine.plan import Amplifier, Barred, Cut, Feeder, Outage, Radio, Route
from uhfplanner.mine.plan.generate import generate
from uhfplanner.mine.plan.goal import KINDS
from uhfplanner.mine.whatif import failures
from uhfplanner.model.units import FOOT
from uhfplanner.progress import Cancelled

LOW_ROOF = mines.scenario("coal-entry", "uhf-voice", frequency=450e6)
ENTRY = mines.grid(1, 16, room_ft=18, pillar_ft=182)  # 3,000 ft long
SHORT = mines.grid(1, 7, room_ft=18, pillar_ft=182)


def escapeway(grid=ENTRY, **goal):
    plan = mines.plan(grid, **goal)
    end = plan.workings.openings.bounds[2] - 9 * FOOT
    return plan.adding(Route(name="Escapeway", points=((0, 0), (end, 0))))


@cache
def offers():
    return {each.sort: each for each in compare(LOW_ROOF, escapeway()).offers if each.proposal}


SHORT_ESCAPEWAY = escapeway(SHORT)


@cache
def watched():
    reports = []
    return compare(LOW_ROOF, SHORT_ESCAPEWAY, lambda share, step: reports.append((share, step))), reports


def afresh(proposal, scenario=LOW_ROOF):
    return cover(scenario, replace(proposal.plan(), workings=generate(ENTRY)))


def test_aimed_antennas_and_feeder_both_beat_bare_repeaters_along_a_low_escapeway():
    cost = {sort: each.proposal.cost for sort, each in offers().items()}
    assert all(each.proposal.target_met for each in offers().values())
    assert max(cost["antennas"], cost["feeder"]) < cost["nodes"]


@pytest.mark.parametrize("sort", ["nodes", "antennas", "feeder"])
def test_the_coverage_cost_and_worst_failure_are_those_of_the_plan_that_it_makes(sort):
    offer = offers()[sort]
    coverage = afresh(offer.proposal)
    (verdict,) = judge(coverage)
    assert verdict.share == pytest.approx(offer.proposal.share, abs=1e-9)
    assert verdict.share >= 0.95
    assert coverage.covered[coverage.layout.nearest_cell(coverage.plan.active(Route)[0].points)].all()
    assert coverage.serving.all()
    assert sum(each.cost or 0 for each in installation.items(coverage)) == pytest.approx(
        offer.proposal.cost, abs=0.1
    )
    losses = [each.loss.length for each in failures(coverage) if each.kind not in ("base", "head end")]
    assert offer.worst.loss.length == pytest.approx(max(losses))


@pytest.mark.parametrize("sort", ["nodes", "antennas", "feeder"])
def test_the_spare_margin_is_how_much_more_could_be_held_back(sort):
    offer = offers()[sort]

    def holds(extra_db):
        scenario = LOW_ROOF.changed(extra_margin=LOW_ROOF.extra_margin + max(extra_db, 0))
        coverage = cover(scenario, plan := offer.proposal.plan())
        east = coverage.layout.cell_centre[:, 0]
        ends = (east < 30) | (east > plan.active(Route)[0].points[1][0] - 30)
        return judge(coverage)[0].met and coverage.covered[ends].all()

    assert holds(offer.spare_db - 0.2)
    assert not holds(offer.spare_db + 0.3)


def test_the_bill_has_the_length_of_each_cable():
    proposal = offers()["feeder"].proposal
    (feeder,) = proposal.plan().active(Feeder)
    made = bill(LOW_ROOF, proposal.plan(), proposal.coverage.layout)
    (cable,) = (each for each in made.lines if each.by_length)
    assert cable.quantity == pytest.approx(shapely.LineString(feeder.points).length, rel=0.01)
    assert made.total == pytest.approx(proposal.cost, abs=0.01)
    assert "ft of feeder, 1 head end" in words.offer(proposal, "ft")


def test_to_allow_another_kind_never_costs_more():
    plan, found = SHORT_ESCAPEWAY, {}
    for kinds in (KINDS[:1], KINDS[:2], KINDS[::2], KINDS[2:], KINDS[3:], KINDS):
        found[frozenset(kinds)] = proposal = suggest(LOW_ROOF, plan, kinds=kinds)
        for device in proposal.devices():
            needs = {Radio: "repeaters", Feeder: "feeder", Amplifier: "feeder"}.get(
                type(device), "reflectors"
            )
            assert needs in kinds
            assert "antennas" in kinds or not getattr(device, "antenna", "")
    met = {kinds: each.cost for kinds, each in found.items() if each.target_met}
    assert len(set(met.values())) > 2
    assert all(met[more] <= met[fewer] for fewer in met for more in found if fewer < more)
    assert watched()[0].best.steps == found[frozenset(KINDS)].steps


@pytest.mark.usefixtures("hasty")
def test_radios_hang_by_a_rib_and_above_the_clearance():
    clearance = (LOW_ROOF.tx_height + LOW_ROOF.height) / 2
    proposal = suggest(LOW_ROOF, escapeway(SHORT, clearance=clearance), kinds=["repeaters", "antennas"])
    assert proposal.steps
    for radio in proposal.devices():
        for at, mounting in zip(radio.points, radio.mountings.values(), strict=True):
            assert clearance <= mounting.height < LOW_ROOF.height
            assert 4.5 * FOOT < abs(at[1]) < 9 * FOOT  # the middle half of the entry is left clear


def test_a_feeder_that_must_survive_does_so_wherever_it_is_cut():
    proposal = suggest(LOW_ROOF, escapeway(survive_one=True), kinds=["feeder"])
    plan = proposal.plan()
    cuts = (Cut(name="Cut", points=((east, 0.0),)) for east in np.linspace(20, 800, 5).tolist())
    assert proposal.target_met
    assert "second head end" in proposal.cautions[0]
    for damage in (*cuts, *map(Outage.of, plan.active(Amplifier))):
        assert judge(cover(LOW_ROOF, plan.adding(damage)))[0].met


def test_an_installed_feeder_is_made_longer_and_keeps_out_of_barred_areas():
    laid = Feeder(name="Old", points=((0, 0), (200, 0)))
    gob = Barred(name="Gob", points=((600, -9), (999, -9), (999, 9), (600, 9)))
    proposal = suggest(LOW_ROOF, escapeway().switched_off(Radio).adding(laid, gob), kinds=["feeder"])
    (added,) = (each for each in proposal.devices() if isinstance(each, Feeder))
    assert len(proposal.coverage.circuit.heads) == 1
    assert 400 < max(east for east, _ in added.points) <= 600
    assert [part.reason for part in proposal.unmet] == ["barred"]


def test_at_vhf_only_feeder_is_offered():
    vhf = LOW_ROOF.changed(frequency=150e6)
    (offer,) = compare(vhf, escapeway()).offers
    assert (offer.sort, offer.proposal.target_met) == ("feeder", True)
    with pytest.raises(InputError, match="only leaky feeder"):
        suggest(vhf, escapeway())


def test_progress_only_rises_and_any_step_can_be_cancelled():
    plan, reports = SHORT_ESCAPEWAY, watched()[1]
    assert all(before <= after for (before, _), (after, _) in pairwise(reports))
    assert reports[-1][0] == 1
    for stop in ("Choosing repeaters", "Laying leaky feeder", "Trying each failure"):

        def cancel(share, step, stop=stop):
            if step == stop:
                raise Cancelled

        with pytest.raises(Cancelled):
            compare(LOW_ROOF, plan, cancel, ["repeaters"] if "repeaters" in stop else ["feeder"])
