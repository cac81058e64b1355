"""What has to be decided about a drawing before it is a mine."""

from dataclasses import dataclass, replace

from uhfplanner.files.dxf.units import Verdict
from uhfplanner.model.units import FOOT, System

_ASSUMED_ROOM_WIDTH: dict[System, float] = {"ft": 20 * FOOT, "m": 6.0}


ROLES = {
    "pillar_layers": "Pillars",
    "perimeter_layers": "Perimeter",
    "rib_layers": "Roadway ribs",
    "centreline_layers": "Centrelines",
    "stopping_layers": "Stoppings",
    "door_layers": "Doors",
    "seal_layers": "Seals",
    "belt_layers": "Belts",
    "escapeway_layers": "Escapeways",
    "gob_layers": "Gob or sealed area",
    "refuge_layers": "Refuges",
    "label_layers": "Labels",
}
"""What a layer can be, by the field of `Choices` that lists such layers."""


@dataclass(frozen=True)
class Sheet:
    """One of several plans that stand side by side in a file."""

    title: str
    bounds: tuple[float, float, float, float]  # west, south, east and north, in the drawing's coordinates


@dataclass(frozen=True)
class Choices:
    """A layer that holds both pillars and their perimeter is named in both lists."""

    pillar_layers: tuple[str, ...] = ()
    perimeter_layers: tuple[str, ...] = ()
    centreline_layers: tuple[str, ...] = ()
    rib_layers: tuple[str, ...] = ()  # both ribs of each roadway
    stopping_layers: tuple[str, ...] = ()
    door_layers: tuple[str, ...] = ()
    seal_layers: tuple[str, ...] = ()
    belt_layers: tuple[str, ...] = ()
    escapeway_layers: tuple[str, ...] = ()
    gob_layers: tuple[str, ...] = ()
    refuge_layers: tuple[str, ...] = ()
    label_layers: tuple[str, ...] = ()
    sheets: tuple[Sheet, ...] = ()  # if the file holds several
    sheet: int | None = None  # which of them to read. None is a question still to be answered
    units: str = "ft"  # a key of UNITS
    units_reason: str = ""
    units_in_doubt: bool = False
    room_width: float = _ASSUMED_ROOM_WIDTH["ft"]  # m, given to centrelines
    system: System = "ft"  # in which an assumed size is a round figure

    def rounded_for(self, system: System) -> "Choices":
        width = _ASSUMED_ROOM_WIDTH[system] if self.width_assumed else self.room_width
        return replace(self, system=system, room_width=width)

    @property
    def width_assumed(self) -> bool:
        return self.room_width == _ASSUMED_ROOM_WIDTH[self.system]

    def in_units(self, verdict: Verdict) -> "Choices":
        return replace(
            self, units=verdict.units, units_reason=verdict.reason, units_in_doubt=verdict.in_doubt
        )

    @property
    def ground_layers(self) -> tuple[str, ...]:
        """Those that say where the openings are."""
        names = (*self.pillar_layers, *self.perimeter_layers, *self.rib_layers, *self.centreline_layers)
        return tuple(dict.fromkeys(names))

    @property
    def layers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for role in ROLES for name in getattr(self, role)))
