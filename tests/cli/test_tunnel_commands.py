import csv
import io
import math
import subprocess
import sys

import pytest

from uhfplanner.files import project as project_file
from uhfplanner.model import presets
from uhfplanner.project import Project

PER_100FT = 0.3048
SMOOTH = "--reflecting-fraction 1 --roughness 0 --tilt 0"


def test_rates_reproduce_table_iv(ask):
    modes = ask("rates --as-printed --modes 3")["modes"]
    mode = next(m for m in modes if (m["n1"], m["n2"], m["polarization"]) == (1, 3, "v"))
    parts = [mode[f"{part}_db_per_100m"] * PER_100FT for part in ("refraction", "roughness", "tilt", "total")]
    assert parts == pytest.approx([1.997, 0.0068, 0.528, 2.532], rel=0.01, abs=0.0001)
    assert len(modes) == 18


def test_a_tunnel_given_by_flags_is_the_belted_haulageway(ask):
    given = "--width 15ft --height 9.5ft --reflecting-fraction 0.816 --frequency 466MHz"
    for flags in (given, f"--preset limestone-haulageway {given}", "--preset limestone-haulageway"):
        lowest = ask(f"rates --as-printed --modes 1 {flags}")["modes"][0]
        assert lowest["total_db_per_100m"] * PER_100FT == pytest.approx(4.03, rel=0.01)  # Table III


def test_distance_meets_free_space_beside_the_antenna_and_adds_up_the_budget(ask):
    point = ask("distance --at 2m --tx-height 5m --rx-height 5m --tx-offset -1m --rx-offset -1m")["points"][0]
    assert point["path_gain_db"] == pytest.approx(-20 * math.log10(4 * math.pi * 2 / 0.6662), abs=0.5)
    assert point["signal_dbm"] - point["path_gain_db"] == pytest.approx(37 + 2.15 - 2 - 3 - 5)


def test_a_corner_less_the_straight_tunnel_is_the_full_wave_coupling(ask):
    plate = "--reflector-shape plate --reflector-width 4ft --reflector-height 35ft"
    corner = ask(f"corner {SMOOTH} {plate} --corner-distance 15km --at 15km")["points"][0]
    straight = ask(f"distance {SMOOTH} --at 30km")["points"][0]
    assert corner["reflector_path_gain_db"] - straight["path_gain_db"] == pytest.approx(-17.07, abs=0.5)


def test_a_sweep_agrees_with_the_other_commands(ask):
    points = ask("sweep --preset coal-entry --at 1GHz,2GHz")["points"]
    assert points[0]["total_h_db_per_100m"] * PER_100FT == pytest.approx(2.40, rel=0.01)  # Table VI
    assert points[1]["range_m"] == pytest.approx(
        ask("distance --preset coal-entry --frequency 2GHz")["range_m"]
    )


def test_the_pillar_is_the_reports(ask):
    answer = ask("pillar --pillar-width 35ft")
    assert answer["critical_angle_deg"] == pytest.approx(26.57, abs=0.01)
    assert answer["path_m"] == pytest.approx(39.1 * 0.3048, abs=0.02)


@pytest.mark.parametrize("command", ["rates", "distance", "corner", "sweep", "pillar"])
def test_each_command_prints_text_and_csv_in_any_tunnel(run, command):
    code, text, _ = run(command, "--height 6ft --width 8ft --units m")
    assert code == 0
    assert "(uncalibrated)" in text
    rows = list(csv.DictReader(io.StringIO(run(command, "--csv --frequency 10GHz")[1])))
    assert all(math.isfinite(float(cell)) for row in rows for cell in row.values() if cell not in ("h", "v"))
    assert rows


def test_flags_change_a_saved_project(ask, tmp_path):
    project_file.save(Project(scenario=presets.scenario("coal-entry")), path := tmp_path / "a b.uhfplan")
    assert ask("distance --tilt 0.5deg --project", path) == ask("distance --tilt 0.5deg --preset coal-entry")


