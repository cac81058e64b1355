"""The recovery copy after a power cut, and with a virus scanner about; and odd names in pictures."""

import io
import os
import xml.etree.ElementTree as ET

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QMessageBox

from uhfplanner.files import disk
from uhfplanner.files import project as project_file
from uhfplanner.findings import Findings
from uhfplanner.project import Project
from uhfplanner.views import launch, pictures
from uhfplanner.views.report.paper import Paper
from uhfplanner.views.shell import recovery
from uhfplanner.views.theme import LIGHT

ODD = "Base\x00\x01\x0b\x1b\ufffe<&>"


@pytest.mark.parametrize("lock", [b"", bytes(80), b"12", b"1\nuhfplanner\nanother-name\n"])
def test_work_is_offered_whatever_a_power_cut_left_of_its_lock(start, user, tmp_path, lock):
    (folder := tmp_path / "réglages et copies/recovery").mkdir(parents=True)
    project_file.save(Project(scenario=Project().scenario.changed(width=13.0)), folder / "a.uhfplan")
    (folder / "a.lock").write_bytes(lock)
    user.answers = [QMessageBox.StandardButton.Open]
    (window := start()).begin(None)
    assert window.session.scenario.width == 13


def test_a_copy_that_failed_is_tried_again_with_no_further_edit(start, qtbot, tmp_path, monkeypatch):
    for name in ("_WITHIN_MS", "_AGAIN_MS"):
        monkeypatch.setattr(recovery, name, 10)
    monkeypatch.setattr(disk, "_WAITS", ())
    refusals, replace = [1, 2, 3], os.replace

    def held(*paths):
        if refusals:
            raise PermissionError(13, f"Access is denied ({refusals.pop()})")
        replace(*paths)

    monkeypatch.setattr(os, "replace", held)
    start().session.set_values("widen", width=13.0)
    qtbot.waitUntil(lambda: any(tmp_path.glob("*/recovery/*.uhfplan")))
    assert project_file.load(next(tmp_path.glob("*/recovery/*.uhfplan"))).scenario.width == 13


def test_a_missing_file_and_a_commands_output_are_shown_in_a_message(window, user, tmp_path):
    window.begin(tmp_path / "missing.uhfplan")
    launch.show_output("uhfplanner: Width must be a number.\n")
    assert ["cannot be opened" in user.told[0], user.told[1]] == [True, "Width must be a number."]


def test_control_characters_reach_neither_an_svg_nor_a_pdf(qapp):
    svg = pictures.picture(".svg", QSize(200, 50), lambda painter, area: painter.drawText(area, ODD))
    assert "Base<&>" in "".join("".join(ET.fromstring(svg).itertext()).replace("\ufffd", "").split())
    with Paper(ODD, Findings(Project(), ODD, "ft"), "a4", LIGHT) as paper:
        paper.text(ODD)
        document = PdfReader(io.BytesIO(paper.finish()))
    assert document.metadata.title == "Base <&>"
    assert document.pages[0].extract_text().split()[:2] == ["Base", "<&>"]
