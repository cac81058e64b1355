"""Stoppings, belts, gob and labels, on a panel whose entries run east at y = 10, 90, 170, 250 and 330 ft."""

import io
import math

import ezdxf
import numpy as np
import pytest

from tests.files.drawings import box, closed, loose, panel, perimeter_box, pillar_boxes
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import build, guess, read_drawing
from uhfplanner.files.dxf.export import layers_to_bytes
from uhfplanner.mine.plan import Belt, Place, Route, Stopping

FOOT = 0.3048
CROSSCUTS = [(x, 130) for x in (90, 170, 250, 330)]  # which run north


def found(imported, kind):
    return [mark for mark in imported.marks if isinstance(mark, kind)]


def drawn(imported, mark):
    return imported.workings.frame.to_drawing(mark.points)


def doubts(imported):
    return " ".join(note.text for note in imported.notes if note.doubt)


def line(space, x, y, layer):
    space.add_line((x - 10, y), (x + 10, y), {"layer": layer})


def double_line(space, x, y, layer):
    for each in (-1, 1):
        space.add_line((x - 13, y + each), (x + 13, y + each), {"layer": layer})


def hatch(space, x, y, layer):
    space.add_hatch(dxfattribs={"layer": layer}).paths.add_polyline_path(box(x - 10, y - 1, 20, 2).tolist())
    loose(space, box(x - 10, y - 1, 20, 2), layer)


def symbol(space, x, y, layer):
    """Small, and not turned to lie across the crosscut."""
    if "WALL" not in space.doc.blocks:
        block = space.doc.blocks.new("WALL")
        block.add_circle((0, 0), 2)
        block.add_line((0, -4), (0, 4))
    space.add_blockref("WALL", (x + 3, y), {"layer": layer})


@pytest.mark.parametrize("style", [line, double_line, hatch, symbol])
def test_each_stopping_is_one_wall_across_its_crosscut(load, style):
    document, space = panel()
    for x, y in CROSSCUTS:
        style(space, x, y, "Vent-Stoppings (block)")
    style(space, *CROSSCUTS[0], "风门")
    imported = load(document)
    walls = found(imported, Stopping)
    assert [(each.use, each.material) for each in walls] == [
        ("door", "unknown"),
        *[("stopping", "block")] * 3,
    ]
    assert np.vstack([drawn(imported, each) for each in walls]) == pytest.approx(np.array(CROSSCUTS), abs=0.5)
    assert [each.azimuth for each in walls] == pytest.approx([math.pi / 2] * 4, abs=0.01)
    assert not doubts(imported)


def test_one_line_through_the_pillars_is_a_row_of_stoppings(load):
    document, space = panel()
    space.add_line((50, 130), (370, 130), {"layer": "STOPPINGS"})
    assert len(found(load(document), Stopping)) == 4


def test_stoppings_are_never_dropped_without_a_word(load):
    document, space = panel()
    for x, y in CROSSCUTS:
        line(space, x, y, "V7")
    assert (len(found(load(document), Stopping)), "V7 was taken for stoppings" in doubts(load(document))) == (
        4,
        True,
    )
    assert "V7 looks like stoppings, but was not used" in doubts(load(document, stopping_layers=()))
    document.layers.add("V7").freeze()
    assert "frozen or off" in doubts(load(document))


def test_stoppings_on_the_ribs_own_layer_are_doubted(load):
    document, space = panel("0", "0")
    line(space, *CROSSCUTS[0], "0")
    assert "may be stoppings" in doubts(load(document))


def test_a_belt_as_a_strip_and_an_escapeway_as_arrows(load):
    document, space = panel()
    closed(space, box(10, 168, 400, 4), "Conveyor")
    for x, y in [(30, 90), (130, 90), (230, 90), (330, 90), (330, 190), (330, 290)]:
        closed(space, np.array([(x - 3, y - 2), (x + 3, y), (x - 3, y + 2)]), "Primary escapeway")
    closed(space, box(402, 200, 16, 30), "REFUGE")
    imported = load(document)
    (belt,), (route,), (refuge,) = (found(imported, kind) for kind in (Belt, Route, Place))
    assert np.sort(drawn(imported, belt), axis=0) == pytest.approx(np.array([(10, 170), (410, 170)]), abs=2.1)
    assert sorted(drawn(imported, route).round(-1).tolist()) == [[30, 90], [330, 90], [330, 290]]
    assert drawn(imported, refuge)[0] == pytest.approx((410, 215))


