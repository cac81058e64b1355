"""The Feeder and What if views, worked with the mouse."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.feeder.cables import LOW_COAL, amplifier, at, feeder, panel, road
from tests.mine.mines import radio
from tests.views.driving import click, click_map, drag_map, settle, turn_to, value_at
from uhfplanner.findings import Findings
from uhfplanner.mine.plan import Amplifier, Damage, Feeder, Place, Route
from uhfplanner.project import Project
from uhfplanner.views.report.document import report

VHF = LOW_COAL.changed(frequency=150e6)
MARKED = Route(name="Escapeway", points=(at(0, 2), at(30, 2))), Place(name="Refuge", points=(at(28, 2),))
LAID = feeder(at(0, 2), at(30, 2)), amplifier(at(15, 2))


def opened(window, title, plan, scenario=VHF):
    window.session.open(Project(scenario=scenario, plan=plan))
    window.session.set_system("m")
    return turn_to(window, title)


def lay(page, *points):
    click_map(page, *points, tool="Cable")
    QTest.keyClick(page.canvas, Qt.Key.Key_Return)
    return settle(page)


def column(table, number):
    return [table.item(row, number).text() for row in range(table.rowCount())]


def test_a_cable_and_a_branch_are_clicked_along_the_entries_and_amplified(window):
    page = opened(window, "Feeder", panel())
    lay(lay(page, at(0, 0), at(30, 0), at(30, 4), at(1, 4)), at(10, 0), at(10, 3))
    main, branch = page.circuit.cabling.cables
    assert (len(page.circuit.heads), branch.course.length) == (1, pytest.approx(at(0, 3)[1], abs=0.1))
    page.select(0)
    assert value_at(settle(page).chart, "In the cable", 100) == pytest.approx(30 - 3.1, abs=0.01)
    click(page, "Place amplifiers")
    assert len(settle(page).plan.active(Amplifier)) == int((0.031 * main.course.length + 3.3 - 3) / 20)
    assert page.headline.text().startswith("The crew can talk beside all")
    window.session.history.undo()
    assert not page.plan.active(Amplifier)


def test_an_amplifier_that_the_cable_leaves_behind_is_named_and_kept(window):
    page = opened(window, "Feeder", panel(*LAID))
    drag_map(page, at(30, 2), at(20, 2), at(10, 2))
    assert page.plan.active(Feeder)[0].points[1] == pytest.approx(at(10, 2), abs=2)
    assert f"{LAID[1].name} is not on a leaky feeder" in page.cautions.toolTip()
    click(page, "Amplifiers")
    assert column(settle(page).table, 5) == ["off the cable"]
    click_map(page, at(5, 0), tool="Amplifier")
    assert page.plan.active(Amplifier) == LAID[1:]


def test_below_200_mhz_a_tunnel_view_refuses_and_comes_back(window):
    page = opened(window, "Distance", panel(*LAID))
    assert "200 MHz" in page.headline.text()
    assert not page.charts[0].isVisible()
    assert not page.exports()
    window.session.set_values("tune", frequency=450e6)
    assert page.headline.text().startswith("Straight ahead")
    assert settle(page).charts[0].isVisible()


def test_the_map_of_a_failed_repeater_has_none_of_its_signal_and_names_the_refuge(window):
    chain = radio((0, 0)), radio((100, 0), "First", "repeater"), radio((200, 0), "Second", "repeater")
    page = opened(window, "What if", road(*chain, Place(name="Refuge", points=((260, 0),))), LOW_COAL)
    assert page.headline.text() == "If First fails, talk is lost at Refuge."
    assert column(page.table, 4)[1:] == ["Refuge; Second's link", "Refuge"]
    shown = page.canvas.picture.coverage
    assert [each.name for each in shown.radios] == ["Base", "Second"]
    assert not shown.serving[1]
    assert not page.plan.active(Damage)
    page.table.setCurrentCell(column(page.table, 0).index("Second"), 0)
    assert settle(page).headline.text().startswith("If Second fails")


@pytest.mark.parametrize(
    ("tool", "clicks"),
    [
        ("Cut", [at(15.5, 2)]),
        ("Fail", [at(15, 2)]),
        ("Roof fall", [at(15, 1), at(17, 1), at(17, 3), at(15, 3), at(15, 1)]),
    ],
)
def test_damage_is_drawn_listed_exported_and_cleared(window, user, tmp_path, tool, clicks):
    page = opened(window, "What if", panel(*LAID, *MARKED))
    click_map(page, *clicks, tool=tool)
    assert settle(page).headline.text().startswith("With this damage, talk is lost at Refuge, and along")
    assert column(page.table, 0) == ["Refuge", "Escapeway"]
    assert float(column(page.table, 1)[1].split()[0]) == pytest.approx(at(15, 2)[0], rel=0.05)
    user.path = tmp_path / "lost.csv"
    page.exports()["What is lost (CSV)…"]()
    assert "Refuge,cut off" in user.path.read_text("utf-8")
    click(page, "Clear damage")
    assert settle(page).headline.text() == "Nothing is damaged."


def test_the_report_of_a_vhf_feeder_has_its_amplifiers_and_failures_and_no_ranges(window):
    import pypdfium2

    findings = Findings(Project(scenario=VHF, plan=panel(*LAID, *MARKED)), "Mine", "m")
    text = " ".join(
        each.get_textpage().get_text_range() for each in pypdfium2.PdfDocument(report(findings, "a4"))
    )
    assert all(
        each in text for each in ("Leaky feeder", "talk-back", LAID[1].name, "If this fails", "Refuge")
    )
    assert "Straight ahead" not in text
