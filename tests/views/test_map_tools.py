"""The map, handled as a drawing is in CAD."""

import math
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QMenu, QToolButton

from tests.plans import PITCH, at, grid_plan, write_drawing
from tests.views.driving import (
    LEFT,
    choose,
    click,
    click_map,
    colour_at,
    drag_map,
    pixel,
    previewed,
    settle,
    turn_to,
    type_into,
)
from uhfplanner.mine.coverage.chain import hops
from uhfplanner.mine.plan import Note, Radio, Region, Route, Stopping, Vehicle
from uhfplanner.project import Project
from uhfplanner.views.mine.picking import line_of

Key, CONTROL, SHIFT = Qt.Key, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
PLAN = grid_plan(4, 7, radio=(0, 0))
WALLS = tuple(Stopping(name=f"Wall {each}", points=(at(each, 1.5),)) for each in (1, 2, 3, 4))


@pytest.fixture
def opened(window):
    def opened(plan, view="Mine"):
        window.session.open(Project(plan=plan))
        page = turn_to(window, view)
        page.canvas.setFocus()
        return page

    return opened


def press(page, key, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.keyClick(page.canvas, key, modifier)
    settle(page)


def from_menu(page, point, words):
    QTest.mouseClick(page.canvas, Qt.MouseButton.RightButton, pos=pixel(page, point))
    popup = next(each for each in page.findChildren(QMenu) if each.isVisible())
    actions = [action for each in (popup, *popup.findChildren(QMenu)) for action in each.actions()]
    popup.hide()
    next(each for each in actions if each.text().replace("&", "") == words).trigger()
    settle(page)


def places(page, kind=Stopping):
    """In columns and rows."""
    return [tuple(np.round(np.divide(each.at, PITCH), 1).tolist()) for each in page.plan.active(kind)]


def test_one_stroke_lays_fifteen_stoppings_and_none_twice(window, opened):
    page = opened(grid_plan(2, 17, radio=None))
    click(page.toolbox, "Stoppings")
    drag_map(page, at(0.5, 0.5), at(15.5, 0.5))
    assert places(page) == [(column, 0.5) for column in range(1, 16)]
    click_map(page, at(13.5, 0.5), at(16.4, 0.5))
    assert places(page)[15:] == [(16, 0.5)]
    assert len({each.name for each in page.plan.marks}) == 16
    window.session.history.undo()
    window.session.history.undo()
    assert page.plan.marks == ()


def test_a_box_of_things_is_changed_moved_copied_and_deleted_each_in_one_step(window, opened):
    page = opened(PLAN.adding(*WALLS))
    press(page, Key.Key_B)
    drag_map(page, at(1.5, 1.2), at(4.5, 1.8))
    QTest.mouseClick(page.canvas, LEFT, SHIFT, pixel(page, at(4, 1.5)))
    assert page.picked == list(WALLS[1:3])
    choose(page.marks.many.forms[Stopping].rows["material"].combo, "Steel")
    assert [each.material for each in page.plan.active(Stopping)] == ["unknown", "steel", "steel", "unknown"]
    drag_map(settle(page), at(2, 1.5), at(2, 2), at(2, 2.5))
    assert places(page) == [(1, 1.5), (2, 2.5), (3, 2.5), (4, 1.5)]
    page.canvas.setFocus()
    press(page, Key.Key_C, CONTROL)
    press(page, Key.Key_V, CONTROL)
    click_map(page, at(5, 0.5))
    assert places(page)[4:] == [(5, 0.5), (6, 0.5)]
    assert [each.material for each in page.picked] == ["steel", "steel"]
    from_menu(page, at(5, 0.5), "Select every stopping")
    from_menu(page, at(5, 0.5), "Delete")
    assert (places(page), window.session.history.count()) == ([], 4)


def test_a_copy_of_the_base_is_a_repeater_whose_link_keeps_to_the_entries(opened):
    page = opened(PLAN)
    from_menu(page, at(0, 0), "Copy")
    from_menu(page, at(3, 2), "Paste here")
    assert [each.role for each in page.plan.active(Radio)] == ["base", "repeater"]
    (hop,) = hops(page.coverage)
    drawn, ground = shapely.LineString(hop.points), PLAN.workings.openings
    assert not ground.covers(shapely.LineString([at(0, 0), at(3, 2)]))
    assert ground.covers(drawn)
    assert drawn.length == pytest.approx(5 * PITCH, abs=1)


def test_measure_gives_the_straight_distance_and_the_walk_round_stoppings(window, opened):
    page = opened(PLAN.adding(*WALLS))
    click_map(page, at(2, 1), at(2, 2), tool="Measure")
    straight, walk = (float(each.split(" ft")[0]) for each in page.canvas.tool.reading.split(": ")[1:])
    assert (straight, walk) == pytest.approx((75, 5 * 75), abs=2)  # round by the first crosscut
    assert window.session.history.isClean()


def test_find_and_the_list_lead_to_a_thing(opened):
    page = opened(PLAN.adding(*WALLS))
    type_into(page.toolbox.finder, "wall 3")
    assert page.picked == [WALLS[2]]
    assert page.canvas.camera.centre == pytest.approx(WALLS[2].at)
    listing = page.marks.list
    assert [listing.item(row).text() for row in range(listing.count())] == [
        each.name for each in page.plan.marks
    ]
    listing.item(1).setCheckState(Qt.CheckState.Unchecked)
    assert settle(page).plan.active(Stopping) == WALLS[1:]


def test_a_layer_that_is_off_is_neither_seen_nor_picked_but_still_counts(opened):
    page = opened(PLAN.adding(*WALLS))
    answer, radio = page.headline.text(), colour_at(page, at(0, 0))
    next(each for each in page.toolbox.layer_menu.actions() if each.text() == "Radios").trigger()
    assert colour_at(settle(page), at(0, 0)) != radio
    press(page, Key.Key_A, CONTROL)
    assert (page.picked, page.headline.text()) == (list(WALLS), answer)


@pytest.mark.parametrize("view", ["Mine", "Layout", "Feeder", "What if", "What must be covered"])
def test_every_tool_has_an_icon(opened, view):
    buttons = opened(replace(PLAN, marks=()), view).toolbox.findChildren(QToolButton)
    assert len(buttons) > 5
    assert [each.text() for each in buttons if each.icon().isNull()] == []


def test_a_route_goes_round_stoppings_and_by_a_via_point(opened):
    page = opened(PLAN.adding(*WALLS), "Layout")
    click_map(page, at(2, 0), at(2, 3), tool="Route")

    def crossing():
        """The crosscut by which it passes the line of stoppings."""
        way = shapely.LineString(line_of(page, page.plan.marks[-1]))
        return way.intersection(shapely.LineString([at(-1, 1.5), at(8, 1.5)])).x / PITCH

    assert crossing() == pytest.approx(0, abs=0.05)
    from_menu(page, at(6, 1.5), "Go via here")
    assert crossing() == pytest.approx(6, abs=0.05)
    from_menu(page, at(6, 1.5), "Remove this point")
    assert crossing() == pytest.approx(0, abs=0.05)


def test_a_route_is_extended_when_a_newer_drawing_is_imported(window, qtbot, tmp_path):
    def imported(crosscuts):
        window.open(write_drawing(tmp_path / f"{crosscuts}.dxf", 3, crosscuts))
        page = window.workspace.page
        previewed(qtbot, page).take.click()
        return settle(page)

    page = imported(5)
    ends = page.passages.network.nodes
    start = tuple(ends[ends.sum(axis=1).argmin()].tolist())
    route = Route(name="Way out", points=(start, (start[0] + 4 * PITCH, start[1])))
    window.session.edit("mark", plan=page.plan.adding(route))
    (route,) = imported(8).plan.active(Route)
    assert math.dist(route.at, route.points[-1]) == pytest.approx(7 * PITCH, abs=7)
    assert "Way out ended at the face, and is extended" in page.notes.sentence.text()


def test_clutter_and_a_vehicle_are_placed_and_changed_on_the_map(opened):
    page = opened(PLAN)
    spot = page.passages.nearest_cell(at(5.5, 0))[0]
    clear = page.coverage.gain[spot]
    from_menu(page, at(2.5, 0), "Vehicle")
    for size, text in (("width", "35 ft"), ("height", "15 ft")):
        type_into(page.marks.forms[Vehicle].rows[size].box, text)
    assert settle(page).coverage.gain[spot] < clear - 1
    drag_map(page, at(2.5, 0), at(2.5, 3))
    assert places(page, Vehicle) == [(2.5, 3)]
    assert page.coverage.gain[spot] == pytest.approx(clear, abs=0.5)

    click_map(page, at(1, -0.4), at(3, -0.4), at(3, 0.5), at(1, 0.5), tool="Region")
    press(page, Key.Key_Return)
    type_into(page.marks.forms[Region].rows["clutter_loss"].box, "2")  # dB in 100 ft, over 150 ft
    assert clear - settle(page).coverage.gain[spot] == pytest.approx(3, abs=1)


def test_exports_carry_a_doubt_until_it_is_checked(opened, monkeypatch, tmp_path):
    page = opened(
        replace(PLAN, notes=(Note("Some ribs bound no opening.", "RIBS", (at(5, 1),), doubt=True),))
    )
    offered = []
    monkeypatch.setattr(
        QFileDialog,
        "getSaveFileName",
        lambda _, __, name, ___: (offered.append(name) or str(tmp_path / "a"), ""),
    )

    def exported():
        page.exports()["Coverage table (CSV)…"]()
        page.exports()["Coverage layers for CAD (DXF)…"]()
        texts = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query('TEXT[layer=="UHF Doubts"]')
        table = (tmp_path / "a.csv").read_bytes()
        for each in tmp_path.glob("a.*"):
            each.unlink()
        return [each.dxf.text for each in texts], table

    said, table = exported()
    assert said == ["1. Check the plan: Some ribs bound no opening.", "Doubt 1"]
    click(page, "I have checked it")
    settle(page)
    assert exported() == ([], table)
    assert [each.endswith("(plan in doubt)") for each in offered] == [True, True, False, False]
