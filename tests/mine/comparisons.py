"""The map beside other ways to the same level. Each comparison gives the map less the other, in dB.

`python -m tests.mine.comparisons` prints the figures of docs/coverage.md.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from tests.mine import shapes
from tests.mine.mines import (
    COAL,
    COAL_GRID,
    HAULAGEWAY,
    PITCH,
    ROOMS,
    bent,
    crossing,
    door,
    grid_of,
    line,
    pitches,
    plan_of,
    points_in,
    radio,
    reflector,
    uneven_grid,
)
from tests.mine.rays import traced_db
from uhfplanner.mine.coverage import Coverage, cover, gain_at
from uhfplanner.mine.plan import AnyMark, Belt, Plan, Point, Region
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.studies.corner import CornerStudy
from uhfplanner.model.studies.distance import DistanceStudy
from uhfplanner.model.studies.pillar import PillarStudy
from uhfplanner.model.units import FOOT
from uhfplanner.physics.constants import add_db

Comparisons = dict[str, Callable[[], np.ndarray]]
DEEPEST_DB = -240
DRY = ROOMS.changed(conductivity=0.001)


def _along(expected: Scenario, plan: Plan, scenario: Scenario | None = None) -> np.ndarray:
    """East of the plan's radio to the end of the mine: at points, and in the cells that hear it."""
    scenario, study, start = scenario or expected, DistanceStudy(expected), plan.marks[0].at
    distance = np.geomspace(1, plan.workings.openings.bounds[2] - start[0] - expected.width, 40)
    level = study.gain_db(distance)
    at_points = (gain_at(scenario, plan, line(start, 1, distance)) - level)[level > DEEPEST_DB]

    coverage = cover(scenario, plan)
    layout = coverage.layout
    node = layout.cell_node[:, None]
    east, north = (np.where(node < 0, layout.cell_centre, layout.network.nodes[node[:, 0]]) - start).T
    cells = (np.abs(north) < 1) & (east > 1)
    level = study.gain_db(east[cells])
    return np.r_[at_points, (coverage.gain[cells] - level)[level > coverage.budget.limit_db]]


def _entry(
    scenario: Scenario, *, ragged: bool = False, start: float = 1.5, crosscuts: int = 60
) -> np.ndarray:
    openings, (east, north) = grid_of(scenario, 3, crosscuts), pitches(scenario)
    openings = shapes.ragged(openings, scenario.width / 40) if ragged else openings
    return _along(scenario, plan_of(openings, radio((start * east, north))))


def _solid(scenario: Scenario) -> np.ndarray:
    openings = shapes.tunnel(scenario.width, (-50, 0), (1200, 0))
    belt = Belt(name="Belt", points=((-50, 0), (1200, 0)), width=5 * FOOT, reflecting=2 / 3)
    return _along(scenario, plan_of(openings, radio((0, 0)), *[belt] * (scenario.ribs == "belt")))


def _region(**values: float) -> np.ndarray:
    scenario = ROOMS.changed(tx_height=2)
    region = Region(name="Region", points=((-99, -99), (999, -99), (999, 99), (-99, 99)), **values)
    plan = plan_of(grid_of(ROOMS, 3, 40), radio((1.5 * PITCH, PITCH)), region)
    return _along(scenario.changed(tx_height=2, **values), plan, scenario)


STRAIGHT: Comparisons = {
    "rooms": partial(_entry, ROOMS),
    "rooms, from an intersection": partial(_entry, ROOMS, start=1),
    "rooms, 7 km": partial(_entry, ROOMS.changed(frequency=900e6), crosscuts=310),
    "rooms, ragged": partial(_entry, ROOMS, ragged=True),
    "rooms, 200 MHz": partial(_entry, ROOMS.changed(frequency=200e6)),
    "rooms, 2.4 GHz, horizontal": partial(_entry, ROOMS.changed(frequency=2.4e9, polarization="h")),
    "rooms, 10 GHz, ragged": partial(_entry, ROOMS.changed(frequency=10e9), ragged=True),
    "rooms, conversion": partial(_entry, ROOMS.changed(conversion=0.004)),
    "rooms, as printed": partial(_entry, ROOMS.changed(as_printed=True)),
    "rooms, off centre": partial(_entry, ROOMS.changed(tx_offset=5, rx_offset=-2, rib_correction=1.4)),
    "rooms, dry rock": partial(_entry, DRY),
    "rooms, narrow crosscuts": partial(_entry, ROOMS.changed(crosscut_width=6)),
    "coal": partial(_entry, COAL_GRID),
    "coal, ragged, vertical": partial(_entry, COAL_GRID.changed(polarization="v"), ragged=True),
    "coal, solid ribs": partial(_solid, COAL),
    "haulageway with its belt, 466 MHz": partial(_solid, HAULAGEWAY),
    "haulageway with its belt, 812 MHz": partial(_solid, HAULAGEWAY.changed(frequency=812e6)),
    "region of low roof": partial(_region, height=4),
    "region of rough rock": partial(_region, roughness=0.3),
    "region of other rock": partial(_region, permittivity=20),
}


