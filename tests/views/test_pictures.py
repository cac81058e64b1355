"""Tracing a picture, and laying one under a plan, as a user does."""

import math

import numpy as np
import pytest
from PIL import Image
from PySide6.QtTest import QTest

from tests.files.pictures import mine, misfit, saved, scan
from tests.views.driving import LEFT, choose, click, click_map, colour_at, pixel, previewed, settle, type_into
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Radio

MINE = mine(2, 3, 2, turn=20)
IMAGE = scan(MINE, rubbed=[(*MINE.portal.mean(axis=0), 2.7)])
RULER = (10, 10), (190, 10)


def point_at(qtbot, dialog, *places, canvas=None):
    """Clicks where the picture shows these places of the mine, whatever its scale is taken to be."""
    canvas = canvas or dialog.canvas
    for place in places:
        point = canvas.picture.backdrop.underlay.to_local(np.divide(place, MINE.size[0]))
        QTest.mouseClick(canvas, LEFT, pos=canvas.camera.pixel(point).toPoint())
        wait(qtbot, dialog)


def wait(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.runner.busy)
    qtbot.wait(1)


def scale(qtbot, dialog, metres):
    point_at(qtbot, dialog, *RULER)
    type_into(dialog.form.rows["distance"].box, f"{metres} m")
    wait(qtbot, dialog)


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "Carte n° 3.TIF").write_bytes(
        saved(Image.new("L", (99, 99), 255), "TIFF", save_all=True, append_images=[IMAGE.copy()])
    )
    return path


@pytest.fixture
def dialog(qtbot, window, path):
    """With the scale set, and a trace that has got out at the portal."""
    window.open(path)
    dialog = previewed(qtbot, window.workspace.page)
    assert "2 pages" in dialog.summary.text()
    choose(dialog.pages, "Page 2")
    wait(qtbot, dialog)
    assert not dialog.take.isEnabled()
    type_into(dialog.form.rows["width"].box, "6 m")
    scale(qtbot, dialog, 180)
    point_at(qtbot, dialog, MINE.crossings[5])
    return dialog


def close_portal(qtbot, dialog):
    click(dialog, "3  Close a portal or a leak")
    middle = MINE.portal.mean(axis=0)
    point_at(qtbot, dialog, *(middle + 1.6 * (MINE.portal - middle)))


def test_a_leak_cannot_be_taken_until_it_is_closed(qtbot, dialog):
    assert "leaked" in dialog.notes.sentence.text()
    assert not dialog.take.isEnabled()
    close_portal(qtbot, dialog)
    assert dialog.take.isEnabled()
    assert misfit(dialog.plan.workings, MINE.openings) < 0.5  # a click is good to a pixel of the screen
    point_at(qtbot, dialog, MINE.portal.mean(axis=0))  # which removes the line
    assert not dialog.take.isEnabled()
    click(dialog, "Undo")
    wait(qtbot, dialog)
    assert dialog.take.isEnabled()


def test_tracing_goes_on_after_reopening_and_radios_follow_a_new_scale(qtbot, window, dialog, tmp_path):
    close_portal(qtbot, dialog)
    dialog.take.click()
    page = settle(window.workspace.page)
    click_map(page, MINE.crossings[5], tool="Radio")
    project_file.save(window.session.project, tmp_path / "traced.uhfplan")
    window.open(tmp_path / "traced.uhfplan")
    page = settle(window.workspace.page)
    before = page.plan
    page.panel.sections["Plan"].heading.setChecked(True)
    click(page.panel, "Trace on…")
    again = previewed(qtbot, page)
    wait(qtbot, again)
    assert again.plan.workings.openings.equals(before.workings.openings)
    click(again, "1  Set the scale")
    scale(qtbot, again, 198)
    again.take.click()
    assert settle(page).plan.active(Radio)[0].at == pytest.approx(1.1 * MINE.crossings[5], abs=1.5)


def test_a_picture_is_laid_under_a_plan_and_shows_in_its_rock_only(qtbot, window, user, dialog, tmp_path):
    close_portal(qtbot, dialog)
    dialog.take.click()
    page = settle(window.workspace.page)
    page.panel.sections["Plan"].heading.setChecked(True)
    click(page.panel, "Remove")
    pillar, opening = MINE.rings[1][:4].mean(axis=0), MINE.crossings[4]
    bare = [colour_at(settle(page), each) for each in (pillar, opening)]
    user.path = tmp_path / "dark.png"
    user.path.write_bytes(saved(scan(MINE, fill="black", rock="black")))
    click(page.panel, "Lay a picture under…")
    matching = previewed(qtbot, page)
    corners = MINE.rings[1][0], MINE.rings[-1][2]
    point_at(qtbot, matching, *corners, canvas=matching.sheet)
    for each in corners:
        QTest.mouseClick(matching.canvas, LEFT, pos=pixel(matching, each))
    matching.take.click()
    assert math.dist(settle(page).plan.underlay.edge, (MINE.size[0], 0)) < 5
    assert [colour_at(page, each) == was for each, was in zip((pillar, opening), bare, strict=True)] == [
        False,
        True,
    ]
    click(page.panel, "Show the picture")
    assert colour_at(settle(page), pillar) == bare[0]


def test_a_damaged_picture_is_named(qtbot, window, tmp_path):
    (path := tmp_path / "cut.png").write_bytes(saved(IMAGE)[:900])
    window.open(path)
    dialog = previewed(qtbot, window.workspace.page)
    assert "“cut.png” is damaged" in dialog.problem.text()
    assert not dialog.take.isEnabled()
