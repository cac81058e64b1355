"""Scans and PDFs as people save them, and the picture inside a project."""

import io
import json
import struct
import zlib
from dataclasses import replace

import numpy as np
import pypdf
import pytest
import shapely
from PIL import Image
from shapely import affinity

from tests.files.pictures import doubts, mine, misfit, pdf, saved, scan, stroked, trace, underlay
from uhfplanner.cli import main
from uhfplanner.errors import InputError
from uhfplanner.files import project as project_file
from uhfplanner.files.picture import Tracer, count_pages, read_page, reading
from uhfplanner.mine.plan import Frame, Plan, Workings
from uhfplanner.mine.plan.underlay import Picture
from uhfplanner.project import Project

MINE = mine(1, 3, 2)
GREY = scan(MINE)


def turned(kind, orientation, stored):
    exif = Image.Exif()
    exif[0x0112] = orientation
    return saved(GREY.transpose(stored), kind, exif=exif)


def ink_on_nothing():
    image = Image.new("RGBA", GREY.size)
    image.putalpha(GREY.point(lambda level: 255 - level))
    return image


SAVED = {
    "1-bit G4": lambda: saved(GREY.convert("1", dither=Image.Dither.NONE), "TIFF", compression="group4"),
    "16-bit PNG": lambda: saved(Image.fromarray(np.asarray(GREY).astype(np.uint16) * 257)),
    "12 bits in a TIFF of 16": lambda: saved(
        Image.fromarray((np.asarray(GREY).astype(np.uint16) * 16).astype(">u2")), "TIFF"
    ),
    "palette": lambda: saved(GREY.convert("RGB").quantize(16)),
    "alpha": lambda: saved(ink_on_nothing()),
    "CMYK JPEG": lambda: saved(GREY.convert("CMYK"), "JPEG"),
    "BMP": lambda: saved(GREY, "BMP"),
    "JPEG on its side": lambda: turned("JPEG", 6, Image.Transpose.ROTATE_90),
    "TIFF on its side": lambda: turned("TIFF", 8, Image.Transpose.ROTATE_270),
    "PNG upside down": lambda: turned("PNG", 3, Image.Transpose.ROTATE_180),
    "fax": lambda: saved(GREY.resize((2 * GREY.width, GREY.height)), "TIFF", dpi=(200, 100)),
    "scan in a PDF": lambda: saved(GREY, "PDF", resolution=150),
}


@pytest.mark.parametrize("kind", SAVED)
def test_every_way_of_saving_a_scan_gives_the_same_mine(kind):
    assert misfit(trace(SAVED[kind](), MINE), MINE.openings) < 0.025 * MINE.width


@pytest.mark.parametrize("kind", ["TIFF", "PDF"])
def test_any_page_can_be_read(kind):
    content = saved(Image.new("L", (99, 99), 255), kind, save_all=True, append_images=[GREY.copy()])
    assert count_pages(Picture("map", 0, content)) == 2
    assert misfit(trace(content, MINE, page=1), MINE.openings) < 0.025 * MINE.width


def traced_pdf(content, span, click):
    laid = underlay(content, span, MINE.width, [click])
    return Tracer(read_page(laid.picture)).trace(laid)


def test_a_pdf_s_paths_are_followed_exactly_through_forms_rotation_and_crop_and_its_text_is_ignored():
    words = " ".join(f"BT /F 9 Tf {x - 8} {y - 3} Td (XC 48) Tj ET" for x, y in MINE.crossings)
    content = pdf(
        "q 2 0 0 2 120 60 cm /Mine Do Q",
        form=f"{stroked(MINE)} {words}",
        entries="/Rotate 90 /CropBox [100 50 400 300]",
    )
    # On the page it is 20 right and 10 up from the crop's corner; a quarter turn takes x, y to y, 300 - x.
    true, click = (
        affinity.affine_transform(each, [0, 1, -1, 0, 10, 280])
        for each in (MINE.openings, shapely.Point(MINE.crossings[0]))
    )
    traced = traced_pdf(content, 250, click.coords[0])
    assert shapely.hausdorff_distance(traced.openings, true) < 0.05  # a pixel is 0.08 m
    assert not doubts(traced)


