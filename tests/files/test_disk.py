"""Writing where the system, a scanner or the name is in the way; and text that would break a file."""

import csv
import io
import os
import re
from pathlib import Path

import ezdxf
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from uhfplanner.errors import InputError
from uhfplanner.files import disk, tables
from uhfplanner.files.dxf.export import Layer, Marker, layers_to_bytes
from uhfplanner.mine.plan import Frame


def refusing(monkeypatch, times):
    """Makes `os.replace` fail as it does while a virus scanner has the file."""
    left, replace = [times], os.replace

    def held(*paths):
        left[0] -= 1
        if left[0] >= 0:
            raise PermissionError(13, "Access is denied")
        replace(*paths)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(disk.time, "sleep", lambda _: None)


def test_a_file_that_is_held_for_a_moment_is_written(tmp_path, monkeypatch):
    refusing(monkeypatch, 3)
    disk.write_bytes(tmp_path / "a", b"new")
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {"a": b"new"}


def test_a_file_that_stays_held_is_left_whole(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(b"old")
    refusing(monkeypatch, 1000)
    with pytest.raises(InputError, match="open in another program"):
        disk.write_bytes(tmp_path / "a", b"new")
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {"a": b"old"}


def test_a_folder_is_called_a_folder(tmp_path, monkeypatch):
    refusing(monkeypatch, 1000)  # as Windows does for a folder
    monkeypatch.chdir(tmp_path)
    for folder in (tmp_path, Path(tmp_path.anchor), Path(), Path("..")):
        with pytest.raises(InputError, match="is a folder"):
            disk.write_bytes(folder, b"new")
        with pytest.raises(InputError, match="is a folder"):
            disk.read_bytes(folder, 10)
    assert not list(tmp_path.iterdir())


def test_a_name_that_no_file_can_have_is_refused(tmp_path):
    (tmp_path / "file").touch()
    for name in ("x" * 300, "file/below"):
        with pytest.raises(InputError, match="was not written"):
            disk.write_bytes(tmp_path / name, b"new")
    assert [each.name for each in tmp_path.iterdir()] == ["file"]


def test_a_windows_device_is_written_to_and_not_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(disk, "_WINDOWS", True)
    monkeypatch.chdir(tmp_path)
    refusing(monkeypatch, 1000)
    disk.write_bytes(Path("nul"), b"new")
    assert not list(tmp_path.glob(".*"))


@given(st.text(st.sampled_from('=+-@;," \t\r\n\x00\x0b\x85\u2028a1')))
@example("Base\r=1+1")
@example("Base;=1+1")
def test_no_name_breaks_a_row_or_starts_a_formula(name):
    text = tables.to_csv_file([name, "x"], [[name, 1.0], ["next", 2.0]]).decode("utf-8-sig")
    assert len(text.splitlines()) == 3
    assert [len(row) for row in csv.reader(io.StringIO(text))] == [2, 2, 2]
    for separator in ",;":
        cells = [cell for line in text.splitlines() for cell in next(csv.reader([line], delimiter=separator))]
        assert not any(re.match(r"[-+]|\s*[=@]", cell) for cell in cells)


def test_plain_text_and_negative_numbers_are_left_as_they_are():
    assert tables.to_csv(["a", "b"], [["3 Left; XC-4, é", -1.5]]) == 'a,b\n"3 Left; XC-4, é",-1.5\n'


def test_control_characters_do_not_reach_a_drawing():
    odd = "A\x00\r\n\x1b\x7f\x85\u2028\udc80B"
    content = layers_to_bytes(Frame(), [Layer(odd, (0, 0, 0), markers=[Marker(0, 0, odd)])])
    (label,) = ezdxf.read(io.StringIO(content.decode())).query("TEXT")
    assert label.dxf.text.split() == label.dxf.layer.split() == ["A", "B"]