def _corner(scenario: Scenario, *, hung: bool, ragged: bool = False) -> np.ndarray:
    """From a room's width past the corner. The radio is between crosscuts, so there is one way round."""
    east, north = pitches(scenario)
    if scenario.ribs == "crosscuts":
        openings, corner = grid_of(scenario, 12, 21), (19 * east, north)
        scenario = scenario.changed(corner_distance=17.5 * east)
    else:
        openings, corner = crossing(scenario.width, 500), (0.0, 0.0)
    openings = shapes.ragged(openings, scenario.width / 40) if ragged else openings
    marks = [reflector(scenario, corner, 315 - np.degrees(scenario.reflector_yaw))] * hung
    plan = plan_of(openings, radio((corner[0] - scenario.corner_distance, corner[1])), *marks)
    past = np.geomspace(scenario.width, 9.5 * north, 25)
    return gain_at(scenario, plan, line(corner, 1j, past)) - CornerStudy(scenario).gains_db(past)[hung]


def _panel(shape: str, width: float, height: float, elevation: float, **more: float) -> Scenario:
    values = {"shape": shape, "width": width, "height": height, "elevation": elevation} | more
    return ROOMS.changed(**{f"reflector_{name}": value for name, value in values.items()})


_CORNERS = {
    "rooms": ROOMS,
    "rooms, 900 MHz, horizontal": ROOMS.changed(frequency=900e6, polarization="h"),
    "rooms, 10 GHz": ROOMS.changed(frequency=10e9),
    "rooms, conversion": ROOMS.changed(conversion=0.004),
    "rooms, narrow crosscuts": ROOMS.changed(crosscut_width=6),
    "rooms, solid ribs": ROOMS.changed(ribs="solid"),
    "coal": COAL_GRID,
    "coal, solid ribs": COAL,
}
_PANELS = {
    "small pair under the roof": _panel("pair", 0.7, 0.7, 10.3).changed(ribs="solid"),
    "large pair": _panel("pair", 4, 3, 7),
    "small plate at mid-height": _panel("plate", 1.2, 1.2, 5.3),
    "plate from floor to roof": _panel("plate", 6, 35 * FOOT, 17.5 * FOOT),
    "plate off its aim": _panel("plate", 3, 2, 8, yaw=0.1),
}
REFLECTED: Comparisons = {
    **{name: partial(_corner, each, hung=True) for name, each in (_CORNERS | _PANELS).items()},
    "rooms, ragged": partial(_corner, ROOMS, hung=True, ragged=True),
}
_LONE = {
    "limestone": ROOMS.changed(ribs="solid"),
    "limestone, 900 MHz": ROOMS.changed(ribs="solid", frequency=900e6),
    "limestone, conversion": ROOMS.changed(ribs="solid", conversion=0.004),
    "coal, vertical": COAL.changed(polarization="v"),
    "coal, horizontal": COAL,
}
BARE: Comparisons = {name: partial(_corner, each, hung=False) for name, each in _LONE.items()}
AMONG_PILLARS: Comparisons = {
    name: partial(_corner, each, hung=False) for name, each in _CORNERS.items() if each.ribs == "crosscuts"
}


def _parallel(scenario: Scenario) -> np.ndarray:
    """Between two tunnels that nothing joins, from 60 m along, which is the longest passage."""
    apart = pitches(scenario)[1]
    openings = shapes.whole(*(shapes.tunnel(scenario.width, (-300, y), (700, y)) for y in (0, apart)))
    distance = np.geomspace(60, 600, 20)
    level = gain_at(scenario, plan_of(openings, radio((0, 0))), line((0, apart), 1, distance))
    return level - PillarStudy(scenario).parallel_db(distance)


def _next_entry(scenario: Scenario) -> np.ndarray:
    """In a grid. The view has only the way through the rock, so what damp rock leaves is added to it."""
    east, north = pitches(scenario)
    distance = np.arange(6, 30) * east
    plan = plan_of(grid_of(scenario, 4, 40), radio((4.5 * east, north)))
    spots = line((4.5 * east, 2 * north), 1, distance)
    level, by_crosscuts = (
        gain_at(each, plan, spots) for each in (scenario, scenario.changed(conductivity=0.1))
    )
    return level - add_db(PillarStudy(scenario).parallel_db(distance), by_crosscuts)


