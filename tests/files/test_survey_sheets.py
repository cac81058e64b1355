"""Sheets as people save them read like clean ones; what is ambiguous is asked."""

import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from uhfplanner.errors import InputError
from uhfplanner.files.survey import tables
from uhfplanner.files.survey.answers import Answers, Question
from uhfplanner.files.survey.preview import preview
from uhfplanner.files.survey.writing import table_of
from uhfplanner.resource_files import resource

HEADER = "distance (ft),signal (dBm)\n"
CLEAN = HEADER + "300,-55.5\n1200,-80\n1250,no signal\n"
DISTANCES, LEVELS = (91.44, 365.76, 381.0), (-55.5, -80, None)


def read(text, **answers):
    return preview([tables.from_text(text, "walk")], Answers(**answers), "walk")


def opened(path, **answers):
    return preview(tables.load(path), Answers(**answers), path.name)


def assert_clean(found):
    assert found.problem is None
    assert found.survey.distance == pytest.approx(DISTANCES)
    assert found.survey.level == pytest.approx(LEVELS)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", " | "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n\r\n"),
        CLEAN.replace("-", "−"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("signal (dBm)", "Signal (D Bm)"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Signal level, by distance\nWalked by: night shift\n\n# meter 4\n" + CLEAN,
        "distance,signal\nft,dBm\n300,-55.5\n1200,-80\n1250,NS",
        "Dist_ft,Level_dBm\n3e2,(55.5)\n1200.0,80-\n1250,No Signal",
        "distance,signal\n300 ft,-55.5 dBm\n365.76m,27 dBµV\n1250',none",
        "300ft,-55.5dBm\n1200ft,-80dBm\n1250ft,no signal",
        HEADER + '300,-55.5\n"1,200",-80\n"1,250",no signal',
        HEADER + "300,-55.5\n1,200,-80\n1,250,no signal",
        "distance (ft);signal (dBm)\n300;-55,5\n1.200;-80\n1\u00a0250;no signal",
        "Station,RSSI\n3+00,-55.5\nSta. 12+00,-80\n12+50,no signal",
        "No.,Tx power (dBm),Signal (dBm),Height (ft),Distance (m)\n"
        "1,37,-55.5,5,91.44\n2,37,-80,5,365.76\n3,37,dead,5,381",
        "distance (ft),level (dBμV)\n300,51.5\n1200,27\n1250,below floor",
        'distance (ft),signal (dBm),notes\n300,-55.5,wet, muddy\n1200,-80,"\n1250,no signal,"two"',
    ],
)
def test_a_sheet_reads_like_the_clean_one(text):
    found = read(text)
    assert_clean(found)
    assert not found.skipped


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
def test_any_encoding(tmp_path, encoding):
    text = "Südstrecke\ndistance (ft),level (dBµV)\n300,51.5\n1200,27\n1250,no signal\n1300,–3"
    (path := tmp_path / "walk.csv").write_bytes(text.encode(encoding))
    assert opened(path).survey.level == (*LEVELS, -110)


def test_microvolts_and_path_loss():
    assert read("distance (m),level (µV)\n10,1\n20,1000\n30,0").survey.level == (-107, -47, None)
    survey = read("distance (m),path loss (dB)\n10,60\n20,>140").survey
    assert (survey.measure, survey.level, survey.floor) == ("path_gain", (-60, None), -140)


def test_every_skipped_row_has_its_number_and_reason():
    rows = [
        "300,-55.5",
        "400,",
        "500,n/a",
        "oops,-60",
        "600,-567",
        HEADER.strip(),
        "700,-61,5",
        "",
        "1200,-80",
    ]
    found = read(HEADER + "\n".join([*rows, "1250,<-118", "Average,-70", "End of walk"]))
    assert_clean(found)
    assert found.survey.floor == -118
    reasons = {
        3: "no level",
        4: "“n/a”",
        5: "“oops”",
        6: "range",
        7: "header",
        8: "comma",
        12: "Average",
        13: "End",
    }
    assert [each.row for each in found.skipped] == list(reasons)
    assert all(reasons[each.row] in each.reason for each in found.skipped)


@pytest.mark.parametrize(
    ("text", "about", "answers"),
    [
        (CLEAN.replace(" (ft)", ""), "units", {"units": {"distance": "ft"}}),
        (CLEAN.replace("dBm", "dB"), "units", {"units": {"level": "dBm"}}),
        (CLEAN.replace("dBm", "dBµV/m"), "units", {"units": {"level": "dBm"}}),
        (CLEAN.replace("-", ""), "units", {"units": {"level": "unsigned-dBm"}}),
        (
            CLEAN.replace(HEADER, ""),
            "roles",
            {"roles": {"1": "distance", "2": "level"}, "units": {"distance": "ft", "level": "dBm"}},
        ),
        (
            "distance (ft),min (dBm),mean (dBm)\n300,-60,-55.5\n1200,-90,-80\n1250,ns,ns",
            "roles",
            {"roles": {"Mean (dBm)": "level"}},
        ),
    ],
)
def test_what_is_ambiguous_is_asked(text, about, answers):
    found = read(text)
    assert found.survey is None
    assert isinstance(found.problem, Question)
    assert found.problem.about == about
    assert_clean(read(text, **answers))


