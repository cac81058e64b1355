import csv
import io
import threading
from dataclasses import replace
from functools import cache

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.placement import mines
from tests.views.driving import LEFT, click, drag_map, enter, menu, plotted, row, settle, turn_to
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.placement import compare, judge
from uhfplanner.mine.plan import Area, Barred, Feeder, Place, Radio, Reflector, Route
from uhfplanner.model.units import FOOT
from uhfplanner.project import Project
from uhfplanner.views.placement import suggester
from uhfplanner.views.placement.page import LayoutPage
from uhfplanner.views.session import Session
from uhfplanner.views.theme import DARK

PITCH = 190 * FOOT
PROJECT = Project(
    scenario=mines.scenario(radios="mesh-900"),
    plan=mines.plan(mines.grid(2, 5, pillar_ft=150), allowed=("repeaters", "reflectors")),
)


_compared = cache(compare)


@pytest.fixture
def page(window, monkeypatch, hasty):
    """Most tests ask the same question, which is searched for once."""
    monkeypatch.setattr(suggester, "compare", lambda scenario, plan, _: _compared(scenario, plan))
    window.session.open(PROJECT)
    return turn_to(window, "Layout")


@pytest.fixture
def held(page, monkeypatch):
    """Keeps the search at its first step, reporting progress, until it is set."""
    release = threading.Event()

    def slow(scenario, plan, progress):
        while not release.wait(0.01):
            progress(0.25, "Searching")
        return _compared(scenario, plan)

    monkeypatch.setattr(suggester, "compare", slow)
    yield release
    release.set()


def press(page, text):
    click(page, text)
    settle(page)


def put(page, tool, *crossings):
    press(page, tool)
    for east, north in crossings:
        QTest.mouseClick(
            page.canvas, LEFT, pos=page.canvas.camera.pixel((east * PITCH, north * PITCH)).toPoint()
        )
    if len(crossings) > 2:
        QTest.keyClick(page.canvas, Qt.Key.Key_Return)
    settle(page)


def cells(table):
    return [[table.item(r, c).text() for c in range(table.columnCount())] for r in range(table.rowCount())]


def pick(page, index):
    table = page.table
    table.scrollToItem(item := table.item(index, 0))
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(item).center())
    settle(page)


def shaded(page, label):
    """The cells that the map shows under this key."""
    shading = page.canvas.picture.shading
    return set((shading.cells == [key for key, _ in shading.keys].index(label)).nonzero()[0])


def talk(scenario, plan):
    coverage = cover(scenario, plan)
    return set(coverage.covered.nonzero()[0])


def test_it_asks_for_a_plan_and_then_for_a_base(window, user):
    page = turn_to(window, "Layout")
    assert page.headline.text().startswith("Bring in a mine plan")
    assert not any((page.suggester.isVisible(), page.table.isVisible(), page.goal.isEnabled()))
    window.session.open(replace(PROJECT, plan=PROJECT.plan.switched_off(Radio)))
    assert settle(page).headline.text().startswith("Place the base radio")
    press(page, "Suggest a layout")
    assert "no base radio" in user.told[-1]
    put(page, "Radio", (0, 0))
    assert page.headline.text().startswith("The 95 % target is not met")


def test_what_is_marked_gets_a_row_of_the_table(page):
    assert [each[0] for each in cells(page.table)] == ["Whole mine"]
    put(page, "Route", (0, 0), (4, 0))
    put(page, "Area", (0.5, -0.15), (2.5, -0.15), (2.5, 1.15), (0.5, 1.15))
    put(page, "Place", (4, 1))
    assert [type(mark) for mark in page.plan.marks] == [Radio, Route, Area, Place]
    route, area, place = cells(page.table)
    assert float(route[1].removesuffix(" ft")) == pytest.approx(760, abs=5)
    assert route[2:5] == ["100 %", "met", "none"]
    assert (area[3], place[3]) == ("not met", "not met")
    assert page.headline.text().endswith("no reliable talk at Place 1, and 1 more falls short.")


