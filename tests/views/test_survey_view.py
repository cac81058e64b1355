import csv

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from tests.files.test_survey_sheets import workbook
from tests.survey.synthetic import coal_section, heard, straight_walk
from tests.views.driving import choose, click, enter, menu, plotted, settle, turn_to, type_into, value_at
from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.model import presets
from uhfplanner.project import Project
from uhfplanner.views.runner import Runner

FEET = np.arange(100, 1501, 100)
LEVELS = -25 - 0.05 * FEET
HEADER = "distance (ft),signal (dBm)\n"
ROWS = "".join(f"{feet},{level:.1f}\n" for feet, level in zip(FEET, LEVELS, strict=True))


@pytest.fixture
def page(window):
    window.session.open(Project(scenario=presets.scenario("limestone-haulageway")))
    return turn_to(window, "Survey")


@pytest.fixture
def show(window, page, tmp_path):
    """Opens a sheet, and gives its preview."""

    def show(text=HEADER + ROWS):
        (path := tmp_path / "walk.csv").write_text(text, encoding="utf-8")
        window.open(path)
        return settle(page).sources.dialog

    return show


@pytest.fixture
def fitted(page, show):
    show().use.click()
    return settle(page)


def answer(page, combo, text):
    choose(combo, text)
    settle(page)


