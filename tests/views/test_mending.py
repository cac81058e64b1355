"""Mending and marking a plan in the window: its crossings, walls, labels, doubts and drawing."""

import json
import re
from dataclasses import replace

import ezdxf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from tests.files.drawings import two_sheets
from tests.plans import EAST, NORTH, PITCH, at, grid_plan, write_drawing
from tests.views.driving import (
    LEFT,
    choose,
    click,
    click_map,
    colour_at,
    drag_map,
    menu,
    previewed,
    settle,
    turn_to,
    type_into,
)
from uhfplanner.cli import main
from uhfplanner.files import project as project_file
from uhfplanner.mine.editing.crossings import roadway_names
from uhfplanner.mine.editing.ground import blank_plan
from uhfplanner.mine.plan import Label, Note, Radio, Stopping
from uhfplanner.project import Project
from uhfplanner.views.pages import PAGES

DOUBT = Note("Some ribs bound no opening.", "RIBS", (at(5, 1),), doubt=True)


def marked_plan():
    plan = grid_plan(4, 7, radio=(0, 1))
    labels = (Label("2 Left", at(-0.7, 1)), *(Label(f"XC {each}", at(each, -0.6)) for each in range(7)))
    walls = (
        Stopping(
            name=f"Wall {each}", points=(at(each, 1.5),), drawn=True, use="door" if each == 3 else "stopping"
        )
        for each in range(1, 5)
    )
    notes = DOUBT, Note("Closed gaps: 2 on layer RIBS.", "RIBS", (at(1, 1), at(2, 1)))
    return replace(plan, workings=replace(plan.workings, labels=labels), notes=notes).adding(*walls)


@pytest.fixture
def page(window):
    window.session.open(Project(plan=marked_plan()))
    return turn_to(window, "Mine")


def outline(page, tool, *points):
    click_map(page, *points, tool=tool)
    QTest.keyClick(page.canvas, Qt.Key.Key_Return)
    settle(page)


def answer(page, words):
    popup = next(each for each in page.findChildren(QMenu) if each.isVisible())
    next(each for each in popup.actions() if words in each.text()).trigger()
    popup.close()
    settle(page)


def is_dark(page, point):
    """The pixel that holds the point, which is not always the nearest."""
    x, y = page.canvas.camera.pixel(point).toTuple()
    return page.canvas.grab().toImage().pixelColor(int(x), int(y)).value() < 70


def test_a_blank_plan_is_shown_saved_and_drawn_on(window, user, tmp_path):
    page = turn_to(window, "Mine")
    click(page, "Draw one by hand")
    for title in PAGES:
        turn_to(window, title).grab()
    user.path = tmp_path / "blank.uhfplan"
    menu(window, "File", "Save")
    assert project_file.load(user.path).plan.workings.openings.is_empty
    click_map(turn_to(window, "Mine"), (100, 100), tool="Radio")
    assert "needs a roadway" in user.told.pop()

    click(page.toolbox, "Roadway")
    type_into(page.canvas.tool.box, "5 m")
    camera = page.canvas.camera
    outline(page, "Roadway", (100, 100), (400, 100), (400, 300))
    assert page.plan.workings.openings.area == pytest.approx(5 * 505, rel=0.01)
    assert (page.canvas.camera.centre, page.canvas.camera.scale) == (camera.centre, camera.scale)
    click_map(page, (120, 100), tool="Radio")
    assert page.headline.text().startswith("The crew can talk")
    for _ in range(2):
        menu(window, "Edit", "Undo")
    assert settle(page).headline.text() == "Draw the mine's roadways."


def test_ground_is_filled_cut_caved_and_erased(window, page):
    pillars, rock = page.plan.workings.pillars, window.session.theme.rock
    click_map(page, at(0.5, 2.5), tool="Erase")
    assert page.plan.workings.pillars == pillars - 1
    outline(page, "Fill", at(0.25, 2.25), at(0.75, 2.25), at(0.75, 2.75), at(0.25, 2.75))
    assert (page.plan.workings.pillars, colour_at(page, at(0.5, 2.5))) == (pillars, rock)
    outline(page, "Gob", at(4.5, 2.5), at(6.4, 2.5), at(6.4, 3.3), at(4.5, 3.3))
    assert page.canvas.describe(at(5.5, 3)) == ""
    assert len({colour_at(page, at(5.5 + each / 100, 3)) for each in range(10)}) > 1  # hatched
    outline(page, "Cut", at(4.2, 2.8), at(6, 2.8), at(6, 3.2), at(4.2, 3.2))
    assert page.canvas.describe(at(5.5, 3))
    assert window.session.history.count() == 4


def test_an_overcast_is_made_swapped_joined_and_undone(window, page):
    half = 20 * 0.3048 / PITCH
    click_map(page, at(5.35, 1), tool="Overcast")
    assert (is_dark(page, at(5, 1 + half)), is_dark(page, at(5 + half, 1))) == (True, False)
    click_map(page, at(5, 1), tool="Select")
    answer(page, "north–south")
    assert (is_dark(page, at(5, 1 + half)), is_dark(page, at(5 + half, 1))) == (False, True)
    click_map(page, at(5, 1))
    answer(page, "joined")
    assert page.plan.workings.overpasses == ()
    menu(window, "Edit", "Undo")
    assert roadway_names(page.plan.workings.overpasses[0])[0] == "north–south"


