"""A coverage as CSV and as DXF layers, both in the drawing's own coordinates."""

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.files import tables
from uhfplanner.mine import shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.plan import Radio, Reflector, Stopping, Vehicle
from uhfplanner.model import validity

KINDS = {".csv": "CSV table", ".dxf": "DXF layers"}
_MARK_COLOUR = (255, 0, 255)


def to_bytes(coverage: Coverage, suffix: str, measure: str = "talk") -> bytes:
    return _dxf(coverage, measure) if suffix == ".dxf" else _csv(coverage)


def _csv(coverage: Coverage) -> bytes:
    """Below the floor to which paths are followed, a level is left blank."""
    link, gain = coverage.budget, coverage.gain.astype(float)
    heard = gain > coverage.floor_db

    def known(values: Floats) -> list[float | None]:
        return [
            each if sure else None
            for each, sure in zip(values.astype(float).round(1).tolist(), heard, strict=True)
        ]

    x, y = coverage.plan.workings.frame.to_drawing(coverage.layout.cell_centre).round(2).T.tolist()
    columns = {
        "x": x,
        "y": y,
        "length_m": coverage.layout.cell_length.round(2).tolist(),
        "path_gain_db": known(coverage.path_gain_db),
        "signal_dbm": known(link.signal_dbm(gain)),
        "margin_db": known(coverage.cells.spare_db),
        "state": [shading.state_name(each).lower() for each in shading.cell_states(coverage)],
        "radio": [
            coverage.servers[best].name if sure else None
            for best, sure in zip(coverage.best, heard, strict=True)
        ],
        "uncertainty_db": known(coverage.cells.uncertainty_db),
    }
    return tables.to_csv_file(list(columns), zip(*columns.values(), strict=True))


def _dxf(coverage: Coverage, measure: str) -> bytes:
    from uhfplanner.files.dxf.export import Layer, Marker, layers_to_bytes

    shaded, plan = shading.shade(coverage, measure), coverage.plan
    cells = shapely.polygons(coverage.layout.cell_corners)
    layers = [
        Layer(" ".join(filter(None, ("UHF", shaded.title, label))), _rgb(colour), cells[shaded.cells == key])
        for key, (label, colour) in enumerate(shaded.keys)
    ]
    for kind in (Radio, Reflector, Stopping, Vehicle):
        markers = [Marker(*mark.at, mark.name, getattr(mark, "azimuth", None)) for mark in plan.active(kind)]
        layers.append(Layer(f"UHF {kind.title}s", _MARK_COLOUR, markers=markers))
    west, south = np.array(plan.workings.openings.bounds[:2]) - 10
    note = f"Predicted by UHF Planner ({validity.standing(coverage.scenario)})"
    layers.append(Layer("UHF Note", _MARK_COLOUR, markers=[Marker(west, south, note)]))
    return layers_to_bytes(plan.workings.frame, layers)


def _rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue
