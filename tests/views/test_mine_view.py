"""The Mine view, worked with the mouse and the keys, and read from what is on the map."""

import csv
import math
import re
import time

import ezdxf
import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QImage
from PySide6.QtTest import QTest

from tests.plans import EAST, NORTH, PITCH, at, grid_plan, write_drawing
from tests.views.driving import (
    LEFT,
    choose,
    click,
    click_map,
    colour_at,
    drag_map,
    enter,
    menu,
    pixel,
    plotted,
    previewed,
    row,
    settle,
    turn_to,
    type_into,
)
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Radio, Route
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.project import Project
from uhfplanner.views.controls.widgets import Toggle
from uhfplanner.views.pages import PAGES

TALK, NO_TALK = "#2f96d8", ("#6e1f24", "#f6c945")
FAR_CROSSCUT = at(18, 5.5)


@pytest.fixture
def page(window):
    scenario = Project().scenario.changed(extra_margin=15)  # so that the far crosscuts need a reflector
    window.session.open(Project(scenario=scenario, plan=grid_plan()))
    return turn_to(window, "Mine")


def share(page):
    return int(re.search(r"(\d+) %", page.headline.text())[1])


def test_the_example_shows_what_reflectors_do_and_fits_the_screen(window):
    menu(window, "File", "Open an example", "Limestone")
    page = settle(window.workspace.page)
    with_them = share(page)
    click(page, "Reflectors")
    assert share(settle(page)) < with_them - 5
    assert window.session.history.isClean()
    for title in PAGES:
        turn_to(window, title)
        assert window.centralWidget().viewport().size() == window.centralWidget().widget().size(), title
    assert (window.width(), window.height()) == (1366, 705)


def test_a_plan_is_generated_to_order(window, qtbot):
    page = turn_to(window, "Mine")
    click(page, "Generate a plan…")
    type_into(page.sources.dialog.form.rows["entries"].box, "4")
    type_into(page.sources.dialog.form.rows["crosscuts"].box, "6")
    dialog = previewed(qtbot, page)
    dialog.form.rows["entries"].slider.setFocus()
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert settle(page).plan.workings.pillars == 3 * 5
    assert page.headline.text().startswith("Place a radio")


def test_a_dropped_drawing_is_previewed_corrected_and_imported(window, qtbot, tmp_path):
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(write_drawing(tmp_path / "Mine &amp; né 2.DXF")))])
    window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, LEFT, Qt.KeyboardModifier.NoModifier)
    )
    qtbot.waitUntil(lambda: window.workspace.title == "Mine")
    page = window.workspace.page
    dialog = previewed(qtbot, page)
    assert re.match(r"60 pillars, in rooms (39|40|41)", dialog.summary.text())
    dialog.notes.fold.click()
    dialog.notes.list.setCurrentRow(0)
    assert len(dialog.notes.positions) == 1
    choose(dialog.form.rows["units"].combo, "Yard")
    assert re.search(r"rooms 1[12]\d ft", previewed(qtbot, page).summary.text())
    choose(dialog.form.rows["units"].combo, "Feet")
    QTest.keyClick(previewed(qtbot, page).focusWidget(), Qt.Key.Key_Return)
    assert settle(page).coverage.layout.room_width == pytest.approx(40 * 0.3048, rel=0.01)
    window.session.history.undo()
    assert window.session.project.plan is None


def test_a_dwg_gets_its_remedy_and_changes_nothing(window, page, qtbot, tmp_path):
    (path := tmp_path / "mine.dwg").write_bytes(b"AC1032" + bytes(200))
    window.open(path)
    dialog = previewed(qtbot, page)
    assert "DXF" in dialog.problem.text()
    assert not dialog.take.isEnabled()
    dialog.reject()
    assert window.session.history.isClean()


def test_a_reflector_snaps_aims_and_lights_its_crosscut(window, page):
    assert colour_at(page, at(10.5, 3)) == TALK
    assert colour_at(page, FAR_CROSSCUT) in NO_TALK
    click_map(page, at(18.2, 3.1), tool="Reflector")
    reflector = page.plan.marks[-1]
    assert reflector.at == pytest.approx(at(18, 3), abs=0.1)
    assert math.degrees(reflector.azimuth) == pytest.approx(315, abs=0.1)  # a V that points west
    assert colour_at(page, FAR_CROSSCUT) == TALK
    page.marks.list.item(1).setCheckState(Qt.CheckState.Unchecked)
    assert colour_at(settle(page), FAR_CROSSCUT) in NO_TALK
    menu(window, "Edit", "Undo")
    assert colour_at(settle(page), FAR_CROSSCUT) == TALK


