"""What is lost, against maps made afresh and lengths known from the layout."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tests.feeder.cables import LOW_COAL, amplifier, at, circuit_of, cut, feeder, panel, road
from tests.mine.mines import radio
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.plan import Area, Fall, Label, Outage, Place, Route
from uhfplanner.mine.whatif import failures, loss_from_damage, words, worst

WAY = Route(name="Escapeway", points=((0, 0), (1200, 0)))
REFUGES = Place(name="Near refuge", points=((100, 0),)), Place(name="Far refuge", points=((1150, 0),))
LINE = feeder((0, 0), (1200, 0)), amplifier((400, 0)), amplifier((800, 0))
CHAIN = radio((0, 0)), radio((100, 0), "First", "repeater"), radio((200, 0), "Second", "repeater")


def mapped(plan, scenario=LOW_COAL):
    return cover(scenario, plan, draft=True)


def fall(west, east, **more):
    return Fall(name="Fall", points=((west, -9), (east, -9), (east, 9), (west, 9)), **more)


@cache
def mixed():
    branch = feeder((500, 0), (500, 400), name="Branch")
    coverage = mapped(
        road(*LINE, branch, radio((1500, 0)), radio((1600, 0), "Repeater", "repeater"), WAY, *REFUGES)
    )
    return coverage, failures(coverage)


def test_each_single_failure_is_what_a_fresh_map_of_it_loses():
    coverage, found = mixed()
    assert {each.kind for each in found} == {"base", "repeater", "head end", "amplifier", "cut"}
    for failure in found:
        after = mapped(coverage.plan.adding(failure.damage))
        assert failure.loss.cells.tolist() == np.flatnonzero(coverage.covered & ~after.covered).tolist()
    lengths = [each.loss.length for each in found]
    assert lengths == sorted(lengths, reverse=True)
    assert (found[0].kind, worst(found).kind) == ("head end", "cut")


def test_a_dead_amplifier_loses_the_refuge_and_the_escapeway_beyond_it():
    failure = next(each for each in mixed()[1] if each.name == "Amplifier at 800,0")
    ((stretch,),) = (part.stretches for part in failure.loss.parts)
    assert failure.loss.places == REFUGES[1:]
    assert 800 < stretch.start[0] < 950
    assert stretch.end[0] == pytest.approx(1200, abs=3)
    assert stretch.length == pytest.approx(1200 - stretch.start[0], abs=3)
    expected = "If Amplifier at 800,0 fails, talk is lost at Far refuge, and along"
    assert words.failure_sentence(failure, "m").startswith(expected)


@pytest.mark.parametrize(
    ("marks", "said"),
    [
        ((WAY,), "talk is lost along 600 m of Escapeway."),
        (REFUGES, "talk is lost at Far refuge."),
        ((Area(name="Section", points=fall(900, 1100).points),), "talk is lost in 200 m of Section."),
        (REFUGES[:1], "nothing that must be covered is lost."),
        ((), "talk is lost in 600 m (21 %) of the mine."),
    ],
)
def test_the_sentence_names_whatever_is_lost(marks, said):
    loss = loss_from_damage(mapped(road(*LINE, *marks, cut((600, 0))), LOW_COAL.changed(frequency=150e6)))
    to_the_ten = re.sub(
        r"\d{3}(?= m)", lambda metres: str(round(int(metres[0]), -1)), words.sentence(loss, "m")
    )
    assert to_the_ten == f"With this damage, {said}"


def test_fed_from_both_ends_no_single_failure_loses_anything():
    found = failures(mapped(road(replace(LINE[0], far_end="head"), *LINE[1:], WAY, *REFUGES)))
    assert len(found) == 6
    assert not any(each.loss.length for each in found)


def test_a_ring_that_returns_along_its_own_entry_is_cut_where_the_two_run_together():
    ring = feeder(
        at(0, 0),
        at(4, 0),
        at(4, 2),
        at(9, 2),
        at(9, 4),
        at(6, 4),
        at(6, 2),
        at(0, 2),
        at(0, 0),
        far_end="joined",
    )
    plan = panel(ring, Place(name="Refuge", points=(at(8.5, 4),)))
    failure = worst(failures(mapped(plan, LOW_COAL.changed(frequency=150e6))))
    assert (failure.kind, [each.name for each in failure.loss.places]) == ("cut", ["Refuge"])
    assert circuit_of(plan.adding(failure.damage)).dead


def test_a_failed_repeater_has_no_signal_or_links_and_cuts_off_the_next():
    refuge = Place(name="Refuge", points=((260, 0),))
    damaged = mapped(road(*CHAIN, refuge, Outage.of(CHAIN[1])))
    loss = loss_from_damage(damaged)
    assert [each.name for each in damaged.radios] == ["Base", "Second"]
    assert (loss.places, loss.cut_off) == ((refuge,), (CHAIN[2],))
    assert damaged.cautions[0].startswith("This is the damaged mine, with: First fails.")


def test_a_fall_takes_its_loss_from_a_signal_that_passes_it():
    whole, fallen = (
        mapped(road(radio((0, 0)), *more)).at([(80, 0)]).gain_db[0] for more in ((), (fall(40, 55, loss=30),))
    )
    assert whole - fallen == pytest.approx(30, abs=0.5)


def test_a_fall_destroys_the_radio_under_it():
    assert [each.name for each in mapped(road(*CHAIN, fall(90, 110))).radios] == ["Base", "Second"]


@pytest.mark.parametrize("west", [600, 601.7, 603.4])
def test_however_thin_a_fall_is_no_signal_from_the_cable_gets_round_it(west):
    loss = loss_from_damage(mapped(road(*LINE, WAY, *REFUGES, fall(west, west + 1))))
    assert loss.places == REFUGES[1:]
    assert loss.parts[0].length == pytest.approx(1200 - west, abs=6)


def test_lost_stretches_are_named_by_the_drawings_labels():
    plan = road(*LINE, WAY, *REFUGES, Place(name="Lonely", points=((500, -400),)), cut((450, 0)))
    plan = replace(plan, workings=replace(plan.workings, labels=(Label("Main East", (900, 0)),)))
    rows = [row for _, row in words.loss_rows(plan, loss_from_damage(mapped(plan)), "m")]
    assert [row[0] for row in rows] == ["Far refuge", "Escapeway", "Lonely"]
    assert rows[0][1:] == ["cut off", "Main East (X 1150, Y 0)"]
    assert rows[1][2].count("Main East") == 2
    assert rows[2][1] == "had no talk before"


def test_damage_that_does_nothing_says_so():
    lost = Outage(name="Old fails", points=((0, 0),), device="Old")
    aside = Fall(name="Aside", points=((50, 20), (60, 20), (60, 30)))
    cautions = " ".join(mapped(road(CHAIN[0], lost, aside, cut((70, 0)))).cautions)
    assert all(
        each in cautions for each in ("no device called Old", "Aside closes no passage", "Cut is not on")
    )
