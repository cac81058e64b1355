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
    if surface in pillars:  # the ring round the hilltop cannot be told from a fall, and is taken as solid
        hilltop = shapely.centroid(plan.envelope).buffer(90)
        assert (plan - openings - hilltop).area < slips
    else:
        assert count == len(plan.interiors)
        assert (openings ^ plan).area < slips


def test_a_long_overlap_is_one_rib(tmp_path):
    document, space = draw.panel(perimeter=None)
    draw.unclosed(space, np.array([(0, 0), (420, 0), (420, 340), (150, 340)]), "PERIM")
    draw.unclosed(space, np.array([(250, 340.1), (0, 340.1), (0, 0)]), "PERIM")
    openings, count = imported(document, tmp_path)
    assert (count, openings.area) == (20, pytest.approx(420 * 340 - 20 * 60**2, rel=1e-3))
