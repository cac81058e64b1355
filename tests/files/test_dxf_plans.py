"""Drawings of mines whose open area is known from arithmetic."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.files import drawings as draw
from tests.files.drawings import box, closed, new_drawing, panel, perimeter_box, pillar_boxes
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import build, guess, read_drawing

FOOT = 0.3048
OPEN = 420 * 340 - 20 * 60**2  # ft², in the twenty-pillar panel


def assert_plan(imported, pillars=20, area=OPEN, rel=1e-6):
    assert imported.workings.openings.is_valid
    assert imported.workings.pillars == pillars
    assert imported.workings.openings.area / FOOT**2 == pytest.approx(area, rel=rel)


def noted(imported, words):
    """The note with these words, and its places in the drawing."""
    (note,) = (note for note in imported.notes if words in note.text)
    return note, imported.workings.frame.to_drawing(np.reshape(note.positions, (-1, 2)))


@pytest.mark.parametrize("style", draw.STYLES)
@pytest.mark.parametrize("layers", [("PILLARS", "PERIM"), ("RIBS", "RIBS"), ("0", "0"), ("L1", "L2")])
def test_every_way_of_drawing_a_pillar_among_clutter(load, style, layers):
    document, space = panel(*layers, style)
    draw.add_clutter(space, "0" if "0" in layers else None)
    imported = load(document)
    assert_plan(imported, rel=0.01 if style in (draw.gappy, draw.twisted) else 1e-6)
    assert imported.room_width == pytest.approx(20 * FOOT, rel=0.02)


def test_curved_pillars(load):
    document, space = new_drawing()
    closed(space, perimeter_box(5, 1), "PERIM")
    on = {"layer": "PILLARS"}
    space.add_circle((50, 50), 30, on)
    space.add_lwpolyline([(100, 50, 1), (160, 50, 1)], format="xyb", close=True, dxfattribs=on)
    space.add_arc((210, 50), 30, 0, 180, dxfattribs=on)
    space.add_arc((210, 50), 30, 180, 360, dxfattribs=on)
    space.add_ellipse((290, 50), (30, 0), 1.0, dxfattribs=on)
    turn = np.linspace(0, math.tau, 25)
    space.add_spline(
        np.column_stack((370 + 30 * np.cos(turn), 50 + 30 * np.sin(turn))).tolist(), dxfattribs=on
    )
    assert_plan(load(document, units="ft"), 5, 420 * 100 - 5 * math.pi * 30**2, rel=0.005)


def test_an_array_inside_a_turned_and_mirrored_block_lands_where_cad_puts_it(load):
    document, space = new_drawing()
    closed(document.blocks.new("ONE", base_point=(1, 1)), box(1, 1, 30, 30), "0")
    scaled = {"xscale": 2, "yscale": 2}
    document.blocks.new("ALL").add_blockref("ONE", (20, 20), scaled).grid((4, 5), (80, 80))
    space.add_blockref("ALL", (1000, 500), {"layer": "PILLARS", "xscale": -1, "rotation": 90})
    closed(space, box(1000 - 340, 500 - 420, 340, 420), "PERIM")
    imported = load(document)
    assert_plan(imported)
    local = imported.workings.frame.to_local
    assert imported.workings.openings.contains(shapely.Point(local((990, 490))))
    assert not imported.workings.openings.contains(shapely.Point(local((950, 450))))


@pytest.mark.parametrize("layers", [("PILLARS", "PERIM"), ("0", "0")])
def test_overlapping_perimeters_are_one_mine(load, layers):
    document, space = panel(layers[0], None)
    closed(space, box(0, 0, 260, 340), layers[1])
    closed(space, box(160, 0, 260, 340), layers[1])
    assert_plan(load(document))


def test_a_hairline_between_sections_is_no_wall(load):
    document, space = panel(perimeter=None)
    closed(space, box(0, 0, 170, 340), "PERIM")
    closed(space, box(170.05, 0, 249.95, 340), "PERIM")
    assert_plan(load(document))


def test_retreat_cuts_open_the_pillar(load):
    document, space = panel()
    closed(space, box(40, 15, 20, 35), "PERIM")  # 30 ft in from the entry
    closed(space, box(120, 20, 20, 60), "PERIM")  # right through
    imported = load(document)
    assert_plan(imported, 21, OPEN + 20 * 30 + 20 * 60)
    assert len(noted(imported, "retreat cuts")[1]) == 2


def test_a_panel_inside_a_barrier_pillar_leaves_the_barrier_standing(load):
    document, space = panel()
    closed(space, box(-100, -100, 620, 540), "PILLARS")
    closed(space, box(-120, -120, 660, 580), "PERIM")
    assert_plan(load(document), 21, OPEN + 660 * 580 - 620 * 540)


@pytest.mark.parametrize("layers", [("PILLARS", "PERIM"), ("0", "0")])
def test_a_perimeter_open_at_both_ends(load, layers):
    document, space = new_drawing()
    for points in pillar_boxes(10, 2):
        closed(space, points, layers[0])
    for y in (0, 180):
        space.add_lwpolyline([(0, y), (400, y), (820, y)], dxfattribs={"layer": layers[1]})
    imported = load(document)
    assert_plan(imported, 20, 820 * 180 - 20 * 60**2)
    assert sorted(noted(imported, "Closed gaps")[1].round().tolist()) == [[0, 90], [820, 90]]


@pytest.mark.parametrize("layer", ["PILLARS", "0"])
def test_without_a_perimeter_an_outer_rib_is_assumed_and_the_border_is_not_it(load, layer):
    document, space = panel(layer, None)
    draw.add_clutter(space, layer if layer == "0" else None)
    imported = load(document)
    assert_plan(imported)
    assert noted(imported, "Assumed an outer rib")[0].layer == layer


def test_a_property_line_is_not_the_perimeter(load):
    document, space = panel("0", "0")
    closed(space, np.array([(-300, -200), (900, -350), (1000, 500), (300, 900), (-250, 600)]), "0")
    assert_plan(load(document))


def test_gob_is_solid(load):
    document, space = panel()
    closed(space, box(90, 90, 240, 160), "GOB")  # over six pillars
    assert_plan(load(document, gob_layers=()))
    for roles in ({}, {"gob_layers": (), "pillar_layers": ("PILLARS", "GOB")}):
        assert_plan(load(document, **roles), 15, OPEN - (240 * 160 - 6 * 60**2))


def test_a_hatch_of_the_open_ground(load):
    document, space = new_drawing()
    hatch = space.add_hatch(dxfattribs={"layer": "MINED"})
    hatch.paths.add_polyline_path(perimeter_box().tolist())
    for points in pillar_boxes():
        hatch.paths.add_polyline_path(points.tolist(), flags=0)
    assert_plan(load(document))


def test_drifts_without_pillars(load):
    document, space = new_drawing(units=6)
    tee = shapely.box(0, 0, 300, 4) | shapely.box(100, 0, 104, 200)
    closed(space, shapely.get_coordinates(tee), "LEVEL 3")
    imported = load(document)
    assert_plan(imported, 0, 4 * (300 + 196) / FOOT**2)
    assert imported.room_width == pytest.approx(4)


@pytest.mark.parametrize("layer", ["CENTERLINES", "0"])
def test_centrelines_are_given_the_room_width(load, layer):
    document, space = new_drawing(units=0)
    for x in range(0, 401, 80):
        space.add_line((x, 0), (x, 320), {"layer": layer})
    for y in range(0, 321, 80):
        space.add_line((0, y), (400, y), {"layer": layer})
    draw.add_clutter(space)
    assert_plan(load(document), area=OPEN - (4 - math.pi) * 10**2, rel=1e-3)  # its four corners are round
    assert load(document, room_width=5.0).room_width == pytest.approx(5.0)
    with pytest.raises(InputError, match="room width"):
        load(document, room_width=math.nan)


def test_projected_and_frozen_pillars_are_left_out_but_can_be_chosen(read):
    document, space = panel()
    document.layers.add("OLD PILLARS").freeze()
    closed(space, box(82, 82, 10, 10), "OLD PILLARS")
    closed(space, box(162, 162, 10, 10), "PROJECTED PILLARS")
    drawing = read(document)
    choices = guess(drawing)
    assert_plan(build(drawing, choices))
    assert noted(build(drawing, choices), "frozen")[0].layer == "OLD PILLARS"
    assert_plan(build(drawing, replace(choices, pillar_layers=("PILLARS", "OLD PILLARS"))), 21, OPEN - 100)


def test_pillars_on_an_unnamed_layer_join_the_rest(load):
    document, space = new_drawing()
    closed(space, perimeter_box(), "PERIM")
    for number, points in enumerate(pillar_boxes()):
        closed(space, points, "PILLARS" if number % 7 else "JAN")
    assert_plan(load(document))


def test_notes_give_the_layer_and_the_place(load):
    document, space = panel("RIBS_A")
    closed(space, box(1000, 1000, 60, 60), "RIBS_B")
    space.add_line((5, 5), (15, 5), {"layer": "RIBS_A"})
    space.add_3dface([(7, 8), (9, 8), (9, 9)], {"layer": "RIBS_A"})
    imported = load(document)
    assert_plan(imported)
    for words, layer, place in [
        ("outside", "RIBS_B", (1030, 1030)),
        ("enclose nothing", "RIBS_A", (10, 5)),
        ("3DFACE", "RIBS_A", (7, 8)),
    ]:
        note, places = noted(imported, words)
        assert note.layer == layer
        assert places == pytest.approx(np.array([place]), abs=5.001)


@pytest.mark.parametrize(
    ("declared", "per_foot", "units", "in_doubt"),
    [
        (2, 1, "ft", False),
        (21, 1, "us-ft", False),
        (6, FOOT, "m", False),
        (0, 1, "ft", False),
        (0, FOOT, "m", False),
        (1, 1, "ft", False),
        (4, FOOT, "m", False),
        (4, 304.8, "mm", False),
        (6, 1, "ft", True),
        (2, FOOT, "m", True),
    ],
)
def test_declared_units_are_weighed_against_the_room_width(read, declared, per_foot, units, in_doubt):
    document, space = new_drawing(declared)
    for points in (*pillar_boxes(), perimeter_box()):
        closed(space, points * per_foot, "RIBS")
    choices = guess(read(document))
    assert (choices.units, choices.units_in_doubt) == (units, in_doubt)
    assert ("6.1 m (20 ft)" in choices.units_reason) == in_doubt


def test_units_can_be_corrected(load):
    assert load(panel()[0], units="m").room_width == pytest.approx(20)


@pytest.mark.parametrize(
    ("correction", "message"),
    [
        ({"pillar_layers": ("COAL",)}, "no layer COAL"),
        ({"units": "cubits"}, "cubits"),
        ({"units": "mm"}, "enclose no openings"),
        ({"pillar_layers": (), "perimeter_layers": ()}, "No mine workings"),
    ],
)
def test_impossible_choices_are_refused(load, correction, message):
    with pytest.raises(InputError, match=message):
        load(panel()[0], **correction)


def test_a_few_boxes_are_not_a_mine(load):
    document, space = new_drawing()
    for points in pillar_boxes(4, 3):
        closed(space, points, "BOXES")
    with pytest.raises(InputError, match=r"No mine workings .*BOXES.*choose the layers"):
        load(document)


def test_the_ragged_mine_in_state_plane_feet(tmp_path):
    drawing = read_drawing(draw.write_ragged_mine(tmp_path / "mine.dxf", 110))
    imported = build(drawing, guess(drawing))
    assert_plan(imported, 110, 900 * 820 - 110 * 60**2, rel=0.01)
    assert np.abs(imported.workings.openings.bounds).max() < 400
