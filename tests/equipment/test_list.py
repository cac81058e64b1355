import json
import math
from dataclasses import replace

import pytest

from tests.equipment.msi import msi
from tests.mine import mines
from uhfplanner.errors import InputError
from uhfplanner.files import pattern as pattern_file
from uhfplanner.files import project as project_file
from uhfplanner.mine.equipment.bill import bill
from uhfplanner.mine.equipment.wiring import wire
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Mounting, Radio
from uhfplanner.mine.plan.equipment import standard_equipment
from uhfplanner.project import Project

SCENARIO = mines.ROOMS.changed(frequency=450e6, tx_cable_loss=1.0)
NODE = Radio(
    name="Node",
    points=((-40, 0), (0, 60), (-140, 0)),
    model="Node, 1 W",
    own_antenna=False,
    fed=(Mounting(antenna="Yagi", height=2.0), Mounting(antenna="Panel", azimuth=4.7, polarization="h")),
)
PLAN = mines.plan_of(mines.crossing(6, 200), NODE)


def wired(radio):
    return wire(radio, SCENARIO, PLAN.equipment, layout_of(PLAN.workings))


def test_a_value_is_the_radio_s_own_or_its_type_s_or_the_scenario_s():
    radios = replace(NODE, power=12.0), NODE, replace(NODE, model="")
    assert [wired(each).power for each in radios] == [12, 30, SCENARIO.tx_power]
    hung = [(each.height, each.polarization) for each in wired(NODE).outlets]
    assert hung == [(2, SCENARIO.polarization), (SCENARIO.tx_height, "h")]


def test_coax_goes_round_the_corner_and_loses_what_its_data_sheet_says():
    for outlet in wired(NODE).outlets:
        assert outlet.coax.length == pytest.approx(100, abs=0.1)
        assert outlet.loss_db == pytest.approx(1 + 10 * math.log10(2) + 0.3 + 5.2 + 2 * 0.5, abs=0.01)


def test_the_bill_adds_like_lines_and_leaves_out_what_is_off():
    plan = PLAN.adding(mines.radio((0, 0), role="repeater"), replace(NODE, on=False))
    made = bill(SCENARIO, plan, layout_of(plan.workings))
    assert {line.name: round(line.quantity) for line in made.lines} == {
        "Node, 1 W": 1,
        "Two-way splitter": 1,
        "Yagi": 1,
        "Panel": 1,
        "Half-inch foam coax": 200,
        "Repeater": 1,
    }
    assert made.total == pytest.approx(3500 + 150 + 250 + 300 + 200 * 12 + 5000, abs=3)
    assert all(line.assumed for line in made.lines)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"model": "Walkie"}, "no radio “Walkie”"),
        ({"points": ((0, 0),) * 6, "fed": (Mounting(),) * 5}, "no splitter with 5 ways"),
    ],
)
def test_a_radio_that_the_list_cannot_supply_is_refused_by_name(changes, words):
    with pytest.raises(InputError, match=f"Node: .*{words}"):
        PLAN.changing(0, **changes)


def test_the_list_and_each_radio_s_values_survive_saving(tmp_path):
    (tmp_path / "a.msi").write_text(msi())
    equipment = PLAN.equipment.putting("antennas", pattern_file.read(tmp_path / "a.msi")[0])
    project_file.save(Project(plan=replace(PLAN, equipment=equipment)), tmp_path / "project")
    project_file.save_equipment(equipment, tmp_path / "list")
    assert project_file.load(tmp_path / "project").plan.marks == (NODE,)
    assert [project_file.load_equipment(tmp_path / each) for each in ("project", "list")] == [equipment] * 2


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda shelves: shelves["antennas"][1].update(price=-1), "Yagi: Price"),
        (lambda shelves: shelves["antennas"][1].update(gain="high"), "antennas.1.gain"),
        (lambda shelves: shelves["antennas"][1].update(name="Omni"), "“Omni” twice"),
        (lambda shelves: shelves["antennas"][1].update(gian=3), "gian"),
        (lambda shelves: shelves["coaxes"][0].update(losses=[]), "at least one row"),
    ],
)
def test_a_damaged_list_is_refused_with_the_field(tmp_path, spoil, words):
    project_file.save_equipment(standard_equipment(), path := tmp_path / "list")
    spoil((document := json.loads(path.read_text("utf-8")))["equipment"])
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"“list” is damaged.*{words}"):
        project_file.load_equipment(path)


def test_a_reflector_takes_its_type_s_size_and_price():
    plan = mines.plan_of(mines.crossing(6, 200), mines.reflector(SCENARIO, (0, 0)))
    kind = replace(plan.equipment.reflectors[0], name="Plate", shape="plate", width=2.5, height=1.5, price=77)
    plan = replace(plan, equipment=plan.equipment.putting("reflectors", kind)).changing(0, model="Plate")
    assert (plan.marks[0].shape, plan.marks[0].width, plan.marks[0].height) == ("plate", 2.5, 1.5)
    assert bill(SCENARIO, plan, layout_of(plan.workings)).total == 77