def test_a_caution_is_in_the_json_and_else_on_standard_error(run, ask):
    assert "wavelengths" in ask("distance --height 4ft")["warnings"][0]
    assert "wavelengths" in run("distance --height 4ft --csv")[2]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("distance --width 40", "needs a unit"),
        ("distance --width nanft", "--width"),
        ("distance --at -5ft", "--at"),
        ("distance --frequency 100MHz", "200 MHz"),
        ("distance --tx-height 40ft", "to fit in this tunnel"),
        ("distance --preset nowhere", "coal-entry"),
        ("distance --project nothing.uhfplan", "nothing.uhfplan"),
        ("distance --belt-width 3ft --reflecting-fraction 1", "different ribs"),
        ("sweep --height 2ft --at 200MHz", "cut-off"),
        ("rates --modes 2.5", "whole number"),
        ("rates --vh-ratio 3dB", "below 0 dB"),
        ("distanse", "neither a file nor a command"),
    ],
)
def test_bad_input_exits_2_with_one_line(run, line, words):
    code, out, err = run(line)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_a_tunnel_command_loads_no_heavy_library():
    script = "import sys, uhfplanner.cli as c; c.main(['distance']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.split()
    assert not {b"PySide6", b"scipy", b"shapely", b"ezdxf", b"pydantic", b"numba"} & set(loaded)


def gains(answer, key="path_gain_db"):
    return [each[key] for each in answer["points"]]


@pytest.mark.parametrize("clutter", ["--clutter-loss 10dB/100m", "--clutter working-section"])
@pytest.mark.parametrize(
    ("command", "key", "walked"),
    [
        ("distance", "path_gain_db", 0),
        ("distance", "coherent_path_gain_db", 0),
        ("corner --corner-distance 50m", "bare_path_gain_db", 50),
        ("corner --corner-distance 50m", "reflector_path_gain_db", 50),
    ],
)
def test_clutter_costs_its_rate_over_the_whole_walk_on_top_of_a_belt(ask, clutter, command, key, walked):
    line = f"{command} --preset limestone-haulageway --at 2m,30m,200m"
    lost = [a - b for a, b in zip(gains(ask(line), key), gains(ask(line, clutter), key), strict=True)]
    assert lost == pytest.approx([(walked + each) / 10 for each in (2, 30, 200)], abs=0.15)


def test_clutter_is_in_every_mode_s_total(ask):
    clear, cluttered = (ask("rates", flag)["modes"][5] for flag in ("", "--clutter longwall-face"))
    assert cluttered["total_db_per_100m"] - clear["total_db_per_100m"] == pytest.approx(50)


@pytest.mark.parametrize(
    ("flags", "held"),
    [
        ("", "fixed antenna vertical, handheld upright"),
        ("--polarization h", "fixed antenna horizontal, handheld flat"),
        ("--rx-polarization h", "fixed antenna vertical, handheld flat"),
        ("--polarization h --rx-polarization v", "fixed antenna horizontal, handheld upright"),
    ],
)
def test_each_answer_says_how_the_antennas_are_held(run, ask, flags, held):
    assert ask("corner --preset coal-entry", flags)["antennas"] == held
    assert held in run("distance --preset coal-entry", flags)[1].lower()


def test_crossed_antennas_hear_three_per_cent_of_each_polarisation(ask):
    line = "distance --preset coal-entry --at 50m,400m"
    h, v = (gains(ask(line, "--polarization", each)) for each in "hv")
    expected = [10 * math.log10(0.03 * (10 ** (a / 10) + 10 ** (b / 10))) for a, b in zip(h, v, strict=True)]
    assert gains(ask(line, "--rx-polarization h")) == pytest.approx(expected, abs=0.2)


def test_a_range_holds_back_more_round_a_corner_than_straight_ahead(run, ask):
    straight, corner = ask("distance"), ask("corner")
    assert 12.9 < straight["margin_db"] < corner["margin_db"]
    at_range = ask(f"corner --at {corner['bare_range_m']}m")
    assert gains(at_range, "bare_path_gain_db") == pytest.approx([corner["needed_path_gain_db"]], abs=0.1)
    assert "fading and the model's uncertainty" in run("corner")[1]
