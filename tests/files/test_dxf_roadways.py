"""Roadways, however they are drawn, against the mines that they were drawn from."""

import numpy as np
import pytest
import shapely
from ezdxf.xclip import XClip

from tests.files import untidy
from tests.files.drawings import box, closed, new_drawing, panel, two_sheets
from uhfplanner.errors import InputError
from uhfplanner.files.dxf import build, guess, levels
from uhfplanner.files.dxf.furniture import is_ruled
from uhfplanner.mine.passages.layout import layout_of


def lines(space, layer, *runs, z=0):
    for run in runs:
        space.add_lwpolyline(run, dxfattribs={"layer": layer, "elevation": z})


def doubts(imported):
    return " ".join(note.text for note in imported.notes if note.doubt)


def joined(imported, one, other):
    try:
        return bool(layout_of(imported.workings).path(*imported.workings.frame.to_local([one, other])))
    except InputError:
        return False


def tee(space, layer="A", width=5.0):
    """400 units east, with a branch 300 north from the middle. All three ends are open."""
    west, east = 200 - width / 2, 200 + width / 2
    lines(space, layer, [(0, 0), (400, 0)], [(0, width), (west, width), (west, 300)])
    lines(space, layer, [(400, width), (east, width), (east, 300)])


@pytest.mark.parametrize(("seed", "style"), list(enumerate(untidy.STYLES, 20)))
def test_an_untidy_longwall_drawing(tmp_path, seed, style):
    assert untidy.score(*untidy.drawn_and_read(style, seed, tmp_path / "mine.dxf", panels=1)).right


@pytest.mark.parametrize(
    ("declared", "width", "metres", "in_doubt"),
    [
        (6, 5, 1, False),
        (6, 3, 1, False),
        (1, 5, 1, False),
        (4, 5, 1, False),
        (2, 9, 0.3048, True),
        (0, 9, 1, True),
    ],
)
def test_declared_units_hold_if_they_give_a_usual_mine(load, declared, width, metres, in_doubt):
    document, space = new_drawing(declared)
    tee(space, width=width)
    imported = load(document)
    assert imported.workings.frame.metres_per_unit == metres
    assert imported.workings.openings.area / metres**2 == pytest.approx(width * (700 - width), rel=0.01)
    assert ("would give" in doubts(imported)) == in_doubt


def test_a_thin_pillar_between_two_roadways_stands(load):
    document, space = new_drawing(6)
    lines(space, "A", *([(0, y), (500, y)] for y in (0, 5, 9, 14)))
    openings = load(document).workings.openings
    assert [each.area for each in openings.geoms] == pytest.approx([2500, 2500], rel=0.01)


@pytest.mark.parametrize(("z", "apart"), [(-20, True), (0, False)])
def test_ribs_drawn_through_each_other_go_by_elevation_or_are_doubted(load, z, apart):
    document, space = new_drawing(6)
    lines(space, "A", [(0, 0), (400, 0)], [(0, 5), (400, 5)])
    lines(space, "A", [(100, -200), (300, 200)], [(106, -200), (306, 200)], z=z)
    imported = load(document)
    assert [each.joined for each in imported.workings.crossings] == [not apart]
    assert joined(imported, (20, 2), (123, -160)) != apart
    assert joined(imported, (283, 160), (123, -160))
    assert ("drawn through each other" in doubts(imported)) != apart


def test_a_ramp_joins_two_levels_that_cross_elsewhere(load):
    document, space = new_drawing(6)
    lines(space, "CENTRELINES", [(0, 0), (400, 0)], z=100)
    lines(space, "CENTRELINES", [(200, -200), (200, 200)], z=75)
    space.add_polyline3d([(400, 0, 100), (400, 200, 88), (200, 200, 75)], dxfattribs={"layer": "CENTRELINES"})
    workings = load(document).workings
    assert len(workings.overpasses) == 1
    ends = workings.frame.to_local([(150, 0), (200, -50)])
    assert layout_of(workings).path(*ends).distance == pytest.approx(250 + 200 + 200 + 250, abs=15)


def test_elevations_that_mean_nothing_part_nothing(load):
    document, space = new_drawing(6)
    lines(space, "CENTRELINES", *([(0, y), (120, y)] for y in range(0, 91, 30)))
    lines(space, "CENTRELINES", *([(x, 0), (x, 90)] for x in range(0, 121, 30)), z=900)
    workings = load(document).workings
    assert (workings.pillars, workings.crossings) == (12, ())


