"""Output that has nowhere to go."""

import errno
import io
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from uhfplanner.cli import main
from uhfplanner.files import project as project_file
from uhfplanner.project import Project
from uhfplanner.views import launch


class Failing(io.StringIO):
    def __init__(self, code):
        super().__init__()
        self.code = code

    def write(self, text):
        raise OSError(self.code, os.strerror(self.code))


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
@pytest.mark.parametrize("form", [[], ["--json"], ["--csv"]])
def test_a_closed_pipe_is_no_error(monkeypatch, code, form):
    monkeypatch.setattr(sys, "stdout", Failing(code))
    monkeypatch.setattr(sys, "stderr", Failing(code))
    assert main(["rates", *form]) == 0
    assert main(["rates", "--width", "nonsense"]) == 2


@pytest.mark.parametrize("words", [["rates", "--json"], ["--help"]])
def test_a_pipe_that_is_really_closed_ends_quietly(words):
    reading, writing = os.pipe()
    os.close(reading)
    ran = subprocess.run([sys.executable, "-m", "uhfplanner", *words], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (ran.returncode, ran.stderr) == (0, b"")


def test_a_full_disk_is_an_error(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdout", Failing(errno.ENOSPC))
    assert main(["rates"]) == 2
    assert "could not be written" in capsys.readouterr().err


def test_with_no_console_a_message_says_what_would_be_printed(monkeypatch):
    shown, opened = [], []
    monkeypatch.setattr(launch, "show_output", shown.append)
    monkeypatch.setattr(launch, "launch", lambda path: opened.append(path) or 0)
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["missing.uhfplan"]) == 0
    assert (opened, shown) == ([Path("missing.uhfplan")], [])
    assert main(["rates", "--width", "nonsense"]) == 2
    with pytest.raises(SystemExit):
        main(["--version"])
    assert ["--width" in shown[0], shown[1].startswith("UHF Planner")] == [True, True]


def test_an_output_that_is_no_file(run, tmp_path):
    project_file.save(Project(), project := tmp_path / "a.uhfplan")
    code, _, err = run("report", project, "-o", Path(tmp_path.anchor))
    assert (code, "is a folder" in err) == (2, True)
    assert run("report", project, "-o", Path(os.devnull))[0] == 0
    assert run("x" * 300)[0] == 2


def test_every_dependency_has_a_lower_bound_to_try():
    script = runpy.run_path(Path(__file__).parents[2] / "packaging/check_lowest.py")
    pins = dict(each.split("==") for each in script["lowest"]())
    assert tuple(map(int, pins["scipy"].split("."))) >= (1, 15)  # before it, graphs take no 64-bit indices
