"""The start screen, the steps, plain words, and changing the theme."""

import re
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLabel, QMessageBox

from tests.views.driving import LEFT, choose, click, click_map, enter, menu, previewed, row, settle, turn_to
from uhfplanner import origins
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Belt, Note, Plan, Radio
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.model.units import FOOT
from uhfplanner.project import COAL_EXAMPLE, Project
from uhfplanner.views.pages import PAGES, QUESTION_PAGES

TUNNEL = ("Distance", "Corner", "Frequency", "Modes", "Pillar")
SMALL = Plan(title="Small", workings=generate(Grid(2, 6, 6, 6, 20, 20))).adding(
    Radio(name="Base", points=((0, 0),))
)


def done(window):
    return [step.title for step in window.tracker.steps if step.done]


def test_it_starts_on_the_start_screen_unless_it_is_given_a_file(start, tmp_path):
    window = start()
    window.begin(None)
    assert (window.workspace.title, window.tracker.following.title) == ("Start", "Drawing")
    click(window, "Explore one tunnel")
    assert window.workspace.title == "Distance"
    project_file.save(Project(plan=SMALL), path := tmp_path / "a & b.uhfplan")
    window.begin(path)
    assert window.workspace.title == "Mine"
    window.close()

    (window := start()).begin(None)
    recent = window.workspace.page.recent
    QTest.mouseClick(recent.viewport(), LEFT, pos=recent.visualItemRect(recent.item(0)).center())
    assert (window.workspace.title, window.document.name) == ("Mine", "a & b")


def test_a_drawing_from_the_start_screen_does_not_replace_unsaved_work(window, user):
    enter(window, "width", "10 m")
    user.answers = [QMessageBox.StandardButton.Cancel]
    click(turn_to(window, "Start"), "Coal drawing, to try importing")
    assert (window.workspace.title, window.session.scenario.width, len(user.told)) == ("Start", 10, 1)


def test_from_a_coal_drawing_to_its_goal(window, qtbot, tmp_path):
    window.begin(None)
    click(window, "Coal drawing, to try importing")
    dialog = previewed(qtbot, window.workspace.page)
    assert dialog.summary.text() == "122 pillars, in rooms 20 ft wide."
    click(dialog, "Import")
    page = turn_to(window, window.tracker.following.view)
    assert page.headline.text().startswith("Answer 4 questions")
    assert "a roof 35 ft high" in page.cautions.toolTip()
    choose(row(window, "rock").combo, "Coal")
    assert (window.session.scenario.preset, window.session.scenario.height) == ("coal-entry", 7 * FOOT)
    assert window.session.scenario.frequency == 450e6  # as before the rock was chosen
    assert window.session.scenario.width == window.session.project.plan.workings.room_width
    click(page.questions.asked["height"], "That is right")
    assert origins.unanswered(window.session.project) == ["frequency"]
    enter(window, "frequency", "900")
    click_map(page, page.plan.workings.open_point(51_900, 18_240))
    assert done(window) == ["Drawing", "Mine and radios"]
    assert "confirmed" not in page.cautions.toolTip()
    click(window, "Next: what must be covered  →")
    page = settle(window.workspace.page)
    click(window, "Yes, if any one fails")
    assert (
        settle(page).headline.text().endswith("Alternate escapeway and Refuge 1, even if a repeater fails.")
    )
    settle(window.tracker)
    assert (window.tracker.following.title, window.tracker.following.note) == ("Layout", "Meet the goal")
    project_file.save(window.session.project, tmp_path / "a")
    assert origins.unanswered(project_file.load(tmp_path / "a")) == []


def test_the_last_steps_are_done_only_for_the_plan_as_it_stands(window, user, tmp_path):
    project = origins.entering(Project(plan=SMALL), height=8.0, frequency=9e8, permittivity=5.0)
    window.session.take("plan", project)
    click(turn_to(window, "What must be covered").panel, "No")
    settle(window.tracker)
    assert window.tracker.following.title == "What if"
    turn_to(window, "What if")
    page = turn_to(window, "Report and briefing")
    assert page.headline.text() == "The plan is ready to print."
    user.path = tmp_path / "notice.pdf"
    click(page, "Write the notice-board map…")
    settle(window.reporting)
    assert (user.path.exists(), window.tracker.following) == (True, None)
    window.session.set_values("weaken", tx_power=-30.0, extra_margin=60.0)
    settle(window.tracker)
    assert page.headline.text() == "The layout does not meet its goal."
    assert page.detail.text().startswith("Still open: Layout, What if.")


def test_a_drawing_is_not_done_while_it_is_in_doubt(window):
    window.session.edit("plan", plan=replace(SMALL, notes=(Note("Check the units.", doubt=True),)))
    assert (done(window), window.tracker.following.note) == ([], "1 doubt to check")


