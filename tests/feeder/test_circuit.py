"""The level and the noise in the cable, against closed forms."""

import math
from dataclasses import replace

import pytest
import shapely

from tests.feeder.cables import LOW_COAL, amplifier, at, circuit_of, cut, feeder, level, panel, road
from tests.mine import shapes
from tests.mine.mines import plan_of
from uhfplanner.errors import InputError
from uhfplanner.mine.feeder import with_amplifiers, words
from uhfplanner.mine.plan import Amplifier, Fall, Outage

MAIN = feeder((0, 0), (2000, 0))


def near(value):
    return pytest.approx(value, abs=0.02)


def warnings(plan):
    return " ".join(words.cautions(circuit_of(plan)))


def test_the_level_falls_at_the_data_sheets_slope():
    circuit = circuit_of(road(MAIN), LOW_COAL.changed(tx_cable_loss=2))
    assert [level(circuit, (x, 0)) for x in (0, 100, 1900)] == near([28, 23, -67])


def test_the_built_in_cable_is_its_printed_data_sheet():
    circuit = circuit_of(road(feeder((0, 0), (2000, 0), loss=None, coupling=None)))
    sheet = circuit.sheet(circuit.cabling.cables[0])
    assert 100 * sheet.loss_db_per_m == near(5.74)
    assert sheet.median_coupling_db == pytest.approx(62 - 11.3, abs=0.05)  # Rayleigh's 95 % and median


def test_a_95_percent_figure_is_the_same_cable_as_its_median():
    one, other = (circuit_of(road(each)) for each in (MAIN, replace(MAIN, coupling=71.31, quoted="95%")))
    assert one.spans[0].sheet.beside_db == near(other.spans[0].sheet.beside_db)


@pytest.mark.parametrize(("branches", "excess"), [(1, 0.3), (2, 0.4)])
def test_a_splitter_shares_the_power_evenly(branches, excess):
    ends = [(500, 400), (500, -400)][:branches]
    circuit = circuit_of(road(MAIN, *(feeder((500, 0), end, loss=None, coupling=None) for end in ends)))
    beyond = 30 - 30 - 10 * math.log10(branches + 1) - excess
    assert len(circuit.heads) == 1
    assert [level(circuit, each) for each in ((400, 0), (600, 0), (500, 100))] == near([10, beyond, beyond])


def test_a_cable_that_carries_on_from_anothers_end_needs_no_splitter():
    circuit = circuit_of(road(feeder((0, 0), (300, 0)), feeder((300, 0), (900, 0), name="More")))
    assert level(circuit, (400, 0)) == near(10)


@pytest.mark.parametrize("count", [1, 2, 4])
def test_like_amplifiers_in_cascade_follow_friis(count):
    """Each stage is a loss L and then a gain L with a noise factor F, and adds F - 1/L to the head's F."""
    circuit = circuit_of(road(MAIN, *(amplifier((400 * (n + 1), 0), 20) for n in range(count))))
    factor, head = 10**0.8, circuit.heads[0]
    rise = 10 * math.log10((factor + count * (factor - 0.01)) / factor)
    assert circuit.noise_rise_db(head) == near(rise)
    assert circuit.budget(head).talk_back_db == near(-140 + rise)
    assert circuit.budget(head).talk_out_db == near(-140)
    assert level(circuit, (400 * count + 100, 0)) == near(25)


def test_the_noise_of_every_branch_adds_so_that_n_alike_cost_ten_log_n():
    def rise(*places):
        branch = feeder((500, 0), (500, 400), name="Branch")
        circuit = circuit_of(road(MAIN, branch, *(amplifier(each, noise_figure=30) for each in places)))
        return circuit.noise_rise_db(circuit.heads[0])

    assert rise((400, 0), (700, 0), (1000, 0), (500, 200)) - rise((400, 0)) == pytest.approx(6.02, abs=0.05)


def test_an_overdriven_amplifier_is_held_to_its_output_which_the_channels_share():
    plan = road(replace(MAIN, channels=4), amplifier((100, 0), 20, most_output=30))
    assert level(circuit_of(plan), (200, 0)) == near(30 - 6.02 - 5)
    assert "Amplifier at 100,0 is overdriven by 21.0 dB" in warnings(plan)


def test_a_starved_amplifier_is_named_and_a_well_fed_one_is_not():
    assert "Amplifier at 900,0 is starved: it gets -15 dBm" in warnings(road(MAIN, amplifier((900, 0), 20)))
    assert warnings(road(MAIN, amplifier((400, 0), 20))) == ""


