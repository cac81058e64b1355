"""Sliders, boxes, undo, units, pins and the crosshair."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.views.driving import LEFT, choose, click, enter, plotted, row, settle, value_at
from uhfplanner.model.scenario import PARAMETERS
from uhfplanner.views.controls.panel import GROUPS


def handle(slider):
    return QPoint(7 + (slider.width() - 14) * slider.value() // slider.maximum(), slider.height() // 2)


def wheel(widget, at):
    turn = QWheelEvent(
        QPointF(at),
        widget.mapToGlobal(QPointF(at)),
        QPoint(),
        QPoint(0, 360),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(widget, turn)


def test_every_parameter_has_a_control_with_a_tooltip(window):
    assert set(PARAMETERS) <= {name for names in GROUPS.values() for name in names}
    assert "d2" in row(window, "height").box.toolTip()
    assert "1979 report" in row(window, "height").box.toolTip()


def test_an_assumed_value_is_marked_until_the_user_gives_one(window):
    assert row(window, "tx_power").label.text() == "Power *"
    enter(window, "tx_power", "2 W")
    assert (row(window, "tx_power").label.text(), row(window, "tx_power").box.text()) == (
        "Power",
        "33.01 dBm",
    )


def test_a_drag_is_live_holds_the_axes_still_and_is_one_step_to_undo(window):
    chart, slider, before = (
        window.workspace.page.charts[0],
        row(window, "height").slider,
        window.session.scenario,
    )
    axes, level, start = chart.viewRange(), value_at(chart, "Mean", 2000), handle(slider)
    QTest.mousePress(slider, LEFT, pos=start)
    for step in (10, 20, 35):
        QTest.mouseMove(slider, start - QPoint(step, 0))
    assert value_at(chart, "Mean", 2000) < level - 10
    assert chart.viewRange() == axes
    assert window.session.scenario.tx_height < window.session.scenario.height < before.tx_height
    QTest.mouseRelease(slider, LEFT, pos=start - QPoint(35, 0))
    assert chart.viewRange()[0][1] < axes[0][1]

    lowered = window.session.scenario
    QTest.keyClick(row(window, "width").box, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert window.session.scenario == before
    assert value_at(chart, "Mean", 2000) == level
    QTest.keyClick(window, Qt.Key.Key_Y, Qt.KeyboardModifier.ControlModifier)
    assert window.session.scenario == lowered


def test_dragging_the_roof_down_and_up_again_leaves_the_handheld_where_it_was(window):
    slider = row(window, "height").slider
    QTest.keyClick(slider, Qt.Key.Key_Home)
    assert window.session.scenario.rx_height < 1
    QTest.keyClick(slider, Qt.Key.Key_End)
    assert window.session.scenario.rx_height == pytest.approx(5 * 0.3048)


@pytest.mark.parametrize(
    ("name", "text", "stored"),
    [
        ("width", "12 m", 12),
        ("width", "30'", 9.144),
        ("width", "30", 9.144),
        ("roughness", "4 in", 0.1016),
        ("tilt", "0,5deg", np.radians(0.5)),
        ("frequency", "2.4GHz", 2.4e9),
    ],
)
def test_a_box_takes_any_unit(window, name, text, stored):
    enter(window, name, text)
    assert getattr(window.session.scenario, name) == pytest.approx(stored)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("width", "wide", "not a number"),
        ("width", "-3", "Width must be from"),
        ("tx_height", "50", "to fit in this tunnel"),
        ("tilt", "nan", "not a number"),
    ],
)
def test_an_impossible_value_is_explained_and_changes_nothing(window, name, text, words):
    before, shown = window.session.project, row(window, name).box.text()
    enter(window, name, text)
    assert row(window, name).problem.isVisible()
    assert words in row(window, name).problem.text()
    assert (window.session.project, row(window, name).box.text()) == (before, shown)


def test_a_tunnel_too_small_for_the_wave_is_warned_of_and_then_refused(window):
    enter(window, "height", "4")
    assert "wavelengths across" in window.workspace.page.cautions.text()
    enter(window, "height", "2")
    enter(window, "frequency", "200")
    assert "cut-off" in row(window, "frequency").problem.text()


def test_scrolling_never_changes_a_value(window):
    for widget in (row(window, "width").slider, row(window, "ribs").combo, window.workspace.preset):
        wheel(widget, QPoint(10, 10))
    assert window.session.history.count() == 0


def test_metres_change_what_is_shown_and_nothing_stored(window):
    chart, before = window.workspace.page.charts[0], window.session.project
    level = value_at(chart, "Mean", 5000)
    click(window, "m")
    assert value_at(chart, "Mean", 1524) == pytest.approx(level, abs=0.01)
    assert row(window, "width").box.text() == "12.19 m"
    row(window, "width").box.editingFinished.emit()
    assert window.session.project is before


def test_a_belt_shows_its_own_fields_and_what_they_leave(window):
    choose(row(window, "ribs").combo, "Belt")
    assert row(window, "belt_width").box.isVisible()
    assert not row(window, "pillar_length").box.isVisible()


def test_a_pinned_curve_stays_as_the_scenario_changes(window):
    page = window.workspace.page
    level = value_at(page.charts[0], "Mean", 3000)
    click(page, "Pin curve")
    enter(window, "frequency", "200")
    click(window, "m")
    assert value_at(page.charts[0], "Pinned: frequency 450 MHz", 914.4) == pytest.approx(level, abs=0.01)
    assert value_at(page.charts[0], "Mean", 914.4) < level - 5
    click(page, "Unpin")
    assert not any(name.startswith("Pinned") for name in plotted(page.charts[0]))


def test_the_crosshair_reads_the_curves_by_mouse_and_by_keyboard(window):
    chart = settle(window.workspace.page).charts[0]
    at = chart.mapFromScene(chart.getViewBox().mapViewToScene(QPointF(6000, -50)))
    QTest.mouseMove(chart.viewport(), at - QPoint(3, 0))
    QTest.mouseMove(chart.viewport(), at)
    x = chart.overlay.crosshair
    assert x == pytest.approx(6000, abs=20)
    assert f"{-value_at(chart, 'Mean', x):.1f} dBm" in chart.overlay.readout()[1].replace("−75 ", "−75.0 ")
    QTest.keyClick(chart, Qt.Key.Key_Right)
    assert chart.overlay.crosshair == pytest.approx(x + 120)
    chart.grab()


def test_zooming_samples_the_curves_again_and_a_double_click_fits(window):
    chart = window.workspace.page.charts[0]
    whole = chart.viewRange()[0]
    wheel(chart.viewport(), chart.rect().center())
    x, _ = plotted(chart)["Free space"]
    assert whole[0] < x[0] < x[-1] < whole[1]
    QTest.mouseDClick(chart.viewport(), LEFT)
    assert chart.viewRange()[0] == whole