def test_a_mark_that_reads_either_way_is_asked_about():
    text = "distance (m);signal (dBm)\n1,200;-80\n1,300;-81"
    assert read(text).problem.about == "decimal"
    assert read(text, decimal=".").survey.distance == (1200, 1300)
    assert read(text, decimal=",").survey.distance == (1.2, 1.3)


def test_frequencies_come_from_a_column_the_headings_or_the_titles():
    column = "distance (m);signal (dBm);freq\n100;-50;466,125\n200;-60;\n100;-40;2.400"
    assert read(column.replace("2.400", "812")).survey.frequency == pytest.approx(
        (466.125e6, 466.125e6, 812e6)
    )
    wide = read("distance (m),466 MHz (dBm),812 MHz (dBm)\n100,-50,-40\n200,-60,-45").survey
    assert (wide.level, wide.frequency) == ((-50, -60, -40, -45), (466e6, 466e6, 812e6, 812e6))
    titled = read(f"Frequency:,466 MHz\n{HEADER}300,-50\n812 MHz walk\n{HEADER}300,-40")
    assert titled.survey.frequency == (466e6, 812e6)
    assert "titles" in titled.notes[0]


def test_a_second_table_in_other_units_is_refused():
    assert "Row 5" in str(read(CLEAN + "distance (m),signal (dBm)\n100,-60").problem)


def test_corners():
    survey = read(
        "distance (m),signal (dBm),corner,reflector\n50,-40,,\n150,-90,100,off\n150,-70,100,ON"
    ).survey
    assert (survey.corner, survey.reflector) == ((None, 100, 100), (False, False, True))
    past = "past corner (m),signal (dBm)\n50,-90"
    assert read(past).problem.about == "corner"
    assert read(past, corner=100.0).survey.distance == (150,)
    assert read("distance (m),signal (dBm),corner (m)\n50,-90,100").problem.subject == "past"


def test_coordinates_are_the_drawings_unless_they_name_a_unit():
    survey = read("Easting,Northing,Signal (dBm)\n2000100.5,11000200,-70").survey
    assert survey.on_plan(0.3048)[0].tolist() == [[2000100.5, 11000200]]
    assert read("x (m),y (m),dBm\n30.48,0,-70").survey.on_plan(0.3048)[0][0] == pytest.approx([100, 0])


def test_a_workbook_with_notes_before_the_readings(tmp_path):
    rows = [[], [None, "Walk"], [None, "Distance (ft)", "Signal (dBm)"], [None, 300, "-55.5"]]
    rows += [[None, "1,200", -80], [None, 1250, "no signal"], [None, 1300, "#N/A"]]
    found = opened(workbook(tmp_path / "walk.csv", Notes=[["Meter 4"]], Readings=rows))
    assert_clean(found)
    assert [each.row for each in found.skipped] == [7]


def test_two_sheets_of_readings_are_asked_about(tmp_path):
    header = HEADER.strip().split(",")
    path = workbook(tmp_path / "walk.xlsx", East=[header, [300, -50]], West=[header, [300, -60]])
    assert opened(path).problem.about == "sheet"
    assert opened(path, sheet="west").survey.level == (-60,)


def test_formulas_give_their_stored_results_or_a_remedy(tmp_path):
    path = workbook(tmp_path / "walk.xlsx", Walk=[HEADER.strip().split(","), ["=100*3", -50]])
    assert "formulas" in str(opened(path).problem)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(saved := tmp_path / "saved.xlsx", "w") as new:
        for name in old.namelist():
            content = old.read(name)
            new.writestr(name, content.replace(b"<v></v>", b"<v />").replace(b"<v />", b"<v>300</v>"))
    assert opened(saved).survey.distance == pytest.approx((91.44,))


@pytest.mark.parametrize(
    "content", [b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"PK\x03\x04 cut short", bytes(range(256))]
)
def test_other_files_are_refused_with_a_remedy(tmp_path, content):
    (path := tmp_path / "walk.xls").write_bytes(content)
    with pytest.raises(InputError, match="save it as XLSX or CSV"):
        tables.load(path)


def test_the_size_limit_is_stated():
    with pytest.raises(InputError, match="500,000"):
        tables.from_text("1,-2\n" * 501_000, "walk")


def test_the_blank_sheet_reads_once_it_is_filled_in():
    blank = resource("surveys/blank.csv").read_text(encoding="utf-8")
    assert "no readings yet" in str(read(blank).problem)
    assert_clean(read(blank + CLEAN.removeprefix(HEADER)))


@pytest.mark.parametrize("system", ["ft", "m"])
def test_a_survey_shown_as_a_table_reads_back(system):
    survey = opened(resource("surveys/synthetic-example.csv")).survey
    assert (survey.synthetic, survey.floor) == (True, -120)
    again = preview([table_of(survey, system)], Answers(), "").survey
    for name in ("level", "distance", "corner", "frequency", "reflector", "run"):
        assert getattr(again, name) == pytest.approx(getattr(survey, name))


PIECES = [
    *'0123456789.,;-+\t\n"<( e',
    "1e999",
    "no signal",
    "ft",
    "MHz",
    "corner",
    "x",
    "y",
    "run",
    "\n300,-50",
]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.sampled_from(["", HEADER, HEADER.strip() + ","]), st.lists(st.sampled_from(PIECES), max_size=40))
def test_any_text_gives_a_survey_or_a_problem(header, pieces):
    found = read(header + "".join(pieces))
    assert (found.survey is None) != (found.problem is None)
