"""What a leaky feeder gives a handheld."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from tests.feeder.cables import LOW_COAL, amplifier, at, cut, feeder, panel, road
from tests.mine.mines import ROOMS, door, grid_of, pitches, plan_of, radio, reflector
from uhfplanner.errors import InputError
from uhfplanner.files import installation
from uhfplanner.files import project as project_file
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.coverage.leakage import row_of
from uhfplanner.mine.equipment.bill import bill
from uhfplanner.mine.feeder import DataSheet
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Fall, Outage
from uhfplanner.mine.propagation import Detail
from uhfplanner.project import Project

ALONG = feeder(at(0, 2), at(20, 2))
# From a dipole's median to an isotropic antenna's mean, for Rayleigh fading.
TO_MEAN_DB = -2.15 - 10 * math.log10(math.log(2))


def signal(plan, *points, scenario=LOW_COAL):
    coverage = cover(scenario, plan, draft=True)
    return coverage.budget.signal_dbm(coverage.at(points).gain_db)


def test_a_long_row_of_sources_in_open_space_gives_the_data_sheets_figure():
    each = DataSheet(0.0, -60.0).radiated(0.7)
    power = quad(lambda x: each * (0.7 / (4 * math.pi)) ** 2 / (x**2 + 2**2), -np.inf, np.inf)[0]
    assert 10 * math.log10(power) == pytest.approx(-60)


@pytest.mark.parametrize("frequency", [136e6, 450e6, 2.4e9])
def test_its_own_entry_follows_the_data_sheet(frequency):
    places = [at(each, 2) for each in (1, 4.5, 11, 19.3)]
    found = signal(panel(ALONG), *places, scenario=LOW_COAL.changed(frequency=frequency))
    assert found == pytest.approx([30 - 0.05 * x - 60 + TO_MEAN_DB for x, _ in places], abs=0.3)


def test_the_very_ends_of_a_cable_are_beside_it():
    ends = at(1.5, 2), at(4.5, 2)  # where two cells meet
    for laid in (ends, ends[::-1]):
        assert (signal(panel(feeder(*laid)), *ends, scenario=LOW_COAL.changed(frequency=150e6)) > -35).all()


def test_the_model_carries_it_into_crosscuts_ever_weaker():
    found = signal(panel(ALONG), *(at(5, each) for each in (2, 2.5, 3, 3.5)))
    assert (np.diff(found) < 0).all()
    assert found[1] > found[0] - 25


@pytest.mark.parametrize("scenario", [LOW_COAL, ROOMS])
def test_the_row_of_sources_alone_is_within_6_db_of_the_data_sheet(scenario):
    east, north = pitches(scenario)
    coverage = cover(scenario, plan_of(grid_of(scenario, 3, 13), feeder((0, north), (12 * east, north))))
    row, waves = row_of(coverage.circuit.spans[0]), coverage.propagation
    modelled = waves.signal(row.source(scenario, Detail(-150)), Detail(-150)).on_map.gain_db
    assert abs(np.median(modelled[waves.spot_of_cell[row.cells]] - row.beside_db)) < 6


def test_no_passage_gets_more_than_the_cables_own_entry():
    plan = plan_of(grid_of(ROOMS, 5, 12), feeder((0, 45.7), (250, 45.7), loss=0.001))
    coverage = cover(ROOMS, plan, draft=True)
    assert coverage.path_gain_db.max() == pytest.approx(-60 + TO_MEAN_DB, abs=0.1)


def test_below_200_mhz_only_its_own_entry_gets_a_level():
    low_seam = LOW_COAL.changed(frequency=150e6, height=0.9)
    coverage = cover(low_seam, panel(ALONG, radio(at(25, 0))))
    heard = coverage.layout.cell_centre[coverage.gain > -300]
    assert coverage.covered.any()
    assert np.abs(heard[:, 1] - at(0, 2)[1]).max() < LOW_COAL.width / 2
    assert coverage.cautions[0].startswith("Below 200 MHz only a leaky feeder's own entry")
    with pytest.raises(InputError, match="200 MHz"):
        cover(low_seam, panel(radio(at(25, 0))))


def test_an_end_antenna_is_a_radio_with_the_power_that_is_left():
    plan, beyond = road(feeder((0, 0), (200, 0), far_end="antenna", coupling=120)), [(260, 0), (330, 0)]
    assert signal(plan, *beyond) == pytest.approx(signal(road(radio((200, 0))), *beyond) - 10, abs=0.3)


def test_an_aimed_end_antenna_looks_on_along_the_entry():
    yagi = next(each for each in road().equipment.antennas if each.form == "aimed")
    plan = road(feeder((1000, 0), (990, 0), far_end="antenna", antenna=yagi.name, coupling=120))
    ahead, behind = signal(plan, (890, 0), (1090, 0))
    assert ahead - behind > 10


def test_talk_back_sets_the_edge_once_amplifiers_add_their_noise():
    def spare(noise_figure):
        plan = road(feeder((0, 0), (900, 0)), amplifier((400, 0), 20, noise_figure=noise_figure))
        return cover(LOW_COAL, plan, draft=True).at([(100, 0)]).spare_db[0]

    assert spare(8) - spare(28) == pytest.approx(10 * math.log10(101 / 2), abs=0.05)


def test_nothing_gets_past_a_cut_under_a_low_roof():
    before, beyond = signal(road(feeder((0, 0), (2000, 0)), cut((100, 0))), (90, 0), (450, 0))
    assert before > -40
    assert beyond < -130


def test_a_span_that_is_kept_is_not_used_once_a_stopping_or_reflector_changes_it():
    def gain(*marks):
        return cover(LOW_COAL, panel(ALONG, *marks), draft=True).gain

    plain = gain()
    for mark in door(at(5, 2.3), 30), reflector(LOW_COAL, at(5, 3), 225):
        after_the_plain_one = gain(mark)
        assert (gain() == plain).all()
        assert (after_the_plain_one != plain).any()


def test_the_bill_has_each_length_and_part_whatever_is_damaged():
    main, branch = feeder((0, 0), (800, 0), far_end="head"), feeder((500, 0), (500, 300), name="Branch")
    plan = road(main, branch, amplifier((400, 0)), cut((100, 0)))
    made = bill(LOW_COAL, plan, layout_of(plan.workings))
    parts = {
        "Head end": 2,
        "Half-inch leaky feeder": 1100,
        "Line amplifier": 1,
        "Two-way splitter": 1,
        "Load": 1,
    }
    assert {each.name: each.quantity for each in made.lines} == pytest.approx(parts, abs=0.1)
    assert made.total == pytest.approx(2 * 8000 + 1100 * 15 + 1500 + 150, abs=2)
    listed = installation.items(cover(LOW_COAL, plan, draft=True))
    assert sum(each.cost for each in listed) == pytest.approx(made.total, abs=0.1)


def test_a_project_keeps_its_feeder_and_its_damage(tmp_path):
    booster, fall = (
        amplifier(at(5, 2), 18, most_output=25),
        Fall(name="Fall", points=((0, 0), (9, 0), (9, 9))),
    )
    plan = panel(
        feeder(at(0, 2), at(9, 2), at(9, 4), channels=4), booster, cut(at(7, 2)), Outage.of(booster), fall
    )
    project_file.save(Project(scenario=LOW_COAL.changed(frequency=150e6), plan=plan), tmp_path / "a.uhfplan")
    assert project_file.load(tmp_path / "a.uhfplan").plan.marks == plan.marks
