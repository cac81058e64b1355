"""Every sentence of the report and the briefing, against the numbers that it stands beside."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from tests.plans import named_drift, xc
from uhfplanner import origins
from uhfplanner.files import installation
from uhfplanner.files.equipment_tables import bill_of
from uhfplanner.findings import Findings, crew, inputs, sheets, summary
from uhfplanner.findings.escapeways import walks
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import cover
from uhfplanner.mine.placement import words as layout_words
from uhfplanner.mine.plan import Area, Feeder, Goal, Outage, Place, Radio, Reflector, Region, Route
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.model import presets
from uhfplanner.model.scenario import PARAMETERS
from uhfplanner.model.units import FOOT
from uhfplanner.project import Project

WEAK = presets.scenario("coal-entry").changed(rx_power=-20.0)  # so that a small plan has a gap
BASE, NODE = Radio(name="Base", points=(xc(1),)), Radio(name="Node", role="repeater", points=(xc(12),))
MARKED = Route(name="Escapeway", points=(xc(1), xc(12))), Place(name="Refuge", points=(xc(11),))
GAPPED = Project(scenario=WEAK, plan=named_drift(BASE, NODE, *MARKED))


def found(*marks, system="ft", scenario=WEAK, **parts):
    return Findings(Project(scenario=scenario, plan=replace(named_drift(*marks), **parts)), "", system)


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


def walked(monkeypatch, silent_ft, labelled=True, backward=False):
    """The escapeway, with talk everywhere but between these distances from XC 1."""
    route = replace(MARKED[0], points=MARKED[0].points[:: -1 if backward else 1])
    coverage = cover(WEAK, named_drift(route, labelled=labelled), draft=True)
    feet = coverage.layout.cell_centre[:, 0] / FOOT
    silent = np.any([(low < feet) & (feet < high) for low, high in silent_ft], axis=0)
    monkeypatch.setattr(shading, "cell_states", lambda _: np.where(silent, shading.DEAD, shading.TALK))
    return walks(coverage)[0]


@pytest.mark.parametrize(
    ("silent_ft", "expected"),
    [
        ([(250, 550)], "for 300 ft between XC 3 and XC 7. It returns at either."),
        ([(290, 510)], "for 220 ft between XC 3 and XC 7. It returns at either."),
        ([(250, 430), (470, 550)], "for 260 ft between XC 3 and XC 7. It returns at either."),
        ([(-50, 250)], "for 250 ft between the west end and XC 4. It returns at XC 4."),
        ([(850, 2000)], "for 250 ft between XC 9 and the east end. It returns at XC 9."),
        ([(-50, 2000)], "anywhere along it."),
    ],
)
def test_the_signal_is_said_to_return_only_at_a_crosscut_that_has_it(monkeypatch, silent_ft, expected):
    (sentence,) = crew.along(walked(monkeypatch, silent_ft), "ft", 3)
    assert sentence.endswith(expected)


def test_the_first_page_says_what_a_second_head_end_takes_for_granted():
    def assumed(far_end):
        feeder = Feeder(name="Cable", points=(xc(1), xc(12)), far_end=far_end)
        return dict(summary.assumptions(found(feeder, *MARKED)))

    assert "2 head ends is taken to have power and its own line to the surface" in assumed("head")["Feeder"]
    assert "Feeder" not in assumed("load")


def test_the_installation_sheet_says_where_a_cable_turns():
    findings = found(BASE, Feeder(name="Cable", points=(xc(1, 0), xc(9, 0), xc(9), xc(2))))
    how = sheets.hanging(findings.installed, "m")["XC 1"][-1][3]
    assert how.startswith("Runs to XC 2")
    assert how.partition("by way of")[2].count("XC 9") == 2


def test_with_no_names_a_gap_is_measured_from_an_end_that_is_named_by_the_compass(monkeypatch):
    walk = walked(monkeypatch, [(250, 550)], labelled=False, backward=True)
    assert walk.gap_rows("m") == [
        ["168 m from the east end", "259 m from the east end", "91.4 m", "91.4 m", "91.4 m"]
    ]


def test_gaps_that_are_not_written_out_are_counted(monkeypatch):
    walk = walked(monkeypatch, [(130, 170), (330, 670), (830, 890)])
    longest, rest = crew.along(walk, "ft", 1)
    assert ("XC 4 and XC 8" in longest, rest) == (True, "Other gaps: 2, of up to 60 ft.")


@pytest.mark.parametrize(("system", "unit"), [("ft", FOOT), ("m", 1.0)])
def test_headroom_is_what_the_panel_leaves_under_its_own_roof(system, unit):
    corners = ((xc(3)[0], -30.0), (xc(9)[0], -30.0), (xc(9)[0], 90.0), (xc(3)[0], 90.0))
    size = {"shape": "plate", "width": 1.0, "height": 0.6, "elevation": 1.8, "azimuth": math.radians(315)}
    under, clear = (Reflector(name=f"R{each}", points=(xc(each),), **size) for each in (6, 11))
    low = Region(name="Low", points=corners, height=1.5)
    dead = Outage.of(under)  # and yet it is hung as if it worked
    findings = found(BASE, under, clear, low, dead, goal=Goal(clearance=1.2), system=system)
    groups = sheets.hanging(findings.installed, system)
    assert list(groups) == ["XC 1", "XC 6", "XC 11"]
    assert numbers(groups["XC 6"][0][3]) == pytest.approx(
        [315, 1.2 / unit, 0.9 / unit, 1.2 / unit], abs=0.006
    )
    assert numbers(groups["XC 11"][0][3]) == pytest.approx([315, 1.8 / unit, 1.5 / unit], abs=0.006)


def test_no_preset_s_note_quotes_a_length_that_could_go_stale():
    for system in ("ft", "m"):
        for preset in presets.shelf("tunnels", system).values():
            notes = (each.note.split("; rounded from")[0] for each in preset.entries.values() if each.assumed)
            assert not [note for note in notes if re.search(r"\d ?(ft|m)\b", note)]


@pytest.mark.parametrize("preset", presets.shelf("tunnels"))
def test_only_what_was_typed_is_said_to_be_set_by_the_user(preset):
    project = origins.entering(Project(scenario=presets.scenario(preset), plan=named_drift()), height=1.9)
    findings = Findings(project, "", "m")
    typed = [row[:2] for row in inputs.parameters(findings, PARAMETERS) if row[2] == "Set by the user"]
    assert typed == [("Height", "1.9 m")]
    assumed = dict(summary.assumptions(findings))
    assert assumed["Entries"] == "Usually 6.1 m wide, as drawn, under a roof 1.9 m high (as given)."
    assert "(assumed)" in assumed["Clutter"]


def test_an_area_s_gap_is_not_given_as_a_distance():
    area = Area(name="Panel", points=((-20.0, -20.0), (400.0, -20.0), (400.0, 90.0), (-20.0, 90.0)))
    findings = found(BASE, NODE, MARKED[0], area)
    route, panel = layout_words.verdict_rows(findings.project.plan, findings.verdicts, "ft")
    assert numbers(route[4])[0] < 1100 < numbers(panel[4])[0]
    assert (route[4].endswith(" ft"), panel[4].endswith("ft of passage, in one patch")) == (True, True)


def test_nothing_is_promised_of_repeaters_where_there_are_none():
    findings = found(BASE, Place(name="Portal", points=(xc(2),)), goal=Goal(survive_one=True))
    first, failures, _ = summary.answers(findings)
    assert ("is met" in first, "repeater" in first) == (True, False)
    assert failures == "If Base fails, there is no talk anywhere."


def test_what_a_failure_is_said_to_lose_is_what_the_map_without_it_lacks():
    findings = Findings(GAPPED, "", "ft")
    (with_it,), (without,) = findings.walks, found(BASE, *MARKED).walks
    lost = (without.gaps[0].length - with_it.gaps[0].length) / FOOT
    rows = {row[0]: row for row in sheets.failure_rows(findings.coverage, findings.failures, "ft")}
    assert rows["Node"][1:4] == ["XC 12", "not met", f"Refuge; {lost:.0f} ft of Escapeway"]
    assert rows["Base"][3].endswith("No link is left to Node")
    assert summary.figures(findings)[1][1:3] == ("1 place", "cut off if Node fails; the base aside")


def test_failures_are_counted_as_the_table_lists_them_but_for_what_is_set_aside():
    cable = Feeder(name="Cable", points=(xc(1, 0), xc(4, 0)))
    findings = found(BASE, NODE, cable, Place(name="Portal", points=(xc(2),)), MARKED[1])
    rows = sheets.failure_rows(findings.coverage, findings.failures, "ft")
    missed = [row[0] for row in rows if row[2] == "not met" and row[0] not in ("Base", "Cable head end")]
    said = next(summary.single_failures(findings, findings.coverage))
    assert missed == ["Node"]
    assert said.endswith("(1 repeater, 1 cable cut; the base and head end aside), 1 would miss the target.")
    assert sheets.hanging(findings.installed, "m")["XC 1"][-1][2].endswith("feeder, 91.4 m")


def test_the_first_page_says_how_sure_the_map_is_only_where_there_is_one():
    findings = Findings(GAPPED, "", "ft")
    doubt = findings.coverage.cells.uncertainty_db
    assert (
        doubt.min() - 0.5 <= numbers(dict(summary.assumptions(findings))["How sure"])[0] <= doubt.max() + 0.5
    )
    assert "How sure" not in dict(summary.assumptions(found(*MARKED)))


def test_the_cost_is_one_figure_and_says_what_it_leaves_out():
    findings = found(BASE, NODE, replace(NODE, name="Spare", on=False), goal=Goal(repeater_cost=1234.5))
    cost = next(each for each in summary.figures(findings) if each.title == "Total cost")
    assert cost[1:3] == ("1,234.50", "at given prices; base radio not priced")
    assert sheets.bill_rows(bill_of(findings.installed), "ft")[-1][-1] == "1,234.50"
    assert sum(each.cost or 0 for each in installation.items(findings.installed)) == 1234.5


def test_no_range_is_quoted_for_a_width_that_the_plan_does_not_have():
    wide = presets.scenario("limestone-haulageway")
    assert found(scenario=wide).typical.scenario.width == pytest.approx(20 * FOOT, rel=0.01)
    narrow = replace(named_drift(), workings=generate(Grid(2, 3, 1.0, 1.0, 20, 20)))
    low = wide.changed(height=1.0, frequency=200e6)  # at which no wave fits in 1 m by 1 m
    findings = Findings(Project(scenario=low, plan=narrow), "", "m")
    assert not list(summary.ranges(findings))
