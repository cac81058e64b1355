"""What a sheet states is used, and what could mislead is asked about."""

import re
import zipfile

import numpy as np
import pytest

from tests.files.test_survey_sheets import HEADER, opened, read, workbook
from tests.survey.sheets import KINDS, outcome
from tests.survey.synthetic import FOOT, straight_walk
from uhfplanner.files.survey import tables
from uhfplanner.files.survey.answers import Answers
from uhfplanner.files.survey.preview import preview
from uhfplanner.mine.plan import Plan
from uhfplanner.mine.plan.generate import Grid, generate
from uhfplanner.survey.direction import legs_of
from uhfplanner.survey.site import Site

FEET = range(300, 1800, 50)
ROWS = "".join(f"{feet},{-33 - feet // 25}\n" for feet in FEET)


@pytest.mark.parametrize("kind", KINDS)
def test_synthetic_sheets_are_read_or_asked_about(kind, tmp_path):
    assert [outcome(kind, seed, tmp_path / "walk") for seed in range(10)] == [("right", "")] * 10


@pytest.mark.parametrize(
    ("title", "mhz", "held"),
    [
        ("Freq. 915", 915, None),
        ("902-928 MHz radios", 915, None),
        ("Survey at 466,125 MHz", 466.125, None),
        ("Frequency 915 MHz, 200 MHz span", 915, None),
        ("Radio: tunes 403-527 MHz", None, None),
        ("Band 3", None, None),
        ("Polarisation (H/V),H", None, "h"),
        ("vertical Tx, horizontal Rx", None, "vh"),
        ("Fixed antenna vertical, handheld flat", None, "vh"),
        ("The seam is horizontal", None, None),
        ("Antenna H 2 m", None, None),
    ],
)
def test_what_a_title_states(title, mhz, held):
    survey = read(f"{title}\n{HEADER}{ROWS}").survey
    assert set(survey.frequency) == ({mhz * 1e6} if mhz else set())
    assert set(survey.polarization) == ({held} if held else set())


@pytest.mark.parametrize(
    ("title", "answers"),
    [
        ("450 and 900 MHz", {"bands": {"": 900e6}}),
        ("Band,VHF", {"bands": {"": 220e6}}),
        ("Horizontal and vertical", {"held": "h"}),
    ],
)
def test_titles_that_leave_a_choice_are_asked_about(title, answers):
    assert [read(f"{title}\n{HEADER}{ROWS}").problem.about] == list(answers)
    assert read(f"{title}\n{HEADER}{ROWS}", **answers).survey


def test_settings_beside_the_table_and_in_a_sheets_name(tmp_path):
    beside = HEADER.strip() + ",,Frequency,915 MHz\n" + ROWS.replace("\n", ",,Polarisation,H\n", 1)
    survey = read(beside).survey
    assert (set(survey.frequency), set(survey.polarization)) == ({915e6}, {"h"})
    path = workbook(tmp_path / "walk.xlsx", **{"812 MHz": [HEADER.split(","), [300, -50]]})
    assert opened(path).survey.frequency == (812e6,)


@pytest.mark.parametrize("text", [f"Survey at 155 MHz\n{HEADER}{ROWS}", "distance (m),dBm,freq\n100,-50,155"])
def test_a_frequency_outside_the_model_is_refused_in_megahertz(text):
    assert re.search("155 MHz.* 200 MHz", str(read(text).problem))


def test_the_level_column_is_named_and_so_are_those_passed_over():
    notes = read("distance (m),signal (dBm),Max,Noise (dBm)\n100,-50,-45,-60\n200,-60,-52,-61").survey.notes
    assert notes == (
        "The level was read from “signal (dBm)”, as dBm.",
        "Not used, although like levels: “Max”.",
    )
    assert read("distance (m),Model (dBm)\n100,-50").problem.about == "roles"


def test_a_code_among_the_levels_is_asked_about_and_a_strong_reading_by_the_radio_is_none():
    text = HEADER + "5,0\n" + ROWS + "".join(f"{feet},-99\n" for feet in range(2000, 2400, 50))
    assert read(text).problem.subject == "-99"
    coded, plain = (read(text, no_signal=codes).survey.level for codes in ((-99,), ()))
    assert (coded[0], coded[-1], plain[-1]) == (0, None, -99)
    assert read("-99 = no signal\n" + text).survey.level == coded
    assert read(HEADER + "5,0\n" + ROWS).survey.level[0] == 0