def type_keys(dialog, text):
    for each in text:
        target = dialog.grid.focusWidget() or dialog.grid
        QTest.keyClick(target, {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(each, each))
        QApplication.processEvents()


def test_the_readings_are_plotted_over_the_curves_with_their_slope_and_errors(fitted):
    levels, errors = fitted.charts
    assert np.array(plotted(levels)["Readings"]) == pytest.approx(np.array([FEET, LEVELS])[:, 2:])
    assert plotted(levels)["Near zone"][0] == pytest.approx([100, 200])
    assert value_at(levels, "Slope: 5 dB/100 ft", 1000) == pytest.approx(-75)
    assert value_at(levels, "Model after", 1000) == pytest.approx(-75, abs=1)
    missed = LEVELS[2:] - [value_at(levels, "Model before", feet) for feet in FEET[2:]]
    assert plotted(errors)["Before"][1] == pytest.approx(missed, abs=0.05)
    assert f"{np.sqrt(np.mean(missed**2)):.1f} dB before" in fitted.headline.text()
    said = fitted.findings.toPlainText()
    assert all(each in said for each in ("5.00 dB/100 ft (95 % interval", "held", "walk again at about"))
    click(fitted, "dBµV")
    assert plotted(levels)["Readings"][1] == pytest.approx(LEVELS[2:] + 107)


def test_applying_is_one_step_that_every_view_reports_until_it_no_longer_holds(window, fitted):
    before = window.session.project
    click(fitted, "Apply the fit")
    assert (fitted.apply.text(), fitted.busy) == ("Applied", False)
    error = f"{fitted.fit.after.rms_db:.1f} dB RMS error"
    for title in ("Corner", "Frequency", "Modes", "Pillar", "Distance"):
        assert (
            turn_to(window, title).standing.text() == f"Calibrated with doubts,\n{error}"
        )  # so few readings
    assert value_at(window.workspace.page.charts[0], "Mean", 1000) == pytest.approx(-75, abs=1)
    for name, text in (("tilt", "2.9"), ("frequency", "900")):
        enter(window, name, text)
        assert "no longer holds" in window.workspace.page.standing.text()
        menu(window, "Edit", "Undo")
    menu(window, "Edit", "Undo")
    assert window.session.project == before


def test_the_reliability_band_takes_the_measured_spread(window, page):
    def depth(shadow_db):
        survey = straight_walk(np.random.default_rng(0), 600, shadow_db=shadow_db, floor=-200)
        window.session.edit("walk", survey=survey)
        click(turn_to(window, "Survey"), "Apply the fit")
        figure = turn_to(window, "Distance").charts[0].figure
        return np.mean(figure.curves[0].y - figure.bands[0].low)

    assert depth(8) > depth(0) + 3


def test_another_channel_does_not_relabel_applied_readings(window, fitted):
    click(fitted, "Apply the fit")
    enter(window, "frequency", "900")
    assert (fitted.walks.currentText()[:7], fitted.apply.isEnabled()) == ("466 MHz", False)
    enter(window, "tx_power", "20")
    assert "not the fit that was applied" in fitted.cautions.text()
    click(fitted, "Remove the fit")
    assert (window.session.scenario.level_offset, fitted.standing.text()) == (0, "Uncalibrated")


def test_pasted_cells_with_no_headings_are_asked_about(window, page):
    QApplication.clipboard().setText(ROWS.replace(",", "\t"))
    QTest.keyClick(window, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    dialog = settle(page).sources.dialog
    for asked, reply in (("level", "Column 2"), ("distance", "Column 1"), ("unit", "m"), ("unit", "dBm")):
        assert asked in dialog.verdict.text()
        assert not dialog.use.isEnabled()
        answer(page, dialog.reply, reply)
    dialog.use.click()
    assert window.session.project.survey.distance == tuple(FEET)


def test_guesses_can_be_corrected_and_skipped_rows_mended(window, page, show):
    dialog = show("distance (ft),signal (dBm),other (dBm)\n300,-50,-60\n400,<b>,-61\n500,-52,-62")
    answer(page, dialog.reply, "signal")
    assert [each.currentText() for each in dialog.headings.roles] == ["Distance", "Level", "Not used"]
    assert dialog.skipped.model().stringList() == ["Row 3 is skipped. Level “<b>” is not a number."]
    answer(page, dialog.headings.units[0], "m")
    dialog.grid.go_to(2, 1)
    type_keys(dialog, "-51")
    dialog.use.click()
    settle(page)
    survey = window.session.project.survey
    assert (survey.distance, survey.level) == ((300, 400, 500), (-50, -51, -52))
    assert "needs 4 readings" in page.detail.text()


def test_a_workbook_is_asked_for_its_sheet_and_its_corner(window, page, tmp_path):
    header = ["past corner (m)", "signal (dBm)"]
    window.open(workbook(tmp_path / "walk.xlsx", East=[header, [10, -50]], West=[header, [20, -60]]))
    dialog = settle(page).sources.dialog
    answer(page, dialog.reply, "West")
    assert (dialog.cells.text(1, 0), dialog.focusWidget()) == ("20", dialog.form.rows["corner"].box)
    type_into(dialog.focusWidget(), "100 m")
    settle(page)
    dialog.use.click()
    assert window.session.project.survey.distance == (120,)


def test_readings_are_typed_as_in_a_spreadsheet_and_not_lost_by_escape(window, page, user):
    click(page, "Type readings…")
    dialog = settle(page).sources.dialog
    type_keys(dialog, "300\t-50\n12+50\tno signal\n")
    QApplication.clipboard().setText("1,300\t-90\r\n1400\t-95\r\n")
    QTest.keyClick(dialog.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    user.answers.append(QMessageBox.StandardButton.Cancel)
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    settle(page)
    dialog.use.click()
    survey = window.session.project.survey
    assert user.told == ["Discard what you typed?"]
    assert survey.distance == pytest.approx((91.44, 381, 396.24, 426.72))
    assert survey.level == (-50, None, -90, -95)


def test_editing_keeps_the_label_and_the_floor(window, page):
    click(page, "Try the example")
    old = window.session.project.survey
    assert "synthetic" in settle(page).cautions.text()
    click(page.panel, "Type…")
    dialog = settle(page).sources.dialog
    dialog.grid.selectRow(1)
    QTest.keyClick(dialog.grid, Qt.Key.Key_Delete)
    dialog.use.click()
    settle(page)
    new = window.session.project.survey
    assert (new.level, new.reflector, new.floor, new.synthetic) == (
        old.level[1:],
        old.reflector[1:],
        -120,
        True,
    )


def test_a_second_walk_can_be_added_and_plotted(window, fitted, show):
    show("812 MHz\n" + HEADER + ROWS).add.click()
    settle(fitted)
    assert window.session.project.survey.frequency == (466e6,) * 15 + (812e6,) * 15
    first = value_at(fitted.charts[0], "Model before", 1000)
    answer(fitted, fitted.walks, "812 MHz")
    assert value_at(fitted.charts[0], "Model before", 1000) > first + 5


def test_the_near_zone_and_the_floor_refit(window, fitted):
    enter(window, "near_zone", "500")
    enter(window, "signal", "-90")
    dots = plotted(fitted.charts[0])
    assert (len(dots["Near zone"][0]), dots["No signal"][0].round().tolist()) == (4, [1300, 1400, 1500])


def test_a_fit_can_be_cancelled_and_begun_again(window, page):
    window.session.edit("walk", survey=straight_walk(np.random.default_rng(0), 30_000))
    runner = page.findChild(Runner)
    window.session.working.emit(runner, 0.1, "Fitting")
    click(window.statusBar(), "Cancel")
    assert (settle(page).fit, page.detail.text()) == (None, "The fit was cancelled.")
    click(page, "Fit again")
    assert 1000 < len(plotted(settle(page).charts[0])["Readings, 1 in 15"][0]) <= 2000


def test_the_example_leaves_the_users_project_alone(window, page, user, tmp_path):
    enter(window, "height", "9")
    mine = window.session.project
    user.answers.append(QMessageBox.StandardButton.Cancel)
    click(page, "Try the example")
    assert window.session.project is mine
    user.path = tmp_path / "mine.uhfplan"
    menu(window, "File", "Save")
    page.sources.open_example()
    assert window.session.project.survey.synthetic
    assert (window.document.path, project_file.load(user.path)) == (None, mine)


def test_crosscuts_and_a_walk_towards_the_radio_are_asked_about(window, page, show):
    dialog = show("distance (crosscuts),dBm\n" + "".join(f"{n},{5 * n - 100}\n" for n in range(10)))
    assert dialog.focusWidget() is dialog.form.rows["spacing"].box
    type_into(dialog.focusWidget(), "20 m")
    settle(page)
    answer(page, dialog.reply, "Towards the radio")
    assert "crosscut 9" in dialog.notes.text()
    type_into(dialog.form.rows["radio_at"].box, "12")
    settle(page)
    dialog.use.click()
    assert window.session.project.survey.distance == pytest.approx(range(240, 40, -20))


@pytest.fixture
def mapped(window, page, monkeypatch):
    """With a plan. What the page would fit is kept, and not fitted."""

    def refuse(*inputs):
        raise InputError("Not fitted.")

    monkeypatch.setattr("uhfplanner.views.survey.page.calibrate", refuse)
    window.session.edit("plan", plan=coal_section())
    return settle(page)


def click_at(dialog, *points):
    for point in points:
        QTest.mouseClick(
            dialog.canvas, Qt.MouseButton.LeftButton, pos=dialog.canvas.camera.pixel(point).toPoint()
        )


def places(window):
    project = window.session.project
    return project.plan.workings.frame.to_local(np.column_stack([project.survey.x, project.survey.y]))


def test_a_walk_is_laid_along_a_clicked_route_or_an_escapeway(window, mapped, show):
    show("distance (m),dBm\n50,-40\n100,-50\n150,-80").use.click()
    click(settle(mapped).panel, "Lay the walk on the plan…")
    dialog = settle(mapped).sources.on_plan.dialog
    click_at(dialog, (120, 0))
    assert ("further on" in dialog.prompt.text(), dialog.use.isEnabled()) == (True, False)
    click_at(dialog, (200, 0))
    assert dialog.spots[-1] == pytest.approx([150, 0], abs=1)
    choose(dialog.way, "Along Primary escapeway, towards its end")
    dialog.use.click()
    assert places(window) == pytest.approx(np.array([[50, 0], [100, 0], [120, 30]]), abs=1)
    assert window.session.project.survey.radio == ("Base",) * 3


def test_a_sheet_with_no_places_is_clicked_onto_the_plan(window, mapped, show):
    sheet = show("spot,signal (dBm)\nA,-40\nB,no signal")
    answer(mapped, sheet.reply, "None: I will click")
    sheet.use.click()
    dialog = settle(mapped).sources.on_plan.dialog
    choose(dialog.radio, "Face node")
    click_at(dialog, (48, 24), (72, 72))
    dialog.back.click()
    assert ("2 of 2 was taken: no signal" in dialog.prompt.text(), dialog.use.isEnabled()) == (True, False)
    click_at(dialog, (96, 48))
    dialog.use.click()
    survey = window.session.project.survey
    assert (survey.level, survey.distance, survey.radio[0]) == ((-40, None), (), "Face node")
    assert places(window) == pytest.approx(np.array([[48, 24], [96, 48]]), abs=1)


def test_the_walk_test_sheet_comes_back_with_no_question_and_fits(window, page, user, tmp_path):
    plan, start = coal_section(), presets.scenario("coal-entry")
    window.session.open(Project(scenario=start, plan=plan))
    user.path = tmp_path / "walk test.xlsx"
    click(settle(page), "Save a walk-test sheet…")
    settle(page)
    book = openpyxl.load_workbook(user.path)
    rows = [row for row in book.active.iter_rows() if row[5].value == "Base"]  # the rest were not visited
    at = plan.workings.frame.to_local([(row[3].value, row[4].value) for row in rows])
    mean = heard(start.changed(level_offset=-12), plan, plan.marks[0], at)
    for row, level in zip(rows, mean.tolist(), strict=True):
        row[8].value = round(level) if level > np.sort(mean)[1] else "no signal"
    book.save(user.path)
    window.open(user.path)
    settle(page).sources.dialog.use.click()
    curves = plotted(settle(page).charts[0])
    assert window.session.project.survey.level.count(None) == 2
    assert curves["Model before"][1] == pytest.approx(mean + 12, abs=1)
    assert np.median(np.abs(curves["Model after"][1] - mean)) < 1


def test_exports_and_the_project_hold_every_reading(window, fitted, user, tmp_path):
    user.path = tmp_path / "errors.csv"
    menu(window, "File", "Export from", "Every reading")
    rows = list(csv.DictReader(user.path.read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["signal (dBm)"]) for row in rows] == pytest.approx(LEVELS[2:])
    click(fitted, "Apply the fit")
    user.path = tmp_path / "mine.uhfplan"
    menu(window, "File", "Save")
    assert project_file.load(user.path) == window.session.project


def test_a_file_that_is_no_sheet_changes_nothing(window, fitted, user, tmp_path):
    before = window.session.project
    (path := tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    window.open(path)
    settle(fitted)
    assert "XLSX or CSV" in user.told[0]
    assert window.session.project is before
