"""Tunnels, rocks, radios and clutter to start from, each value with its source or marked as assumed."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Literal

from uhfplanner.errors import InputError
from uhfplanner.model.scenario import NUMBERS, Scenario
from uhfplanner.model.units import System
from uhfplanner.resource_files import resource

DEFAULT = "limestone-room-and-pillar"
Shelf = Literal["tunnels", "rocks", "radios", "clutter"]


@dataclass(frozen=True)
class Entry:
    value: Any
    note: str  # the source, or the reason for assuming
    assumed: bool


@dataclass(frozen=True)
class Preset:
    title: str
    entries: dict[str, Entry]
    measured_slopes: tuple[tuple[float, float], ...] = ()  # (Hz, 1/m)

    @property
    def values(self) -> dict[str, Any]:
        return {name: entry.value for name, entry in self.entries.items()}

    def fits(self, scenario: Scenario) -> bool:
        return all(getattr(scenario, name) == value for name, value in self.values.items())


@cache
def shelf(name: Shelf, system: System = "ft") -> dict[str, Preset]:
    """In metres, a length is a round figure near the one in feet."""
    tables = tomllib.loads(resource(f"presets/{name}.toml").read_text(encoding="utf-8"))
    common = tables.pop("common", {})
    return {key: _preset(common | table, system) for key, table in tables.items()}


def _preset(table: dict[str, Any], system: System) -> Preset:
    title, slopes = table.pop("title"), table.pop("measured_slopes", [])
    entries: dict[str, Entry] = {}
    if "rock" in table:
        entries |= shelf("rocks")[table.pop("rock")].entries | shelf("radios")[table.pop("radios")].entries
    for name, given in table.items():
        value = given.get("value")
        if name in NUMBERS and value is not None:
            value = NUMBERS[name].kind.read(value)
        entries[name] = Entry(value, given.get("source") or given["assumed"], "assumed" in given)
        if system == "m" and "metric" in given:
            note = f"{entries[name].note}; rounded from {given['value']}"
            entries[name] = Entry(NUMBERS[name].kind.read(given["metric"]), note, entries[name].assumed)
    frequency, rate = NUMBERS["frequency"].kind, NUMBERS["conversion"].kind
    return Preset(title, entries, tuple((frequency.read(at), rate.read(slope)) for at, slope in slopes))


def find(kind: Shelf, name: str, system: System = "ft") -> Preset:
    if name not in shelf(kind):
        raise InputError(f"There is no preset “{name}”. Choose from: {', '.join(shelf(kind))}.")
    return shelf(kind, system)[name]


def fitting(kind: Shelf, scenario: Scenario) -> str | None:
    """The name of the rock, radios or clutter whose values the scenario has."""
    return next((name for name, each in shelf(kind).items() if each.fits(scenario)), None)


def scenario(name: str = DEFAULT, system: System = "ft") -> Scenario:
    return Scenario(preset=name, **find("tunnels", name, system).values)


@lru_cache(maxsize=1)  # each section of a panel asks
def origins(scenario: Scenario) -> dict[str, Entry]:
    """Where each value that is still a preset's came from."""
    tunnels = (each.get(scenario.preset) for each in (shelf("tunnels", "m"), shelf("tunnels")))
    entries = (item for tunnel in tunnels if tunnel for item in tunnel.entries.items())
    found = {name: entry for name, entry in entries if _same(getattr(scenario, name), entry.value)}
    for preset in (*shelf("rocks").values(), *shelf("radios").values(), *shelf("clutter").values()):
        if preset.fits(scenario):
            found = preset.entries | found
    return found


def _same(one: Any, other: Any) -> bool:
    """A position that was fitted into the same tunnel again may differ in its last digit."""
    return math.isclose(one, other) if isinstance(one, float) and isinstance(other, float) else one == other


def measured_slopes(scenario: Scenario) -> tuple[tuple[float, float], ...]:
    """The slopes measured in the scenario's preset, for as long as the tunnel is still that one."""
    preset = shelf("tunnels").get(scenario.preset)
    alike = {"width", "height", "ribs", "belt_width"} <= origins(scenario).keys()
    return preset.measured_slopes if preset and alike else ()
