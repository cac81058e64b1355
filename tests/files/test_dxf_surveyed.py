"""Irregular mines, drawn by hand among surface features, against the outlines that they were drawn from."""

import numpy as np
import pytest
import shapely

from tests.files import drawings as draw
from tests.mine import shapes
from uhfplanner.files.dxf import build, guess, read_drawing

FOOT = 0.3048
YEARS = ("2019", "2020", "2021")
MINES = {"limestone": shapes.limestone, "mixed": lambda: shapes.ragged(shapes.irregular_mine(), 0.2, 3)}


def imported(document, folder):
    """The open ground, in the drawing's coordinates, and its pillars."""
    document.saveas(folder / "mine.dxf")
    drawing = read_drawing(folder / "mine.dxf")
    workings = build(drawing, guess(drawing)).workings
    assert workings.frame.metres_per_unit == FOOT
    return shapely.transform(workings.openings, workings.frame.to_drawing), workings.pillars


@pytest.mark.parametrize(
    ("mine", "pillars", "perimeter", "surface"),
    [
        ("mixed", ("PILLARS",), ("PERIM",), None),
        ("mixed", ("A1",), ("A2",), "A3"),
        ("mixed", YEARS, YEARS, "T"),
        ("limestone", ("RIB",), ("RIB",), None),
        ("limestone", YEARS, YEARS, "T"),
        ("limestone", ("0",), ("0",), "0"),
    ],
)
def test_digitised_ribs_under_contours(tmp_path, mine, pillars, perimeter, surface):
    (plan,) = shapely.transform(MINES[mine](), lambda points: points / FOOT + draw.STATE_PLANE).geoms
    document, space = draw.new_drawing(units=0)
    random = np.random.default_rng(0)
    for number, ring in enumerate(shapely.get_rings(plan)):
        draw.digitised(space, shapely.get_coordinates(ring), pillars if number else perimeter, random)
    draw.add_surface(space, np.array(plan.bounds), surface)
    openings, count = imported(document, tmp_path)
    slips = 0.2 * plan.length  # the pen strays by 0.18 ft
    assert (openings - plan).area < slips
    if surface in pillars:  # a grid square cannot be told from a barrier, and takes the tips of some faces
        assert (plan - openings).area < 0.01 * plan.area
    else:
        assert count == len(plan.interiors)
        assert (openings ^ plan).area < slips


def test_a_slender_stump_stands_where_a_symbol_of_its_area_does_not(tmp_path):
    document, space = draw.panel()
    draw.closed(space, np.array([(7, 100), (10, 100), (8, 112)]), "PILLARS")
    space.add_circle((10, 200), 2.4, {"layer": "PILLARS"})
    openings, count = imported(document, tmp_path)
    assert count == 21
    assert shapely.contains_xy(openings, [(8.5, 103), (10, 200)]).tolist() == [False, True]


def test_a_long_overlap_is_one_rib(tmp_path):
    document, space = draw.panel(perimeter=None)
    draw.unclosed(space, np.array([(0, 0), (420, 0), (420, 340), (150, 340)]), "PERIM")
    draw.unclosed(space, np.array([(250, 340.1), (0, 340.1), (0, 0)]), "PERIM")
    openings, count = imported(document, tmp_path)
    assert (count, openings.area) == (20, pytest.approx(420 * 340 - 20 * 60**2, rel=1e-3))


def with_roof_bolts(space, plan, layer):
    for point in np.random.default_rng(0).uniform(0, 800, (600, 2)):
        space.add_circle(point, 1, {"layer": layer})


def with_exploded_hatching(space, plan, layer):
    strokes = shapely.MultiLineString([[(x, -100), (x + 1000, 900)] for x in range(-1000, 1000, 6)])
    for line in shapely.get_parts(strokes & shapely.multipolygons(shapely.polygons(plan.interiors))):
        space.add_line(*line.coords, {"layer": layer})


@pytest.mark.parametrize("litter", [with_roof_bolts, with_exploded_hatching])
@pytest.mark.parametrize("layers", [("PILLARS", "PERIM"), ("0", "0")])
def test_litter_on_the_pillar_layer_opens_no_rock(tmp_path, litter, layers):
    (plan,) = shapely.transform(shapes.limestone(1), lambda points: points / FOOT).geoms
    document, space = draw.new_drawing()
    for number, ring in enumerate(shapely.get_rings(plan)):
        draw.closed(space, shapely.get_coordinates(ring), layers[number == 0])
    litter(space, plan, layers[0])
    openings, count = imported(document, tmp_path)
    assert count == len(plan.interiors)
    assert (openings ^ plan).area < 1


def test_unnamed_centrelines_that_do_not_quite_meet(tmp_path):
    document, space = draw.new_drawing(units=0)
    for y in range(0, 321, 80):
        space.add_line((0, y), (400, y))
    for x, y in np.ndindex(6, 4):
        space.add_line((80 * x, 80 * y + 0.5), (80 * x, 80 * y + 79.5))
    openings, count = imported(document, tmp_path)
    assert (count, openings.area) == (20, pytest.approx(420 * 340 - 20 * 60**2, rel=0.005))
