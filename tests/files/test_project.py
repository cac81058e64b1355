import errno
import json
import os
import re
from dataclasses import fields
from typing import get_args

import pytest

from tests.files.samples import SAMPLES
from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.files.project.writing import VERSION, to_text
from uhfplanner.mine.plan import AnyMark
from uhfplanner.project import Project


def holds(new, old):
    """Whether `new` has all that `old` has."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_every_version_has_a_sample():
    assert [json.loads(each.read_bytes())["version"] for each in SAMPLES] == list(range(1, VERSION + 1))


def test_version_1_opens_whole():
    project = project_file.load(SAMPLES[0])
    assert (project.scenario.frequency, project.plan.title) == (460e6, "Synthetic sample, Côte nord")
    assert (project.plan.workings.pillars, len(project.plan.marks), len(project.survey.level)) == (6, 10, 13)
    assert project.scenario.calibrated
    assert project.steps[0].applied_to(project.scenario).frequency == 900e6


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_every_stored_value_is_there_again_after_a_save(tmp_path, sample):
    project_file.save(project_file.load(sample), path := tmp_path / "saved.uhfplan")
    assert holds(json.loads(path.read_bytes()), json.loads(sample.read_bytes()) | {"version": VERSION})
    assert json.loads(to_text(project_file.load(path))) == json.loads(path.read_bytes())


def test_the_newest_sample_has_every_key_and_every_kind_of_mark():
    """When this fails, what is stored has changed: see "Changing the format" in docs/formats.md."""
    project = project_file.load(SAMPLES[-1])
    assert json.loads(to_text(project)) == json.loads(SAMPLES[-1].read_bytes())
    assert {type(mark) for mark in project.plan.marks} == set(get_args(AnyMark))
    for part in (project, project.plan, project.plan.workings, project.plan.equipment):
        assert [each.name for each in fields(part) if not getattr(part, each.name)] == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_opens_as_a_windows_editor_saves_it(tmp_path, encoding):
    text = SAMPLES[-1].read_text("utf-8")
    (path := tmp_path / "edited").write_bytes(
        re.sub(r'("readings": \d+)', r"\1.0", text).replace("\n", "\r\n").encode(encoding)
    )
    assert json.loads(to_text(project_file.load(path))) == json.loads(to_text(project_file.load(SAMPLES[-1])))


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (f'"version": {VERSION}', f'"version": {VERSION + 1}', "newer UHF Planner"),
        ('"frequency": 460000000.0', '"frequency": 5', "Frequency must be"),
        ('"frequency": 460000000.0', '"frequency": NaN', "scenario.frequency"),
        ('"frequency": 460000000.0', '"frequency": 1e999', "scenario.frequency"),
        ('"frequency": 460000000.0', '"frequncy": 460000000.0', "scenario.frequ"),
        ('"loss": 12.0', '"loss": -3', "Door: Loss"),
        ('"kind": "belt"', '"kind": "tram"', "plan.marks.5"),
        ('"view": "Corner"', '"view": "Moon"', "briefing.0.view"),
        ('"metres_per_unit": 0.3048', '"metres_per_unit": 0', "metres_per_unit"),
        ('"plan": {', '"plan": {{', "damaged at line"),
        ("uhfplanner-project", "other", "not a UHF Planner project"),
    ],
)
def test_damage_is_named(tmp_path, old, new, said):
    (path := tmp_path / "bad").write_text(SAMPLES[-1].read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=said):
        project_file.load(path)


@pytest.mark.parametrize(("code", "said"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")])
def test_a_failed_save_leaves_the_old_file_whole_and_no_litter(tmp_path, monkeypatch, code, said):
    (path := tmp_path / "mine é.uhfplan").write_bytes(b"old")

    def fail(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match=said):
        project_file.save(Project(), path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]
