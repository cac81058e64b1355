import csv
import io
import json
import os
import subprocess
import sys

import pytest

from tests.placement import mines
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Place, Radio
from uhfplanner.project import Project

BASE = "--radio 0,0"


@pytest.fixture
def mine(tmp_path):
    """Two entries and five crosscuts on 190 ft centres, with no radio switched on."""
    plan = mines.plan(mines.grid(2, 5, pillar_ft=150)).switched_off(Radio)
    project_file.save(
        Project(scenario=mines.scenario(radios="mesh-900"), plan=plan), tmp_path / "mine.uhfplan"
    )
    return tmp_path / "mine.uhfplan"


def test_the_coverage_promised_is_what_a_new_process_finds_in_the_saved_project(ask, mine, tmp_path):
    saved, listed = tmp_path / "laid out", tmp_path / "list.csv"
    answer = ask("place", mine, BASE, "--target 90% --reflector-cost 250 -o", saved, "--list", listed)
    assert answer["target_met"] is True
    assert answer["covered_fraction"] >= 0.9
    assert answer["cost"] == 5000 * len(answer["repeaters"]) + 250 * len(answer["reflectors"]) > 0

    def afresh(*words):
        command = [sys.executable, "-m", "uhfplanner", *map(str, words), "--json"]
        return json.loads(subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": "7"}))

    assert afresh("coverage", saved)["covered_fraction"] == answer["covered_fraction"]
    assert afresh("place", mine, "--radio", "0,0", "--target", "90%", "--reflector-cost", "250") == answer
    rows = {row["Name"]: row for row in csv.DictReader(io.StringIO(listed.read_text("utf-8-sig")))}
    assert len(rows) == len(answer["repeaters"] + answer["reflectors"])
    for each in answer["reflectors"]:
        shown = [float(rows[each["name"]][key]) for key in ("X", "Y", "Azimuth (°)")]
        assert shown == pytest.approx([each["x"], each["y"], each["azimuth_deg"]], abs=0.05)


@pytest.mark.parametrize(("kinds", "sort"), [("feeder", "feeder"), ("antennas,repeaters", "antennas")])
@pytest.mark.usefixtures("hasty")
def test_other_kinds_are_compared_billed_and_saved(ask, tmp_path, kinds, sort):
    plan = mines.plan(mines.grid(1, 9, room_ft=18, pillar_ft=182))
    scenario = mines.scenario("coal-entry", "uhf-voice", frequency=450e6)
    project_file.save(Project(scenario=scenario, plan=plan), saved := tmp_path / "entry.uhfplan")
    answer = ask("place", saved, "--allow", kinds, "-o", saved)
    offer = min(answer["comparison"], key=lambda each: each["cost"])
    assert (offer["layout"], offer["cost"], offer["target_met"]) == (sort, answer["cost"], True)
    assert (bool(answer["repeaters"]), "feeder_parts" in answer) == (sort != "feeder", sort == "feeder")
    again = ask("coverage", saved)
    assert again["covered_fraction"] == answer["covered_fraction"] == offer["covered_fraction"]
    assert again["bill"] == answer["bill"]
    assert set(project_file.load(saved).plan.goal.allowed) == set(kinds.split(","))


def test_its_devices_can_be_given_to_the_coverage_command(ask, mine):
    answer = ask("place", mine, BASE, "--no-power=-99,-99,999,999 --target 70%")
    assert answer["reflectors"]
    flags = " ".join("--reflector={x},{y},{azimuth_deg}".format(**each) for each in answer["reflectors"])
    assert ask("coverage", mine, BASE, flags)["covered_fraction"] == pytest.approx(answer["covered_fraction"])


@pytest.mark.usefixtures("hasty")
def test_routes_areas_and_places_are_each_judged(ask, mine):
    marks = "--route 0,0,760,190 --area 150,-30,410,220 --place 570,95"
    answer = ask("place", mine, BASE, marks, "--clearance 20ft --failures")
    assert [each["name"] for each in answer["demands"]] == ["Route 1", "Area 1", "Place 1"]
    assert all(each["target_met"] for each in answer["demands"])
    assert answer["demands"][0]["length_m"] == pytest.approx(950 * 0.3048, rel=0.01)
    assert {round(each["elevation_m"] / 0.3048) for each in answer["reflectors"]} == {22}
    lost = [each["lost_m"] for each in answer["failures"]]
    assert lost == sorted(lost, reverse=True)
    assert len(lost) == 1 + len(answer["repeaters"] + answer["reflectors"])


def test_a_cabled_repeater_is_kept_and_whole_mine_sets_the_marks_aside(ask, mine):
    project = project_file.load(mine)
    plan = project.plan.adding(Place(name="Refuge", points=((230, 58),)))
    project_file.save(Project(scenario=project.scenario, plan=plan), mine)
    assert ask("place", mine, BASE, "--cabled 760,190 --survive-one --barred=-99,-99,999,999")["unmet"]
    assert ask("place", mine, BASE, "--cabled 760,190")["cost"] == 0
    answer = ask("place", mine, BASE, "--whole-mine --target 10%")
    assert [each["name"] for each in answer["demands"]] == ["Whole mine"]


def test_a_target_that_cannot_be_met_is_an_answer_and_says_why(run, mine):
    code, out, _ = run("place", mine, BASE, "--barred=-99,-99,999,999")
    assert code == 0
    assert "The 95 % target is not met" in out
    assert "Make the barred area smaller" in out


@pytest.mark.usefixtures("hasty")
def test_csv_has_a_row_for_each_device(run, ask, mine):
    flags = BASE, "--place 570,95"
    rows = list(csv.DictReader(io.StringIO(run("place", mine, *flags, "--csv")[1])))
    answer = ask("place", mine, *flags)
    assert [row["name"] for row in rows] == [
        each["name"] for each in answer["repeaters"] + answer["reflectors"]
    ]
    assert rows


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "Give one with --radio X,Y"),
        (f"{BASE} --target 120%", "--target: Target share must be from 1 % to 100 %"),
        (f"{BASE} --repeater-cost 0", "Repeater cost"),
        (f"{BASE} --allow repeaters,wire", '--allow has no kind "wire"'),
        (f"{BASE} --clearance 8", "needs a unit"),
        (f"{BASE} --place 95,95", "--place 95,95 lies in rock"),
        (f"{BASE} --route 0,0,190", "is not X,Y,X,Y"),
        (f"{BASE} --no-power 5000,5000,6000,6000", "--no-power 5000,5000,6000,6000 takes in no passage"),
        (f"{BASE} --whole-mine --place 0,0", "--whole-mine"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(run, mine, tmp_path, flags, message):
    code, out, err = run("place", mine, flags, "-o", tmp_path / "out")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert not (tmp_path / "out").exists()
