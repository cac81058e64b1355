"""How a parameter is declared. Its widget, flag, validation and row in the report all come from this."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields
from typing import Any

from uhfplanner.errors import InputError
from uhfplanner.model.units import Kind, System

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Number:
    label: str
    help: str
    kind: Kind
    limits: tuple[float, float]
    slider: tuple[float, float] | None = None  # the everyday part of `limits`
    log: bool = False
    blank: str | None = None  # what no value means, where that is allowed
    whole: bool = False

    def check(self, value: object, limits: tuple[float, float] | None = None, why: str = "") -> None:
        if value is None and self.blank is not None:
            return
        low, high = limits or self.limits
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f"{self.label} must be a number.")
        if self.whole and value % 1:
            raise InputError(f"{self.label} must be a whole number.")
        if not low - _ROUNDING * (1 + abs(low)) <= value <= high + _ROUNDING * (1 + abs(high)):
            raise InputError(f"{self.label} must be {self.span(low, high)}{why}, not {self._both(value)}.")

    def span(self, low: float, high: float) -> str:
        """A range in words, in feet and in metres where those differ."""
        imperial, metric = (self._span(low, high, system) for system in ("ft", "m"))
        return f"from {imperial}" + (f" ({metric})" if metric != imperial else "")

    def _span(self, low: float, high: float, system: System) -> str:
        return f"{self.kind.write(low, system, 3)} to {self.kind.write(high, system, 3)}"

    def _both(self, value: float) -> str:
        if not abs(value) < 1e15:
            return f"{value:g}"
        imperial, metric = self.kind.write(value, "ft"), self.kind.write(value, "m")
        return imperial + (f" ({metric})" if metric != imperial else "")


@dataclass(frozen=True)
class Choice:
    label: str
    help: str
    options: Mapping[str, str]  # what is stored, and what is shown
    shelf: str = ""  # of the equipment list, whose names are options too; the plan checks those

    def check(self, value: object) -> None:
        if value not in self.options and not (self.shelf and isinstance(value, str)):
            raise InputError(f"{self.label} must be one of {', '.join(self.options)}, not “{value}”.")


@dataclass(frozen=True)
class Switch:
    label: str
    help: str

    def check(self, value: object) -> None:
        if not isinstance(value, bool):
            raise InputError(f"{self.label} must be true or false.")


Parameter = Number | Choice | Switch


def declare(parameter: Parameter, default: object = MISSING) -> Any:
    """A dataclass field that carries its declaration."""
    return field(default=default, metadata={"parameter": parameter})


def declared(cls: Any) -> dict[str, Parameter]:
    return {each.name: each.metadata["parameter"] for each in fields(cls) if each.metadata}


def check_declared(instance: Any) -> None:
    for name, parameter in declared(instance).items():
        parameter.check(getattr(instance, name))


def written(parameter: Parameter, value: Any, system: System, digits: int = 4) -> str:
    """A value as the user reads it."""
    if isinstance(parameter, Number):
        return parameter.blank or "" if value is None else parameter.kind.write(value, system, digits)
    if isinstance(parameter, Choice):
        return parameter.options.get(value) or str(value)
    return "on" if value else "off"


def differences(instance: Any, other: Any, system: System, most: int = 2) -> str:
    """The first few of `instance`'s values that are not `other`'s, in words."""
    words = [
        f"{parameter.label.lower()} {written(parameter, getattr(instance, name), system)}"
        for name, parameter in declared(instance).items()
        if getattr(instance, name) != getattr(other, name)
    ]
    return ", ".join(words[:most]) + ", …" * (len(words) > most)
