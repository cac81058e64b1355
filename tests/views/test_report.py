"""The PDFs, read back as another program would."""

import io
import os
import re
import subprocess
import sys
import threading
import unicodedata
from collections import Counter
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtGui import QDesktopServices

from tests.files.samples import SAMPLES
from tests.plans import at, grid_plan, named_drift, xc
from tests.test_findings import GAPPED, MARKED, NODE, WEAK
from tests.views.driving import click, menu, settle, turn_to
from uhfplanner.cli import main
from uhfplanner.files import project as project_file
from uhfplanner.files.survey import walk_sheet
from uhfplanner.findings import Findings
from uhfplanner.mine.editing.ground import blank_plan
from uhfplanner.mine.plan import Feeder, Label, Note, Outage, Place, Radio, Reflector, Stopping
from uhfplanner.model.scenario import PARAMETERS
from uhfplanner.progress import Cancelled
from uhfplanner.project import Project
from uhfplanner.views.report.document import report
from uhfplanner.views.report.paper import Paper

CABLE = Feeder(name="Cable", points=(xc(1), xc(12)))
POINTS = {"letter": (612, 792), "a4": (595, 842)}


def words(pages):
    for page in pages:
        if not hasattr(page, "words"):  # reading one is slow
            page.words = page.extract_text()
    return re.sub(r"\s+", " ", unicodedata.normalize("NFKC", " ".join(page.words for page in pages)))


@pytest.fixture
def printed(qapp, tmp_path, monkeypatch):
    """The pages; having checked that no sentence is on them twice, outside the tables and the footer."""
    prose, write = [], Paper.write

    def noted(paper, area, text, *style):
        if area.width() > 0.8 * paper.width and area.top() < paper.height:
            prose.extend(re.split(r"(?<=[.:]) (?=[A-Z])", text))
        write(paper, area, text, *style)

    monkeypatch.setattr(Paper, "write", noted)

    def printed(project, *flags):
        prose.clear()
        project_file.save(project, tmp_path / "mine.uhfplan")
        assert main(["report", str(tmp_path / "mine.uhfplan"), "-o", str(tmp_path / "out"), *flags]) == 0
        sentences = Counter(each for each in prose if each.endswith("."))
        assert len(sentences) > 3
        assert [each for each, times in sentences.items() if times > 1] == []
        return PdfReader(tmp_path / "out").pages

    return printed


@pytest.mark.parametrize(("paper", "units"), [("letter", "ft"), ("a4", "m")])
def test_the_report_leads_with_the_answer_and_ends_with_signatures(printed, paper, units):
    pages = printed(GAPPED, "--paper", paper, "--units", units)
    assert [float(each) for each in pages[0].mediabox[2:]] == pytest.approx(POINTS[paper], abs=1)
    assert not any(page.images for page in pages)
    first, text = words(pages[:1]), words(pages[1:])
    for expected in ("target is not met", "Total cost 5,000", "Uncalibrated", "handheld upright", "Clutter"):
        assert expected in first
    assert "Marginal Talk" in first  # the map's legend
    order = ["Talk returns at", "each device fails", "Bill of materials", "Installation sheet", "Walk-test"]
    places = [text.index(each) for each in (*order, "Signal (dBm)", "7 Inputs", "Limits of", "Signature")]
    assert places == sorted(places)
    assert all(each in words(pages[-1:]) for each in ("no legal compliance", "Name", "Date", "Signature"))
    for number, page in enumerate(pages, 1):
        assert f"uncalibrated. Drift (synthetic) Page {number} of {len(pages)}" in words([page])
    assert not re.search(rf"\d {'m' if units == 'ft' else 'ft'}\b", first + text)
    belt_only = {"belt_width", "belt_reflecting", "reflecting_fraction"}
    assert not [
        each.label for name, each in PARAMETERS.items() if name not in belt_only and each.label not in text
    ]


def test_the_walk_test_is_attached_and_the_survey_view_reads_it_back(printed, window, tmp_path):
    printed(GAPPED)
    reader = PdfReader(tmp_path / "out")
    book = openpyxl.load_workbook(io.BytesIO(reader.attachments["walk test.xlsx"][0]))
    rows = [row for row in book.active.iter_rows() if isinstance(row[0].value, int)]
    text = words(reader.pages)
    for row in rows:
        assert f"{row[0].value} {row[1].value} {row[2].value}" in text
        radio = {"Base": 0, "Node": 1100}[row[5].value]
        row[walk_sheet.HEADER.index("Level (dBm)")].value = -30 - abs(row[3].value - radio) / 20  # synthetic
    book.save(path := tmp_path / "walked.xlsx")
    window.session.open(GAPPED)
    page = turn_to(window, "Survey")
    window.open(path)
    settle(page).sources.dialog.use.click()
    survey = window.session.project.survey
    assert len(rows) > 30
    assert list(zip(survey.x, survey.y, survey.radio, survey.level, strict=True)) == [
        tuple(row[each].value for each in (3, 4, 5, 8)) for row in rows
    ]


