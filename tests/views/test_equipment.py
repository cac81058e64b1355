from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from tests.equipment.msi import msi
from tests.mine import mines
from tests.views.driving import click, menu, turn_to, type_into
from uhfplanner.mine.plan.equipment import standard_equipment
from uhfplanner.mine.plan.products import AntennaType
from uhfplanner.model.units import RATE
from uhfplanner.project import Project
from uhfplanner.views.equipment.editor import EquipmentEditor

PLAN = mines.plan_of(mines.crossing(6, 150), replace(mines.radio((-80, 0)), antenna="Yagi"))


@pytest.fixture
def planned(window):
    window.session.open(Project(scenario=mines.COAL, plan=PLAN))
    return window


def edit(window, name):
    menu(window, "Edit", "Equipment list")
    editor = next(each for each in window.findChildren(EquipmentEditor) if each.isVisible())
    editor.tree.setCurrentItem(editor.tree.findItems(name, Qt.MatchFlag.MatchRecursive)[-1])
    return editor


def test_a_type_is_renamed_and_priced_in_one_step_and_its_radios_follow(planned):
    editor = edit(planned, "Yagi")
    type_into(editor.form.name, "Our Yagi")
    type_into(editor.form.forms[AntennaType].rows["price"].box, "410")
    type_into(editor.form.forms[AntennaType].rows["gain"].box, "9 dBd")
    assert planned.session.project.plan is PLAN
    click(editor, "OK")
    plan = planned.session.project.plan
    yagi = plan.equipment.find("antennas", plan.marks[0].antenna)
    assert (yagi.name, yagi.price, yagi.price_assumed, yagi.gain) == ("Our Yagi", 410, False, 11.15)
    planned.session.history.undo()
    assert planned.session.project.plan is PLAN


def test_a_type_in_use_a_taken_name_and_a_bad_pattern_are_refused(planned, user, tmp_path):
    editor = edit(planned, "Yagi")
    click(editor, "&Remove")
    type_into(editor.form.name, "Panel")
    (path := tmp_path / "cut short.msi").write_text(msi()[:200])
    user.path = path
    click(editor, "Import a &pattern…")
    assert "used by Base" in user.told[0]
    assert "cut short.msi" in user.told[1]
    assert "“Panel” twice" in editor.form.problem.text()
    assert editor.equipment == standard_equipment()


def test_a_data_sheet_takes_a_new_row_and_keeps_the_rest_exactly(planned):
    editor, old = edit(planned, "Half-inch foam coax"), standard_equipment().coaxes[0]
    model = editor.form.sheet.model()
    model.setData(model.index(3, 0), "300")
    model.setData(model.index(3, 1), "much")
    assert "Row 4" in editor.form.problem.text()
    model.setData(model.index(3, 1), "4 dB/100m")
    assert editor.equipment.coaxes[0].losses == (
        old.losses[0],
        (300e6, RATE.read("4 dB/100m")),
        *old.losses[1:],
    )


def test_a_dropped_pattern_is_plotted_and_the_list_is_carried_on(planned, start, user, tmp_path):
    (path := tmp_path / "yagi.msi").write_text(msi("7"))
    planned.open(path)
    editor = planned.findChild(EquipmentEditor)
    assert editor.form.plots.isVisible()
    assert editor.form.plots.antenna.name == "Synthetic Yagi"
    assert "9.15 dBi" in editor.said.text()
    user.path = tmp_path / "ours.uhfequipment"
    click(editor, "&Export the list…")
    click(editor, "OK")

    later = start()
    turn_to(later, "Mine").sources.start_blank()
    assert later.session.project.plan.equipment == planned.session.project.plan.equipment != PLAN.equipment

    later.session.open(Project(plan=PLAN))
    editor = edit(later, "Omni")
    click(editor, "&Import a list…")
    assert "Synthetic Yagi" in editor.equipment.names("antennas")
