"""Coloured areas and labelled marks as DXF layers, to lay over the mine map in CAD."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import ezdxf.filemanagement
import numpy as np
import shapely
from ezdxf.colors import DXF_DEFAULT_COLORS, int2rgb
from ezdxf.document import Drawing as Document
from ezdxf.layouts.layout import Modelspace
from ezdxf.lldxf.const import BOUNDARY_PATH_DEFAULT, BOUNDARY_PATH_EXTERNAL, BYLAYER

from uhfplanner.arrays import Floats
from uhfplanner.files.dxf.units import UNITS
from uhfplanner.mine.geometry import Shapes, polygons_in
from uhfplanner.mine.plan.workings import Frame
from uhfplanner.text import one_line

_AREAS_PER_HATCH = 200  # a hatch for each area is slow to write, and one for all is slow to open
_MARK = 1.5  # m: the radius of a marker and the height of its label


@dataclass(frozen=True)
class Marker:
    x: float  # local metres
    y: float
    label: str
    azimuth: float | None = None  # radians clockwise from north, drawn as a pointer


@dataclass(frozen=True, eq=False)
class Layer:
    name: str
    rgb: tuple[int, int, int]
    areas: Sequence[shapely.Polygon | shapely.MultiPolygon] | Shapes = ()  # local metres
    markers: Sequence[Marker] = ()
    lines: Sequence[Floats] = ()  # local metres


def layers_to_bytes(frame: Frame, layers: Sequence[Layer]) -> bytes:
    """A DXF (R2010) in the coordinates and units of the drawing that the frame came from."""
    codes = (unit.code for unit in UNITS.values() if math.isclose(unit.metres, frame.metres_per_unit))
    # CAD scales an insert by the units that the two drawings declare, whether or not they are true.
    declared = next(codes, 0) if frame.declared_units is None else frame.declared_units
    document = ezdxf.filemanagement.new("R2010", units=declared)
    space = document.modelspace()
    for layer in layers:
        name = _add_layer(document, layer)
        areas = np.array(layer.areas, dtype=object)
        for start in range(0, len(areas), _AREAS_PER_HATCH):
            _add_hatch(space, name, areas[start : start + _AREAS_PER_HATCH], frame)
        for line in layer.lines:
            space.add_lwpolyline(frame.to_drawing(line).round(4).tolist(), dxfattribs={"layer": name})
        for marker in layer.markers:
            _add_marker(space, name, marker, frame)
    _open_on_contents(document, layers, frame)
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode(errors="replace")


def _add_layer(document: Document, layer: Layer) -> str:
    """Returns its name, made legal and unique."""
    name = stem = re.sub(r'[<>/\\":;?*|=`,^]', "_", one_line(layer.name)).strip()[:240] or "Layer"
    copy = 1
    while name in document.layers:
        copy += 1
        name = f"{stem} ({copy})"
    # The nearest indexed colour is for programs that ignore true colour.
    index = min(range(1, 256), key=lambda each: math.dist(int2rgb(DXF_DEFAULT_COLORS[each]), layer.rgb))
    document.layers.add(name, color=index).rgb = layer.rgb
    return name


def _add_hatch(space: Modelspace, layer: str, areas: Shapes, frame: Frame) -> None:
    # Loops that overlap in one hatch would cancel, so they are merged first.
    merged = polygons_in(shapely.union_all(polygons_in(shapely.make_valid(areas))))
    rings, owner = shapely.get_rings(merged, return_index=True)
    if not len(rings):
        return
    hatch = space.add_hatch(color=BYLAYER, dxfattribs={"layer": layer})
    hatch.dxf.hatch_style = 0  # holes stay empty
    for ring, is_outer in zip(rings, np.diff(owner, prepend=-1), strict=True):
        points = frame.to_drawing(shapely.get_coordinates(ring)[:-1]).round(4)
        flags = BOUNDARY_PATH_EXTERNAL if is_outer else BOUNDARY_PATH_DEFAULT
        hatch.paths.add_polyline_path(points.tolist(), flags=flags)


def _add_marker(space: Modelspace, layer: str, marker: Marker, frame: Frame) -> None:
    x, y = frame.to_drawing((marker.x, marker.y)).tolist()
    size, on_layer = _MARK / frame.metres_per_unit, {"layer": layer}
    space.add_circle((x, y), size, on_layer)
    if marker.azimuth is not None:
        tip = (x + 3 * size * math.sin(marker.azimuth), y + 3 * size * math.cos(marker.azimuth))
        space.add_line((x, y), tip, on_layer)
    label = space.add_text(_literal(marker.label), height=size, dxfattribs=on_layer)
    label.set_placement((x + 1.5 * size, y + size))


def _literal(text: str) -> str:
    """Text that CAD shows as typed. TEXT has no MTEXT codes, but it has %%d, %<fields>%, ^J and \\U+."""
    text = one_line(text)[:250]
    text = re.sub(r"%+(?=<)|%{2,}", lambda run: "%%%" * len(run[0]), text).replace("%%%<", "%%%%%060")
    return re.sub(r"\\(?=[UM]\+)", "%%092", text, flags=re.I).replace("^", "^ ")


def _open_on_contents(document: Document, layers: Sequence[Layer], frame: Frame) -> None:
    """Otherwise CAD opens on the origin, which may be a thousand miles away."""
    shapes = [area for layer in layers for area in layer.areas if not area.is_empty]
    shapes += [shapely.Point(marker.x, marker.y) for layer in layers for marker in layer.markers]
    if shapes:
        low, high = frame.to_drawing(shapely.total_bounds(shapes).reshape(2, 2))
        height = 1.1 * max(*(high - low), 20 * _MARK / frame.metres_per_unit)
        document.set_modelspace_vport(float(height), ((low + high) / 2).tolist())
