"""Synthetic mine drawings, as untidy as survey offices make them."""

import math
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import numpy as np
import shapely
from ezdxf.document import Drawing as Document
from shapely.ops import substring

from uhfplanner.arrays import Floats

ROOM, PILLAR = 20.0, 60.0  # ft
CENTRES = ROOM + PILLAR
STATE_PLANE = (2_150_000.0, 11_480_000.0)


def new_drawing(units: int = 2, version: str = "R2010") -> tuple[Document, Any]:
    document = ezdxf.filemanagement.new(version, units=units)
    return document, document.modelspace()


def box(west: float, south: float, width: float, height: float) -> Floats:
    return np.array([(0, 0), (width, 0), (width, height), (0, height)], dtype=float) + np.array((west, south))


def pillar_boxes(columns: int = 5, rows: int = 4) -> list[Floats]:
    return [
        box(ROOM + column * CENTRES, ROOM + row * CENTRES, PILLAR, PILLAR)
        for row in range(rows)
        for column in range(columns)
    ]


def perimeter_box(columns: int = 5, rows: int = 4) -> Floats:
    return box(0, 0, columns * CENTRES + ROOM, rows * CENTRES + ROOM)


def closed(space: Any, points: Floats, layer: str) -> None:
    space.add_lwpolyline(points.tolist(), close=True, dxfattribs={"layer": layer})


def loose(space: Any, points: Floats, layer: str) -> None:
    for start, end in zip(points.tolist(), np.roll(points, -1, axis=0).tolist(), strict=True):
        space.add_line(start, end, {"layer": layer})


def gappy(space: Any, points: Floats, layer: str) -> None:
    """Lines that miss or overshoot each other's ends by a few inches."""
    ends = np.stack((points, np.roll(points, -1, axis=0)), axis=1)
    for start, end in (ends + np.random.default_rng(0).uniform(-0.15, 0.15, ends.shape)).tolist():
        space.add_line(start, end, {"layer": layer})


def unclosed(space: Any, points: Floats, layer: str) -> None:
    space.add_lwpolyline(points.tolist(), dxfattribs={"layer": layer})


def doubled(space: Any, points: Floats, layer: str) -> None:
    closed(space, points, layer)
    closed(space, points[::-1] + 0.01, layer)


def twisted(space: Any, points: Floats, layer: str) -> None:
    """It crosses itself in a little loop at its first corner."""
    before, after = (0.01 * (points[0] - points[index]) for index in (-1, 1))
    closed(space, np.vstack((points[0] + before, points[0] + after, points[1:])), layer)


def sloping(space: Any, points: Floats, layer: str) -> None:
    floor = 900 + np.arange(len(points))
    space.add_polyline3d(np.column_stack((points, floor)).tolist(), close=True, dxfattribs={"layer": layer})


def old_style(space: Any, points: Floats, layer: str) -> None:
    space.add_polyline2d(points.tolist(), close=True, dxfattribs={"layer": layer})


def hatched(space: Any, points: Floats, layer: str) -> None:
    space.add_hatch(dxfattribs={"layer": layer}).paths.add_polyline_path(points.tolist())


def upside_down(space: Any, points: Floats, layer: str) -> None:
    """As MIRROR leaves it: seen from below, with x reversed."""
    attributes = {"layer": layer, "extrusion": (0, 0, -1)}
    space.add_lwpolyline((points * (-1, 1)).tolist(), close=True, dxfattribs=attributes)


def mirrored_block(space: Any, points: Floats, layer: str) -> None:
    block = space.doc.blocks.new(f"P{len(space)}")
    closed(block, (points - points[0]) * (-1, 1), "0")
    space.add_blockref(block.name, points[0].tolist(), {"layer": layer, "xscale": -1})


Style = Callable[[Any, Floats, str], None]
STYLES: tuple[Style, ...] = (
    closed, loose, gappy, unclosed, doubled, twisted,
    sloping, old_style, hatched, upside_down, mirrored_block,
)  # fmt: skip


def panel(
    pillars: str = "PILLARS", perimeter: str | None = "PERIM", style: Style = closed, units: int = 2
) -> tuple[Document, Any]:
    """Twenty square pillars."""
    document, space = new_drawing(units)
    for points in pillar_boxes():
        style(space, points, pillars)
    if perimeter:
        closed(space, perimeter_box(), perimeter)
    return document, space


def two_sheets(bordered: bool = True, rows: int = 4) -> Document:
    """A panel of 20 pillars, and 1,000 ft east of it another, of four columns."""
    document, space = new_drawing()
    for east, columns, count in ((0, 5, 4), (1000, 4, rows)):
        for points in pillar_boxes(columns, count):
            closed(space, points + np.array([east, 0]), "PILLARS")
        closed(space, perimeter_box(columns, count) + np.array([east, 0]), "PERIM")
        if bordered:
            loose(space, box(east - 200, -200, 900, 800), "BORDER")
    return document