ODD = {
    "no radio": (Project(plan=named_drift(*MARKED)), "No radio or feeder is working", "target is met"),
    "blank": (Project(plan=blank_plan("ft")), "no roadways", "Total cost"),
    "feeder at 150 MHz": (
        Project(scenario=WEAK.changed(frequency=150e6, rx_power=36), plan=named_drift(CABLE, *MARKED)),
        "beside all 1,100 ft of the cable",
        "Straight ahead",
    ),
    "damaged": (
        replace(GAPPED, plan=GAPPED.plan.adding(Outage.of(NODE))),
        "Not the mine as it stands: this supposes damage (Node fails)",
        "If Node fails",
    ),
    "many cautions": (
        replace(GAPPED, scenario=WEAK.changed(tilt=0.06, roughness=0.4, corner_correction=3.0)),
        "Section 1 has",
        "target is met",
    ),
    "needs a refit": (SAMPLES[0], "Check the fit", "Uncalibrated"),
}


@pytest.mark.parametrize("case", ODD)
def test_an_odd_project_s_first_page_says_what_is_so(printed, case):
    project, expected, false = ODD[case]
    pages = printed(project if isinstance(project, Project) else project_file.load(project))
    assert expected in words(pages[:1])
    assert false not in words(pages)
    assert not re.search(r"\b(nan|inf|None ft)\b", words(pages))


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
    radios = (Radio(name=f"<b>R&amp;{each}</b>", points=(xc(1 + each % 4, each % 3),)) for each in range(30))
    refuge = Place(name="Refuge " + "with a long name " * 200 + "No. 7", points=(xc(2),))
    plan = replace(named_drift(*radios, refuge, crosscuts=4), title="<h1>Mine " + "x" * 5000)
    pages = printed(Project(scenario=WEAK, plan=plan))
    text = words(pages)
    assert "<h1>Mine" in words(pages[:1])
    assert all(f"<b>R&amp;{each}</b>" in text for each in range(30))
    assert ("name No. 7" in text, "with a long name " * 2 in text) == (True, False)
    assert sum("What How Done" in words([page]) for page in pages) > 1


def test_the_notice_is_one_page_with_no_colour_and_sends_nobody_anywhere(printed):
    size = {"shape": "plate", "width": 1.0, "height": 0.6, "elevation": 1.5, "azimuth": 0.8}
    others = Reflector(name="R", points=(xc(3),), **size), Feeder(name="Cable", points=(xc(1, 2), xc(4, 2)))
    plan = replace(GAPPED.plan.adding(*others), title="Штрек " * 900, notes=(Note("?" * 5000, doubt=True),))
    (page,) = printed(replace(GAPPED, plan=plan), "--notice")
    colours = [values for values, operator in page.get_contents().operations if operator.lower() == b"scn"]
    assert len({tuple(each) for each in colours}) >= 4
    assert all(len(set(each)) == 1 for each in colours)
    text = words([page])
    assert all(each in text for each in ("Where your radio works", "Штрек", "Never leave an escapeway"))
    assert re.search(r"Escapeway: No reliable signal for \d+ ft between XC \d and XC \d+", text)
    assert not re.search(r"(?i)\b(go to|move|walk|try|call from)\b", text)


def test_it_is_written_off_the_gui_thread_and_a_cancel_leaves_the_file(window, user, tmp_path, monkeypatch):
    threads, reached, go_on, finish = [], threading.Event(), threading.Event(), Paper.finish

    def held(paper, progress):
        threads.append(threading.current_thread())
        reached.set()
        go_on.wait(60)
        return finish(paper, progress)

    monkeypatch.setattr(Paper, "finish", held)
    user.path = tmp_path / "R&D.pdf"
    user.path.write_bytes(b"signed")
    page = turn_to(window, "Report and briefing")
    click(page, "Write the report…")
    assert reached.wait(60)
    window.reporting.cancel()
    go_on.set()
    assert user.path.read_bytes() == b"signed"
    assert not page.opener.isVisible()

    click(page, "Write the report…")
    settle(window.reporting)
    assert threading.main_thread() not in threads
    assert "Signature" in words(PdfReader(user.path).pages)
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: threads.append(url.toLocalFile()) or True)
    page.opener.click()
    assert (page.opener.isVisible(), Path(threads[-1])) == (True, user.path)


def test_progress_never_runs_back_and_can_stop_it_at_any_step(qapp):
    seen = []
    report(Findings(GAPPED, "", "ft", lambda share, step: seen.append((share, step))), "a4")
    shares = [share for share, _ in seen]
    assert (shares == sorted(shares), 0.9 < shares[-1] <= 1) == (True, True)
    for last in ("Making the sheets", seen[-1][1]):

        def stop(share, step, last=last):
            if step == last:
                raise Cancelled

        with pytest.raises(Cancelled):
            report(Findings(GAPPED, "", "ft", stop), "a4")


def test_the_command_needs_no_display(tmp_path):
    project_file.save(Project(), path := tmp_path / "mine.uhfplan")
    hidden = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-m", "uhfplanner", "report", path, "-o", tmp_path / "rapport final é.pdf"]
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
    assert text.index("Check the plan: A rib is loose.") < text.index("The 95 % target")
    for expected in ("XC 2 (X 150, Y 75)", "Checked Too wide.", "3 from the drawing"):
        assert expected in text
