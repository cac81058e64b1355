"""A room-and-pillar plan made from a few dimensions."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.plan.workings import Frame, Workings
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Number, check_declared, declare
from uhfplanner.model.scenario import NUMBERS

MOST_PILLARS = 40_000


def _count(label: str, help: str, fewest: int) -> Number:
    return Number(label, help, u.NUMBER, (fewest, 2000), (fewest, 100), whole=True)


def _width(label: str, help: str) -> Number:
    return Number(label, help, u.LENGTH, (1, 60), (2, 20))


def _pillar(name: str) -> Number:
    return replace(NUMBERS[name], limits=(1, 1000))


# fmt: off
@dataclass(frozen=True)
class Grid:
    entries: int = declare(_count("Entries", "How many entries run side by side, east to west.", 1), 7)
    crosscuts: int = declare(_count("Crosscuts", "How many crosscuts join each entry to the next.", 2), 11)
    entry_width: float = declare(_width("Entry width", "Rib to rib in the entries."), 40 * u.FOOT)
    crosscut_width: float = declare(_width("Crosscut width", "Rib to rib in the crosscuts."), 40 * u.FOOT)
    pillar_length: float = declare(_pillar("pillar_length"), 35 * u.FOOT)
    pillar_width: float = declare(_pillar("pillar_width"), 35 * u.FOOT)
    angle: float = declare(Number(
        "Crosscut angle", "Between the entries and the crosscuts, anticlockwise from east. 90° is square.",
        u.ANGLE, (math.radians(45), math.radians(135))), math.pi / 2)
    stagger: float = declare(Number(
        "Stagger", "How far every second row of crosscuts is moved east along the entries.",
        u.LENGTH, (0, 1000), (0, 30)), 0.0)
    # fmt: on

    def __post_init__(self) -> None:
        check_declared(self)
        if self.pillars > MOST_PILLARS:
            raise InputError(
                f"That makes {self.pillars:,} pillars, and a plan may have {MOST_PILLARS:,}. "
                "Use fewer entries or crosscuts."
            )

    @property
    def pillars(self) -> int:
        return int((self.entries - 1) * (self.crosscuts - 1))


def generate(grid: Grid, system: u.System = "ft") -> Workings:
    """The grid with its first crossing at the origin, and its drawing coordinates in feet or metres."""
    mouth = grid.crosscut_width / math.sin(grid.angle)
    pitch, centres = grid.pillar_length + mouth, grid.pillar_width + grid.entry_width
    length = (grid.crosscuts - 1) * pitch + mouth
    rows = np.arange(int(grid.entries) - 1)
    west = rows % 2 * (grid.stagger % pitch) - mouth / 2
    south = rows * centres + grid.entry_width / 2

    # Laid out square and then sheared, so that ribs which should be in line are exactly so.
    pillars = _corners(
        west[:, None] + mouth + np.arange(int(grid.crosscuts) - 1) * pitch,
        south[:, None],
        grid.pillar_length,
        grid.pillar_width,
    )
    outline = _outline(grid, west, south, length) if len(rows) else _lone_entry(grid, mouth, length)
    shear = np.array([[1, 0], [math.tan(math.pi / 2 - grid.angle), 1]])
    openings = shapely.Polygon(outline @ shear, list(pillars @ shear))
    return Workings(shapely.MultiPolygon([openings]), Frame(metres_per_unit=u.LENGTH.unit(system).size))


def _corners(west: Floats, south: Floats, length: float, breadth: float) -> Floats:
    south_west = np.stack(np.broadcast_arrays(west, south), axis=-1).reshape(-1, 1, 2)
    return south_west + np.array([[0, 0], [length, 0], [length, breadth], [0, breadth]])


def _outline(grid: Grid, west: Floats, south: Floats, length: float) -> Floats:
    """Round every row of pillars, with the entries on both sides of it."""
    rows = _corners(west, south - grid.entry_width, length, grid.pillar_width + 2 * grid.entry_width)
    return shapely.get_coordinates(shapely.simplify(shapely.union_all(shapely.polygons(rows)), 1e-9))


def _lone_entry(grid: Grid, mouth: float, length: float) -> Floats:
    return _corners(np.array(-mouth / 2), np.array(-grid.entry_width / 2), length, grid.entry_width)[0]