THROUGH_ROCK: Comparisons = {
    "solid ribs": partial(_parallel, DRY.changed(ribs="solid")),
    "solid ribs, thin rock": partial(
        _parallel, DRY.changed(ribs="solid", pillar_width=5, conductivity=0.005)
    ),
    "rooms": partial(_next_entry, DRY),
    "rooms, 900 MHz, horizontal": partial(_next_entry, DRY.changed(frequency=900e6, polarization="h")),
}


def _swapped(
    scenario: Scenario, outline: Callable[[], shapely.Geometry], *marks: AnyMark, spots: int = 4
) -> np.ndarray:
    scenario, openings = scenario.changed(tx_height=scenario.rx_height), outline()
    points = points_in(openings, spots)
    maps = (Coverage(scenario, plan_of(openings, radio(each), *marks)) for each in points)
    gain = np.array([each.at(points, fine=True).gain_db for each in maps])
    return (gain - gain.T)[np.triu(np.maximum(gain, gain.T) > -150, 1)]


_ROOMS = partial(grid_of, ROOMS, 4, 6)
_FITTINGS = (
    reflector(_PANELS["large pair"], (2 * PITCH, PITCH)),
    reflector(_PANELS["plate off its aim"], (2 * PITCH + 2, 2 * PITCH - 1), 40),
    door((2.5 * PITCH, 2 * PITCH), 12),
    door((PITCH, PITCH + 3), 20),
)
_PATCHES = (
    Region(name="Region", points=((30, -20), (80, -20), (80, 50), (30, 50)), height=4, roughness=0.2),
    Belt(name="Belt", points=((0, PITCH), (3 * PITCH, PITCH)), width=3, reflecting=0.5),
)
SWAPPED: Comparisons = {
    "grid with reflectors and doors": partial(_swapped, ROOMS, _ROOMS, *_FITTINGS),
    "ragged grid with them": partial(_swapped, ROOMS, lambda: shapes.ragged(_ROOMS()), *_FITTINGS),
    "conversion": partial(_swapped, ROOMS.changed(conversion=0.004), _ROOMS, *_FITTINGS),
    "dry rock": partial(_swapped, DRY, _ROOMS, *_FITTINGS),
    "region and belt": partial(_swapped, ROOMS, _ROOMS, *_PATCHES, *_FITTINGS),
    "angled": partial(_swapped, ROOMS, partial(_ROOMS, angle=np.radians(60)), *_FITTINGS),
    "staggered": partial(_swapped, ROOMS, partial(_ROOMS, stagger=8), *_FITTINGS),
    "staggered coal": partial(_swapped, COAL_GRID, partial(grid_of, COAL, 4, 6, stagger=11)),
    "odd pillars": partial(_swapped, ROOMS, shapes.odd_pillars),
}


def sionna() -> np.ndarray:
    """Against tests/data/grid-raytrace.csv, where that is above -100 dB."""
    table = np.loadtxt(Path(__file__).parents[1] / "data/grid-raytrace.csv", delimiter=",", skiprows=1)
    scenario = ROOMS.changed(roughness=0, tilt=0, tx_height=21 * FOOT, rx_height=15.75 * FOOT)
    plan = plan_of(grid_of(ROOMS, 11, 11), radio((3 * PITCH, 3 * PITCH)))
    return (gain_at(scenario, plan, (table[:, :2] + 3) * PITCH) - table[:, 2])[table[:, 2] > -100]


def _rays(outline: Callable[[], shapely.Geometry], source: Point = (-60, 0)) -> np.ndarray:
    """Where rays give over -100 dB, from 12 m away; in a lone tunnel, only past the origin."""
    openings = shapes.whole(outline())
    antennas = {"tx_height": 3.2, "rx_height": 1.7, "tx_offset": 1, "rx_offset": 0.5}  # on no mode's crest
    scenario = ROOMS.changed(width=6, height=5, frequency=900e6, roughness=0, tilt=0, **antennas)
    coverage = cover(scenario, plan_of(openings, radio(source)))
    points = coverage.layout.cell_centre
    wanted = (np.hypot(*(points - source).T) > 12) & ((points[:, 0] > 5) | (np.abs(points[:, 1]) > 5))
    points = points[wanted & shapely.contains_xy(openings.buffer(-2), *points.T)]
    traced = traced_db(openings, source, points, radius=2, height=5, wavelength=1 / 3, permittivity=5)
    return (coverage.at(points).gain_db - traced)[traced > -100]