def exploded(space):
    for y in range(0, 341, 10):
        space.add_line((260, y), (420, y), {"layer": "GOB"})


def short_of_the_rib(space):
    closed(space, box(260, 3, 157, 334), "采空区")


def seals(space):
    for y in range(10, 331, 80):
        space.add_line((262, y - 10), (262, y + 10), {"layer": "SEALS"})


@pytest.mark.parametrize("style", [short_of_the_rib, exploded, seals])
def test_gob_and_sealed_ground_are_not_open(load, style):
    document, space = panel()
    style(space)
    workings = load(document).workings
    assert workings.openings.area / FOOT**2 == pytest.approx(260 * 340 - 12 * 60**2, rel=0.015)
    with pytest.raises(InputError, match="gob or a sealed area"):
        workings.open_point(330, 170)


def test_labels_are_kept_and_elevations_are_not(load):
    document, space = panel()
    space.add_mtext(r"{\fArial;3 Left}", {"layer": "T", "insert": (-20, 90)})
    for words in ("XC 42", "-412.55"):
        space.add_text(words, dxfattribs={"layer": "T", "insert": (90, -15)})
    assert [each.text for each in load(document).workings.labels] == ["3 Left", "XC 42"]


def test_a_custom_object_among_the_pillars_is_a_doubt(tmp_path):
    panel()[0].saveas(path := tmp_path / "mine.dxf")
    path.write_text(path.read_text().replace("\nLWPOLYLINE\n", "\nAECC_FEATURE_LINE\n", 2))
    drawing = read_drawing(path)
    assert "AECC_FEATURE_LINE entities" in (said := doubts(build(drawing, guess(drawing))))
    assert "2 on layer PILLARS" in said


def script_file(path, layer, header=b""):
    """As a few lines of script write it: no tables, and no subclass marks."""
    body = b"".join(
        b"0\nLWPOLYLINE\n8\n%s\n90\n4\n70\n1\n" % layer
        + b"".join(b"10\n%f\n20\n%f\n" % tuple(each) for each in ring)
        for ring in (*pillar_boxes(), perimeter_box())
    )
    header = (
        header
        and b"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\n%s\n0\nENDSEC\n" % header
    )
    path.write_bytes(header + b"0\nSECTION\n2\nENTITIES\n" + body + b"0\nENDSEC\n0\nEOF\n")
    return read_drawing(path)


@pytest.mark.parametrize(
    ("written", "code_page", "name"),
    [
        (b"PILLARS", b"", "PILLARS"),
        (rb"\M+5CFEF\M+5B5C0-2", b"ANSI_1252", "巷道-2"),
        (rb"\U+5DF7\U+PERIM", b"", r"巷\U+PERIM"),
        ("巷道".encode("gbk"), b"GB2312", "巷道"),
        ("联通".encode("gbk"), b"ANSI_936", "联通"),
        ("целики".encode("cp1251"), b"ANSI_1251", "целики"),
        ("煤层巷道和采空区".encode("gbk"), b"ANSI_1252", "煤层巷道和采空区"),
        ("Süd".encode("cp1252"), b"nonsense", "Süd"),
    ],
)
def test_layer_names_in_any_coding(tmp_path, written, code_page, name):
    (layer,) = script_file(tmp_path / "mine.dxf", written, code_page).layers
    assert (layer.name, layer.closed_lines) == (name, 21)


@pytest.mark.parametrize("declared", [0, 1, 2])
def test_the_export_declares_what_the_drawing_did(load, declared):
    frame = load(panel(units=declared)[0]).workings.frame
    assert frame.metres_per_unit == FOOT
    assert ezdxf.read(io.StringIO(layers_to_bytes(frame, []).decode())).units == declared