def test_a_drag_is_one_step_and_ends_on_the_newest_map(window, page):
    drag_map(page, at(0, 3), *(at(column, 3) for column in range(3, 19, 3)))
    assert page.coverage.radios[0].at == pytest.approx(at(18, 3), abs=1.5)
    assert colour_at(page, FAR_CROSSCUT) == TALK
    assert window.session.history.count() == 1


def test_a_device_is_named_placed_by_its_coordinates_and_deleted(window, page, user):
    click_map(page, at(0, 3))
    type_into(page.marks.name, "<i>Portal</i> & co")
    type_into(page.marks.position, "150, 75")
    assert (page.plan.marks[0].name, page.plan.marks[0].at) == ("<i>Portal</i> & co", pytest.approx(at(2, 1)))
    type_into(page.marks.position, "37, 37")
    assert "lies in rock" in user.told[0]
    page.canvas.setFocus()
    QTest.keyClick(page.canvas, Qt.Key.Key_Delete)
    assert not settle(page).plan.marks


def test_the_keys_alone_place_a_radio(window):
    window.session.open(Project(plan=grid_plan(radio=None)))
    page = turn_to(window, "Mine")
    QTest.keyClick(page.canvas, "2")
    QTest.keyClick(page.canvas, Qt.Key.Key_Right)
    QTest.keyClick(page.canvas, Qt.Key.Key_Space)
    assert settle(page).plan.active(Radio)[0].at == pytest.approx(at(10, 3), abs=PITCH / 2)


def test_hovering_and_clicking_give_the_level_of_the_distance_view(window, page):
    study = DistanceStudy(window.session.scenario)
    expected = study.budget.signal_dbm(study.gain_db(np.array([12.5 * PITCH])))[0]
    level = re.match(r"Talk: −(\d+) dBm", page.canvas.describe(at(12.5, 3)))[1]
    assert -int(level) == pytest.approx(expected, abs=1.5)
    click_map(page, at(12.5, 3))
    walked, signal = plotted(page.chart)["From Base"]
    assert (walked[-1], signal[-1]) == (pytest.approx(12.5 * 75, abs=5), pytest.approx(expected, abs=1))
    click_map(page, at(2, 4.5))
    assert any("corner" in rule.label for rule in page.chart.figure.rules)
    QTest.keyClick(page.canvas, Qt.Key.Key_Escape)
    assert not page.chart.isVisible()


def test_a_stopping_takes_its_loss(window, page):
    before = page.coverage.at(at(20, 3)).gain_db[0]
    click_map(page, at(15.5, 3), tool="Stopping")
    type_into(page.marks.forms[type(page.plan.marks[-1])].rows["loss"].box, "22")
    assert settle(page).coverage.at(at(20, 3)).gain_db[0] == pytest.approx(before - 22, abs=0.5)


def test_a_region_and_a_belt_weaken_the_entry(window, page):
    levels = [page.coverage.at(at(20, 3)).gain_db[0]]
    click_map(page, at(1, 3), at(19, 3), tool="Belt")
    levels.append(page.coverage.at(at(20, 3)).gain_db[0])
    click_map(page, at(5, 2.5), at(15, 2.5), at(15, 3.5), at(5, 3.5), at(5, 2.5), tool="Region")
    type_into(page.marks.forms[type(page.plan.marks[-1])].rows["roughness"].box, "12 in")
    assert levels[0] > levels[1] > settle(page).coverage.at(at(20, 3)).gain_db[0]


def test_a_passage_is_closed_and_opened_again(window, page):
    pillars, before = page.plan.workings.pillars, page.coverage.at(at(20, 3)).gain_db[0]
    click_map(page, at(10.5, 3), tool="Close")
    assert page.plan.workings.pillars == pillars - 1
    assert page.coverage.at(at(20, 3)).gain_db[0] < before - 30
    click_map(page, at(10, 3), at(11, 3), tool="Open")
    assert page.plan.workings.pillars == pillars
    assert page.coverage.at(at(20, 3)).gain_db[0] == pytest.approx(before, abs=0.5)


@pytest.mark.parametrize("colouring", ["Signal", "Margin", "Best radio"])
def test_each_colouring_paints_the_map_as_its_legend_says(page, colouring):
    click(page, colouring)
    colours = [colour for _, colour in settle(page).canvas.picture.shading.keys]
    assert colours.index(colour_at(page, at(1.5, 3))) == len(colours) - 1
    assert colours.index(colour_at(page, FAR_CROSSCUT)) < len(colours) / 2


def test_a_new_frequency_repaints_the_map(window, page):
    before = share(page)
    enter(window, "frequency", "2400")
    assert share(page) != before
    assert "1,000 MHz" in page.cautions.text()
    assert row(window, "frequency").box.text() == "2,400 MHz"


def test_exports_are_in_the_drawings_own_coordinates(window, page, user, tmp_path):
    for entry, name in (("Map", "map.png"), ("Coverage table", "map.csv"), ("Coverage layers", "map.dxf")):
        user.path = tmp_path / name
        menu(window, "File", "Export from", entry)
    assert QImage(str(tmp_path / "map.png")).width() == 2 * page.canvas.width()
    rows = list(csv.DictReader((tmp_path / "map.csv").read_text("utf-8-sig").splitlines()))
    assert max(float(each["x"]) for each in rows) == pytest.approx(20 * 75, abs=20)
    talk = sum(float(each["length_m"]) for each in rows if each["state"] == "talk")
    assert 100 * talk / sum(float(each["length_m"]) for each in rows) == pytest.approx(
        share(page) + 0.5, abs=0.6
    )
    radio = ezdxf.readfile(tmp_path / "map.dxf").modelspace().query('CIRCLE[layer=="UHF Radios"]')[0]
    assert tuple(radio.dxf.center)[:2] == pytest.approx((0, 225))


def test_devices_carry_over_to_a_newer_drawing(window, qtbot, tmp_path):
    page = turn_to(window, "Mine")
    for crosscuts in (6, 11):
        window.open(write_drawing(tmp_path / "mine.dxf", crosscuts=crosscuts))
        QTest.mouseClick(previewed(qtbot, page).take, LEFT)
        frame = settle(page).plan.workings.frame
        if crosscuts == 6:
            click_map(page, frame.to_local((EAST + 150, NORTH + 75)), tool="Radio")
    assert frame.to_drawing(page.plan.marks[0].at) == pytest.approx((EAST + 150, NORTH + 75), abs=2)


def test_the_plan_is_saved_inside_the_project(window, page, user, tmp_path):
    click_map(page, at(18, 3), tool="Reflector")
    user.path = tmp_path / "mine.uhfplan"
    menu(window, "File", "Save")
    saved = project_file.load(user.path).plan
    assert saved.marks == page.plan.marks
    assert saved.workings.openings.equals_exact(page.plan.workings.openings, 0)


def test_cancelling_leaves_no_old_map_to_be_mistaken_for_the_new(window, page):
    window.session.set_values("tune", frequency=900e6)
    page.live.runner.cancel()
    assert page.coverage is None
    assert colour_at(settle(page), at(10.5, 3)) != TALK
    click(page, "Work it out")
    assert colour_at(settle(page), at(10.5, 3)) == TALK


def test_a_panned_map_is_the_one_that_would_be_painted_afresh(page):
    def pixels():
        image = page.canvas.grab().toImage()
        return np.array(image.constBits(), dtype=int)

    page.canvas.look(page.canvas.camera.zoomed(3, page.canvas.camera.pixel(at(10, 3))))
    for step in [QPointF(-70, 9)] * 10 + [QPointF(15, -11)] * 3:
        page.canvas.look(page.canvas.camera.panned(step))
        panned = pixels()
    click(page, "Signal")
    pixels()
    click(page, "Talk")
    page.canvas.setFocus()
    assert np.mean(np.abs(pixels() - panned) > 30) < 0.002


def test_an_old_map_is_taken_down_once_the_new_one_is_slow_to_come(window, page, qtbot, monkeypatch):
    def forever(scenario, plan, progress, draft):
        while True:
            progress(0.5, "Following the signal")
            time.sleep(0.01)

    monkeypatch.setattr("uhfplanner.views.mine.live.cover", forever)
    window.session.set_values("tune", frequency=900e6)
    qtbot.waitUntil(lambda: page.headline.text().startswith("Working out"))
    assert colour_at(page, at(10.5, 3)) != TALK


@pytest.mark.parametrize("interruption", ["Delete", "Undo"])
def test_an_edit_in_mid_drag_ends_the_drag(window, page, interruption):
    click_map(page, at(5.5, 5), tool="Stopping")
    QTest.mousePress(page.canvas, LEFT, pos=pixel(page, at(0, 3)))
    QTest.mouseMove(page.canvas, pixel(page, at(2, 3)))
    page.delete_selected() if interruption == "Delete" else menu(window, "Edit", "Undo")
    marks = page.plan.marks
    QTest.mouseMove(page.canvas, pixel(page, at(9, 1)))
    QTest.mouseRelease(page.canvas, LEFT, pos=pixel(page, at(9, 1)))
    assert settle(page).plan.marks == marks
    assert not window.session.holding


def test_tab_leads_from_the_tools_to_the_map(window, page):
    page.toolbox.findChild(Toggle).setFocus()
    for _ in range(2):
        QTest.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
    assert page.canvas.hasFocus()


def test_closing_an_escapeway_says_so(window, page, user):
    window.session.edit("mark", plan=page.plan.adding(Route(name="Way out", points=(at(1, 3), at(9, 3)))))
    click_map(settle(page), at(4.5, 1), at(4.5, 3), tool="Close")
    assert [each.partition(".")[0] for each in user.told] == ["This closes Way out"]