def _joined(west: float, east: float, *, aside: float = 0, lap: float = 0) -> shapely.Geometry:
    return shapes.tunnel(west, (-150, 0), (lap, 0)) | shapes.tunnel(east, (-lap, aside), (150, aside))


_COAL = partial(shapes.coal_grid, entries=5, crosscuts=6)
RAYS: Comparisons = {
    "Straight tunnel": partial(_rays, partial(bent, 0)),
    **{f"Bend of {each}°": partial(_rays, partial(bent, each)) for each in (15, 30, 45, 60)},
    "Fork, 20° each way": partial(_rays, lambda: bent(20) | bent(-20)),
    "Turnout at 30°": partial(_rays, lambda: bent(0) | bent(30)),
    "Width doubles": partial(_rays, partial(_joined, 6, 12)),
    "Width halves": partial(_rays, partial(_joined, 12, 6)),
    "Half-width jog, ends lapped by 4 m": partial(_rays, partial(_joined, 6, 6, aside=3, lap=2)),
    "Curve, 200 m radius": partial(
        _rays, lambda: shapes.tunnel(6, (-150, 0), *shapes.arc((0, 200), 200, -90, -30)[::4])
    ),
    "Square grid": partial(_rays, _COAL, (36, 48)),
    "Square grid, 12 m rooms and 11 m pillars": partial(
        _rays, partial(grid_of, ROOMS, 6, 7), (1.5 * PITCH, PITCH)
    ),
    "Square grid, 9 m pillars": partial(_rays, partial(_COAL, pillar_width=9, pillar_length=9), (30, 30)),
    "Crosscuts at 60°": partial(_rays, partial(_COAL, angle=np.radians(60)), (66, 48)),
    "Staggered crosscuts": partial(_rays, partial(_COAL, stagger=12), (42, 48)),
    "Pillars up to 3 m out of line": partial(_rays, uneven_grid, (62, 50)),
    "Worn coal pillars, 60° crosscuts, retreat cuts": partial(_rays, shapes.worked_coal, (66, 48)),
    "Blasted limestone, pillars missing": partial(
        _rays, lambda: shapes.limestone(1, 9, 6).simplify(0.8), (112, 87)
    ),
    "Curve, 60 m radius": partial(
        _rays, lambda: shapes.tunnel(6, (-150, 0), *shapes.arc((0, 60), 60, -90, 0)[::4], (60, 200))
    ),
    "Full-width jog, ends lapped by 6 m": partial(_rays, partial(_joined, 6, 6, aside=6, lap=3)),
    "Stope, 80 m square": partial(_rays, shapes.stope, (20, 20)),
    "Odd pillars in no rows": partial(_rays, lambda: shapes.odd_pillars().simplify(0.3), (83, 64)),
}


def _changed(scenario: Scenario, *, ragged: float = 0.0, moved: float = 0.0) -> np.ndarray:
    """A map less the first, after its ribs are drawn `ragged` (RMS, in m) or its radio is `moved`."""
    openings, (east, north) = grid_of(scenario, 7, 10), pitches(scenario)
    first = cover(scenario, plan_of(openings, radio((1.5 * east, north))))
    openings = shapes.ragged(openings, ragged) if ragged else openings
    second = cover(scenario, plan_of(openings, radio((1.5 * east + moved, north))))
    usable = first.gain > first.budget.limit_db
    return (second.gain[second.layout.nearest_cell(first.layout.cell_centre)] - first.gain)[usable]


CHANGED: Comparisons = {
    "Limestone, ribs ragged by 0.4 m": partial(_changed, ROOMS, ragged=0.4),
    "Coal, ribs ragged by 0.15 m": partial(_changed, COAL_GRID.changed(frequency=900e6), ragged=0.15),
    "Radio moved by 0.1 m": partial(_changed, ROOMS, moved=0.1),
    "Radio moved by 1 m": partial(_changed, ROOMS, moved=1),
}


def main() -> None:
    groups = {
        "Along an entry": STRAIGHT,
        "Past a reflector": REFLECTED,
        "Past a lone bare corner": BARE,
        "Past a bare corner among pillars": AMONG_PILLARS,
        "Through rock": THROUGH_ROCK,
        "Swapped": SWAPPED,
        "Sionna RT": {"": sionna},
        **{name: {name: compare} for name, compare in (RAYS | CHANGED).items()},
    }
    print("| Check | Cases | Points | Median error | Median size | 90th percentile |\n" + "|---" * 6 + "|")
    for name, group in groups.items():
        errors = np.concatenate([compare() for compare in group.values()])
        figures = "{:+.1f} | {:.1f} | {:.1f}".format(np.median(errors), *np.percentile(abs(errors), [50, 90]))
        print(f"| {name} | {len(group)} | {len(errors)} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
