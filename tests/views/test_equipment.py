import math
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.equipment.msi import msi
from tests.mine import mines
from tests.views.driving import choose, click, click_map, drag_map, menu, settle, turn_to, type_into
from uhfplanner.mine.plan import Place
from uhfplanner.mine.plan.equipment import standard_equipment
from uhfplanner.mine.plan.products import AntennaType
from uhfplanner.model.units import RATE
from uhfplanner.project import Project
from uhfplanner.views.equipment.editor import EquipmentEditor
from uhfplanner.views.mine.antennas import arrow_tips
from uhfplanner.views.mine.symbols import SIZE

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


def test_an_antenna_is_chosen_and_aimed_by_dragging_its_arrow(window):
    window.session.open(Project(scenario=mines.COAL, plan=PLAN.changing(0, antenna="")))
    page = turn_to(window, "Mine")
    click_map(page, (-80, 0))
    choose(page.marks.radio_form.antenna.rows["antenna"].combo, "Yagi")
    east = settle(page).coverage.gain[cell := page.coverage.layout.nearest_cell((100, 0))[0]]
    assert page.plan.marks[0].azimuth == pytest.approx(math.pi / 2)  # down the longer way
    [(_, tip)] = arrow_tips(page.plan.marks[0], page.plan.equipment, SIZE / page.canvas.camera.scale)
    drag_map(page, tip, (-80, 40), (-140, 3))
    assert (page.plan.marks[0].at, page.plan.marks[0].azimuth) == ((-80, 0), pytest.approx(1.5 * math.pi))
    assert east - page.coverage.gain[cell] == pytest.approx(18, abs=1)
    window.session.history.undo()
    assert page.plan.marks[0].azimuth == pytest.approx(math.pi / 2)


def test_a_second_antenna_is_hung_moved_billed_reported_and_taken_down(planned, user, tmp_path):
    page = turn_to(planned, "Mine")
    click_map(page, (-80, 0))
    click(form := page.marks.radio_form, "Add an antenna")
    drag_map(settle(page), page.plan.marks[0].points[1], (-20, 0), (0, 70))
    choose(form.antenna.rows["polarization"].combo, "Vertical")
    assert [each.polarization for each in settle(page).plan.marks[0].mountings.values()] == ["", "v"]
    assert "vertical and horizontal" in page.antennas.text()

    planned.session.set_system("m")
    user.path = tmp_path / "bill.csv"
    settle(page).exports()["Bill of materials (CSV)…"]()
    coax = next(line for line in user.path.read_text("utf-8").splitlines() if "coax" in line).split(",")
    assert (float(coax[1]), coax[2], coax[5]) == (pytest.approx(150, abs=2), "m", "assumed")
    user.path = tmp_path / "report.pdf"
    planned.export_report()
    settle(planned.reporting)
    text = " ".join(" ".join(each.extract_text() for each in PdfReader(user.path).pages).split())
    assert all(each in text for each in ("Bill of materials", "Base, antenna 2", "Two-way splitter", "Total"))

    click(form, "Remove")
    assert page.plan.marks == PLAN.marks


def test_a_handheld_is_heard_with_nothing_installed_and_the_project_is_untouched(window):
    places = Place(name="Refuge", points=((100, 0),)), Place(name="Shop", points=((0, 140),))
    quiet = mines.COAL.changed(rx_power=-5.0)
    window.session.open(project := Project(scenario=quiet, plan=PLAN.adding(*places)))
    click_map(page := turn_to(window, "Mine"), (60, 0), tool="Handheld")
    assert page.headline.text().startswith("With nothing installed")
    assert "In reach: Refuge. Out of reach: Shop." in page.detail.text()
    assert page.antennas.text() == "Both handhelds flat"
    assert window.session.project is project
    briefed = type(page)(window.session, page.captured())
    assert briefed.shown_plan().marks[-1].at == pytest.approx(page.shown_plan().marks[-1].at, abs=0.01)
    briefed.deleteLater()
    QTest.keyClick(page.canvas, Qt.Key.Key_Escape)
    assert settle(page).headline.text().startswith("The crew can talk")
