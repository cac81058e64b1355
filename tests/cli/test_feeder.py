import math

import pytest

from tests.plans import EAST, NORTH, write_drawing


def at(*points):
    """In feet from the first intersection. The middle entry is 225 ft north."""
    return ",".join(f"{EAST + x},{NORTH + y}" for x, y in points)


FIGURES = "--feeder-loss 10dB/100m --feeder-coupling 60dB --tx-power 22dBm --tx-cable-loss 2dB"
FEEDER = f"--feeder {at((0, 225), (750, 225))} {FIGURES} --rx-gain 0dBi --rx-body-loss 0dB"
VHF = f"{FEEDER} --frequency 150MHz"
NEAR, FAR = at((150, 225)), at((600, 225))


@pytest.fixture(scope="module")
def drawing(tmp_path_factory):
    return write_drawing(tmp_path_factory.mktemp("plans") / "mine.dxf")


def signals(answer):
    return [each["signal_dbm"] for each in answer["points"]]


@pytest.mark.parametrize("flags", [FEEDER, VHF])
def test_beside_the_cable_it_is_the_data_sheet(ask, drawing, flags):
    answer = ask("coverage", drawing, flags, f"--at {NEAR} --at {FAR}")
    expected = [20 - 0.03048 * feet - 60 - 2.15 - 10 * math.log10(math.log(2)) for feet in (150, 600)]
    assert signals(answer) == pytest.approx(expected, abs=0.5)
    assert [each["path_gain_db"] + 20 for each in answer["points"]] == pytest.approx(signals(answer))


def test_an_amplifier_adds_its_gain_and_a_cut_takes_all(ask, drawing):
    asked, middle = ("coverage", drawing, VHF, f"--at {NEAR} --at {FAR}"), at((375, 225))
    (near, far), amplified = signals(ask(*asked)), ask(*asked, f"--amplifier {middle} --amplifier-gain 9dB")
    assert signals(amplified) == pytest.approx([near, far + 9], abs=0.1)
    assert amplified["amplifiers"][0]["output_dbm"] == pytest.approx(20 - 11.43 + 9, abs=0.05)
    cut = ask(*asked, f"--cut {middle}")
    assert [each["state"] for each in cut["points"]] == ["talk", "dead"]
    assert cut["lost"]["lost_fraction"] == pytest.approx(
        ask(*asked)["covered_fraction"] - cut["covered_fraction"]
    )
    assert ask(*asked, f"--cut {middle} --head-end {at((750, 225))}")["points"][1]["state"] == "talk"


def test_place_takes_it_as_installed_and_names_what_a_failure_loses(ask, drawing, tmp_path):
    goal, saved = f"--route {at((0, 225), (750, 225))} --place {FAR}", tmp_path / "a.uhfplan"
    answer = ask("place", drawing, VHF, goal, f"--amplifier {at((375, 225))} --failures -o", saved)
    assert (answer["target_met"], answer["cost"]) == (True, 0)
    failure = next(each for each in answer["failures"] if each["kind"] == "amplifier")
    assert failure["places"] == ["Place 1"]
    assert failure["routes"][0]["lost_m"] == pytest.approx(375 * 0.3048, abs=7)
    assert ask("coverage", saved, "--fail", type(saved)("amplifier 1"))["lost"]["routes"] == failure["routes"]
    assert ask("coverage", saved, f"--fall {at((400, 190), (430, 260))}")["lost"]["places"] == ["Place 1"]


def test_a_straight_line_through_pillars_is_said_to_follow_the_entries(ask, drawing):
    answer = ask("coverage", drawing, f"--feeder {at((0, 0), (450, 450))} --frequency 150MHz")
    assert answer["feeders"][0]["length_m"] == pytest.approx(900 * 0.3048, abs=0.5)
    assert any("would go through rock. Feeder 1 follows the entries" in each for each in answer["warnings"])


def test_the_exports_have_the_cable(run, drawing, tmp_path):
    for name, wanted in (("a.dxf", "UHF Feeders"), ("a.dxf", "UHF Damage"), ("a.csv", "Feeder 1 head end")):
        assert run("coverage", drawing, VHF, f"--cut {FAR} --export", tmp_path / name)[0] == 0
        assert wanted in (tmp_path / name).read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (f"--feeder {at((0, 225), (37, 262))}", "lies in rock"),
        (f"--feeder {at((0, 225))}", "--feeder"),
        (f"--feeder {at((0, 225), (75, 225))},5", "--feeder"),
        (f"--feeder {at((0, 225), (0, 225))}", "no length"),
        (f"{VHF} --amplifier {at((75, 0))}", f"--amplifier {at((75, 0))} is not on a leaky feeder"),
        (f"{VHF} --cut {at((75, 0))}", "--cut"),
        (f"{VHF} --head-end {NEAR}", "no feeder ends there"),
        (f"{VHF} --join {at((750, 225))}", "no other cable"),
        (f"{VHF} --fail Nobody", "It has: Feeder 1 head end"),
        (f"{VHF} --fall {at((30, 30), (40, 40))}", "closes no passage"),
        (f"{FEEDER} --feeder-loss -3dB/100m", "--feeder-loss"),
        (f"{FEEDER} --frequency 135MHz", "136 MHz"),
        (f"--radio {NEAR} --frequency 150MHz", "200 MHz"),
        ("--place-amplifiers", "no leaky feeder"),
    ],
)
def test_bad_input_is_named(run, drawing, flags, said):
    code, out, err = run("coverage", drawing, flags)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert said in err


def test_below_200_mhz_the_tunnel_commands_and_surveys_refuse(run, drawing, tmp_path):
    project, readings = tmp_path / "a.uhfplan", tmp_path / "walk.csv"
    readings.write_text(
        "distance (m),level (dBm)\n" + "".join(f"{50 * n},{-30 - 3 * n}\n" for n in range(1, 20))
    )
    assert run("coverage", drawing, VHF, "-o", project)[0] == 0
    for command in (
        *((each,) for each in ("rates", "distance", "corner", "sweep", "pillar")),
        ("calibrate", readings),
    ):
        for start in (("--project", project), ("--frequency 150MHz",)):
            code, _, err = run(*command, *start)
            assert code == 2
            assert "200 MHz" in err
    assert run("sweep --at 150MHz")[0] == 2