def test_crosscuts_take_their_spacing_from_the_plan_and_their_start_from_the_user():
    grid = Grid(entries=4, crosscuts=12, pillar_length=70 * FOOT, pillar_width=40 * FOOT)
    site = Site(Plan(title="Grid", workings=generate(grid)))
    sheet = [tables.from_text("XC,RSSI\n40,-50\n41,-55\n43,-60", "walk")]
    assert preview(sheet, Answers(), "", site).problem.about == "radio_at"
    found = preview(sheet, Answers(radio_at="38"), "", site)
    spacing = grid.pillar_length + grid.crosscut_width
    assert found.survey.distance == pytest.approx(spacing * np.array([2, 3, 5]), rel=0.01)
    assert "plan" in found.notes[1]


def test_a_turn_that_is_not_given_is_guessed_and_only_the_way_back_is_turned_round():
    back = "".join(f"{3550 - feet},{-33 - feet // 25}\n" for feet in reversed(FEET))
    found = read(HEADER + ROWS + back, walk="out-and-back")
    assert np.array(found.survey.distance) / FOOT == pytest.approx([*FEET, *reversed(FEET)], abs=10)
    assert "1,77" in found.notes[0]
    reset = "".join(f"{1750 - feet},{-33 - feet // 25}\n" for feet in reversed(FEET))
    survey = read(HEADER + ROWS + reset, walk="towards", radio_at="1750").survey
    assert np.array(survey.distance) / FOOT == pytest.approx([*FEET, *reversed(FEET)])


@pytest.mark.parametrize("kind", [{"count": 20}, {"shadow_db": 6, "fade_length": 10}, {"floor": -80}])
def test_fading_is_not_taken_for_a_way_back(kind):
    walks = (straight_walk(np.random.default_rng(seed), **kind) for seed in range(40))
    assert {leg.way for walk in walks for leg in legs_of(walk)} == {"away"}


@pytest.mark.parametrize(
    "text",
    [
        HEADER
        + "".join(f"{feet},{-feet // 300 * 10 - 50}\n" for feet in FEET),  # a meter with steps of 10 dB
        "distance (ft),signal (dBm) h=1.5 m\n" + ROWS,
        HEADER.strip() + ",radio,node\n" + ROWS.replace("\n", ",XPR,7\n"),
        "distance from crosscut 5 (ft),signal (dBm)\n" + ROWS,
    ],
)
def test_what_only_resembles_a_fault_raises_no_question(text):
    survey = read(text).survey
    assert np.array(survey.distance) / FOOT == pytest.approx(FEET)
    assert (None in survey.level, survey.polarization) == (False, ())


def test_a_heading_may_give_the_spacing_of_its_crosscuts():
    assert read("distance (crosscuts at 20 m),dBm\n1,-50\n2,-55").survey.distance == (20, 40)


def test_row_numbers_with_no_heading_are_not_taken_for_thousands():
    text = HEADER + "".join(f"{number},{300 + 25 * number},{-50 - number}\n" for number in range(1, 20))
    assert read(text).problem.about == "extra_cells"


def test_harmless_extra_cells_are_pointed_out():
    assert "row 3" in read(HEADER + "300,-50\n400,-52,wet\n").notes[0]


def test_a_strict_workbook(tmp_path):
    path = workbook(tmp_path / "walk.xlsx", Walk=[HEADER.strip().split(","), [300, -50]])
    ordinary = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(strict := tmp_path / "strict.xlsx", "w") as new:
        for name in old.namelist():
            xml = re.sub(ordinary, rb"http://purl.oclc.org/ooxml/\1/", old.read(name))
            new.writestr(name, xml.replace(b"<workbook ", b'<workbook conformance="strict" '))
    assert opened(strict).survey.level == (-50,)


@pytest.mark.parametrize(
    ("page", "run"),
    [
        ("cp1252", "äöü"),
        ("cp1252", "Größe ÄÖÜß"),
        ("cp1252", "Estação três"),
        ("cp1251", "Штрек"),
        ("cp1251", "Главный откаточный штрек"),
        ("cp850", "Südstrecke"),
        ("mac_roman", "Südstrecke"),
    ],
)
def test_an_old_code_page_keeps_its_units(tmp_path, page, run):
    (path := tmp_path / "walk.csv").write_bytes(f"distance (m),level (dBµV),run\n10,27,{run}".encode(page))
    survey = opened(path).survey
    assert survey.level == (-80,)
    assert survey.run == (run,) or page == "mac_roman"


def test_copied_cells_keep_their_line_breaks():
    copied = '300\t-50\t"wet,\r\nmuddy ""here"""\r\n400\t-55\t\r\n'
    assert tables.copied_cells(copied) == [["300", "-50", 'wet,\nmuddy "here"'], ["400", "-55", ""]]
