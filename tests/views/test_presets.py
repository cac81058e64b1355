"""Presets and the user's own values; and what the report and the briefing say of a plan's rooms."""

import io

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QMessageBox

from tests.views.driving import choose, click, enter, row, settle
from uhfplanner import origins
from uhfplanner.findings import Findings
from uhfplanner.mine.plan import Plan
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.model import presets
from uhfplanner.model.briefing import STORY
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.project import Project
from uhfplanner.views.briefing.screens import Screen
from uhfplanner.views.report.document import report
from uhfplanner.views.theme import LIGHT

Button = QMessageBox.StandardButton
PLAN = Plan(title="Panel", workings=generate(Grid(3, 9, 5.5, 5.5, 30, 15)))


@pytest.mark.parametrize(
    ("answer", "preset", "width"),
    [
        (Button.Ok, "coal-entry", 5),
        (Button.Discard, "coal-entry", 4.2672),
        (Button.Cancel, presets.DEFAULT, 5),
    ],
)
def test_a_preset_asks_before_it_replaces_a_typed_value(window, user, answer, preset, width):
    enter(window, "width", "5 m")
    user.answers = [answer]
    choose(window.workspace.preset, "Coal entry")
    assert "Width: 14 ft, in place of your 16.4 ft" in user.told[0]
    scenario = window.session.scenario
    assert (scenario.preset, scenario.width) == (preset, pytest.approx(width))
    assert window.workspace.preset.currentData() == preset
    assert (origins.of(window.session.project)["width"].kind == "typed") == (width == 5)


def test_a_kind_of_radios_asks_too_but_only_about_typed_values(window, user):
    choose(window.workspace.preset, "Coal entry")
    choose(row(window, "radios").combo, "900 MHz")
    choose(row(window, "radios").combo, "2.4 GHz")
    assert user.told == []
    enter(window, "tx_power", "10 W")
    user.answers = [Button.Ok]
    choose(row(window, "radios").combo, "Low-power")
    assert (window.session.scenario.tx_power, window.session.scenario.rx_power, len(user.told)) == (40, 30, 1)


def test_a_kept_value_that_does_not_fit_is_named(window, user):
    enter(window, "tx_height", "20 ft")
    enter(window, "frequency", "800")
    user.answers = [Button.Ok]
    choose(window.workspace.preset, "Coal entry")
    assert "were replaced: fixed radio antenna height" in user.told[1]
    assert window.session.scenario.frequency == 800e6


def test_the_tunnel_views_offer_the_plans_rooms(window):
    window.session.edit("plan", plan=PLAN)
    click(settle(window.workspace.page).panel, "Use the plan's rooms, 18 ft wide")
    assert window.session.scenario.width == pytest.approx(5.5)


def test_the_report_and_the_briefing_quote_the_plans_rooms(window):
    project = origins.entering(Project(plan=PLAN), height=2.5)
    own = project.scenario.changed(width=5.5, pillar_length=30.0, pillar_width=15.0)
    sentence = DistanceStudy(own).sentence("m")
    assert sentence != DistanceStudy(project.scenario).sentence("m")
    pages = PdfReader(io.BytesIO(report(Findings(project, "", "m"), "a4"))).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert sentence in text
    assert "Width 5.5 m Measured on the plan" in text
    assert text.count("Set by the user") == 1
    screen = Screen(STORY[0], project, "m", LIGHT)
    screen.page.draw()
    assert screen.page.headline.text() == sentence
    screen.session.closed.emit()
