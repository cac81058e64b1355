"""Exported layers, read back with ezdxf."""

import io
import math

import ezdxf
import pytest
import shapely

from uhfplanner.files.dxf.export import Layer, Marker, layers_to_bytes
from uhfplanner.mine.plan.workings import Frame

FEET = Frame((2_000_000.0, 11_000_000.0), 0.3048)


def written(*layers, frame=FEET):
    document = ezdxf.read(io.StringIO(layers_to_bytes(frame, layers).decode()))
    assert not document.audit().has_errors
    return document


def test_areas_are_solid_hatches_in_the_drawings_coordinates():
    holed = shapely.box(0, 0, 30.48, 30.48) - shapely.box(3.048, 3.048, 6.096, 6.096)
    document = written(Layer("Talk", (0, 114, 178), [holed]))
    (hatch,) = document.modelspace()
    assert (hatch.dxf.layer, hatch.dxf.solid_fill, hatch.dxf.color) == ("Talk", 1, 256)
    assert document.layers.get("Talk").rgb == (0, 114, 178)
    assert [shapely.Polygon([point[:2] for point in loop.vertices]).bounds for loop in hatch.paths] == [
        (2_000_000, 11_000_000, 2_000_100, 11_000_100),
        (2_000_010, 11_000_010, 2_000_020, 11_000_020),
    ]


def test_overlapping_areas_do_not_cancel():
    areas = [shapely.box(0, 0, 2, 1), shapely.box(1, 0, 3, 1)]
    (hatch,) = written(Layer("Talk", (0, 0, 0), areas), frame=Frame()).modelspace()
    assert [shapely.Polygon([point[:2] for point in loop.vertices]).area for loop in hatch.paths] == [3]


@pytest.mark.parametrize(("metres", "code"), [(1.0, 6), (0.3048, 2), (1200 / 3937, 21), (0.5, 0)])
def test_units_come_from_the_frame(metres, code):
    assert written(frame=Frame(metres_per_unit=metres)).header["$INSUNITS"] == code


def test_a_marker_points_clockwise_from_north():
    space = written(
        Layer("Reflectors", (0, 0, 0), markers=[Marker(3.048, 0, "R1", math.pi / 2)])
    ).modelspace()
    pointer = space.query("LINE").first.dxf
    assert pointer.start.isclose((2_000_010, 11_000_000))
    assert (pointer.end - pointer.start).normalize().isclose((1, 0), abs_tol=1e-6)


@pytest.mark.parametrize(
    ("label", "stored"),
    [
        ("Süd {\\P} 95% up", "Süd {\\P} 95% up"),
        ("50%%d", "50%%%%%%d"),  # %%% is one per cent sign
        ("%<\\AcVar Date>%", "%%%%%060\\AcVar Date>%"),  # %%nnn is character nnn
        ("\\U+0041", "%%092U+0041"),
        ("a^Jb", "a^ Jb"),
        ("one\n  0\nEOF", "one   0 EOF"),
    ],
)
def test_labels_stay_text(label, stored):
    space = written(Layer("Radios", (0, 0, 0), markers=[Marker(0, 0, label)])).modelspace()
    assert space.query("TEXT").first.dxf.text == stored


def test_layer_names_are_made_legal_and_distinct():
    document = written(Layer("a/b", (1, 2, 3)), Layer("A:B", (4, 5, 6)))
    assert [document.layers.get(name).rgb for name in ("a_b", "A_B (2)")] == [(1, 2, 3), (4, 5, 6)]
