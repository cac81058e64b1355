import re
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from tests.files.samples import SAMPLES
from tests.plans import at, grid_plan, xc
from tests.test_findings import GAPPED
from tests.views.driving import choose, click, drag_map, enter, menu, plotted, settle, turn_to, type_into
from uhfplanner.files import project as project_file
from uhfplanner.mine.typical import as_planned
from uhfplanner.model.briefing import STORY, Step
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.project import Project
from uhfplanner.views.briefing.editor import Editor
from uhfplanner.views.briefing.stage import Stage
from uhfplanner.views.pages import BRIEFING_PAGES

Key = Qt.Key


@pytest.fixture
def present(window, qtbot):
    def present():
        QTest.keyClick(window, Key.Key_F5)
        stage = window.findChildren(Stage)[-1]
        qtbot.waitUntil(stage.isActiveWindow)
        settle(stage.shown.page)
        return stage

    return present


def press(stage, *keys):
    for key in keys:
        QTest.keyClick(stage.focusWidget() or stage, key)
        if key != Key.Key_Escape:
            settle(stage.shown.page)


def test_arrows_and_a_clicker_walk_the_story_with_no_plan(present):
    stage, views = present(), []
    assert stage.isFullScreen()
    for key in (Key.Key_Right, Key.Key_PageDown, Key.Key_Space) * 3:
        views.append(type(stage.shown.page).__name__)
        press(stage, key)
    assert views[: len(STORY)] == [f"{step.view}Page" for step in STORY]
    assert "made-up" in stage.shown.caption.text()
    assert "can talk in" in stage.shown.page.headline.text()
    press(stage, Key.Key_PageUp, Key.Key_Left)
    assert stage.place == len(STORY) - 3


def test_the_controls_are_live_and_leaving_restores_the_project(window, present):
    window.session.open(before := Project(plan=grid_plan(), briefing=STORY))
    stage = present()
    said = stage.shown.page.headline.text()
    press(stage, *[Key.Key_Down] * 5)
    assert stage.shown.session.scenario.frequency < 300e6
    assert stage.shown.page.headline.text() != said
    press(stage, Key.Key_End)
    drag_map(stage.shown.page, at(0, 3), at(5, 3), at(10, 3))
    assert stage.shown.page.coverage.radios[0].at == pytest.approx(at(10, 3), abs=3)
    press(stage, Key.Key_Left)
    assert stage.place == len(STORY) - 2  # the drag did not take the keys
    press(stage, Key.Key_Escape)
    assert not stage.isVisible()
    assert window.session.project is before
    assert window.session.history.count() == 0


def test_the_wave_moves_and_turns_the_corner_only_with_the_reflector(present, qtbot):
    stage = present()
    press(stage, Key.Key_Right)
    sketch = stage.shown.page.sketch
    bare, frame = np.abs(sketch.wave[0]).max(), sketch.grab().toImage()
    qtbot.waitUntil(lambda: sketch.grab().toImage() != frame)
    press(stage, Key.Key_Return)
    assert np.abs(sketch.wave[0]).max() > bare + 0.2


def test_a_captured_view_is_captioned_reordered_kept_and_shown(window, present, user, tmp_path):
    page = turn_to(window, "Corner")
    click(page, "Path loss")
    enter(window, "frequency", "900")
    menu(window, "Briefing", "Add this view")
    editor = window.findChild(Editor)
    type_into(editor.caption, "<b>Our</b> corner")
    choose(editor.controls[1], "Frequency")
    for _ in STORY:
        click(editor, "Move &up")
    editor.list.setCurrentRow(1)
    click(editor, "&Remove")
    editor.accept()
    window.activateWindow()
    enter(window, "frequency", "450")
    user.path = tmp_path / "talk.uhfplan"
    menu(window, "File", "Save")
    window.session.open(project_file.load(user.path))
    stage = present()
    assert [step.caption for step in stage.steps] == [
        "<b>Our</b> corner",
        *(step.caption for step in STORY[1:]),
    ]
    assert stage.shown.caption.textFormat() == Qt.TextFormat.PlainText
    assert stage.shown.session.scenario.frequency == 900e6
    assert plotted(stage.shown.page.charts[0])["Bare corner"][1].min() > 0  # a loss, not a level


def test_a_captured_map_keeps_its_zoom(window, present):
    window.session.open(Project(plan=grid_plan()))
    canvas = turn_to(window, "Mine").canvas
    canvas.look(canvas.camera.zoomed(4, canvas.camera.pixel(at(15, 3))))
    centre = canvas.camera.centre
    menu(window, "Briefing", "Add this view")
    click(window.findChild(Editor), "&Present from this step")
    assert settle(window.findChild(Stage).shown.page).canvas.camera.centre == pytest.approx(centre, abs=0.2)


def said(screen):
    return " ".join(each.text() for each in screen.findChildren(QLabel) if each.isVisible())


def test_a_mine_s_briefing_leads_with_its_map_and_keeps_the_crew_on_the_escapeway(window, present):
    window.session.open(before := GAPPED)
    stage, screens = present(), {}
    canvas = stage.shown.page.canvas
    assert canvas.describe(xc(1)) == "Radio should work\nXC 1"
    assert canvas.describe(xc(6, 0)) == "No radio\nXC 6"
    for step in stage.steps:
        screens[step.view] = said(stage.shown)
        assert "escape plan comes first" in screens[step.view]
        if step.view == "Failure":
            assert "If Node fails, talk is lost at Refuge" in screens[step.view]
            press(stage, Key.Key_Return)
            assert "If Base fails" in said(stage.shown)
        press(stage, Key.Key_Right)
    assert list(screens) == ["Crew map", "Escapeways", "Holding", "Failure", "Wave", "Remember"]
    assert re.search(r"No reliable signal for \d+ ft between XC \d and XC \d+\.", screens["Escapeways"])
    assert "Hold the radio upright" in screens["Holding"]
    planned = as_planned(before.scenario, before.plan)
    assert "too weak" in CornerStudy(planned).sentence("ft")  # so the radio is brought nearer
    near = planned.changed(corner_distance=DistanceStudy(planned).range / 3)
    assert "with the reflector" in CornerStudy(near).sentence("ft")
    assert CornerStudy(near).sentence("ft") in screens["Wave"]
    assert window.session.project is before


def test_a_click_in_a_briefing_draws_no_way_to_a_radio(window, present):
    window.session.open(replace(GAPPED, briefing=(Step(caption="", view="Mine"),)))
    page = present().shown.page
    page.clicked(xc(3, 0))
    assert settle(page).route is None
    page = turn_to(window, "Mine")
    page.clicked(xc(3, 0))
    assert settle(page).route


def test_a_briefing_of_version_1_plays_and_takes_a_built_in_step(window, present):
    window.session.open(project_file.load(SAMPLES[0]))
    menu(window, "Briefing", "Edit the steps")
    choose((editor := window.findChild(Editor)).adding, "Remember")
    editor.accept()
    window.activateWindow()
    stage = present()
    assert [step.caption for step in stage.steps] == ["Our corner", "Remember"]
    assert "Past the bare corner" in said(stage.shown)


@pytest.mark.parametrize("view", BRIEFING_PAGES)
def test_any_view_can_be_a_step_even_with_options_it_does_not_know(window, present, view):
    options = (("scale", "furlongs"), ("look", "x"), ("mode", True), ("colour", "tartan"))
    step = Step(caption="", view=view, options=options, controls=("gone", "frequency"), whole=True)
    window.session.open(Project(plan=grid_plan(), briefing=(step,)))
    assert present().shown.page.headline.text()
