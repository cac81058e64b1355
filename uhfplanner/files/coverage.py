"""A coverage as CSV and as DXF layers, both in the drawing's own coordinates."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from uhfplanner.arrays import Floats
from uhfplanner.files import tables
from uhfplanner.files.equipment_tables import bill_of, wirings_of
from uhfplanner.mine import doubts, shading
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.equipment import words
from uhfplanner.mine.feeder import parts_of
from uhfplanner.mine.plan import Damage, Note, Radio, Reflector, Stopping, Vehicle
from uhfplanner.mine.plan.products import Cable
from uhfplanner.model import validity
from uhfplanner.model.units import System

if TYPE_CHECKING:
    from uhfplanner.files.dxf.export import Layer

KINDS = {".csv": "CSV table", ".dxf": "DXF layers"}
_MARK_COLOUR = (255, 0, 255)
_DOUBT_COLOUR = (255, 0, 0)
_LINE = 3.5  # m, from one line of text to the next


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
        markers = [
            Marker(*mark.at, mark.name, None if kind is Radio else getattr(mark, "azimuth", None))
            for mark in plan.active(kind)
        ]
        layers.append(Layer(f"UHF {kind.title}s", _MARK_COLOUR, markers=markers))
    west, south = np.array(plan.workings.openings.bounds[:2]) - 10
    held = shading.antennas_held(coverage)
    note = f"Predicted by UHF Planner ({validity.standing(coverage.scenario)}); {held}"
    layers.append(Layer("UHF Note", _MARK_COLOUR, markers=[Marker(west, south, note)]))
    if found := doubts.doubts(plan):
        layers.append(_doubt_layer(found, west, plan.workings.openings.bounds[3] + 10))
    return layers_to_bytes(plan.workings.frame, [*layers, *_equipment_layers(coverage, west, south)])


def _doubt_layer(found: Sequence[Note], west: float, north: float) -> "Layer":
    """They are listed above the plan, and each one's places have its number."""
    from uhfplanner.files.dxf.export import Layer, Marker

    markers = []
    for number, doubt in enumerate(found, 1):
        markers.append(
            Marker(west, north + _LINE * (len(found) - number), f"{number}. {doubts.sentence([doubt])}")
        )
        markers += [Marker(*at, f"Doubt {number}") for at in doubt.positions]
    return Layer("UHF Doubts", _DOUBT_COLOUR, markers=markers)


def _equipment_layers(coverage: Coverage, west: float, south: float) -> Iterator["Layer"]:
    """The lists stand below the note."""
    from uhfplanner.files.dxf.export import Layer, Marker

    system: System = "m" if coverage.plan.workings.frame.metres_per_unit in (1, 0.01, 0.001) else "ft"
    wirings, made = wirings_of(coverage), bill_of(coverage)
    outlets = [each for wiring in wirings for each in wiring.outlets if each.kind or each.coax]
    if outlets:
        markers = [Marker(*each.at, each.name * bool(each.place), words.aim_of(each)) for each in outlets]
        routes = [each.coax.route for each in outlets if each.coax]
        yield Layer("UHF Antennas", _MARK_COLOUR, markers=markers, lines=routes)
    if parts := list(parts_of(coverage.plan, coverage.layout)):
        markers = [Marker(*each.at, each.name) for each in parts if not isinstance(each.product, Cable)]
        routes = [each.course.points for each in coverage.circuit.cabling.cables]
        yield Layer("UHF Feeders", _MARK_COLOUR, markers=markers, lines=routes)
    if damage := coverage.plan.active(Damage):
        outlines = [np.array([*each.points, each.at]) for each in damage if each.form == "outline"]
        markers = [Marker(*each.at, each.name) for each in damage]
        yield Layer("UHF Damage", _MARK_COLOUR, markers=markers, lines=outlines)
    if made.lines:
        said = [f"{each.radio.name}: {words.radio_in_words(each, system)}" for each in wirings]
        said += [*words.bill_in_words(made, system), words.total(made)]
        rows = [Marker(west, south - _LINE * row, text) for row, text in enumerate(said, 2)]
        yield Layer("UHF Equipment", _MARK_COLOUR, markers=rows)


def _rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue
