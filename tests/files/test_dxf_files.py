"""Files as they arrive: saved in other ways, damaged, too large, or not drawings at all."""

import re

import pytest

from tests.files.drawings import box, closed, new_drawing, old_style, panel, perimeter_box, pillar_boxes
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import build, guess, limits, read_drawing
from uhfplanner.progress import Cancelled

OPEN = (420 * 340 - 20 * 60**2) * 0.3048**2


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.dxf"


def imported(path):
    drawing = read_drawing(path)
    return build(drawing, guess(drawing))


def rewrite(path, change):
    document, space = new_drawing()
    for points in (*pillar_boxes(), perimeter_box()):
        closed(space, points * (1, 1.0125), "RIBS")
    document.saveas(path)
    path.write_bytes(change(path.read_bytes().replace(b"\r\n", b"\n")))


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_versions_and_binary(path, version, form):
    document, space = new_drawing(0, version)
    for points in (*pillar_boxes(), perimeter_box()):
        old_style(space, points, "Pfeiler Süd")
    document.saveas(path, fmt=form)
    assert imported(path).workings.openings.area == pytest.approx(OPEN)
    (layer,) = read_drawing(path).layers
    assert (layer.name, layer.closed_lines, layer.open_lines) == ("Pfeiler Süd", 21, 0)


RESAVED = {
    "windows": lambda data: data.replace(b"\n", b"\r\n"),
    "old mac": lambda data: data.replace(b"\n", b"\r"),
    "byte-order mark": lambda data: b"\xef\xbb\xbf" + data,
    "utf-16": lambda data: data.decode().encode("utf-16"),
    "blank lines first": lambda data: b"\n\n" + data,
    "trailing spaces": lambda data: data.replace(b"\n", b"  \n"),
}
DAMAGED = {
    "decimal commas": lambda data: re.sub(rb"(?m)^(-?\d+)\.(\d+)$", rb"\1,\2", data),
    "cut after the entities": lambda data: data[: data.index(b"OBJECTS") + 200],
    "a stray line": lambda data: data.replace(b"  0\nLWPOLYLINE", b"oops\n  0\nLWPOLYLINE", 1),
    "a title": lambda data: b"North mains\n" + data,
}


@pytest.mark.parametrize("how", [*RESAVED, *DAMAGED])
def test_resaved_and_damaged_files_give_the_same_mine(path, how):
    rewrite(path, (RESAVED | DAMAGED)[how])
    result = imported(path)
    assert result.workings.openings.area == pytest.approx(OPEN * 1.0125)
    assert any("repaired" in note.text for note in result.notes) == (how in DAMAGED)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: b"", "is empty"),
        (lambda data: b"AC1032" + bytes(200), "is a DWG.*Save As"),
        (lambda data: b"%PDF-1.7\n" + bytes(range(256)), "not a DXF.*Save As"),
        (lambda data: data[: data.rindex(b"LWPOLYLINE")], "cut short"),
        (lambda data: data[:500], "cut short"),
    ],
)
def test_what_cannot_be_read_says_what_to_do(path, change, message):
    rewrite(path, change)
    with pytest.raises(InputError, match=message):
        read_drawing(path)


def test_a_missing_file_and_a_blank_drawing(path):
    with pytest.raises(InputError, match="Cannot read"):
        read_drawing(path)
    new_drawing()[0].saveas(path)
    with pytest.raises(InputError, match="no lines"):
        read_drawing(path)


@pytest.mark.parametrize("number", [float("nan"), float("inf"), 1e300])
def test_impossible_coordinates_are_skipped_and_listed(path, number):
    document, space = panel()
    space.add_line((0, 0), (number, 5), {"layer": "PILLARS"})
    space.add_circle((0, number), 5, {"layer": "PILLARS"})
    document.saveas(path)
    result = imported(path)
    assert result.workings.openings.area == pytest.approx(OPEN)
    assert "impossible coordinates" in " ".join(note.text for note in result.notes)


def nest(path, depth, copies=1, array=(1, 1)):
    document, space = new_drawing()
    closed(document.blocks.new("B0"), box(0, 0, 1, 1), "0")
    for level in range(1, depth + 1):
        block = document.blocks.new(f"B{level}")
        for copy in range(copies):
            block.add_blockref(f"B{level - 1}", (copy, 0))
    space.add_blockref(f"B{depth}", (0, 0)).grid(array, (2, 2))
    document.saveas(path)
    return document


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({"depth": 1200}, "levels of blocks"),
        ({"depth": 12, "copies": 10}, "once its blocks are expanded"),
        ({"depth": 0, "array": (30_000, 30_000)}, "once its blocks are expanded"),
    ],
)
def test_blocks_are_sized_before_they_are_expanded(path, shape, message):
    nest(path, **shape)
    with pytest.raises(InputError, match=message):
        read_drawing(path)


def test_a_block_that_contains_itself(path):
    document = nest(path, 2)
    document.blocks["B0"].add_blockref("B2", (0, 0))
    document.saveas(path)
    with pytest.raises(InputError, match="B2 contains itself"):
        read_drawing(path)


@pytest.mark.parametrize(("limit", "value"), [("MEGABYTES", 0), ("ENTITIES", 20), ("VERTICES", 100)])
def test_size_limits(path, monkeypatch, limit, value):
    panel()[0].saveas(path)
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"more than {value} {limit.lower()}"):
        read_drawing(path)


def test_cancelling_is_not_taken_for_damage(path):
    panel()[0].saveas(path)
    calls = []

    def cancel_second(share, step):
        calls.append(step)
        if len(calls) == 2:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_drawing(path, cancel_second)