def test_curves_are_followed_and_clipped_lines_are_not():
    def circle(radius):
        k = 0.5523 * radius
        quarters = [[complex(radius, k), complex(k, radius), 1j * radius]]
        quarters += [[each * 1j**turn for each in quarters[0]] for turn in (1, 2, 3)]
        curves = (
            " ".join(f"{200 + each.real:.3f} {200 + each.imag:.3f}" for each in handles)
            for handles in quarters
        )
        return f"{200 + radius} 200 m {' c '.join(curves)} c s"

    hidden = "q 0 0 9 9 re W n 240 200 m 260 200 l S Q"
    traced = traced_pdf(pdf(f"0.3 w {circle(47)} {circle(53)} {hidden}"), 600, (200, 250))
    assert (
        misfit(traced, shapely.Point(200, 200).buffer(50, quad_segs=64).exterior.buffer(3))
        < 0.025 * MINE.width
    )
    assert not doubts(traced)


def locked():
    writer = pypdf.PdfWriter(io.BytesIO(pdf(stroked(MINE))))
    writer.encrypt("made up for this test")
    writer.write(file := io.BytesIO())
    return file.getvalue()


def huge():
    content = bytearray(saved(GREY))
    content[16:24] = struct.pack(">II", 90_000, 90_000)
    content[29:33] = struct.pack(">I", zlib.crc32(content[12:29]))
    return bytes(content)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (locked, "password"),
        (huge, "90,000 × 90,000"),
        (lambda: b"", "not a PDF"),
        (lambda: b"<html>Sign in</html>", "not a PDF"),
        (lambda: pdf(stroked(MINE))[:200], "damaged"),
        (lambda: saved(GREY)[:900], "damaged"),
        (lambda: saved(GREY, "JPEG")[:2000], "damaged"),
        (lambda: saved(Image.new("L", (1, 1))), "at least"),
    ],
)
def test_a_bad_file_is_refused_by_name(make, words):
    with pytest.raises(InputError, match=f"“map”.*{words}"):
        read_page(Picture("map", 0, make()))


def test_a_file_too_large_to_keep_is_packed_and_still_traces(monkeypatch):
    content = saved(GREY, "BMP")
    monkeypatch.setattr(reading, "LARGEST_KEPT", len(content) // 2)
    kept = read_page(Picture("map", 0, content)).picture.content
    assert len(kept) <= len(content) // 2
    assert misfit(trace(kept, MINE), MINE.openings) < 0.025 * MINE.width


def test_a_project_keeps_its_picture_and_its_clicks(tmp_path):
    laid, path = (
        underlay(saved(GREY), MINE.size[0], 6, [(3, 4)], [MINE.portal.tolist()]),
        tmp_path / "a.uhfplan",
    )
    workings = Workings(shapely.MultiPolygon([MINE.openings]), Frame())
    project_file.save(Project(plan=Plan(title="", workings=workings, underlay=laid)), path)
    opened = project_file.load(path).plan.underlay
    assert opened.picture.content == laid.picture.content
    assert replace(opened, picture=laid.picture) == laid
    path.write_text(json.dumps(json.loads(path.read_text()) | {"picture": "?"}))
    with pytest.raises(InputError, match=r"damaged\. picture"):
        project_file.load(path)


def test_two_points_place_a_picture():
    laid = underlay(b"", 100, 6, []).matching([(0.1, 0.2), (0.6, 0.2)], [(10, 20), (10, 120)])
    assert laid.to_local((0.1, 0.3)) == pytest.approx((-10, 20))  # a quarter turn, at 200 m to its width
    assert laid.to_spots((-10, 20)) == pytest.approx((0.1, 0.3))


def test_a_command_says_what_to_do_with_a_picture(tmp_path, capsys):
    (path := tmp_path / "map.PDF").write_bytes(pdf(stroked(MINE)))
    assert main(["coverage", str(path), "--radio", "1,1"]) == 2
    assert "set its scale" in capsys.readouterr().err
