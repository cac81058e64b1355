"""Layouts are kept, used and compared in the window."""

import csv
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import at, grid_plan
from tests.views.driving import (
    choose,
    click,
    click_map,
    colour_at,
    drag_map,
    menu,
    settle,
    turn_to,
    type_into,
)
from uhfplanner.files import project as project_file
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.editing import alternatives
from uhfplanner.mine.plan import Outage, Place, Radio, Stopping
from uhfplanner.project import Project

SCENARIO = Project().scenario.changed(extra_margin=20.0)
# Walls that pass nothing cut the mine in three, so each part has talk only from a radio of its own.
WALLS = [
    Stopping(name=f"Wall {column} {row}", points=(at(column, row),), loss=200.0)
    for column in (1.5, 4.5)
    for row in (0, 1)
]
BARE = grid_plan(2, 7, radio=(3, 0)).adding(*WALLS, Place(name="Refuge", points=(at(6, 0),)))
WEST, EAST = (Radio(name=f"At {x}", points=(at(x, 0),), role="cabled") for x in (0, 6))
TWO = alternatives.keep(BARE, "West", BARE.adding(WEST)).adding(EAST)


def opened(window, plan):
    window.session.open(Project(scenario=SCENARIO, plan=plan))
    return turn_to(window, "Alternatives")


def radios(plan):
    return {each.name for each in plan.active(Radio)}


def cells(page):
    table = page.table
    return [[table.item(row, column).text() for column in range(7)] for row in range(table.rowCount())]


def test_two_layouts_are_compared_by_cost_coverage_and_a_map(window, user, tmp_path):
    second = replace(EAST, name="Spare", points=(at(6, 1),))
    page = opened(window, TWO.adding(second, Outage.of(EAST)))  # damage is no part of a layout
    price = TWO.goal.repeater_cost
    assert page.headline.text() == (
        f"“On the plan” covers 100 % at a cost of {2 * price:,.0f}; “West”, 0 % at a cost of {price:,.0f}."
    )
    assert "Newly met: Refuge." in page.detail.text()
    assert "assumed prices" in page.detail.text()
    colours = dict(page.canvas.picture.shading.keys)
    for column, key in ((0.6, "Only “West”"), (2.4, "Both"), (5.3, "Only “On the plan”")):
        assert colour_at(page, at(column, 0)) == colours[key]
    alone = cover(SCENARIO, BARE.adding(WEST))
    assert cells(page)[1][:5] == [
        "West",
        f"{price:,.0f}",
        "0 %",
        f"{int(100 * alone.covered_fraction)} %",
        "not met",
    ]
    only_west = page.canvas.picture.shading.cells == 1
    past = alone.layout.cell_centre[:, 0] - at(1.5, 0)[0]
    clear = np.abs(past) > 6  # of the cells that the walls stand in
    assert np.array_equal(only_west[clear], (alone.covered & (past < 0))[clear])

    choose(page.second, "West")
    assert settle(page).headline.text().startswith("“West” covers 0 %")
    assert "No longer met: Refuge." in page.detail.text()
    assert radios(page.coverage.plan) == {"Base", "At 0"}
    drag_map(page, at(6, 0), at(5, 0))  # where the plan has a radio, but this map has none
    assert EAST in page.plan.marks

    user.path = tmp_path / "layouts.csv"
    page.exports()["Layouts compared (CSV)…"]()
    assert list(csv.reader(user.path.read_text("utf-8-sig").splitlines()))[1:3] == cells(page)


def test_layouts_are_kept_named_used_saved_and_never_lost(window, user, tmp_path):
    page = opened(window, BARE.adding(WEST))
    click(page.panel, "Keep this layout")
    settle(page)
    QTest.keyClicks(QApplication.focusWidget(), "<b>West")
    QTest.keyClick(page.shelf.name, Qt.Key.Key_Return)
    assert "are the same layout" in settle(page).headline.text()
    click(page.panel, "Start another")
    assert radios(settle(page).plan) == {"Base"}
    click_map(page, at(6, 0), tool="Radio")
    click(page.panel, "Use it")
    assert radios(settle(page).plan) == {"Base", "At 0"}
    assert radios(alternatives.laid_out(page.plan, "Before <b>West")) == {"Base", "Radio 1"}
    assert page.plan.active(Stopping) == tuple(WALLS)

    for taken in ("Before <b>West", "On the plan", " "):
        type_into(page.shelf.name, taken)
    assert (len(user.told), page.shelf.name.text()) == (3, "<b>West")

    user.path = tmp_path / "kept.uhfplan"
    menu(window, "File", "Save")
    assert project_file.load(user.path).plan.alternatives == page.plan.alternatives
    click(page.panel, "Delete it")
    assert [row[0] for row in cells(settle(page))] == ["On the plan", "Before <b>West"]
    window.session.history.undo()
    assert len(cells(settle(page))) == 3


def test_a_kept_layout_is_judged_again_when_the_mine_changes(window):
    page = opened(window, TWO)
    assert cells(page)[1][2] == "0 %"
    window.session.edit("take down the walls", plan=page.plan.without(*WALLS))
    assert cells(settle(page))[1][2] == "100 %"


def test_a_cancelled_comparison_says_so_and_gives_no_figure(window):
    page = opened(window, TWO)
    cancelling = page.live.changed.connect(lambda: page.scores.runner.busy and page.scores.runner.cancel())
    window.session.set_values("change", extra_margin=21.0)
    assert settle(page).headline.text() == "“West” has not been worked out."
    assert "%" not in str(cells(page))
    page.live.changed.disconnect(cancelling)
    click(page, "Carry on")
    assert "covers" in settle(page).headline.text()