@pytest.mark.parametrize(
    "damage",
    [
        cut((400, 0)),
        Outage.of(amplifier((400, 0))),
        Fall(name="Fall", points=((390, -9), (410, -9), (410, 9), (390, 9))),
    ],
)
def test_all_beyond_a_break_is_dead_unless_it_is_fed_from_both_ends(damage):
    marks = amplifier((400, 0)), damage
    single = circuit_of(road(feeder((0, 0), (800, 0)), *marks))
    assert (level(single, (300, 0)), level(single, (450, 0)), single.stages) == (near(15), None, [])
    both = circuit_of(road(feeder((0, 0), (800, 0), far_end="head"), *marks))
    assert [level(both, (x, 0)) for x in (300, 450)] == near([15, 12.5])


def test_two_head_ends_meet_in_the_middle():
    circuit = circuit_of(road(feeder((0, 0), (800, 0), far_end="head")))
    assert [level(circuit, (x, 0)) for x in (100, 400, 700)] == near([25, 10, 25])


@pytest.mark.parametrize("first", [0, 2])
def test_a_ring_survives_a_cut(first):
    ring = feeder(at(first, 0), at(10, 0), at(10, 4), at(2, 4), at(2, 0), far_end="joined")
    circuit = circuit_of(panel(ring, cut(at(5.5, 0))))
    assert (circuit.dead, circuit.cabling.faults) == ([], [])
    assert circuit_of(panel(replace(ring, far_end="load"), cut(at(5.5, 0)))).dead


def test_a_cable_follows_the_entries_round_the_pillars():
    course = circuit_of(panel(feeder(at(0, 0), at(6, 3)))).cabling.cables[0].course
    assert course.length == pytest.approx(sum(at(6, 3)), abs=0.1)
    assert panel().workings.openings.contains(shapely.LineString(course.points))


def test_what_cannot_be_connected_is_named_and_the_rest_still_works():
    apart = shapes.whole(shapes.tunnel(5, (0, 0), (300, 0)), shapes.tunnel(5, (0, 99), (300, 99)))
    plan = plan_of(apart, feeder((10, 0), (200, 0), (200, 99), name="Main"), amplifier((100, 99)))
    assert "Main would have to go through rock" in warnings(plan)
    assert "Amplifier at 100,99 is not on a leaky feeder" in warnings(plan)
    assert level(circuit_of(plan), (110, 0)) == near(25)


def test_amplifiers_are_placed_every_20_db():
    placed = with_amplifiers(LOW_COAL, road(MAIN))
    assert [each.at[0] for each in placed.active(Amplifier)] == pytest.approx([400, 800, 1200, 1600], abs=0.1)
    assert with_amplifiers(LOW_COAL, placed) == placed


@pytest.mark.parametrize("far_end", ["load", "head"])
@pytest.mark.parametrize("output", [20, 37])
def test_placed_amplifiers_leave_no_branch_weak_and_none_starved(far_end, output):
    marks = replace(MAIN, far_end=far_end), feeder((500, 0), (500, 400), name="Branch")
    plan = with_amplifiers(LOW_COAL, road(*marks), like=amplifier((0, 0), most_output=output))
    for circuit in map(circuit_of, (plan, plan.adding(cut((20, 0))), plan.adding(cut((1980, 0))))):
        assert 30 + min(each.end_db for each in circuit.spans) >= min(output, 30) - 23.01
        assert {each.state for each in circuit.stages} <= {"working"}


@pytest.mark.parametrize("rungs", [(4, 8, 12), (3, 6, 9, 12, 15), (5, 7, 9, 11, 20)])
@pytest.mark.parametrize("sag_db", [20, 27])
def test_joining_cables_into_rings_starves_no_placed_amplifier(rungs, sag_db):
    loop = feeder(at(0, 0), at(30, 0), at(30, 2), at(0, 2), far_end="head")
    across = (feeder(at(each, 0), at(each, 2), name=f"Rung {each}", far_end="joined") for each in rungs)
    plan = with_amplifiers(LOW_COAL, panel(loop, *across), sag_db=sag_db)
    assert {each.state for each in circuit_of(plan).stages} == {"working"}


def test_one_amplifier_before_a_splitter_does_for_one_on_each_branch():
    marks = feeder((200, 0), (800, 0)), feeder((500, 0), (500, 300), name="Branch")
    (only,) = with_amplifiers(LOW_COAL, road(*marks)).active(Amplifier)
    assert only.at == pytest.approx((498, 0), abs=0.1)


def test_an_amplifier_left_off_the_cable_is_used_again():
    stray = amplifier((500, 300), noise_figure=5)
    (moved,) = with_amplifiers(LOW_COAL, road(feeder((0, 0), (700, 0)), stray)).active(Amplifier)
    assert (moved.name, moved.noise_figure, moved.at) == (stray.name, 5, pytest.approx((400, 0), abs=0.1))


def test_amplifiers_that_cannot_keep_up_are_refused():
    with pytest.raises(InputError, match="over 500 amplifiers"):
        with_amplifiers(LOW_COAL, road(MAIN), like=amplifier((0, 0), 0))