def test_walls_run_from_rib_to_rib_and_are_given_one_material(page):
    assert all(is_dark(page, at(2 + each, 1.5)) for each in (-0.24, 0, 0.24))
    assert not is_dark(page, at(2.33, 1.5))
    assert colour_at(page, at(3, 1.5)) == "#ffffff"  # a door is hollow
    before = page.plan
    drag_map(page, at(2, 1.5), at(2.5, 1.5))
    assert page.plan is before
    click_map(page, at(2, 1.5))
    choose(page.marks.forms[Stopping].rows["material"].combo, "Steel")
    click(page.marks, "Same for all 3 stoppings")
    assert [each.material for each in page.plan.active(Stopping)] == ["steel", "steel", "unknown", "steel"]
    assert all(each.drawn for each in page.plan.active(Stopping))


def test_labels_are_found_and_name_places(window, page):
    assert "2 Left, XC 4 (X 300, Y 75)" in page.canvas.describe(at(4, 1))
    assert page.marks.list.item(0).text() == "Base: 2 Left, XC 0"
    type_into(page.toolbox.finder, "xc6")
    assert page.canvas.camera.centre == pytest.approx(at(6, -0.6))
    layout = turn_to(window, "Layout")
    click(layout, "Installation list")
    assert settle(layout).table.item(0, 4).text() == "2 Left, XC 0"


def test_a_doubt_comes_first_shows_where_and_is_checked(window, page):
    assert page.notes.sentence.text() == f"Check the plan: {DOUBT.text}"
    assert page.notes.y() < page.headline.y()
    assert not page.notes.list.isVisible()
    click(page, "Show where")
    assert page.canvas.camera.centre == pytest.approx(at(5, 1))
    click(turn_to(window, "Layout"), "I have checked it")
    assert turn_to(window, "Mine").notes.doubts == ()
    click(page, "2 notes")
    page.notes.list.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert settle(page).notes.doubts == (DOUBT,)
    assert window.centralWidget().viewport().size() == window.centralWidget().widget().size()


@pytest.mark.parametrize(
    ("plan", "warning"),
    [(marked_plan, DOUBT.text), (lambda: blank_plan("m"), "no roadways")],
    ids=["doubt", "blank"],
)
def test_the_report_command_warns(tmp_path, capsys, plan, warning):
    project_file.save(Project(plan=plan()), path := tmp_path / "mine.uhfplan")
    assert main(["report", str(path), "--json"]) == 0
    assert any(warning in each for each in json.loads(capsys.readouterr().out)["warnings"])


def test_a_layer_is_given_another_role_over_the_drawings_own_lines(window, qtbot, tmp_path):
    document = ezdxf.readfile(path := write_drawing(tmp_path / "mine.dxf", 4, 5))
    document.modelspace().add_line((EAST + 37, NORTH + 25), (EAST + 37, NORTH + 50), {"layer": "NOTES"})
    document.save()
    page = turn_to(window, "Mine")
    window.open(path)
    dialog = previewed(qtbot, page)
    assert dialog.layers.choosers["PILLARS"].currentText() == "Pillars"
    dialog.layers.setCurrentItem(dialog.layers.topLevelItem(2))
    east, north = dialog.plan.workings.frame.to_local((EAST + 37, NORTH + 37))
    beside = [(east + each / dialog.canvas.camera.scale, north) for each in (-1, 0, 1)]
    assert window.session.theme.orange in [colour_at(dialog, each) for each in beside]
    for layer in ("PILLARS", "PERIM"):
        choose(dialog.layers.choosers[layer], "Not used")
    assert not previewed(qtbot, page).take.isEnabled()
    assert dialog.canvas.picture.backdrop
    choose(dialog.layers.choosers["PILLARS"], "Pillars")
    assert re.match("12 pillars", previewed(qtbot, page).summary.text())


def test_a_smaller_drawing_keeps_a_radio_and_says_that_it_lies_in_rock(window, qtbot, tmp_path):
    page = turn_to(window, "Mine")
    window.open(write_drawing(tmp_path / "mine.dxf", 4, 7))
    QTest.mouseClick(previewed(qtbot, page).take, LEFT)
    click_map(page, settle(page).plan.workings.frame.to_local((EAST + 450, NORTH + 75)), tool="Radio")
    window.open(write_drawing(tmp_path / "mine.dxf", 4, 6))
    dialog = previewed(qtbot, page)
    assert dialog.notes.sentence.text() == "Check the plan: Radio 1 lies in rock or gob."
    QTest.mouseClick(dialog.take, LEFT)
    assert len(settle(page).plan.active(Radio)) == len(page.notes.doubts) == 1


def test_a_file_of_two_sheets_asks_which_before_anything_is_read(window, qtbot, tmp_path):
    two_sheets().saveas(tmp_path / "mine.dxf")
    page = turn_to(window, "Mine")
    window.open(tmp_path / "mine.dxf")
    dialog = previewed(qtbot, page)
    assert "2 sheets" in dialog.summary.text()
    assert (dialog.plan, dialog.take.isEnabled()) == (None, False)
    assert dialog.canvas.camera.bounds[2] > 1420 * 0.3048
    choose(dialog.sheet, dialog.sheet.itemText(1))
    assert previewed(qtbot, page).take.isEnabled()
    assert dialog.plan.workings.pillars == 16
