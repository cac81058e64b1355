"""The equipment list, and how the marks on a plan name its types."""

import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.mine.plan.products import (
    LONGEST_NAME,
    SHEET_COLUMNS,
    AmplifierType,
    AntennaType,
    CoaxType,
    FeederType,
    HeadEndType,
    Product,
    RadioType,
    ReflectorType,
    SplitterType,
)
from uhfplanner.model import units as u
from uhfplanner.model.parameters import Number, declared
from uhfplanner.resource_files import resource

SHELVES: dict[str, type[Product]] = {
    "radios": RadioType,
    "antennas": AntennaType,
    "coaxes": CoaxType,
    "splitters": SplitterType,
    "reflectors": ReflectorType,
    "feeders": FeederType,
    "amplifiers": AmplifierType,
    "head_ends": HeadEndType,
}


@dataclass(frozen=True, kw_only=True)
class Equipment:
    radios: tuple[RadioType, ...] = ()
    antennas: tuple[AntennaType, ...] = ()
    coaxes: tuple[CoaxType, ...] = ()
    splitters: tuple[SplitterType, ...] = ()
    reflectors: tuple[ReflectorType, ...] = ()
    feeders: tuple[FeederType, ...] = ()
    amplifiers: tuple[AmplifierType, ...] = ()
    head_ends: tuple[HeadEndType, ...] = ()

    def __post_init__(self) -> None:
        for shelf in SHELVES:
            for name, count in Counter(self.names(shelf)).items():
                if count > 1:
                    raise InputError(f"The equipment list has “{name}” twice. Give each its own name.")

    def __iter__(self) -> Iterator[tuple[str, Product]]:
        return ((shelf, each) for shelf in SHELVES for each in getattr(self, shelf))

    def names(self, shelf: str) -> list[str]:
        return [each.name for each in getattr(self, shelf)]

    def find(self, shelf: str, name: str) -> Any:
        if found := next((each for each in getattr(self, shelf) if each.name == name), None):
            return found
        kind, names = SHELVES[shelf].title.lower(), ", ".join(self.names(shelf)) or "none"
        raise InputError(f"The equipment list has no {kind} “{name}”. It has: {names}.")

    def splitter(self, ways: int) -> SplitterType:
        """The smallest that has so many ways. Any that are spare end in loads."""
        if not (enough := [each for each in self.splitters if each.ways >= ways]):
            raise InputError(f"The equipment list has no splitter with {ways} ways. Add one to it.")
        return min(enough, key=lambda each: (each.ways, each.price))

    def splitter_for(self, antennas: int) -> SplitterType | None:
        return self.splitter(antennas) if antennas > 1 else None

    def coax(self, name: str) -> CoaxType:
        """With no name, the first."""
        if not self.coaxes:
            raise InputError("The equipment list has no coax. Add one to it.")
        return self.find("coaxes", name) if name else self.coaxes[0]

    def putting(self, shelf: str, product: Product, instead_of: str = "") -> "Equipment":
        """With a type in the place of the one that has that name, or else at the end of its shelf."""
        held, names = list(getattr(self, shelf)), self.names(shelf)
        place = names.index(instead_of) if instead_of in names else len(held)
        held[place : place + 1] = [product]
        return replace(self, **{shelf: tuple(held)})

    def without(self, shelf: str, name: str) -> "Equipment":
        return replace(self, **{shelf: tuple(each for each in getattr(self, shelf) if each.name != name)})

    def merged(self, other: "Equipment") -> "Equipment":
        """With every type of `other`, in the place of any that has its name."""
        merged = self
        for shelf, product in other:
            merged = merged.putting(shelf, product, product.name)
        return merged

    def free_name(self, shelf: str, stem: str) -> str:
        stem, taken = stem[: LONGEST_NAME - 5].strip(), self.names(shelf)
        return next(n for n in (stem, *(f"{stem} {i + 2}" for i in range(len(taken)))) if n not in taken)


@cache
def standard_equipment() -> Equipment:
    shelves = tomllib.loads(resource("presets/equipment.toml").read_text(encoding="utf-8"))
    read: dict[str, Any] = {
        shelf: tuple(_product(SHELVES[shelf], each) for each in tables) for shelf, tables in shelves.items()
    }
    return Equipment(**read)


def _product(kind: type[Product], table: dict[str, Any]) -> Product:
    numbers = {name: each for name, each in declared(kind).items() if isinstance(each, Number)}
    for name, value in table.items():
        if name in SHEET_COLUMNS:
            read = SHEET_COLUMNS[name].kind.read
            table[name] = tuple((u.FREQUENCY.read(at), read(each)) for at, each in value.items())
        elif name in numbers and isinstance(value, str):
            table[name] = numbers[name].kind.read(value)
    return kind(**table, price_assumed=True)


def types_named(holder: Any) -> Iterator[tuple[str, str]]:
    """The shelf and name of each type that a mark, or a part of one, starts from."""
    for name, shelf in _naming_fields(holder.__class__):
        if not shelf:
            yield from (named for part in getattr(holder, name) for named in types_named(part))
        elif getattr(holder, name):
            yield shelf, getattr(holder, name)


def renaming(holder: Any, shelf: str, old: str, new: str) -> Any:
    """A mark, or a part of one, that calls a type by its new name."""
    changes: dict[str, Any] = {}
    for name, its_shelf in _naming_fields(holder.__class__):
        if not its_shelf:
            changes[name] = tuple(renaming(part, shelf, old, new) for part in getattr(holder, name))
        elif (its_shelf, getattr(holder, name)) == (shelf, old):
            changes[name] = new
    return replace(holder, **changes) if changes else holder


@cache
def _naming_fields(kind: Any) -> list[tuple[str, str]]:
    """Each field that names a type, with its shelf; and each that the class lists as `parts`, with none."""
    shelves = {each.name: getattr(each.metadata.get("parameter"), "shelf", "") for each in fields(kind)}
    return [(name, shelf) for name, shelf in shelves.items() if shelf or name in getattr(kind, "parts", ())]
