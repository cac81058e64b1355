"""What the five tunnel views plot, against closed forms and the 1979 report."""

import math

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.views.driving import LEFT, choose, click, enter, plotted, row, settle, turn_to, value_at
from uhfplanner.model import presets
from uhfplanner.views.pages import PAGES

BUDGET_DB = 37 + 2.15 - 2 - 3 - 5  # the default radios, added up by hand
TUNNEL_VIEWS = ["Distance", "Corner", "Frequency", "Modes", "Pillar"]


def haulageway(window):
    choose(window.workspace.preset, "Limestone haulageway")
    return settle(window.workspace.page)


def test_free_space_follows_friis_on_each_scale(window):
    page = settle(window.workspace.page)
    loss = 20 * math.log10(4 * math.pi * 5000 * 0.3048 * 450e6 / 299_792_458)
    for scale, expected in [("dBm", BUDGET_DB - loss), ("dBµV", BUDGET_DB - loss + 107), ("Path loss", loss)]:
        click(page, scale)
        assert value_at(page.charts[0], "Free space", 5000) == pytest.approx(expected, abs=0.02)


def test_a_clutter_preset_fills_in_its_assumed_loss(window):
    form = settle(window.workspace.page).panel.sections["Tunnel"].body
    form.rows["clutter"].combo.chosen.emit("longwall-face")
    settle(window.workspace.page)
    loss = form.rows["clutter_loss"]
    assert (loss.label.text(), loss.box.text()) == ("Clutter loss *", "15.24 dB/100 ft")


def test_turning_the_fixed_antenna_leaves_the_handheld_upright_and_the_view_says_so(window):
    page = settle(window.workspace.page)
    page.panel.sections["Radios"].body.rows["polarization"].combo.chosen.emit("h")
    assert settle(page).antennas.text() == "Fixed antenna horizontal,\nhandheld upright"
    assert "crossed" in page.cautions.text()


def test_the_range_is_where_the_mean_meets_the_weaker_direction_with_its_margin(window):
    page = settle(window.workspace.page)
    reach = next(rule for rule in page.charts[0].figure.rules if rule.upright)
    needed = -116 + (37 - 36) + math.hypot(10 * math.log10(-math.log(0.95)), 5)
    assert value_at(page.charts[0], "Mean", reach.value) == pytest.approx(needed, abs=0.05)
    assert f"{reach.value // 1000 * 1000:,.0f} ft" in page.headline.text()
    assert page.standing.text() == "Uncalibrated"


def test_fading_follows_and_can_be_switched_off(window):
    page = settle(window.workspace.page)
    x, fading = plotted(page.charts[0])["With fading"]
    apart = fading - np.interp(x, *plotted(page.charts[0])["Mean, antennas vertical"])
    assert apart.min() < -10
    assert np.ptp(apart[-100:]) < 0.1  # one mode is left, with nothing to beat against
    assert abs(apart[-1]) < 1
    click(page, "Fading")
    assert "With fading" not in plotted(page.charts[0])


def test_the_haulageway_shows_the_two_measured_slopes_beside_its_own(window):
    chart = haulageway(window).charts[0]
    for name, slope, within in [
        ("Slope measured at 466", 4.02, 1e-3),
        ("Slope measured at 812", 2.03, 1e-3),
        ("Mean", 4.02, 0.15),
    ]:
        fall = value_at(chart, name, 300) - value_at(chart, name, 2200)
        assert fall / 19 == pytest.approx(slope, rel=within)
    enter(window, "height", "12")
    assert not any("measured" in name for name in plotted(chart))


def test_horizontal_antennas_carry_further_under_a_low_roof(window):
    page = haulageway(window)
    click(page, "Both polarisations")
    assert (
        value_at(page.charts[0], "Mean, antennas h", 1500)
        > value_at(page.charts[0], "Mean, antennas v", 1500) + 10
    )


def test_one_click_takes_the_reflector_down(window):
    page = turn_to(window, "Corner")
    chart, hung = page.charts[0], page.sketch.grab().toImage()
    assert value_at(chart, "With reflector", 1800) > value_at(chart, "Bare corner", 1800) + 20
    click(page, "Reflector on")
    assert chart.figure.curves[0].name == "Bare corner"
    assert page.headline.text().startswith("Past the bare corner")
    assert page.sketch.grab().toImage() != hung


def test_the_reference_slope_is_the_lowest_modes(window):
    chart = turn_to(window, "Corner").charts[0]
    fall = value_at(chart, "Slope", 2000) - value_at(chart, "Slope", 3000)
    assert fall / 10 == pytest.approx(0.363 + 0.0004 + 0.259, rel=0.01)  # eq. 13, and Table IV


