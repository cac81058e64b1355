import json

import pytest

from tests.plans import EAST, NORTH, write_drawing
from uhfplanner.project import EXAMPLE

RADIO = f"--radio {EAST},{NORTH + 225}"


@pytest.fixture(scope="module")
def drawing(tmp_path_factory):
    return write_drawing(tmp_path_factory.mktemp("plans") / "mine é.dxf", crosscuts=21)


@pytest.fixture
def cover(run, drawing):
    """The drawing's doubled pillar is a warning in the JSON, and nothing on standard error."""

    def cover(*parts):
        code, out, err = run("coverage", drawing, *parts, "--json")
        assert (code, err) == (0, "")
        return json.loads(out)

    return cover


def test_along_an_entry_it_agrees_with_distance(cover, ask):
    answer = cover(RADIO, f"--at {EAST + 600},{NORTH + 225} --at {EAST + 1275},{NORTH + 225}")
    expected = [each["path_gain_db"] for each in ask("distance --at 600ft,1275ft")["points"]]
    assert [each["path_gain_db"] for each in answer["points"]] == pytest.approx(expected, abs=1)
    assert (answer["pillars"], answer["points"][0]["x"]) == (120, EAST + 600)
    assert 0 < answer["covered_fraction"] < 1


def test_clutter_costs_its_rate_and_a_vehicle_casts_a_shadow(cover):
    at = f"{RADIO} --height 12ft --tx-height 6ft --at {EAST + 1200},{NORTH + 225}"
    area = f"--clutter-area {EAST + 300},{NORTH + 200},{EAST + 900},{NORTH + 250},10"
    clear, cluttered, shaded = (
        cover(at, more)["points"][0] for more in ("", area, f"--vehicle {EAST + 640},{NORTH + 225}")
    )
    assert clear["path_gain_db"] - cluttered["path_gain_db"] == pytest.approx(600 * 0.03048, abs=0.5)
    assert 0.5 < clear["path_gain_db"] - shaded["path_gain_db"] < 4
    assert clear["uncertainty_db"] == pytest.approx(5, abs=0.1)


@pytest.mark.parametrize("shape", ["plate", "pair"])
def test_round_a_reflector_it_agrees_with_corner(cover, ask, shape):
    panel = f"--reflector-shape {shape} --reflector-width 8ft --reflector-elevation 20ft"
    answer = cover(
        RADIO, panel, f"--reflector {EAST + 1275},{NORTH + 225},315 --at {EAST + 1275},{NORTH + 420}"
    )
    expected = ask("corner --corner-distance 1275ft --at 195ft", panel)["points"][0]["reflector_path_gain_db"]
    assert answer["points"][0]["path_gain_db"] == pytest.approx(expected, abs=3)


def test_a_saved_project_gives_the_same(cover, ask, tmp_path):
    first = cover(RADIO, "--frequency 900MHz -o", tmp_path / "saved")
    assert ask("coverage", tmp_path / "saved")["covered_fraction"] == first["covered_fraction"]


def test_the_example_project_is_the_example_drawing(ask):
    assert (
        ask("coverage", EXAMPLE)["pillars"] == ask("coverage", EXAMPLE.with_suffix(".dxf"))["pillars"] > 300
    )


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--radio 0,0", "--radio 0,0 lies in rock"),
        ("--radio 1,2,3,4", "is not X,Y"),
        ("--radio nan,1", "is not X,Y"),
        (f"--at {EAST},{NORTH}", "needs a radio"),
        (f"{RADIO} --export map.png", "--export writes"),
        ("--pillar-layers ROCK", "ROCK"),
    ],
)
def test_bad_input_names_its_flag(run, drawing, flags, said):
    code, out, err = run("coverage", drawing, flags)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert said in err


@pytest.mark.parametrize("words", ["coverage --export", "coverage -o", "place --list", "place -o"])
def test_no_output_replaces_the_drawing_that_is_read(run, drawing, words):
    (command, flag), before = words.split(), drawing.read_bytes()
    code, _, err = run(command, drawing, RADIO, flag, drawing)
    assert (code, drawing.read_bytes()) == (2, before)
    assert f"{flag} would write over" in err