def test_what_does_not_add_up_is_doubted_first_and_shown(load):
    document, space = new_drawing(6)
    tee(space)
    lines(space, "A", [(0, 100), (150, 100), (150, 250)], [(250, 150), (390, 150)], [(250, 155), (390, 155)])
    imported = load(document)
    unused, cut_off = (note for note in imported.notes if note.doubt)
    assert imported.notes[:2] == (unused, cut_off)
    assert "bound no opening" in unused.text
    assert imported.workings.frame.to_drawing(unused.positions)[:, 0].max() <= 150.01
    assert "cut off" in cut_off.text
    assert imported.workings.frame.to_drawing(cut_off.positions[0]) == pytest.approx((320, 152.5), abs=3)


def test_solid_coal_taken_for_open_ground_is_doubted(load):
    document, space = panel()
    closed(space, box(420, 0, 600, 340), "PERIM")
    assert "far wider than the usual" in doubts(load(document))


@pytest.mark.parametrize("inverted", [False, True])
def test_xclip_hides_what_cad_hides(load, inverted):
    document, space = new_drawing(6)
    tee(document.blocks.new("MINE"), "0")
    clip = XClip(space.add_blockref("MINE", (1000, 0), {"layer": "RIBS", "rotation": 90}))
    clip.set_block_clipping_path([(100, -50), (450, 350)] if not inverted else [(-50, -50), (100, 350)])
    if inverted:
        clip.invert_clipping_path([(-100, -100), (500, 400)], ignore_acad_compatibility=True)
    workings = load(document).workings
    assert workings.frame.to_drawing(np.reshape(workings.bounds, (2, 2))).ravel() == pytest.approx(
        [700, 100, 1000, 400]
    )


def test_a_table_is_told_from_ribs_that_overshoot_their_corners():
    table = [[(0, y), (300, y)] for y in range(0, 72, 6)] + [[(x, 0), (x, 66)] for x in range(0, 301, 75)]
    sides = [[(-1, 0), (21, 0)], [(-1, 20), (21, 20)], [(0, -1), (0, 21)], [(20, -1), (20, 21)]]
    ribs = np.concatenate([np.add(sides, (26 * each, 0)) for each in range(9)])
    assert [is_ruled(shapely.linestrings(each)) for each in (table, ribs)] == [True, False]


def test_several_sheets_are_asked_about(read):
    drawing = read(two_sheets())
    with pytest.raises(InputError, match="2 sheets"):
        build(drawing, guess(drawing))
    assert [build(drawing, guess(drawing, each)).workings.pillars for each in range(3)] == [20, 16, 36]
    with pytest.raises(InputError, match="no sheet 4"):
        guess(drawing, 3)


def test_two_unlike_districts_with_no_borders_are_one_mine(load):
    imported = load(two_sheets(bordered=False, rows=2))
    assert shapely.get_num_geometries(imported.workings.openings) == 2
    assert "cut off" in doubts(imported)


@pytest.mark.parametrize("far_rib", [[], [[(0, 5), (190, 5)], [(215, 5), (400, 5)]]])
def test_a_roadway_passes_under_where_one_upper_rib_was_trimmed_for_a_label(load, far_rib):
    document, space = new_drawing(6)
    lines(space, "A", [(0, 0), (400, 0)], *far_rib or [[(0, 5), (400, 5)]])
    for x in (200, 205):
        lines(space, "A", [(x, -200), (x, 0)], [(x, 5), (x, 200)])
    imported = load(document)
    assert not joined(imported, (20, 2), (202, 150))
    assert joined(imported, (202, -150), (202, 150))
    assert ("Only one rib shows" in doubts(imported)) == bool(far_rib)


def test_a_roadway_that_winds_all_the_way_is_no_contour(load):
    document, space = new_drawing(6)
    tee(space)
    x = np.linspace(0, -900, 60)
    axis = shapely.LineString(np.column_stack((x, 2.5 + 20 * (1 - np.cos(x / 60)))))
    lines(space, "A", *(axis.offset_curve(each).coords for each in (-1.8, 1.8)))
    assert joined(load(document), (200, 200), axis.coords[-2])


def test_a_roadway_under_a_junction_stays_apart(load):
    document, space = new_drawing(6)
    tee(space)
    upper = shapely.box(0, 0, 400, 5) | shapely.box(197.5, 0, 202.5, 300)
    ribs = (shapely.LineString([(101 + each, -200), (301 + each, 200)]) - upper for each in (0, 5.5))
    lines(space, "A", *(part.coords for rib in ribs for part in rib.geoms))
    imported = load(document)
    assert joined(imported, (124, -160), (284, 160))
    assert not joined(imported, (124, -160), (200, 200))


def test_a_crossing_whose_ribs_do_not_run_in_pairs_is_tangled():
    plain = levels.four_sided(np.array([(0, 0), (4, 5), (9, 5), (5, 0)]))
    askew = levels.four_sided(np.array([(50, 0), (50, 5), (59, 5), (55, 0)]))
    assert levels.are_tangled((plain, askew)).tolist() == [False, True]
