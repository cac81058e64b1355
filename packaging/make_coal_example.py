"""Makes the synthetic coal mine, as a drawing and as a project: `python packaging/make_coal_example.py`."""

from dataclasses import replace

import ezdxf
import numpy as np
import shapely
from ezdxf.enums import TextEntityAlignment

from uhfplanner import origins
from uhfplanner.files import dxf
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Radio
from uhfplanner.model import presets
from uhfplanner.project import COAL_EXAMPLE, Project

ROOM, PITCH = 20.0, np.array([100.0, 80.0])  # ft; centres along the mains, and across them
ORIGIN = np.array([52_000.0, 18_000.0])  # ft, on a made-up mine grid
RAGGEDNESS = 0.2  # ft, RMS

# Places are (crosscut, entry) on the grid of intersections. The mains run east, and 1 Left runs north.
# In both, the entries are return, belt, intake and intake, with a line of stoppings on each side of the belt.
LAST_CROSSCUT, FACE = 24, 14
MAINS, PANEL = ((1, 0), (LAST_CROSSCUT, 4)), ((16, 4), (19, FACE))
DRIVES = [
    *([(-1.5, entry), (1, entry)] for entry in (1, 2, 3)),  # the portals
    *([(column, FACE), (column, FACE + 0.6)] for column in range(16, 20)),
    *([(LAST_CROSSCUT, entry), (LAST_CROSSCUT + 0.5, entry)] for entry in range(5)),
]
STOPPINGS = [
    *((column, 1.5) for column in range(1, LAST_CROSSCUT - 1)),
    *((column, 2.5) for column in range(1, LAST_CROSSCUT - 1) if column != 18),
    *((17.5, row) for row in range(3, FACE - 1)),
    *((18.5, row) for row in range(3, FACE - 1)),
]
DOORS = [*((column, side) for column in (4, 9, 14, 19) for side in (1.5, 2.5)), (17.5, 8), (18.5, 8)]
BELT = [(-1.4, 2), (18, 2), (18, FACE - 2)]
PRIMARY = [(17, FACE), (17, 3), (-1.4, 3)]
ALTERNATE = [(19, FACE), (19, 1), (-1.4, 1)]  # it crosses the belt entry by the doors
REFUGE, BASE = (16.5, FACE - 3), (-1, 3)


def drawn(place: tuple[float, float]) -> np.ndarray:
    return ORIGIN + PITCH * np.array(place)


def openings() -> shapely.Polygon:
    lines = list(DRIVES)
    for (west, south), (east, north) in (MAINS, PANEL):
        lines += [[(west, y), (east, y)] for y in range(south, north + 1)]
        lines += [[(x, south), (x, north)] for x in range(west, east + 1)]
    axes = [shapely.LineString(map(drawn, each)) for each in lines]
    cut = shapely.union_all(shapely.buffer(axes, ROOM / 2, cap_style="square", join_style="mitre")).simplify(
        0
    )
    random = np.random.default_rng(1982)
    rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(cut.segmentize(45))]
    perimeter, *pillars = ((ring + random.normal(0, RAGGEDNESS, ring.shape)).round(1) for ring in rings)
    return shapely.Polygon(perimeter, pillars)


def across(place: tuple[float, float]) -> list[np.ndarray]:
    """The two ends of a wall in the crosscut at a place."""
    half = np.array([0, ROOM / 2] if place[0] % 1 else [ROOM / 2, 0])
    return [drawn(place) - half, drawn(place) + half]


def write_drawing() -> None:
    document, mine = ezdxf.new("R2010", units=ezdxf.units.FT), openings()
    space = document.modelspace()
    box = drawn(REFUGE) + np.array([(-12, -4), (12, -4), (12, 4), (-12, 4)])
    layers = {
        "PERIMETER": ([mine.exterior.coords[:-1]], True),
        "PILLARS": ([ring.coords[:-1] for ring in mine.interiors], True),
        "STOPPINGS-BLOCK": ([across(each) for each in STOPPINGS if each not in DOORS], False),
        "DOORS-STEEL": ([across(each) for each in DOORS], False),
        "BELT": ([map(drawn, BELT)], False),
        "ESCAPEWAY-PRIMARY": ([map(drawn, PRIMARY)], False),
        "ESCAPEWAY-ALTERNATE": ([map(drawn, ALTERNATE)], False),
        "REFUGE": ([box], True),
    }
    for colour, (layer, (lines, closed)) in enumerate(layers.items(), 1):
        document.layers.add(layer, color=colour)
        for line in lines:
            space.add_lwpolyline([tuple(each) for each in line], close=closed, dxfattribs={"layer": layer})
    labels = {
        **{f"XC {column}": (column, -0.5) for column in range(1, LAST_CROSSCUT + 1)},
        **{f"Mains No. {5 - entry}": (LAST_CROSSCUT + 1.3, entry) for entry in range(5)},
        **{f"1 Left XC {row - 4}": (15.2, row) for row in range(5, FACE + 1)},
        **{f"1 Left No. {column - 15}": (column, FACE + 1) for column in range(16, 20)},
    }
    for layer, texts in (("LABELS", labels), ("TITLE", {"SYNTHETIC EXAMPLE: NOT A REAL MINE": (5, 11)})):
        document.layers.add(layer)
        for text, place in texts.items():
            written = space.add_text(
                text, height=10 if layer == "LABELS" else 30, dxfattribs={"layer": layer}
            )
            written.set_placement(tuple(drawn(place)), align=TextEntityAlignment.MIDDLE_CENTER)
    document.saveas(COAL_EXAMPLE.with_suffix(".dxf"))


def planned() -> Project:
    drawing = dxf.read_drawing(COAL_EXAMPLE.with_suffix(".dxf"))
    plan = dxf.build(drawing, dxf.guess(drawing)).plan("Example coal mine")

    def named(mark):
        return replace(mark, name="Refuge chamber") if mark.kind == "place" else mark

    base = Radio(name="Base", points=(plan.workings.open_point(*drawn(BASE)),))
    plan = replace(plan, marks=(base, *map(named, plan.marks)), synthetic=True)
    return origins.on_plan(Project(scenario=presets.scenario("coal-entry"), plan=plan))


if __name__ == "__main__":
    write_drawing()
    project_file.save(planned(), COAL_EXAMPLE)