def add_clutter(space: Any, layer: str | None = None, columns: int = 5, rows: int = 4) -> None:
    """Labels, a belt, a coordinate grid, a sheet border and a title box, on their own layers or on one."""
    width, height = perimeter_box(columns, rows)[2]
    for number, points in enumerate(pillar_boxes(columns, rows)[::3]):
        space.add_text(str(number), dxfattribs={"layer": layer or "LABELS", "insert": points.mean(axis=0)})
        space.add_circle(points.mean(axis=0), 6, {"layer": layer or "LABELS"})
    space.add_line((5, CENTRES + 10), (width - 5, CENTRES + 10), {"layer": layer or "BELT"})
    for x in np.arange(-55, width + 100, 200):
        space.add_line((x, -200), (x, height + 200), {"layer": layer or "GRID"})
    for y in np.arange(-55, height + 100, 200):
        space.add_line((-200, y), (width + 200, y), {"layer": layer or "GRID"})
    closed(space, box(-200, -200, width + 400, height + 400), layer or "BORDER")
    closed(space, box(width + 60, -190, 130, 60), layer or "BORDER")


def _ragged(corners: Floats, random: np.random.Generator) -> Floats:
    """A survey point about every 10 ft, each up to a foot out."""
    sides = zip(corners, np.roll(corners, -1, axis=0), strict=True)
    points = np.vstack([np.linspace(a, b, round(math.dist(a, b) / 10), endpoint=False) for a, b in sides])
    return points + random.uniform(-1, 1, points.shape)


def write_ragged_mine(path: Path, pillars: int, seed: int = 0) -> Path:
    """A near-square mine of exactly so many pillars, turned 23° in state-plane survey feet.

    Each has 24 ragged corners. Four in five are closed polylines, and the rest take every other style.
    """
    random = np.random.default_rng(seed)
    columns = math.ceil(math.sqrt(pillars))
    rows, last = divmod(pillars, columns)
    east, north, step = columns * CENTRES + ROOM, rows * CENTRES + ROOM, last * CENTRES + ROOM
    top = [(step, north), (step, north + CENTRES), (0, north + CENTRES)] if last else [(0, north)]
    cos, sin = math.cos(math.radians(23)), math.sin(math.radians(23))

    def surveyed(corners: Floats) -> Floats:
        return (_ragged(corners, random) @ np.array([(cos, sin), (-sin, cos)]) + STATE_PLANE).round(3)

    document, space = new_drawing(units=21)
    closed(space, surveyed(np.array([(0, 0), (east, 0), (east, north), *top])), "PERIM")
    for number, corners in enumerate(pillar_boxes(columns, rows + 1)[:pillars]):
        points = surveyed(corners)
        style = closed if number % 5 else STYLES[1 + number // 5 % (len(STYLES) - 1)]
        style(space, points, "PILLARS")
        if not number % 5:
            space.add_text(f"P{number}", dxfattribs={"layer": "LABELS", "insert": points.mean(axis=0)})
    document.saveas(path)
    return path


def digitised(space: Any, ring: Floats, layers: tuple[str, ...], random: np.random.Generator) -> None:
    """A rib in ft, traced in pieces of every kind that stop short of the next or overlap it."""
    line = shapely.LineString(np.vstack((ring, ring[1:])))  # twice round, for the piece that spans the start
    around = line.length / 2
    count = max(2, round(around / 70))
    cuts = (np.arange(count) + random.uniform(0.2, 0.8, count)) * around / count
    for start, stop in pairwise([*cuts, cuts[0] + around]):
        piece = shapely.get_coordinates(substring(line, start, stop + random.uniform(-2, 4)))
        points = (piece + random.normal(0, 0.15, 2) + random.normal(0, 0.1, piece.shape))[
            :: random.choice([1, -1])
        ]
        on, kind = {"layer": random.choice(layers).item()}, random.integers(4)
        if kind == 0:
            for ends in pairwise(points.tolist()):
                space.add_line(*ends, on)
        elif kind == 1:
            space.add_polyline3d(
                np.column_stack((points, random.normal(900, 2, len(points)))).tolist(), dxfattribs=on
            )
        elif kind == 2 and len(points) > 3:
            space.add_open_spline(points.tolist(), dxfattribs=on)
        else:
            space.add_lwpolyline(points.tolist(), dxfattribs=on)


def add_surface(space: Any, bounds: Floats, layer: str | None = None) -> None:
    """Contours, closed round a hill and open at the sheet's edge, a grid and a property line, in ft."""
    (west, south), (east, north) = bounds.reshape(2, 2) + np.array([[-300], [300]])
    middle = bounds.reshape(2, 2).mean(axis=0)
    turn, x = np.linspace(0, math.tau, 60), np.linspace(west, east, 80)
    for radius in range(60, 400, 70):
        reach = radius * (1 + 0.15 * np.sin(3 * turn))
        closed(space, middle + (reach * [1.3 * np.cos(turn), np.sin(turn)]).T[:-1], layer or "CONTOURS")
    for y in (south + 200, south + 330, north - 350):
        unclosed(space, np.column_stack((x, y + 30 * np.sin(x / 90))), layer or "CONTOURS")
    for easting in np.arange(west, east, 500):
        space.add_line((easting, south), (easting, north), {"layer": layer or "GRID"})
    for northing in np.arange(south, north, 500):
        space.add_line((west, northing), (east, northing), {"layer": layer or "GRID"})
    corners = [
        (west + 90, south + 20),
        (east - 30, south + 120),
        (east - 80, north - 40),
        (west + 40, north - 99),
    ]
    closed(space, np.array(corners), layer or "PROPERTY")