def test_the_goal_is_edited_with_units_and_undone(window, page):
    for name, text in (
        ("target", "30 %"),
        ("clearance", "8 m"),
        ("repeater_cost", "7,500"),
        ("reliability", "90"),
    ):
        enter(window, name, text)
    goal = page.plan.goal
    assert (goal.target, goal.clearance, goal.repeater_cost) == (0.3, 8, 7500)
    assert window.session.scenario.reliability == 0.9
    assert page.headline.text().startswith("The 30 % target is met")
    enter(window, "target", "150")
    assert "Nothing was changed" in row(window, "target").problem.text()
    for _ in range(4):
        menu(window, "Edit", "Undo")
    assert window.session.project == PROJECT
    assert row(window, "target").box.text() == "95 %"


def test_a_proposal_is_previewed_stopped_early_and_accepted_as_one_step(window, page):
    press(page, "Suggest a layout")
    devices = page.canvas.picture.marks[1:]
    assert window.session.project == PROJECT
    assert len(devices) > 2
    assert "target is met" in page.detail.text()
    press(page, "Cost")
    cost, share = plotted(page.chart)["Covered"]
    assert cost[-1] == sum(300 if isinstance(each, Reflector) else 5000 for each in devices)
    assert share[-1] == pytest.approx(
        100 * cover(PROJECT.scenario, PROJECT.plan.adding(*devices)).covered_fraction
    )
    assert page.headline.text().endswith(f"at a cost of {cost[-1]:,.0f}.")

    QTest.keyClick(page.suggester.slider, Qt.Key.Key_Left)
    fewer = PROJECT.plan.adding(*devices[:-1])
    assert settle(page).canvas.picture.marks == fewer.marks
    assert shaded(page, "Talk") == talk(PROJECT.scenario, fewer)
    assert "target is not met" in page.detail.text()
    press(page, "Accept")
    assert (page.plan, window.session.history.count()) == (fewer, 1)
    assert not page.chart.isVisible()
    menu(window, "Edit", "Undo")
    assert window.session.project == PROJECT


def test_the_kinds_are_ticked_compared_and_a_dearer_one_is_accepted(window, page):
    for kind in ("feeder", "reflectors", "repeaters", "feeder"):
        row(window, f"allow_{kind}").check.click()
    assert "At least one kind" in row(window, "allow_feeder").problem.text()
    row(window, "allow_reflectors").check.click()
    assert page.plan.goal.allowed == ("reflectors", "feeder")
    press(page, "Suggest a layout")
    (reflectors, cheap, *_), (feeder, dear, covered, *_) = cells(page.table)
    assert (reflectors, feeder, page.table.currentRow()) == ("Reflectors alone", "Leaky feeder", 0)
    assert page.headline.text().endswith(f"at a cost of {cheap}.")
    pick(page, 1)
    assert page.headline.text().endswith(f"at a cost of {dear}.")
    assert f"can talk in {covered} of" in page.detail.text()
    assert not page.plan.active(Feeder)
    press(page, "Accept")
    assert page.plan.active(Feeder)
    assert not page.plan.active(Reflector)
    assert page.headline.text().endswith(f"can talk in {covered} of the mine.")


def test_it_says_which_faults_of_a_feeder_the_goal_survives(window, page):
    plan = mines.plan(mines.grid(1, 5, pillar_ft=150), survive_one=True, target=1.0).switched_off(Radio)
    plan = plan.adding(Feeder(name="Line", points=((0, 0), (4 * PITCH, 0))))
    window.session.open(Project(scenario=PROJECT.scenario.changed(frequency=150e6), plan=plan))
    assert settle(turn_to(window, "Layout")).headline.text().endswith("but not if the feeder is cut.")


@pytest.mark.parametrize("how", ["discarded", "goal changed", "changed in another view"])
def test_a_proposal_is_dropped(window, page, how):
    press(page, "Suggest a layout")
    if how == "discarded":
        press(page, "Discard")
    elif how == "goal changed":
        enter(window, "target", "90")
    else:
        turn_to(window, "Distance")
        enter(window, "frequency", "800")
        turn_to(window, "Layout")
    assert page.canvas.picture.marks == PROJECT.plan.marks
    assert page.headline.text().startswith("The 9")
    assert not page.suggester.slider.isVisible()


def test_the_window_works_during_a_search_which_shows_progress_and_can_be_cancelled(
    window, page, held, qtbot
):
    with qtbot.waitSignal(window.session.working, check_params_cb=lambda _, __, step: step == "Searching"):
        click(page, "Suggest a layout")
    assert page.detail.text().startswith("Looking for")
    click(window.statusBar(), "Cancel")
    held.set()
    assert settle(page).canvas.picture.marks == PROJECT.plan.marks
    assert not page.detail.text().startswith("Looking for")


