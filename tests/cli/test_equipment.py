import csv
import json
from dataclasses import replace

import ezdxf
import pytest

from tests.equipment.msi import msi
from tests.mine import mines, shapes
from uhfplanner.files import project as project_file
from uhfplanner.model import presets
from uhfplanner.project import Project

COAL = presets.scenario("coal-entry")
ENDS = "--at 450,0 --at 150,0 --rib-scatter 0%"
WEAK = "--tx-power=-20dBm"  # so that only part of the entry is covered


@pytest.fixture
def entry(tmp_path):
    plan = mines.plan_of(shapes.whole(shapes.tunnel(COAL.width, (0, 0), (600, 0))))
    project_file.save(Project(scenario=COAL, plan=plan), path := tmp_path / "entry.uhfplan")
    return path


def column(answer, key):
    return [each[key] for each in answer["points"]]


def test_a_pattern_changes_the_signal_and_not_the_path_gain(ask, entry):
    plain = ask("coverage", entry, "--radio 300,0 --tx-gain 0dBi", ENDS)
    aimed = ask("coverage", entry, "--radio 300,0,90 --tx-gain 5dBi --tx-pattern yagi", ENDS)
    assert column(aimed, "path_gain_db") == pytest.approx(column(plain, "path_gain_db"), abs=0.01)
    ahead, behind = column(plain, "signal_dbm")
    assert column(aimed, "signal_dbm") == pytest.approx([ahead + 11, behind - 7], abs=0.6)
    assert (aimed["equipment"][0]["antenna"], aimed["equipment"][0]["azimuth_deg"]) == ("Yagi", 90)


def test_a_file_s_pattern_is_saved_with_the_project_and_its_guesses_are_told(ask, run, entry, tmp_path):
    (path := tmp_path / "maker.msi").write_text(msi("7"))
    first = ask("coverage", entry, "--radio 300,0 --tx-pattern", path, "-o", tmp_path / "out", WEAK)
    path.unlink()
    assert "No price is given for “Synthetic Yagi”" in run("coverage", tmp_path / "out")[1]
    assert 0 < ask("coverage", tmp_path / "out")["covered_fraction"] == first["covered_fraction"] < 1
    assert all(each in " ".join(first["warnings"]) for each in ("9.15 dBi", "looks north", "is for 450 MHz"))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--radio 9,0 --tx-pattern dish", "Omni; Yagi; Panel"),
        ("--radio 9,0 --tx-pattern gone.msi", "gone.msi"),
        ("--radio 9,0,east", "X,Y,AZIMUTH"),
        ("--radio 9,0 --radio-type node", "does not pick one"),
        ("--antenna 9,0", "needs a radio"),
        ("--radio 9,0" + " --antenna 50,0" * 4, "Radio 1: The equipment list has no splitter with 5 ways"),
        ("--handheld 9,90", "--handheld"),
    ],
)
def test_bad_equipment_exits_2(run, entry, flags, words):
    code, out, err = run("coverage", entry, flags)
    assert (code, out) == (2, "")
    assert words in err


def test_the_exports_list_the_equipment_at_the_prices_of_a_carried_list(ask, entry, tmp_path):
    equipment = project_file.load_equipment(entry)
    ours = replace(equipment.coaxes[0], price=20, price_assumed=False)
    project_file.save_equipment(equipment.putting("coaxes", ours, ours.name), tmp_path / "ours")
    bill, antennas, layers = (tmp_path / name for name in ("bill.csv", "antennas.csv", "map.dxf"))
    answer = ask(
        *("coverage", entry, "--radio 300,0,270 --antenna 350,0,90 --tx-pattern panel --radio-type mesh"),
        *("--equipment", tmp_path / "ours", "--bill", bill, "--antenna-list", antennas, "--export", layers),
    )
    billed, hung = (
        list(csv.DictReader(each.read_text("utf-8-sig").splitlines())) for each in (bill, antennas)
    )
    assert float(billed[-1]["Cost"]) == pytest.approx(2500 + 150 + 2 * 300 + 50 * 20, abs=1)
    assert answer["bill"]["total"] == pytest.approx(float(billed[-1]["Cost"]), abs=0.01)
    assert [billed[-2][key] for key in ("Quantity", "Unit", "Price is")] == ["164", "ft", "given"]
    assert [(each["Aim (°)"], each["Power (dBm)"]) for each in hung] == [("270", "27"), ("90", "27")]
    space = ezdxf.readfile(layers).modelspace()
    assert space.query("LWPOLYLINE[layer=='UHF Antennas']")[0].get_points("xy")[-1] == (350, 0)
    assert any("Panel at 270°" in each.dxf.text for each in space.query("TEXT"))


def test_a_handheld_reaches_as_far_as_two_handhelds_do_in_the_tunnel_view(ask, entry):
    answer = ask("coverage", entry, "--radio 590,0 --handheld 1,0 --rx-power 20dBm")
    alike = {
        "tx-power": "20dBm",
        "tx-gain": f"{COAL.rx_gain}dBi",
        "tx-cable-loss": f"{COAL.rx_body_loss}dB",
        "tx-height": f"{COAL.rx_height}m",
        "tx-sensitivity": f"{COAL.rx_sensitivity}dBm",
    }
    flags = " ".join(f"--{name}={value}" for name, value in alike.items())
    reach = ask("distance --preset coal-entry --ribs solid --rx-power 20dBm", flags)["range_m"]
    assert 600 * answer["covered_fraction"] == pytest.approx(reach, abs=2 * COAL.width)
    assert answer["antennas"] == "both handhelds upright"


@pytest.mark.parametrize(
    ("flags", "held"),
    [
        ("", "fixed antenna vertical, handheld upright"),
        ("--polarization h", "fixed antenna horizontal, handheld flat"),
        ("--polarization h --rx-polarization v", "fixed antenna horizontal, handheld upright"),
    ],
)
def test_the_answer_says_how_the_antennas_are_held(ask, entry, flags, held):
    assert ask("coverage", entry, "--radio 300,0", flags)["antennas"] == held


def test_a_version_1_project_s_one_polarisation_is_that_of_both_ends(ask, entry):
    flat = ask("coverage", entry, "--radio 300,0 --polarization h", WEAK)
    document = json.loads(entry.read_text("utf-8"))
    del document["scenario"]["rx_polarization"]
    document["scenario"]["polarization"], document["version"] = "h", 1
    entry.write_text(json.dumps(document))
    assert (
        0 < ask("coverage", entry, "--radio 300,0", WEAK)["covered_fraction"] == flat["covered_fraction"] < 1
    )


def test_place_takes_an_aimed_antenna_as_installed(ask, entry):
    goal = "--place 450,0 --rib-scatter 0% --tx-pattern yagi"  # a bare antenna reaches about 400 m
    along, away = (ask("place", entry, f"--radio 10,0,{azimuth}", goal) for azimuth in (90, 270))
    assert (along["target_met"], away["target_met"]) == (True, True)
    assert (len(along["repeaters"]), len(away["repeaters"])) == (0, 1)