def test_the_small_plot_shows_what_each_lever_gains(window):
    page = turn_to(window, "Corner")
    levers = page.charts[1]
    assert value_at(levers, "", 17.5) > value_at(levers, "", 33) + 10
    assert value_at(levers, "", 10) == pytest.approx(
        value_at(levers, "", 25), abs=0.2
    )  # roof and floor alike
    click(page, "Size")
    assert value_at(levers, "", 4) > value_at(levers, "", 2) + 6
    click(page, "Aim")
    assert value_at(levers, "", 0) > value_at(levers, "", 20) + 10


def test_the_sweep_plots_table_vi(window):
    choose(window.workspace.preset, "Coal entry")
    ranges, rates = turn_to(window, "Frequency").charts
    for name, printed in [
        ("Into the rock, horizontal", 0.92),
        ("Roughness", 0.21),
        ("Wall tilt", 1.27),
        ("Total, horizontal", 2.40),
    ]:
        assert 10 ** value_at(rates, name, 3) == pytest.approx(printed, rel=0.03)
    straight, helped, bare = (
        value_at(ranges, name, 3) for name in ("Straight", "Past the reflector", "Past the bare")
    )
    assert straight > helped > bare
    assert {"UHF voice", "Wi-Fi 2.4"} <= {stripe.label for stripe in ranges.figure.stripes}


def test_the_table_of_modes_is_table_iv_when_as_printed(window):
    page = turn_to(window, "Modes")
    row(window, "as_printed").check.click()
    shown = [float(page.table.item(0, column).text()) for column in range(1, 7)]
    assert shown == pytest.approx([0.399, 0.430, 0.0004, 0.259, 0.658, 0.689], rel=0.01, abs=0.001)
    assert "As printed" in page.cautions.text()


def test_clicking_a_mode_shows_its_field(window):
    page = turn_to(window, "Modes")
    before = page.sketch.grab().toImage()
    QTest.mouseClick(
        page.table.viewport(), LEFT, pos=page.table.visualItemRect(page.table.item(5, 0)).center()
    )
    assert page.charts[0].figure.y.name == "Power in this mode"
    assert page.sketch.grab().toImage() != before


def test_a_measured_ratio_is_what_the_conversion_curves_settle_to(window):
    haulageway(window)
    chart = turn_to(window, "Modes").charts[0]
    enter(window, "vh_ratio", "-4")
    assert value_at(chart, "Vertical", 780) - value_at(chart, "Horizontal", 780) == pytest.approx(-4, abs=0.3)
    enter(window, "vh_ratio", "10")
    assert "must be below 0 dB" in row(window, "vh_ratio").problem.text()


def test_dry_rock_lets_talk_through_a_pillar(window):
    page = turn_to(window, "Pillar")
    levels, losses = page.charts
    wet = value_at(levels, "Next entry", 300)
    assert page.headline.text().startswith("Do not count")
    low_loss = 4.343 * 376.73 * 0.01 / math.sqrt(5) * 35 * 0.3048 / math.cos(math.asin(5**-0.5))
    assert 10 ** value_at(losses, "", -2) == pytest.approx(low_loss, rel=0.01)
    choose(row(window, "rocks").combo, "Limestone, dry")
    assert value_at(levels, "Next entry", 300) - wet == pytest.approx(0.9 * low_loss, abs=0.5)
    assert page.headline.text().startswith("Through the pillar")


@pytest.mark.parametrize("title", TUNNEL_VIEWS)
def test_every_slider_at_both_ends_plots_finite_values(window, title):
    page = turn_to(window, title)
    for name in (
        "width",
        "height",
        "roughness",
        "tilt",
        "frequency",
        "conductivity",
        "tx_height",
        "rx_offset",
    ):
        slider = row(window, name).slider
        for key in (Qt.Key.Key_End, Qt.Key.Key_Home):
            QTest.keyClick(slider, key)
            page.grab()
            assert all(np.isfinite(xy).all() for chart in page.charts for xy in plotted(chart).values())


@pytest.mark.parametrize("title", PAGES)
def test_every_view_fits_a_small_laptop_in_every_preset(window, title):
    for name in presets.shelf("tunnels"):
        window.workspace.preset.chosen.emit(name)
        page = turn_to(window, title)
        assert window.size().toTuple() == (1366, 705)
        assert page.panel.widget().width() <= page.panel.viewport().width()
        assert page.headline.text()
