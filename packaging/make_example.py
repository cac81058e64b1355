"""Makes the synthetic example mine: `python packaging/make_example.py`."""

from dataclasses import replace

import ezdxf
import numpy as np
import shapely

from uhfplanner.files import dxf
from uhfplanner.files import project as project_file
from uhfplanner.mine.coverage import aim
from uhfplanner.mine.plan import Belt, Place, Plan, Point, Radio, Route, Stopping
from uhfplanner.model import presets
from uhfplanner.model.units import FOOT
from uhfplanner.project import EXAMPLE, Project

ROOM, PITCH = 40.0, 75.0  # ft: the 1979 report's rooms, and its 35 ft pillars
ORIGIN = np.array([41_000.0, 27_000.0])  # ft, on a made-up mine grid
RAGGEDNESS = 0.6  # ft, RMS

# Places are (column, row) on the grid of intersections.
SECTIONS = {
    "MAINS": ((0, 0), (46, 4)),
    "1 NORTH": ((9, 4), (14, 12)),
    "2 NORTH": ((22, 4), (29, 14)),
    "1 SOUTH": ((33, -8), (41, 0)),
    "SHOP": ((2, -3), (7, 0)),
}
DRIVES = [
    [(0, 2), (-5, 2), (-6, 1.8), (-7, 1.3), (-9.5, -0.6)],  # the decline
    [(14, 10), (22, 10)],  # a return airway between the north panels
    *([(column, 14), (column, 14.8)] for column in (22, 24, 25, 28)),  # working faces
    *([(46, row), (46.9, row)] for row in (1, 2, 3)),
]
LEFT_IN_PLACE = [((11, 8), (12, 8)), ((37, -5), (37, -6)), ((26, 11), (27, 11)), ((16, 0), (16, 1))]
REFLECTORS = [(10, 2), (13, 2), (24, 2), (28, 2), (35, 2), (39, 2)]


def drawn(place: tuple[float, float]) -> np.ndarray:
    return ORIGIN + PITCH * np.array(place)


def openings() -> shapely.Polygon:
    steps = set()
    for (west, south), (east, north) in SECTIONS.values():
        steps |= {((x, y), (x + 1, y)) for x in range(west, east) for y in range(south, north + 1)}
        steps |= {((x, y), (x, y + 1)) for x in range(west, east + 1) for y in range(south, north)}
    lines = [shapely.LineString(map(drawn, each)) for each in (*sorted(steps - {*LEFT_IN_PLACE}), *DRIVES)]
    cut = shapely.union_all(shapely.buffer(lines, ROOM / 2, cap_style="square", join_style="mitre"))
    rounded = cut.buffer(3, quad_segs=1).buffer(-3, quad_segs=1).simplify(0.1)
    random = np.random.default_rng(1979)
    rings = [
        shapely.get_coordinates(ring)[:-1]
        for ring in shapely.get_rings(shapely.remove_repeated_points(rounded, 2).segmentize(12))
    ]
    perimeter, *pillars = ((ring + random.normal(0, RAGGEDNESS, ring.shape)).round(1) for ring in rings)
    return shapely.Polygon(perimeter, pillars)


def write_drawing() -> None:
    document, mine = ezdxf.new("R2010", units=ezdxf.units.FT), openings()
    space = document.modelspace()
    for layer, rings in (("PERIM", [mine.exterior]), ("PILLARS", mine.interiors)):
        document.layers.add(layer)
        for ring in rings:
            space.add_lwpolyline(ring.coords[:-1], close=True, dxfattribs={"layer": layer})
    document.layers.add("TEXT")
    names = {"SYNTHETIC EXAMPLE: NOT A REAL MINE": (-9, -9), **{k: v[1] for k, v in SECTIONS.items()}}
    for text, place in names.items():
        space.add_text(text, height=40, dxfattribs={"layer": "TEXT", "insert": tuple(drawn(place) + ROOM)})
    document.saveas(EXAMPLE.with_suffix(".dxf"))


def planned() -> Project:
    drawing = dxf.read_drawing(EXAMPLE.with_suffix(".dxf"))
    workings = dxf.build(drawing, dxf.guess(drawing)).workings

    def at(*places: tuple[float, float]) -> tuple[Point, ...]:
        return tuple(workings.open_point(*drawn(each)) for each in places)

    scenario = presets.scenario().changed(
        reflector_width=8 * FOOT, reflector_height=8 * FOOT, reflector_elevation=26 * FOOT
    )
    plan = Plan(title="Example limestone mine", workings=workings, synthetic=True).adding(
        Radio(name="Base", points=at((1, 2))),
        Belt(
            name="Main belt",
            points=at((0, 4), (45, 4)),
            width=scenario.belt_width,
            reflecting=scenario.belt_reflecting,
        ),
        Stopping(name="Air door", points=at((18, 10))),
        Route(name="Escapeway, 2 North", points=at((24, 2), (24, 14))),
        Route(name="Escapeway, 1 South", points=at((39, 2), (39, -8))),
        Route(name="Escapeway, mains", points=at((46, 2), (-9.3, -0.45))),
        Place(name="Refuge chamber", points=at((12, 11))),
    )
    for place in REFLECTORS:
        reflector = aim(scenario, plan, *at(place))
        plan = plan.adding(
            replace(reflector, azimuth=float(np.radians(np.degrees(reflector.azimuth).round(1))))
        )
    return Project(scenario=scenario, plan=plan)


if __name__ == "__main__":
    write_drawing()
    project_file.save(planned(), EXAMPLE)