def test_a_click_in_a_box_and_a_number_replace_its_value(window):
    QTest.mouseClick(box := row(window, "height").box, LEFT)
    QTest.keyClicks(box, "8\r")
    assert window.session.scenario.height == 8 * FOOT


def test_the_coal_example_is_synthetic_and_has_what_a_coal_mine_has():
    plan = project_file.load(COAL_EXAMPLE).plan
    kinds = [getattr(mark, "use", mark.kind) for mark in plan.marks]
    assert plan.synthetic
    assert plan.workings.labels
    assert [kinds.count(each) for each in ("radio", "belt", "route", "place", "door")] == [1, 1, 2, 1, 10]
    assert "SYNTHETIC" in COAL_EXAMPLE.with_suffix(".dxf").read_text()


def test_an_import_in_metres_assumes_round_sizes_and_still_says_so(window, qtbot):
    click(window, "m")
    window.begin_with_drawing(COAL_EXAMPLE.with_suffix(".dxf"))
    dialog = previewed(qtbot, window.workspace.page)
    for layer, roles in (("BELT", ["centreline_layers", "belt_layers"]), ("PILLARS", []), ("PERIMETER", [])):
        dialog.layers.changed.emit(layer, roles)
    click(previewed(qtbot, window.workspace.page), "Import")
    plan = window.session.project.plan
    assert plan.workings.room_width == pytest.approx(6, abs=0.02)
    assert [each.width for each in plan.active(Belt)] == [1.5]
    assert any("assumed to be" in note.text for note in plan.notes)


def test_metric_users_start_from_round_figures(start):
    window = start()
    window.begin(None)
    click(window, "m")
    turn_to(window, "Distance")
    assert row(window, "width").box.text() == "12 m"
    project = window.session.project
    click(window, "ft")
    assert window.session.project is project
    window.settings.remove("units")
    QLocale.setDefault(QLocale("de_DE"))
    assert start().session.scenario.width == 12


def test_no_first_screen_speaks_in_symbols(window):
    for title in ("Start", *TUNNEL, "Report and briefing"):
        page = turn_to(window, title)
        shown = [each for kind in (QLabel, QAbstractButton) for each in window.findChildren(kind)]
        words = [each.text() for each in shown if each.isVisible()]
        for figure in (chart.figure for chart in page.charts):
            words += [figure.x.name, figure.y.name, *(each.name for each in figure.curves)]
        assert not re.findall(
            r"\(\d,\d\)|[α-ω]|eq\.|H-V|V/H|RMS|\b[hvF]\b|Permittivity|Refraction", " ".join(words)
        )


def test_every_view_fits_a_small_laptop(window):
    window.session.edit("plan", plan=SMALL)
    for title in ("Start", *QUESTION_PAGES, "Report and briefing"):
        turn_to(window, title)
        holder = window.centralWidget()
        assert (holder.horizontalScrollBar().maximum(), holder.verticalScrollBar().maximum()) == (0, 0), title
    assert all(each.width() >= each.sizeHint().width() for each in window.strip.buttons.values())


def test_a_theme_keeps_a_suggestion_and_all_else_on_show(window):
    window.session.edit(
        "plan", plan=SMALL, scenario=window.session.scenario.changed(height=2.0, extra_margin=25.0)
    )
    page = turn_to(window, "Layout")
    click(page, "Suggest a layout")
    proposal = settle(page).suggester.proposal
    page.canvas.close_in([(0, 0)])
    page.select(0)
    page.use("Route")
    look = page.canvas.camera.centre, page.canvas.camera.scale
    menu(window, "View", "Dark")
    assert settle(window.workspace.page) is page
    assert proposal.steps
    assert (page.suggester.proposal, page.selected) == (proposal, 0)
    assert (page.canvas.camera.centre, page.canvas.camera.scale) == look
    assert page.canvas.tool.title == "Route"


def test_a_changed_theme_looks_as_if_the_window_had_started_in_it(start):
    def pictures(window):
        for title in dict.fromkeys(("What if", "Start", *PAGES, *QUESTION_PAGES, "Report and briefing")):
            turn_to(window, title)
            window.statusBar().setFocus()
            image = window.centralWidget().grab().toImage()
            yield title, np.frombuffer(image.constBits(), np.uint32).copy()

    def planned():
        (window := start()).session.edit(
            "plan", plan=SMALL, scenario=Project().scenario.changed(extra_margin=60.0)
        )
        return window

    window = planned()
    dict(pictures(window))
    menu(window, "View", "Dark")
    changed, fresh = dict(pictures(window)), dict(pictures(planned()))
    for title, picture in changed.items():
        assert np.mean(picture != fresh[title]) == pytest.approx(0, abs=1e-4), title
