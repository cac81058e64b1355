import csv
import io
import statistics

import pytest

from tests.survey.synthetic import coal_section
from uhfplanner.files import project as project_file
from uhfplanner.model import presets
from uhfplanner.project import Project
from uhfplanner.resource_files import resource

HAULAGEWAY = "--preset limestone-haulageway"
ROWS = "".join(f"{feet},{-25 - 0.05 * feet:.1f}\n" for feet in range(100, 1501, 100))


@pytest.fixture
def sheet(tmp_path):
    def sheet(header="distance (ft),signal (dBm)", rows=ROWS):
        (path := tmp_path / "a walk.csv").write_text(f"{header}\n{rows}", encoding="utf-8")
        return path

    return sheet


def test_a_plain_sheet_needs_no_flags(ask, sheet):
    answer = ask("calibrate", sheet())
    assert (answer["points_read"], answer["points_used"]) == (15, 13)
    assert answer["slope_db_per_100m"] == pytest.approx(5 / 0.3048)
    assert answer["rms_after_db"] < answer["rms_before_db"]


def test_from_moves_the_near_zone(ask, sheet):
    assert ask("calibrate", sheet(), "--from 1000ft", HAULAGEWAY)["points_used"] == 6


def test_floor_silences_what_is_at_or_below_it(ask, sheet):
    assert ask("calibrate", sheet(), "--floor -90dBm", HAULAGEWAY)["points_no_signal"] == 3


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("distance,signal (dBm)", "--distance-unit ft"),
        ("distance (ft),signal", "--level-unit dBm"),
        ("paced (ft),signal (dBm)", "--column distance=1"),
    ],
)
def test_an_ambiguous_sheet_is_refused_with_the_flag_that_settles_it(run, ask, sheet, header, flags):
    code, out, err = run("calibrate", sheet(header))
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert flags.split()[0] in err
    assert ask("calibrate", sheet(header), flags)["slope_db_per_100m"] == pytest.approx(5 / 0.3048)


def test_skipped_rows_are_listed_in_every_form(run, ask, sheet):
    path = sheet(rows=ROWS + "1600,oops\n")
    assert [each["row"] for each in ask("calibrate", path)["skipped"]] == [17]
    for form in ("", "--csv"):
        assert "Row 17 was skipped" in run("calibrate", path, form)[2]
    (row,) = csv.DictReader(io.StringIO(run("calibrate", path, "--csv")[1]))
    assert row["points_read"] == "15"


def test_the_saved_project_is_calibrated_and_holds_the_survey(ask, sheet, tmp_path):
    saved = tmp_path / "fitted.uhfplan"
    first = ask("calibrate", sheet(), HAULAGEWAY, "-o", saved)
    assert len(project_file.load(saved).survey.level) == 15
    later = ask("distance --at", ",".join(f"{feet}ft" for feet in range(300, 1501, 100)), "--project", saved)
    assert later["calibration"].startswith("calibrated")
    assert statistics.mean(each["signal_dbm"] for each in later["points"]) == pytest.approx(-70, abs=0.1)
    assert ask("calibrate", saved)["rms_before_db"] == first["rms_before_db"]
    assert ask("calibrate", saved, "--frequency 900MHz")["slopes"][0]["frequency_mhz"] == 466


def test_the_sheet_is_never_written_over(run, sheet):
    path = sheet()
    assert run("calibrate", path, "-o", path)[0] == 2
    assert path.read_text(encoding="utf-8").endswith(ROWS)


def test_the_example_says_that_it_is_synthetic(run):
    code, out, err = run("calibrate", resource("surveys/synthetic-example.csv"))
    assert code == 0
    assert "calibrated on a synthetic survey" in out
    assert "synthetic" in err


def test_a_short_walk_that_lengthens_the_range_is_doubted_beside_every_result(ask, tmp_path):
    levels = [-40, -43, -41, -44, -43, -45, -44, -46, -45, -47]
    rows = "".join(f"{400 + 100 * step},{level}\n" for step, level in enumerate(levels))
    (tmp_path / "walk.csv").write_text("distance (ft),signal (dBm)\n" + rows)
    warned = ask("calibrate", tmp_path / "walk.csv", "-o", tmp_path / "fitted")["warnings"]
    assert len(set(warned)) == len(warned)
    answer = ask("distance --project", tmp_path / "fitted")
    assert answer["calibration"].startswith("calibrated with doubts")
    assert "the survey ends 1,300 ft" in answer["warnings"][0]


def lines(*columns):
    return "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


STEPS = range(1, 16)
FALLING = [-25 - 5 * step for step in STEPS]


@pytest.mark.parametrize(
    ("header", "rows", "flags"),
    [
        ("distance (crosscuts),dBm", lines(STEPS, FALLING), "--crosscut-spacing 100ft"),
        ("distance (ft),dBm", lines(range(0, 1500, 100), FALLING[::-1]), "--walk towards --radio-at 1500ft"),
        ("snr,distance (ft),dBm", "7,5," + ROWS.replace("\n", "\n7,5,")[:-4], "--extra-cells before"),
        ("450 or 900 MHz\ndistance (ft),dBm", ROWS, "--frequency 450MHz"),
        ("distance (ft),dBm,band", ROWS.replace("\n", ",VHF\n"), "--band VHF=220MHz"),
    ],
)
def test_a_misleading_sheet_is_refused_with_the_flag_that_settles_it(run, ask, sheet, header, rows, flags):
    code, _, err = run("calibrate", sheet(header, rows))
    assert (code, flags.split()[0] in err) == (2, True)
    answer = ask("calibrate", sheet(header, rows), flags)
    assert answer["slope_db_per_100m"] == pytest.approx(5 / 0.3048)
    assert answer["level_columns"] == ["dBm"]


def test_a_signal_that_grows_with_distance_is_never_calibrated(run, sheet, tmp_path):
    path = sheet(rows=lines(range(100, 1600, 100), FALLING[::-1]))
    code, _, err = run("calibrate", path, "--walk away -o", saved := tmp_path / "fitted.uhfplan")
    assert (code, "grows with distance" in err, saved.exists()) == (2, True, False)


def test_the_command_lays_a_walk_along_a_route(run, tmp_path):
    plan = coal_section()
    project_file.save(
        Project(scenario=presets.scenario("coal-entry"), plan=plan), project := tmp_path / "mine.uhfplan"
    )
    (sheet := tmp_path / "walk.csv").write_text("distance (m),dBm\n20,-30\n60,-40\n110,-45\n140,-80\n150,-84")
    turn, end = (",".join(map(str, plan.workings.frame.to_drawing(at))) for at in ((120, 0), (120, 48)))
    assert "--heard" in run("calibrate", sheet, "--project", project, "--along", end)[2]
    assert "further on" in run("calibrate", sheet, "--project", project, "--heard base --along", turn)[2]
    run("calibrate", sheet, "--project", project, f"--heard base --along {turn},{end} -o", project)
    survey = project_file.load(project).survey
    assert plan.workings.frame.to_local((survey.x[-1], survey.y[-1])) == pytest.approx([120, 30], abs=0.5)
