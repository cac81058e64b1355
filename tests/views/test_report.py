"""The PDFs, read back as another program would."""

import os
import re
import subprocess
import sys
import unicodedata
from dataclasses import replace

import pytest
from pypdf import PdfReader

from tests.files.samples import SAMPLES
from tests.plans import at, grid_plan
from tests.views.driving import menu
from uhfplanner.cli import main
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Label, Note, Radio, Stopping
from uhfplanner.model.scenario import PARAMETERS
from uhfplanner.project import EXAMPLE, Project

POINTS = {"letter": (612, 792), "a4": (595, 842)}


def words(pages):
    return re.sub(r"\s+", " ", unicodedata.normalize("NFKC", " ".join(page.extract_text() for page in pages)))


@pytest.fixture
def printed(qapp, tmp_path):
    def printed(project, *flags):
        project_file.save(project, tmp_path / "mine.uhfplan")
        assert main(["report", str(tmp_path / "mine.uhfplan"), "-o", str(tmp_path / "out"), *flags]) == 0
        return PdfReader(tmp_path / "out").pages

    return printed


@pytest.mark.parametrize("paper", POINTS)
def test_the_report_leads_with_the_answer_and_is_all_vectors(printed, capsys, paper):
    main(["coverage", str(EXAMPLE)])
    answer = capsys.readouterr().out.splitlines()[0]
    pages = printed(project_file.load(EXAMPLE), "--paper", paper)
    assert [float(each) for each in pages[0].mediabox[2:]] == pytest.approx(POINTS[paper], abs=1)
    assert not any(page.images for page in pages)
    text = words(pages)
    order = [
        answer,
        "Coverage map",
        "Escapeway, mains",
        "Installation list",
        "Signal (dBm)",
        "Inputs",
        "Limits of",
    ]
    assert [text.index(each) for each in order] == sorted(text.index(each) for each in order)
    assert all("uncalibrated" in words([page]) for page in pages)
    belt_only = {"belt_width", "belt_reflecting", "reflecting_fraction"}
    assert not [
        each.label for name, each in PARAMETERS.items() if name not in belt_only and each.label not in text
    ]


def test_a_calibrated_report_gives_its_error_and_its_readings(printed):
    project = project_file.load(SAMPLES[-1])
    text = words(printed(project))
    assert f"{project.scenario.calibration.rms_db:.1f} dB RMS" in text
    assert "Fitted to the survey" in text
    assert "Model before" in text


def test_a_project_with_no_plan_has_a_report_but_no_notice(printed, capsys, tmp_path):
    assert "Straight ahead" in words(printed(Project())[:1])
    assert main(["report", str(tmp_path / "mine.uhfplan"), "--notice"]) == 2
    assert "needs a plan with a radio" in capsys.readouterr().err


def test_names_stay_text_and_a_long_list_runs_over_pages(printed):
    radios = (Radio(name=f"<b>R&amp;{each}</b>", points=(at(each % 20, each // 20),)) for each in range(60))
    pages = printed(Project(plan=replace(grid_plan(), title="<h1>Mine " + "x" * 5000).adding(*radios)))
    assert "<h1>Mine" in words(pages[:1])
    assert all(f"<b>R&amp;{each}</b>" in words(pages) for each in range(60))
    assert sum("Azimuth (°)" in words([page]) for page in pages) > 1


def test_the_notice_is_one_page_with_no_colour(printed):
    (page,) = printed(project_file.load(EXAMPLE), "--notice")
    colours = [values for values, operator in page.get_contents().operations if operator.lower() == b"scn"]
    assert len({tuple(each) for each in colours}) >= 4
    assert all(len(set(each)) == 1 for each in colours)
    assert "Where your radio works" in words([page])


def test_the_command_needs_no_display(tmp_path):
    hidden = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-m", "uhfplanner", "report", EXAMPLE, "-o", tmp_path / "rapport final é.pdf"]
    done = subprocess.run(command, env=hidden, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert len(PdfReader(command[-1]).pages) >= 3


def test_the_file_menu_exports_on_the_chosen_paper(window, user, qtbot, tmp_path):
    user.path = tmp_path / "report.pdf"
    menu(window, "File", "Paper size", "A4")
    menu(window, "File", "Export report")
    qtbot.waitUntil(user.path.exists, timeout=60_000)
    assert float(PdfReader(user.path).pages[0].mediabox.width) == pytest.approx(595, abs=1)
    menu(window, "File", "Export notice")
    assert "needs a plan" in user.told[0]


def test_a_doubt_comes_before_the_answer_and_says_where(printed):
    plan = grid_plan(3, 4, radio=(0, 1))
    notes = (
        Note("A rib is loose.", positions=(at(2, 1),), doubt=True),
        Note("Too wide.", doubt=True, checked=True),
    )
    workings = replace(plan.workings, labels=(Label("XC 2", at(2, -0.6)),))
    walls = (Stopping(name=f"Wall {each}", points=(at(each, 0.5),), drawn=True) for each in range(3))
    text = words(printed(Project(plan=replace(plan, workings=workings, notes=notes).adding(*walls))))
    assert text.index("Check the plan: A rib is loose.") < text.index("The crew can talk")
    for expected in ("XC 2 (X 150, Y 75)", "Checked Too wide.", "3 from the drawing"):
        assert expected in text
