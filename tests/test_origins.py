"""Where values come from, and the tunnel that stands for a plan."""

from dataclasses import replace

import pytest
import shapely

from tests.files.samples import SAMPLES
from uhfplanner import origins
from uhfplanner.files import project as project_file
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Frame, Plan, Workings
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.mine.typical import as_planned
from uhfplanner.model import presets
from uhfplanner.model.scenario import NUMBERS
from uhfplanner.model.units import LENGTH, SMALL_LENGTH
from uhfplanner.project import EXAMPLE, Project

PLAN = Plan(title="Panel", workings=generate(Grid(5, 9, 5.5, 5.5, 30, 15)))


def kinds(project, kind):
    return {name for name, origin in origins.of(project).items() if origin.kind == kind}


def test_only_what_was_typed_is_set_by_the_user(tmp_path):
    project = origins.entering(Project(), height=2.0)
    assert kinds(project, "typed") == {"height"}
    assert {"tx_height", "reflector_elevation"} <= kinds(project, "followed")
    project_file.save(project, tmp_path / "a")
    assert project_file.load(tmp_path / "a") == project
    assert not kinds(replace(project, scenario=project.scenario.changed(height=3.0)), "typed")
    assert not kinds(origins.turning_fixed(Project(), "h"), "typed") - {"polarization"}


def test_a_file_with_no_records_claims_no_user():
    for path in (EXAMPLE, SAMPLES[0]):
        assert not kinds(project_file.load(path), "typed")
    old = project_file.load(SAMPLES[0])
    assert kinds(old, "survey") == {name for name, _ in old.scenario.calibration.fitted}


def test_a_presets_value_is_no_answer_until_it_is_confirmed():
    project = Project(plan=PLAN)
    assert origins.unanswered(project) == ["rock", "height", "frequency"]
    assert "limestone; a roof 35 ft high; 450 MHz" in origins.cautions(project, "ft")[0]
    project = origins.entering(project, height=project.scenario.height, frequency=9e8)
    project = origins.with_scenario(project, project.scenario, kinds={"rocks": "limestone"})
    assert origins.unanswered(project) == origins.cautions(project, "ft") == []


def test_the_scenario_as_planned_has_the_plans_rooms_and_pillars():
    scenario = as_planned(presets.scenario("limestone-haulageway"), PLAN)
    assert (scenario.clear_width, scenario.pillar_length, scenario.pillar_width) == pytest.approx(
        (5.5, 30, 15)
    )
    assert scenario.width == PLAN.workings.room_width == layout_of(PLAN.workings).room_width
    assert {"width", "ribs", "pillar_length"} <= kinds(origins.on_plan(Project(plan=PLAN)), "drawing")


def test_a_long_drift_has_solid_ribs_though_it_has_a_pillar():
    drift = (shapely.box(0, 0, 900, 4) | shapely.box(0, 0, 18, 18)) - shapely.box(4, 4, 14, 14)
    scenario = as_planned(
        presets.scenario(), Plan(title="", workings=Workings(shapely.MultiPolygon([drift]), Frame()))
    )
    assert (scenario.ribs, scenario.width) == ("solid", pytest.approx(4))


def test_a_calibration_stands_on_the_plan_as_it_does_on_the_map():
    scenario = project_file.load(SAMPLES[0]).scenario
    assert as_planned(scenario, PLAN).calibrated
    assert not as_planned(scenario.changed(height=scenario.height + 1), PLAN).calibrated


def test_a_new_plan_leaves_a_typed_width_alone():
    assert origins.following_plan(Project(plan=PLAN)).scenario.width == pytest.approx(5.5)
    assert origins.following_plan(origins.entering(Project(plan=PLAN), width=9.0)).scenario.width == 9


@pytest.mark.parametrize("name", presets.shelf("tunnels"))
def test_metric_presets_are_round_near_the_source_and_still_the_presets(name):
    feet, metres = presets.scenario(name), presets.scenario(name, "m")
    for key in (key for key, each in NUMBERS.items() if each.kind in (LENGTH, SMALL_LENGTH)):
        if value := getattr(metres, key):
            shown = NUMBERS[key].kind.metric.from_si(value)
            assert shown == pytest.approx(round(shown, 1)), key
            assert value == pytest.approx(getattr(feet, key), rel=0.03, abs=0.06), key
    assert not kinds(Project(scenario=metres), "unknown")
    assert presets.measured_slopes(metres) == presets.measured_slopes(feet)