def test_a_search_for_a_project_that_has_since_changed_shows_nothing(window, page, held):
    click(page, "Suggest a layout")
    window.session.set_values("change frequency", frequency=800e6)
    held.set()
    assert settle(page).suggester.proposal is None
    press(page, "Suggest a layout")
    assert page.suggester.proposal.coverage.scenario.frequency == 800e6


def test_where_and_why_the_target_is_not_met_is_on_the_map(page):
    put(page, "Barred", (1.5, -0.15), (4.15, -0.15), (4.15, 1.15), (1.5, 1.15))
    assert len(page.plan.active(Barred)) == 1
    press(page, "Suggest a layout")
    assert page.headline.text().startswith("The 95 % target is not met")
    assert "Make the barred area smaller" in page.cautions.text()
    left = shaded(page, "Barred")
    assert left
    assert page.coverage.layout.cell_centre[list(left), 0].min() > 1.45 * PITCH
    assert not left & shaded(page, "Talk")


def test_each_failure_is_listed_worst_first_and_shown_on_the_map(window, page):
    press(page, "Suggest a layout")
    press(page, "Accept")
    page = turn_to(window, "What if")
    rows, scenario = cells(page.table), window.session.scenario
    lost = [float(each[1].removesuffix(" ft").replace(",", "")) for each in rows]
    assert len(rows) == len(page.plan.marks)
    assert lost == sorted(lost, reverse=True)
    assert page.headline.text().startswith(f"If {rows[1][0]} fails")
    pick(page, 2)
    device = next(mark for mark in page.plan.marks if mark.name == rows[2][0])
    assert page.headline.text().startswith(f"If {device.name} fails, talk is lost in {rows[2][1]}")
    assert shaded(page, "Lost") == talk(scenario, page.plan) - talk(scenario, page.plan.without(device))


def test_the_installation_list_is_shown_and_saved(window, page, user, tmp_path):
    press(page, "Suggest a layout")
    press(page, "Installation list")
    *rows, total = cells(page.table)
    assert [each[0] for each in rows] == [mark.name for mark in page.canvas.picture.marks[1:]]
    assert page.headline.text().endswith(f" {total[-1]}.")
    assert page.table.horizontalHeader().length() <= page.table.viewport().width()
    user.path = tmp_path / "list.csv"
    press(page, "Save…")
    saved = list(csv.DictReader(io.StringIO(user.path.read_text("utf-8-sig"))))
    assert [(each["Name"], each["Azimuth (°)"]) for each in saved] == [(each[0], each[5]) for each in rows]
    press(page, "Accept")
    assert cells(page.table)[0][:2] == ["Base", "base"]


def test_it_fits_a_small_screen_with_a_large_map(window, page):
    press(page, "Suggest a layout")
    for show in ("Choices", "Routes", "Cost", "Installation list"):
        press(page, show)
        assert (window.width(), window.height()) == (1366, 705)
        assert page.canvas.width() * page.canvas.height() > 0.4 * page.width() * page.height()


def test_it_stands_alone_in_large_type(window):
    session = Session(PROJECT, theme=replace(DARK, scale=1.6))
    page = LayoutPage(session)
    page.resize(1366, 700)
    page.show()
    assert settle(page).headline.text().startswith("The 95 % target")
    assert page.table.font().pointSizeF() == pytest.approx(1.6 * QApplication.font().pointSizeF())
    assert page.width() == 1366
    session.closed.emit()
    page.deleteLater()


def test_dragging_a_route_steers_it_by_a_via_point_in_one_step(window, page):
    put(page, "Route", (0.5, 0), (3.5, 0))
    drag_map(settle(page), (2.5 * PITCH, 0), (2.5 * PITCH, 0.5 * PITCH), (2.5 * PITCH, PITCH))
    assert page.plan.marks[-1].points[1] == pytest.approx((2.5 * PITCH, PITCH), abs=2)
    assert judge(page.coverage)[0].length == pytest.approx(5 * PITCH, abs=3)
    menu(window, "Edit", "Undo")
    assert len(page.plan.marks[-1].points) == 2
